// Cuts a .cbpv file into tokens.
#pragma once

#include <string>
#include <string_view>

#include "engine/base/source/source.hpp"

namespace retort::dependent {

struct Token {
  enum class Kind { name, numeral, fixed, end };  ///< Keywords and signs are fixed.

  Kind kind = Kind::end;
  std::string text;  ///< A quoted name comes without its quotes.
  Span span;
  bool starts_line = false;
};

/// The first token at or after the offset.
Token read_token(const Source& source, std::size_t offset);

/// The name as it is written in a file: between backquotes, unless it is a plain word.
std::string spelling(std::string_view name);

}  // namespace retort::dependent
