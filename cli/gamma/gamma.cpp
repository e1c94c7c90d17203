// `retort gamma`: runs a GAMMA program until no reaction applies.

#include "cli/gamma/gamma_options.hpp"
#include "cli/gamma/gamma_results.hpp"
#include "cli/gamma/multiset_writer.hpp"
#include "cli/options/commands.hpp"
#include "cli/report/gamma_page.hpp"
#include "gamma/translation/emit.hpp"

namespace retort::cli {
namespace {

ExitCode emit_gamma(gamma::Loaded& loaded, Invocation& invocation) {
  const auto function = invocation.arguments.has("--all") ? &gamma::Stage::explore : &gamma::Stage::settle;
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
  gamma::RunOptions options = gamma_run_options(invocation);
  GammaPage page(invocation, options);
  const gamma::LoadOptions loading = gamma_load_options(invocation);
  // What a run that is stopped before it has a multiset reports.
  if (const std::string key = result_key(arguments); !arguments.has("--emit"))
    invocation.json[key] = key == "counts" ? Json::object() : Json::array();
  gamma::Loaded loaded = invocation.abandonably(
      [&] { return gamma::load(context.sources.load(arguments.operands.front()), loading, context); });
  const gamma::Translation& translation = loaded.translation;
  invocation.report_warnings();
  if (arguments.has("--emit")) return emit_gamma(loaded, invocation);

  if (arguments.has("--trace"))
    options.trace = [&](const gamma::Firing& firing) {
      invocation.say(describe_firing(translation, firing, context.budget.steps()));
    };
  gamma::Outcome outcome = gamma::run(translation, std::move(loaded.contents), options, context);
  if (options.explain) report_plans(translation, outcome, invocation);
  report_counters(translation, outcome, invocation);
  page.write(translation, outcome);
  return report_multisets(*translation.program, std::move(outcome), invocation);
}

}  // namespace

Command gamma_command() {
  return {.name = "gamma",
          .summary = "Run a GAMMA program until no reaction applies",
          .example = "retort gamma configs/gamma/primes.yaml --set n=1000",
          .operands = "PROGRAM.yaml",
          .options =
              {
                  {"--set", "NAME=VALUE", "Give a parameter another value", true},
                  {"--input", "[Name=]FILE",
                   "Take the elements from a CSV, TSV or JSON table; - is standard input", true},
                  {"--header", "", "The tables start with a header row (default: detected)"},
                  {"--no-header", "", "The tables have no header row"},
                  {"--columns", "TYPES",
                   "The columns' types, as in string,int,float: once for all tables, or after each --input "
                   "(default: detected)",
                   true},
                  format_option(),
                  {"--counts", "", "Print each different element once, as in 500 of CO2"},
                  {"--all", "", "List every stable multiset that can be reached"},
                  choice_option("--schedule", "Which reaction fires next", gamma::schedule_names),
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
