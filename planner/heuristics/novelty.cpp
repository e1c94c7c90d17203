#include "planner/heuristics/novelty.hpp"

#include <bit>

namespace retort::planner {

Novelty::Seen& Novelty::seen_in(std::uint64_t state_class) {
  constexpr std::size_t largest_table = std::size_t{1} << 17;
  const auto [place, is_new] = classes_.try_emplace(state_class);
  Seen& seen = place->second;
  if (!is_new) return seen;
  seen.singles.resize(row_words_);
  if (const std::size_t words = propositions_ * row_words_;
      words <= std::min(largest_table, pair_words_left_)) {
    seen.pairs.resize(words);
    pair_words_left_ -= words;
    work_ += 3 * words;
  }
  return seen;
}

int Novelty::measure(std::uint64_t state_class, std::span<const Proposition> holding,
                     std::span<const Proposition> fresh) {
  Seen& seen = seen_in(state_class);
  int novelty = 3;
  for (const Proposition proposition : fresh) {
    const Word bit = Word{1} << proposition % 64;
    if ((seen.singles[proposition / 64] & bit) == 0) novelty = 1;
    seen.singles[proposition / 64] |= bit;
  }
  work_ += 20 + 2 * fresh.size();
  if (seen.pairs.empty()) return novelty;

  bits_.assign(row_words_, 0);
  for (const Proposition proposition : holding) bits_[proposition / 64] |= Word{1} << proposition % 64;
  for (const Proposition proposition : fresh) {
    Word* row = &seen.pairs[proposition * row_words_];
    for (std::size_t word = 0; word < row_words_; ++word) {
      Word unseen = bits_[word] & ~row[word];
      row[word] |= unseen;
      for (; unseen != 0; unseen &= unseen - 1) {
        const std::size_t other = 64 * word + std::countr_zero(unseen);
        seen.pairs[other * row_words_ + proposition / 64] |= Word{1} << proposition % 64;
        novelty = std::min(novelty, 2);
        work_ += 3;
      }
    }
  }
  work_ += holding.size() + fresh.size() * (10 + row_words_);
  return novelty;
}

}  // namespace retort::planner
