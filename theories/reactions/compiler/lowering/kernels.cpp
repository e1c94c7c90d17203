#include "theories/reactions/compiler/lowering/kernels.hpp"

#include <algorithm>

#include "theories/reactions/compiler/lowering/entry.hpp"
#include "theories/reactions/compiler/lowering/joins.hpp"

namespace retort::compiled {
namespace {

/// Lowers a join among others. Each way out of it passes by its tally.
void lower_tallied(Kernel& kernel, const Join& join, const JoinSite& outer) {
  Builder& code = kernel.code;
  JoinSite site = outer;
  site.driver_gone = code.label();
  site.failure = code.label();
  site.done = code.label();
  kernel.open_tally(join.form);
  code.increment(kernel.tried);
  JoinLowering(kernel, join, site).lower();
  for (const auto& [exit, target] :
       {std::pair(site.failure, outer.failure), {site.driver_gone, outer.driver_gone}}) {
    code.place(exit);
    kernel.close_tally();
    code.jump(target);
  }
  code.place(site.done);
  kernel.close_tally();
  kernel.end_join();
}

/// Lowers the joins of a waiting row. `hints` is where the row's hints are, if it has any.
void lower_all(Kernel& kernel, std::span<const Join> joins, JoinSite site, Operand hints) {
  for (std::size_t i = 0; i < joins.size(); ++i) {
    const bool hinted = hints.is_local() && takes_hints(kernel.stage.plan, joins[i]);
    site.hint = hinted ? kernel.code.compute(Op::plus, hints, constant(i * sizeof(RowNumber))) : Operand();
    if (hinted || site.purpose == Purpose::fire) lower_tallied(kernel, joins[i], site);
  }
}

/// The loop of a kernel with one join: `position` runs up to `end`, and `rows_at` gives the rows at each.
template <typename RowsAt>
void lower_list(Kernel& kernel, const Join& join, JoinSite site, Operand position, Operand end, Word stride,
                RowsAt rows_at) {
  Builder& code = kernel.code;
  site.done = site.driver_gone = code.label();
  site.failure = code.label();
  const Label finished = code.label();
  kernel.open_tally(join.form);
  code.branch(position, Test::at_least, end, finished);
  code.heat = tuning::loop_heat;
  const Label top = code.here();
  code.increment(kernel.tried);
  kernel.poll(site.failure);
  site.rows = rows_at(position);
  JoinLowering(kernel, join, site).lower();
  code.place(site.done);
  code.update(position, Op::plus, constant(stride));
  code.branch(position, Test::less, end, top);
  code.heat = 0;
  for (const auto& [exit, how] : {std::pair(finished, Op::succeed), {site.failure, Op::fail}}) {
    code.place(exit);
    kernel.close_tally();
    kernel.leave(how);
  }
}

}  // namespace

void lower_admission(const Stage& stage, std::size_t relation, bool hinted, Routine& routine) {
  Kernel kernel(stage, routine);
  Builder& code = kernel.code;
  const std::vector<Join>& joins = stage.plan.relations[relation].joins;
  const Operand next = code.global(stage.store[relation].next);
  const Operand row = code.copy(next);
  const Operand hints = hinted ? code.copy(code.global(stage.ports.notes)) : Operand();
  const Label finished = code.label();
  JoinSite site{.rows = {row}, .driver_gone = code.label(), .failure = code.label()};

  code.heat = tuning::loop_heat;
  const Label top = code.here();
  code.branch(row, Test::at_least, code.global(stage.ports.end), finished);
  code.branch(row, Test::at_least, code.global(stage.store[relation].size), finished);
  code.branch(kernel.tried, Test::at_least, code.global(stage.ports.pause), finished);
  if (stage.is_observed) code.move(next, row);
  if (hinted) site.hint_mask = code.copy(constant(no_row));
  const Label again = code.here();
  kernel.poll(site.failure);
  if (std::ranges::any_of(joins,
                          [&](const Join& join) { return stage.plan.wakes(stage.plan.slot_of(join, 0)); }))
    site.woken = code.copy(constant(0));
  lower_all(kernel, joins, site, hints);
  if (site.woken.is_local()) code.branch(site.woken, Test::unequal, constant(0), again);
  compute_columns(stage, code, relation, row);
  kernel.rows(relation).settle(row, site.failure);
  code.place(site.driver_gone);
  code.increment(row);
  if (hinted) code.update(hints, Op::plus, constant(joins.size() * sizeof(RowNumber)));
  code.jump(top);

  code.heat = 0;
  for (const auto& [exit, how] : {std::pair(finished, Op::succeed), {site.failure, Op::fail}}) {
    code.place(exit);
    code.move(next, row);
    kernel.leave(how);
  }
}

void lower_pursuit(const Stage& stage, std::size_t relation, Routine& routine) {
  Kernel kernel(stage, routine);
  Builder& code = kernel.code;
  const Relation& stored = stage.store[relation];
  const bool holds_vacancies = stage.plan.layout.relations[relation].vacancies_of.has_value();
  const Operand dirty = code.global(stored.dirty);
  const Label finished = code.label();
  code.heat = tuning::loop_heat;
  const Label top = code.here();
  code.branch(dirty, Test::equal, constant(0), finished);
  if (!holds_vacancies) code.branch(dirty, Test::greater, constant(tuning::most_pursued_rows), finished);
  code.branch(kernel.tried, Test::at_least, code.global(stage.ports.pause), finished);
  code.update(dirty, Op::minus, constant(1));
  const Operand row = code.compute(Op::load32, code.global(stored.dirty_rows_address), dirty);
  const JoinSite site{.rows = {row}, .driver_gone = top, .failure = code.label()};
  kernel.rows(relation).branch_if_removed(row, true, top);
  code.store(Op::store8, code.global(stored.states_address), row, constant(state::clean));
  kernel.poll(site.failure);
  lower_all(kernel, stage.plan.relations[relation].joins, site, {});
  if (holds_vacancies) kernel.rows(relation).remove(row);
  code.jump(top);

  code.heat = 0;
  code.place(finished);
  kernel.leave(Op::succeed);
  code.place(site.failure);
  kernel.leave(Op::fail);
}

void lower_hinting(const Stage& stage, std::size_t relation, Routine& routine) {
  Kernel kernel(stage, routine);
  Builder& code = kernel.code;
  const std::vector<Join>& joins = stage.plan.relations[relation].joins;
  const Operand row = code.copy(code.global(stage.ports.begin));
  const Operand hints = code.copy(code.global(stage.ports.notes));
  const Label finished = code.label();
  const JoinSite site{
      .purpose = Purpose::hint, .rows = {row}, .driver_gone = code.label(), .failure = code.label()};

  code.heat = tuning::loop_heat;
  const Label top = code.here();
  code.branch(row, Test::at_least, code.global(stage.ports.end), finished);
  kernel.poll(site.failure);
  lower_all(kernel, joins, site, hints);
  code.place(site.driver_gone);
  code.increment(row);
  code.update(hints, Op::plus, constant(joins.size() * sizeof(RowNumber)));
  code.jump(top);

  code.heat = 0;
  code.place(finished);
  kernel.leave(Op::succeed);
  code.place(site.failure);
  kernel.leave(Op::fail);
}

void lower_visit(const Stage& stage, const Join& join, Purpose purpose, Routine& routine) {
  Kernel kernel(stage, routine);
  Builder& code = kernel.code;
  JoinSite site{purpose};
  if (purpose == Purpose::fire_at_priority) site.priority = code.copy(code.global(stage.ports.priority));
  lower_list(kernel, join, site, code.copy(code.global(stage.ports.begin)), code.global(stage.ports.end), 1,
             [&](Operand position) {
               return std::vector{code.compute(Op::load32, code.global(stage.ports.list), position)};
             });
}

void lower_replay(const Stage& stage, const Join& join, Routine& routine) {
  Kernel kernel(stage, routine);
  Builder& code = kernel.code;
  const auto rows_at = [&](Operand notes) {
    std::vector<Operand> rows;
    rows.reserve(join.levels.size());
    for (std::size_t level = 0; level < join.levels.size(); ++level)
      rows.push_back(code.compute(Op::load32, notes, constant(level)));
    return rows;
  };
  lower_list(kernel, join, {}, code.copy(code.global(stage.ports.notes)), code.global(stage.ports.notes_end),
             join.levels.size() * sizeof(RowNumber), rows_at);
}

}  // namespace retort::compiled
