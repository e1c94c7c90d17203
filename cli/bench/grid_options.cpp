#include "cli/bench/grid_options.hpp"

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"

namespace retort::cli {
namespace {

constexpr std::uint64_t most_repeats = 100'000;

/// Commas inside brackets or quotes belong to an item, as in `[1, 2],[3]`.
std::vector<std::string> split_list(std::string_view option, std::string_view list) {
  std::vector<std::string> items(1);
  int depth = 0;
  bool is_quoted = false;
  bool is_escaped = false;
  for (const char byte : list) {
    if (byte == ',' && depth == 0 && !is_quoted) {
      items.emplace_back();
      continue;
    }
    items.back() += byte;
    if (byte == '"' && !is_escaped) is_quoted = !is_quoted;
    is_escaped = byte == '\\' && !is_escaped;
    if (!is_quoted)
      depth += (byte == '(' || byte == '[' || byte == '{') - (byte == ')' || byte == ']' || byte == '}');
  }
  for (std::string& item : items) {
    item.erase(item.find_last_not_of(' ') + 1).erase(0, item.find_first_not_of(' '));
    if (item.empty())
      refuse({}, fmt::format("{} takes values between commas, and '{}' lacks one", option, list));
  }
  return items;
}

/// An option that is repeated adds to its list.
std::vector<std::string> list_of(const Arguments& arguments, std::string_view option,
                                 std::vector<std::string> otherwise = {}) {
  if (!arguments.has(option)) return otherwise;
  std::vector<std::string> all;
  for (const std::string& list : arguments.texts(option))
    for (std::string& item : split_list(option, list)) all.push_back(std::move(item));
  return all;
}

measuring::Sweep sweep_of(const std::string& setting) {
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos)
    refuse({}, fmt::format("--set takes a name and its values, as in n=100,1000, not '{}'", setting));
  return {setting.substr(0, equals), split_list("--set", setting.substr(equals + 1))};
}

}  // namespace

std::vector<Option> grid_options() {
  return {
      {"--mutation", "NAME,...", "Of swap, scan, distinct, indexed and compiled (default: all)", true},
      {"--engine", "NAME,...", "Of auto (default), narrowing, binding and lncec", true},
      {"--schedule", "NAME,...", "GAMMA: of auto (default), fair, random and maximal", true},
      {"--threads", "N,...", "Thread counts (default: all cores)", true},
      {"--set", "NAME=VALUE,...", "Run with each value of a parameter, and fit the growth", true},
      {"--warmup", "N", "Runs of each cell that are not timed (default: 1)"},
      {"--repeats", "N", "Runs of each cell that are timed (default: 5)"},
      {"--timeout", "SECONDS", "Give up a cell when one run takes this long (default: 10)"},
      {"--max-steps", "N", "Give up a cell when one run takes more steps"},
      {"--max-memory", "SIZE", "Give up a cell at this much memory (default: 3/4 of the machine's)"},
      {"--optimal", "", "Planning: find a cheapest plan"},
      {"--explore", "", "Planning: visit every situation"},
      {"--input", "[Name=]FILE", "Take elements or facts from a table", true},
      {"--confluent", "", "GAMMA: fail unless all cells reach the same multiset"},
      {"--until", "T", "GAMMA: end a stochastic run at that time"},
      {"--runs", "N", "GAMMA: make N stochastic runs in each measurement"},
      {"--goal", "GOAL", "ACRWL: the goal, in place of the file's own"},
      {"--answers", "N", "ACRWL: stop after N answers (default: 10)"},
      {"--all", "", "Find every answer, or every stable multiset"},
  };
}

measuring::Grid grid_of(const Arguments& arguments) {
  arguments.exclude("--answers", "--all");
  arguments.exclude("--optimal", "--explore");
  arguments.exclude("--schedule", "--all");
  measuring::Grid grid{.files = arguments.operands, .mutations = list_of(arguments, "--mutation")};
  grid.engines = list_of(arguments, "--engine", grid.engines);
  grid.schedules = list_of(arguments, "--schedule", grid.schedules);
  if (arguments.has("--threads")) grid.threads.clear();
  for (const std::string& count : list_of(arguments, "--threads"))
    grid.threads.push_back(parse_count("--threads", count, 1, most_threads));
  for (const std::string& setting : arguments.texts("--set")) grid.sweeps.push_back(sweep_of(setting));
  grid.warmups = arguments.count("--warmup", 0, most_repeats).value_or(grid.warmups);
  grid.repeats = arguments.count("--repeats", 1, most_repeats).value_or(grid.repeats);
  grid.optimal = arguments.has("--optimal");
  grid.explore = arguments.has("--explore");
  grid.inputs = arguments.texts("--input");
  grid.confluent = arguments.has("--confluent");
  grid.until = arguments.number("--until", true);
  grid.runs = arguments.count("--runs", 1).value_or(1);
  grid.all = arguments.has("--all");
  grid.goal = arguments.text("--goal");
  grid.answers = arguments.count("--answers", 1).value_or(grid.answers);
  return grid;
}

}  // namespace retort::cli
