#include "cli/gamma/stochastic_options.hpp"

#include <fmt/format.h>

namespace retort::cli {
namespace {

constexpr std::array sampling_options = {"--until", "--runs", "--every"};

/// The option that keeps a run from being stochastic; empty if there is none.
std::string other_method(const Arguments& arguments) {
  for (const char* name : {"--emit", "--all"})
    if (arguments.has(name)) return name;
  for (const char* name : {"--engine", "--schedule"})
    if (const std::string value = arguments.text(name).value_or("auto");
        value != "auto" && value != "stochastic")
      return fmt::format("{} {}", name, value);
  return {};
}

}  // namespace

gamma::Sampling sampling_of(const Arguments& arguments) {
  const gamma::Sampling sampling{arguments.number("--until", true), arguments.count("--runs", 1).value_or(1),
                                 arguments.number("--every", false)};
  const std::string other = other_method(arguments);
  for (const char* name : sampling_options)
    if (arguments.has(name) && !other.empty())
      refuse({}, fmt::format("{} is for stochastic runs, and cannot be used with {}", name, other));
  if (sampling.runs > 1 && arguments.has("--trace"))
    refuse({}, "--trace follows one run, and cannot be used with --runs");
  // With --json, one run gives its multiset beside the samples.
  const char* const in_place = arguments.has("--runs")                                ? "--runs"
                               : arguments.has("--every") && !arguments.has("--json") ? "--every"
                                                                                      : nullptr;
  for (const char* name : {"--counts", "--output-dir", "--column-names"})
    if (in_place != nullptr && arguments.has(name))
      refuse({},
             fmt::format("{} is about a multiset, and {} prints statistics in place of one", name, in_place));
  return sampling;
}

void check_use_of_rates(const gamma::Translation& translation, const gamma::RunOptions& options,
                        Invocation& invocation) {
  const Arguments& arguments = invocation.arguments;
  if (const std::string other = other_method(arguments); !other.empty()) {
    if (translation.has_rates())
      invocation.context.diagnostics.warn(
          {}, fmt::format("{} drops the rates: any reaction may fire, even one at rate 0", other));
    return;
  }
  for (const char* name : sampling_options)
    if (arguments.has(name) && !gamma::is_stochastic(translation, options))
      refuse({},
             fmt::format("{} is for stochastic runs, and no reaction has a 'rate'; give one a rate, or add "
                         "--schedule stochastic to run each at rate 1",
                         name));
}

}  // namespace retort::cli
