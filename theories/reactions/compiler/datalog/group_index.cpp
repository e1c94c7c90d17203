#include "theories/reactions/compiler/datalog/group_index.hpp"

#include <absl/container/inlined_vector.h>

#include "engine/base/limits/polling.hpp"
#include "engine/base/threads/slices.hpp"

namespace retort::compiled {

namespace {

/// Of sorted rows, of which there is at least one. Gives how many are left.
std::size_t drop_repeats(std::vector<Table::Column>& columns) {
  std::size_t kept = 1;
  for (std::size_t row = 1; row < columns.front().size(); ++row) {
    bool differs = false;
    for (Table::Column& column : columns) differs |= (column[kept] = column[row]) != column[kept - 1];
    kept += differs ? 1 : 0;
  }
  return kept;
}

}  // namespace

GroupIndex::GroupIndex(std::vector<std::size_t> key_columns, std::vector<std::size_t> others,
                       std::optional<Extent> dense_extent, Globals& globals)
    : keys(std::move(key_columns)),
      columns(std::move(others)),
      dense(dense_extent),
      directory_address(globals.add()),
      directory_end(globals.add()),
      shift(globals.add()) {
  constexpr std::size_t first_entries = 16;
  resize_directory(dense ? dense->span() + 1 : first_entries);
}

void GroupIndex::resize_directory(std::size_t entries) {
  const Buffer<Word> old = std::exchange(directory_, Buffer<Word>());
  make_zeroed(directory_, entries * entry_words());
  directory_address = word_of(directory_.data());
  directory_end = word_of(directory_.data() + directory_.size());
  shift = std::countl_zero(entries) + 1;
  for (std::size_t at = 0; at < old.size(); at += entry_words())
    if (old[at] != 0) std::copy_n(&old[at], entry_words(), find_or_free(old.data() + at + 2));
}

Word* GroupIndex::find_or_free(const Word* key_words) {
  Word hash = 0;
  for (const Word key : std::span(key_words, keys.size())) hash = (hash + key) * HashIndex::multiplier;
  Word* entry = &directory_[(hash >> shift) * entry_words()];
  while (entry[0] != 0 && !std::equal(key_words, key_words + keys.size(), entry + 2)) {
    entry += entry_words();
    if (word_of(entry) == directory_end) entry = directory_.data();
  }
  return entry;
}

Word* GroupIndex::entry_for(const Word* row) {
  if (dense) return &directory_[2 * (Term::from_word(row[keys[0]]).as_small() - dense->least)];
  if (2 * (used_entries_ + 1) * entry_words() > directory_.size())
    resize_directory(2 * directory_.size() / entry_words());
  absl::InlinedVector<Word, 4> key_words(keys.size());
  std::ranges::transform(keys, key_words.begin(), [&](std::size_t column) { return row[column]; });
  Word* const entry = find_or_free(key_words.data());
  if (entry[0] == 0) {
    ++used_entries_;
    std::ranges::copy(key_words, entry + 2);
  }
  return entry;
}

void GroupIndex::build(const Relation& relation, Workers& workers, Budget& budget) {
  std::size_t rows = relation.size;
  if (rows == 0) return;
  budget.reserve(rows * (relation.width() + stride()) * sizeof(Word));
  std::vector<Table::Column> sorted(relation.width());
  std::vector<Table::Column*> order;
  order.reserve(sorted.size());
  for (const auto* part : {&keys, &columns})
    for (const std::size_t column : *part) order.push_back(&sorted[column]);
  for (std::size_t column = 0; column < sorted.size(); ++column) {
    sorted[column].resize(rows);
    std::copy_n(relation.columns[column].begin(), rows, sorted[column].begin());
  }
  sort_rows(order, workers, budget);

  rows = drop_repeats(sorted);

  sorted_rows_.resize(rows * stride());
  Slices(rows, workers).run([&](std::size_t /*slice*/, std::size_t begin, std::size_t end) {
    for (std::size_t i = 0; i < columns.size(); ++i)
      for (std::size_t row = begin; row < end; ++row)
        sorted_rows_[row * stride() + i] = sorted[columns[i]][row].word();
  });
  std::vector<Word> cells(sorted.size());
  for (std::size_t begin = 0, end = 0; begin < rows; begin = end) {
    budget.check();
    const auto is_same = [&](std::size_t column) { return sorted[column][end] == sorted[column][begin]; };
    while (end < rows && std::ranges::all_of(keys, is_same)) ++end;
    for (const std::size_t column : keys) cells[column] = sorted[column][begin].word();
    Word* const group = entry_for(cells.data());
    group[0] = word_of(&sorted_rows_[begin * stride()]);
    group[1] = group[0] + (end - begin) * stride() * sizeof(Word);
  }
}

// A group is full when its rows number a power of two, and then moves to twice the room.
void GroupIndex::add(std::span<const Word> rows, std::size_t width) {
  constexpr std::size_t least_room = 2;
  const std::size_t row_bytes = stride() * sizeof(Word);
  for (const Word* row = rows.data(); row != rows.data() + rows.size(); row += width) {
    Word* const group = entry_for(row);
    const std::size_t bytes = group[1] - group[0];
    const std::size_t count = stride() == 1 ? bytes / sizeof(Word) : bytes / row_bytes;
    if (count == 0 || (count >= least_room && std::has_single_bit(count))) {
      void* const room = growing_rows_.allocate(std::max(2 * count, least_room) * row_bytes, alignof(Word));
      if (count != 0) std::memcpy(room, reinterpret_cast<const void*>(group[0]), bytes);
      group[0] = word_of(room);
      group[1] = group[0] + bytes;
    }
    Word* const cells = reinterpret_cast<Word*>(group[1]);
    for (std::size_t i = 0; i < columns.size(); ++i) cells[i] = row[columns[i]];
    group[1] += row_bytes;
  }
}

}  // namespace retort::compiled
