#include "theories/reactions/loops/steps.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/expressions.hpp"
#include "theories/reactions/parts.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::loops {
namespace {

constexpr std::array loop_parts = {&Reaction::labels, &Reaction::taken, &Reaction::kept,
                                   &Reaction::conditions, &Reaction::products};

bool is_mentioned(const Clause& clause, Term variable) {
  return mentions(clause.body, variable) ||
         std::ranges::any_of(clause.conditions, [&](const Joinability& condition) {
           return mentions(condition.left, variable) || mentions(condition.right, variable);
         });
}

class StepReader {
 public:
  StepReader(const Unfolder& unfolder, const Budget& budget, std::vector<Step>& steps)
      : unfolder_(unfolder), program_(unfolder.program), budget_(budget), steps_(steps) {}

  void read(const Clause& clause, int depth) {
    budget_.check();
    const auto is_large = [](Term term) { return is_larger_than(term, tuning::largest_loop_term); };
    if (is_large(clause.body) || std::ranges::any_of(clause.conditions, is_large, &Joinability::left) ||
        std::ranges::any_of(clause.conditions, is_large, &Joinability::right))
      miss(clause, "is too large");
    if (clause.pattern != unfolder_.state || !is_user_call(clause.body))
      return read_rule(clause, next_rank());
    if (read_picks(clause, depth)) return;

    const Definition& function = program_[clause.body.symbol()];
    if (function.is_tabled) throw NearMiss{fmt::format("'{}' is tabled", function.name)};
    if (depth == tuning::deepest_unfolding)
      throw NearMiss{fmt::format("'{}' does not take one step", function.name)};
    // Such an argument has one value, and may be computed wherever it is used, or never.
    const Term call = program_.terms.make(function.symbol, inlined(clause.body.arguments()));
    if (!std::ranges::all_of(call.arguments(), is_harmless))
      throw NearMiss{fmt::format("an argument of '{}' is computed by a function", function.name)};
    Clause caller = clause;
    caller.body = call;
    for (const Rule& rule : polled(function.rules, budget_))
      if (const std::optional<Clause> callee = unfolder_.unfold(caller, rule)) read(*callee, depth + 1);
  }

 private:
  [[noreturn]] void miss(const Clause& clause, std::string_view cause) const {
    throw NearMiss{fmt::format("a rule of '{}' {}", name_of(clause), cause)};
  }
  std::string name_of(const Clause& clause) const { return program_[clause.rule->head.symbol()].name; }
  std::size_t next_rank() const { return steps_.empty() ? 0 : steps_.back().rank + 1; }
  bool is_local(Term term) const { return term.is_variable() && term.variable_index() >= unfolder_.arity; }

  std::vector<Term> inlined(std::span<const Term> expressions) const {
    std::vector<Term> results;
    for (const Term expression : expressions) results.push_back(inline_calls(program_, expression));
    return results;
  }

  // `f(k, m) <== {[k | _]} == {[1, 2]}` tries each `k`, and leaves their order to the choice of an element.
  bool read_picks(Clause clause, int depth) {
    if (clause.conditions.size() != 1) return false;
    auto [pattern, choices] = clause.conditions.front();
    if (pattern.is_value()) std::swap(pattern, choices);
    if (!pattern.has_head(builtin::multiset_cons) || !choices.is_value() || !is_local(pattern[0]) ||
        !is_local(pattern[1]) || mentions(clause.body, pattern[1]))
      return false;
    const Term call = clause.body;
    const std::size_t first = steps_.size();
    const std::size_t rank = next_rank();
    bool has_order_within = false;
    clause.conditions.clear();
    for (const Term choice : unchain(builtin::multiset_cons, choices).items) {
      const std::size_t own_rank = next_rank();
      clause.body = with_value(program_.terms, call, pattern[0], choice);
      read(clause, depth + 1);
      has_order_within = has_order_within || next_rank() > own_rank + 1;
    }
    for (std::size_t i = first; i < steps_.size() && !has_order_within; ++i) steps_[i].rank = rank;
    return true;
  }

  void read_rule(Clause clause, std::size_t rank) {
    if (clause.body.has_head(builtin::if_then_else) && !may_have_several_values(program_, clause.body[0])) {
      for (const bool truth : {true, false}) read_rule(unfolder_.branch_of(clause, truth), rank);
      return;
    }
    if (is_let(program_, clause.body)) miss(clause, fmt::format("has {}", kept_let));
    take_pattern_from_condition(clause);
    replace_definitions(clause);
    Step step{.is_total = !calls_function(inline_calls(program_, clause.body)),
              .rank = rank,
              .function = name_of(clause)};
    std::optional<Term> result = clause.body;
    if (clause.pattern.has_head(Symbol::Kind::free) && clause.pattern.arguments().size() == 1) {
      step.wrapper = clause.pattern.symbol();
      clause.pattern = clause.pattern[0];
      result = clause.body.has_head(*step.wrapper) ? std::optional(clause.body[0]) : std::nullopt;
    }
    const Chain chain = unchain(builtin::multiset_cons, clause.pattern);
    if (chain.items.empty() || !chain.tail.is_variable())
      miss(clause, "does not match some elements and a rest");
    if (is_mentioned(clause, unfolder_.state)) miss(clause, "looks at the whole multiset");
    const std::optional<Reaction> trigger = reaction_of(clause, chain.tail);
    if (!trigger) miss(clause, "looks into the rest, or searches for a variable");
    step.trigger = *trigger;
    if (result) step.reaction = reaction_of(clause, *result);
    if (const auto part = unhandled_part(step.reaction.value_or(step.trigger), loop_parts))
      miss(clause, fmt::format("has {}", *part));
    if (!step.reaction) step.is_total = step.is_total && !has_unbound_variable(clause);
    steps_.push_back(std::move(step));
  }

  bool has_unbound_variable(const Clause& clause) const {
    return std::ranges::any_of(variables_of(clause.body), [&](std::size_t variable) {
      return variable >= unfolder_.arity && !mentions(clause.pattern, Term::variable(variable));
    });
  }

  // `m == {[x | rest]}` matches as a pattern would.
  void take_pattern_from_condition(Clause& clause) const {
    if (clause.pattern != unfolder_.state || clause.conditions.empty()) return;
    auto [left, right] = clause.conditions.front();
    if (right == unfolder_.state) std::swap(left, right);
    const auto is_own = [&](std::size_t variable) { return variable >= unfolder_.arity; };
    if (left != unfolder_.state || !right.is_data() || !std::ranges::all_of(variables_of(right), is_own))
      return;
    clause.pattern = right;
    clause.conditions.erase(clause.conditions.begin());
  }

  // `z == x + y` names a value, which can take the name's place if there is only one. The condition also says
  // that there is one, so unless that is certain it stays, as `x + y == x + y`.
  void replace_definitions(Clause& clause) const {
    const std::vector<Joinability> conditions = std::exchange(clause.conditions, {});
    std::vector<std::pair<Term, Term>> definitions;
    const auto defined = [&](Term term) {
      for (const auto& [name, value] : definitions) term = with_value(program_.terms, term, name, value);
      if (is_larger_than(term, tuning::largest_loop_term)) miss(clause, "is too large");
      return term;
    };
    const Term body = std::exchange(clause.body, clause.pattern);
    for (const Joinability& condition : polled(conditions, budget_)) {
      const Term left = defined(condition.left);
      const Term right = defined(condition.right);
      const auto [name, value] = left.is_variable() ? std::pair(left, right) : std::pair(right, left);
      if (!is_local(name) || value.is_data() || mentions(value, name) || is_mentioned(clause, name) ||
          may_have_several_values(program_, value)) {
        clause.conditions.push_back({left, right});
        continue;
      }
      definitions.emplace_back(name, value);
      if (!is_harmless(value) || !mentions(body, name)) clause.conditions.push_back({value, value});
    }
    clause.body = defined(body);
  }

  std::optional<Reaction> reaction_of(const Clause& clause, Term result) const {
    std::vector<Term> parameters;
    for (std::size_t i = 0; i < unfolder_.arity; ++i)
      if (Term::variable(i) != unfolder_.state) parameters.push_back(Term::variable(i));
    parameters.push_back(clause.pattern);
    const Rule rule{program_.terms.make(clause.rule->head.symbol(), parameters), result, clause.conditions,
                    clause.variables};
    std::optional<Reaction> reaction = as_reaction(program_, rule);
    if (reaction) reaction->rule = clause.rule;
    return reaction;
  }

  const Unfolder& unfolder_;
  const Program& program_;
  const Budget& budget_;
  std::vector<Step>& steps_;
};

// Variables are numbered in the order of the patterns, so their names make no difference.
bool are_alike(const Reaction& a, const Reaction& b) {
  return std::ranges::all_of(loop_parts, [&](ReactionPart part) { return a.*part == b.*part; });
}

}  // namespace

bool Step::applies_as(const Step& other) const {
  if (wrapper != other.wrapper || !are_alike(trigger, other.trigger)) return false;
  return (is_total && other.is_total) ||
         (reaction && other.reaction && are_alike(*reaction, *other.reaction));
}

void add_steps(const Unfolder& unfolder, const Clause& clause, const Budget& budget,
               std::vector<Step>& steps) {
  StepReader(unfolder, budget, steps).read(clause, 0);
}

}  // namespace retort::loops
