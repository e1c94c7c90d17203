// The words of the narrowing machine's heap.
//
// A value is a `Term`: either a canonical ground term from the store, or the offset of a cell. A cell is a
// header and then `size` values. A cell is updated by writing its value over its header.
#pragma once

#include <cstdint>

#include "engine/language/terms/term.hpp"

namespace retort::cell {

enum class Kind : std::uint8_t {
  constructor,  ///< The payload is the symbol.
  collection,   ///< A ground multiset or set, not empty, as a `SortedTree`. See machine/collections.cpp.
  free,         ///< An unbound variable. Its one value, if it has one, lists the work that waits for it.
  pending,      ///< A value that is being computed, or whose computation waits. Listed as `free` is.
  call,         ///< A suspended call; the payload is its address.
  step,         ///< A suspended routine, then its arguments.
  record,       ///< Values for a routine's own use.

  // Frames. The first value is the next frame.
  update_frame,    ///< Writes the result to a cell.
  retry_frame,     ///< Runs the instruction at the payload again.
  guess_frame,     ///< Takes a further case, the last value, of the `select` at the payload.
  continue_frame,  ///< Hands the result to the instruction at the payload, and goes on after it.
  call_frame,      ///< Calls the payload on the values.
  step_frame,      ///< Runs a routine on the values.
  evaluate_frame,  ///< Its value's head normal form is the result.
  answer_frame,    ///< The bottom. Holds what the caller wants to read.

  moved,  ///< During a collection.
};

constexpr int kind_shift = 5;
constexpr std::size_t largest_size = (std::size_t{1} << 22) - 1;
/// In a constructor's header: all below it is evaluated and bound.
constexpr std::uint64_t ground_flag = 1 << 9;

constexpr Term at(std::size_t offset) {
  return Term::from_word(offset << 5 | 0x17);
}
constexpr bool is_cell(Term value) {
  return (value.word() & 0x1F) == 0x17;
}
constexpr std::size_t offset_of(Term cell) {
  assert(is_cell(cell));
  return cell.word() >> 5;
}

constexpr Term header(Kind kind, std::size_t size, std::uint32_t payload = 0) {
  assert(size <= largest_size);
  return Term::from_word(std::uint64_t{payload} << 32 | size << 10 |
                         static_cast<std::uint64_t>(kind) << kind_shift | 0x1F);
}
constexpr bool is_header(Term word) {
  return (word.word() & 0x1F) == 0x1F;
}
constexpr Kind kind_of(Term header) {
  return static_cast<Kind>(header.word() >> kind_shift & 0xF);
}
constexpr std::size_t size_of(Term header) {
  assert(is_header(header));
  return header.word() >> 10 & largest_size;
}
constexpr std::uint32_t payload_of(Term header) {
  return static_cast<std::uint32_t>(header.word() >> 32);
}

/// The end of a list of records, or no frame.
constexpr Term none = Term::constant(builtin::nil);

/// An update frame holds its cell, and how many choices had been made when the evaluation began. With this in
/// place of that number, the result counts as chosen in any case.
constexpr Term counts_as_chosen = Term::from_word(~std::uint64_t{1});

/// Numbers and addresses stand in cells as small integers, which the collector passes over.
constexpr Term number(std::size_t n) {
  return Term::from_word(n << 1);
}
constexpr std::size_t number_of(Term word) {
  return word.word() >> 1;
}
template <typename T>
Term pointer(T* address) {
  return number(reinterpret_cast<std::size_t>(address));
}
template <typename T>
T* pointer_of(Term word) {
  return reinterpret_cast<T*>(number_of(word));
}

}  // namespace retort::cell
