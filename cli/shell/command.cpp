#include "cli/shell/command.hpp"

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

Option mutation_option() {
  return {"--mutation", "NAME", "How elements are chosen: swap, scan, distinct or indexed (default)"};
}

Option engine_option() {
  return {"--engine", "NAME", "auto (default), narrowing, binding or lncec"};
}

}  // namespace retort::cli
