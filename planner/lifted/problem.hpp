// A planning problem as it runs: an ACRWL program, the reactions found in its rules, and the data beside it.
// Nothing past this point sees YAML or PDDL.
#pragma once

#include <memory>
#include <string>
#include <vector>

#include <gmpxx.h>

#include "engine/language/program/program.hpp"
#include "planner/base/quantities.hpp"
#include "planner/lifted/solution.hpp"
#include "planner/lifted/vocabulary.hpp"
#include "theories/reactions/formulas/background.hpp"
#include "theories/reactions/parts.hpp"

namespace retort::planner {

/// Counts equal terms, in the order of their first occurrence.
std::vector<Copies> tally(std::span<const Term> facts);

/// One part of a goal: at least `count` copies, or if that is 0, none.
struct Wanted {
  Term fact;
  Count count = 1;
  Span span;

  bool is_met_by(Count copies) const { return count == 0 ? copies == 0 : copies >= count; }
};

/// A condition on a whole situation.
struct Requirement {
  Term formula;
  Span span;
};

struct Objective {
  std::vector<Wanted> parts;
  bool exact = false;  ///< The last situation holds nothing else.
  Span span;
  std::vector<Requirement> conditions;
};

/// What becomes of a step that costs less than nothing, since it improves PDDL's metric.
enum class ImprovingSteps : std::uint8_t {
  none,     ///< There should be none, so it is a runtime error.
  allowed,  ///< Search takes it to be free, and so can call no plan a cheapest one.
  refused,  ///< A cheapest plan was asked for, so it is bad input.
};

struct MetricStart {
  mpq_class start;
  bool is_maximised = false;
};

/// An action is a rule of `execAction`. Its one label is the step.
///
/// In a plain problem, its one output, if any, is the cost. A YAML action has `taken`, `kept` and `products`;
/// a PDDL action has `present`, `erased` and `ensured`. Both may have `absent` and `conditions`, and ask for
/// types as `present` facts.
///
/// In any other problem, `present` and `conditions` only bind its variables, and the rest is in `guards` and
/// `effects`, which are never empty.
using Action = Reaction;
/// What grounding, the simulator and certificates each handle.
inline constexpr std::array action_parts = {&Action::labels,  &Action::taken,      &Action::kept,
                                            &Action::present, &Action::conditions, &Action::absent,
                                            &Action::erased,  &Action::ensured,    &Action::products,
                                            &Action::outputs, &Action::guards,     &Action::effects};

/// The patterns that need copies of their own: those taken and those kept.
std::vector<Copies> required_by(const Action& action);

/// Its spans point into the `Context` that it was loaded with.
struct Problem {
  /// Whether any rule takes or gives facts of this predicate, or of one that it is derived from.
  bool is_changing(Symbol predicate) const { return changing[predicate.index()]; }
  /// The action that makes steps like this one. Their constructors are declared in the order of the rules.
  std::size_t action_of(Term label) const {
    return label.symbol().index() - actions.front().labels[0].symbol().index();
  }
  const std::string& name_of(const Action& action) const {
    return vocabulary.word(action.labels[0].symbol());
  }

  std::string title;
  std::shared_ptr<Program> program;
  Symbol exec_action;
  Symbol exec_plan;
  std::vector<Action> actions;  ///< At least one.
  /// By action: those of its `kept` that its file takes and gives back. Steps of one time cannot share them.
  std::vector<std::vector<Term>> borrowed;
  std::vector<Copies> initial;  ///< Each fact once. Those whose `Vocabulary::role` is not `fact` are ours.
  Objective goal;
  std::vector<Requirement> constraints;  ///< They hold in each situation of a plan, the first and last too.
  std::shared_ptr<const formulas::Background> background;

  Vocabulary vocabulary;
  std::vector<Term> objects;
  std::vector<bool> changing;  ///< By `Symbol::index`.
  int cost_decimals = 0;       ///< `costs.hpp` explains these two.
  int dropped_cost_digits = 0;
  bool has_costs = false;  ///< Otherwise each step costs 1.
  ImprovingSteps improving_steps = ImprovingSteps::none;
  std::optional<MetricStart> metric;
  bool is_plain = true;
  bool is_blocksworld = false;
};

}  // namespace retort::planner
