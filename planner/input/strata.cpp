#include "planner/input/strata.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"
#include "engine/base/source/diagnostic.hpp"
#include "engine/language/elaboration/components.hpp"

namespace retort::planner {
namespace {

/// Evaluation recurses through the definitions of one stratum after another.
constexpr std::size_t deepest_derivation = 4000;

struct Mention {
  const Formula* atom;
  bool is_negated;  ///< Or it decides an `if`, or stands in a number.
};

enum class Polarity : std::uint8_t { positive, negative, both };

/// Returns how deep the formula is.
std::size_t find_mentions(const Description& description, const Formula& formula, Polarity polarity,
                          std::vector<Mention>& mentions) {
  if (formula.kind == Formula::Kind::fact && description.predicates[formula.index].role == Role::derived)
    mentions.push_back({&formula, polarity != Polarity::positive});
  const Polarity opposite = polarity == Polarity::positive   ? Polarity::negative
                            : polarity == Polarity::negative ? Polarity::positive
                                                             : Polarity::both;
  std::size_t depth = 0;
  for (const Formula& operand : formula.operands) {
    const bool is_first = &operand == formula.operands.data();
    const bool flips = formula.operation == "not" || (formula.operation == "implies" && is_first);
    const bool keeps =
        formula.kind == Formula::Kind::logic ||
        (!is_first && (formula.kind == Formula::Kind::choice || formula.kind == Formula::Kind::quantifier));
    const Polarity inner = flips ? opposite : keeps ? polarity : Polarity::both;
    depth = std::max(depth, find_mentions(description, operand, inner, mentions));
  }
  return depth + 1;
}

[[noreturn]] void refuse_negation(const Description& description, PredicateId defined, const Formula& atom) {
  const std::string& name = description.predicates[defined].name;
  const std::string& other = description.predicates[atom.index].name;
  refuse(atom.span,
         fmt::format("recursion through a negation has no meaning: '{}' depends on {} being false{}", name,
                     atom.index == defined ? "itself" : "'" + other + "'",
                     atom.index == defined ? "" : fmt::format(", and '{}' on '{}'", other, name)));
}

}  // namespace

std::vector<Stratum> stratify(const Description& description, const Budget& budget) {
  const std::vector<DerivedPredicate>& derived = description.derived;
  std::vector<std::size_t> places(description.predicates.size());
  for (std::size_t i = 0; i < derived.size(); ++i) places[derived[i].predicate] = i;
  std::vector<std::vector<Mention>> mentions(derived.size());
  std::vector<std::vector<std::size_t>> graph(derived.size());
  std::vector<std::size_t> depths(derived.size());
  for (const std::size_t i : polled_below(derived.size(), budget)) {
    depths[i] = find_mentions(description, derived[i].condition, Polarity::positive, mentions[i]);
    for (const Mention& mention : mentions[i]) graph[i].push_back(places[mention.atom->index]);
  }
  std::vector<Stratum> strata(description.predicates.size());
  std::size_t number = 0;
  for (const std::vector<std::size_t>& component : strong_components(graph)) {
    ++number;
    for (const std::size_t i : component) strata[derived[i].predicate].number = number;
    std::size_t depth = 0;
    for (const std::size_t i : component) {
      depth = std::max(depth, depths[i]);
      for (const auto [atom, is_negated] : mentions[i]) {
        const bool recurs = strata[atom->index].number == number;
        if (recurs && is_negated) refuse_negation(description, derived[i].predicate, *atom);
        strata[derived[i].predicate].is_recursive |= recurs;
        if (!recurs) depth = std::max(depth, depths[i] + depths[places[atom->index]]);
      }
    }
    for (const std::size_t i : component) depths[i] = depth;
    if (depth > deepest_derivation) {
      refuse(
          derived[component.front()].span,
          fmt::format("with those that it uses, this definition nests deeper than {}", deepest_derivation));
    }
  }
  return strata;
}

}  // namespace retort::planner
