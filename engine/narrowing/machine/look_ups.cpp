// Prepares a *look-up*: a pattern on a multiset or set, part of whose element is known beforehand.
//
// Each element is tried under a choice, so backtracking undoes whatever was evaluated to test it. A key that
// is still suspended would be computed again for each element, and a lazy collection for each look-up. So
// both are evaluated before the pick, in two cases where laziness cannot tell.
//
// The key is evaluated if some element is sure to reach the condition that needs it.
//
// Otherwise the machine makes an *attempt*, as in cheap eagerness (Faxén, 2000) and optimistic evaluation
// (Ennals and Peyton Jones, 2003). It evaluates a value that reaches no unbound variable, above a barrier and
// for a limited number of steps. It keeps the result only if that is complete, and nothing was chosen,
// searched for, left waiting or went wrong. Then every part has just one value, which any later demand would
// have found too. Attempts are paid from a credit that ordinary steps earn, so they slow no branch by more
// than a factor.

#include <absl/cleanup/cleanup.h>

#include "engine/narrowing/machine/registers.hpp"

namespace retort {
namespace {

/// Whether the value matches with nothing left to evaluate or to guess.
bool surely_matches(const Machine& machine, Term pattern, Term value) {
  if (pattern.is_variable()) return !machine.is_suspended(value);
  if (!pattern.is_application()) return pattern == value;
  if (pattern.is_algebraic() || machine.head(value) != pattern.symbol()) return false;
  for (std::size_t i = 0; i < pattern.arguments().size(); ++i)
    if (!surely_matches(machine, pattern[i], machine.argument(value, i))) return false;
  return true;
}

/// Looks only near the top, as the comparison with an element does.
bool has_suspension(const Machine& machine, Term value, int& allowance) {
  if (!cell::is_cell(value) || machine.is_tree(value) || --allowance < 0) return false;
  if (!machine.head(value)) return machine.is_suspended(value);
  for (std::size_t i = 0; i < machine.arity(value); ++i)
    if (has_suspension(machine, machine.argument(value, i), allowance)) return true;
  return false;
}

}  // namespace

bool Machine::is_long_collection(Term value) const {
  std::size_t length = 0;
  for (; !is_tree(value) && head(value) && arity(value) != 0; value = argument(value, 1))
    if (++length > tuning::longest_walked_collection || !uses(MachineShortCut::rare_trees)) return true;
  return is_tree(value);
}

// Every value of the rule needs the key's head, and the element that is found here would have it evaluated.
std::optional<Term> Machine::demanded_key(const Instruction& at) {
  if (at.operands.empty()) return std::nullopt;
  const Term key = fetch(at.operands[0]);
  const Term pattern = registers_[at.operands[1]];
  if (!is_suspended(key) || is_pending(key)) return std::nullopt;
  Term rest = fetch(at.a);
  for (std::size_t seen = 0; !is_tree(rest) && head(rest) == at.symbol; rest = argument(rest, 1)) {
    if (surely_matches(*this, pattern, argument(rest, 0))) return key;
    if (++seen == tuning::longest_walked_collection) break;
  }
  if (cell::is_cell(rest) && !is_tree(rest)) return std::nullopt;
  const SortedTree tree = *tree_of(rest);
  const std::size_t first = pattern.is_variable() ? 0 : tree.partition_point([&](Term element) {
    return TermLess()(element.top(), pattern.top());
  });
  return first < tree.size() && surely_matches(*this, pattern, tree[first]) ? std::optional(key)
                                                                            : std::nullopt;
}

// A trace shows only what is demanded. And a tree changes the order of the elements, on which the value of a
// `once` may depend, while it must not depend on the credit.
std::optional<Term> Machine::prepare_look_up(const Instruction& at) {
  const bool attempts = uses(MachineShortCut::cheap_eagerness) && !eagerness_.is_running && !trace;
  if (attempts && is(fetch(at.a), cell::Kind::constructor) && eagerness_.credit >= eagerness_.least_credit) {
    if (eagerness_.skipped > 0) {
      --eagerness_.skipped;
    } else {
      eagerness_.credit -= std::min(eagerness_.credit, branch.depth() / tuning::words_per_step);
      const std::optional<std::uint64_t> taken =
          branch.has_barrier() ? std::nullopt : evaluate_eagerly(at, fetch(at.a));
      if (taken < tuning::least_eager_steps || !is_long_collection(fetch(at.a)) || !tree_of(fetch(at.a)))
        eagerness_.skipped = eagerness_.idle_attempts++ % tuning::most_skipped_look_ups;
    }
  }
  if (int parts = tuning::most_compared_parts;
      !has_suspension(*this, fetch(at.b), parts) || !is_long_collection(fetch(at.a)))
    return std::nullopt;
  if (const std::optional<Term> key = demanded_key(at)) return key;
  if (attempts) evaluate_eagerly(at, fetch(at.b));
  return std::nullopt;
}

// After the credit has run out in an attempt, the next waits for twice as much, so that some attempt ends.
std::optional<std::uint64_t> Machine::evaluate_eagerly(const Instruction& at, Term value) {
  // A step keeps some 40 bytes, so an endless value takes only a small part of the memory that is allowed.
  constexpr std::uint64_t bytes_for_a_step = 512;
  if (eagerness_.credit < eagerness_.least_credit || !woken_.empty()) return std::nullopt;
  const std::uint64_t granted = std::min(eagerness_.credit, budget.memory_limit() / bytes_for_a_step);
  std::uint64_t left = granted;
  bool is_evaluated = false;
  if (is_closed(value, left)) {
    save(cell::Kind::retry_frame, at);
    is_evaluated = run_without_choice(value, left);
    const Term* words = &word(pop_frame()) + 2;
    for (const bytecode::Slot slot : at.saved) registers_[slot] = *words++;
  }
  const std::uint64_t taken = granted - left;
  eagerness_.credit -= std::min(eagerness_.credit, taken + tuning::steps_per_attempt);
  if (left == 0) eagerness_.least_credit = 2 * granted;
  term_work += taken;
  pause_at_ -= std::min(pause_at_, taken);
  return is_evaluated ? std::optional(taken) : std::nullopt;
}

// The interpreter runs inside itself, and stops at one frame whether the evaluation ends or fails. The
// barrier keeps all older cells in their places. Native code is left out, since it does not pause at a
// choice.
bool Machine::run_without_choice(Term value, std::uint64_t& allowance) {
  const std::size_t depth = branch.depth();
  const Branch::Registers before = branch.registers;
  const std::uint64_t choices = branch.choices_made;
  const absl::Cleanup restore = [this, counts = std::tuple(steps, term_work, pause_at_),
                                 paused = std::exchange(pauses_at_choices, true),
                                 code = std::exchange(native_code, nullptr)] {
    std::tie(steps, term_work, pause_at_) = counts;
    pauses_at_choices = paused;
    native_code = code;
    eagerness_.is_running = false;
  };
  eagerness_.is_running = true;
  push_frame(cell::Kind::answer_frame, 0, std::size_t{0});
  branch.push_choice(branch.registers.continuation, true);
  then_normalise(value);

  const auto is_unspoilt = [&] {
    return branch.choices_made == choices + 1 && branch.registers.parked == before.parked;
  };
  do {
    budget.check();
    const std::uint64_t start = steps + term_work;
    pause_at_ = steps + std::min(allowance, tuning::steps_between_polls);
    interpret();
    allowance -= std::min(allowance, steps + term_work - start);
  } while (event_ == Event::paused && allowance > 0 && is_unspoilt());

  const bool is_evaluated = event_ == Event::answer && is_unspoilt();
  if (is_evaluated) {
    branch.cut_to(depth);
  } else if (branch.depth() > depth) {
    branch.cut_to(depth + 1);
    branch.backtrack();
  }
  woken_.clear();
  branch.failed = false;
  branch.choices_made = choices;
  branch.registers.level = before.level;
  branch.registers.continuation = before.continuation;
  return is_evaluated;
}

}  // namespace retort
