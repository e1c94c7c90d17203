// Cuts ACRWL text into tokens.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "engine/language/syntax/parser.hpp"

namespace retort::syntax {

struct Token {
  enum class Kind {
    name,
    capitalised,
    integer,
    real,
    string,
    symbol,   ///< Punctuation, an operator or a reserved word, in its ASCII spelling.
    invalid,  ///< `text` says why. It is reported only when the parser gets there.
    end,
  };

  Kind kind;
  std::string text;
  Span span;
  /// The first on its line, and indented no further than the first token of all.
  bool at_margin = false;

  bool is(std::string_view symbol) const { return kind == Kind::symbol && text == symbol; }
};

/// The last token is `end`.
std::vector<Token> tokenize(const Excerpt& text, Names names, Poller poller = {});
/// Hands over the same tokens one by one.
void for_each_token(const Excerpt& text, Names names, const std::function<void(Token)>& take);

}  // namespace retort::syntax
