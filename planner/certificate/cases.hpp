// What a step does, or whether the goal holds, in a problem that is not plain. That depends on the situation,
// so a certificate states it for one *case*: exact counts of all the facts that its formulas read.
#pragma once

#include "planner/lifted/problem.hpp"
#include "theories/reactions/formulas/outcome.hpp"
#include "theories/reactions/formulas/recording_view.hpp"
#include "theories/reactions/formulas/store_view.hpp"
#include "theories/reactions/ground_evaluator.hpp"

namespace retort::planner::certificate {

struct Observation {
  std::optional<std::string> obstacle;  ///< If there is one, the rest means nothing.
  formulas::Reads reads;                ///< Among them, each fact that changes.
  std::vector<formulas::Difference> changes;
};

/// Holds the facts that never change, and those that it is given.
class Cases {
 public:
  Cases(const Problem& problem, Budget& budget);

  void change(Term fact, Count difference);

  /// These leave the situation as it is. The first also tests the constraints after the step.
  Observation observe(const Firing& firing);
  Observation observe(std::span<const Requirement> conditions);

  /// The facts that change, are there, and were read, in the order of their spellings.
  std::vector<Copies> case_of(const formulas::Reads& reads);

 private:
  bool all_hold(std::span<const Requirement> conditions, formulas::Interpreter& interpreter) const;
  std::optional<std::string> fire(const Firing& firing, formulas::Interpreter& interpreter,
                                  std::vector<formulas::Difference>& changes);

  const Problem& problem_;
  Budget& budget_;
  GroundEvaluator evaluator_;
  CountedStore store_;
  formulas::StoreView view_;
};

}  // namespace retort::planner::certificate
