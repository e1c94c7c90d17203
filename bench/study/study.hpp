// What a benchmark is asked, and what it finds. This header is installed, and needs only the standard
// library.
#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace retort::measuring {

/// Stands among the strategies for the way that `plan` and `gamma` take when none is named, which uses none.
constexpr std::string_view compiled = "compiled";

struct Sweep {
  std::string parameter;
  std::vector<std::string> values;
};

/// Every file runs with every combination that means something for it.
struct Grid {
  /// A PDDL problem goes with the last domain before it, or else with the first.
  std::vector<std::string> files;
  std::vector<std::string> mutations;  ///< If empty, every strategy and `compiled`.
  std::vector<std::string> engines = {"auto"};
  std::vector<std::string> schedules = {"auto"};
  std::vector<std::size_t> threads = {0};  ///< 0 is one for each core.
  /// A GAMMA program's parameters; an ACRWL program's functions of no arguments, and its goal's variables.
  std::vector<Sweep> sweeps;
  std::size_t warmups = 1;
  std::size_t repeats = 5;

  bool optimal = false;             ///< Planning: find a cheapest plan.
  bool explore = false;             ///< Planning: visit every situation.
  std::vector<std::string> inputs;  ///< As `--input` gives them.
  bool confluent = false;           ///< GAMMA: every order of reactions must give the same multiset.
  std::optional<double> until;      ///< GAMMA: when a stochastic run ends.
  std::uint64_t runs = 1;           ///< GAMMA: the stochastic runs of one measurement.
  bool all = false;                 ///< GAMMA and ACRWL: find every stable multiset, or every answer.
  std::optional<std::string> goal;  ///< ACRWL: in place of the file's own.
  std::uint64_t answers = 10;       ///< ACRWL: stop after this many.
};

enum class Kind { plan, gamma, solve };

struct Setting {
  std::string parameter;
  std::string value;

  auto operator<=>(const Setting&) const = default;
};

/// One question, to which several cells give an answer.
struct Job {
  Kind kind = Kind::solve;
  std::string file;
  std::string domain;  ///< Of a PDDL problem.
  std::vector<Setting> settings;

  auto operator<=>(const Job&) const = default;
};

struct Cell {
  Job job;
  std::string mutation;
  std::string engine;
  std::string schedule;  ///< Empty where there is none.
  std::size_t threads = 1;

  auto operator<=>(const Cell&) const = default;
};

/// A cell is `ok` if all of its runs finished. The next three are the limits.
enum class Status { ok, time, memory, steps, error };

/// Counts of work that do not depend on the machine.
struct Work {
  std::uint64_t mutations = 0;
  std::uint64_t matches = 0;
  std::uint64_t duplicates = 0;
  std::uint64_t steps = 0;
  std::optional<std::uint64_t> states;
  std::optional<std::uint64_t> reactions;
};

/// In seconds, without the time to read and check the files.
struct Timing {
  double median = 0;
  double least = 0;
  double most = 0;
  std::vector<double> samples;

  double spread() const { return median > 0 ? (most - least) / median : 0; }
};

/// What a result says, such as "the cheapest cost" and "6".
struct Claim {
  std::string subject;
  std::string value;
  bool is_binding = true;  ///< A cell of the same job that says otherwise is wrong, or this one is.
};

/// Unless the status is `ok`, only the cell and the result mean anything.
struct Measurement {
  Cell cell;
  Status status = Status::ok;
  std::string method;  ///< What really ran: `rules`, `ground`, `towers`, `store`, `compiled`, or an engine.
  Timing timing;
  std::uint64_t peak_memory = 0;  ///< Resident bytes of a process that loads the files and runs once.
  Work work;
  std::string result;  ///< "25 elements", or why there is none.
  std::vector<Claim> claims;
  std::string flaw;  ///< What is wrong with the result, whatever the other cells say.
  bool disagrees = false;
};

/// `n^rate`, or `rate^n`.
struct Fit {
  bool is_exponential = false;
  double rate = 0;
  double r_squared = 0;
  std::size_t points = 0;
};

/// How the cells that differ only in one parameter grow with it.
struct Growth {
  Cell cell;  ///< Without that parameter.
  std::string parameter;
  Fit seconds;
  std::optional<Fit> mutations;
};

struct Study {
  std::vector<Measurement> measurements;  ///< Those of one job follow each other.
  std::vector<Growth> growth;
  std::vector<std::string> disagreements;  ///< Each is a fault in a strategy, a program or Retort.
  std::vector<std::string> notes;          ///< Differences that are allowed.
  bool interrupted = false;                ///< The cells that had not finished are left out.
};

/// An aligned table for each file, and its growth.
std::string as_table(const Study& study);
/// One row for each cell, under a header.
std::string as_csv(const Study& study);

}  // namespace retort::measuring
