#include "cli/plan/certificates.hpp"

#include "cli/check/proofs.hpp"
#include "planner/certificate/certify.hpp"
#include "planner/certificate/verify.hpp"
#include "planner/planning/load.hpp"

namespace retort::cli {

CertificateFile::CertificateFile(Invocation& invocation)
    : invocation_(invocation), path_(invocation.arguments.text("--certificate")) {
  if (!path_) return;
  for (const char* option : {"--explore", "--emit"}) invocation.arguments.exclude("--certificate", option);
  if (path_ == "-") refuse({}, "--certificate needs a file, since the plan goes to standard output");
  file_.emplace(path_);
}

void CertificateFile::write(const planner::Problem& problem, std::span<const planner::Solution> plans) {
  if (!file_ || plans.empty()) return;
  try {
    file_->write(invocation_.abandonably([&]() -> std::string_view {
      return planner::certificate::certify(problem, plans.front(), invocation_.context);
    }));
  } catch (const Stopped&) {
    invocation_.say("no certificate was written");
    throw;
  }
  file_->commit();
  invocation_.json["certificate"] = *path_;
  if (!invocation_.wants_json()) invocation_.say("certificate checked and written to " + *path_);
}

ExitCode validate_certificate(Invocation& invocation, const std::string& path) {
  for (const char* option : {"--plan", "--trace"}) invocation.arguments.exclude("--certificate", option);
  Context& context = invocation.context;
  const planner::Problem problem =
      invocation.abandonably([&] { return planner::load_problem(invocation.arguments.operands, context); });
  invocation.report_warnings();
  return report_verdict(invocation, [&] {
    planner::certificate::verify(problem, context.sources.load(path), context);
    if (!invocation.wants_json())
      invocation.write("valid: the certificate proves that the goal can be reached\n");
  });
}

}  // namespace retort::cli
