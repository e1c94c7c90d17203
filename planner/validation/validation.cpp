#include "planner/validation/validation.hpp"

#include <algorithm>
#include <deque>
#include <utility>

#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/language/terms/integer.hpp"
#include "planner/explanation/conflict.hpp"
#include "planner/explanation/obstacle.hpp"
#include "planner/lifted/bindings.hpp"
#include "planner/validation/interference.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::planner {
namespace {

/// Depth first over the ways to make each step, passing over a situation that has failed at the same step.
///
/// The steps of one time are a *happening*, and any other step is one by itself. All the steps of a happening
/// are chosen in the situation before it, and take effect when the last is chosen.
class PlanWalk {
 public:
  /// Starts in the simulator's situation, and leaves the simulator as it was.
  PlanWalk(const Problem& problem, const WrittenPlan& plan, const LabelReader& labels, Simulator& simulator,
           Budget& budget)
      : problem_(problem),
        plan_(plan),
        budget_(budget),
        labels_(labels),
        simulator_(simulator),
        interference_(problem, simulator, budget) {}

  Verdict run() && {
    if (const Requirement* broken = simulator_.first_unmet(problem_.constraints))
      return {Diagnostic(plan_.start, "the initial situation " +
                                          describe_breach(problem_, *broken, simulator_.interpreter())),
              {}};
    while (path_.size() < plan_.steps.size() || !reaches_goal()) {
      if (path_.size() < plan_.steps.size()) open_next_step();
      if (!advance()) return {std::move(fault_), {}};
    }
    Steps::Pool steps;
    Cost cost = 0;
    for (; !path_.empty(); path_.pop_back()) {
      budget_.check();
      Step& step = path_.back().way();
      simulator_.undo(step);
      cost += step.cost;
      steps.push_front(std::move(step));
    }
    return {std::nullopt, {Steps(std::move(steps)), cost}};
  }

 private:
  struct Choice {
    Step& way() { return ways[tried - 1]; }

    std::vector<Step> ways;
    std::size_t first;  // The step that its happening starts with.
    std::size_t tried = 0;
    bool is_made = false;
    std::uint64_t pending = 0;  // A fingerprint of the ways that have yet to take effect.
  };

  bool ends_happening(std::size_t step) const {
    return step + 1 == plan_.steps.size() || !plan_.steps[step + 1].joins_previous;
  }
  bool is_alone(std::size_t step) const { return !plan_.steps[step].joins_previous && ends_happening(step); }

  void open_next_step() {
    const std::size_t step = path_.size();
    Choice choice{ways_to_make(step), plan_.steps[step].joins_previous ? path_.back().first : step};
    if (choice.ways.empty() && is_furthest_yet(step)) blame_inapplicable(step, choice.first);
    path_.push_back(std::move(choice));
  }

  /// Makes the next way of the last step that has one left.
  bool advance() {
    while (!path_.empty()) {
      if (!budget_.allows_step()) throw Stopped(budget_.reason());
      Choice& choice = path_.back();
      if (std::exchange(choice.is_made, false)) take_back_last_step();
      if (choice.tried == choice.ways.size()) {
        path_.pop_back();
        continue;
      }
      budget_.spend(1);
      ++choice.tried;
      choice.is_made = make_last_step();
      has_branched_ |= choice.ways.size() > 1;
      if (choice.is_made && keeps_constraints() &&
          (!has_branched_ || met_.insert({path_.size(), fingerprint_ + choice.pending}).second))
        return true;
    }
    return false;
  }

  /// Those of one time are made together, so only the situation after them all counts.
  bool keeps_constraints() {
    const std::size_t step = path_.size() - 1;
    const Requirement* broken = ends_happening(step) ? simulator_.first_unmet(problem_.constraints) : nullptr;
    if (broken != nullptr && is_furthest_yet(step)) {
      fault_.emplace(
          plan_.steps[step].span,
          fmt::format("step {}, {}, {}", step + 1, problem_.vocabulary.spell(path_.back().way().label),
                      describe_breach(problem_, *broken, simulator_.interpreter())));
    }
    return broken == nullptr;
  }

  /// False if it interferes with an earlier step of its happening.
  bool make_last_step() {
    const std::size_t step = path_.size() - 1;
    Choice& choice = path_.back();
    if (is_alone(step)) {
      apply(choice.way());
      return true;
    }
    if (const auto clash = interference_.join(choice.first, step, choice.way().firing)) {
      if (is_furthest_yet(step))
        blame_pair(step, clash->other, choice.way().label, path_[clash->other].way().label, clash->cause);
      return false;
    }
    if (!ends_happening(step)) {
      const std::uint64_t before = step == choice.first ? 0 : path_[step - 1].pending;
      choice.pending = before + absl::HashOf(choice.way().label, choice.way().firing.bindings);
      return true;
    }
    for (std::size_t member = choice.first; member <= step; ++member) {
      budget_.check();
      // It still applies, but may change less: two steps can add one fact to a set.
      Step& way = path_[member].way();
      way = simulator_.step_for(way.firing).value();
      apply(way);
    }
    return true;
  }

  void take_back_last_step() {
    const std::size_t step = path_.size() - 1;
    if (!is_alone(step)) interference_.leave();
    if (!ends_happening(step)) return;
    for (std::size_t member = step + 1; member-- > path_.back().first;) undo(path_[member].way());
  }

  static std::uint64_t fingerprint_of(const Step& step) {
    const auto weight = [](Copies copies) {
      return (Term::mix(Term::mix(copies.fact.word())) | 1) * copies.count;
    };
    std::uint64_t sum = 0;
    for (const Copies copies : step.gives) sum += weight(copies);
    for (const Copies copies : step.takes) sum -= weight(copies);
    return sum;
  }

  void apply(const Step& step) {
    simulator_.apply(step);
    fingerprint_ += fingerprint_of(step);
  }

  void undo(const Step& step) {
    simulator_.undo(step);
    fingerprint_ -= fingerprint_of(step);
  }

  /// The fault to report is the one that lies furthest along the plan.
  bool is_furthest_yet(std::size_t step) {
    if (fault_ && step <= fault_at_) return false;
    fault_at_ = step;
    return true;
  }

  std::vector<Step> ways_to_make(std::size_t step) {
    std::vector<Step> ways;
    for (const Term label : labels_.read(plan_.steps[step]).labels)
      std::ranges::move(simulator_.steps_named(label), std::back_inserter(ways));
    std::ranges::stable_sort(ways, [](const Step& a, const Step& b) {
      return formulas::to_mpq(a.exact_cost) < formulas::to_mpq(b.exact_cost);
    });
    return ways;
  }

  void blame_inapplicable(std::size_t step, std::size_t first) {
    const WrittenStep& written = plan_.steps[step];
    const auto [labels, complaint] = labels_.read(written);
    if (labels.empty()) {
      fault_.emplace(written.span, fmt::format("step {}: {}", step + 1, complaint));
      return;
    }
    const Obstacle obstacle = obstacle_to(labels[0]);
    for (std::size_t other = first; other == first || !ends_happening(other - 1); ++other) {
      if (other == step) continue;
      budget_.check();
      for (const Step& way : ways_to_make(other)) {
        if (const auto cause = dependence(problem_, obstacle, labels[0], way))
          return blame_pair(step, other, labels[0], way.label, *cause);
      }
    }
    const bool is_scarce =
        obstacle.missing.size() == 1 && obstacle.conditions.empty() && obstacle.forbidden.empty();
    const Count held = is_scarce ? simulator_.count(obstacle.missing[0].fact) : 0;
    fault_.emplace(
        written.span,
        fmt::format("step {}, {}, does not apply{}: it {}{}", step + 1, problem_.vocabulary.spell(labels[0]),
                    is_alone(step) ? "" : " before the other steps of time " + written.time,
                    describe(problem_, obstacle),
                    held > 0 ? fmt::format(", and there is only {}", held) : ""));
  }

  void blame_pair(std::size_t step, std::size_t other, Term label, Term other_label,
                  const std::string& cause) {
    const WrittenStep& written = plan_.steps[step];
    fault_.emplace(written.span,
                   fmt::format("step {}, {}, and step {}, {}, cannot both happen at time {}: {}", step + 1,
                               problem_.vocabulary.spell(label), other + 1,
                               problem_.vocabulary.spell(other_label), written.time, cause));
  }

  Obstacle obstacle_to(Term label) {
    const Action& action = problem_.actions[problem_.action_of(label)];
    Bindings bindings = no_bindings(action.variables.size());
    if (!match(action.labels[0], label, bindings)) return unequal_arguments(problem_, action, label);
    return find_obstacle(problem_, action, bindings,
                         FactIndex(simulator_.facts(), false, simulator_.interpreter(), budget_), budget_)
        .value();
  }

  bool reaches_goal() {
    if (simulator_.satisfies(problem_.goal)) return true;
    if (plan_.steps.empty() && plan_.is_from_log)
      refuse(plan_.start,
             "this looks like a planner's output, but holds no steps; did it write the plan to a file?");
    if (is_furthest_yet(path_.size()))
      fault_.emplace(plan_.steps.empty() ? plan_.start : plan_.steps.back().span, shortfall());
    return false;
  }

  std::string shortfall() {
    const Vocabulary& vocabulary = problem_.vocabulary;
    std::vector<std::string> facts;
    absl::flat_hash_map<Term, Count> wanted;
    for (const Wanted& part : problem_.goal.parts) {
      wanted[part.fact] = part.count;
      if (!part.is_met_by(simulator_.count(part.fact)))
        facts.push_back(vocabulary.spell(part.fact, part.count));
    }
    if (const Requirement* unmet = simulator_.first_unmet(problem_.goal.conditions))
      facts.push_back(explain_failure(problem_, unmet->formula, simulator_.interpreter()).wanted);
    const std::string steps = counted(plan_.steps.size(), "step");
    if (!facts.empty()) return fmt::format("after {} the goal still lacks {}", steps, listed(facts));
    for (const auto [fact, count] : simulator_.facts()) {
      if (count > wanted[fact]) facts.push_back(vocabulary.spell(fact, count - wanted[fact]));
    }
    return fmt::format("after {} the situation holds {} beyond the exact goal", steps, listed(facts));
  }

  const Problem& problem_;
  const WrittenPlan& plan_;
  Budget& budget_;
  const LabelReader& labels_;
  Simulator& simulator_;
  Interference interference_;
  std::deque<Choice> path_;
  std::uint64_t fingerprint_ = 0;  // Of the difference from the initial situation.
  bool has_branched_ = false;      // Until then no situation can be met twice.
  absl::flat_hash_set<std::pair<std::size_t, std::uint64_t>> met_;
  std::optional<Diagnostic> fault_;
  std::size_t fault_at_ = 0;
};

}  // namespace

Validator::Validator(const Problem& problem, Budget& budget)
    : problem_(problem), budget_(budget), labels_(problem), simulator_(problem, default_strategy(), budget) {
  budget.enter_phase("validating");
}

Verdict Validator::check(const WrittenPlan& plan) {
  return PlanWalk(problem_, plan, labels_, simulator_, budget_).run();
}

}  // namespace retort::planner
