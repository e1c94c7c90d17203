#include "theories/reactions/compiler/runtime/agenda.hpp"

#include <absl/container/inlined_vector.h>

#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

/// Says whether it was waiting before.
bool set_waiting(std::vector<std::uint8_t>& marks, RowNumber row, bool is_waiting) {
  if (row >= marks.size()) marks.resize(2 * std::size_t{row} + 16);
  return std::exchange(marks[row], is_waiting ? 1 : 0) != 0;
}

}  // namespace

void Agenda::run_until_stable() {
  runner_.worker.on_yield = [this] { return yield(); };
  start();
  for (run_below(std::nullopt); is_unwinding_; run_below(std::nullopt)) {
    if (failure_) std::rethrow_exception(failure_);
    is_unwinding_ = false;
    collect();
    if (wants_compaction_) compact();
  }
}

void Agenda::run_below(std::optional<PriorityKey> limit) {
  for (collect(); !is_unwinding_ && !heap_.is_empty() && (!limit || heap_.top().priority < *limit);
       collect()) {
    runner_.worker.budget.check();
    is_unwinding_ = wants_compaction_ || running_.size() >= tuning::deepest_yield;
    if (!is_unwinding_) run(heap_.pop());
  }
}

// An exception must not pass through the kernel, whose counts are out of date until it has read them again.
Word Agenda::yield() {
  Ports& ports = runner_.ports;
  const std::array task{ports.list, ports.end, ports.notes_end};
  try {
    runner_.check_keys();
    run_below(running_.back());
  } catch (...) {
    failure_ = std::current_exception();
    is_unwinding_ = true;
  }
  std::tie(ports.list, ports.end, ports.notes_end) = std::tuple_cat(task);
  return is_unwinding_ ? 1 : 0;
}

void Agenda::collect() {
  if (failure_) return;
  for (const auto& [number, lanes] : driven_) {
    Relation& relation = runner_.store[number];
    for (std::size_t i = 0; i < relation.dirty; ++i) {
      const RowNumber row = relation.dirty_rows[i];
      if (relation.states[row] == state::removed) continue;
      relation.states[row] = state::clean;
      for (const std::size_t lane : lanes) activate(lane, row);
    }
    relation.dirty = 0;
    // Compacting goes through the heap too.
    wants_compaction_ =
        wants_compaction_ ||
        (relation.removed > heap_.size() + tuning::least_agenda_garbage && relation.has_much_garbage());
  }
}

void Agenda::activate(std::size_t number, RowNumber row) {
  Lane& lane = lanes_[number];
  const auto own = static_cast<std::uint32_t>(number);
  switch (lane.kind) {
    case Lane::Kind::queue:
      if (!set_waiting(lane.is_waiting, row, true)) lane.queue.push_back(row);
      if (!std::exchange(lane.is_in_heap, true)) heap_.push({lane.priority, own, 0});
      return;
    case Lane::Kind::leader: return wait_as_leader(number, row);
    case Lane::Kind::wakes_all:
      offer(lane, row, [&](std::span<const Word> leader) { wait_as_leader(lane.leader_lane, leader[0]); });
      return release(lane, row);
    case Lane::Kind::wakes_least: lane.parked->forget(row); return wake_least(number, row);
    case Lane::Kind::least_match: return wait_under_least_match(number, row, std::nullopt);
    case Lane::Kind::matches:
      // Each holds the priority, and then the rows.
      offer(lane, row, [&](std::span<const Word> match) {
        const std::span<const Word> rows = match.subspan(1);
        if (lane.free_matches.empty()) {
          if (lane.matches.size() + rows.size() >= no_row) throw std::bad_alloc();
          lane.free_matches.push_back(lane.matches.size());
          lane.matches.resize(lane.matches.size() + rows.size());
        }
        std::ranges::copy(rows, lane.matches.begin() + lane.free_matches.back());
        heap_.push({key_of(Term::from_word(match[0])), own, lane.free_matches.back()});
        lane.free_matches.pop_back();
      });
  }
}

void Agenda::run(const Activation& top) {
  Lane& lane = lanes_[top.lane];
  if (lane.kind == Lane::Kind::queue) return run_queue(lane, top);
  if (lane.kind == Lane::Kind::matches) return run_match(lane, top);
  if (is_removed(lane, top.row)) {
    if (lane.parked) lane.parked->forget(top.row);
  } else if (lane.kind == Lane::Kind::wakes_least) {
    wake_least(top.lane, top.row);
  } else if (lane.kind == Lane::Kind::least_match) {
    runner_.ports.priority = priority_of(top.priority, has_floats_, runner_.worker.program.terms).word();
    fire(lane, {&top.row, 1}, top.priority) ? wait_under_least_match(top.lane, top.row, top.priority)
                                            : heap_.push(top);
  } else {
    // A partner that comes while the search yields must be able to wake it.
    lane.is_waiting[top.row] = 0;
    const bool outlives_firing = !plan_.slot_of(*lane.join, 0).removed || plan_.is_counted(lane.relation);
    if (outlives_firing) park(lane, top, true);
    if (!fire(lane, {&top.row, 1}, top.priority)) return wait_as_leader(top.lane, top.row);
    if (is_removed(lane, top.row)) return;
    if (!outlives_firing) park(lane, top, true);
    hide_from_partners(lane, top);
  }
}

void Agenda::run_queue(Lane& lane, const Activation& top) {
  constexpr std::size_t batch = 64;
  std::array<RowNumber, batch> rows;
  const std::size_t count = std::min(lane.queue.size(), plan_.forms[lane.join->form].yields ? 1 : batch);
  for (RowNumber& row : std::span(rows).first(count)) {
    row = lane.queue.front();
    lane.queue.pop_front();
    lane.is_waiting[row] = 0;
  }
  lane.is_in_heap = !lane.queue.empty();
  if (lane.is_in_heap) heap_.push(top);
  if (!fire(lane, std::span(rows).first(count), top.priority)) return activate(top.lane, rows.front());
  for (const RowNumber row : std::span(rows).first(count)) release(lane, row);
}

void Agenda::run_match(Lane& lane, const Activation& top) {
  const absl::InlinedVector<RowNumber, 4> rows(&lane.matches[top.row],
                                               &lane.matches[top.row] + lane.join->levels.size());
  fire(lane, rows, top.priority) ? lane.free_matches.push_back(top.row) : heap_.push(top);
}

bool Agenda::fire(Lane& lane, std::span<const RowNumber> rows, PriorityKey priority) {
  Ports& ports = runner_.ports;
  if (lane.firing == nullptr)
    lane.firing = lane.kind == Lane::Kind::matches
                      ? &runner_.kernels.replay(*lane.join)
                      : &runner_.kernels.visit(*lane.join, lane.kind == Lane::Kind::least_match
                                                               ? Purpose::fire_at_priority
                                                               : Purpose::fire);
  ports.list = ports.notes = word_of(rows.data());
  ports.notes_end = word_of(rows.data() + rows.size());
  ports.begin = 0;
  ports.end = rows.size();
  running_.push_back(priority);
  runner_.execute(*lane.firing);
  running_.pop_back();
  return !is_unwinding_;
}

template <typename Take>
void Agenda::offer(Lane& lane, RowNumber row, const Take& take) {
  Ports& ports = runner_.ports;
  if (lane.offering == nullptr)
    lane.offering = lane.tests_driver ? &runner_.kernels.driver_test(*lane.join)
                                      : &runner_.kernels.visit(*lane.join, Purpose::offer);
  runner_.worker.on_offer = std::cref(take);
  ports.list = word_of(&row);
  ports.begin = 0;
  ports.end = 1;
  ports.has_priority = 0;
  runner_.execute(*lane.offering);
}

void Agenda::wait_as_leader(std::size_t number, RowNumber row) {
  Lane& lane = lanes_[number];
  const Term priority = runner_.store[lane.relation].columns[plan_.priority_columns[lane.join->form]][row];
  if (!priority.is_literal() || set_waiting(lane.is_waiting, row, true)) return;
  const Activation leader{key_of(priority), static_cast<std::uint32_t>(number), row};
  park(lane, leader, false);
  heap_.push(leader);
}

void Agenda::park(Lane& lane, const Activation& leader, bool is_parked) {
  for (const std::size_t waker : lane.wakers) {
    ParkedRows& parked = *lanes_[waker].parked;
    is_parked ? parked.insert(leader.row, leader.priority) : parked.erase(leader.row, leader.priority);
  }
}

// No partner helps a leader that fails its own tests. Only an update or a vacancy does, and both wake it.
void Agenda::hide_from_partners(Lane& lane, const Activation& leader) {
  const auto is_partner = [&](std::size_t waker) { return !plan_.forms[lanes_[waker].join->form].original; };
  if (std::ranges::none_of(lane.wakers, is_partner) || passes_alone(lane, leader.row)) return;
  for (const std::size_t waker : lane.wakers)
    if (is_partner(waker)) lanes_[waker].parked->erase(leader.row, leader.priority);
}

bool Agenda::passes_alone(Lane& lane, RowNumber row) {
  bool passes = !lane.tests_driver;
  if (lane.tests_driver) offer(lane, row, [&](std::span<const Word> /*match*/) { passes = true; });
  return passes;
}

void Agenda::wake_least(std::size_t number, RowNumber row) {
  Lane& lane = lanes_[number];
  // If an absence blocks the partner itself, the witness will leave a vacancy, which starts afresh.
  const auto next = passes_alone(lane, row) ? lane.parked->next_for(row) : std::nullopt;
  if (!next) {
    lane.parked->forget(row);
    return release(lane, row);
  }
  wait_as_leader(lane.leader_lane, next->first);
  heap_.push({next->second, static_cast<std::uint32_t>(number), row});
}

// Its matches up to the floor have all fired. Any that are new have newer rows or vacancies.
void Agenda::wait_under_least_match(std::size_t number, RowNumber row, std::optional<PriorityKey> floor) {
  Ports& ports = runner_.ports;
  std::optional<PriorityKey> least;
  offer(lanes_[number], row, [&](std::span<const Word> match) {
    const Term priority = Term::from_word(match[0]);
    if (floor && key_of(priority) <= *floor) return;
    least = key_of(priority);
    has_floats_ = priority.is_real();
    ports.priority = priority.word();
    ports.has_priority = 1;
  });
  least ? heap_.push({*least, static_cast<std::uint32_t>(number), row}) : release(lanes_[number], row);
}

void Agenda::release(const Lane& lane, RowNumber row) {
  if (!plan_.layout.relations[lane.relation].vacancies_of || is_removed(lane, row)) return;
  runner_.store[lane.relation].states[row] = state::removed;
  ++runner_.store[lane.relation].removed;
}

}  // namespace retort::compiled
