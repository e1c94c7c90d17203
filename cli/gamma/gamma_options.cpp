#include "cli/gamma/gamma_options.hpp"

#include <fmt/core.h>

namespace retort::cli {

gamma::LoadOptions gamma_load_options(const Arguments& arguments) {
  arguments.exclude("--header", "--no-header");
  gamma::LoadOptions options{arguments.texts("--set"), arguments.texts("--input")};
  for (const char* name : {"--header", "--no-header", "--columns"})
    if (arguments.has(name) && options.inputs.empty())
      refuse({}, fmt::format("{} needs a table: give one with --input", name));
  if (arguments.has("--header")) options.tables.header = data::Header::present;
  if (arguments.has("--no-header")) options.tables.header = data::Header::absent;
  if (const auto types = arguments.text("--columns")) options.tables.types = data::parse_cell_types(*types);
  return options;
}

gamma::RunOptions gamma_run_options(const Invocation& invocation) {
  using gamma::Engine;
  using gamma::Schedule;
  const Arguments& arguments = invocation.arguments;
  const std::string engine = arguments.choice("--engine", {"auto", "narrowing", "binding", "lncec"});
  const std::string schedule = arguments.choice("--schedule", {"auto", "fair", "random", "maximal"});
  const std::string format = arguments.choice("--format", {"text", "csv"});
  for (const char* name : {"--json", "--all", "--emit"})
    if (format == "csv" && arguments.has(name))
      refuse({}, fmt::format("--format csv and {} cannot be used together", name));

  const char* method = engine != "auto" ? "--engine" : arguments.has("--all") ? "--all" : nullptr;
  for (const char* name : {"--schedule", "--trace", "--explain"}) {
    const bool is_asked = name == std::string_view("--schedule") ? schedule != "auto" : arguments.has(name);
    if (method != nullptr && is_asked)
      refuse({},
             fmt::format("{} is about one run of the reactions, and cannot be used with {}", name, method));
  }
  return {.engine = engine == "auto"        ? Engine::automatic
                    : engine == "narrowing" ? Engine::narrowing
                    : engine == "binding"   ? Engine::binding
                                            : Engine::lncec,
          .schedule = schedule == "auto"     ? Schedule::automatic
                      : schedule == "fair"   ? Schedule::fair
                      : schedule == "random" ? Schedule::random
                                             : Schedule::maximal,
          .strategy = arguments.has("--mutation") ? &invocation.strategy() : nullptr,
          .all = arguments.has("--all"),
          .portable = arguments.has("--portable"),
          .explain = arguments.has("--explain")};
}

}  // namespace retort::cli
