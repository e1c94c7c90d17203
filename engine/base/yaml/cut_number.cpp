#include "engine/base/yaml/cut_number.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/unicode.hpp"

namespace retort::yaml {
namespace {

/// A longer run of digits and commas is a list. The bound keeps the work on such a list linear.
constexpr std::size_t longest_cut_number = 40;

bool has_digit_at(std::string_view text, std::size_t at) {
  return at < text.size() && is_digit(text[at]);
}

/// Whether the byte is a digit, or a comma between two digits.
bool is_in_run(std::string_view text, std::size_t at) {
  return has_digit_at(text, at) ||
         (has_digit_at(text, at + 1) && text[at] == ',' && at > 0 && has_digit_at(text, at - 1));
}

/// Whether digits after this text are the end of something else, as in `room1`, `room-1` and `0.1`.
bool takes_in_digits(std::string_view before) {
  if (before.ends_with('.')) return !before.ends_with("..");
  if (before.ends_with('-')) before.remove_suffix(1);
  return !before.empty() &&
         continues_name(first_character(before.substr(start_of_character(before, before.size() - 1))).code);
}

}  // namespace

std::optional<std::string> without_thousands_marks(std::string_view text) {
  std::size_t mark = text.find_first_not_of(decimal_digits);
  if (mark == 0 || mark > 3 || text[0] == '0' || std::string_view(",_ '.").find(text[mark]) == text.npos)
    return std::nullopt;
  const char separator = text[mark];
  std::string digits(text.substr(0, mark));
  while (mark < text.size()) {
    const std::size_t next = std::min(text.find_first_not_of(decimal_digits, mark + 1), text.size());
    const std::string_view group = text.substr(mark + 1, next - mark - 1);
    // In India all groups but the last have two digits: 1,50,000.
    const bool fits = group.size() == 3 || (group.size() == 2 && next < text.size());
    if (text[mark] != separator || !fits) return std::nullopt;
    digits += group;
    mark = next;
  }
  return digits;
}

std::string CutNumber::cause() const {
  return fmt::format("a comma separates items, so '{}' is not one number{}", typed,
                     is_thousands ? "; write " + meant : "");
}

std::optional<CutNumber> cut_number_at(Span item) {
  if (item.source == nullptr || item.begin == 0) return std::nullopt;
  const std::string_view text = item.source->text;
  std::uint32_t begin = item.begin - 1;
  std::uint32_t end = item.begin;
  if (text[begin] != ',' || !is_in_run(text, begin)) return std::nullopt;
  while (begin > 0 && is_in_run(text, begin - 1) && end - begin <= longest_cut_number) --begin;
  while (is_in_run(text, end) && end - begin <= longest_cut_number) ++end;
  if (end - begin > longest_cut_number || takes_in_digits(text.substr(0, begin))) return std::nullopt;

  CutNumber number{.span = {item.source, begin, end}, .typed = std::string(text.substr(begin, end - begin))};
  if (std::optional<std::string> digits = without_thousands_marks(number.typed)) {
    number.is_thousands = true;
    number.meant = std::move(*digits);
    if (has_digit_at(text, end + 1) && text[end] == '.') {
      const std::string_view fraction =
          text.substr(end, text.find_first_not_of(decimal_digits, end + 1) - end);
      number.typed += fraction;
      number.meant += fraction;
    }
    return number;
  }
  if (std::ranges::count(number.typed, ',') > 1) return std::nullopt;
  number.meant = number.typed;
  std::ranges::replace(number.meant, ',', '.');
  return number;
}

void refuse_if_cut(Span item) {
  if (const std::optional<CutNumber> number = cut_number_at(item)) refuse(number->span, number->cause());
}

}  // namespace retort::yaml
