#include "cli/gamma/result_files.hpp"

#include <filesystem>

#include <fmt/format.h>

#include "gamma/output/split.hpp"

namespace retort::cli {
namespace {

namespace fs = std::filesystem;

std::string path_for(const std::string& name, const ResultFormat& format, const Arguments& arguments) {
  return fs::path(*arguments.text("--output-dir")) / (name + (format.is_csv ? ".csv" : ".txt"));
}

/// It would pass for a part of this result. It is not removed, as it may be the user's own.
void warn_of_old_files(const Program& program, const std::map<std::string, Contents>& parts,
                       const ResultFormat& format, Invocation& invocation) {
  for (const auto& [name, symbol] : std::map(program.names.begin(), program.names.end())) {
    if (!symbol.is_constructor() || parts.contains(name)) continue;
    const std::string path = path_for(name, format, invocation.arguments);
    if (std::error_code unknown; fs::exists(path, unknown) && !invocation.outputs.has_read(path))
      invocation.context.diagnostics.warn(
          {}, fmt::format("the result has no {}, so '{}' stays as it was", name, path));
  }
}

}  // namespace

void prepare_output_folder(const Arguments& arguments) {
  const std::optional<std::string> folder = arguments.text("--output-dir");
  if (!folder) return;
  if (folder->empty() || folder->starts_with('-'))
    refuse({}, fmt::format("--output-dir needs a folder, not '{}'", *folder));
  std::error_code failure;
  fs::create_directories(*folder, failure);
  if (!failure && access(folder->c_str(), W_OK | X_OK) != 0) failure.assign(errno, std::generic_category());
  if (failure) refuse({}, fmt::format("cannot write into the folder '{}': {}", *folder, failure.message()));
}

void write_result_files(const Program& program, Contents multiset, const ResultFormat& format,
                        Invocation& invocation, Budget* budget) {
  const Poller poller = budget != nullptr ? Poller(*budget) : Poller();
  std::map<std::string, Contents> parts = gamma::split_by_constructor(program, std::move(multiset), poller);
  for (const auto& [name, part] : parts)
    invocation.outputs.check_further("--output-dir", path_for(name, format, invocation.arguments));
  warn_of_old_files(program, parts, format, invocation);
  for (auto& [name, part] : parts) {
    Output file(path_for(name, format, invocation.arguments));
    file.open(invocation.context.budget);
    format.write(program, std::move(part), gamma::Listing::lines, invocation.context.workers, poller,
                 [&](std::string_view text) {
                   if (budget != nullptr) budget->check();
                   file.write(text);
                 });
    file.commit();
    invocation.json["files"].push_back(file.path());
  }
}

}  // namespace retort::cli
