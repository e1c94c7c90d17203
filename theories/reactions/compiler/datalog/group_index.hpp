// An index whose rows lie side by side for each key, as the lists of a graph's neighbours do.
#pragma once

#include <memory_resource>

#include "theories/reactions/compiler/columns/relation.hpp"

namespace retort::compiled {

/// A *group* is the address of its first row and that past its last. A row has the cells that are no keys, or
/// one unused word if there is none. Generated code reads the members.
///
/// The directory is an array with a group for each value of the one key, or a hash table whose entries are a
/// group and then its keys. An entry is free while its group's first address is zero.
struct GroupIndex {
  /// `others` are the remaining columns, in the order in which a row has them.
  GroupIndex(std::vector<std::size_t> key_columns, std::vector<std::size_t> others,
             std::optional<Extent> dense_extent, Globals& globals);

  std::size_t stride() const { return std::max<std::size_t>(columns.size(), 1); }
  std::size_t entry_words() const { return dense ? 2 : 2 + keys.size(); }

  /// For a relation that gains no rows. Each group is sorted, and has no row twice.
  void build(const Relation& relation, Workers& workers, Budget& budget);
  /// For one that does. The rows are whole, and lie side by side.
  void add(std::span<const Word> rows, std::size_t width);

  const std::vector<std::size_t> keys;
  const std::vector<std::size_t> columns;
  const std::optional<Extent> dense;
  Word& directory_address;
  Word& directory_end;
  Word& shift;  ///< Takes a hash, which is `(hash + key) * multiplier` for each key, to an entry's number.

 private:
  Word* entry_for(const Word* row);
  Word* find_or_free(const Word* key_words);
  void resize_directory(std::size_t entries);

  Buffer<Word> directory_;
  std::size_t used_entries_ = 0;
  Buffer<Word> sorted_rows_;
  std::pmr::monotonic_buffer_resource growing_rows_;
};

}  // namespace retort::compiled
