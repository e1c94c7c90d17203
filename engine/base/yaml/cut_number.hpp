// Numbers that are written with commas, as in `1,500` and `2,5`. A comma separates items, so each part of
// such a number arrives as an item of its own. `[1,200,300]` looks the same, so only a front end can tell a
// slip.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "engine/base/source/source.hpp"

namespace retort::yaml {

/// The number without the marks between its thousands: `1500` for `1,500`, `1_500`, `1 500`, `1'500` or
/// `1.500`. Nothing for text of any other shape.
std::optional<std::string> without_thousands_marks(std::string_view text);

struct CutNumber {
  Span span;
  std::string typed;
  std::string meant;          ///< `1500` for `1,500`, and `2.5` for `2,5`.
  bool is_thousands = false;  ///< Otherwise it has a decimal comma.

  /// Whether a part begins with a zero, as in `1,000`. Nobody writes a list of numbers so.
  bool is_padded() const { return is_thousands && typed.find(",0") != std::string::npos; }
  /// The message for an error or a warning.
  std::string cause() const;
};

/// The number that the file has around the start of this item, if digits and a comma stand right before it.
std::optional<CutNumber> cut_number_at(Span item);
/// Refuses such a number. It is for an item that is wrong in any case, to name the likely cause.
void refuse_if_cut(Span item);

}  // namespace retort::yaml
