#include "theories/axioms/associative.hpp"

#include <algorithm>
#include <array>

namespace retort {
namespace {

/// Steps `chosen` to the next choice of parts. Of equal parts, which stand together, it takes only the first
/// few.
void choose_next(std::span<const Term> parts, std::vector<bool>& chosen) {
  for (std::size_t run = 0, i = 0; i < parts.size(); ++i) {
    if (!chosen[i]) {
      chosen[i] = true;
      return;
    }
    if (i + 1 < parts.size() && parts[i + 1] == parts[i]) continue;
    for (; run <= i; ++run) chosen[run] = false;
  }
}

/// The chosen parts go to the left, apart from the `straddling` ones, which leave a half on each side.
std::optional<TermClass::Form> form_of(TermStore& terms, const Operands& operands,
                                       const std::vector<bool>& chosen, const std::vector<bool>& straddling) {
  TermClass::Form form;
  std::array<std::vector<Term>, 2> sides;
  for (std::size_t i = 0; i < operands.parts.size(); ++i) {
    if (!straddling[i]) {
      sides[chosen[i] ? 0 : 1].push_back(operands.parts[i]);
      continue;
    }
    const std::size_t first_new = operands.is_unbound.size() + 2 * form.provided.size();
    for (const std::size_t side : {0, 1}) sides[side].push_back(Term::variable(first_new + side));
    form.provided.push_back(
        {operands.parts[i], terms.make(operands.head, {sides[0].back(), sides[1].back()})});
  }
  if (sides[1].empty()) return std::nullopt;
  const auto join = [&](std::span<const Term> some) {
    return terms.chain(operands.head, some.first(some.size() - 1), some.back());
  };
  form.term = terms.make(operands.head, {join(sides[0]), join(sides[1])});
  return form;
}

/// Counts in binary on the marks at `places`. False when it wraps round to none.
bool next_subset(std::span<const std::size_t> places, std::vector<bool>& marks) {
  for (const std::size_t place : places) {
    marks[place].flip();
    if (marks[place]) return true;
  }
  return false;
}

}  // namespace

TermClass associative_class(TermStore& terms, Operands operands, std::uint64_t effort, Poller& poller) {
  std::vector<Term>& parts = operands.parts;
  if (operands.commutes) polled_sort(parts, poller, TermLess());
  const auto is_unbound = [&](Term part) {
    return part.is_variable() && operands.is_unbound[part.variable_index()];
  };
  TermClass found;
  for (const Term part : parts)
    if (part.is_variable() && !is_unbound(part))
      found.obstacles.push_back({part, Term::constant(operands.head)});

  std::vector<bool> chosen(parts.size());
  std::vector<bool> straddling(parts.size());
  for (std::size_t round = 0; std::find(chosen.begin(), chosen.end(), false) != chosen.end(); ++round) {
    if (operands.commutes) {
      choose_next(parts, chosen);
    } else {
      chosen[round] = true;
    }
    std::vector<std::size_t> may_straddle;
    for (std::size_t i = 0; i < parts.size(); ++i)
      if (chosen[i] && is_unbound(parts[i]) && (operands.commutes || i == round)) may_straddle.push_back(i);
    do {
      poller.poll(parts.size());
      if (found.forms.size() * parts.size() >= effort) return found;
      if (auto form = form_of(terms, operands, chosen, straddling)) found.forms.push_back(std::move(*form));
    } while (next_subset(may_straddle, straddling));
  }
  found.is_complete = true;
  return found;
}

}  // namespace retort
