#include "planner/checking/validation.hpp"

#include <algorithm>
#include <deque>

#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "engine/source/wording.hpp"
#include "planner/checking/obstacle.hpp"
#include "planner/problem/bindings.hpp"
#include "theories/multiset/strategies/strategies.hpp"

namespace retort::planner {
namespace {

/// Depth first over the ways to make each step, passing over a situation that has failed at the same step.
class PlanWalk {
 public:
  /// Starts in the world's situation, and leaves the world as it was.
  PlanWalk(const Problem& problem, const WrittenPlan& plan, const LabelReader& labels, World& world,
           Budget& budget)
      : problem_(problem), plan_(plan), budget_(budget), labels_(labels), world_(world) {}

  Verdict run() && {
    while (path_.size() < plan_.steps.size() || !reaches_goal()) {
      if (path_.size() < plan_.steps.size()) path_.push_back({ways_to_make_next_step()});
      if (!advance()) return {std::move(fault_), {}};
    }
    Steps::Pool steps;
    Cost cost = 0;
    for (; !path_.empty(); path_.pop_back()) {
      budget_.check();
      Step& step = path_.back().ways[path_.back().tried - 1];
      world_.undo(step);
      cost += step.cost;
      steps.push_front(std::move(step));
    }
    return {std::nullopt, {Steps(std::move(steps)), cost}};
  }

 private:
  struct Choice {
    std::vector<Step> ways;
    std::size_t tried = 0;  // The last of these is applied.
  };

  /// Applies the next way of the last step that has one left.
  bool advance() {
    while (!path_.empty()) {
      if (!budget_.allows_step()) throw Stopped(budget_.reason());
      Choice& choice = path_.back();
      if (choice.tried > 0) undo(choice.ways[choice.tried - 1]);
      if (choice.tried == choice.ways.size()) {
        path_.pop_back();
        continue;
      }
      budget_.spend(1);
      apply(choice.ways[choice.tried++]);
      has_branched_ |= choice.ways.size() > 1;
      if (!has_branched_ || met_.insert({path_.size(), fingerprint_}).second) return true;
    }
    return false;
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
    world_.apply(step);
    fingerprint_ += fingerprint_of(step);
  }

  void undo(const Step& step) {
    world_.undo(step);
    fingerprint_ -= fingerprint_of(step);
  }

  /// The fault to report is the one that lies furthest along the plan.
  bool is_furthest_yet() {
    if (fault_ && path_.size() <= fault_at_) return false;
    fault_at_ = path_.size();
    return true;
  }

  std::vector<Step> ways_to_make_next_step() {
    const WrittenStep& written = plan_.steps[path_.size()];
    const auto [labels, complaint] = labels_.read(written);
    std::vector<Step> ways;
    for (const Term label : labels) std::ranges::move(world_.steps_named(label), std::back_inserter(ways));
    std::ranges::stable_sort(ways, {}, &Step::cost);
    if (ways.empty() && is_furthest_yet()) {
      const std::size_t number = path_.size() + 1;
      fault_.emplace(written.span, labels.empty()
                                       ? fmt::format("step {}: {}", number, complaint)
                                       : fmt::format("step {}, {}, does not apply: it {}", number,
                                                     problem_.vocabulary.spell(labels[0]), lack(labels[0])));
    }
    return ways;
  }

  std::string lack(Term label) {
    const Action& action = problem_.actions[problem_.action_of(label)];
    Bindings bindings = no_bindings(action.variables.size());
    if (!match(action.labels[0], label, bindings)) return "needs arguments that its equalities allow";
    const Census census(world_.facts(), false, budget_);
    const Obstacle obstacle = find_obstacle(problem_, action, bindings, census, budget_).value();
    const Count held = obstacle.missing.size() == 1 ? census.count(obstacle.missing[0].fact) : 0;
    return describe(problem_, obstacle) + (held > 0 ? fmt::format(", and there is only {}", held) : "");
  }

  bool reaches_goal() {
    if (world_.satisfies(problem_.goal)) return true;
    if (is_furthest_yet())
      fault_.emplace(plan_.steps.empty() ? plan_.start : plan_.steps.back().span, shortfall());
    return false;
  }

  std::string shortfall() const {
    const Vocabulary& vocabulary = problem_.vocabulary;
    std::vector<std::string> facts;
    absl::flat_hash_map<Term, Count> wanted;
    for (const Wanted& part : problem_.goal.parts) {
      wanted[part.fact] = part.count;
      if (!part.is_met_by(world_.count(part.fact))) facts.push_back(vocabulary.spell(part.fact, part.count));
    }
    const std::string steps = counted(plan_.steps.size(), "step");
    if (!facts.empty()) return fmt::format("after {} the goal still lacks {}", steps, listed(facts));
    for (const auto [fact, count] : world_.facts()) {
      if (count > wanted[fact]) facts.push_back(vocabulary.spell(fact, count - wanted[fact]));
    }
    return fmt::format("after {} the situation holds {} beyond the exact goal", steps, listed(facts));
  }

  const Problem& problem_;
  const WrittenPlan& plan_;
  Budget& budget_;
  const LabelReader& labels_;
  World& world_;
  std::deque<Choice> path_;
  std::uint64_t fingerprint_ = 0;  // Of the difference from the initial situation.
  bool has_branched_ = false;      // Until then no situation can be met twice.
  absl::flat_hash_set<std::pair<std::size_t, std::uint64_t>> met_;
  std::optional<Diagnostic> fault_;
  std::size_t fault_at_ = 0;
};

}  // namespace

Validator::Validator(const Problem& problem, Budget& budget)
    : problem_(problem), budget_(budget), labels_(problem), world_(problem, default_strategy(), budget) {
  budget.enter_phase("validating");
}

Verdict Validator::check(const WrittenPlan& plan) {
  return PlanWalk(problem_, plan, labels_, world_, budget_).run();
}

}  // namespace retort::planner
