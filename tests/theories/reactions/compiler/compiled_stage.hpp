// A stage written as ACRWL rules, run by the compiled engine and, for comparison, on the counted store or by
// trying everything.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "engine/narrowing/search/evaluator.hpp"
#include "theories/reactions/schedules/compiled.hpp"
#include "theories/reactions/schedules/stage_run.hpp"

namespace retort::test {

/// A multiset as its printed elements, sorted as terms.
using Printed = std::vector<std::string>;

struct Setting {
  std::size_t threads = 1;
  bool portable = false;
  Limits limits = {.seconds = 60};
  CompiledSwitches switches;
  bool explain = true;
};

struct CompiledOutcome {
  std::vector<Term> elements;  ///< Sorted.
  CompiledRun run;
  StopReason stop;
  std::uint64_t steps;

  /// The plan, the size of its code, and what each reaction did.
  std::string work() const;
};

struct StoreOutcome {
  struct Firing {
    std::vector<Term> taken;
    std::vector<Term> products;
  };

  std::vector<Term> elements;  ///< Sorted.
  std::vector<Firing> firings;
  bool stable = true;
  std::uint64_t tried = 0;
};

/// `react({[patterns | rest]}) -> {[products | rest]} <== condition`. A variable may repeat in the patterns.
std::string reaction(const std::string& patterns, const std::string& products,
                     const std::string& condition = "True");

class CompiledStage {
 public:
  /// The rules of `react` are the reactions.
  explicit CompiledStage(const std::string& acrwl);

  const Program& program() const { return *program_; }
  std::span<const Reaction> reactions() const { return reactions_; }
  /// From expressions with commas between them.
  std::vector<Term> elements(const std::string& list);
  Printed printed(std::span<const Term> elements) const;
  /// A table of tuples, or with a name of that constructor; of bare integers if there is neither.
  Table table(const std::string& constructor, const std::vector<std::vector<std::int64_t>>& rows) const;

  CompiledOutcome run(Contents contents, const Setting& setting = {}) const;
  CompiledOutcome run(std::span<const Term> elements, const Setting& setting = {}) const;
  /// The stable multiset, on which both back ends must agree.
  Printed result(const std::string& list);
  /// Of the setting, this reads the threads and the limits.
  StoreOutcome run_on_store(std::span<const Term> elements, void (*schedule)(StageRun&),
                            StoreSwitches switches, const Setting& setting) const;

  // The naive reference, on sorted multisets.
  bool is_stable(const std::vector<Term>& elements) { return !can_fire(elements, nullptr); }
  bool is_step(const std::vector<Term>& before, const std::vector<Term>& after) {
    return can_fire(before, &after);
  }

 private:
  bool can_fire(const std::vector<Term>& before, const std::vector<Term>* after);

  Context context_;
  std::unique_ptr<Program> program_;
  std::vector<Reaction> reactions_;
  Evaluator evaluator_;
};

}  // namespace retort::test
