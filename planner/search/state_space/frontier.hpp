// Expands a batch of states on all workers, with duplicate detection distributed by hash, as in HDA*
// (Kishimoto, Fukunaga and Botea, 2009). First each worker takes a slice of the batch and posts the
// successors to their partitions of the table; then each takes a partition and inserts its post. Nothing is
// locked, and a partition gets its states in the same order however many threads there are.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/base/context.hpp"
#include "planner/search/state_space/state_table.hpp"
#include "planner/search/state_space/successor_generator.hpp"

namespace retort::planner {

struct Arrival {
  std::uint32_t parent;  ///< A position in the batch.
  OperatorId op;
  StateId state;
  bool is_new;
};

/// Like `Workers::run`, but on this thread alone where the work is less than waking another.
template <typename Job>
void share_out(Workers& workers, std::size_t tasks, Work work, const Job& job) {
  if (work >= tuning::least_shared_work) return workers.run(tasks, job);
  for (std::size_t task = 0; task < tasks; ++task) job(task);
}

class Frontier {
 public:
  Frontier(const SuccessorGenerator& successors, StateTable& table, Context& context)
      : successors_(successors), table_(table), context_(context), stride_(2 + successors.encoding().words) {}

  /// The most states for the next batch: within the step limit, and with post that fits the cache.
  /// Throws `Stopped` if there may be none.
  std::size_t batch_limit() const;

  /// Calls `arrive(partition, arrival)` for each successor, at the same time for different partitions.
  template <typename Arrive>
  void expand(std::span<const StateId> batch, const Arrive& arrive) {
    const Work inserting = post_successors(batch) * work_of::successor(successors_.encoding().words);
    share_out(context_.workers, StateTable::partitions, inserting, [&](std::size_t partition) {
      for (std::size_t slice = 0; slice < slices_; ++slice)
        deliver(post_[slice][partition], [&](const Arrival& arrival) { arrive(partition, arrival); });
    });
  }

  std::uint64_t expanded() const { return expanded_; }
  std::uint64_t generated() const { return generated_; }
  /// The successors that the table had already, given how many states it began with.
  std::uint64_t duplicates(std::uint64_t first_states = 1) const {
    return generated_ + first_states - table_.size();
  }
  Work work() const {
    return expanded_ * work_of::expansion(successors_.encoding().variables.size()) +
           generated_ * work_of::successor(successors_.encoding().words);
  }

 private:
  /// Records of a hash, a parent with an operator, and a state.
  struct Mailbox {
    std::vector<Word> words;
    std::size_t used = 0;
  };
  struct alignas(64) Mailboxes : std::array<Mailbox, StateTable::partitions> {};

  /// Returns how many there are.
  std::size_t post_successors(std::span<const StateId> batch);
  Word* append(Mailbox& mailbox);
  void post_slice(std::span<const StateId> batch, std::size_t slice);

  template <typename Arrive>
  void deliver(const Mailbox& mailbox, const Arrive& arrive) {
    const std::size_t ahead = tuning::prefetch_distance * stride_;
    const Word* words = mailbox.words.data();
    for (std::size_t at = 0; at < std::min(mailbox.used, 2 * ahead); at += stride_)
      table_.prefetch_slot(words[at]);
    for (std::size_t at = 0; at < mailbox.used; at += stride_) {
      if (at + 2 * ahead < mailbox.used) table_.prefetch_slot(words[at + 2 * ahead]);
      if (at + ahead < mailbox.used) table_.prefetch_state(words[at + ahead]);
      const auto [id, is_new] = table_.insert(words + at + 2, words[at]);
      arrive({static_cast<std::uint32_t>(words[at + 1] >> 32), static_cast<OperatorId>(words[at + 1]), id,
              is_new});
    }
  }

  const SuccessorGenerator& successors_;
  StateTable& table_;
  Context& context_;
  std::size_t stride_;
  std::vector<Mailboxes> post_;  // By slice.
  std::size_t slices_ = 0;
  std::uint64_t expanded_ = 0;
  std::uint64_t generated_ = 0;
};

}  // namespace retort::planner
