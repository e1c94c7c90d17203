// The options that `:set` changes. They are the command's own, and start as the command line gives them.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/shell/invocation.hpp"
#include "cli/solve/solver.hpp"

namespace retort::cli {

constexpr std::uint64_t every_answer = std::numeric_limits<std::uint64_t>::max();

class Settings {
 public:
  explicit Settings(Invocation& invocation) : invocation_(invocation) { read(); }

  /// Takes `answers 5` or `answers=5`. A bad name or value throws an input error, and changes nothing.
  void change(std::string_view text);
  /// A line for each option.
  std::string describe() const;

  const Solver& solver() const { return *solver_; }
  const Limits& limits() const { return limits_; }
  /// Answers for each request.
  std::uint64_t batch() const { return batch_; }
  std::size_t threads() const { return threads_; }
  bool traces() const { return invocation_.arguments.has("--trace"); }
  void set_trace(bool is_on);

 private:
  void read();

  Invocation& invocation_;
  std::optional<Solver> solver_;
  Limits limits_;
  std::uint64_t batch_ = 1;
  std::size_t threads_ = 1;
};

std::vector<std::string> setting_names();
/// The words among the option's values; none for an unknown option.
std::vector<std::string> setting_choices(std::string_view name);

}  // namespace retort::cli
