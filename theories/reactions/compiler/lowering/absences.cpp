// The test of an absence: a loop that must find no row.

#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/lowering/joins.hpp"

namespace retort::compiled {

void JoinLowering::test_absence(const Level& planned, std::size_t level, Label blocked) {
  const Slot& witness = form_.absences[planned.slot].slot;
  const unsigned heat = code_.heat;
  Expressions scope = scope_;  // Its own variables are bound only here.
  scope.on_failure(steps_[level].failure);
  const Label is_absent = code_.label();
  Loop loop(kernel_, scope, witness, planned, is_absent, is_read_only());
  loop.find(steps_[level].failure, calls());
  loop.open(steps_[level].failure);
  for (std::size_t column = 0; column < witness.cells.size(); ++column) {
    const Term cell = witness.cells[column];
    const auto holds_it = [&](Term other) { return mentions(other, cell); };
    const bool is_free = cell.is_variable() && !scope.is_bound(cell) &&
                         !mentions_any(planned.conditions, cell) &&
                         std::ranges::count_if(witness.cells, holds_it) == 1;
    if (!is_free && !planned.implies(column, cell))
      scope.match(cell, kernel_.rows(witness.relation).load(column, loop.row), Kind::unknown, loop.refused);
  }
  for (const Term condition : planned.conditions) scope.require(condition, calls(), loop.refused);
  code_.jump(blocked);
  loop.close();
  code_.heat = heat;
  code_.place(is_absent);
}

}  // namespace retort::compiled
