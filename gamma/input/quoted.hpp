// Tells a string from code, in an item of `multiset` that stands in double quotes. JSON has no other way to
// write either, so the text itself must decide.
//
// Prose, arithmetic on numerals and a numeral with leading zeros are strings. Plain numerals, lists of them,
// ranges, counts, terms and the words that the program uses are code.
#pragma once

#include <string>
#include <string_view>

#include "gamma/input/description.hpp"

namespace retort::gamma {

enum class Reading { string, code };

struct Verdict {
  Reading reading;
  bool is_doubtful = false;  ///< Its author may well have meant the other.
};

/// `words` are the program's constants and constructors.
Verdict judge_quoted(const yaml::Node& scalar, const NameSet& words);

/// The warning for a doubtful text.
std::string say_which(std::string_view text, Reading taken);

}  // namespace retort::gamma
