#include "cli/gamma/gamma_options.hpp"

#include <algorithm>
#include <cassert>

#include <fmt/format.h>

#include "cli/gamma/stochastic_options.hpp"
#include "cli/shell/table_header.hpp"

namespace retort::cli {
namespace {

/// Which table each use of the option is for. As many as there are tables serve them in order. Of fewer, each
/// serves the `--input` before it, or the one after it if they start with the option.
std::vector<std::size_t> tables_served_by(const std::string& option, const Arguments& arguments) {
  const std::vector<std::string> values = arguments.texts(option);
  std::vector<std::size_t> inputs_before;
  std::size_t inputs = 0;
  for (const std::string& name : arguments.order) {
    if (name == "--input") ++inputs;
    if (name == option) inputs_before.push_back(inputs);
  }
  assert(inputs_before.size() == values.size());
  std::vector<std::size_t> served;
  served.reserve(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    const std::size_t table =
        values.size() == inputs ? i : inputs_before[i] - (inputs_before.front() == 0 ? 0 : 1);
    if (table == inputs || std::ranges::count(served, table) > 0)
      refuse({}, fmt::format("cannot tell which table {0} {1} is for; put each {0} after its own --input",
                             option, values[i]));
    served.push_back(table);
  }
  return served;
}

void set_table_option(tables::InputOptions& options, const std::string& option, const std::string& value) {
  if (option == "--columns") options.types = tables::parse_cell_types(value);
  if (option == "--select") options.picked = tables::parse_list(value, option);
  if (option == "--empty") options.empty = tables::parse_empty_rules(value, option);
  if (option == "--input-format")
    options.format = Arguments{.options = {{option, {value}}}}.choice<tables::InputFormat>(
        option, tables::input_format_names);
}

}  // namespace

gamma::LoadOptions gamma_load_options(Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  gamma::LoadOptions options{arguments.texts("--set"), arguments.texts("--input")};
  options.tables.header = header_of(arguments);
  options.own.resize(options.inputs.size());
  for (const std::string option : {"--columns", "--select", "--empty", "--input-format"}) {
    const std::vector<std::string> values = arguments.texts(option);
    if (values.size() > 1 && options.inputs.size() > 1) {
      const std::vector<std::size_t> served = tables_served_by(option, arguments);
      for (std::size_t i = 0; i < values.size(); ++i)
        set_table_option(options.own[served[i]], option, values[i]);
    } else if (!values.empty()) {
      set_table_option(options.tables, option, values.back());
      if (values.size() > 1)
        invocation.context.diagnostics.warn(
            {}, fmt::format("there is one table, so only the last {} counts", option));
    }
  }
  return options;
}

gamma::RunOptions gamma_run_options(Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  const Engine engine = invocation.engine();
  const auto schedule = arguments.choice<gamma::Schedule>("--schedule", gamma::schedule_names);

  const char* method = engine != Engine::automatic ? "--engine" : arguments.has("--all") ? "--all" : nullptr;
  for (const std::string_view name : {"--schedule", "--trace", "--explain"}) {
    const bool is_asked = name == "--schedule" ? schedule != gamma::Schedule::automatic : arguments.has(name);
    if (method != nullptr && is_asked)
      refuse({},
             fmt::format("{} is about one run of the reactions, and cannot be used with {}", name, method));
  }
  return {.engine = engine,
          .schedule = schedule,
          .sampling = sampling_of(arguments),
          .strategy = arguments.has("--mutation") ? &invocation.strategy() : nullptr,
          .all = arguments.has("--all"),
          .portable = arguments.has("--portable"),
          .explain = arguments.has("--explain")};
}

}  // namespace retort::cli
