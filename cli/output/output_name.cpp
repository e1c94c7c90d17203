#include "cli/output/output_name.hpp"

#include <algorithm>
#include <filesystem>

#include <fmt/format.h>

#include "engine/base/source/unicode.hpp"

namespace retort::cli {

void warn_of_output_name(const Command& command, const Arguments& arguments, Diagnostics& diagnostics) {
  const std::optional<std::string> path = arguments.text("--output");
  if (!path || arguments.has("--json") || arguments.has("--format")) return;
  const std::string extension = fold_case(std::filesystem::path(*path).extension().string());
  const bool can_write_csv = std::ranges::count(command.options, "--format", &Option::name) > 0 &&
                             !arguments.has("--all") && !arguments.has("--emit");
  const char* advice = extension == ".json"                   ? "for JSON, pass --json"
                       : extension == ".csv" && can_write_csv ? "for CSV, pass --format csv"
                                                              : nullptr;
  if (advice != nullptr)
    diagnostics.warn({}, fmt::format("'{}' gets plain text, whatever its name; {}", *path, advice));
}

}  // namespace retort::cli
