#include "engine/proofs/finding/unfolding.hpp"

#include <algorithm>
#include <utility>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort::proofs {

void UnfoldingContext::reserve_variables_of(Term term) {
  for (const std::size_t index : variables_of(term)) first_fresh = std::max(first_fresh, index + 1);
}

Unfolding::Outcome Unfolding::next(std::uint64_t& work) {
  bool alive = !std::exchange(has_started_, true);
  for (; work > 0; --work) {
    shared_.budget.check();
    if (!alive && !backtrack()) return Outcome::exhausted;
    if (agenda_ == no_task && waiting_.empty()) return Outcome::found;
    alive = agenda_ != no_task && step(pop());
  }
  return Outcome::out_of_work;
}

void Unfolding::push(Task task) {
  task.next = agenda_;
  agenda_ = tasks_.size();
  tasks_.push_back(task);
}

Unfolding::Task Unfolding::pop() {
  const Task task = tasks_[agenda_];
  const std::size_t shared = choices_.empty() ? 0 : choices_.back().tasks;
  if (agenda_ >= shared) tasks_.resize(agenda_);
  agenda_ = task.next;
  return task;
}

/// Should this branch fail, the task is done again with that alternative.
void Unfolding::offer(Task task, std::uint32_t alternative) {
  task.alternative = alternative;
  choices_.push_back({task, graph.mark(), agenda_, tasks_.size(), guesses_, waiting_, ++commitments_});
}

bool Unfolding::backtrack() {
  while (!choices_.empty() && choices_.back().is_pointless) choices_.pop_back();
  if (choices_.empty()) return false;
  Choice& choice = choices_.back();
  graph.rewind(choice.mark);
  tasks_.resize(choice.tasks);
  agenda_ = choice.agenda;
  guesses_ = choice.guesses;
  waiting_ = std::move(choice.waiting);
  push(choice.task);
  choices_.pop_back();
  return true;
}

bool Unfolding::step(const Task& task) {
  switch (task.kind) {
    case Kind::evaluate: return evaluate(task);
    case Kind::normalise: return normalise(task);
    case Kind::apply: return apply(task);
    case Kind::enter: return enter(task);
    case Kind::compute: return compute(task);
    case Kind::match: return match(task);
    case Kind::join: return join(task);
    case Kind::observe: return observe(task);
    case Kind::observed: return observed(task);
  }
  return false;
}

/// If the cell is a call, has it evaluated and the task done again afterwards.
bool Unfolding::postpone_for(Cell cell, const Task& task) {
  if (graph[cell].kind != Node::Kind::call) return false;
  push(task);
  push({.kind = Kind::evaluate, .cell = cell});
  return true;
}

bool Unfolding::evaluate(const Task& task) {
  const Cell call = graph.resolve(task.cell);
  if (graph[call].kind != Node::Kind::call) return true;
  const Symbol symbol = graph[call].head.symbol();
  if (symbol.is_primitive()) {
    push({.kind = Kind::compute, .cell = call});
    const std::vector<Cell> operands = graph.operands(call);
    for (std::size_t i = operands.size(); i-- > 0;) push({.kind = Kind::normalise, .cell = operands[i]});
    return true;
  }
  // A connective calls nothing, so it adds no depth.
  if (graph[call].depth >= bounds_.depth && !builtin::is_connective(symbol)) {
    met_depth = true;
    return false;
  }
  // An argument that every rule looks at is evaluated once, before a rule is chosen. A tabled call
  // needs all of its arguments in full, and has the proofs that its rules give.
  push({.kind = Kind::apply, .cell = call});
  const Definition& function = shared_.program[symbol];
  for (std::size_t i = graph[call].arity; i-- > 0;)
    if (function.is_tabled ||
        std::ranges::none_of(function.rules, [&](const Rule& rule) { return rule.head[i].is_variable(); }))
      push({.kind = function.is_tabled ? Kind::normalise : Kind::evaluate, .cell = graph.argument(call, i)});
  return true;
}

bool Unfolding::normalise(const Task& task) {
  const Cell cell = graph.resolve(task.cell);
  if (postpone_for(cell, task)) return true;
  for (std::size_t i = graph[cell].arity; i-- > 0;)
    push({.kind = Kind::normalise, .cell = graph.argument(cell, i)});
  return true;
}

bool Unfolding::apply(const Task& task) {
  const std::vector<Rule>& rules = shared_.program[graph[task.cell].head.symbol()].rules;
  const std::size_t chosen = next_rule(task.cell, task.alternative);
  if (chosen == rules.size()) return false;
  if (const std::size_t later = next_rule(task.cell, chosen + 1); later < rules.size()) offer(task, later);
  begin_rule(rules[chosen], task.cell, task.cell, Freedom::any, bounds_.mutations);
  return true;
}

/// Passes over rules that the head of an argument already rules out.
std::size_t Unfolding::next_rule(Cell call, std::size_t from) const {
  const std::vector<Rule>& rules = shared_.program[graph[call].head.symbol()].rules;
  const auto is_ruled_out = [&](const Rule& rule) {
    for (std::size_t i = 0; i < graph[call].arity; ++i) {
      if (rule.head[i].is_variable()) continue;
      const Node& argument = graph[graph.resolve(graph.argument(call, i))];
      const bool may_mutate = argument.is_algebraic() && rule.head[i].is_algebraic();
      if (argument.kind == Node::Kind::constructed && !may_mutate && argument.head != rule.head[i].top())
        return true;
    }
    return false;
  };
  return std::find_if_not(rules.begin() + from, rules.end(), is_ruled_out) - rules.begin();
}

/// Matches the source's arguments with the rule's patterns. The body then becomes the target's result.
void Unfolding::begin_rule(const Rule& rule, Cell source, Cell target, Freedom freedom, std::uint32_t fuel) {
  shared_.budget.take_step();
  const Slot frame = graph.add_frame(rule);
  push({.kind = Kind::enter, .cell = target, .rule = &rule, .frame = frame, .fuel = fuel});
  for (std::size_t i = graph[source].arity; i-- > 0;)
    push({.kind = Kind::match,
          .freedom = freedom,
          .cell = graph.argument(source, i),
          .pattern = rule.head[i],
          .frame = frame,
          .fuel = fuel});
}

bool Unfolding::enter(const Task& task) {
  const Rule& rule = *task.rule;
  const std::uint32_t depth = graph[task.cell].depth + 1;
  const Cell body = graph.build(rule.body, task.frame, depth);
  graph.set_result(task.cell, body, &rule, task.frame);
  push({.kind = Kind::evaluate, .cell = body});
  for (std::size_t i = rule.conditions.size(); i-- > 0;) {
    const Slot sides = task.frame + rule.variables.size() + 2 * i;
    graph.slot(sides) = graph.build(rule.conditions[i].left, task.frame, depth);
    graph.slot(sides + 1) = graph.build(rule.conditions[i].right, task.frame, depth);
    push({.kind = Kind::join, .cell = graph.slot(sides), .other = graph.slot(sides + 1), .fuel = task.fuel});
  }
  return true;
}

bool Unfolding::compute(const Task& task) {
  Reader values = reader();
  std::vector<Term> operands;
  for (const Cell operand : graph.operands(task.cell)) operands.push_back(values.read(operand));
  const Cell promised = graph[task.cell].result;
  if (const std::optional<Cell> unknown = values.last_unknown()) {
    if (promised == no_cell) graph.set_result(task.cell, graph.add(Node::Kind::unknown));
    waiting_.push_back({task.cell, *unknown});
    ++commitments_;
    return true;
  }
  if (!std::ranges::all_of(operands, &Term::is_ground)) return false;

  TermStore& terms = shared_.program.terms;
  Term shape = graph[task.cell].head;
  if (shape.is_search()) shape = terms.make(shape.symbol(), {graph[graph.argument(task.cell, 0)].head});
  std::optional<Term> result;
  try {
    result = shared_.operations.compute(with_operands(terms, shape, operands));
  } catch (const Error&) {
    return false;  // To the logic, an operation that goes wrong is undefined.
  }
  if (!result) return false;
  const Cell value = graph.build(*result, graph.add_unknowns(variables_of(*result).size()));
  if (promised != no_cell) {
    require_join(promised, value);
  } else {
    graph.set_result(task.cell, value);
  }
  return true;
}

bool Unfolding::observe(const Task& task) {
  const Cell cell = graph.resolve(task.cell);
  if (graph[cell].kind != Node::Kind::call) {
    for (std::size_t i = graph[cell].arity; i-- > 0;) observe(graph.argument(cell, i));
    return true;
  }
  if (task.alternative == 1) return true;
  offer(task, 1);
  observe(cell);
  push(
      {.kind = Kind::observed, .cell = cell, .alternative = static_cast<std::uint32_t>(choices_.size() - 1)});
  push({.kind = Kind::evaluate, .cell = cell});
  return true;
}

/// To leave a call undefined can give a greatest value only if evaluating it restricts what else can be.
bool Unfolding::observed(const Task& task) {
  Choice& leaving = choices_[task.alternative];
  if (leaving.commitments == commitments_ ||
      (leaving.waiting == waiting_ && !graph.has_touched_others(leaving.mark, task.cell)))
    leaving.is_pointless = true;
  return true;
}

}  // namespace retort::proofs
