// Prepares text for yaml-cpp, which would cut an expression at every `,`, `[` or ` #` in it, lose the
// spelling of `null`, refuse some JSON, and let an unclosed quote swallow the file.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>

#include "engine/base/limits/budget.hpp"
#include "engine/base/source/source.hpp"

namespace retort::yaml {

struct Shielded {
  /// The source, with spaces for its indentation if that was all tabs.
  Excerpt text;
  /// The same, byte for byte, but with comments blanked, and with each character that YAML must not obey
  /// swapped for a byte that UTF-8 never uses. Between braces, a colon stands straight after its key.
  std::string masked;
  /// Where each `[` or `{` of YAML's own is closed.
  std::unordered_map<std::size_t, std::size_t> closers;
  /// The names of the tags that were blanked, by the place of the `|` or `>` that each stood before.
  std::unordered_map<std::size_t, std::string> hidden_tags;
};

/// Refuses the mistakes that yaml-cpp would pass or explain badly.
Shielded shield(const Source& source, const Budget& budget);

/// The character that a byte of `masked` stands for.
char unmasked(char byte);

/// The character that `text` starts with, if that is written as JSON writes an emoji: `\ud83d\ude80`. In
/// `masked`, such a pair is two escapes that yaml-cpp accepts.
std::optional<char32_t> surrogate_pair(std::string_view text);
constexpr std::size_t escape_bytes = 6;

/// Where the colon is in a key and value that lack the space between them, as in `cost:2`.
std::optional<std::size_t> missing_space(std::string_view text);
/// For text that stands where a key must.
[[noreturn]] void refuse_key_without_colon(const Excerpt& text);

/// The message for nesting past the limit.
std::string too_deep();

}  // namespace retort::yaml
