#include "cli/gamma/gamma_options.hpp"

#include <cassert>

#include <fmt/format.h>

#include "cli/shell/table_header.hpp"

namespace retort::cli {
namespace {

/// As many `--columns` as tables serve them in order. Of fewer, each serves the `--input` before it, or the
/// one after it if they start with a `--columns`.
std::vector<tables::StatedTypes> types_by_table(const Arguments& arguments) {
  const std::vector<std::string> lists = arguments.texts("--columns");
  std::vector<tables::StatedTypes> types(arguments.texts("--input").size());
  std::vector<std::size_t> inputs_before;
  std::size_t inputs = 0;
  for (const std::string& name : arguments.order) {
    if (name == "--input") ++inputs;
    if (name == "--columns") inputs_before.push_back(inputs);
  }
  assert(inputs_before.size() == lists.size());
  for (std::size_t i = 0; i < lists.size(); ++i) {
    const std::size_t table =
        lists.size() == types.size() ? i : inputs_before[i] - (inputs_before.front() == 0 ? 0 : 1);
    if (table == types.size() || !types[table].empty())
      refuse({}, fmt::format(
                     "cannot tell which table --columns {} is for; put each --columns after its own --input",
                     lists[i]));
    types[table] = tables::parse_cell_types(lists[i]);
  }
  return types;
}

}  // namespace

gamma::LoadOptions gamma_load_options(Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  gamma::LoadOptions options{arguments.texts("--set"), arguments.texts("--input")};
  options.tables.header = header_of(arguments);
  for (const char* name : {"--header", "--no-header", "--columns"})
    if (arguments.has(name) && options.inputs.empty())
      refuse({}, fmt::format("{} needs a table: give one with --input", name));
  const std::vector<std::string> lists = arguments.texts("--columns");
  if (lists.size() > 1 && options.inputs.size() > 1) {
    for (tables::StatedTypes& types : types_by_table(arguments))
      options.own.push_back({.types = std::move(types)});
  } else if (!lists.empty()) {
    options.tables.types = tables::parse_cell_types(lists.back());
    if (lists.size() > 1)
      invocation.context.diagnostics.warn({}, "there is one table, so only the last --columns counts");
  }
  return options;
}

gamma::RunOptions gamma_run_options(Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  const Engine engine = invocation.engine();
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
