// When steps may happen at one time.
//
// For PDDL this is the rule of PDDL 2.1: neither step adds or deletes what the other needs or forbids, and
// neither adds what the other deletes. For counted facts, neither gives what the other forbids, and there are
// copies enough for all that the steps take, and beside those for what any one of them needs. Either way,
// steps that apply alone and do not interfere apply in every order, with the same result.
//
// Where actions have formulas, neither may also change what the other's formulas read, and both may update
// one number only by increasing it.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "planner/explanation/obstacle.hpp"
#include "planner/lifted/simulator.hpp"
#include "theories/reactions/formulas/outcome.hpp"
#include "theories/reactions/formulas/recording_view.hpp"

namespace retort::planner {

/// Keeps what the steps of each happening do with each fact, so a step is compared with all others at once.
class Interference {
 public:
  struct Clash {
    std::size_t other;
    std::string cause;  ///< "(a) deletes (p), which (b) needs".
  };

  Interference(const Problem& problem, Simulator& simulator, Budget& budget)
      : problem_(problem), simulator_(simulator), budget_(budget), evaluator_(*problem.program, budget) {}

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

  /// A step whose action has formulas.
  struct Member {
    std::size_t happening;
    User user;
    formulas::Reads reads;
    std::vector<formulas::Change> changes;
  };

  Member member_for(std::size_t happening, User user, const Firing& firing);
  std::optional<std::string> disturbance(const Member& writer, const Member& other) const;
  Footprint footprint_of(const Member& member, const Firing& firing);
  std::optional<Clash> clash_over(Term fact, const Uses& earlier, const Uses& later) const;

  const Problem& problem_;
  Simulator& simulator_;
  const Budget& budget_;
  GroundEvaluator evaluator_;
  absl::flat_hash_map<Key, Uses> uses_;
  std::vector<Member> members_;                           // By step that joined, unless the problem is plain.
  std::vector<std::vector<std::pair<Key, Uses>>> trail_;  // By step that joined: the entries as they were.
};

/// How `other` would clear a part of the obstacle to the step `label`: "(b) needs (q), which (a) gives".
std::optional<std::string> dependence(const Problem& problem, const Obstacle& obstacle, Term label,
                                      const Step& other);

}  // namespace retort::planner
