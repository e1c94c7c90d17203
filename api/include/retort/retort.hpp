// Retort as a library: load a problem or a program once, then plan, react or solve as often as you like.
// Terms come back as text in the language's own syntax. Nothing here prints, and there is no global state.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <stdexcept>
#include <stop_token>
#include <string>
#include <vector>

namespace retort {
class MutationStrategy;  // In <retort/strategy.hpp>.
}

namespace retort::api {

struct Message {
  std::string file;
  std::size_t line = 0;  ///< From 1; 0 where there is no position.
  std::size_t column = 0;
  std::string text;
};

/// `what()` is the report that the program would print.
struct Error : std::runtime_error {
  enum class Kind {
    input,    ///< A file, a goal or an option is wrong.
    runtime,  ///< The loaded program failed, as on a division by zero.
    stopped,  ///< Loading met a limit or was cancelled.
  };

  Error(Kind why, const std::string& report, std::vector<Message> all)
      : std::runtime_error(report), kind(why), messages(std::move(all)) {}

  Kind kind;
  std::vector<Message> messages;
};

/// For one call.
struct Options {
  std::optional<double> seconds;
  std::optional<std::uint64_t> steps;
  std::optional<std::uint64_t> memory;  ///< Resident bytes of the whole process.
  std::stop_token cancel;               ///< Any thread may request the stop.
  std::size_t threads = 0;              ///< 0 is one for each core.
  std::uint64_t seed = 0;

  /// `swap`, `scan`, `distinct`, `indexed`, or a name in `strategies`. If it is empty, the fastest way runs.
  std::string mutation;
  std::map<std::string, std::shared_ptr<const MutationStrategy>> strategies;

  std::function<void(const Message&)> on_warning;
};

enum class Stop { none, time, steps, memory, cancelled };

/// What every run reports. One that was stopped still gives what it had found.
struct Outcome {
  Stop stop = Stop::none;
  std::uint64_t steps = 0;      ///< Reactions fired, states expanded or rules applied.
  std::uint64_t mutations = 0;  ///< Elements that a mutation strategy offered to a pattern.
};

/// A file, or text that stands for one.
struct File {
  File(std::string name) : path(std::move(name)) {}
  File(const char* name) : path(name) {}
  File(std::string name, std::string bytes) : path(std::move(name)), text(std::move(bytes)) {}

  std::string path;
  std::optional<std::string> text;
};

struct Plan {
  std::vector<std::string> steps;
  double cost = 0;
};

struct PlanRequest {
  bool optimal = false;
  std::size_t plans = 1;
};

struct PlanResult : Outcome {
  std::vector<Plan> plans;  ///< If there are none and nothing stopped the search, the problem is unsolvable.
  bool optimal = false;
  std::string reason;  ///< Why it is unsolvable.
};

/// A planning problem. This class and the next two are cheap to copy, and threads may share them.
class Problem {
 public:
  static Problem load(const File& yaml, const Options& options = {});
  static Problem load_pddl(const File& domain, const File& problem, const Options& options = {});

  PlanResult plan(const PlanRequest& request = {}, const Options& options = {}) const;

 private:
  struct Loaded;
  explicit Problem(std::shared_ptr<const Loaded> loaded) : loaded_(std::move(loaded)) {}
  std::shared_ptr<const Loaded> loaded_;
};

struct GammaData {
  std::map<std::string, std::string> parameters;  ///< As `--set` gives them.
  std::vector<std::string> inputs;                ///< As `--input` gives them: `FILE` or `Name=FILE`.
};

struct GammaResult : Outcome {
  /// Sorted, with repeats repeated. If the run was stopped it may not be stable, and if very large, not
  /// whole.
  std::vector<std::string> multiset;

  // Of a stochastic run, which a program with rates makes. The maps are by watched name.
  double time = 0;  ///< At the end; of several runs, the mean.
  std::map<std::string, double> mean;
  std::map<std::string, double> deviation;
  std::vector<double> sample_times;
  std::map<std::string, std::vector<double>> sampled_mean;
  std::map<std::string, std::vector<double>> sampled_deviation;
};

/// As `--until`, `--runs` and `--every`.
struct Simulation {
  std::optional<double> until;
  std::uint64_t runs = 1;
  std::optional<double> every;
};

/// A GAMMA program with its first multiset.
class Gamma {
 public:
  static Gamma load(const File& yaml, const GammaData& data = {}, const Options& options = {});

  GammaResult react(const Options& options = {}) const;
  /// Stochastic runs, in which a reaction without a rate has the rate 1. The multiset is that of the first.
  GammaResult simulate(const Simulation& simulation, const Options& options = {}) const;

 private:
  struct Loaded;
  explicit Gamma(std::shared_ptr<const Loaded> loaded) : loaded_(std::move(loaded)) {}
  std::shared_ptr<const Loaded> loaded_;
};

/// The value of each of a goal's variables.
using Answer = std::map<std::string, std::string>;

struct SolveResult : Outcome {
  bool exhausted = false;   ///< There are no more answers.
  std::size_t waiting = 0;  ///< Branches that wait for an unbound operand: neither answers nor failures.
};

/// An ACRWL program.
class Program {
 public:
  static Program load(const File& acrwl, const Options& options = {});

  /// Calls `on_answer` on this thread with each answer as it is found, for as long as it returns true. An
  /// empty goal means the program's own.
  SolveResult solve(const std::string& goal, const std::function<bool(const Answer&)>& on_answer,
                    const Options& options = {}) const;

 private:
  struct Loaded;
  explicit Program(std::shared_ptr<const Loaded> loaded) : loaded_(std::move(loaded)) {}
  std::shared_ptr<const Loaded> loaded_;
};

}  // namespace retort::api
