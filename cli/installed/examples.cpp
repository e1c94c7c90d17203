#include "cli/installed/examples.hpp"

#include <filesystem>

#include "cli/options/command.hpp"

namespace retort::cli {
namespace {

/// `prefix` is the part of the argument before the path, as in `Edge=`.
void redirect(std::string& argument, std::size_t prefix = 0) {
  const std::string path = argument.substr(prefix);
  std::error_code ignored;
  if (!path.starts_with("configs/") || std::filesystem::exists("configs", ignored)) return;
  const auto folder = std::filesystem::read_symlink("/proc/self/exe", ignored).parent_path();
  for (const char* home : {RETORT_INSTALLED_DATA, RETORT_CHECKOUT}) {
    if (!exists(folder / home / "configs", ignored)) continue;
    argument.replace(prefix, path.size(), (folder / home / path).lexically_normal());
    return;
  }
}

}  // namespace

void find_shipped_examples(std::string_view command, Arguments& arguments) {
  for (std::string& operand : arguments.operands) redirect(operand);
  for (auto& [name, values] : arguments.options)
    if (names_input(command, name))
      for (std::string& value : values) redirect(value, value.find('=') + 1);
}

}  // namespace retort::cli
