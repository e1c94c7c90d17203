// The few questions that readers ask about characters.
#pragma once

#include <algorithm>
#include <string>
#include <string_view>

namespace retort {

struct Character {
  char32_t code;
  std::size_t bytes;
};

/// The character at the start of `text`, which is not empty. A stray byte reads as U+FFFD.
Character first_character(std::string_view text);
void append_character(std::string& text, char32_t code);

inline bool starts_character(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) != 0x80;
}
/// Where the character begins that the byte at `at` is a part of.
inline std::size_t start_of_character(std::string_view text, std::size_t at) {
  while (at > 0 && !starts_character(text[at])) --at;
  return at;
}

constexpr std::string_view decimal_digits = "0123456789";
inline bool is_digit(char byte) {
  return byte >= '0' && byte <= '9';
}
/// One or more, and nothing else.
inline bool is_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, is_digit);
}

/// These three know only ASCII letters, as in keywords and the endings of files.
inline char small_letter(char byte) {
  return byte >= 'A' && byte <= 'Z' ? static_cast<char>(byte - 'A' + 'a') : byte;
}
std::string in_small_letters(std::string_view text);
inline bool same_word(std::string_view a, std::string_view b) {
  return std::ranges::equal(a, b, {}, small_letter, small_letter);
}

/// A letter of any script.
bool is_letter(char32_t code);
/// A letter, a digit, a combining mark or `_`.
bool continues_name(char32_t code);
bool is_capital(char32_t code);
char32_t to_capital(char32_t code);
char32_t to_small(char32_t code);
/// In the small letters of any script.
std::string fold_case(std::string_view text);

/// A combining mark or a part of a Hangul syllable, which may compose with the character before it.
bool joins_previous(char32_t code);
/// Valid UTF-8 in normal form C.
std::string composed(std::string_view text);

}  // namespace retort
