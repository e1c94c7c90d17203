// The whole state of one depth-first search. Cells refer to each other by offset, so a copy of the heap is a
// second search, for another thread or for later.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <memory>
#include <optional>
#include <vector>

#include "engine/limits/budget.hpp"
#include "engine/machine/cell.hpp"

namespace retort {

/// Words that are allocated in a row and released from the end.
class Heap {
 public:
  Term& operator[](std::size_t offset) const { return words_[offset]; }
  std::size_t top() const { return top_; }

  /// The offset of `words` new words. The heap may move.
  std::size_t allocate(std::size_t words) {
    const std::size_t offset = top_;
    top_ += words;
    if (top_ > capacity_) [[unlikely]]
      reserve(top_ * 2);
    return offset;
  }
  void release_to(std::size_t top) { top_ = top; }
  void reserve(std::size_t words);
  void append(const Heap& other, std::size_t words);

 private:
  struct Free {
    void operator()(Term* words) const { std::free(words); }
  };
  std::unique_ptr<Term[], Free> words_;
  std::size_t top_ = 0;
  std::size_t capacity_ = 0;
};

class Branch {
 public:
  /// What backtracking restores, beside the heap.
  struct Registers {
    Term continuation = cell::none;
    Term waiting = cell::none;  ///< The operations that have waited for a variable, some of them over.
    std::size_t parked = 0;     ///< How much work waits now.
    std::size_t touched = 0;    ///< The oldest cell that a choice has had an effect on since the last mark.
  };

  Heap heap;
  Registers registers;
  Term result = cell::none;  ///< What the continuation gets.
  bool failed = false;
  std::uint64_t choices_made = 0;

  /// Changes a word so that backtracking undoes it.
  [[gnu::always_inline]] void write(std::size_t offset, Term word) {
    if (offset < protected_top_) remember(offset);
    heap[offset] = word;
  }

  /// Backtracking will go on at `frame`. What lies above a `barrier` is never split off.
  void push_choice(Term frame, bool barrier = false);
  /// False if no choice is left.
  bool backtrack();
  bool is_over() const { return failed && choices_.empty(); }
  /// How many choices there are, counting those that were split off.
  std::size_t depth() const { return split_off_ + choices_.size(); }
  void cut_to(std::size_t depth);

  /// About how many words `split` would have to copy or visit; nothing if it cannot be done.
  std::optional<std::size_t> cost_of_split() const;
  /// Gives the oldest choice's other alternatives to a new branch.
  Branch split();

  bool wants_collection() const { return heap.top() > collect_at_; }
  /// Compacts the cells that are newer than the last choice. The older ones must stay where they are.
  void collect(Heap& scratch, const Budget& budget);
  /// Empties the branch and keeps its memory.
  void clear();

 private:
  static constexpr std::size_t smallest_nursery = 1 << 14;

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

  void remember(std::size_t offset);
  void protect() { protected_top_ = choices_.empty() ? 0 : choices_.back().heap_top; }

  std::vector<Change> trail_;
  std::vector<Choice> choices_;
  std::size_t split_off_ = 0;
  std::size_t protected_top_ = 0;
  std::size_t collect_at_ = smallest_nursery;
};

}  // namespace retort
