#include "engine/tables/reading/spelling.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <initializer_list>

namespace retort::tables {
namespace {

constexpr std::string_view minus_sign = "−";

bool take_one_of(std::string_view& text, std::initializer_list<std::string_view> prefixes) {
  const auto* found = std::ranges::find_if(prefixes, [&](std::string_view p) { return text.starts_with(p); });
  if (found != prefixes.end()) text.remove_prefix(found->size());
  return found != prefixes.end();
}

std::size_t take_digits(std::string_view& text) {
  const std::size_t count = std::ranges::find_if_not(text, is_digit) - text.begin();
  text.remove_prefix(count);
  return count;
}

bool is_grouped(std::string_view text) {
  if (const std::size_t first = take_digits(text); first == 0 || first > 3) return false;
  while (take_one_of(text, {",", ".", " ", "'", "’", "\u00A0", "\u202F"})) {
    const std::size_t digits = take_digits(text);
    if (text.empty()) return digits > 0;
    if (digits != 3) return false;
  }
  return false;
}

bool is_one_of(std::string_view text, std::string_view words) {
  constexpr std::size_t longest_word = 12;
  return text.size() <= longest_word && words.find('|' + in_small_letters(text) + '|') != words.npos;
}

/// An apostrophe that guards must be told from one that belongs to the text, so it guards its own kind too.
bool needs_guard(std::string_view text, bool headings_too) {
  text = trim(text.substr(std::min(text.find_first_not_of('\''), text.size())));
  if (text.empty()) return false;
  return std::string_view("=+-@\r").find(text[0]) != text.npos || spelling_of(text) != Spelling::word ||
         (headings_too && is_usual_heading(text));
}

bool needs_quotes(std::string_view text) {
  // The bytes above ASCII are those that may start a special space.
  static constexpr auto special = [] {
    std::array<bool, 256> table{};
    std::fill_n(table.begin(), ' ' + 1, true);
    for (const unsigned char byte : std::string_view(",;\"\xC2\xE2\xE3\xEF")) table[byte] = true;
    return table;
  }();
  return text.empty() || std::string_view("#`[{%").find(text[0]) != text.npos || text.starts_with("sep=") ||
         std::ranges::any_of(text, [](unsigned char byte) { return special[byte]; });
}

}  // namespace

Spelling spelling_of(std::string_view text) {
  if (text.empty() || (text[0] >= 'A' && text[0] <= 'z')) return Spelling::word;
  take_one_of(text, {"-", "+", minus_sign});
  const std::string_view magnitude = text;
  std::size_t digits = take_digits(text);
  Spelling spelling = Spelling::integer;
  if (text.starts_with('.') || text.starts_with(',')) {
    spelling = text[0] == '.' ? Spelling::point : Spelling::comma;
    text.remove_prefix(1);
    const std::size_t fraction = take_digits(text);
    digits = spelling == Spelling::comma ? std::min(digits, fraction) : digits + fraction;
  }
  if (digits > 0 && take_one_of(text, {"e", "E"})) {
    take_one_of(text, {"-", "+"});
    digits = take_digits(text);
    if (spelling == Spelling::integer) spelling = Spelling::power;
  }
  if (digits > 0 && text.empty()) return spelling;
  return is_grouped(magnitude) ? Spelling::grouped : Spelling::word;
}

std::optional<double> parse_real(std::string_view text) {
  const bool negative = take_one_of(text, {"-", minus_sign});
  take_one_of(text, {"+"});
  double x = 0;
  auto result = std::from_chars(text.begin(), text.end(), x);
  if (result.ptr != text.end()) {
    std::string with_point(text);
    std::ranges::replace(with_point, ',', '.');
    result = std::from_chars(with_point.data(), with_point.data() + with_point.size(), x);
  }
  if (result.ec != std::errc()) return std::nullopt;
  return negative ? -x : x;
}

Term integer_in(std::string_view text, TermStore& terms) {
  std::int64_t n = 0;
  if (std::from_chars(text.begin(), text.end(), n).ec == std::errc()) return terms.integer(n);
  std::string plain = is_digit(text[0]) || text[0] == '+' ? "" : "-";
  return *parse_integer(terms, plain.append(std::ranges::find_if(text, is_digit), text.end()));
}

std::uint64_t count_in(std::string_view text, std::size_t offset) {
  std::uint64_t count = 0;
  if (!is_digits(text)) throw Fault{offset, "a count must be a whole number that is not negative"};
  if (std::from_chars(text.begin(), text.end(), count).ec != std::errc() || count > Term::largest_small)
    throw Fault{offset, "this count is too large: it must fit in 63 bits"};
  return count;
}

std::size_t length_of_constructor_name(std::string_view text) {
  const auto is_ascii_capital = [](char c) { return c >= 'A' && c <= 'Z'; };
  const auto is_wide = [](char c) { return static_cast<unsigned char>(c) >= 0x80; };
  if (text.empty() ||
      !(is_wide(text[0]) ? is_capital(first_character(text).code) : is_ascii_capital(text[0])))
    return 0;
  std::size_t length = 0;
  while (length < text.size()) {
    const char c = text[length];
    if ((c >= 'a' && c <= 'z') || is_ascii_capital(c) || is_digit(c) || c == '_' || c == '\'') {
      ++length;
    } else if (is_wide(c) && continues_name(first_character(text.substr(length)).code)) {
      length += first_character(text.substr(length)).bytes;
    } else {
      break;
    }
  }
  return length;
}

bool stands_for_missing(std::string_view text) {
  return is_one_of(text,
                   "||-|?|na|n/a|nan|null|none|inf|-inf|infinity|-infinity|"
                   "#n/a|#div/0!|#value!|#ref!|#name?|#num!|");
}

bool is_quantity(std::string_view text) {
  constexpr std::size_t longest_unit = 4;
  const bool is_price = take_one_of(text, {"$", "€", "£", "¥"});
  const std::size_t end = text.find_last_of(decimal_digits) + 1;
  const std::string_view unit = text.substr(end);
  if (spelling_of(trim(text.substr(0, end))) == Spelling::word) return false;
  return is_price || unit == "%" || unit == "€" || (trim(unit) != unit && trim(unit).size() <= longest_unit);
}

bool is_usual_heading(std::string_view text) {
  return is_one_of(
      text,
      "|id|key|name|value|label|word|text|title|from|to|source|target|src|dst|origin|destination|"
      "parent|child|city|country|category|item|");
}

void append_string(std::string& out, std::string_view text, bool in_first_row) {
  const bool quoted = needs_quotes(text);
  if (quoted) out += '"';
  if (needs_guard(text, in_first_row || text.starts_with('\''))) out += '\'';
  for (std::size_t quote = 0; quoted && (quote = text.find('"')) != text.npos; text.remove_prefix(quote + 1))
    out.append(text.substr(0, quote + 1)) += '"';
  out += text;
  if (quoted) out += '"';
}

std::string_view string_in(Cell cell, std::string& scratch) {
  std::string_view text = cell.text;
  if (text.starts_with('\'') && needs_guard(text, true)) text.remove_prefix(1);
  if (!cell.quoted || text.find('"') == text.npos) return text;
  scratch.clear();
  for (std::size_t at = 0; at < text.size(); at += text[at] == '"' ? 2 : 1) scratch += text[at];
  return scratch;
}

}  // namespace retort::tables
