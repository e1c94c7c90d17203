#include "planner/states/frontier.hpp"

namespace retort::planner {

std::size_t Frontier::batch_limit() const {
  constexpr std::uint64_t words_of_post = 1 << 18;
  Budget& budget = context_.budget;
  if (!budget.allows_step()) budget.check();
  const std::uint64_t branching = generated_ / (expanded_ + 1) + 1;
  // The branching is known only from the states so far, so a batch has no more than those.
  const std::uint64_t fitting = std::min(words_of_post / (branching * stride_), expanded_);
  return std::min(fitting + 1, budget.steps_left());
}

std::size_t Frontier::post_successors(std::span<const StateId> batch) {
  const Work work = batch.size() * work_of_a_state();
  slices_ =
      context_.workers.count() == 1 ? 1 : std::min(batch.size() / 256 + 1, 4 * context_.workers.count());
  if (post_.size() < slices_) post_.resize(slices_);
  share_out(context_.workers, slices_, work, [&](std::size_t slice) { post_slice(batch, slice); });

  std::size_t words = 0;
  for (std::size_t slice = 0; slice < slices_; ++slice)
    for (const Mailbox& mailbox : post_[slice]) words += mailbox.used;
  expanded_ += batch.size();
  generated_ += words / stride_;
  context_.budget.spend(batch.size());
  return words / stride_;
}

void Frontier::post_slice(std::span<const StateId> batch, std::size_t slice) {
  constexpr std::size_t ahead = 8;
  Mailboxes& mailboxes = post_[slice];
  for (Mailbox& mailbox : mailboxes) mailbox.used = 0;
  const std::size_t stride = stride_;
  // The margins keep other threads' data off this one's cache lines.
  std::vector<Word> scratch(stride + 2 * ahead);
  Word* successor = scratch.data() + ahead;
  const std::size_t last = batch.size() * (slice + 1) / slices_;
  for (std::size_t parent = batch.size() * slice / slices_; parent < last; ++parent) {
    context_.budget.check();
    if (parent + ahead < last) __builtin_prefetch(table_[batch[parent + ahead]]);
    const Word* state = table_[batch[parent]];
    successors_.for_each_applicable(state, [&](OperatorId op) {
      successors_.apply(op, state, successor);
      const Word hash = table_.hash(successor);
      Mailbox& mailbox = mailboxes[StateTable::partition_of(hash)];
      if (mailbox.used == mailbox.words.size()) {
        context_.budget.check();
        mailbox.words.resize(2 * mailbox.used + stride);
      }
      Word* record = mailbox.words.data() + mailbox.used;
      mailbox.used += stride;
      record[0] = hash;
      record[1] = Word{parent} << 32 | op;
      for (std::size_t i = 2; i < stride; ++i) record[i] = successor[i - 2];
    });
  }
}

}  // namespace retort::planner
