#include "planner/search/state_space/state_table.hpp"

namespace retort::planner {

StateTable::StateTable(std::size_t words, std::size_t note_bytes, Budget& budget)
    : words_(words), stride_(words + (note_bytes + sizeof(Word) - 1) / sizeof(Word)), budget_(budget) {
  for (Partition& partition : partitions_) partition.slots = make_huge_array<Slot>(partition.slot_count());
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
  constexpr std::size_t chunk = 1 << 16;
  Partition larger{.size = partition.size, .shift = partition.shift - 1};
  const std::size_t slots = larger.slot_count();
  larger.capacity = slots / 8 * 5;
  if (larger.capacity > most_states / partitions) budget_.stop(StopReason::memory);
  budget_.check();
  budget_.reserve(slots * sizeof(Slot) + partition.size * stride_ * sizeof(Word));

  larger.slots = make_huge_array<Slot>(slots);
  for (std::size_t from = 0; from < partition.slot_count(); ++from) {
    if (from % chunk == 0) budget_.check();
    const Slot slot = partition.slots[from];
    if (slot.is_empty()) continue;
    std::size_t at = slot.tag >> larger.shift;
    while (!larger.slots[at].is_empty()) at = (at + 1) & (slots - 1);
    larger.slots[at] = slot;
  }

  larger.records = make_huge_array<Word>(larger.capacity * stride_);
  const std::size_t used = partition.size * stride_;
  for (std::size_t from = 0; from < used; from += chunk) {
    budget_.check();
    std::copy_n(&partition.records[from], std::min(chunk, used - from), &larger.records[from]);
  }
  partition = std::move(larger);
}

}  // namespace retort::planner
