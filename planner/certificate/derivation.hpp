// Works out a claim from a problem. This is where a certificate gets the meaning of an action from, and it
// uses nothing of grounding, search or replay.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "planner/certificate/cases.hpp"
#include "planner/certificate/claim.hpp"
#include "theories/reactions/ground_evaluator.hpp"

namespace retort::planner::certificate {

class Derivation {
 public:
  Derivation(const Problem& problem, Budget& budget);

  /// Adds the firing to the claim's actions, or else says why no situation allows it. In a problem that is
  /// not plain, the name ends in a case, of facts that are initial or that an earlier action gives.
  std::optional<std::string> add(std::string name, const Firing& firing);
  /// For a problem that is not plain, after its actions: says why the goal's conditions do not hold in this
  /// case, or the constraints at the start.
  std::optional<std::string> add_goal_case(std::string name);

  /// Nothing if the goal wants a fact both there and absent.
  std::optional<Claim> claim() const;

 private:
  using Effects = absl::flat_hash_map<Term, Effect>;

  struct Assumption {
    std::string name;
    Effects effects;
    formulas::Reads reads;  // Those of these facts that have no effect are absent.
  };

  template <typename Subject>
  std::optional<std::string> add_case(const Subject& subject, Assumption& assumption);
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
  /// The types of objects, and the values of functions that never change, each under its `without_cost`. They
  /// are not part of a situation.
  absl::flat_hash_map<Term, Term> background_;
  std::vector<Assumption> actions_;
  // These are for a problem that is not plain.
  std::optional<Cases> cases_;
  absl::flat_hash_map<std::string, Term> changing_facts_;  // Those mentioned so far, by their spellings.
  std::optional<Assumption> goal_case_;
};

}  // namespace retort::planner::certificate
