#include "planner/certificate/certify.hpp"

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "planner/certificate/derivation.hpp"
#include "planner/certificate/instances.hpp"
#include "planner/certificate/proof.hpp"
#include "planner/certificate/statement.hpp"
#include "planner/certificate/verify.hpp"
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
  std::optional<Cases> situation;
  if (!problem.is_plain) {
    situation.emplace(problem, budget);
    for (const auto [fact, count] : problem.initial)
      if (problem.is_changing(fact.symbol())) situation->change(fact, count);
  }
  const auto case_for = [&](const auto& subject) {
    return situation ? spell_case(problem, situation->case_of(situation->observe(subject).reads)) : "";
  };
  const auto place_of = [&](const Step& step) {
    const auto [place, is_new] =
        places.try_emplace(names.name(step.firing) + case_for(step.firing), places.size());
    if (is_new)
      if (const auto obstacle = derivation.add(place->first, step.firing))
        fail_running({}, fmt::format("the plan's step {} is not allowed: {}", place->first, *obstacle));
    return place->second;
  };
  // A step that recurs is spelled once, unless it has cases.
  absl::flat_hash_map<const Step*, std::size_t> named;
  std::vector<std::size_t> steps;
  for (const Step& step : polled(plan.steps, budget)) {
    const auto [entry, is_new] = named.try_emplace(&step);
    if (is_new || situation) entry->second = place_of(step);
    steps.push_back(entry->second);
    if (!situation) continue;
    for (const auto [fact, count] : step.takes) situation->change(fact, -count);
    for (const auto [fact, count] : step.gives) situation->change(fact, count);
  }
  if (situation)
    if (const auto obstacle = derivation.add_goal_case(case_for(std::span(problem.goal.conditions))))
      fail_running({}, "the plan's end is not allowed: " + *obstacle);
  const Claim claim = derivation.claim().value();
  return fmt::format(preface, counted(steps.size(), "step")) + write_statement(claim, budget) +
         write_proof(claim, steps, budget);
}

}  // namespace

const std::string& certify(const Problem& problem, const Solution& plan, Context& context) {
  context.budget.enter_phase("certifying");
  const Source& written =
      context.sources.add("<certificate>", write_certificate(problem, plan, context.budget));
  require_readable(written.text.size());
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
