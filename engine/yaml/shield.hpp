// Prepares text for yaml-cpp, which would cut an expression at every `,`, `[` or ` #` in it, lose the
// spelling of `null`, and let an unclosed quote swallow the file.
#pragma once

#include <string>
#include <unordered_map>

#include "engine/limits/budget.hpp"
#include "engine/source/source.hpp"

namespace retort::yaml {

struct Shielded {
  /// The source, with spaces for its indentation if that was all tabs.
  Excerpt text;
  /// The same, byte for byte, but with comments blanked, and with each character that YAML must not obey
  /// swapped for a byte that UTF-8 never uses.
  std::string masked;
  /// Where each `[` or `{` of YAML's own is closed.
  std::unordered_map<std::size_t, std::size_t> closers;
};

/// Refuses the mistakes that yaml-cpp would pass or explain badly.
Shielded shield(const Source& source, const Budget& budget);

/// The character that a byte of `masked` stands for.
char unmasked(char byte);

/// The message for nesting past the limit.
std::string too_deep();

}  // namespace retort::yaml
