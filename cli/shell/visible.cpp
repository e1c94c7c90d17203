#include "cli/shell/visible.hpp"

#include <fmt/core.h>

namespace retort::cli {

std::string visible(std::string_view text) {
  std::string shown;
  for (const char byte : text) {
    const auto code = static_cast<unsigned char>(byte);
    const bool is_control = (code < ' ' && byte != '\n' && byte != '\t') || code == 0x7F;
    shown += is_control ? fmt::format("\\x{:02x}", code) : std::string(1, byte);
  }
  return shown;
}

}  // namespace retort::cli
