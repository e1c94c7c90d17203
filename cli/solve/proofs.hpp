// `solve --proof`: finds, checks and prints a proof of each answer.
#pragma once

#include <string>

#include "cli/shell/invocation.hpp"
#include "engine/language/solving/answer.hpp"
#include "engine/proofs/trees/proof.hpp"

namespace retort::cli {

class ProofPrinter {
 public:
  ProofPrinter(Invocation& invocation, const Program& program, const Goal& goal,
               const MutationStrategy& strategy);

  /// Returns if a limit comes first. In the JSON the answer's proof is then null.
  void prove(const Answer& answer);
  bool has_proved_all() const { return has_proved_all_; }

 private:
  void give_up(const std::string& why);
  proofs::Proof checked_proof(const Answer& answer) const;
  void write_text(const proofs::Proof& proof);
  std::string as_json(const proofs::Proof& proof) const;

  Invocation& invocation_;
  const Program& program_;
  const Goal& goal_;
  const MutationStrategy& strategy_;
  bool has_proved_all_ = true;
};

}  // namespace retort::cli
