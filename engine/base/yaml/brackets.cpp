#include "engine/base/yaml/brackets.hpp"

#include <string>

namespace retort::yaml {

Group scan_string(std::string_view text, std::size_t at) {
  for (++at; at < text.size() && text[at] != '\n'; ++at) {
    if (text[at] == '"') return {at + 1, true};
    if (text[at] == '\\' && at + 1 < text.size() && text[at + 1] != '\n') ++at;
  }
  return {at, false};
}

Group scan_group(std::string_view text, std::size_t at, bool across_lines) {
  std::string awaited;
  do {
    const char next = text[at];
    if (next == '"') {
      const Group string = scan_string(text, at);
      if (!string.closed) return string;
      at = string.end;
      continue;
    }
    if (closer_of(next) != 0) {
      awaited += closer_of(next);
    } else if (next == awaited.back()) {
      awaited.pop_back();
    } else if (next == ')' || next == ']' || next == '}' || (next == '\n' && !across_lines) ||
               (next == '#' && is_blank(text[at - 1]))) {
      break;
    }
    ++at;
  } while (!awaited.empty() && at < text.size());
  return {at, awaited.empty()};
}

}  // namespace retort::yaml
