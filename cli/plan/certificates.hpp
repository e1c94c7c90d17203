// The option `--certificate` of `plan` and `validate`.
#pragma once

#include <span>
#include <string>

#include "cli/shell/invocation.hpp"
#include "planner/lifted/problem.hpp"

namespace retort::cli {

/// The file that `plan --certificate` names, if any.
class CertificateFile {
 public:
  explicit CertificateFile(Invocation& invocation);

  /// Certifies the first plan. With no plan, no file is written.
  void write(const planner::Problem& problem, std::span<const planner::Solution> plans);

 private:
  Invocation& invocation_;
  Output* file_;
};

ExitCode validate_certificate(Invocation& invocation, const std::string& path);

}  // namespace retort::cli
