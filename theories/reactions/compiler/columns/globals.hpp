// The words that generated code shares with the rest of the engine: sizes, addresses and counters.
#pragma once

#include <cassert>
#include <cstdint>
#include <memory>
#include <new>
#include <span>

namespace retort::compiled {

using Word = std::uint64_t;

inline Word word_of(const void* address) {
  return reinterpret_cast<Word>(address);
}

/// They lie in one block, so code reaches any of them from one register, and a thread can work on a copy.
class Globals {
 public:
  /// A new word, zero, which stays where it is.
  Word& add() {
    if (size_ == capacity) throw std::bad_alloc();
    return words_[size_++] = 0;
  }
  std::size_t index_of(const Word& word) const {
    assert(&word >= words_.get() && &word < words_.get() + size_);
    return &word - words_.get();
  }
  std::span<Word> words() const { return {words_.get(), size_}; }

 private:
  static constexpr std::size_t capacity = 1 << 20;

  std::unique_ptr<Word[]> words_ = std::make_unique_for_overwrite<Word[]>(capacity);
  std::size_t size_ = 0;
};

}  // namespace retort::compiled
