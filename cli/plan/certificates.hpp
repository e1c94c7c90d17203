// The option `--certificate` of `plan` and `validate`.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "cli/shell/invocation.hpp"
#include "planner/problem/problem.hpp"

namespace retort::cli {

/// The file that `plan --certificate` names, if any. It is begun at once, so that a bad path wastes no
/// search.
class CertificateFile {
 public:
  explicit CertificateFile(Invocation& invocation);

  /// Certifies the first plan. With no plan, no file is written.
  void write(const planner::Problem& problem, std::span<const planner::Solution> plans);

 private:
  Invocation& invocation_;
  std::optional<std::string> path_;
  std::optional<Output> file_;
};

ExitCode validate_certificate(Invocation& invocation, const std::string& path);

}  // namespace retort::cli
