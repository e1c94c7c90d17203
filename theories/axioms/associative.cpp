#include "theories/axioms/associative.hpp"

#include <algorithm>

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

}  // namespace

TermClass associative_class(TermStore& terms, Term term, std::vector<Term> parts, bool commutes,
                            std::uint64_t effort, const Budget& budget) {
  const Symbol head = term.symbol();
  const auto join = [&](std::span<const Term> some) {
    return terms.chain(head, some.first(some.size() - 1), some.back());
  };
  TermClass found;
  if (commutes) std::ranges::sort(parts, TermLess());
  for (const Term part : parts)
    if (part.is_variable()) found.obstacles.push_back({part, Term::constant(head)});

  std::vector<bool> on_left(parts.size());
  for (std::uint64_t spent = 0; spent < effort; spent += parts.size()) {
    budget.check();
    if (commutes) {
      choose_next(parts, on_left);
    } else {
      on_left[found.forms.size()] = true;
    }
    std::vector<Term> left;
    std::vector<Term> right;
    for (std::size_t i = 0; i < parts.size(); ++i) (on_left[i] ? left : right).push_back(parts[i]);
    found.is_complete = right.empty();
    if (found.is_complete) break;
    found.forms.push_back(terms.make(head, {join(left), join(right)}));
  }
  return found;
}

}  // namespace retort
