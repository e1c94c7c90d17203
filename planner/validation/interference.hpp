// When steps may happen at one time.
//
// For PDDL this is the rule of PDDL 2.1: neither step adds or deletes what the other needs or forbids, and
// neither adds what the other deletes. For counted facts, neither gives what the other forbids, and there are
// copies enough for all that the steps take, and beside those for what any one of them needs. Either way,
// steps that apply alone and do not interfere apply in every order, with the same result.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "planner/explanation/obstacle.hpp"
#include "planner/lifted/simulator.hpp"

namespace retort::planner {

/// Keeps what the steps of each happening do with each fact, so a step is compared with all others at once.
class Interference {
 public:
  struct Clash {
    std::size_t other;
    std::string cause;  ///< "(a) deletes (p), which (b) needs".
  };

  Interference(const Problem& problem, const Simulator& simulator, Budget& budget)
      : problem_(problem), simulator_(simulator), evaluator_(*problem.program, budget) {}

  /// Adds a step to a happening, unless it interferes with one that is there. The caller numbers both. The
  /// simulator is in the situation before the happening, where the firing applies.
  std::optional<Clash> join(std::size_t happening, std::size_t step, const Firing& firing);
  /// Takes back the last step that joined.
  void leave();

 private:
  enum Use : std::uint8_t { needs, forbids, adds, deletes, gives, takes, keeps, borrows, kinds_of_use };
  struct User {
    std::size_t step;
    Term label;
  };
  struct Uses {
    std::array<std::optional<User>, kinds_of_use> users;  // One for each use; of `keeps`, who keeps most.
    Count taken = 0;                                      // By all together.
    Count kept = 0;
  };
  using Key = std::pair<std::size_t, Term>;
  using Footprint = std::vector<std::pair<Term, Uses>>;

  Footprint footprint_of(User user, const Firing& firing);
  std::optional<Clash> clash_over(Term fact, const Uses& earlier, const Uses& later) const;

  const Problem& problem_;
  const Simulator& simulator_;
  GroundEvaluator evaluator_;
  absl::flat_hash_map<Key, Uses> uses_;
  std::vector<std::vector<std::pair<Key, Uses>>> trail_;  // By step that joined: the entries as they were.
};

/// How `other` would clear a part of the obstacle to the step `label`: "(b) needs (q), which (a) gives".
std::optional<std::string> dependence(const Problem& problem, const Obstacle& obstacle, Term label,
                                      const Step& other);

}  // namespace retort::planner
