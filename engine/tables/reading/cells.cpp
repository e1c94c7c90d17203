#include "engine/tables/reading/cells.hpp"

#include <algorithm>
#include <utility>

#include "engine/base/source/decoding.hpp"
#include "engine/base/source/typography.hpp"
#include "engine/base/source/unicode.hpp"
#include "engine/tables/reading/words.hpp"

namespace retort::tables {
namespace {

/// The bytes of the space at the start of `text`, or 0.
std::size_t leading_space(std::string_view text) {
  if (text.empty()) return 0;
  if (static_cast<unsigned char>(text[0]) < 0x80) return text[0] == ' ' || text[0] == '\t' ? 1 : 0;
  const Character first = first_character(text);
  return is_special_space(first.code) || is_invisible(first.code) ? first.bytes : 0;
}

std::size_t skip_padding(std::string_view text, std::size_t at, char separator) {
  while (const std::size_t bytes = leading_space(text.substr(at))) {
    if (text[at] == '\t' && separator == '\t') break;
    at += bytes;
  }
  return at;
}

std::size_t closing_quote(std::string_view text, std::size_t opener) {
  for (std::size_t at = text.find('"', opener + 1); at != text.npos; at = text.find('"', at + 2))
    if (!text.substr(at).starts_with("\"\"")) return at;
  throw Fault{opener, "this quote is never closed"};
}

/// Passes the whole blocks that hold no end of a cell. `find` is far quicker than a loop, once it has
/// started.
std::size_t skip_long_cell(std::string_view text, std::size_t at, char separator) {
  constexpr std::size_t block = 256;
  for (; at + block <= text.size(); at += block) {
    const std::string_view part = text.substr(at, block);
    if (part.find(separator) != part.npos || part.find('\n') != part.npos) break;
    if (separator == ' ' && (part.find('\t') != part.npos || !is_ascii(part))) break;
  }
  return at;
}

std::size_t plain_end(std::string_view text, std::size_t at, char separator) {
  const auto scan = [&](std::size_t end) {
    if (separator == ' ') {
      while (at < end && text[at] != '\n' && leading_space(text.substr(at)) == 0) ++at;
    } else {
      while (at < end && text[at] != '\n' && text[at] != separator) ++at;
    }
    return at < end;
  };
  constexpr std::size_t longest_usual_cell = 256;
  while (!scan(std::min(text.size(), at + longest_usual_cell)) && at < text.size())
    at = skip_long_cell(text, at, separator);
  return at;
}

}  // namespace

std::string_view trim(std::string_view text) {
  text.remove_prefix(skip_padding(text, 0, ','));
  while (!text.empty()) {
    const std::size_t last = start_of_character(text, text.size() - 1);
    if (leading_space(text.substr(last)) == 0) break;
    text = text.substr(0, last);
  }
  return text;
}

bool Cursor::find_row(std::size_t end, std::vector<std::size_t>& remarks) {
  while (at < end) {
    std::size_t content = skip_padding(text, at, ',');
    const std::string_view line = text.substr(content);
    const bool is_remark = line.starts_with("# ") || line.starts_with("#\n");
    if (is_remark) remarks.push_back(content);
    while (content < text.size() && text[content] == separator)
      content = skip_padding(text, content + 1, ',');
    if (!is_remark && content < text.size() && text[content] != '\n') {
      row_ended = false;
      return true;
    }
    at = std::min(text.find('\n', content), text.size() - 1) + 1;
  }
  return false;
}

Cell Cursor::next_cell() {
  // Most cells have nothing to trim: they start and end with a visible ASCII character.
  const auto is_visible = [](char c) { return static_cast<signed char>(c) > ' ' && c != '"'; };
  if (separator != ' ' && at < text.size() && is_visible(text[at]) && text[at] != separator) {
    std::size_t end = at;
    unsigned passed = word_bytes;
    for (; passed == word_bytes && end + word_bytes <= text.size(); end += passed)
      passed = bytes_before(word_at(text.data() + end), separator, '\n');
    if (passed < word_bytes && is_visible(text[end - 1])) {
      row_ended = text[end] == '\n';
      const std::size_t start = std::exchange(at, end + 1);
      return {{text.data() + start, end - start}, start, false};
    }
  }
  const std::size_t start = skip_padding(text, at, separator);
  const bool quoted = start < text.size() && text[start] == '"';
  const std::size_t end = quoted ? closing_quote(text, start) + 1 : plain_end(text, start, separator);
  at = skip_padding(text, end, separator);
  row_ended = at == text.size() || text[at] == '\n';
  if (!row_ended && (separator == ' ' ? at == end : text[at] != separator))
    throw Fault{start, "text follows the quote that closes this cell; inside quotes, write a quote as \"\""};
  if (at < text.size() && (row_ended || separator != ' ')) ++at;
  return {quoted ? text.substr(start + 1, end - start - 2) : trim(text.substr(start, end - start)), start,
          quoted};
}

}  // namespace retort::tables
