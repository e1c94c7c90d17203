// A stage written as ACRWL rules, run by the compiled engine and, for comparison, by trying everything.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include "gamma/compiled/compiled.hpp"

namespace retort::test {

/// A multiset as its printed elements, sorted as terms.
using Printed = std::vector<std::string>;

struct Setting {
  std::size_t threads = 1;
  bool portable = false;
  Limits limits = {.seconds = 60};
};

struct CompiledOutcome {
  std::vector<Term> elements;  ///< Sorted.
  CompiledRun run;
  StopReason stop;
  std::uint64_t steps;
};

/// `react({[patterns | rest]}) -> {[products | rest]} <== condition`.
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
  /// Every multiset that one firing can lead to.
  std::vector<std::vector<Term>> successors(const std::vector<Term>& elements);

 private:
  Context context_;
  std::unique_ptr<Program> program_;
  std::vector<Reaction> reactions_;
};

}  // namespace retort::test
