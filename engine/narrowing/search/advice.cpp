#include "engine/narrowing/search/advice.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "engine/language/terms/walk.hpp"

namespace retort {
namespace {

std::vector<Term> sides_of(std::span<const Joinability> statements) {
  std::vector<Term> sides;
  for (const auto& [left, right] : statements) sides.insert(sides.end(), {left, right});
  return sides;
}

std::vector<Term> expressions_of(const Definition& function) {
  std::vector<Term> expressions;
  for (const Rule& rule : function.rules) {
    std::ranges::copy(sides_of(rule.conditions), std::back_inserter(expressions));
    expressions.push_back(rule.body);
  }
  return expressions;
}

/// Breadth first. A search or a table gives each value once, so what lies behind one is left out.
std::vector<Symbol> functions_reached(const Program& program, std::vector<Term> expressions) {
  std::vector<Symbol> found;
  std::set<Symbol> seen;
  for (std::size_t next = 0;; expressions = expressions_of(program[found[next++]])) {
    for (const Term expression : expressions)
      visit(expression, [&](Term part) {
        if (is_user_call(part) && !program[part.symbol()].is_tabled && seen.insert(part.symbol()).second)
          found.push_back(part.symbol());
        return !part.is_data() && !part.is_search();
      });
    if (next == found.size()) return found;
  }
}

bool may_overlap(Term a, Term b) {
  if (a.is_variable() || b.is_variable() || (a.is_algebraic() && b.is_algebraic())) return true;
  return a.top() == b.top() && std::ranges::equal(a.arguments(), b.arguments(), may_overlap);
}

/// Whether a pattern has axioms, or two neighbouring rules can fit one call.
bool can_choose(const Definition& function) {
  const auto overlap = [](const Rule& a, const Rule& b) { return may_overlap(a.head, b.head); };
  return std::ranges::any_of(function.rules, [](const Rule& rule) { return !rule.head.is_plain(); }) ||
         std::ranges::adjacent_find(function.rules, overlap) != function.rules.end();
}

}  // namespace

void suggest_tabling(const Program& program, const Goal& goal, Diagnostics& diagnostics) {
  constexpr std::size_t most_candidates = 100;
  std::vector<Symbol> candidates = functions_reached(program, sides_of(goal.statements));
  candidates.resize(std::min(candidates.size(), most_candidates));
  std::erase_if(candidates, [&](Symbol function) {
    const std::vector<Symbol> reached = functions_reached(program, expressions_of(program[function]));
    return program[function].origin != Origin::user || std::ranges::count(reached, function) == 0 ||
           std::ranges::none_of(reached, [&](Symbol other) { return can_choose(program[other]); });
  });
  if (candidates.empty()) return;
  const auto chooser =
      std::ranges::find_if(candidates, [&](Symbol function) { return can_choose(program[function]); });
  const Definition& cause = program[chooser != candidates.end() ? *chooser : candidates.front()];
  diagnostics.warn(cause.span,
                   fmt::format("the search keeps finding the same answers; with the declaration 'tabled "
                               "{0}', each call of '{0}' is solved once and gives each value once",
                               cause.name));
}

}  // namespace retort
