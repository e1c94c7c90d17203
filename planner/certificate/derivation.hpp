// Works out a claim from a problem. This is where a certificate gets the meaning of an action from, and it
// uses nothing of grounding, search or replay.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "planner/certificate/claim.hpp"
#include "theories/reactions/ground_evaluator.hpp"

namespace retort::planner::certificate {

class Derivation {
 public:
  Derivation(const Problem& problem, Budget& budget);

  /// Adds the firing to the claim's actions, or else says why no situation allows it.
  std::optional<std::string> add(std::string name, const Firing& firing);
  /// Nothing if the goal wants a fact both there and absent.
  std::optional<Claim> claim() const;

 private:
  using Effects = absl::flat_hash_map<Term, Effect>;

  Term without_cost(Term fact) const;
  std::optional<std::string> find_needs(const Firing& firing, Effects& effects);
  void find_changes(const Firing& firing, Effects& effects);
  void require_cost(const Firing& firing);
  std::optional<Effects> goal_effects() const;
  /// Each fact that the claim mentions, by its spelling.
  std::map<std::string, Term> row(const Effects& goal) const;

  const Problem& problem_;
  Budget& budget_;
  GroundEvaluator evaluator_;
  std::vector<Copies> initial_;
  /// The types of objects, and the cost functions that have a value, each under its `without_cost`. They are
  /// not part of a situation.
  absl::flat_hash_map<Term, Term> background_;
  std::vector<std::pair<std::string, Effects>> actions_;
};

}  // namespace retort::planner::certificate
