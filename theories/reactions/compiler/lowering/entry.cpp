#include "theories/reactions/compiler/lowering/entry.hpp"

#include "theories/reactions/compiler/code/worker.hpp"
#include "theories/reactions/compiler/lowering/expressions.hpp"

namespace retort::compiled {

void compute_columns(const Stage& stage, Builder& code, std::size_t relation, Operand row) {
  const RelationPlan& planned = stage.plan.relations[relation];
  Rows rows(code, stage.store[relation], planned.loses_rows);
  std::vector<Kind> kinds(planned.columns.size());
  std::ranges::transform(planned.columns, kinds.begin(), &ColumnPlan::kind);
  for (std::size_t i = 0; i < planned.computed.size(); ++i) {
    Expressions scope(stage.program, stage.ports, stage.functions, code, kinds);
    for (const std::size_t column : variables_of(planned.computed[i]))
      scope.bind(Term::variable(column), rows.load(column, row));
    const Label failed = code.label();
    const Label undefined = code.label();
    const Label done = code.label();
    scope.on_failure(failed);
    rows.store(kinds.size() + i, row, scope.product(planned.computed[i], stage.ports.key_calls, undefined));
    code.jump(done);
    code.place(failed);
    code.move(code.global(stage.ports.key_failed), constant(1));
    code.place(undefined);
    rows.store(kinds.size() + i, row, constant(Term::boolean(false)));
    code.place(done);
  }
}

Service count_failure() {
  return [](Worker& worker, std::span<const Word> /*none*/) -> Word {
    worker.is_own_failure = true;
    fail_on_count();
  };
}

void lower_entry(const Stage& stage, std::size_t relation, Routine& routine) {
  Builder code(routine, stage.ports.globals);
  const RelationPlan& planned = stage.plan.relations[relation];
  Relation& stored = stage.store[relation];
  Rows rows(code, stored, planned.loses_rows);
  const Label next = code.label();
  const Label paused = code.label();
  const Label finished = code.label();
  const Label too_many = code.label();
  const Label failure = code.label();
  const Operand row = code.copy(code.global(stored.next));
  code.heat = 2;
  const Label top = code.here();
  code.branch(row, Test::at_least, code.global(stored.size), finished);
  code.branch(row, Test::at_least, code.global(stored.entry_end), paused);
  if (stored.is_counted) {
    const Label is_new = code.label();
    const Operand copies = rows.load(stored.count_column(), row);
    code.branch(copies, Test::equal, constant(0), next);
    std::vector<Operand> cells;
    cells.reserve(stored.width());
    for (std::size_t column = 0; column < stored.width(); ++column) cells.push_back(rows.load(column, row));
    const Operand twin = rows.find(cells, is_new);
    rows.store(stored.count_column(), twin,
               code.on_small(Primitive::add, rows.load(stored.count_column(), twin), copies, too_many));
    if (!planned.joins.empty()) rows.mark_dirty(twin);
    code.jump(next);
    code.place(is_new);
  }
  compute_columns(stage, code, relation, row);
  const Operand place = rows.settle(row, failure);
  code.store(Op::store8, code.global(stored.states_address), place, constant(state::clean));
  if (!planned.joins.empty()) rows.mark_dirty(place);
  code.place(next);
  code.increment(row);
  code.jump(top);

  code.heat = 0;
  code.place(finished);
  code.move(row, code.global(stored.settled));
  code.move(code.global(stored.size), row);
  code.place(paused);
  code.move(code.global(stored.next), row);
  code.emit({Op::succeed});
  code.place(too_many);
  code.serve(count_failure(), {}, failure);
  code.place(failure);
  code.move(code.global(stored.next), row);
  code.emit({Op::fail});
}

const Routine& Entries::routine_for(const Stage& stage, std::size_t relation) {
  if (const auto known = known_.find(relation); known != known_.end()) return *known->second;
  Routine& routine = routines_.emplace_back();
  lower_entry(stage, relation, routine);
  return *(known_[relation] = &routine);
}

}  // namespace retort::compiled
