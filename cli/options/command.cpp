#include "cli/options/command.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/language/solving/engine.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::cli {

std::vector<Option> common_options() {
  return {
      {"--json", "", "Print one JSON object, also after an error"},
      {"-o,--output", "FILE", "Write the result to FILE, whole or not at all"},
      {"--threads", "N", "Use N threads (default: all cores)"},
      {"--timeout", "SECONDS", "Stop after this long and print what there is"},
      {"--max-steps", "N", "Stop after N reactions fired, states expanded or rules applied"},
      {"--max-memory", "SIZE", "Stop at this much memory, as in 500M or 4G (default: 3/4 of the machine's)"},
      {"--seed", "N", "Seed every random choice (default: 0)"},
      {"--stats", "", "Print counters and times"},
  };
}

std::string long_name(const Option& option) {
  return option.name.substr(option.name.find("--"));
}

bool names_input(std::string_view command, std::string_view option) {
  return option == "--input" || option == "--plan" || (option == "--certificate" && command == "validate");
}

std::vector<Option> options_of(const Command& command) {
  std::vector<Option> options = command.options;
  for (const Option& common : common_options())
    if (std::ranges::find(options, common.name, &Option::name) == options.end()) options.push_back(common);
  return options;
}

Option choice_option(std::string name, std::string_view purpose, std::span<const std::string_view> names) {
  std::string help = fmt::format("{}: {} (default)", purpose, names.front());
  for (std::size_t i = 1; i < names.size(); ++i)
    help.append(i + 1 < names.size() ? ", " : " or ").append(names[i]);
  return {.name = std::move(name), .value = "NAME", .help = help, .choices = {names.begin(), names.end()}};
}

Option mutation_option() {
  return {.name = "--mutation",
          .value = "NAME",
          .help = "How elements are chosen: swap, scan, distinct or indexed (default)",
          .choices = built_in_strategies().names()};
}

Option engine_option() {
  return choice_option("--engine", "What applies the rules", engine_names);
}

Option format_option() {
  return choice_option("--format", "How the result is written", format_names);
}

}  // namespace retort::cli
