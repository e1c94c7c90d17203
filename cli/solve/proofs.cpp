#include "cli/solve/proofs.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/limits/within_limits.hpp"
#include "engine/proofs/finding/prover.hpp"
#include "engine/proofs/trees/checker.hpp"
#include "engine/proofs/trees/translation.hpp"

namespace retort::cli {
namespace {

/// Past this depth the numbers alone show the tree.
constexpr std::uint32_t deepest_indent = 24;

const char* calculus_name(const proofs::Proof& proof) {
  return proof.calculus == proofs::Proof::Calculus::gorc ? "GORC" : "BRC";
}

std::size_t count_assumptions(const proofs::Proof& proof, const std::vector<proofs::Line>& lines) {
  return std::ranges::count(lines, proofs::Law::assumption,
                            [&](const proofs::Line& line) { return proof.inferences[line.inference].law; });
}

}  // namespace

ProofPrinter::ProofPrinter(Invocation& invocation, const Program& program, const Goal& goal,
                           const MutationStrategy& strategy)
    : invocation_(invocation), program_(program), goal_(goal), strategy_(strategy) {
  invocation.begin_list("proofs");
}

void ProofPrinter::prove(const Answer& answer) {
  invocation_.output.flush();  // The answer should not wait for its proof.
  std::string dumped = "null";
  const auto find_and_write = [&] {
    const proofs::Proof proof = checked_proof(answer);
    if (invocation_.wants_json()) {
      dumped = as_json(proof);
    } else {
      write_text(proof);
    }
  };
  try {
    if (!within_limits(invocation_.context.budget, find_and_write))
      give_up("the proof of this answer is not finished");
  } catch (const proofs::TooLarge& limit) {
    give_up(std::string("this answer is not proved: ") + limit.what());
  }
  if (invocation_.wants_json()) invocation_.add_to_list("proofs", dumped);
}

void ProofPrinter::give_up(const std::string& why) {
  has_proved_all_ = false;
  invocation_.say(why);
}

proofs::Proof ProofPrinter::checked_proof(const Answer& answer) const {
  Budget& budget = invocation_.context.budget;
  const std::vector<proofs::Claim> claims = proofs::claims_of(program_, goal_, answer.values, budget);
  std::optional<proofs::Proof> proof = proofs::prove(program_, claims, strategy_, budget);
  if (!proof) fail_running(goal_.span, "an answer has no proof, which is a fault in Retort");
  if (invocation_.arguments.has("--brc")) proof = to_brc(program_, *proof, budget);
  if (const auto flaw = find_flaw(program_, *proof, claims, budget))
    fail_running(goal_.span, "the checker rejects a proof, which is a fault in Retort: " + *flaw);
  return std::move(*proof);
}

void ProofPrinter::write_text(const proofs::Proof& proof) {
  const std::vector<proofs::Line> lines = lay_out(proof, invocation_.context.budget);
  const std::size_t width = std::to_string(lines.size()).size();
  for (std::size_t number = 1; const proofs::Line& line : polled(lines, invocation_.context.budget)) {
    const proofs::Inference& inference = proof.inferences[line.inference];
    std::string reason = label(inference.law);
    for (const std::uint32_t premise : line.premises) reason += fmt::format(" {}", premise + 1);
    invocation_.write(fmt::format("  {:>{}}  {:{}}{}  [{}]\n", number++, width, "",
                                  2 * std::min(line.depth, deepest_indent),
                                  print(program_, inference.conclusion, invocation_.context.budget), reason));
  }
  const std::size_t assumptions = count_assumptions(proof, lines);
  invocation_.write(fmt::format(
      "  checked in {}{}\n", calculus_name(proof),
      assumptions == 0 ? "" : fmt::format(", with {} assumed of fails, once or solutions", assumptions)));
  invocation_.output.flush();
}

std::string ProofPrinter::as_json(const proofs::Proof& proof) const {
  const std::vector<proofs::Line> lines = lay_out(proof, invocation_.context.budget);
  std::string text = fmt::format(R"({{"calculus":"{}","assumptions":{},"steps":[)", calculus_name(proof),
                                 count_assumptions(proof, lines));
  for (const proofs::Line& line : polled(lines, invocation_.context.budget)) {
    const proofs::Inference& inference = proof.inferences[line.inference];
    if (&line != lines.data()) text += ',';
    text += dump({{"statement", print(program_, inference.conclusion, invocation_.context.budget)},
                  {"rule", label(inference.law)},
                  {"premises", line.premises}});
  }
  return std::move(text) + "]}";
}

}  // namespace retort::cli
