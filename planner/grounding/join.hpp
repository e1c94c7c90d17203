// Fills an action's open patterns from the relations, by nested look-ups in indexes. Nested loops find
// the same matches in any order, and a fact that matches has the known arguments, so it is in their bucket.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "planner/grounding/action_template.hpp"
#include "planner/grounding/fact_table.hpp"
#include "theories/reactions/ground_evaluator.hpp"

namespace retort::planner {

/// Where a join does its work.
struct Filling {
  GroundEvaluator& evaluator;
  std::function<void()> on_match;
  /// Called after every few thousand facts tried. It may throw.
  std::function<void()> on_progress;

  std::vector<Term> bindings;
  std::vector<FactId> slots;
  std::uint64_t tried = 0;
};

class Join {
 public:
  /// Orders the patterns by the relations' present sizes, the one that promises the fewest matches first.
  /// With a `trigger`, the join starts from a given fact in that slot.
  Join(const ActionTemplate& schema, std::optional<std::size_t> trigger, Relations& relations,
       PlannerSwitches switches, const Budget& budget);

  /// Finds every match, for a join without a trigger.
  void run(Filling& filling) const { extend(0, {}, filling); }
  /// Finds the matches in which the trigger is the first slot to hold the newest fact. Over all triggers,
  /// that is each match with this fact once.
  void run(NumberedFact newest, Filling& filling) const { try_fact(0, newest, newest.fact, filling); }

 private:
  class Agenda;

  struct Level {
    std::size_t slot;
    Term pattern;
    const ColumnIndex* index;
    bool precedes_trigger;
    std::vector<std::size_t> binds;
    std::vector<Equation> equations;
    std::vector<Term> inequalities;
  };

  void extend(std::size_t depth, Term newest, Filling& filling) const;
  void try_fact(std::size_t depth, NumberedFact row, Term newest, Filling& filling) const;

  std::vector<Level> levels_;
};

}  // namespace retort::planner
