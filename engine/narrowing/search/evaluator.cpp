#include "engine/narrowing/search/evaluator.hpp"

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/narrowing/bytecode/compiler.hpp"
#include "engine/narrowing/machine/machine.hpp"
#include "engine/narrowing/tuning.hpp"

namespace retort {

struct Evaluator::State {
  using Entries = absl::flat_hash_map<std::pair<Term, std::size_t>, bytecode::Address>;

  State(const Program& program, const MutationStrategy& strategy, Budget& budget)
      : compiler(program, {.orders_patterns = strategy.orders_patterns()}, budget),
        machine(program, compiler.code(), strategy, budget) {}

  /// A stop may cut compiling short, so an entry is noted only afterwards.
  template <typename Compile>
  static bytecode::Address entry_of(Entries& known, Term term, std::size_t variables, Compile compile) {
    if (const auto found = known.find({term, variables}); found != known.end()) return found->second;
    const bytecode::Address entry = compile();
    return known[{term, variables}] = entry;
  }

  void start(Term expression, std::span<const Term> bindings) {
    const auto compile = [&] { return compiler.compile(expression, bindings.size()); };
    machine.start_expression(entry_of(entries, expression, bindings.size(), compile), bindings);
    machine.steps = 0;
  }

  void check_limits() const {
    constexpr std::uint64_t free_steps = 10'000'000;
    if (machine.steps > free_steps && machine.steps - free_steps > machine.budget.steps_left())
      machine.budget.stop(StopReason::steps);
    machine.budget.check();
  }

  bool next_answer() {
    Machine::Event event{};
    while ((event = machine.run(tuning::steps_between_polls)) == Machine::Event::paused) check_limits();
    return event == Machine::Event::answer;
  }

  [[noreturn]] void fail_unbound(Term expression) const {
    fail_running({},
                 "the value of " + print(machine.program, expression) + " depends on an unbound variable");
  }

  std::optional<Term> next_open_value(Term expression) {
    if (!next_answer()) return std::nullopt;
    const auto value = machine.value();
    if (!value) fail_unbound(expression);
    return value;
  }

  std::optional<Term> next_value(Term expression) {
    const auto value = next_open_value(expression);
    if (value && !value->is_ground()) fail_unbound(expression);
    return value;
  }

  bytecode::Compiler compiler;
  Machine machine;
  Entries entries;
  Entries pattern_entries;
};

Evaluator::Evaluator(const Program& program, const MutationStrategy& strategy, Budget& budget)
    : state_(std::make_unique<State>(program, strategy, budget)) {}

Evaluator::Evaluator(Evaluator&&) noexcept = default;

Evaluator::~Evaluator() = default;

std::optional<Term> Evaluator::evaluate(Term expression, std::span<const Term> bindings) {
  if (expression.is_variable() && expression.variable_index() < bindings.size())
    return bindings[expression.variable_index()];
  state_->start(expression, bindings);
  return state_->next_value(expression);
}

std::optional<Term> Evaluator::evaluate_open(Term expression, std::span<const Term> bindings) {
  state_->start(expression, bindings);
  return state_->next_open_value(expression);
}

std::vector<Term> Evaluator::evaluate_all(Term expression, std::span<const Term> bindings) {
  state_->start(expression, bindings);
  std::vector<Term> values;
  absl::flat_hash_set<Term> seen;
  while (const auto value = state_->next_value(expression)) {
    if (seen.insert(*value).second) values.push_back(*value);
    state_->check_limits();
  }
  return values;
}

std::vector<std::vector<Term>> Evaluator::match(Term pattern, std::size_t variables, Term value) {
  const Goal goal{{{pattern, Term::variable(variables)}}, std::vector<std::string>(variables + 1)};
  const bytecode::Address entry = State::entry_of(state_->pattern_entries, pattern, variables,
                                                  [&] { return state_->compiler.compile(goal); });
  Machine& machine = state_->machine;
  machine.start_goal(entry, variables + 1, {&value, 1});
  machine.steps = 0;
  std::vector<std::vector<Term>> ways;
  for (AnswerSet seen(machine.program, goal, machine.budget); state_->next_answer(); state_->check_limits()) {
    if (Answer answer = machine.answer(); seen.insert(answer))
      ways.emplace_back(answer.values.begin(), answer.values.end() - 1);
  }
  return ways;
}

MutationCounters Evaluator::counters() const {
  return state_->machine.counters;
}

}  // namespace retort
