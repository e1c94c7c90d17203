// Sets up the lanes of an agenda, and keeps them right when rows move.

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/runtime/agenda.hpp"
#include "theories/reactions/priorities.hpp"

namespace retort::compiled {
namespace {

bool is_keyed(const Level& level) {
  return level.access != Level::Access::scan && !std::ranges::all_of(level.keys, &Term::is_ground);
}

}  // namespace

Agenda::Agenda(KernelRunner& runner) : runner_(runner), plan_(runner.plan) {
  std::vector<std::vector<std::size_t>> driven(plan_.relations.size());
  std::vector<std::size_t> leader_lanes(plan_.forms.size());
  for (const bool leads : {true, false}) {
    for (std::size_t relation = 0; relation < driven.size(); ++relation) {
      for (const Join& join : plan_.relations[relation].joins) {
        if ((kind_of(join) == Lane::Kind::leader) != leads) continue;
        driven[relation].push_back(add_lane(join));
        if (leads) leader_lanes[join.form] = lanes_.size() - 1;
      }
    }
  }
  for (std::size_t relation = 0; relation < driven.size(); ++relation)
    if (plan_.relations[relation].eager) driven_.emplace_back(relation, std::move(driven[relation]));
  for (std::size_t number = 0; number < lanes_.size(); ++number) {
    Lane& lane = lanes_[number];
    const Form& form = plan_.forms[lane.join->form];
    lane.leader_lane = leader_lanes[form.original.value_or(lane.join->form)];
    if (lane.kind != Lane::Kind::wakes_least) continue;
    const Slot& leader = form.slots[*form.leader];
    lane.parked.emplace(leader, runner.store[leader.relation], plan_.slot_of(*lane.join, 0),
                        runner.store[lane.relation]);
    lanes_[lane.leader_lane].wakers.push_back(number);
  }
  // All leaders may start parked, if a sweep from a partner is cheaper and no queue must be told of them.
  for (const std::optional<Join>& sweep : plan_.sweeps) {
    if (!sweep) continue;
    const std::size_t leader = leader_lanes[sweep->form];
    const bool leads = plan_.forms[sweep->form].leader &&
                       (kind_of(*sweep) != Lane::Kind::wakes_all || !lanes_[leader].wakers.empty());
    sweep_lanes_.push_back(leads ? leader : add_lane(*sweep));
    lanes_[sweep_lanes_.back()].leader_lane = leader;
  }
}

Agenda::Lane::Kind Agenda::kind_of(const Join& join) const {
  const Form& form = plan_.forms[join.form];
  if (fixed_priority(*form.source)) return Lane::Kind::queue;
  const bool is_all_keyed = std::ranges::all_of(std::span(join.levels).subspan(1), is_keyed);
  const Slot& driver = plan_.slot_of(join, 0);
  if (!form.leader)
    return is_all_keyed && !driver.removed && !form.original && runner_.is_on(CompiledShortCut::match_heaps)
               ? Lane::Kind::matches
               : Lane::Kind::least_match;
  if (form.leader == join.levels.front().slot) return Lane::Kind::leader;
  // A partner that stays has use for all its matches. Parked rows are found only by cells that they share
  // with it.
  const auto level = std::ranges::find(join.levels, *form.leader, &Level::slot);
  const bool shares_a_cell = std::ranges::any_of(form.slots[*form.leader].cells, [&](Term cell) {
    return cell.is_variable() && std::ranges::count(driver.cells, cell) != 0;
  });
  const bool is_used_up = driver.removed || form.original;
  const bool needs_index = is_keyed(*level) && (!shares_a_cell || !is_used_up);
  return needs_index || !runner_.is_on(CompiledShortCut::parked_queues) ? Lane::Kind::wakes_all
                                                                        : Lane::Kind::wakes_least;
}

std::size_t Agenda::add_lane(const Join& join) {
  Lane& lane = lanes_.emplace_back(Lane{&join, kind_of(join), plan_.slot_of(join, 0).relation});
  if (lane.kind == Lane::Kind::queue) lane.priority = key_of(*fixed_priority(*plan_.forms[join.form].source));
  const Level& own = join.levels.front();
  lane.tests_driver = (lane.kind == Lane::Kind::leader || lane.kind == Lane::Kind::wakes_least) &&
                      (!own.conditions.empty() || !own.absences.empty());
  return lanes_.size() - 1;
}

void Agenda::start() {
  for (const std::size_t lane : sweep_lanes_)
    for (const std::size_t row :
         polled_below(runner_.store[lanes_[lane].relation].settled, runner_.worker.budget))
      activate(lane, row);
  heap_.sort(runner_.worker.budget);
}

void Agenda::compact() {
  wants_compaction_ = false;
  std::vector<Buffer<RowNumber>> moved(plan_.relations.size());
  for (const auto& [relation, lanes] : driven_)
    if (runner_.store[relation].has_much_garbage())
      runner_.store[relation].compact(moved[relation], runner_.worker.budget);
  const auto renumber = [&](std::size_t relation, RowNumber& row) {
    if (!moved[relation].empty()) row = moved[relation][row];
    return row != no_row;
  };

  heap_.renumber([&](Activation& each) {
    Lane& lane = lanes_[each.lane];
    if (lane.kind == Lane::Kind::queue) return true;
    if (lane.kind != Lane::Kind::matches) return renumber(lane.relation, each.row);
    bool is_alive = true;
    for (std::size_t level = 0; level < lane.join->levels.size(); ++level)
      is_alive =
          is_alive && renumber(plan_.slot_of(*lane.join, level).relation, lane.matches[each.row + level]);
    if (!is_alive) lane.free_matches.push_back(each.row);
    return is_alive;
  });

  for (Lane& lane : lanes_) {
    if (lane.parked) lane.parked->renumber(moved[lanes_[lane.leader_lane].relation]);
    const Buffer<RowNumber>& places = moved[lane.relation];
    if (places.empty()) continue;
    for (RowNumber row : std::exchange(lane.queue, {}))
      if (renumber(lane.relation, row)) lane.queue.push_back(row);
    const std::vector<std::uint8_t> was_waiting =
        std::exchange(lane.is_waiting, std::vector<std::uint8_t>(lane.is_waiting.size()));
    for (std::size_t row = 0; row < std::min(was_waiting.size(), places.size()); ++row)
      if (places[row] != no_row) lane.is_waiting[places[row]] = was_waiting[row];
  }
}

}  // namespace retort::compiled
