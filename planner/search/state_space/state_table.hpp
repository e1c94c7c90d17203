// Stores each packed state once, with room beside it for a search's own note. States are partitioned by
// hash, and threads may insert at the same time as long as each keeps to its own partitions.
#pragma once

#include <array>
#include <cstring>
#include <optional>

#include "engine/base/containers/buffer.hpp"
#include "planner/encoding/encoding.hpp"

namespace retort::planner {

using StateId = std::uint32_t;
constexpr StateId no_state = std::numeric_limits<StateId>::max();

class StateTable {
 public:
  static constexpr std::size_t partitions = 16;

  struct Entry {
    StateId id;
    bool is_new;
  };

  StateTable(std::size_t words, std::size_t note_bytes, Budget& budget);

  Word hash(const Word* state) const {
    Word mixed = 0;
    for (std::size_t i = 0; i < words_; ++i) {
      mixed = (mixed ^ state[i]) * 0x9E3779B97F4A7C15;
      mixed ^= mixed >> 32;
    }
    mixed *= 0xD6E8FEB86659FD93;
    return mixed ^ mixed >> 32;
  }
  static std::size_t partition_of(Word hash) { return hash % partitions; }
  /// Within a partition, states are numbered in the order of insertion.
  static StateId id_of(std::size_t partition, std::size_t index) { return index * partitions + partition; }

  /// `state` must lie outside the table. Pointers to stored states and notes do not survive this.
  Entry insert(const Word* state, Word hash) {
    assert(hash == this->hash(state));
    Partition& partition = partitions_[partition_of(hash)];
    if (partition.size == partition.capacity) grow(partition);
    Slot& slot = partition.slots[probe(partition, state, hash)];
    const bool is_new = slot.is_empty();
    if (is_new) {
      copy_state(state, words_, partition.records.data() + partition.size * stride_);
      slot = {tag_of(hash), static_cast<std::uint32_t>(++partition.size)};
    }
    return {id_of(partition_of(hash), slot.number - 1), is_new};
  }
  Entry insert(const Word* state) { return insert(state, hash(state)); }
  std::optional<StateId> find(const Word* state) const;

  /// An insertion misses the cache twice: at the slot, then at the state that the slot names. These must
  /// be inlined, or g++ takes them for calls without effect and drops them.
  [[gnu::always_inline]] void prefetch_slot(Word hash) const {
    const Partition& partition = partitions_[partition_of(hash)];
    __builtin_prefetch(&partition.slots[tag_of(hash) >> partition.shift]);
  }
  [[gnu::always_inline]] void prefetch_state(Word hash) const {
    const Partition& partition = partitions_[partition_of(hash)];
    const Slot slot = partition.slots[next_match(partition, tag_of(hash) >> partition.shift, hash)];
    __builtin_prefetch(partition.records.data() + (slot.is_empty() ? 0 : slot.number - 1) * stride_);
  }

  const Word* operator[](StateId id) const { return record(id); }
  /// A new state's note is undefined until it is written. So are the words that a search keeps after it.
  template <typename Note>
  Word* words_after(StateId id) {
    static_assert(sizeof(Note) % sizeof(Word) == 0);
    return record(id) + words_ + sizeof(Note) / sizeof(Word);
  }
  template <typename Note>
  Note note(StateId id) const {
    Note result;
    std::memcpy(&result, record(id) + words_, sizeof(Note));
    return result;
  }
  template <typename Note>
  void set_note(StateId id, const Note& value) {
    assert(sizeof(Note) <= (stride_ - words_) * sizeof(Word));
    std::memcpy(record(id) + words_, &value, sizeof(Note));
  }

  std::size_t size(std::size_t partition) const { return partitions_[partition].size; }
  std::size_t size() const;

 private:
  struct Slot {
    std::uint32_t tag;     ///< The high half of the hash, whose high bits are the slot's home.
    std::uint32_t number;  ///< The state's index plus one.

    bool is_empty() const { return number == 0; }
  };
  /// There are many partitions, so none takes a huge page before it fills one.
  template <typename Item>
  using Array = Buffer<Item, huge_page_bytes>;
  struct alignas(64) Partition {
    std::size_t size = 0;
    std::size_t capacity = 0;
    std::uint32_t shift = 28;
    Array<Slot> slots;
    Array<Word> records;

    std::size_t slot_count() const { return std::size_t{1} << (32 - shift); }
  };

  static std::uint32_t tag_of(Word hash) { return hash >> 32; }
  Word* record(StateId id) const {
    assert(id / partitions < partitions_[id % partitions].size);
    return const_cast<Word*>(partitions_[id % partitions].records.data()) + id / partitions * stride_;
  }

  /// The first slot from there on that is empty or has the hash's tag.
  static std::size_t next_match(const Partition& partition, std::size_t at, Word hash) {
    for (const std::size_t mask = partition.slot_count() - 1;; ++at) {
      const Slot slot = partition.slots[at & mask];
      if (std::min(slot.number, slot.tag ^ tag_of(hash)) == 0) return at & mask;
    }
  }
  /// The slot that has the state, or else the empty one where it belongs.
  std::size_t probe(const Partition& partition, const Word* state, Word hash) const {
    for (std::size_t at = tag_of(hash) >> partition.shift;; ++at) {
      at = next_match(partition, at, hash);
      const Slot slot = partition.slots[at];
      if (slot.is_empty()) return at;
      const Word* stored = partition.records.data() + (slot.number - 1) * stride_;
      Word difference = 0;
      for (std::size_t i = 0; i < words_; ++i) difference |= stored[i] ^ state[i];
      if (difference == 0) return at;
    }
  }
  void grow(Partition& partition);

  std::size_t words_;
  std::size_t stride_;
  Budget& budget_;
  std::array<Partition, partitions> partitions_;
};

/// The way to a state, where each note has a `parent` and the `op` that led from it.
template <typename Note>
Path path_to(const StateTable& table, StateId id) {
  Path path;
  for (auto note = table.note<Note>(id); note.parent != no_state; note = table.note<Note>(note.parent))
    path.push_back(note.op);
  std::ranges::reverse(path);
  return path;
}

}  // namespace retort::planner
