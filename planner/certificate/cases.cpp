#include "planner/certificate/cases.hpp"

#include <map>
#include <ranges>

#include "planner/lifted/costs.hpp"

namespace retort::planner::certificate {
namespace {

/// Lists facts in the order of their spellings. A quantifier stops at the first value that decides it, so
/// only with a fixed order does it read the same in a case as in the whole situation.
class OrderedView final : public formulas::View {
 public:
  OrderedView(formulas::View& inner, const Vocabulary& vocabulary) : inner_(inner), vocabulary_(vocabulary) {}

  Term copies(Term fact) override { return inner_.copies(fact); }
  void list(Term pattern, std::vector<Term>& facts) override {
    inner_.list(pattern, facts);
    sort(facts);
  }
  void list_all(std::vector<Term>& facts) override {
    inner_.list_all(facts);
    sort(facts);
  }

 private:
  void sort(std::vector<Term>& facts) const {
    if (facts.size() < 2) return;
    std::multimap<std::string, Term> by_spelling;
    for (const Term fact : facts) by_spelling.emplace(vocabulary_.spell(fact), fact);
    std::ranges::copy(std::views::values(by_spelling), facts.begin());
  }

  formulas::View& inner_;
  const Vocabulary& vocabulary_;
};

}  // namespace

Cases::Cases(const Problem& problem, Budget& budget)
    : problem_(problem),
      budget_(budget),
      evaluator_(*problem.program, budget),
      view_(problem.program->terms, store_) {
  for (const auto [fact, count] : problem.initial)
    if (!problem.is_changing(fact.symbol())) change(fact, count);
}

void Cases::change(Term fact, Count difference) {
  if (difference > 0) store_.add(fact, difference);
  if (difference < 0) store_.remove(store_.find(fact), -difference);
}

Observation Cases::observe(const Firing& firing) {
  OrderedView ordered(view_, problem_.vocabulary);
  formulas::RecordingView view(ordered);
  formulas::Interpreter interpreter(*problem_.background, view, budget_);
  Observation seen;
  seen.obstacle = fire(firing, interpreter, seen.changes);
  for (const auto [fact, copies] : seen.changes) change(fact, copies);
  interpreter.forget();
  if (!seen.obstacle && !all_hold(problem_.constraints, interpreter))
    seen.obstacle = "it breaks a constraint";
  for (const auto [fact, copies] : seen.changes) change(fact, -copies);
  seen.reads = std::move(view.reads);
  return seen;
}

std::optional<std::string> Cases::fire(const Firing& firing, formulas::Interpreter& interpreter,
                                       std::vector<formulas::Difference>& changes) {
  const Action& action = problem_.actions[firing.action];
  for (const Term pattern : action.present)
    if (interpreter.view().copies(evaluator_.value(pattern, firing.bindings)) == Term::small(0))
      return "it lacks " + problem_.vocabulary.spell(evaluator_.value(pattern, firing.bindings));
  for (const Term condition : action.conditions)
    if (!evaluator_.holds(condition, firing.bindings)) return "its condition is false";
  interpreter.bind(firing.bindings);
  const formulas::Outcome outcome = formulas::fire(action, interpreter);
  if (outcome.applies != formulas::yes) return "its condition is false";
  as_cost(problem_, outcome.cost, action.rule->span);
  changes = formulas::differences(outcome.changes, max_count, interpreter);
  return std::nullopt;
}

Observation Cases::observe(std::span<const Requirement> conditions) {
  OrderedView ordered(view_, problem_.vocabulary);
  formulas::RecordingView view(ordered);
  formulas::Interpreter interpreter(*problem_.background, view, budget_);
  if (!all_hold(conditions, interpreter)) return {"a condition is false"};
  return {.reads = std::move(view.reads)};
}

bool Cases::all_hold(std::span<const Requirement> conditions, formulas::Interpreter& interpreter) const {
  return std::ranges::all_of(conditions, [&](const Requirement& each) {
    interpreter.bind({});
    return interpreter.evaluate(each.formula) == formulas::yes;
  });
}

std::vector<Copies> Cases::case_of(const formulas::Reads& reads) {
  std::vector<Term> facts(reads.elements.begin(), reads.elements.end());
  for (const Term pattern : reads.patterns) view_.list(pattern, facts);
  if (reads.has_everything) view_.list_all(facts);
  std::map<std::string, Copies> by_spelling;
  for (const Term fact : facts)
    if (problem_.is_changing(fact.symbol()) && store_.contains(fact))
      by_spelling[problem_.vocabulary.spell(fact)] = {fact, view_.copies(fact).as_small()};
  std::vector<Copies> found;
  found.reserve(by_spelling.size());
  for (const auto& [spelling, copies] : by_spelling) found.push_back(copies);
  return found;
}

}  // namespace retort::planner::certificate
