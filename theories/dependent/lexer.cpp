#include "theories/dependent/lexer.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/unicode.hpp"

namespace retort::dependent {
namespace {

/// In digits.
constexpr std::size_t longest_numeral = 100'000;

constexpr auto keywords = std::to_array<std::string_view>(
    {"type", "assume", "def",   "subtype", "eval",      "Nat",    "U",      "Sigma",
     "Eq",   "F",      "Pi",    "forall",  "let",       "dlet",   "in",     "refl",
     "succ", "return", "force", "fun",     "rec_sigma", "rec_eq", "rec_nat"});
constexpr auto signs = std::to_array<std::string_view>(
    {":=", "<=", ":", "=", ".", ",", "(", ")", "{", "}", "<", ">", "[", "]", "@", "^"});

bool is_keyword(std::string_view word) {
  return std::ranges::find(keywords, word) != keywords.end();
}

/// The length of the word at the start of the text, which is 0 if there is none.
std::size_t word_length(std::string_view text) {
  std::size_t length = 0;
  while (length < text.size()) {
    const auto [code, bytes] = first_character(text.substr(length));
    if (length == 0 ? !is_letter(code) && code != '_' : !continues_name(code) && code != '\'') break;
    length += bytes;
  }
  return length;
}

std::size_t skip_blanks(std::string_view text, std::size_t offset) {
  while (true) {
    offset = std::min(text.find_first_not_of(" \t\n\r", offset), text.size());
    if (!text.substr(offset).starts_with("--")) return offset;
    offset = text.find('\n', offset);
  }
}

/// Reads `name`, where two backquotes stand for one. Returns the length of the spelling.
std::size_t read_quoted(std::string_view text, Token& token) {
  for (std::size_t i = 1; i < text.size() && text[i] != '\n'; ++i) {
    if (text.substr(i).starts_with("``")) {
      ++i;
    } else if (text[i] == '`') {
      return i + 1;
    }
    token.text += text[i];
  }
  refuse(token.span, "this backquote is not closed on its line");
}

/// Fills in the token's kind and text. Returns the length of its spelling.
std::size_t read_spelling(std::string_view text, Token& token) {
  const auto take = [&](Token::Kind kind, std::size_t length) {
    token.kind = kind;
    token.text = text.substr(0, length);
    return length;
  };
  if (text.front() == '`') return take(Token::Kind::name, 0) + read_quoted(text, token);
  for (const std::string_view sign : signs)
    if (text.starts_with(sign)) return take(Token::Kind::fixed, sign.size());
  if (const std::size_t length = word_length(text))
    return take(is_keyword(text.substr(0, length)) ? Token::Kind::fixed : Token::Kind::name, length);
  const std::size_t digits = std::min(text.find_first_not_of(decimal_digits), text.size());
  if (digits > longest_numeral) refuse(token.span, "a numeral has at most 100,000 digits");
  if (digits > 0 && word_length(text.substr(digits)) > 0)
    refuse(token.span, "a name cannot start with a digit");
  if (digits > 0) return take(Token::Kind::numeral, digits);
  if (text.starts_with("->")) refuse(token.span, "there is no '->': a function's type is 'Pi x : A. X'");
  const auto [code, bytes] = first_character(text);
  refuse(token.span, code <= ' '
                         ? fmt::format("unexpected character U+{:04X}", static_cast<std::uint32_t>(code))
                         : fmt::format("unexpected character '{}'", text.substr(0, bytes)));
}

}  // namespace

Token read_token(const Source& source, std::size_t offset) {
  const std::string_view text = source.text;
  const auto begin = static_cast<std::uint32_t>(skip_blanks(text, offset));
  Token token{.span = {&source, begin, begin}, .starts_line = begin == 0 || text[begin - 1] == '\n'};
  if (begin < text.size()) token.span.end += read_spelling(text.substr(begin), token);
  return token;
}

std::string spelling(std::string_view name) {
  if (!name.empty() && word_length(name) == name.size() && !is_keyword(name)) return std::string(name);
  std::string quoted = "`";
  for (const char byte : name) quoted.append(byte == '`' ? 2 : 1, byte);
  return quoted + '`';
}

}  // namespace retort::dependent
