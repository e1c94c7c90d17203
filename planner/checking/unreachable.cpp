#include "planner/checking/unreachable.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "engine/terms/walk.hpp"
#include "planner/checking/obstacle.hpp"
#include "planner/problem/bindings.hpp"

namespace retort::planner {
namespace {

/// A longer chain is followed this far, and shown by its two ends.
constexpr std::size_t most_links = 200;
constexpr std::size_t links_at_each_end = 4;
constexpr std::size_t most_givers_tried = 20;

class ChainFinder {
 public:
  ChainFinder(const Problem& problem, const Reached& reached, Budget& budget)
      : problem_(problem),
        outlines_(reached.outlines),
        census_(reached.relaxed_situation(problem), true),
        budget_(budget) {}

  /// `fact` is the part's own, or what stands for it in the census.
  std::optional<Diagnostic> explain(const Wanted& part, Term fact) {
    const Count count = census_.count(fact);
    if (part.is_met_by(count) || (part.count == 0 && problem_.is_changing(fact.symbol())))
      return std::nullopt;
    const std::string why =
        part.count == 0 ? "the fact is there at first, and no action removes it" : chain_from(fact);
    return Diagnostic(part.span, fmt::format("the goal {} cannot be reached: {}",
                                             problem_.vocabulary.spell(part.fact, part.count), why));
  }

 private:
  struct Link {
    Term step;
    Obstacle obstacle;
  };

  std::string chain_from(Term fact) {
    std::vector<std::string> clauses;
    std::optional<Term> next = fact;
    while (next && followed_.size() < most_links) next = follow(*next, clauses);
    if (next) clauses.emplace_back("and so on");
    if (clauses.size() > 2 * links_at_each_end + 1) {
      const auto gap = clauses.erase(clauses.begin() + links_at_each_end, clauses.end() - links_at_each_end);
      clauses.insert(gap, "...");
    }
    std::string text;
    for (const std::string& clause : clauses) text += (text.empty() ? "" : "; ") + clause;
    return text;
  }

  /// Says why the fact is missing, and gives the fact that is to blame for that, if there is a new one.
  std::optional<Term> follow(Term fact, std::vector<std::string>& clauses) {
    followed_.push_back(fact);
    const std::vector<Link> links = links_to(fact);
    const std::string spelled = problem_.vocabulary.spell(fact);
    if (links.empty()) {
      const Count count = census_.count(fact);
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
    return std::nullopt;
  }

  /// The actions that would give the fact, each with what stops it.
  std::vector<Link> links_to(Term fact) {
    std::vector<Link> links;
    for (const Outline& outline : outlines_) {
      const Action& action = *outline.action;
      for (const auto* given : {&action.products, &action.ensured}) {
        for (const Copies product : tally(*given)) {
          if (links.size() == most_givers_tried) return links;
          if (std::optional<Link> link = link_by(action, product.fact, fact))
            links.push_back(*std::move(link));
        }
      }
    }
    return links;
  }

  std::optional<Link> link_by(const Action& action, Term product, Term fact) {
    budget_.check();
    std::vector<Term> bindings = no_bindings(action.variables.size());
    if (!match(product, fact, bindings)) return std::nullopt;
    std::optional<Obstacle> obstacle = product.is_data()
                                           ? find_obstacle(problem_, action, bindings, census_, budget_)
                                           : obstacle_to_computing(action, product, fact, bindings);
    if (!obstacle) return std::nullopt;
    return Link{substitute(problem_.program->terms, action.labels[0], obstacle->bindings),
                *std::move(obstacle)};
  }

  /// Looks only at the instances whose arithmetic comes to this fact.
  std::optional<Obstacle> obstacle_to_computing(Action action, Term product, Term fact,
                                                std::span<const Term> bindings) {
    if (!fact.is_ground()) return std::nullopt;
    const Term gives_it = problem_.program->terms.make(builtin::primitive(Primitive::equal), {product, fact});
    action.conditions.insert(action.conditions.begin(), gives_it);
    try {
      std::optional<Obstacle> obstacle = find_obstacle(problem_, action, bindings, census_, budget_);
      const bool gives_others = obstacle && obstacle->condition == substitute(problem_.program->terms,
                                                                              gives_it, obstacle->bindings);
      return gives_others ? std::nullopt : obstacle;
    } catch (const Error&) {
      return std::nullopt;  // The arithmetic was done ahead of the condition that guards it.
    }
  }

  const Problem& problem_;
  const std::vector<Outline>& outlines_;
  const Census census_;
  Budget& budget_;
  std::vector<Term> followed_;
};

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

std::optional<std::vector<Action>> actions_without_numbers(const Problem& problem) {
  std::vector<Action> actions = problem.actions;
  for (Action& action : actions) {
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
  ChainFinder finder(problem, reached, budget);
  for (const Wanted& part : problem.goal.parts) {
    if (std::optional<Diagnostic> reason = finder.explain(part, part.fact)) return reason;
  }
  return std::nullopt;
}

std::optional<Diagnostic> unreachable_whatever_the_numbers(const Problem& problem, Budget& budget) {
  const std::optional<std::vector<Action>> actions = actions_without_numbers(problem);
  if (!actions) return std::nullopt;
  std::vector<Copies> initial = problem.initial;
  for (Copies& copies : initial) copies.fact = without_numbers(problem, copies.fact).value();
  std::optional<Reached> reached;
  try {
    reached = reach(problem, *actions, initial, budget);
  } catch (const Error&) {
    return std::nullopt;  // Too large, but search does not need it.
  }
  ChainFinder finder(problem, reached.value(), budget);
  for (const Wanted& part : problem.goal.parts) {
    if (auto reason = finder.explain(part, without_numbers(problem, part.fact).value())) return reason;
  }
  return std::nullopt;
}

}  // namespace retort::planner
