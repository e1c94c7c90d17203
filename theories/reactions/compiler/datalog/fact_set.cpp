#include "theories/reactions/compiler/datalog/fact_set.hpp"

#include <mutex>
#include <numeric>

#include "engine/base/limits/within_limits.hpp"
#include "engine/base/threads/slices.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

// A key's first word is stored with these bits flipped. No value has them all set, so a slot that is still
// zero is free. Another word that is no value marks a slot that is being written, or was erased.
constexpr Word flipped = 0x1F;
constexpr Word unusable = 0x17 ^ flipped;

}  // namespace

FactSet::FactSet(std::vector<Extent> extents, std::size_t threads, Budget& budget)
    : extents_(std::move(extents)), threads_(threads), budget_(budget), shifts_(extents_.size()) {
  constexpr unsigned most_place_bits = 62;
  for (std::size_t i = extents_.size(); i-- > 0;) {
    shifts_[i] = place_bits_;
    place_bits_ += extents_[i].all_small ? std::bit_width(extents_[i].span()) : 64;
  }
  if (place_bits_ > most_place_bits) shifts_.clear();
  words_ = is_packed() ? 1 : extents_.size();
  grow();
}

// A place is doubled, as a small integer is, so that it too is a value.
Word FactSet::place_of(const Word* fact) const {
  Word place = 0;
  pack(fact, 1, 0, &place);
  return place;
}

void FactSet::pack(const Word* facts, std::size_t count, std::size_t stride, Word* places) const {
  for (std::size_t column = 0; column < extents_.size(); ++column) {
    const Word least = Term::small(extents_[column].least).word();
    const unsigned shift = shifts_[column];
    const Word* cell = facts + column;
    for (std::size_t i = 0; i < count; ++i, cell += stride)
      places[i] = (column == 0 ? 0 : places[i]) | (*cell - least) << shift;
  }
}

void FactSet::unpack(Word place, std::vector<Table::Column>& columns, std::size_t row) const {
  for (std::size_t column = 0; column < columns.size(); ++column) {
    const Word digit = place >> shifts_[column];
    columns[column][row] = Term::small(extents_[column].least + static_cast<std::int64_t>(digit));
    place -= digit << shifts_[column];
  }
}

std::size_t FactSet::add(const Word* facts, std::size_t count, std::size_t stride, std::uint16_t* absent) {
  assert(count <= batch);
  std::array<Word, batch> places;
  if (is_packed()) pack(facts, count, stride, places.data());
  std::shared_lock shared(growing_, std::defer_lock);
  if (threads_ > 1) shared.lock();
  while (!has_room()) {
    if (threads_ > 1) shared.unlock();
    if (const std::unique_lock alone(growing_); !has_room()) grow();
    if (threads_ > 1) shared.lock();
  }
  if (!bits_.empty()) return add_to_bitmap(places.data(), count, absent);
  const std::size_t added = is_packed()   ? add_to_table<1>(places.data(), count, 1, absent)
                            : words_ == 2 ? add_to_table<2>(facts, count, stride, absent)
                                          : add_to_table<0>(facts, count, stride, absent);
  size_.fetch_add(added, std::memory_order_relaxed);
  return added;
}

// Most facts are known, and which are not is hard to predict. So a first pass sifts them without a branch.
std::size_t FactSet::add_to_bitmap(const Word* places, std::size_t count, std::uint16_t* absent) {
  Word* const bits = bits_.data();
  const auto bit_of = [](Word place) { return Word{1} << (place / 2 % 64); };
  std::size_t unknown = 0;
  for (std::size_t i = 0; i < count; ++i) {
    absent[unknown] = i;
    unknown +=
        (std::atomic_ref(bits[places[i] / 128]).load(std::memory_order_relaxed) & bit_of(places[i])) == 0 ? 1
                                                                                                          : 0;
  }
  std::size_t added = 0;
  for (std::size_t i = 0; i < unknown; ++i) {
    const Word place = places[absent[i]];
    Word& word = bits[place / 128];
    const bool was_set =
        threads_ == 1
            ? (std::exchange(word, word | bit_of(place)) & bit_of(place)) != 0
            : (std::atomic_ref(word).fetch_or(bit_of(place), std::memory_order_relaxed) & bit_of(place)) != 0;
    absent[added] = absent[i];
    added += was_set ? 0 : 1;
  }
  return added;
}

// The facts are listed in the order of their slots. Another table with linear probing and the same hash would
// get them all at one end while it is small, and take quadratic time. So no other uses this multiplier.
inline std::size_t FactSet::slot_for(const Word* key, std::size_t words) const {
  constexpr Word multiplier = 0xD6E8FEB86659FD93;
  Word hash = 0;
  for (std::size_t i = 0; i < words; ++i) hash = Term::mix(hash + key[i]);
  return hash * multiplier >> (std::countl_zero(slots_) + 1);
}

// All slots of a batch are asked for before the first is read, so that their cache misses overlap.
template <std::size_t fixed_words>
std::size_t FactSet::add_to_table(const Word* keys, std::size_t count, std::size_t stride,
                                  std::uint16_t* absent) {
  constexpr std::size_t lead = 24;
  const std::size_t words = fixed_words != 0 ? fixed_words : words_;
  Word* const table = table_.data();
  const std::size_t mask = slots_ - 1;
  std::array<std::size_t, batch> slots;
  for (std::size_t i = 0; i < count; ++i) slots[i] = slot_for(keys + i * stride, words);
  for (std::size_t i = 0; i < std::min(lead, count); ++i) __builtin_prefetch(table + slots[i] * words);
  std::size_t added = 0;
  for (std::size_t i = 0; i < count; ++i) {
    if (i + lead < count) __builtin_prefetch(table + slots[i + lead] * words);
    const Word* const key = keys + i * stride;
    for (std::size_t slot = slots[i];;) {
      Word* const stored = table + slot * words;
      const std::atomic_ref head(*stored);
      Word first = head.load(std::memory_order_acquire);
      if (first == (key[0] ^ flipped) && std::equal(key + 1, key + words, stored + 1)) break;
      if (first != 0) {
        slot = (slot + (first == unusable ? 0 : 1)) & mask;
      } else if (threads_ == 1 || head.compare_exchange_weak(first, unusable, std::memory_order_relaxed)) {
        std::copy(key + 1, key + words, stored + 1);
        head.store(key[0] ^ flipped, std::memory_order_release);
        absent[added++] = i;
        break;
      }
    }
  }
  return added;
}

void FactSet::grow() {
  const std::size_t slots = std::max(tuning::fact_table_growth * slots_, std::bit_ceil(2 * threads_ * batch));
  const bool fits_bitmap =
      is_packed() && (Word{1} << place_bits_) / 64 <=
                         std::max(tuning::bitmap_words_per_slot * slots, tuning::free_bitmap_words);
  const std::size_t words = fits_bitmap ? (Word{1} << place_bits_) / 64 + 1 : slots * words_;
  budget_.reserve(words * sizeof(Word));
  Buffer<Word> larger;
  make_zeroed(larger, words);
  const std::size_t old_slots = std::exchange(slots_, fits_bitmap ? 0 : slots);
  for (std::size_t old = 0; old < old_slots; ++old) {
    Word* const key = &table_[old * words_];
    if (key[0] == 0) continue;
    key[0] ^= flipped;
    if (fits_bitmap) {
      larger[key[0] / 128] |= Word{1} << (key[0] / 2 % 64);
      continue;
    }
    std::size_t slot = slot_for(key, words_);
    while (larger[slot * words_] != 0) slot = (slot + 1) & (slots - 1);
    key[0] ^= flipped;
    for (std::size_t i = 0; i < words_; ++i) larger[slot * words_ + i] = key[i];
  }
  table_ = Buffer<Word>();
  (fits_bitmap ? bits_ : table_) = std::move(larger);
}

void FactSet::erase(const Word* fact) {
  const Word place = is_packed() ? place_of(fact) : 0;
  if (!bits_.empty()) {
    bits_[place / 128] &= ~(Word{1} << (place / 2 % 64));
    return;
  }
  const Word* const key = is_packed() ? &place : fact;
  for (std::size_t slot = slot_for(key, words_); table_[slot * words_] != 0;
       slot = (slot + 1) & (slots_ - 1)) {
    Word* const stored = &table_[slot * words_];
    if (stored[0] == (key[0] ^ flipped) && std::equal(key + 1, key + words_, stored + 1))
      stored[0] = unusable;
  }
}

std::vector<Table::Column> FactSet::take(Workers& workers) {
  return bits_.empty() ? take_from_table(workers) : take_from_bitmap(workers);
}

std::vector<Table::Column> FactSet::take_from_bitmap(Workers& workers) {
  const std::size_t parts = workers.count();
  const auto words_in = [&](std::size_t part) {
    return std::pair(bits_.size() * part / parts, bits_.size() * (part + 1) / parts);
  };
  std::vector<std::size_t> starts(parts + 1);
  for (std::size_t part = 0; part < parts; ++part) {
    starts[part + 1] = starts[part];
    for (auto [word, end] = words_in(part); word < end; ++word)
      starts[part + 1] += std::popcount(bits_[word]);
  }
  std::vector<Table::Column> columns(extents_.size());
  for (Table::Column& column : columns) column.resize(starts.back());
  const auto fill = [&](std::size_t part) {
    std::size_t row = starts[part];
    for (auto [word, end] = words_in(part); word < end; ++word)
      for (Word left = bits_[word]; left != 0; left &= left - 1)
        unpack(64 * word + std::countr_zero(left), columns, row++);
  };
  if (Slices(starts.back(), workers).count() > 1) {
    workers.run(parts, fill);
  } else {
    for (std::size_t part = 0; part < parts; ++part) fill(part);
  }
  return columns;
}

std::vector<Table::Column> FactSet::take_from_table(Workers& workers) {
  const Slices slices(slots_, workers);
  const auto is_used = [&](std::size_t slot) {
    return table_[slot * words_] != 0 && table_[slot * words_] != unusable;
  };
  std::vector<std::size_t> starts(slices.count() + 1);
  slices.run([&](std::size_t slice, std::size_t begin, std::size_t end) {
    std::size_t used = 0;
    for (std::size_t slot = begin; slot < end; ++slot) used += is_used(slot) ? 1 : 0;
    starts[slice + 1] = used;
  });
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  std::vector<Table::Column> columns(extents_.size());
  for (Table::Column& column : columns) column.resize(starts.back());
  slices.run([&](std::size_t slice, std::size_t begin, std::size_t end) {
    // The slots are gathered first, without a branch, since whether one is used cannot be predicted.
    std::array<std::size_t, batch + 1> used;
    for (std::size_t row = starts[slice]; begin < end;) {
      std::size_t count = 0;
      for (const std::size_t stop = std::min(end, begin + batch); begin < stop; ++begin) {
        used[count] = begin;
        count += is_used(begin) ? 1 : 0;
      }
      for (const std::size_t slot : std::span(used).first(count)) {
        const Word* const key = &table_[slot * words_];
        if (is_packed()) unpack((key[0] ^ flipped) / 2, columns, row);
        for (std::size_t i = 0; !is_packed() && i < words_; ++i)
          columns[i][row] = Term::from_word(key[i] ^ (i == 0 ? flipped : 0));
        ++row;
      }
    }
  });
  table_ = Buffer<Word>();
  // Which slot a fact got may depend on timing and on addresses, and no later stage must see that.
  std::vector<Table::Column*> all(columns.size());
  std::ranges::transform(columns, all.begin(), [](Table::Column& column) { return &column; });
  if (!budget_.stopped() && starts.back() != 0)
    within_limits(budget_, [&] { sort_rows(all, workers, budget_); });
  return columns;
}

}  // namespace retort::compiled
