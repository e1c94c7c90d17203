#include "engine/base/source/typography.hpp"

#include <cctype>
#include <optional>

#include "engine/base/source/unicode.hpp"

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

bool is_alphanumeric(char byte) {
  return std::isalnum(static_cast<unsigned char>(byte)) != 0;
}

/// Where YAML would close the quote at `opener`, which may be on a later line if those are indented. Empty if
/// the quote does not stand where a value can start, as in `5" disk` and `x'`, or no such end is found.
std::optional<std::size_t> end_of_quoted_value(std::string_view text, std::size_t opener) {
  const char quote = text[opener];
  if (opener > 0 && std::string_view(" \t\n([{,").find(text[opener - 1]) == text.npos) return std::nullopt;
  for (std::size_t at = opener + 1; at < text.size(); ++at) {
    const char next = at + 1 < text.size() ? text[at + 1] : ' ';
    if (text[at] == '\n' && next != ' ' && next != '\t' && next != '\n') break;
    if (quote == '"' ? text[at] == '\\' && next != '\n' : text[at] == quote && next == quote) {
      ++at;
    } else if (text[at] == quote) {
      return is_alphanumeric(next) ? std::nullopt : std::optional(at);
    }
  }
  return std::nullopt;
}

/// In any of the formats. `--- ` starts a YAML document.
bool starts_comment(std::string_view text, std::size_t at) {
  if (at > 0 && (is_alphanumeric(text[at - 1]) || text[at - 1] == '-')) return false;
  const std::string_view rest = text.substr(at);
  return rest.starts_with('#') || rest.starts_with(';') ||
         (rest.starts_with("--") && !rest.starts_with("--- "));
}

}  // namespace

Excerpt straighten(const Excerpt& code, const Budget& budget) {
  enum class Inside { nothing, string, curly_string };
  const std::string_view text = code.text();
  Excerpt result;
  std::size_t copied = 0;
  Inside inside = Inside::nothing;
  bool in_comment = false;  // A quote there pairs with none on another line.
  for (std::size_t at = 0; at < text.size();) {
    budget.check();
    const auto [character, bytes] = first_character(text.substr(at));
    in_comment = in_comment || (inside == Inside::nothing && starts_comment(text, at));
    const bool may_open = (character == '"' || character == '\'') && inside == Inside::nothing && !in_comment;
    std::optional<std::string_view> replacement;
    if (const auto end = may_open ? end_of_quoted_value(text, at) : std::nullopt) {
      at = *end;
    } else if (character == '\n') {
      inside = Inside::nothing;
      in_comment = false;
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
