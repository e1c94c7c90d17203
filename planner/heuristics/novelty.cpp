#include "planner/heuristics/novelty.hpp"

#include "planner/heuristics/bits.hpp"

namespace retort::planner {
namespace {

constexpr std::uint32_t no_bit = UINT32_MAX;

}  // namespace

Novelty::Novelty(const Relaxation& relaxation) : relaxation_(relaxation) {
  for (Proposition proposition = 0; proposition < relaxation.propositions(); ++proposition)
    bit_of_.push_back(relaxation.consumers[proposition].empty() ? no_bit : bits_++);
  state_.resize(words_for(bits_));
}

int Novelty::measure(Cost state_class, const Word* state) {
  relaxation_.list_true(state, holding_);
  std::ranges::fill(state_, 0);
  for (const Proposition proposition : holding_)
    if (bit_of_[proposition] != no_bit) set_bit(state_.data(), bit_of_[proposition]);
  work_ += work_of::novelty_state(holding_.size());

  Seen& seen = classes_[state_class];
  const std::size_t table = bits_ * state_.size();
  if (seen.pairs.empty() &&
      table <= std::min(++seen.states * tuning::novelty_words_per_state, pair_words_left_)) {
    seen.pairs.resize(table);
    seen.last_state.resize(state_.size());
    pair_words_left_ -= table;
    work_ += work_of::novelty_write * table;
  }
  const bool has_new_single = add_singles(seen);
  const bool has_new_pair = seen.pairs.empty() || add_pairs(seen);
  return has_new_single ? 1 : has_new_pair ? 2 : 3;
}

bool Novelty::add_singles(Seen& seen) {
  seen.singles.resize(state_.size());
  Word unseen = 0;
  for (std::size_t word = 0; word < state_.size(); ++word) {
    unseen |= state_[word] & ~seen.singles[word];
    seen.singles[word] |= state_[word];
  }
  return unseen != 0;
}

bool Novelty::add_pairs(Seen& seen) {
  const std::size_t words = state_.size();
  bool is_novel = false;
  const auto add_row = [&](std::size_t first) {
    for (std::size_t word = 0; word < words; ++word) {
      for_each_bit(state_[word] & ~seen.pairs[first * words + word], word, [&](std::size_t second) {
        set_bit(&seen.pairs[first * words], second);
        set_bit(&seen.pairs[second * words], first);
        is_novel = true;
        work_ += work_of::novelty_write;
      });
    }
    work_ += work_of::novelty_row(words);
  };
  for (std::size_t word = 0; word < words; ++word)
    for_each_bit(state_[word] & ~seen.last_state[word], word, add_row);
  seen.last_state = state_;
  return is_novel;
}

}  // namespace retort::planner
