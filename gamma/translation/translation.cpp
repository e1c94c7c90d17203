#include "gamma/translation/translation.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/wording.hpp"
#include "engine/language/program/printer.hpp"

namespace retort::gamma {

Term Translation::unwrap(Term element) const {
  return element.is_application() && std::ranges::count(wrappers, element.symbol()) > 0 ? element[0]
                                                                                        : element;
}

void Translation::unwrap(Contents& contents) const {
  if (wrappers.empty()) return;
  for (Table& table : contents.tables) {
    if (table.shape.is_variable())
      for (Term& cell : table.columns.front()) cell = unwrap(cell);
    table.shape = unwrap(table.shape);
  }
  for (Range& range : contents.ranges) range.shape = unwrap(range.shape);
  for (Counted& copies : contents.counted) copies.element = unwrap(copies.element);
}

bool Translation::has_rates() const {
  return std::ranges::any_of(stages, [](const Stage& stage) {
    return std::ranges::any_of(stage.reactions,
                               [](const Reaction& reaction) { return !reaction.rate.empty(); });
  });
}

std::string Translation::show(Term element) const {
  constexpr std::size_t longest = 500;
  return shortened(print(*program, unwrap(element)), longest);
}

Term Translation::spelled_out(const Contents& contents, Budget& budget) const {
  if (contents.size() > most_elements_in_goal)
    refuse({}, fmt::format(
                   "a goal may spell out at most {} elements, and this multiset has {}; only --engine auto "
                   "runs without one",
                   most_elements_in_goal, contents.size()));
  TermStore& terms = program->terms;
  std::vector<Term> elements;
  contents.visit([&](const Row& row) {
    budget.check();
    elements.insert(elements.end(), row.count, row.term(terms));
  });
  Term multiset = Term::constant(builtin::multiset_nil);
  for (; !elements.empty(); elements.pop_back()) {
    budget.check();
    multiset = terms.make(builtin::multiset_cons, {elements.back(), multiset});
  }
  return multiset;
}

Goal Translation::goal(const Contents& contents, Symbol StepFunctions::* function, Budget& budget) const {
  Term multiset = spelled_out(contents, budget);
  for (const StepFunctions& step : functions) multiset = program->terms.make(step.*function, {multiset});
  return {{{multiset, Term::variable(0)}}, {result_variable}};
}

}  // namespace retort::gamma
