#include "planner/search/state_space/frontier.hpp"

namespace retort::planner {

std::size_t Frontier::batch_limit() const {
  Budget& budget = context_.budget;
  if (!budget.allows_step()) budget.check();
  const std::uint64_t branching = generated_ / (expanded_ + 1) + 1;
  // The branching is known only from the states so far, so a batch has no more than those.
  const std::uint64_t fitting = std::min(tuning::words_of_a_batch / (branching * stride_), expanded_);
  return std::min(fitting + 1, budget.steps_left());
}

std::size_t Frontier::post_successors(std::span<const StateId> batch) {
  const Work work = batch.size() * work_of::expansion(successors_.encoding().variables.size());
  slices_ = context_.workers.count() == 1 ? 1
                                          : std::min(batch.size() / tuning::states_per_slice + 1,
                                                     tuning::slices_per_thread * context_.workers.count());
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

inline Word* Frontier::append(Mailbox& mailbox) {
  if (mailbox.used == mailbox.words.size()) {
    context_.budget.check();
    context_.budget.reserve(2 * mailbox.used * sizeof(Word));
    mailbox.words.resize(2 * mailbox.used + stride_);
  }
  return mailbox.words.data() + std::exchange(mailbox.used, mailbox.used + stride_);
}

void Frontier::post_slice(std::span<const StateId> batch, std::size_t slice) {
  Mailboxes& mailboxes = post_[slice];
  for (Mailbox& mailbox : mailboxes) mailbox.used = 0;
  // The margins keep other threads' data off this one's cache lines.
  constexpr std::size_t margin = 8;
  std::vector<Word> scratch(stride_ + 2 * margin);
  Word* successor = scratch.data() + margin;
  const std::size_t words = stride_ - 2;
  std::array<const Word*, SuccessorGenerator::group_size> states{};
  // The groups are the same however the batch is sliced, and so is the order of the post.
  const std::size_t groups = (batch.size() + states.size() - 1) / states.size();
  for (std::size_t group = groups * slice / slices_; group < groups * (slice + 1) / slices_; ++group) {
    context_.budget.check();
    const std::size_t first = group * states.size();
    const std::size_t size = std::min(states.size(), batch.size() - first);
    for (std::size_t number = 0; number < size; ++number) states[number] = table_[batch[first + number]];
    successors_.for_each_applicable(std::span(states).first(size), [&](std::size_t number, OperatorId op) {
      successors_.apply(op, states[number], successor);
      const Word hash = table_.hash(successor);
      Word* record = append(mailboxes[StateTable::partition_of(hash)]);
      record[0] = hash;
      record[1] = Word{first + number} << 32 | op;
      copy_state(successor, words, record + 2);
    });
  }
}

}  // namespace retort::planner
