#include "engine/source/typography.hpp"

#include <optional>

#include "engine/source/unicode.hpp"

namespace retort {
namespace {

bool is_curly_quote(char32_t code) {
  return code == U'“' || code == U'”' || code == U'„';
}

std::optional<std::string_view> plain_form(char32_t code, std::string_view after) {
  if (is_special_space(code)) return " ";
  if (is_invisible(code)) return "";
  if (code == U'‘' || code == U'’' || code == U'‚') return "'";
  // A dash with no space after it may mean a range, `1–5`, and is left for the parser to refuse.
  if (code == U'−' || code == U'\u2010' || code == U'\u2011' || (code == U'–' && after.starts_with(' ')))
    return "-";
  return std::nullopt;
}

}  // namespace

Excerpt straighten(const Excerpt& code, const Budget& budget) {
  enum class Inside { nothing, string, curly_string };
  const std::string_view text = code.text();
  Excerpt result;
  std::size_t copied = 0;
  Inside inside = Inside::nothing;
  for (std::size_t at = 0; at < text.size();) {
    budget.check();
    const auto [character, bytes] = first_character(text.substr(at));
    std::optional<std::string_view> replacement;
    if (character == '\n') {
      inside = Inside::nothing;
    } else if (character == '"') {
      inside = inside == Inside::nothing ? Inside::string : Inside::nothing;
    } else if (is_curly_quote(character) && inside != Inside::string) {
      inside = inside == Inside::nothing ? Inside::curly_string : Inside::nothing;
      replacement = "\"";
    } else if (inside == Inside::nothing) {
      replacement = plain_form(character, text.substr(at + bytes));
    } else if (text.substr(at).starts_with("\\\"") || text.substr(at).starts_with("\\\\")) {
      ++at;
    }
    if (replacement) {
      const Span place = code.span(at, at);
      result.append(code.slice(copied, at));
      result.append(*replacement, place.source, place.begin);
      copied = at + bytes;
    }
    at += bytes;
  }
  result.append(code.slice(copied, text.size()));
  return result;
}

bool is_special_space(char32_t code) {
  return code == U'\u00A0' || (code >= U'\u2000' && code <= U'\u200A') || code == U'\u202F' ||
         code == U'\u205F' || code == U'\u3000';
}

bool is_invisible(char32_t code) {
  return code == U'\u00AD' || code == U'\u200B' || code == 0x200E || code == 0x200F || code == U'\u2060' ||
         code == U'\uFEFF';
}

}  // namespace retort
