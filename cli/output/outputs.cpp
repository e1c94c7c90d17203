#include "cli/output/outputs.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>
#include <utility>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"

namespace retort::cli {
namespace {

/// A domain may have any name. It has the key `actions`, and lacks the `stats` of our own JSON.
bool reads_like_a_domain(const std::filesystem::path& path) {
  constexpr std::size_t most_bytes = 1 << 20;
  std::string start(most_bytes, '\0');
  std::ifstream(path, std::ios::binary).read(start.data(), most_bytes);
  return start.find("actions") != std::string::npos && start.find("\"stats\"") == std::string::npos;
}

}  // namespace

bool is_named_like_a_program(const std::filesystem::path& path) {
  const std::filesystem::path ending = path.extension();
  return ending == ".acrwl" || ending == ".yaml" || ending == ".yml" || ending == ".pddl";
}

Outputs::Outputs(const Command& command, const Arguments& arguments) {
  add(arguments.has("--output") ? "-o" : "", arguments.text("--output").value_or("-"));
  for (const char* option : {"--report", "--certificate"})
    if (arguments.has(option) && !names_input(command.name, option)) add(option, *arguments.text(option));

  for (const std::string& operand : arguments.operands) refuse_input(operand);
  for (const auto& [option, values] : arguments.options) {
    if (!names_input(command.name, option)) continue;
    for (const std::string& value : values) {
      std::error_code unknown;
      const bool has_constructor = option == "--input" && !std::filesystem::exists(value, unknown);
      refuse_input(has_constructor ? value.substr(value.find('=') + 1) : value);
    }
  }
  refuse_input("-");

  // As when the certificate's name is forgotten, and the first of two operands is taken for it.
  if (const Output* proof = named_by("--certificate");
      proof != nullptr && proof->destination().status && is_named_like_a_program(proof->path()))
    refuse({}, fmt::format("--certificate writes a proof such as plan.cbpv, and would overwrite '{}'",
                           proof->path()));
}

void Outputs::add(std::string option, std::string path) {
  if (path.starts_with("--"))
    refuse({}, fmt::format(
                   "{0} needs a file, but '{1}' looks like an option; for a file of that name write ./{1}",
                   option, path));
  const Entry& added = entries_.emplace_back(std::move(option), std::move(path));
  refuse_clash(added.option, added.output);
}

void Outputs::refuse_clash(std::string_view option, const Output& output) const {
  for (const Entry& other : entries_)
    if (&other.output != &output && output.destination().clashes_with(other.output.destination()))
      refuse({}, fmt::format("{} and {} name the same file, '{}'", option,
                             other.option.empty() ? "standard output" : other.option, output.path()));
}

bool Outputs::has_read(const std::string& path) const {
  struct stat file{};
  const std::scoped_lock lock(noting_);
  return stat(path.c_str(), &file) == 0 && read_.contains({file.st_dev, file.st_ino});
}

void Outputs::check_further(std::string_view option, const std::string& path) const {
  if (has_read(path))
    refuse({},
           fmt::format("{} would overwrite '{}', which this run reads; name another folder", option, path));
  refuse_clash(option, Output(path));
}

void Outputs::refuse_input(const std::string& path) {
  if (const auto objection = objection_to(path)) refuse({}, *objection);
}

Output* Outputs::named_by(std::string_view option) {
  const auto found = std::ranges::find(entries_, option, &Entry::option);
  return found == entries_.end() ? nullptr : &found->output;
}

void Outputs::open(const Budget& budget) {
  for (Entry& entry : entries_) entry.output.open(budget);
}

std::optional<std::string> Outputs::objection_to(const std::string& path) {
  struct stat input{};
  if ((path == "-" ? fstat(STDIN_FILENO, &input) : stat(path.c_str(), &input)) != 0) return std::nullopt;
  if (S_ISREG(input.st_mode)) {
    const std::scoped_lock lock(noting_);
    read_.emplace(input.st_dev, input.st_ino);
  }
  for (Entry& entry : entries_) {
    if (entry.option.empty() || !entry.output.destination().is_file(input)) continue;
    entry.is_input = true;
    const std::string& written = entry.output.path();
    const std::string alias = path == "-"       ? " as standard input"
                              : path == written ? ""
                                                : " as '" + path + "'";
    return fmt::format("{} would overwrite '{}', which this run reads{}; name another file for the output",
                       entry.option, written, alias);
  }
  return std::nullopt;
}

bool Outputs::result_may_be_input(bool has_read_all) const {
  const Entry& entry = entries_.front();
  const Destination& destination = entry.output.destination();
  return entry.is_input ||
         (!has_read_all && destination.status &&
          (is_named_like_a_program(destination.target) || reads_like_a_domain(destination.target)));
}

std::vector<std::string> Outputs::describe_unwritten() const {
  std::vector<std::string> lines;
  for (const Entry& entry : entries_)
    if (entry.output.is_draft())
      lines.push_back(fmt::format("'{}' was not written, as {}{}", entry.output.path(),
                                  entry.is_input ? "it is an input" : "there is no whole result for it",
                                  entry.output.destination().status ? "; the old file stays unchanged" : ""));
  return lines;
}

std::uint64_t Outputs::write_in_progress() const {
  std::uint64_t sum = 0;
  for (const Entry& entry : entries_) sum += entry.output.write_in_progress();
  return sum;
}

}  // namespace retort::cli
