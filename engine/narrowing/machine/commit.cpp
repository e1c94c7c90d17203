// Proving a condition once: a cut that the machine places by itself, where it loses no answer.
//
// After the first proof of a condition, the rest of the goal can see only the cells that can be reached from
// those older than the condition's mark. Call them visible. Suppose that the proof bound no visible variable,
// evaluated no visible suspension by way of a choice, and left no work waiting. Then it has only computed
// values that every other proof would compute alike, if it needed them. Another proof can at most bind and
// choose more, so its answers are instances of those that follow now, and its choice points may go. (If what
// follows ends by waiting for a variable, that is reported, and the dropped answers are instances of the
// report.)
//
// A visible cell need not be old. When a visible suspension gets its value, the new cells of that value
// become visible too, and a later choice in one of them matters. Those cells were all made while the
// suspension was evaluated, so they lie in one region of the heap, and they inherit its age (`Branch::age`).
// `touched` is the least age of a cell that has been bound, chosen or waited on since the mark. A new cell
// can become visible in no other way than this, or through a binding, which already counts.

#include "engine/narrowing/machine/machine.hpp"

namespace retort {

Term Machine::mark(std::size_t depth) {
  Branch::Registers& now = branch.registers;
  const std::array state{cell::number(depth), cell::number(now.parked), cell::number(now.touched),
                         cell::number(now.condition)};
  const Term mark = make_cell(cell::Kind::record, 0, state);
  now.condition = cell::offset_of(mark);
  now.touched = branch.heap.size();
  return mark;
}

// Nothing else refers to the suspension, so a copy made after the mark can take its place. Choices in it are
// then the condition's own. Whatever it captured keeps its age.
Term Machine::renew(Term argument) {
  if (!is(argument, cell::Kind::call) || !cell::is_header(word(argument))) return argument;
  const std::size_t words = 1 + arity(argument);
  const std::size_t place = branch.heap.allocate(words);
  std::copy_n(&word(argument), words, &branch.heap[place]);
  return cell::at(place);
}

void Machine::commit(Term mark) {
  Branch::Registers& now = branch.registers;
  const auto saved = [&](MarkField field) { return cell::number_of(word(mark, field)); };
  if (now.touched > cell::offset_of(mark) && now.parked == saved(parked_field) &&
      uses(MachineShortCut::one_proof))
    branch.cut_to(saved(depth_field));
  now.touched = std::min(now.touched, saved(touched_field));
  now.condition = saved(condition_field);
}

}  // namespace retort
