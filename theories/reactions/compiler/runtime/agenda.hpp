// The scheduler for a stage with priorities, after that of CHR with rule priorities (De Koninck and others,
// 2007). Each join that a new row may drive is an *activation*, which waits in a heap under a priority that
// none of its matches is below. So the top of the heap may fire. After a firing that may enable a lesser
// priority, the kernel *yields*: all such activations run, and then its loops go on.
//
//     the priority                 what waits in the heap
//     is a number                  the join, once, for a queue of rows
//     is settled by a leader       each row of the leader. One that finds no more matches is *parked*, and
//                                  a new partner wakes those that it may match
//     needs several patterns       each match, where keys find them; or else each row, under its least match
#pragma once

#include <deque>
#include <exception>

#include "theories/reactions/compiler/runtime/activations.hpp"
#include "theories/reactions/compiler/runtime/kernel_runner.hpp"
#include "theories/reactions/compiler/runtime/parked_rows.hpp"

namespace retort::compiled {

class Agenda {
 public:
  explicit Agenda(KernelRunner& runner);

  /// As `Scheduler::run_until_stable`.
  void run_until_stable();

 private:
  /// A join, and how its rows wait.
  struct Lane {
    enum class Kind {
      queue,
      leader,
      wakes_all,    ///< A partner, for which an index finds the leaders that it may match.
      wakes_least,  ///< A partner that a firing may use up. It wakes one parked row, and waits behind that.
      matches,
      least_match,
    };

    const Join* join;
    Kind kind;
    std::size_t relation;
    PriorityKey priority = 0;     ///< Of a queue.
    std::size_t leader_lane = 0;  ///< Of a partner.
    const Routine* firing = nullptr;
    const Routine* offering = nullptr;
    std::vector<std::uint8_t> is_waiting;  ///< By row, for a queue or a leader.
    std::deque<RowNumber> queue;
    bool is_in_heap = false;
    bool tests_driver = false;         ///< It is a leader or `wakes_least`, and its row has tests of its own.
    std::optional<ParkedRows> parked;  ///< For `wakes_least`.
    std::vector<std::size_t> wakers;   ///< For a leader: its partners of that kind.
    std::vector<RowNumber> matches;    ///< The rows of each match, some of them in the heap.
    std::vector<RowNumber> free_matches;
  };

  // In agenda_lanes.cpp.
  std::size_t add_lane(const Join& join);
  Lane::Kind kind_of(const Join& join) const;
  void start();
  void compact();

  // In agenda.cpp.
  void run_below(std::optional<PriorityKey> limit);
  Word yield();
  void collect();
  void activate(std::size_t lane, RowNumber row);
  void run(const Activation& top);
  void run_queue(Lane& lane, const Activation& top);
  void run_match(Lane& lane, const Activation& top);
  /// False if the search was cut short, and must be made again.
  bool fire(Lane& lane, std::span<const RowNumber> rows, PriorityKey priority);
  template <typename Take>
  void offer(Lane& lane, RowNumber row, const Take& take);
  void wait_as_leader(std::size_t lane, RowNumber row);
  void park(Lane& lane, const Activation& leader, bool is_parked);
  void hide_from_partners(Lane& lane, const Activation& leader);
  bool passes_alone(Lane& lane, RowNumber row);
  void wake_least(std::size_t lane, RowNumber row);
  void wait_under_least_match(std::size_t lane, RowNumber row, std::optional<PriorityKey> floor);
  bool is_removed(const Lane& lane, RowNumber row) const {
    return runner_.store[lane.relation].states[row] == state::removed;
  }
  /// A vacancy has served once its activation is over.
  void release(const Lane& lane, RowNumber row);

  KernelRunner& runner_;
  const Plan& plan_;
  std::deque<Lane> lanes_;
  std::vector<std::size_t> sweep_lanes_;
  std::vector<std::pair<std::size_t, std::vector<std::size_t>>>
      driven_;  // Each eager relation, and its lanes.
  Activations heap_;
  std::vector<PriorityKey> running_;  // The priorities of the kernels on the stack.
  bool has_floats_ = false;
  /// All kernels on the stack must return: to compact a relation, to spare the stack, or with a failure.
  bool is_unwinding_ = false;
  bool wants_compaction_ = false;
  std::exception_ptr failure_;
};

}  // namespace retort::compiled
