#include "engine/calculi/linear_axioms.hpp"

#include <optional>

#include <absl/container/flat_hash_set.h>

#include "engine/language/terms/walk.hpp"

namespace retort {
namespace {

/// Variables are numbered as they occur in the head, so rules that are variants come out equal.
Rule linearise(TermStore& terms, const Axiom& axiom, Term from, Term to) {
  Rule rule{.span = axiom.span};
  std::vector<Term> first_occurrence(axiom.variables.size());
  rule.head = rewrite(terms, from, [&](Term part) -> std::optional<Term> {
    if (!part.is_variable()) return std::nullopt;
    const Term fresh = Term::variable(rule.variables.size());
    std::string name = axiom.variables[part.variable_index()];
    Term& first = first_occurrence[part.variable_index()];
    if (first.is_variable()) {
      rule.conditions.push_back({first, fresh});
      name += std::to_string(rule.conditions.size());
    } else {
      first = fresh;
    }
    rule.variables.push_back(std::move(name));
    return fresh;
  });
  rule.body = substitute(terms, to, first_occurrence);
  return rule;
}

/// Equal for rules that are variants.
std::vector<Term> terms_of(const Rule& rule) {
  std::vector<Term> terms{rule.head, rule.body};
  for (const auto& [left, right] : rule.conditions) terms.insert(terms.end(), {left, right});
  return terms;
}

}  // namespace

LinearAxioms::LinearAxioms(const Program& program) : program_(program) {
  for (const Datatype& datatype : program.datatypes) {
    std::vector<Rule>& rules = by_datatype_.emplace_back();
    absl::flat_hash_set<std::vector<Term>> known;
    const auto add = [&](Rule rule) {
      if (known.insert(terms_of(rule)).second) rules.push_back(std::move(rule));
    };
    for (const Axiom& axiom : datatype.axioms) {
      add(linearise(program.terms, axiom, axiom.left, axiom.right));
      add(linearise(program.terms, axiom, axiom.right, axiom.left));
    }
  }
}

std::span<const Rule> LinearAxioms::of_datatype(Symbol constructor) const {
  if (!constructor.is_algebraic()) return {};
  return by_datatype_[*program_[constructor].datatype];
}

}  // namespace retort
