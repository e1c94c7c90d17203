// The whole state of one depth-first search. Cells refer to each other by offset, so a copy of the heap is a
// second search, for another thread or for later.
#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "engine/base/containers/stack.hpp"
#include "engine/base/limits/budget.hpp"
#include "engine/narrowing/branch/cell.hpp"
#include "engine/narrowing/tuning.hpp"

namespace retort {

using Heap = Stack<Term>;

namespace native {
class Generator;
}

class Branch;
struct Subsearch;

/// Receives all that some part of a search holds. Without `term`, only its unpacked branches are wanted.
struct Roots {
  std::function<void(Branch&)> branch;
  std::function<void(Term)> term;
};

class Branch {
 public:
  /// A goal's first cells stand at this offset, so no region does.
  static constexpr std::size_t no_region = 0;

  /// What backtracking restores, beside the heap.
  struct Registers {
    Term continuation = cell::none;
    Term waiting = cell::none;  ///< The operations that have waited for a variable, some of them over.
    Term fault = cell::none;    ///< The first operation that went wrong. See faults.cpp.
    std::size_t parked = 0;     ///< How much work waits now.
    std::size_t level = 0;      ///< How many choices lie on the way here.

    // See commit.cpp.
    std::size_t condition = 0;       ///< The offset of the innermost open mark.
    std::size_t touched = 0;         ///< The least age of a cell that was chosen since that mark.
    std::size_t region = no_region;  ///< The offset of the newest region's record.

    /// Word by word, which `volatile` insists on: a copy by vector stalls on words just written singly.
    [[gnu::always_inline]] void copy(const Registers& from) {
      const auto word = [](const auto& field) {
        return *reinterpret_cast<const volatile std::uint64_t*>(&field);
      };
      continuation = Term::from_word(word(from.continuation));
      waiting = Term::from_word(word(from.waiting));
      fault = Term::from_word(word(from.fault));
      parked = word(from.parked);
      level = word(from.level);
      condition = word(from.condition);
      touched = word(from.touched);
      region = word(from.region);
    }
  };

  Heap heap;
  Registers registers;
  Term result = cell::none;  ///< What the continuation gets.
  bool failed = false;
  std::uint64_t choices_made = 0;
  Term trace = cell::none;  ///< See tracing.cpp.

  struct DeleteSubsearch {
    void operator()(Subsearch* subsearch) const;
  };
  /// What the branch waits for, if it was paused within a tabled call or `solutions`.
  std::unique_ptr<Subsearch, DeleteSubsearch> subsearch;
  /// Its answers are values for a table, so a fault in one does not end the run.
  bool is_share = false;

  /// Changes a word so that backtracking undoes it.
  [[gnu::always_inline]] void write(std::size_t offset, Term word) {
    assert(protected_top_ <= heap.size());
    if (offset < protected_top_) trail_.push({offset, heap[offset]});
    heap[offset] = word;
  }

  /// A cell's offset, or less if it may be part of an older cell's value. Whether it is below an open mark
  /// says whether that mark's condition shares the cell with the rest of the goal.
  [[gnu::always_inline]] std::size_t age(Term target) const {
    const std::size_t offset = cell::offset_of(target);
    return offset < registers.region ? inherited_age(offset) : offset;
  }
  /// Notes that the cell was bound, chosen or waited on.
  [[gnu::always_inline]] void touch(Term target) {
    registers.touched = std::min(registers.touched, age(target));
  }
  /// Notes that the cells made since `frame` may be part of the target's value. If no open condition
  /// shares the target, there is nothing to note: to a later condition these cells are old anyway.
  [[gnu::always_inline]] void inherit_age(Term frame, Term target) {
    if (const std::size_t inherited = age(target); inherited < registers.condition)
      add_region({cell::offset_of(frame), inherited});
  }

  /// Backtracking will go on at `frame`. What lies above a `barrier` is never split off.
  [[gnu::always_inline]] void push_choice(Term frame, bool barrier) {
    protected_top_ = heap.size();
    const std::size_t index = choices_.allocate(1);
    Choice& choice = choices_[index];
    ++registers.level;
    choice.registers.copy(registers);
    choice.registers.continuation = frame;
    choice.heap_top = protected_top_;
    choice.trail_top = trail_.size();
    choice.barrier = barrier;
    ++choices_made;
  }
  /// False if no choice is left.
  [[gnu::always_inline]] bool backtrack() {
    if (choices_.empty()) return false;
    const Choice& choice = choices_.back();
    assert(choice.heap_top <= heap.size() && choice.trail_top <= trail_.size());
    for (std::size_t i = trail_.size(); i-- > choice.trail_top;) heap[trail_[i].offset] = trail_[i].before;
    trail_.release_to(choice.trail_top);
    heap.release_to(choice.heap_top);
    registers.copy(choice.registers);
    result = cell::none;
    failed = false;
    ++choices_made;
    choices_.release_to(choices_.size() - 1);
    protect();
    return true;
  }
  bool is_over() const { return failed && choices_.empty(); }
  /// How many choices there are, counting those that were split off.
  std::size_t depth() const { return split_off_ + choices_.size(); }
  /// The level of the oldest choice, or the present one if there is none.
  std::size_t shallowest_level() const {
    return choices_.empty() ? registers.level : choices_[0].registers.level;
  }
  void cut_to(std::size_t depth);
  bool has_barrier() const { return std::ranges::any_of(choices_, &Choice::barrier); }

  /// About how many words `split` would have to copy or visit; nothing if it cannot be done.
  std::optional<std::size_t> cost_of_split() const;
  /// Gives the other alternatives of the oldest choice, or of up to `most` of them, to a new branch.
  Branch split(std::size_t most = 1);

  bool wants_collection() const { return heap.size() > collect_at_; }
  void collect_after(std::size_t words) { collect_at_ = heap.size() + words; }
  /// Compacts the cells that are newer than the last choice. The older ones must stay where they are.
  void collect(Heap& scratch, const Budget& budget);
  void collect_if_worthwhile(Heap& scratch, const Budget& budget);
  /// Makes `copy` the rest of the present alternative alone: what its continuation reaches, and no choice.
  void copy_continuation(Branch& copy, const Budget& budget);

  /// Calls `visit` on each word that may be a term, apart from those of `subsearch`.
  void for_each_word(const std::function<void(Term)>& visit) const;

  /// Appends the branch as words, for a long wait among many. It must have no `subsearch`.
  void pack(Heap& words) const;
  /// Becomes one such branch, and moves `position` past it.
  void unpack(const Heap& words, std::size_t& position);
  /// `for_each_word` on all the branches that are packed from `position` on.
  static void for_each_packed_word(const Heap& words, std::size_t position,
                                   const std::function<void(Term)>& visit);
  /// Empties the branch and keeps its memory.
  void clear();

  /// Makes room for so many words on the heap, and for a change and a choice.
  [[gnu::always_inline]] void make_room(std::size_t words) {
    heap.make_room(words);
    trail_.make_room(1);
    choices_.make_room(1);
  }
  std::size_t collect_at() const { return collect_at_; }

 private:
  friend class native::Generator;

  struct Change {
    std::size_t offset;
    Term before;
  };
  struct Choice {
    Registers registers;
    std::size_t heap_top;
    std::size_t trail_top;
    bool barrier;
  };

  /// The cells from `start` to the top of the heap.
  struct Region {
    std::size_t start;
    std::size_t age;
  };

  /// The words of a region's record, all plain numbers.
  enum RegionField : std::size_t { start_field = 1, age_field, previous_field, jump_field, rank_field };

  // regions.cpp
  std::size_t inherited_age(std::size_t offset) const;
  /// Takes off the regions that overlap this one, and returns what covers them all.
  Region merge_regions(Region merged);
  void add_region(Region added);

  /// Calls `transfer` on each member.
  template <typename Self, typename Transfer>
  static void for_each_member(Self& branch, Transfer transfer);

  void protect() { protected_top_ = choices_.empty() ? 0 : choices_.back().heap_top; }

  Stack<Change> trail_;
  Stack<Choice> choices_;
  std::size_t split_off_ = 0;
  std::size_t protected_top_ = 0;
  std::size_t collect_at_ = tuning::least_allocation;
};

}  // namespace retort
