// `retort gamma`: runs a GAMMA program until no reaction applies.

#include "cli/gamma/gamma_options.hpp"
#include "cli/gamma/gamma_results.hpp"
#include "cli/gamma/multiset_writer.hpp"
#include "cli/gamma/result_files.hpp"
#include "cli/gamma/statistics_writer.hpp"
#include "cli/gamma/stochastic_options.hpp"
#include "cli/options/commands.hpp"
#include "cli/report/gamma_page.hpp"
#include "gamma/translation/emit.hpp"

namespace retort::cli {
namespace {

Option input_format_option() {
  Option option = choice_option("--input-format", "How --input is read, where text is one element a line",
                                tables::input_format_names);
  option.repeats = true;
  return option;
}

ExitCode emit_gamma(gamma::Loaded& loaded, Invocation& invocation) {
  const auto function =
      invocation.arguments.has("--all") ? &gamma::StepFunctions::explore : &gamma::StepFunctions::settle;
  const std::string text = invocation.abandonably([&] {
    return gamma::emitted_program(loaded.translation, std::move(loaded.contents), function,
                                  invocation.context.budget);
  });
  if (invocation.wants_json()) {
    invocation.json["status"] = "ok";
    invocation.json["program"] = text;
  } else {
    invocation.write(text);
  }
  return ExitCode::result;
}

ExitCode run_gamma(Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  Context& context = invocation.context;
  ResultFormat format(arguments);
  gamma::RunOptions options = gamma_run_options(invocation);
  GammaPage page(invocation, options);
  const gamma::LoadOptions loading = gamma_load_options(invocation);
  // What a run that is stopped before it has a multiset reports.
  if (const std::string key = result_key(arguments); !arguments.has("--emit") && !arguments.has("--runs"))
    invocation.json[key] = key == "counts" ? Json::object() : Json::array();
  gamma::Loaded loaded = invocation.abandonably(
      [&] { return gamma::load(context.sources.load(arguments.operands.front()), loading, context); });
  const gamma::Translation& translation = loaded.translation;
  check_use_of_rates(translation, options, invocation);
  invocation.report_warnings();
  if (arguments.has("--emit")) return emit_gamma(loaded, invocation);
  format.name_fields(*translation.program, loaded.headers);
  prepare_output_folder(arguments);

  if (arguments.has("--trace"))
    options.trace = [&](const Firing& firing) {
      invocation.say(describe_firing(translation, firing, context.budget.steps()));
    };
  options.on_long_scan = [&](std::size_t reaction, std::uint64_t tried) {
    invocation.say(describe_long_scan(translation, reaction, tried));
  };
  gamma::Outcome outcome = gamma::run(translation, std::move(loaded.contents), options, context);
  if (options.explain) report_plans(translation, outcome, invocation);
  report_counters(translation, outcome, invocation);
  page.write(translation, outcome);
  if (outcome.statistics) add_statistics_to_json(*outcome.statistics, invocation);
  if (wants_only_statistics(arguments)) return report_statistics(outcome, format, invocation);
  return report_multisets(*translation.program, std::move(outcome), format, invocation);
}

}  // namespace

Command gamma_command() {
  return {
      .name = "gamma",
      .summary = "Run a GAMMA program until no reaction applies",
      .example = "retort gamma configs/gamma/primes.yaml --set n=1000",
      .operands = "PROGRAM.yaml",
      .options =
          {
              {"--set", "NAME=VALUE", "Give a parameter another value", true},
              {"--input", "[Name=]FILE",
               "Take the elements from CSV, TSV, JSON, JSON Lines or an earlier result; - is standard input",
               true},
              {"--header", "", "The tables start with a header row (default: detected)"},
              {"--no-header", "", "The tables have no header row"},
              {"--columns", "TYPES",
               "The columns' types, each int, float, string, term, count or constructor: once for all "
               "tables, or after each --input "
               "(default: detected)",
               true},
              {"--select", "COLUMNS", "Read only these columns, by name or number, as in to,from or 3,1",
               true},
              {"--empty", "RULE",
               "What an empty cell means: skip the row, or a value; by column as in km=0,town=skip", true},
              input_format_option(),
              format_option(),
              {"--counts", "", "Print each different element once, as in 500 of CO2"},
              {"--write-header", "", "Start CSV with a row that names the columns"},
              {"--column-names", "[Name=]A,B",
               "The names in that row, for all elements or for one constructor", true},
              {"--output-dir", "DIR", "Write each constructor to its own file in DIR, as in Edge.csv"},
              {"--all", "", "List every stable multiset that can be reached"},
              choice_option("--schedule", "Which reaction fires next", gamma::schedule_names),
              {"--until", "T", "With rates: end the run at that time"},
              {"--runs", "N", "With rates: make N runs, and print the statistics of the watched counts"},
              {"--every", "DT", "With rates: sample the watched counts at that interval"},
              mutation_option(),
              engine_option(),
              {"--portable", "", "Generate no machine code"},
              {"--trace", "", "Show each reaction as it fires"},
              {"--explain", "", "Show each reaction's join order and indexes"},
              {"--emit", "", "Print the ACRWL program and goal, and run nothing"},
              report_option("charts of the run, and the result"),
          },
      .run = run_gamma};
}

}  // namespace retort::cli
