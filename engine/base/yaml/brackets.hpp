// The little that the YAML reader knows of the expressions inside scalars: their brackets and strings.
#pragma once

#include <string_view>

namespace retort::yaml {

inline bool is_blank(char c) {
  return c == ' ' || c == '\t' || c == '\n';
}

/// 0 for anything but `(`, `[` and `{`.
inline char closer_of(char opener) {
  return opener == '(' ? ')' : opener == '[' ? ']' : opener == '{' ? '}' : '\0';
}

struct Group {
  std::size_t end;  ///< Past its last character, or where the search gave up.
  bool closed;
};

/// The string that starts at `at`. It ends on its line.
Group scan_string(std::string_view text, std::size_t at);

/// The string or the bracketed text that starts at `at`. It does not pass a YAML comment.
Group scan_group(std::string_view text, std::size_t at, bool across_lines);

}  // namespace retort::yaml
