#include "planner/explanation/unreachable.hpp"

#include <algorithm>

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/limits/polling.hpp"
#include "engine/language/terms/walk.hpp"
#include "planner/base/tuning.hpp"
#include "planner/explanation/formula_text.hpp"
#include "planner/explanation/obstacle.hpp"
#include "planner/lifted/bindings.hpp"

namespace retort::planner {
namespace {

/// A longer chain is followed this far, and shown by its two ends.
constexpr std::size_t most_links = 200;
constexpr std::size_t links_at_each_end = 4;

/// The facts that were reached, for obstacles and for formulas.
class RelaxedSituation {
 public:
  RelaxedSituation(const Problem& problem, const Reached& reached, const Budget& budget)
      : table_(problem),
        view_(problem, reached.registers, table_, budget),
        interpreter_(*problem.background, view_, budget),
        index_(fill_table(problem, reached), true, interpreter_, budget) {}

  const FactIndex& index() const { return index_; }

 private:
  std::vector<Copies> fill_table(const Problem& problem, const Reached& reached) {
    std::vector<Copies> facts;
    for (const FactEntry& entry : reached.facts) {
      if (!entry.is_reached) continue;
      facts.push_back({entry.fact, entry.relaxed_count(problem)});
      if (!reached.open) continue;
      const FactId id = table_.number(entry.fact);
      table_.entries[id] = entry;
      table_.relations[entry.fact.symbol().index()].add({entry.fact, id});
    }
    return facts;
  }

  FactTable table_;
  RelaxedView view_;
  formulas::Interpreter interpreter_;
  FactIndex index_;
};

class ChainFinder {
 public:
  ChainFinder(const Problem& problem, const Reached& reached, Budget& budget)
      : problem_(problem),
        templates_(reached.templates),
        relaxed_(problem, reached, budget),
        budget_(budget) {}

  /// The condition holds in no relaxed situation.
  std::string chain_from(const Requirement& condition) {
    situation_.interpreter().bind({});
    const Failure failure = explain_failure(problem_, condition.formula, situation_.interpreter());
    const bool is_whole = failure.wanted == spell_formula(problem_, condition.formula);
    const std::string part = is_whole ? "" : "it needs " + failure.wanted;
    if (failure.missing) return part + (is_whole ? "" : "; ") + chain_from(*failure.missing);
    return is_whole ? "it is false of all the facts that steps can give" : part;
  }

  std::string chain_from(Term fact) {
    std::vector<std::string> clauses;
    std::optional<Term> next = fact;
    while (next && followed_.size() < most_links) next = follow(*next, clauses);
    if (next) clauses.emplace_back("and so on");
    if (clauses.size() > 2 * links_at_each_end + 1) {
      const auto gap = clauses.erase(clauses.begin() + links_at_each_end, clauses.end() - links_at_each_end);
      clauses.insert(gap, "...");
    }
    return fmt::format("{}", fmt::join(clauses, "; "));
  }

 private:
  struct Link {
    Term step;
    Obstacle obstacle;
  };

  /// Says why the fact is missing, and gives the fact that is to blame for that, if there is a new one.
  std::optional<Term> follow(Term fact, std::vector<std::string>& clauses) {
    followed_.push_back(fact);
    const std::vector<Link> links = links_to(fact);
    const std::string spelled = problem_.vocabulary.spell(fact);
    if (links.empty()) {
      const Count count = situation_.count(fact);
      clauses.push_back(count == 0
                            ? fmt::format("{} is not there at first, and no step gives it", spelled)
                            : fmt::format("there is only {} of {}, and no step gives more", count, spelled));
      return std::nullopt;
    }
    const auto onward =
        std::ranges::find_if(links, [&](const Link& link) { return blamed(link).has_value(); });
    const Link& link = onward != links.end() ? *onward : links.front();
    clauses.push_back(fmt::format("{} would give {}, but {}", problem_.vocabulary.spell(link.step), spelled,
                                  describe(problem_, link.obstacle)));
    return blamed(link);
  }

  std::optional<Term> blamed(const Link& link) const {
    for (const auto [fact, count] : link.obstacle.missing) {
      if (problem_.vocabulary.role(fact.symbol()) != Role::fact) return std::nullopt;
      if (std::ranges::count(followed_, fact) == 0) return fact;
    }
    const std::optional<Term> wanted = link.obstacle.failure ? link.obstacle.failure->missing : std::nullopt;
    return wanted && std::ranges::count(followed_, *wanted) == 0 ? wanted : std::nullopt;
  }

  bool is_ill_typed(const Link& link) const {
    return std::ranges::any_of(link.obstacle.missing, [&](const Copies& missing) {
      return problem_.vocabulary.role(missing.fact.symbol()) == Role::type && missing.fact.is_ground();
    });
  }

  /// The actions that would give the fact, each with what stops it. One that is meant for objects of another
  /// type counts only if there is nothing else to say.
  std::vector<Link> links_to(Term fact) {
    std::vector<Link> links;
    std::vector<Link> ill_typed;
    for (const ActionTemplate& schema : templates_) {
      const Action& action = *schema.action;
      for_each_product(action, [&](Term product) {
        if (product.symbol() != fact.symbol() || links.size() == tuning::most_givers_tried) return;
        std::optional<Link> link =
            action.effects.empty() ? link_by(action, product, fact) : link_by_effect(action, product, fact);
        if (link) (is_ill_typed(*link) ? ill_typed : links).push_back(*std::move(link));
      });
    }
    return links.empty() ? ill_typed : links;
  }

  std::optional<Link> link_by(const Action& action, Term product, Term fact) {
    budget_.check();
    Bindings bindings = no_bindings(action.variables.size());
    if (!match(product, fact, bindings)) return std::nullopt;
    std::optional<Obstacle> obstacle = product.is_data()
                                           ? find_obstacle(problem_, action, bindings, situation_, budget_)
                                           : obstacle_to_computing(action, product, fact, bindings);
    if (!obstacle) return std::nullopt;
    return Link{substitute(problem_.program->terms, action.labels[0], obstacle->bindings),
                *std::move(obstacle)};
  }

  /// The condition under which the effect gives the fact as this product. Nothing if it has no such product.
  std::optional<Term> guard_of(Term effect, Term product, Term fact) const {
    using formulas::Op;
    TermStore& terms = problem_.program->terms;
    if (formulas::is(Op::conjunction, effect)) {
      for (const Term part : effect.arguments())
        if (const std::optional<Term> guard = guard_of(part, product, fact)) return guard;
      return std::nullopt;
    }
    if (formulas::is(Op::when, effect)) {
      const std::optional<Term> inner = guard_of(effect[1], product, fact);
      return inner ? terms.make(formulas::symbol_of(Op::conjunction), {effect[0], *inner}) : inner;
    }
    if (!formulas::is(Op::for_each, effect)) {
      const bool gives = formulas::is(Op::give, effect) || formulas::is(Op::ensure, effect);
      return gives && effect[0] == product ? std::optional(formulas::yes) : std::nullopt;
    }
    const formulas::Quantifier each(effect);
    const std::optional<Term> inner = guard_of(each.body, product, fact);
    if (!inner) return inner;
    for (std::size_t i = 0; i < fact.arguments().size(); ++i) {
      if (product[i] != each.variable || !fact[i].is_ground()) continue;
      return rewrite(terms, *inner, [&](Term part) {
        return part == each.variable ? std::optional(fact[i]) : std::nullopt;
      });
    }
    return terms.make(formulas::symbol_of(Op::exists),
                      {each.variable, effect[1], each.domain, *inner, formulas::no});
  }

  /// The conditions around the product count as the action's own.
  std::optional<Link> link_by_effect(Action action, Term product, Term fact) {
    budget_.check();
    for (const Term effect : action.effects) {
      const std::optional<Term> guard = guard_of(effect, product, fact);
      if (!guard) continue;
      action.guards.push_back(*guard);
      break;
    }
    Bindings bindings = no_bindings(action.variables.size());
    for (std::size_t i = 0; i < fact.arguments().size(); ++i) {
      const Term argument = product[i];
      const bool is_own =
          argument.is_value() || (argument.is_variable() && argument.variable_index() < bindings.size());
      if (is_own && !match(argument, fact[i], bindings)) return std::nullopt;
    }
    try {
      std::optional<Obstacle> obstacle = find_obstacle(problem_, action, bindings, situation_, budget_);
      if (!obstacle) return std::nullopt;
      return Link{substitute(problem_.program->terms, action.labels[0], obstacle->bindings),
                  *std::move(obstacle)};
    } catch (const formulas::NeedsValue&) {
      return std::nullopt;
    }
  }

  /// Looks only at the instances whose arithmetic comes to this fact.
  std::optional<Obstacle> obstacle_to_computing(Action action, Term product, Term fact,
                                                std::span<const Term> bindings) {
    if (!fact.is_ground()) return std::nullopt;
    const Term gives_it = problem_.program->terms.make(builtin::primitive(Primitive::equal), {product, fact});
    action.conditions.insert(action.conditions.begin(), gives_it);
    try {
      std::optional<Obstacle> obstacle = find_obstacle(problem_, action, bindings, situation_, budget_);
      const bool gives_others =
          obstacle && !obstacle->conditions.empty() &&
          obstacle->conditions.front() == substitute(problem_.program->terms, gives_it, obstacle->bindings);
      return gives_others ? std::nullopt : obstacle;
    } catch (const Error&) {
      return std::nullopt;  // The arithmetic was done ahead of the condition that guards it.
    }
  }

  const Problem& problem_;
  const std::vector<ActionTemplate>& templates_;
  const RelaxedSituation relaxed_;
  const FactIndex& situation_ = relaxed_.index();
  Budget& budget_;
  std::vector<Term> followed_;
};

/// `facts` has what stands for each part of the goal among those that were reached.
std::optional<Diagnostic> explain_first_unmet(const Problem& problem, const Reached& reached,
                                              std::span<const Term> facts, Budget& budget) {
  absl::flat_hash_map<Term, Count> counts(facts.size());
  for (const Term fact : facts) counts[fact] = 0;
  for (const FactEntry& entry : polled(reached.facts, budget)) {
    if (const auto wanted = counts.find(entry.fact); wanted != counts.end())
      wanted->second = entry.relaxed_count(problem);
  }
  for (std::size_t i = 0; i < facts.size(); ++i) {
    const Wanted& part = problem.goal.parts[i];
    if (part.is_met_by(counts[facts[i]]) || (part.count == 0 && problem.is_changing(facts[i].symbol())))
      continue;
    const std::string why = part.count == 0 ? "the fact is there at first, and no action removes it"
                                            : ChainFinder(problem, reached, budget).chain_from(facts[i]);
    return Diagnostic(part.span, fmt::format("the goal {} cannot be reached: {}",
                                             problem.vocabulary.spell(part.fact, part.count), why));
  }
  return std::nullopt;
}

/// Puts one constant for every integer and computation. Nothing if an `if` might choose between names.
std::optional<Term> without_numbers(const Problem& problem, Term fact) {
  bool has_choice = false;
  const Term blurred = rewrite(problem.program->terms, fact, [&](Term part) -> std::optional<Term> {
    has_choice |= part.has_head(builtin::if_then_else);
    const bool is_number = part.is_integer() || (part.is_application() && !part.symbol().is_constructor());
    return is_number ? std::optional(Vocabulary::any_number) : std::nullopt;
  });
  return has_choice ? std::nullopt : std::optional(blurred);
}

std::optional<std::vector<Action>> actions_without_numbers(const Problem& problem, const Budget& budget) {
  std::vector<Action> actions = problem.actions;
  for (Action& action : polled(actions, budget)) {
    action.conditions.clear();
    action.absent.clear();
    action.outputs.clear();
    for (std::vector<Term>* facts : {&action.taken, &action.kept, &action.present, &action.products}) {
      for (Term& fact : *facts) {
        const std::optional<Term> blurred = without_numbers(problem, fact);
        if (!blurred) return std::nullopt;
        fact = *blurred;
      }
    }
  }
  return actions;
}

}  // namespace

std::optional<Diagnostic> unreachable_goal(const Problem& problem, const Reached& reached, Budget& budget) {
  std::vector<Term> facts(problem.goal.parts.size());
  std::ranges::transform(problem.goal.parts, facts.begin(), [&](const Wanted& part) {
    return reached.registers.has(part.fact.symbol()) ? reached.registers.key_of(part.fact) : part.fact;
  });
  if (std::optional<Diagnostic> reason = explain_first_unmet(problem, reached, facts, budget)) return reason;
  for (const Requirement& condition : problem.goal.conditions) {
    if (reached.open->goals.at(condition.formula) != formulas::no) continue;
    return Diagnostic(
        condition.span,
        fmt::format("the goal {} cannot be reached: {}", spell_formula(problem, condition.formula),
                    ChainFinder(problem, reached, budget).chain_from(condition)));
  }
  return std::nullopt;
}

std::optional<Diagnostic> unreachable_whatever_the_numbers(const Problem& problem, Budget& budget) {
  if (!problem.is_plain) return std::nullopt;
  const std::optional<std::vector<Action>> actions = actions_without_numbers(problem, budget);
  if (!actions) return std::nullopt;
  std::vector<Copies> initial = problem.initial;
  for (Copies& copies : polled(initial, budget)) copies.fact = without_numbers(problem, copies.fact).value();
  std::optional<Reached> reached;
  try {
    reached = reach(problem, *actions, initial, budget);
  } catch (const Error&) {
    return std::nullopt;  // Too large, but search does not need it.
  }
  std::vector<Term> facts(problem.goal.parts.size());
  std::ranges::transform(problem.goal.parts, facts.begin(),
                         [&](const Wanted& part) { return without_numbers(problem, part.fact).value(); });
  return explain_first_unmet(problem, reached.value(), facts, budget);
}

}  // namespace retort::planner
