// What a command declares about itself. `parse_command_line` turns these tables into a parser and help.
#pragma once

#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace retort::cli {

enum class ExitCode {
  result = 0,
  no = 1,  ///< A definite no: no answer, no plan, a rejected proof.
  bad_input = 2,
  limit = 3,
  program_failed = 4,
  interrupted = 130,
};

struct Option {
  std::string name;   ///< `--plans`, or `-o,--output`.
  std::string value;  ///< What help calls its value; empty for a flag.
  std::string help;
  bool repeats = false;
  std::vector<std::string> choices;  ///< What a shell offers for its value.
};

class Invocation;

struct Command {
  std::string name;
  std::string summary;
  std::string example;
  std::string operands;  ///< What help calls the files.
  std::size_t fewest_operands = 1;
  std::size_t most_operands = 1;
  /// Beside `common_options()`. An option here replaces a common one of the same name.
  std::vector<Option> options;
  ExitCode (*run)(Invocation&) = nullptr;
  /// `--threads` and the limits are for the runs that the command starts, and not for the command. It forks
  /// to start them, and so has no thread but its own.
  bool limits_each_run = false;
};

/// `--json`, `-o`, `--threads`, the limits, `--seed` and `--stats`.
std::vector<Option> common_options();
/// The command's own options, then the common ones.
std::vector<Option> options_of(const Command& command);
/// `--output` for `-o,--output`.
std::string long_name(const Option& option);
/// Whether the option's value is a file that the command reads.
bool names_input(std::string_view command, std::string_view option);

/// An option whose value is one of the names, the first of which is the default.
Option choice_option(std::string name, std::string_view purpose, std::span<const std::string_view> names);

/// Options that several commands list.
Option mutation_option();
Option engine_option();
Option format_option();

enum class Format { text, csv };
constexpr std::array<std::string_view, 2> format_names = {"text", "csv"};

}  // namespace retort::cli
