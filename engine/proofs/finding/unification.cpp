// How an `Unfolding` matches patterns and joins expressions, modulo the axioms.

#include "engine/language/program/canonical.hpp"
#include "engine/proofs/finding/unfolding.hpp"

namespace retort::proofs {

bool Unfolding::match(const Task& task) {
  if (task.pattern.is_variable()) {
    graph.slot(task.frame + task.pattern.variable_index()) = task.cell;
    return true;
  }
  const Cell cell = graph.resolve(task.cell);
  if (postpone_for(cell, task)) return true;
  if (graph[cell].kind == Node::Kind::unknown) {
    if (task.freedom != Freedom::any && !may_guess()) return false;
    bind(cell, graph.add_imitation(task.pattern.top(), task.pattern.arguments().size()));
    return decompose(task);
  }
  const bool may_mutate = graph[cell].is_algebraic() && task.pattern.is_algebraic();
  return may_mutate ? decompose_or_mutate(task) : decompose(task);
}

bool Unfolding::join(const Task& task) {
  const Cell one = graph.resolve(task.cell);
  const Cell other = graph.resolve(task.other);
  if (postpone_for(one, task) || postpone_for(other, task)) return true;
  const bool has_unknown = graph[one].kind == Node::Kind::unknown || graph[other].kind == Node::Kind::unknown;
  if (!has_unknown && !(graph[one].is_algebraic() && graph[other].is_algebraic())) return decompose(task);
  if (!task.is_normal) {
    Task again = task;
    again.is_normal = true;
    push(again);
    push({.kind = Kind::normalise, .cell = other});
    push({.kind = Kind::normalise, .cell = one});
    return true;
  }
  if (one == other) return true;
  if (graph[one].kind == Node::Kind::unknown) return join_unknown(task, one, other);
  if (has_unknown) return join_unknown(task, other, one);

  Reader values = reader();
  const Term left = canonical(shared_.program, values.read(one), shared_.budget);
  const Term right = canonical(shared_.program, values.read(other), shared_.budget);
  if (left == right) return true;
  const bool differ = !values.last_unknown() && is_decided(shared_.program, left, shared_.budget) &&
                      is_decided(shared_.program, right, shared_.budget);
  return !differ && decompose_or_mutate(task);
}

bool Unfolding::join_unknown(const Task& task, Cell unknown, Cell other) {
  Reader values = reader();
  const Term value = values.read(other);
  if (values.has_met(unknown)) return !value.is_plain() && imitate_for_cycle(task, unknown, other);
  bind(unknown, other);
  return true;
}

/// `x == Wrap(x)` may hold by the axioms, so each constructor that they could turn into this one is tried.
bool Unfolding::imitate_for_cycle(const Task& task, Cell unknown, Cell other) {
  Term head = graph[other].head;
  std::size_t arity = graph[other].arity;
  if (graph[other].is_algebraic()) {
    const Program& program = shared_.program;
    const std::vector<Symbol>& constructors =
        program.datatypes[*program[head.symbol()].datatype].constructors;
    if (task.alternative + 1 < constructors.size()) offer(task, task.alternative + 1);
    head = Term::constant(constructors[task.alternative]);
    arity = program[head.symbol()].arity;
  }
  if (!may_guess()) return false;
  bind(unknown, graph.add_imitation(head, arity));
  push({.kind = Kind::join, .is_normal = true, .cell = task.cell, .other = task.other, .fuel = task.fuel});
  return true;
}

/// Of a match or a join.
bool Unfolding::decompose(const Task& task) {
  const Cell cell = graph.resolve(task.cell);
  const bool is_join = task.kind == Kind::join;
  const Cell other = is_join ? graph.resolve(task.other) : no_cell;
  if (graph[cell].head != (is_join ? graph[other].head : task.pattern.top())) return false;
  for (std::size_t i = graph[cell].arity; i-- > 0;) {
    push({.kind = task.kind,
          .is_normal = task.is_normal,
          .cell = graph.argument(cell, i),
          .other = is_join ? graph.argument(other, i) : no_cell,
          .pattern = is_join ? Term() : task.pattern[i],
          .frame = task.frame,
          .fuel = task.fuel});
  }
  return true;
}

/// Alternative 0 is decomposition, and each of the others an axiom.
bool Unfolding::decompose_or_mutate(const Task& task) {
  if (task.freedom == Freedom::none) return decompose(task);
  const Symbol head = graph[graph.resolve(task.cell)].head.symbol();
  if (const auto collection = as_collection(shared_.program, shared_.axioms, head))
    return mutate_collection(task, *collection);

  const std::span<const Rule> axioms = shared_.axioms.of_datatype(head);
  if (task.alternative == 0 && has_come_round(task.cell)) return false;
  if (task.alternative < axioms.size()) offer(task, task.alternative + 1);
  if (task.alternative == 0) return decompose(task);
  const Rule& axiom = axioms[task.alternative - 1];
  if (!axiom.head.has_head(head)) return false;
  met_mutations = met_mutations || task.fuel == 0;
  return task.fuel > 0 && mutate(task, axiom, Freedom::premise, Freedom::any, task.fuel - 1);
}

/// An exchange brings forward whatever its premise finds in the tail, so one at the top is enough.
bool Unfolding::mutate_collection(const Task& task, const CollectionAxioms& axioms) {
  const bool only_exchanges = !axioms.is_set() || task.freedom == Freedom::exchanges;
  if (task.alternative < (only_exchanges ? 1 : 3)) offer(task, task.alternative + 1);
  if (task.alternative == 0) return decompose(task);
  if (only_exchanges) return mutate(task, *axioms.exchange, Freedom::exchanges, Freedom::none, task.fuel);
  if (task.alternative == 1)
    return mutate(task, *axioms.expansion, Freedom::premise, Freedom::none, task.fuel);
  if (task.alternative == 2)
    return mutate(task, *axioms.exchange, Freedom::premise, Freedom::none, task.fuel);
  return mutate(task, *axioms.contraction, Freedom::exchanges, task.freedom, task.fuel);
}

bool Unfolding::mutate(const Task& task, const Rule& axiom, Freedom in_premises, Freedom afterwards,
                       std::uint32_t fuel) {
  const Cell mutant = graph.add(Node::Kind::mutant, {}, 1);
  graph.slot(graph[mutant].arguments) = task.cell;
  Task rest = task;
  rest.cell = mutant;
  rest.freedom = afterwards;
  rest.fuel = fuel;
  rest.alternative = 0;
  push(rest);
  begin_rule(axiom, graph.resolve(task.cell), mutant, in_premises, fuel);
  return true;
}

/// Whether a run of mutations has led back to a term that it has been through.
bool Unfolding::has_come_round(Cell mutant) {
  Reader forms = reader(true);
  for (Cell earlier = mutant; graph[earlier].kind == Node::Kind::mutant;) {
    earlier = graph.argument(earlier, 0);
    if (forms.read(earlier) == forms.read(mutant)) return true;
  }
  return false;
}

bool Unfolding::may_guess() {
  met_depth = met_depth || guesses_ >= bounds_.depth;
  return guesses_++ < bounds_.depth;
}

void Unfolding::bind(Cell unknown, Cell value) {
  graph.set_result(unknown, value);
  ++commitments_;
  std::erase_if(waiting_, [&](const Wait& wait) {
    if (wait.unknown == unknown) push({.kind = Kind::compute, .cell = wait.operation});
    return wait.unknown == unknown;
  });
}

}  // namespace retort::proofs
