// How numbers and strings are spelled in a cell. Reading and writing share these rules, so that they agree.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/base/source/unicode.hpp"
#include "engine/language/terms/integer.hpp"
#include "engine/tables/reading/cells.hpp"

namespace retort::tables {

/// Of an integer. A digit is a little less than 10/3 bits.
constexpr std::size_t most_digits = largest_integer_bits * 3 / 10;

/// So many always fit a small integer.
constexpr std::size_t most_small_digits = 18;

enum class Spelling {
  word,
  integer,
  point,    ///< `1.5`
  comma,    ///< `1,5`
  power,    ///< `1e3`
  grouped,  ///< `1,234.5` or `1 234`, which is refused, since countries differ on what it means.
};
Spelling spelling_of(std::string_view text);

/// Also one that is grouped.
inline bool is_number(Cell cell) {
  return spelling_of(trim(cell.text)) != Spelling::word;
}

/// `text` is spelled as a number that is not grouped. Empty if it is out of a float's range.
std::optional<double> parse_real(std::string_view text);

/// `text` is spelled as an integer.
Term integer_in(std::string_view text, TermStore& terms);
/// A number of copies. Throws a `Fault` at `offset` for any other text.
std::uint64_t count_in(std::string_view text, std::size_t offset);

/// The bytes of the constructor's name that the text starts with, or 0.
std::size_t length_of_constructor_name(std::string_view text);
inline bool is_constructor_name(std::string_view text) {
  return !text.empty() && length_of_constructor_name(text) == text.size();
}

/// `n/a`, `NaN`, `#DIV/0!` and the like.
bool stands_for_missing(std::string_view text);
/// `12 kg`, `$5` and the like.
bool is_quantity(std::string_view text);
/// `name`, `from`, `to` and the like, which alone tell a header from a row of strings.
bool is_usual_heading(std::string_view text);

/// Quotes the string if need be, and puts `'` before one that would be taken for a formula or a number, or
/// in the first row for a heading.
void append_string(std::string& out, std::string_view text, bool in_first_row);
/// Undoes `append_string`. The result may lie in `scratch`.
std::string_view string_in(Cell cell, std::string& scratch);

}  // namespace retort::tables
