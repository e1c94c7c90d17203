#include "cli/shell/command.hpp"

#include <algorithm>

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

std::vector<Option> options_of(const Command& command) {
  std::vector<Option> options = command.options;
  for (const Option& common : common_options())
    if (std::ranges::find(options, common.name, &Option::name) == options.end()) options.push_back(common);
  return options;
}

Option mutation_option() {
  return {"--mutation", "NAME", "How elements are chosen: swap, scan, distinct or indexed (default)"};
}

Option engine_option() {
  return {"--engine", "NAME", "auto (default), narrowing, binding or lncec"};
}

}  // namespace retort::cli
