#include "planner/certificate/certify.hpp"

#include <fmt/core.h>

#include "engine/source/reading.hpp"
#include "planner/certificate/derivation.hpp"
#include "planner/certificate/instances.hpp"
#include "planner/certificate/proof.hpp"
#include "planner/certificate/statement.hpp"
#include "planner/certificate/verify.hpp"
#include "planner/description/wording.hpp"
#include "theories/dependent/rejection.hpp"

namespace retort::planner::certificate {
namespace {

constexpr const char* preface =
    R"(-- A plan of {}, as a proof that the goal can be reached. The plan is at the end.
--
--     retort validate PROBLEM --certificate THIS-FILE
--
-- derives every assumption below afresh from the problem, and has the kernel check the rest.
-- This form of certificate is fixed: every later release of Retort checks it too.

)";

std::string write_certificate(const Problem& problem, const Solution& plan, Budget& budget) {
  const InstanceNames names(problem);
  Derivation derivation(problem, budget);
  absl::flat_hash_map<std::string, std::size_t> places;
  std::vector<std::size_t> steps;
  for (const Step& step : plan.steps) {
    const auto [place, is_new] = places.try_emplace(names.name(step.firing), places.size());
    if (is_new)
      if (const auto obstacle = derivation.add(place->first, step.firing))
        fail_running({}, fmt::format("the plan's step {} is not allowed: {}", place->first, *obstacle));
    steps.push_back(place->second);
  }
  const Claim claim = derivation.claim().value();
  return fmt::format(preface, counted(steps.size(), "step")) + write_statement(claim, budget) +
         write_proof(claim, steps, budget);
}

}  // namespace

const std::string& certify(const Problem& problem, const Solution& plan, Context& context) {
  context.budget.enter_phase("certifying");
  const Source& written =
      context.sources.add("<certificate>", write_certificate(problem, plan, context.budget));
  if (written.text.size() > largest_source)
    refuse({}, fmt::format("no certificate can express this plan: the file would be larger than {} MiB, and "
                           "could not be read",
                           largest_source >> 20));
  try {
    verify(problem, written, context);
  } catch (const dependent::Rejection& rejection) {
    fail_running({}, fmt::format("the plan's certificate does not check: {}", rejection.what()));
  } catch (const dependent::TooDeep& limit) {
    refuse({}, fmt::format("no certificate can express this plan: {}", limit.what()));
  }
  return written.text;
}

}  // namespace retort::planner::certificate
