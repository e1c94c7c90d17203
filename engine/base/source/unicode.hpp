// The few questions that readers ask about characters.
#pragma once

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

/// A letter of any script.
bool is_letter(char32_t code);
/// A letter, a digit, a combining mark or `_`.
bool continues_name(char32_t code);
bool is_capital(char32_t code);
char32_t to_capital(char32_t code);
char32_t to_small(char32_t code);

/// A combining mark or a part of a Hangul syllable, which may compose with the character before it.
bool joins_previous(char32_t code);
/// Valid UTF-8 in normal form C.
std::string composed(std::string_view text);

}  // namespace retort
