#include "engine/base/source/decoding.hpp"

#include <algorithm>
#include <array>
#include <cstring>
#include <optional>

#include <fmt/format.h>

#include "engine/base/source/unicode.hpp"

namespace retort {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view byte_order_mark = "\xEF\xBB\xBF";
constexpr std::size_t sample_bytes = 4096;
constexpr std::size_t bytes_between_checks = std::size_t{1} << 18;
constexpr std::uint64_t each_byte = 0x0101010101010101;

/// UTF-16 or UTF-32.
struct WideEncoding {
  std::size_t width;
  bool big_endian;

  char32_t unit(std::string_view bytes, std::size_t at) const {
    char32_t code = 0;
    for (std::size_t i = 0; i < width; ++i)
      code = code << 8 | static_cast<unsigned char>(bytes[at + (big_endian ? i : width - 1 - i)]);
    return code;
  }
};

/// Without a mark, wide text shows by its many units that are ASCII, and by having none that is zero.
std::optional<WideEncoding> wide_encoding_of(std::string_view bytes) {
  const std::string_view sample = bytes.substr(0, sample_bytes);
  for (const WideEncoding encoding : {WideEncoding{4, false}, {4, true}, {2, false}, {2, true}}) {
    const std::size_t units = sample.size() / encoding.width;
    if (units > 0 && encoding.unit(sample, 0) == U'\uFEFF') return encoding;
    std::size_t ascii = 0;
    bool possible = true;
    for (std::size_t i = 0; i < units && possible; ++i) {
      const char32_t code = encoding.unit(sample, i * encoding.width);
      possible = code >= '\t' && code <= 0x10FFFF;
      ascii += code < 0x80 ? 1 : 0;
    }
    if (possible && 4 * ascii > units) return encoding;
  }
  return std::nullopt;
}

std::string narrowed(std::string_view bytes, WideEncoding encoding, const Budget& budget) {
  const auto is_surrogate = [](char32_t code, char32_t half) { return (code & ~0x3FFU) == half; };
  std::string text;
  text.reserve(bytes.size());
  for (std::size_t at = 0; at + encoding.width <= bytes.size(); at += encoding.width) {
    budget.check();
    char32_t code = encoding.unit(bytes, at);
    if (is_surrogate(code, 0xD800) && at + 2 * encoding.width <= bytes.size() &&
        is_surrogate(encoding.unit(bytes, at + encoding.width), 0xDC00)) {
      at += encoding.width;
      code = 0x10000 + ((code & 0x3FF) << 10 | (encoding.unit(bytes, at) & 0x3FF));
    }
    if (code < 0x80) {
      text += static_cast<char>(code);
    } else {
      const bool valid = code <= 0x10FFFF && !is_surrogate(code, 0xD800) && !is_surrogate(code, 0xDC00);
      append_character(text, valid ? code : U'\uFFFD');
    }
  }
  return text;
}

char32_t from_windows_1252(unsigned char byte) {
  constexpr std::u32string_view from_0x80 = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(from_0x80.size() == 32);
  return byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

/// The first byte from `at` on that is a carriage return or not ASCII, or else `end`.
std::size_t skip_plain(std::string_view text, std::size_t at, std::size_t end) {
  for (std::uint64_t word = 0; at + sizeof word <= end; at += sizeof word) {
    std::memcpy(&word, text.data() + at, sizeof word);
    // Where no byte has its top bit, subtracting gives one that bit only if some byte was a carriage return.
    if (((word | ((word ^ '\r' * each_byte) - each_byte)) & 0x80 * each_byte) != 0) break;
  }
  while (at < end && text[at] != '\r' && static_cast<unsigned char>(text[at]) < 0x80) ++at;
  return at;
}

/// Mends line ends, stray bytes and decomposed accents in one pass. Clean text is never copied.
class Normaliser {
 public:
  explicit Normaliser(std::string text) : text_(std::move(text)) {}

  std::string run(const Budget& budget) {
    for (std::size_t at = 0; at < text_.size();) {
      budget.check();
      const std::size_t end = std::min(text_.size(), at + bytes_between_checks);
      while ((at = skip_plain(text_, at, end)) < end) at = mend(at);
    }
    if (copied_ == 0) return std::move(text_);
    replace(text_.size(), text_.size(), "");
    return std::move(mended_);
  }

  /// Where the first byte that was not UTF-8 stands in the result.
  std::optional<std::uint32_t> first_stray() const { return first_stray_; }

 private:
  std::size_t mend(std::size_t at) {
    const std::string_view rest = std::string_view(text_).substr(at);
    if (rest.starts_with("\r\n")) return replace(at, at + 1, "");
    if (rest.starts_with('\r')) return replace(at, at + 1, "\n");
    const Character character = first_character(rest);
    if (character.bytes == 1) return mend_stray(at);
    return joins_previous(character.code) ? compose(at) : at + character.bytes;
  }

  std::size_t mend_stray(std::size_t at) {
    if (!first_stray_) first_stray_ = mended_.size() + at - copied_;
    std::string meant;
    append_character(meant, from_windows_1252(text_[at]));
    const std::string_view marks = marks_at(at + 1);
    return replace(at, at + 1 + marks.size(), marks.empty() ? meant : composed(meant.append(marks)));
  }

  std::size_t compose(std::size_t at) {
    std::size_t begin = at;
    while (begin > copied_ && !starts_character(text_[--begin])) continue;
    const std::size_t end = at + marks_at(at).size();
    return replace(begin, end, composed(std::string_view(text_).substr(begin, end - begin)));
  }

  /// Those that join the character before this place.
  std::string_view marks_at(std::size_t at) const {
    // Sorting marks takes quadratic time, and no script stacks this many.
    constexpr std::size_t longest_cluster = 128;
    const std::string_view rest = std::string_view(text_).substr(at);
    std::size_t size = 0;
    while (size < std::min(rest.size(), longest_cluster)) {
      const Character next = first_character(rest.substr(size));
      if (!joins_previous(next.code)) break;
      size += next.bytes;
    }
    return rest.substr(0, size);
  }

  std::size_t replace(std::size_t begin, std::size_t end, std::string_view with) {
    if (copied_ == 0) mended_.reserve(text_.size() + text_.size() / 4);
    mended_.append(text_, copied_, begin - copied_).append(with);
    return copied_ = end;
  }

  std::string text_;
  std::string mended_;
  std::size_t copied_ = 0;
  std::optional<std::uint32_t> first_stray_;
};

/// A comment may hold any bytes, so a zero counts only where no format's comment could have begun.
std::optional<std::size_t> line_of_bare_zero(std::string_view sample) {
  for (std::size_t at = sample.find('\0'); at != sample.npos; at = sample.find('\0', sample.find('\n', at))) {
    const std::string_view before = sample.substr(0, at);
    const std::string_view line = before.substr(before.rfind('\n') + 1);
    if (line.find_first_of("#;") == line.npos && line.find("--") == line.npos)
      return std::ranges::count(before, '\n') + 1;
  }
  return std::nullopt;
}

/// Text copied from a web page may bring the fence of its Markdown along. The lines stay, empty.
void blank_out_fence(std::string& text) {
  const std::size_t first = text.find_first_not_of(" \n");
  const std::size_t last = text.find_last_not_of(" \n");
  if (first == text.npos || last < first + 6 || text.compare(first, 3, "```") != 0 ||
      text.compare(last - 3, 4, "\n```") != 0)
    return;
  text.resize(last - 2);
  std::fill(&text[first], &text[text.find('\n', first)], ' ');
}

}  // namespace

void refuse_binary(const std::string& name, std::string_view start) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 5> signatures{{
      {"PK\x03\x04", "a spreadsheet, a document or a zip archive; save it as CSV or plain text"},
      {"\xD0\xCF\x11\xE0", "a spreadsheet or a document; save it as CSV or plain text"},
      {"{\\rtf", "rich text; save it as plain text"},
      {"%PDF-", "a PDF document, not text"},
      {"\x1F\x8B", "compressed; unpack it with gunzip"},
  }};
  for (const auto& [signature, kind] : signatures)
    if (start.starts_with(signature)) refuse({}, fmt::format("cannot read '{}': it is {}", name, kind));
  if (const auto line = line_of_bare_zero(start.substr(0, sample_bytes)); line && !wide_encoding_of(start))
    refuse({}, fmt::format("cannot read '{}': it is a binary file, not text: line {} holds a zero byte", name,
                           *line));
}

Source decode(std::string name, std::string bytes, const Budget& budget, Diagnostics& diagnostics) {
  refuse_binary(name, bytes);
  if (const auto encoding = wide_encoding_of(bytes)) bytes = narrowed(bytes, *encoding, budget);
  std::size_t marks = 0;
  while (std::string_view(bytes).substr(marks).starts_with(byte_order_mark)) marks += byte_order_mark.size();
  bytes.erase(0, marks);
  if (bytes.ends_with("\x1A"sv)) bytes.pop_back();  // The end-of-file mark of DOS.

  Normaliser normaliser(std::move(bytes));
  Source source{std::move(name), normaliser.run(budget)};
  if (source.text.size() > UINT32_MAX)
    refuse({}, fmt::format("cannot read '{}': its text is larger than the limit of 4 GiB", source.name));
  blank_out_fence(source.text);
  if (const auto stray = normaliser.first_stray())
    diagnostics.warn({&source, *stray, *stray},
                     "this is not UTF-8, so it was read as Windows-1252; if it looks wrong, save the file as "
                     "UTF-8");
  return source;
}

bool is_ascii(std::string_view text) {
  std::size_t at = skip_plain(text, 0, text.size());
  while (at < text.size() && text[at] == '\r') at = skip_plain(text, at + 1, text.size());
  return at == text.size();
}

}  // namespace retort
