#include "planner/search/state_space/state_table.hpp"

namespace retort::planner {

StateTable::StateTable(std::size_t words, std::size_t note_bytes, Budget& budget)
    : words_(words), stride_(words + (note_bytes + sizeof(Word) - 1) / sizeof(Word)), budget_(budget) {
  for (Partition& partition : partitions_) make_zeroed(partition.slots, partition.slot_count());
}

std::optional<StateId> StateTable::find(const Word* state) const {
  const Word code = hash(state);
  const Partition& partition = partitions_[partition_of(code)];
  const Slot slot = partition.slots[probe(partition, state, code)];
  if (slot.is_empty()) return std::nullopt;
  return id_of(partition_of(code), slot.number - 1);
}

std::size_t StateTable::size() const {
  std::size_t total = 0;
  for (const Partition& partition : partitions_) total += partition.size;
  return total;
}

// Slots are nearly in the order of their tags, so this reads and writes in sequence and needs no hash.
void StateTable::grow(Partition& partition) {
  Partition larger{.size = partition.size, .shift = partition.shift - 1};
  const std::size_t slots = larger.slot_count();
  larger.capacity = slots / 8 * 5;  // Linear probing stays short up to this load.
  if (larger.capacity > most_states / partitions) budget_.stop(StopReason::memory);
  budget_.check();
  budget_.reserve(slots * sizeof(Slot) + partition.size * stride_ * sizeof(Word));

  make_zeroed(larger.slots, slots);
  in_pieces(0, partition.slots.size(), budget_, [&](std::size_t from, std::size_t to) {
    for (const Slot slot : std::span(&partition.slots[from], to - from)) {
      if (slot.is_empty()) continue;
      std::size_t at = slot.tag >> larger.shift;
      while (!larger.slots[at].is_empty()) at = (at + 1) & (slots - 1);
      larger.slots[at] = slot;
    }
  });

  larger.records.resize(larger.capacity * stride_);
  in_pieces(0, partition.size * stride_, budget_, [&](std::size_t from, std::size_t to) {
    std::copy_n(&partition.records[from], to - from, &larger.records[from]);
  });
  assert(larger.size < larger.capacity && larger.capacity < slots);
  partition = std::move(larger);
}

}  // namespace retort::planner
