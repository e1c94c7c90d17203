#include "cli/gamma/gamma_options.hpp"

#include <fmt/format.h>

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

gamma::RunOptions gamma_run_options(Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  const Engine engine = invocation.choose_engine();
  const auto schedule = arguments.choice<gamma::Schedule>("--schedule", gamma::schedule_names);
  const auto format = arguments.choice<Format>("--format", format_names);
  for (const char* name : {"--json", "--all", "--emit"})
    if (format == Format::csv && arguments.has(name))
      refuse({}, fmt::format("--format csv and {} cannot be used together", name));

  const char* method = engine != Engine::automatic ? "--engine" : arguments.has("--all") ? "--all" : nullptr;
  for (const std::string_view name : {"--schedule", "--trace", "--explain"}) {
    const bool is_asked = name == "--schedule" ? schedule != gamma::Schedule::automatic : arguments.has(name);
    if (method != nullptr && is_asked)
      refuse({},
             fmt::format("{} is about one run of the reactions, and cannot be used with {}", name, method));
  }
  return {.engine = engine,
          .schedule = schedule,
          .strategy = arguments.has("--mutation") ? &invocation.strategy() : nullptr,
          .all = arguments.has("--all"),
          .portable = arguments.has("--portable"),
          .explain = arguments.has("--explain")};
}

}  // namespace retort::cli
