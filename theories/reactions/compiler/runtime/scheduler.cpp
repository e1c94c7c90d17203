#include "theories/reactions/compiler/runtime/scheduler.hpp"

#include <algorithm>
#include <numeric>

#include "theories/reactions/compiler/lowering/joins.hpp"
#include "theories/reactions/compiler/plan/join_order.hpp"

namespace retort::compiled {
namespace {

/// For tests, which switch off `sharing_threshold`: batches are so small that even on a tiny input the later
/// ones have settled rows to search.
constexpr std::size_t hinted_rows_without_threshold = 4;

void clean(Relation& relation, std::span<const RowNumber> rows) {
  std::uint8_t* const states = relation.states.data();
  for (const RowNumber row : rows) states[row] &= ~state::dirty;
}

}  // namespace

Scheduler::Scheduler(KernelRunner& runner)
    : plan_(runner.plan),
      store_(runner.store),
      ports_(runner.ports),
      worker_(runner.worker),
      workers_(runner.workers),
      runner_(runner),
      kernels_(runner.kernels),
      speculation_(worker_.program, worker_.budget, ports_, workers_) {}

void Scheduler::run_until_stable() {
  for (std::size_t relation = 0; relation < store_.size(); ++relation) give_head_start(relation);
  for (const std::optional<Join>& join : plan_.sweeps)
    if (join) sweep(*join);
  run_to_fixpoint();
}

// Where reactions only lower values by copying them from row to row, as in label propagation, the least value
// is final. It is propagated first, as in Dijkstra's algorithm, so that the rows that it reaches are spared
// the values that it would replace anyway. The same goes for values that only rise. This only chooses which
// firings come first: the sweeps still follow.
void Scheduler::give_head_start(std::size_t relation) {
  const RelationPlan& planned = plan_.relations[relation];
  const auto passes_on = [&](const Join& join) {
    return plan_.sweeps[join.form] && std::ranges::count(planned.joins, join.form, &Join::form) == 1;
  };
  if (!is_on(CompiledShortCut::head_start) || !planned.is_resident() ||
      !std::ranges::all_of(planned.joins, passes_on))
    return;
  for (std::size_t column = 0; column < planned.columns.size(); ++column) {
    const ColumnPlan& values = planned.columns[column];
    if (!values.wakes || values.trend == ColumnPlan::Trend::varying) continue;
    store_[relation].mark_extreme_row(column, values.trend == ColumnPlan::Trend::falling);
    while (store_[relation].dirty != 0) revisit(relation);
  }
}

void Scheduler::run_to_fixpoint() {
  for (bool busy = true; busy;) {
    busy = false;
    for (std::size_t relation = 0; relation < store_.size(); ++relation) {
      const bool waits = store_[relation].has_waiting_rows() && !plan_.relations[relation].joins.empty();
      if (waits) admit(relation);
      const bool changed = store_[relation].dirty != 0;
      if (plan_.relations[relation].eager) {
        pursue(relation);
      } else if (changed) {
        revisit(relation);
      }
      busy |= waits || changed;
    }
  }
}

void Scheduler::pursue(std::size_t relation) {
  Relation& rows = store_[relation];
  if (rows.has_much_garbage()) rows.compact(moved_rows_, worker_.budget);
  const bool is_few = rows.dirty <= tuning::most_pursued_rows && is_on(CompiledShortCut::pursuit);
  if (rows.dirty == 0) return;
  if (!is_few && !plan_.layout.is_hidden(relation)) return revisit(relation);
  ports_.pause = ports_.tried + std::max(tuning::shortest_admission, rows.settled);
  execute(kernels_.pursuit(relation));
}

void Scheduler::admit(std::size_t relation) {
  Relation& rows = store_[relation];
  // Compact the relation, and if no row waits, turn the next piece of its ranges into rows.
  rows.tidy(worker_.budget);
  if (rows.next == rows.size) rows.unroll(tuning::range_piece, worker_.budget);
  CostModel& model = cost_models_.try_emplace(&rows, 1).first->second;
  const Word first = rows.next;
  const Word effort_before = effort();
  const Word fired_before = ports_.fired;
  if (!admit_with_hints(relation, model)) {
    ports_.end = no_row;
    ports_.pause = ports_.tried + std::max(tuning::shortest_admission, rows.settled);
    execute(kernels_.admission(relation, false));
  }
  model.note(rows.next - first, effort() - effort_before, ports_.fired - fired_before);
}

std::size_t Scheduler::rows_to_hint(std::size_t relation, const CostModel& model) const {
  const std::size_t waiting = store_[relation].size - store_[relation].next;
  if (!is_on(CompiledShortCut::sharing_threshold)) return std::min(waiting, hinted_rows_without_threshold);
  if (workers_.count() == 1 || model.effort_of_one() < tuning::least_hinted_effort ||
      !model.is_worth_sharing(waiting))
    return 0;
  const double batch =
      std::min(tuning::batch_of_hints * static_cast<double>(workers_.count()),
               model.effort_of_one() * model.effort_of_one() / tuning::partners_per_hinted_row);
  return model.drivers_for(batch, waiting);
}

bool Scheduler::admit_with_hints(std::size_t relation, CostModel& model) {
  const Relation& rows = store_[relation];
  const std::vector<Join>& joins = plan_.relations[relation].joins;
  const std::size_t end = rows.next + rows_to_hint(relation, model);
  if (end == rows.next || !is_on(CompiledShortCut::hints) ||
      std::ranges::none_of(joins, [&](const Join& join) { return takes_hints(plan_, join); }))
    return false;
  const Word start = effort();
  const RowNumber* hints = speculation_.hint(kernels_.hinting(relation), rows.next, end, joins.size());
  const Word shared = effort() - start;
  if (hints != nullptr) {
    ports_.end = end;
    ports_.pause = ~Word{0};
    ports_.notes = word_of(hints);
    execute(kernels_.admission(relation, true));
  }
  model.note_sharing(hints != nullptr, shared, effort() - start - shared);
  return hints != nullptr;
}

// Chooses between revisiting the dirty rows and sweeping all rows again. Both keep the invariant of plan.hpp.
// A combination that could not react before an update, and can after it, has the updated row, which is dirty.
// A sweep meets every combination, and so those too.
bool Scheduler::is_sweep_cheaper(std::size_t relation, std::size_t form) const {
  const std::optional<Join>& whole = plan_.sweeps[form];
  if (!whole) return false;
  if (!is_on(CompiledShortCut::changed_rows_only)) return true;
  if (!is_on(CompiledShortCut::sweep_again)) return false;
  double cost = 0;
  for (const Join& join : plan_.relations[relation].joins)
    if (join.form == form) cost += join.cost * static_cast<double>(dirty_rows_.size());
  return whole->cost * static_cast<double>(store_[plan_.slot_of(*whole, 0).relation].settled) < cost;
}

void Scheduler::revisit(std::size_t relation) {
  store_[relation].take_dirty_rows(dirty_rows_, workers_);
  const std::vector<Join>& joins = plan_.relations[relation].joins;
  for (auto join = joins.begin(); join != joins.end(); ++join) {
    const bool is_first = join == joins.begin();
    // A reaction may have a join for each of its patterns. One sweep, at the first of them, stands in for
    // them all.
    if (!is_sweep_cheaper(relation, join->form)) {
      visit(*join, dirty_rows_, is_first);
    } else if (std::ranges::find(joins, join->form, &Join::form) == join) {
      if (is_first) clean(store_[relation], dirty_rows_);
      sweep(*plan_.sweeps[join->form]);
    }
  }
}

void Scheduler::sweep(const Join& join) {
  const std::size_t rows = store_[plan_.slot_of(join, 0).relation].settled;
  for (std::size_t first = 0; first < rows; first += swept_rows_.size()) {
    swept_rows_.resize(std::min(rows - first, tuning::sweep_piece * workers_.count()));
    std::iota(swept_rows_.begin(), swept_rows_.end(), first);
    visit(join, swept_rows_, false);
  }
}

void Scheduler::visit(const Join& join, std::span<const RowNumber> rows, bool cleans) {
  CostModel& model = cost_models_.try_emplace(&join, join.cost).first->second;
  while (!rows.empty()) {
    const bool shared = is_worth_recording(model, rows.size()) && !has_tree(join);
    const double batch =
        shared ? tuning::batch_of_records * static_cast<double>(workers_.count()) : tuning::batch_alone;
    const std::size_t drivers = model.drivers_for(batch, rows.size());
    if (cleans) clean(store_[plan_.slot_of(join, 0).relation], rows.first(drivers));
    const Word effort_before = effort();
    const Word fired_before = ports_.fired;
    ports_.list = word_of(rows.data());
    if (!shared || !visit_with_records(join, drivers, model)) {
      ports_.begin = 0;
      ports_.end = drivers;
      execute(kernels_.visit(join, Purpose::fire));
    }
    model.note(drivers, effort() - effort_before, ports_.fired - fired_before);
    rows = rows.subspan(drivers);
  }
}

bool Scheduler::is_worth_recording(const CostModel& model, std::size_t drivers) const {
  return is_on(CompiledShortCut::records) && ((workers_.count() > 1 && model.is_worth_sharing(drivers)) ||
                                              !is_on(CompiledShortCut::sharing_threshold));
}

// The threads record every combination that could fire when the batch began, and each is tested again in its
// turn. One that can fire only after an earlier firing of the batch has a waiting or dirty row.
bool Scheduler::visit_with_records(const Join& join, std::size_t drivers, CostModel& model) {
  const Word start = effort();
  const auto room = static_cast<std::size_t>(tuning::batch_of_records) * workers_.count();
  const auto found =
      speculation_.record(kernels_.visit(join, Purpose::record), 0, drivers, room, join.levels.size());
  const Word shared = effort() - start;
  for (const std::span<const RowNumber> notes : found) {
    ports_.notes = word_of(notes.data());
    ports_.notes_end = word_of(notes.data() + notes.size());
    execute(kernels_.replay(join));
  }
  model.note_sharing(!found.empty(), shared, effort() - start - shared);
  return !found.empty();
}

}  // namespace retort::compiled
