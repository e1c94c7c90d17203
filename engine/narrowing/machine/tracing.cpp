// A traced branch has one record on its heap: the number of its latest step, and the goal's variables. The
// number is written through the trail, so after backtracking or a split it is that of the step's true parent.

#include "engine/narrowing/machine/tracing.hpp"

#include <algorithm>

#include "engine/narrowing/machine/machine.hpp"
#include "engine/narrowing/machine/registers.hpp"

namespace retort {
namespace {

/// Reads values without changing a cell, so that tracing leaves the search as it is.
class Sketcher {
 public:
  explicit Sketcher(const Machine& machine) : machine_(machine) {}

  Term sketch(Term value) {
    room_ = largest_sketch;
    return part(machine_.resolve(value));
  }

 private:
  /// In constructors: about two lines of text. It also bounds the recursion.
  static constexpr std::size_t largest_sketch = 40;
  static constexpr Term left_out = Term::variable(0);

  Term part(Term value) {
    if (machine_.is_suspended(value)) return left_out;
    if (machine_.is_free(value)) {
      const std::size_t known = std::ranges::find(unbound_, value) - unbound_.begin();
      if (known == unbound_.size()) unbound_.push_back(value);
      return Term::variable(1 + known);
    }
    if (!cell::is_cell(value) && value.arguments().empty()) return value;
    const std::optional<Symbol> head = machine_.head(value);
    if (!head || room_ == 0) return left_out;
    --room_;
    std::vector<Term> arguments(machine_.arity(value));
    for (std::size_t i = 0; i < arguments.size(); ++i) arguments[i] = part(machine_.argument(value, i));
    return machine_.program.terms.make(*head, arguments);
  }

  const Machine& machine_;
  std::vector<Term> unbound_;
  std::size_t room_ = 0;
};

}  // namespace

void Machine::start_trace() {
  const Term call = branch.registers.continuation;
  std::vector<Term> fields{cell::number(0)};
  for (std::size_t i = 1; i < arity(call); ++i) fields.push_back(argument(call, i));
  branch.trace = record(fields);
}

// A table's branch cannot see the goal's variables. Its steps hang under the caller's latest.
void Machine::start_table_trace(Term latest_step, std::size_t goal_variables) {
  std::vector<Term> fields(1 + goal_variables, Term::variable(0));
  fields.front() = latest_step;
  branch.trace = record(fields);
}

void Machine::trace_step(const Rule* rule, bytecode::Slots variables, const Answer* answer) {
  budget.check();
  MachineStep step{++traced_steps_, cell::number_of(argument(branch.trace, 0)), branch.depth(), rule, answer};
  branch.write(cell::offset_of(branch.trace) + 1, cell::number(step.number));
  Sketcher sketcher(*this);
  for (std::size_t i = 1; i < arity(branch.trace); ++i)
    step.goal_values.push_back(sketcher.sketch(argument(branch.trace, i)));
  for (const bytecode::Slot slot : variables) step.rule_values.push_back(sketcher.sketch(fetch(slot)));
  trace(step);
}

}  // namespace retort
