#include "planner/input/yaml/extents.hpp"

#include <map>
#include <numeric>
#include <set>

#include "engine/base/limits/polling.hpp"

namespace retort::planner {
namespace {

using Kind = Formula::Kind;

/// Some arguments of a stored predicate, in the order of the variables that they give values to.
using Projection = std::pair<PredicateId, std::vector<std::size_t>>;
/// A condition holds only of the rows of these.
using Cover = std::set<Projection>;

class ExtentFinder {
 public:
  ExtentFinder(Description& description, const Budget& budget) : description_(description), budget_(budget) {
    for (const Schema& action : description.actions) {
      for (const auto* patterns : {&action.takes, &action.gives})
        for (const FactPattern& pattern : *patterns) changing_.insert(pattern.predicate);
      for (const Formula& effect : action.effects) {
        walk_formula(effect, [&](const Formula& part) {
          if (part.kind == Kind::effect && (part.operation == "take" || part.operation == "give"))
            changing_.insert(part.operands[0].index);
        });
      }
    }
  }

  /// Adds a pattern for each derived fact that the condition cannot do without.
  void bind(const Formula& condition, Schema& action) {
    if (condition.operation == "and") {
      for (const Formula& part : condition.operands) bind(part, action);
    } else if (condition.operation == "some") {
      bind(condition.operands[1], action);
    } else if (condition.kind == Kind::fact && is_derived(condition.index) && condition.operands.size() > 1) {
      const std::optional<PredicateId> extent = extent_of(condition.index);
      if (!extent) return;
      FactPattern pattern{*extent, condition.operands, 1, condition.span};
      for (Formula& argument : pattern.arguments) {
        const bool is_own = argument.kind == Kind::variable && argument.index < action.declared;
        if (!is_own && argument.kind != Kind::name) argument = operation(Kind::wildcard, "", argument.span);
      }
      action.present.insert(action.present.begin(), std::move(pattern));  // Before any type is run through.
    }
  }

 private:
  bool is_derived(PredicateId predicate) const {
    return description_.predicates[predicate].role == Role::derived;
  }

  std::optional<PredicateId> extent_of(PredicateId derived) {
    const auto [known, is_new] = extents_.try_emplace(derived);
    if (!is_new) return known->second;
    Predicate predicate = description_.predicates[derived];
    std::vector<std::size_t> all(predicate.arity);
    std::iota(all.begin(), all.end(), 0);
    const std::optional<Cover> cover = cover_of({derived, all});
    if (!cover) return std::nullopt;
    std::set<std::vector<NameId>> rows;
    for (const auto& [stored, columns] : *cover) {
      for (const Fact& fact : polled(description_.initial, budget_)) {
        if (fact.predicate != stored) continue;
        std::vector<NameId> row(columns.size());
        std::ranges::transform(columns, row.begin(),
                               [&](std::size_t column) { return fact.arguments[column]; });
        rows.insert(std::move(row));
      }
    }
    predicate.role = Role::type;
    const PredicateId extent = description_.add_predicate(predicate);
    for (const std::vector<NameId>& row : rows)
      description_.initial.push_back({extent, row, 1, predicate.span});
    return known->second = extent;
  }

  std::optional<Cover> cover_of(const Projection& projection) {
    const auto& [predicate, columns] = projection;
    if (!is_derived(predicate))
      return changing_.contains(predicate) ? std::nullopt : std::optional(Cover{projection});
    if (depth_ == deepest_definitions) return std::nullopt;
    // A definition that comes back to itself finds this entry still empty, and so has no cover.
    const auto [known, is_new] = covers_.try_emplace(projection);
    if (!is_new) return known->second;
    ++depth_;
    known->second = cover_of(
        std::ranges::find(description_.derived, predicate, &DerivedPredicate::predicate)->condition, columns);
    --depth_;
    return known->second;
  }

  std::optional<Cover> cover_of(const Formula& condition, const std::vector<std::size_t>& variables) {
    budget_.check();
    if (condition.kind == Kind::fact) return cover_by_fact(condition, variables);
    if (condition.operation == "some") return cover_of(condition.operands[1], variables);
    if (condition.operation != "and" && condition.operation != "or") return std::nullopt;
    Cover all;
    for (const Formula& part : condition.operands) {
      std::optional<Cover> cover = cover_of(part, variables);
      if (cover.has_value() == (condition.operation == "and")) return cover;
      if (cover) all.merge(*cover);
    }
    return condition.operation == "or" ? std::optional(all) : std::nullopt;
  }

  std::optional<Cover> cover_by_fact(const Formula& fact, const std::vector<std::size_t>& variables) {
    std::vector<std::size_t> columns;
    for (const std::size_t variable : variables) {
      const auto place = std::ranges::find_if(
          fact.operands, [&](const Formula& each) { return each.is_variable(variable); });
      if (place == fact.operands.end()) return std::nullopt;
      columns.push_back(place - fact.operands.begin());
    }
    return cover_of({fact.index, std::move(columns)});
  }

  /// Bounds the recursion.
  static constexpr std::size_t deepest_definitions = 8;

  Description& description_;
  const Budget& budget_;
  std::set<PredicateId> changing_;
  std::map<PredicateId, std::optional<PredicateId>> extents_;
  std::map<Projection, std::optional<Cover>> covers_;
  std::size_t depth_ = 0;
};

}  // namespace

void bind_by_extents(Description& description, const Budget& budget) {
  if (description.derived.empty()) return;
  ExtentFinder finder(description, budget);
  for (Schema& action : description.actions)
    for (const Formula& condition : action.conditions) finder.bind(condition, action);
}

}  // namespace retort::planner
