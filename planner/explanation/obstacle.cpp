#include "planner/explanation/obstacle.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"
#include "engine/base/source/wording.hpp"
#include "engine/language/terms/walk.hpp"
#include "planner/base/tuning.hpp"
#include "planner/lifted/bindings.hpp"
#include "theories/reactions/formulas/outcome.hpp"
#include "theories/reactions/ground_evaluator.hpp"

namespace retort::planner {
namespace {

class ObstacleSearch {
 public:
  ObstacleSearch(const Problem& problem, const Action& action, const FactIndex& situation, Budget& budget)
      : problem_(problem),
        action_(action),
        situation_(situation),
        budget_(budget),
        evaluator_(*problem.program, budget) {}

  std::optional<Obstacle> run(std::span<const Term> bindings) && {
    std::vector<Need> needs;
    for (const auto [pattern, count] : required_by(action_)) needs.push_back({pattern, count, true});
    for (const Term pattern : action_.present) needs.push_back({pattern, 1, false});
    if (gets_through(std::move(needs), bindings, 1)) return std::nullopt;
    complete(furthest_.value());
    return std::move(furthest_);
  }

 private:
  struct Need {
    Term pattern;
    Count count;
    bool is_exclusive;
  };

  /// With every unbound variable as the same one, so that equal needs are equal terms.
  Term known_part(Term pattern, std::span<const Term> bindings) const {
    return rewrite(problem_.program->terms, pattern, [&](Term part) -> std::optional<Term> {
      if (!part.is_variable()) return std::nullopt;
      return bindings[part.variable_index()].is_variable() ? Term::variable(0)
                                                           : bindings[part.variable_index()];
    });
  }

  /// Facts that never change say which instances of the action there are, so they come before the others.
  int rank(const Need& need, std::span<const Term> bindings) const {
    const Symbol predicate = need.pattern.symbol();
    if (known_part(need.pattern, bindings).is_ground()) return problem_.is_changing(predicate) ? 2 : 0;
    if (problem_.vocabulary.role(predicate) != Role::fact) return 4;
    return problem_.is_changing(predicate) ? 3 : 1;
  }

  Count copies_needed(const Need& need, Term fact) {
    return need.count + (need.is_exclusive ? used_[fact] : 0);
  }

  // The recursion is as deep as the action has patterns, which the readers limit.
  bool gets_through(std::vector<Need> needs, std::span<const Term> bindings, std::size_t depth) {
    if (needs.empty()) return passes_tests(bindings, depth);
    const auto next =
        std::ranges::min_element(needs, {}, [&](const Need& other) { return rank(other, bindings); });
    const Need need = *next;
    needs.erase(next);
    const Term wanted = known_part(need.pattern, bindings);
    for (const Term fact :
         wanted.is_ground() ? std::span(&wanted, 1) : situation_.facts_of(wanted.symbol())) {
      budget_.check();
      if (++tried_ > tuning::most_facts_tried && furthest_) return false;
      std::vector<Term> wider(bindings.begin(), bindings.end());
      if (!match(need.pattern, fact, wider) || situation_.count(fact) < copies_needed(need, fact)) continue;
      const Count held = need.is_exclusive ? need.count : 0;
      used_[fact] += held;
      if (gets_through(needs, wider, depth + 1)) return true;
      used_[fact] -= held;
    }
    if (depth > furthest_depth_) stop_at(depth, bindings, {.missing = missing_facts(need, needs, bindings)});
    return false;
  }

  std::vector<Copies> missing_facts(const Need& first, std::span<const Need> others,
                                    std::span<const Term> bindings) {
    const Term wanted = known_part(first.pattern, bindings);
    std::vector<Copies> missing{{wanted, copies_needed(first, wanted)}};
    for (const Need& other : others) {
      const Term fact = known_part(other.pattern, bindings);
      const bool is_listed = std::ranges::count(missing, fact, &Copies::fact) != 0;
      if (!fact.is_ground() || is_listed || situation_.count(fact) >= other.count) continue;
      missing.push_back({fact, other.count});
    }
    return missing;
  }

  bool passes_tests(std::span<const Term> bindings, std::size_t depth) {
    for (const Term condition : action_.conditions) {
      if (!evaluator_.holds(condition, bindings))
        return stop_at(depth, bindings, {.conditions = {known_part(condition, bindings)}});
      ++depth;
    }
    for (const Term expression : action_.absent) {
      const Term fact = evaluator_.value(expression, bindings);
      if (is_in_the_way(fact)) return stop_at(depth, bindings, {.forbidden = {fact}});
    }
    return action_.effects.empty() || passes_formulas(bindings, depth);
  }

  bool passes_formulas(std::span<const Term> bindings, std::size_t depth) {
    formulas::Interpreter& interpreter = situation_.interpreter();
    interpreter.bind(bindings);
    for (const Term guard : action_.guards) {
      if (interpreter.evaluate(guard) == formulas::no) return stop_at(depth, bindings, obstacle_in(guard));
      ++depth;
    }
    const formulas::Outcome outcome = formulas::fire(action_, interpreter);
    return outcome.applies != formulas::no || stop_at(depth, bindings, obstacle_in(outcome.changes));
  }

  Obstacle obstacle_in(Term guard) const {
    formulas::Interpreter& interpreter = situation_.interpreter();
    if (formulas::is(formulas::Op::negation, guard) && formulas::is(formulas::Op::holds, guard[0])) {
      const Term fact = interpreter.instantiate(guard[0][0]);
      if (!formulas::has_wildcard(fact) && !formulas::is_open(fact)) return {.forbidden = {fact}};
    }
    return {.failure = explain_failure(problem_, guard, interpreter)};
  }

  Obstacle obstacle_in(std::span<const formulas::Change> changes) const {
    const Vocabulary& vocabulary = problem_.vocabulary;
    const auto is_sure = [](const formulas::Change& change) {
      return change.condition == formulas::yes && change.amount.is_small();
    };
    for (const formulas::Change& change : changes) {
      if (formulas::is_update(change.kind) || !is_sure(change) || change.amount.as_small() >= 0) continue;
      return {.failure = {{fmt::format("a count of 0 or more for {}, but that is {}",
                                       vocabulary.spell(change.target), change.amount.as_small())}}};
    }
    Obstacle obstacle;
    for (const formulas::Demand& demand : formulas::demands_of(changes)) {
      if (formulas::is_open(demand.element)) continue;  // A register's fact is always there.
      Count wanted = 0;
      for (const formulas::Change* change : demand.changes)
        wanted += is_sure(*change) ? std::min(change->amount.as_small(), max_count * max_count - wanted) : 0;
      if (wanted > situation_.count(demand.element)) obstacle.missing.push_back({demand.element, wanted});
    }
    const std::optional<Term> key = situation_.interpreter().missing_value();
    if (obstacle.missing.empty())
      obstacle.failure = {key ? "a value for " + vocabulary.spell(*key) : "a divisor other than 0"};
    return obstacle;
  }

  bool is_in_the_way(Term forbidden) const {
    const bool may_go = situation_.is_relaxed() && problem_.is_changing(forbidden.symbol());
    return situation_.count(forbidden) > 0 && !may_go;
  }

  /// Adds the other tests that fail, of those that need no arithmetic: it might fail without its guards.
  void complete(Obstacle& obstacle) {
    const auto add = [](std::vector<Term>& list, Term term) {
      if (std::ranges::count(list, term) == 0) list.push_back(term);
    };
    for (const Term condition : action_.conditions) {
      const Term test = known_part(condition, obstacle.bindings);
      const bool is_plain = test.is_ground() && std::ranges::all_of(test.arguments(), &Term::is_data);
      if (is_plain && !evaluator_.holds(test, {})) add(obstacle.conditions, test);
    }
    for (const Term expression : action_.absent) {
      const Term fact = known_part(expression, obstacle.bindings);
      if (is_in_the_way(fact)) add(obstacle.forbidden, fact);
    }
  }

  bool stop_at(std::size_t depth, std::span<const Term> bindings, Obstacle obstacle) {
    if (depth <= furthest_depth_) return false;
    furthest_ = std::move(obstacle);
    furthest_->bindings.assign(bindings.begin(), bindings.end());
    furthest_depth_ = depth;
    return false;
  }

  const Problem& problem_;
  const Action& action_;
  const FactIndex& situation_;
  Budget& budget_;
  GroundEvaluator evaluator_;
  absl::flat_hash_map<Term, Count> used_;
  std::uint64_t tried_ = 0;
  std::optional<Obstacle> furthest_;
  std::size_t furthest_depth_ = 0;
};

std::string describe_missing(const Vocabulary& vocabulary, Copies missing) {
  const Symbol predicate = missing.fact.symbol();
  const bool is_extent = vocabulary.role(predicate) == Role::type && missing.fact.arguments().size() > 1;
  if (vocabulary.role(predicate) == Role::fact || is_extent)
    return vocabulary.spell(missing.fact, missing.count);
  if (vocabulary.role(predicate) == Role::function) return "a value for " + vocabulary.spell(missing.fact);
  if (!missing.fact.is_ground()) return "an object of the type " + vocabulary.word(predicate);
  return fmt::format("{} to be of the type {}", vocabulary.spell_value(missing.fact[0]),
                     vocabulary.word(predicate));
}

std::string describe_condition(const Vocabulary& vocabulary, Term condition) {
  const bool is_equality = condition.has_head(builtin::primitive(Primitive::equal));
  if (vocabulary.notation() != Notation::pddl || condition.arguments().size() != 2)
    return vocabulary.spell_value(condition);
  const std::string equality =
      fmt::format("(= {} {})", vocabulary.spell_value(condition[0]), vocabulary.spell_value(condition[1]));
  return is_equality ? equality : fmt::format("(not {})", equality);
}

}  // namespace

FactIndex::FactIndex(std::span<const Copies> facts, bool is_relaxed, formulas::Interpreter& interpreter,
                     const Budget& budget)
    : is_relaxed_(is_relaxed), interpreter_(interpreter), counts_(facts.size()) {
  for (const auto [fact, count] : polled(facts, budget)) {
    counts_[fact] = count;
    by_predicate_[fact.symbol().index()].push_back(fact);
  }
}

Count FactIndex::count(Term fact) const {
  const auto known = counts_.find(fact);
  return known == counts_.end() ? 0 : known->second;
}

std::span<const Term> FactIndex::facts_of(Symbol predicate) const {
  const auto known = by_predicate_.find(predicate.index());
  return known == by_predicate_.end() ? std::span<const Term>() : known->second;
}

std::optional<Obstacle> find_obstacle(const Problem& problem, const Action& action,
                                      std::span<const Term> bindings, const FactIndex& situation,
                                      Budget& budget) {
  return ObstacleSearch(problem, action, situation, budget).run(bindings);
}

Obstacle unequal_arguments(const Problem& problem, const Action& action, Term label) {
  TermStore& terms = problem.program->terms;
  Obstacle obstacle;
  Bindings bindings = no_bindings(action.variables.size());
  for (std::size_t i = 0; i < label.arguments().size(); ++i) {
    const Term pattern = action.labels[0][i];
    if (match(pattern, label[i], bindings)) continue;
    const Term wanted = substitute(terms, pattern, bindings);
    const Symbol equal = builtin::primitive(Primitive::equal);
    obstacle.conditions.push_back(pattern.is_ground() ? terms.make(equal, {label[i], wanted})
                                                      : terms.make(equal, {wanted, label[i]}));
  }
  return obstacle;
}

std::string describe(const Problem& problem, const Obstacle& obstacle) {
  const Vocabulary& vocabulary = problem.vocabulary;
  std::vector<std::string> needed;
  std::vector<std::string> forbidden;
  needed.reserve(obstacle.missing.size() + obstacle.conditions.size());
  forbidden.reserve(obstacle.forbidden.size());
  for (const Copies copies : obstacle.missing) needed.push_back(describe_missing(vocabulary, copies));
  for (const Term condition : obstacle.conditions)
    needed.push_back(describe_condition(vocabulary, condition));
  for (const Term fact : obstacle.forbidden) forbidden.push_back(vocabulary.spell(fact));
  if (obstacle.failure) needed.push_back(obstacle.failure->wanted);
  if (needed.empty()) return "forbids " + listed(forbidden);
  return "needs " + listed(needed) + (forbidden.empty() ? "" : ", and forbids " + listed(forbidden));
}

}  // namespace retort::planner
