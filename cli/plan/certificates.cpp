#include "cli/plan/certificates.hpp"

#include "cli/check/proofs.hpp"
#include "cli/plan/problem.hpp"
#include "planner/certificate/certify.hpp"
#include "planner/certificate/verify.hpp"

namespace retort::cli {

CertificateFile::CertificateFile(Invocation& invocation)
    : invocation_(invocation), file_(invocation.outputs.named_by("--certificate")) {
  if (file_ == nullptr) return;
  for (const char* option : {"--explore", "--emit"}) invocation.arguments.exclude("--certificate", option);
  if (file_->path() == "-") refuse({}, "--certificate needs a file, since the plan goes to standard output");
}

void CertificateFile::write(const planner::Problem& problem, std::span<const planner::Solution> plans) {
  if (file_ == nullptr || plans.empty()) return;
  file_->write(invocation_.abandonably([&]() -> std::string_view {
    return planner::certificate::certify(problem, plans.front(), invocation_.context);
  }));
  file_->commit();
  invocation_.json["certificate"] = file_->path();
  if (!invocation_.wants_json()) invocation_.say("certificate checked and written to " + file_->path());
}

ExitCode validate_certificate(Invocation& invocation, const std::string& path) {
  for (const char* option : {"--plan", "--trace"}) invocation.arguments.exclude("--certificate", option);
  Context& context = invocation.context;
  const planner::Problem problem = read_problem(invocation);
  return report_verdict(invocation, [&] {
    planner::certificate::verify(problem, context.sources.load(path), context);
    if (!invocation.wants_json())
      invocation.write("valid: the certificate proves that the goal can be reached\n");
  });
}

}  // namespace retort::cli
