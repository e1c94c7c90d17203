#include "engine/base/source/width.hpp"

#include <fmt/format.h>
#include <utf8proc.h>

#include "engine/base/source/unicode.hpp"

namespace retort {

std::string printable(std::string_view text, std::u32string_view kept) {
  std::string shown;
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text);
    if ((code < ' ' || (code >= 0x7F && code < 0xA0)) && kept.find(code) == std::u32string_view::npos) {
      shown += fmt::format("\\x{:02x}", static_cast<unsigned>(code));
    } else {
      append_character(shown, code);
    }
    text.remove_prefix(bytes);
  }
  return shown;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text);
    width += utf8proc_charwidth(static_cast<utf8proc_int32_t>(code));
    text.remove_prefix(bytes);
  }
  return width;
}

}  // namespace retort
