// Runs GAMMA programs through the library, and gives their results as text.
#pragma once

#include <string>
#include <vector>

#include "gamma/load.hpp"
#include "gamma/output/listing.hpp"
#include "gamma/run.hpp"

namespace retort::gamma {

struct Trial {
  RunOptions run;
  LoadOptions load;
  Limits limits = {.seconds = 60};
  std::size_t threads = 1;
  std::uint64_t seed = 0;
};

struct TrialResult {
  Outcome outcome;
  std::vector<std::string> multisets;  ///< Each sorted, between commas.
  std::string warnings;
};

inline TrialResult try_program(const std::string& yaml, const Trial& trial = {}) {
  Context context(trial.limits, trial.threads, trial.seed);
  Loaded loaded = load(context.sources.add("test.yaml", yaml), trial.load, context);
  TrialResult result{run(loaded.translation, std::move(loaded.contents), trial.run, context)};
  for (Contents& multiset : result.outcome.multisets) {
    std::string& text = result.multisets.emplace_back();
    list_elements(*loaded.translation.program, SortedContents(std::move(multiset), context.workers),
                  Listing::commas, context.workers, [&](std::string_view part) { text += part; });
  }
  for (const Diagnostic& warning : context.diagnostics.take_warnings()) result.warnings += warning.render();
  return result;
}

inline std::string stable_multiset(const std::string& yaml, const Trial& trial = {}) {
  const TrialResult result = try_program(yaml, trial);
  return result.outcome.finished ? result.multisets.front() : "unfinished";
}

/// The rendered errors, or nothing if the program runs.
inline std::string errors_of(const std::string& yaml, const Trial& trial = {}) {
  std::string text;
  try {
    try_program(yaml, trial);
  } catch (const Error& error) {
    for (const Diagnostic& diagnostic : error.diagnostics()) text += diagnostic.render();
  }
  return text;
}

}  // namespace retort::gamma
