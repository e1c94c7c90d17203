#include "planner/input/yaml/habits.hpp"

#include <algorithm>

#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "engine/base/source/unicode.hpp"
#include "planner/input/yaml/phrase.hpp"
#include "planner/input/yaml/walks.hpp"

namespace retort::planner {
namespace {

bool is_named(const Predicate& predicate, std::initializer_list<std::string_view> words) {
  return std::ranges::any_of(words, [&](std::string_view word) { return same_word(predicate.name, word); });
}

bool is_negation(const Predicate& predicate) {
  return predicate.arity == 1 && is_named(predicate, {"not", "no"});
}

/// The pattern among `others` that is written the same. Arguments that are computed are not compared.
const FactPattern* find_twin(const FactPattern& pattern, const std::vector<FactPattern>& others) {
  const auto same = [](const Formula& a, const Formula& b) {
    return a.kind == b.kind && a.index == b.index && a.operands.empty();
  };
  const auto twin = std::ranges::find_if(others, [&](const FactPattern& other) {
    return other.predicate == pattern.predicate &&
           std::ranges::equal(other.arguments, pattern.arguments, same);
  });
  return twin == others.end() ? nullptr : &*twin;
}

class HabitFinder {
 public:
  HabitFinder(const Description& description, Context& context)
      : description_(description), context_(context), uses_(description) {
    for (const Predicate& predicate : description.predicates) predicate_names_.insert(predicate.name);
  }

  void warn() {
    for (const Schema& action : polled(description_.actions, context_.budget)) {
      check_needs(action);
      check_forbids(action);
      for (const auto* patterns : {&action.takes, &action.needs, &action.forbids, &action.gives}) {
        for (const FactPattern& pattern : *patterns) {
          const bool has_name =
              !pattern.arguments.empty() && pattern.arguments[0].kind == Formula::Kind::name;
          check_logic(pattern.predicate, has_name && names_a_predicate(pattern.arguments[0].index),
                      pattern.span);
        }
      }
    }
    for (const Fact& fact : description_.goal) check_logic(fact.predicate, true, fact.span);
  }

 private:
  /// Where a problem counts a predicate's copies, to keep some beside those taken is a fair wish. Even there,
  /// `3 of coin` under both keys is more likely one potential.
  void check_needs(const Schema& action) {
    for (const FactPattern& needed : action.needs) {
      const FactPattern* taken = find_twin(needed, action.takes);
      if (taken == nullptr || taken->count != needed.count) continue;
      if (needed.count == 1 && is_counted(needed.predicate)) continue;
      context_.diagnostics.warn(
          needed.span,
          fmt::format("this fact is under 'takes' too, so '{}' asks for {} copies of it; what is "
                      "taken must be there, and need not be under 'needs'",
                      action.name, 2 * needed.count));
    }
  }

  void check_forbids(const Schema& action) {
    for (const FactPattern& forbidden : action.forbids) {
      const bool is_taken = find_twin(forbidden, action.takes) != nullptr;
      if (!is_taken && find_twin(forbidden, action.needs) == nullptr) continue;
      context_.diagnostics.warn(forbidden.span,
                                fmt::format("this fact is under '{}' too, so '{}' never applies",
                                            is_taken ? "takes" : "needs", action.name));
    }
  }

  /// A problem about gates may well have `not(g1)` and `or(a, b)`, but then something gives them.
  void check_logic(PredicateId id, bool may_negate_a_fact, Span where) {
    const Predicate& predicate = description_.predicates[id];
    const bool is_missing = !uses_.is_given[id];
    const std::string_view name = predicate.name;
    const bool has_prefix = (name.starts_with("not_") || name.starts_with("not-")) &&
                            predicate_names_.contains(predicate.name.substr(4));
    const bool negates = is_missing
                             ? is_negation(predicate) || has_prefix
                             : may_negate_a_fact && is_negation(predicate) && is_named(predicate, {"not"});
    if (negates) {
      context_.diagnostics.warn(where, fmt::format("this is a fact named '{}'{}", name, advice_on_negation));
    } else if (is_missing && is_connective(predicate)) {
      context_.diagnostics.warn(
          where,
          fmt::format("this is a fact named '{}', which nothing gives; in a condition or the goal, write "
                      "'a {} b'",
                      name, name));
    } else if (is_missing && predicate.arity > 1 && is_named(predicate, {"all", "some"})) {
      context_.diagnostics.warn(
          where,
          fmt::format("this is a fact named '{0}', which nothing gives; a quantifier ends in a condition, "
                      "as in '{0}(x, done(x))'",
                      name));
    }
  }

  bool names_a_predicate(NameId name) const {
    return predicate_names_.contains(description_.names[name].text);
  }

  /// Whether the problem anywhere has several copies of a fact of this predicate.
  bool is_counted(PredicateId predicate) {
    if (is_counted_.empty()) find_counted();
    return is_counted_[predicate];
  }

  void find_counted() {
    is_counted_.resize(description_.predicates.size());
    for (const auto* facts : {&description_.initial, &description_.goal}) {
      absl::flat_hash_set<std::pair<PredicateId, std::vector<NameId>>> met;
      for (const Fact& fact : polled(*facts, context_.budget))
        if (fact.count > 1 || !met.emplace(fact.predicate, fact.arguments).second)
          is_counted_[fact.predicate] = true;
    }
    for (const Schema& action : polled(description_.actions, context_.budget)) {
      for (const auto* patterns : {&action.takes, &action.needs, &action.gives}) {
        for (const FactPattern& pattern : *patterns) {
          const FactPattern* first = find_twin(pattern, *patterns);
          if (pattern.count > 1 || (first != nullptr && first != &pattern))
            is_counted_[pattern.predicate] = true;
        }
      }
    }
  }

  const Description& description_;
  Context& context_;
  const PredicateUses uses_;
  absl::flat_hash_set<std::string> predicate_names_;
  std::vector<bool> is_counted_;  // By predicate. Few problems need it, so it is filled when first asked for.
};

}  // namespace

bool is_connective(const Predicate& predicate) {
  return is_negation(predicate) || (predicate.arity > 1 && is_named(predicate, {"and", "or"}));
}

void warn_of_habits(const Description& description, Context& context) {
  HabitFinder(description, context).warn();
}

}  // namespace retort::planner
