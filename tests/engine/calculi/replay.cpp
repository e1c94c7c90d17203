#include "tests/engine/calculi/replay.hpp"

#include <algorithm>
#include <map>

#include "engine/base/source/diagnostic.hpp"
#include "engine/calculi/linear_axioms.hpp"
#include "engine/calculi/operations.hpp"
#include "engine/language/terms/walk.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::test {
namespace {

using calculi::AdmissibleGoal;
using calculi::is_call;
using calculi::is_constructed;
using calculi::is_operation;
using calculi::Statement;
using Statements = std::vector<Statement>;

struct Renaming {
  std::map<std::size_t, std::size_t> forth, back;

  bool extend(Term one, Term other) {
    if (one.is_ground() || other.is_ground()) return one == other;
    if (one.is_variable() != other.is_variable()) return false;
    if (!one.is_variable())
      return one.top() == other.top() && std::ranges::equal(one.arguments(), other.arguments(),
                                                            [&](Term a, Term b) { return extend(a, b); });
    const std::size_t from = one.variable_index();
    const std::size_t to = other.variable_index();
    return forth.try_emplace(from, to).first->second == to &&
           back.try_emplace(to, from).first->second == from;
  }
};

bool can_pair(std::span<const Statement> ones, const Statements& others, const Renaming& renaming) {
  if (ones.empty()) return true;
  for (std::size_t i = 0; i < others.size(); ++i) {
    for (const bool flips : {false, true}) {
      if (ones[0].kind != others[i].kind || (flips && ones[0].is_approximation())) continue;
      Renaming longer = renaming;
      if (!longer.extend(ones[0].left, flips ? others[i].right : others[i].left) ||
          !longer.extend(ones[0].right, flips ? others[i].left : others[i].right))
        continue;
      Statements rest = others;
      rest.erase(rest.begin() + i);
      if (can_pair(ones.subspan(1), rest, longer)) return true;
    }
  }
  return false;
}

Statement arrow(Term expression, Term term) {
  return {Statement::Kind::approximation, expression, term, nullptr};
}

Statement equation(Term one, Term other) {
  return {Statement::Kind::joinability, one, other, nullptr};
}

bool holds_variable(Term term, Term variable) {
  return std::ranges::count(variables_of(term), variable.variable_index()) > 0;
}

/// All that one rule can make of one statement, read from `left` to `right`.
class Inference {
 public:
  Inference(const Program& program, const LinearAxioms& axioms, Conditions conditions,
            const AdmissibleGoal& goal, std::size_t place, bool flips)
      : program_(program),
        axioms_(axioms),
        is_wide_(conditions == Conditions::widened),
        goal_(goal),
        place_(place),
        is_arrow_(goal.statements[place].is_approximation()),
        left_(flips ? goal.statements[place].right : goal.statements[place].left),
        right_(flips ? goal.statements[place].left : goal.statements[place].right),
        variables_(goal.variable_count) {}

  std::vector<AdmissibleGoal> by(std::string_view rule, Calculus calculus) {
    const std::string_view subscript = is_arrow_ ? "->" : "==";
    const std::string_view name = rule.ends_with(subscript) ? rule.substr(0, rule.size() - 2) : rule;
    shared_rules(name);
    calculus == Calculus::lncec ? lncec_rules(name) : binding_rules(name);
    return std::move(results_);
  }

 private:
  void shared_rules(std::string_view name) {
    const bool both_constructed = is_constructed(left_) && is_constructed(right_);
    if (name == "Decomposition" && both_constructed && left_.top() == right_.top())
      give(pairs(left_, right_));
    if (name == "Conflict" && both_constructed && left_.top() != right_.top() &&
        !(left_.is_algebraic() && right_.is_algebraic()))
      fail();
    if (name == "Cycle" && !is_arrow_ && left_.is_variable() && !right_.is_variable() &&
        leads_to(right_, left_))
      fail();
    if (name == "Mutation" && left_.is_algebraic() && may_evaluate())
      rewrite_by(axioms_.of_datatype(left_.symbol()));
    if (name == "Narrowing" && is_call(left_) && may_evaluate()) rewrite_by(program_[left_.symbol()].rules);
    if (name == "Elimination" && is_arrow_ && right_.is_variable() && !is_used(right_)) give({});
    if (name == "Imitation+Decomposition" && left_.is_variable() && is_constructed(right_)) imitate_right();
    if (name == "Imitation+Mutation" && left_.is_variable() && right_.is_algebraic()) {
      for (const Rule& axiom : axioms_.of_datatype(right_.symbol())) {
        const Term imitation = over_fresh_variables(axiom.head);
        give(unfold(imitation, axiom), left_, imitation);
      }
    }
    if (name == "Primitive" && is_operation(left_)) operate();
  }

  void lncec_rules(std::string_view name) {
    if (name == "Imitation" && is_arrow_) imitate_left();
    const auto is_trivial = [](const Statement& each) {
      return is_operation(each.left) || is_operation(each.right) || each.is_suspension() ||
             (each.left.is_variable() && each.right.is_variable());
    };
    if (!left_.is_variable() || !right_.is_variable()) return;
    if (!is_wide_ && !std::ranges::all_of(goal_.statements, is_trivial)) return;
    if (name == "Produced variable elimination" && is_arrow_) give({}, right_, left_);
    if (is_arrow_ || has_produced(left_) || has_produced(right_)) return;
    if (name == (left_ == right_ ? "Identity" : "Non-produced variable elimination")) give({}, left_, right_);
  }

  void binding_rules(std::string_view name) {
    if (is_arrow_) {
      if (name == "Output binding" && left_.is_variable() && !right_.is_variable()) give({}, left_, right_);
      if (name == "Input binding" && right_.is_variable() && left_.is_data()) give({}, right_, left_);
      if (name == "Input imitation" && !left_.is_data()) imitate_left();
    } else if (left_.is_variable() && !has_produced(left_)) {
      const bool is_term = right_.is_data() && !has_produced(right_);
      if (name == "Identity" && left_ == right_) give({});
      if (name == "Binding" && is_term && !holds_variable(right_, left_)) give({}, left_, right_);
      if (name == "Imitation" && !is_term && is_constructed(right_)) imitate_right();
    }
  }

  void rewrite_by(std::span<const Rule> rules) {
    if (rules.empty()) fail();
    for (const Rule& rule : rules)
      if (left_.has_head(rule.head.symbol())) give(unfold(left_, rule));
  }

  Statements unfold(Term expression, const Rule& rule) {
    const std::vector<Term> fresh = fresh_variables(rule.variables.size());
    const auto variant = [&](Term term) { return substitute(program_.terms, term, fresh); };
    Statements added;
    for (std::size_t i = 0; i < expression.arguments().size(); ++i)
      added.push_back(arrow(expression[i], variant(rule.head[i])));
    for (const auto& [one, other] : rule.conditions) added.push_back(equation(variant(one), variant(other)));
    added.push_back(alike(variant(rule.body), right_));
    return added;
  }

  void imitate_right() {
    const Term imitation = over_fresh_variables(right_);
    give(pairs(imitation, right_), left_, imitation);
  }

  void imitate_left() {
    if (!is_constructed(left_) || !right_.is_variable() || !may_evaluate()) return;
    const Term imitation = over_fresh_variables(left_);
    give(pairs(left_, imitation), right_, imitation);
  }

  void operate() {
    Statements added;
    const auto demand = [&](Term expression) {
      if (expression.is_data() && !has_produced(expression)) return expression;
      return added.emplace_back(equation(expression, fresh_variables(1)[0])).right;
    };
    std::vector<Term> operands;
    for (const Term operand : operands_of(left_)) operands.push_back(demand(operand));
    if (!std::ranges::all_of(operands, &Term::is_value)) {
      const Term other_side = added.empty() && !is_arrow_ ? demand(right_) : right_;
      added.push_back(alike(with_operands(program_.terms, left_, operands), other_side));
      return give(added);
    }
    try {
      Budget budget(no_limits);
      const std::optional<Term> value = Operations(program_, default_strategy(), budget).compute(left_);
      if (!value) return fail();
      give({alike(substitute(program_.terms, *value, fresh_variables(variables_of(*value).size())), right_)});
    } catch (const Error&) {
      give({goal_.statements[place_]});
    }
  }

  bool is_demanded(Term variable) const {
    return std::ranges::any_of(goal_.statements, [&](const Statement& each) {
      if (each.is_approximation())
        return each.left == variable && each.right.is_variable() && is_demanded(each.right);
      return each.left == variable || each.right == variable;
    });
  }

  bool may_evaluate() const { return is_wide_ || !is_arrow_ || !right_.is_variable() || is_demanded(right_); }

  bool is_used(Term variable) const {
    return std::ranges::any_of(goal_.statements, [&](const Statement& each) {
      return holds_variable(each.left, variable) ||
             (!each.is_approximation() && holds_variable(each.right, variable));
    });
  }

  bool has_produced(Term term) const {
    return std::ranges::any_of(variables_of(term), [&](std::size_t index) {
      return std::ranges::any_of(goal_.statements, [&](const Statement& each) {
        return each.is_approximation() && holds_variable(each.right, Term::variable(index));
      });
    });
  }

  /// Through free constructors, and from a variable to what a statement equates it with.
  bool leads_to(Term term, Term variable) {
    if (term == variable) return true;
    if (std::ranges::count(passed_, term) > 0) return false;
    passed_.push_back(term);
    if (term.has_head(Symbol::Kind::free))
      return std::ranges::any_of(term.arguments(), [&](Term part) { return leads_to(part, variable); });
    return term.is_variable() && std::ranges::any_of(goal_.statements, [&](const Statement& each) {
             return (each.right == term && leads_to(each.left, variable)) ||
                    (each.left == term && !each.is_approximation() && leads_to(each.right, variable));
           });
  }

  std::vector<Term> fresh_variables(std::size_t count) {
    std::vector<Term> fresh(count);
    std::ranges::generate(fresh, [&] { return Term::variable(variables_++); });
    return fresh;
  }

  Term over_fresh_variables(Term term) {
    return term.arguments().empty()
               ? term
               : program_.terms.make(term.symbol(), fresh_variables(term.arguments().size()));
  }

  Statement alike(Term left, Term right) const {
    return is_arrow_ ? arrow(left, right) : equation(left, right);
  }

  Statements pairs(Term left, Term right) const {
    Statements added;
    for (std::size_t i = 0; i < left.arguments().size(); ++i) added.push_back(alike(left[i], right[i]));
    return added;
  }

  void give(const Statements& added) {
    Statements& statements = results_.emplace_back(AdmissibleGoal{goal_.solved, goal_.statements}).statements;
    statements.insert(statements.erase(statements.begin() + place_), added.begin(), added.end());
  }

  void give(const Statements& added, Term variable, Term value) {
    give(added);
    const auto replace = [&](Term& term) {
      term = rewrite(program_.terms, term,
                     [&](Term part) { return part == variable ? std::optional(value) : std::nullopt; });
    };
    std::ranges::for_each(results_.back().solved, replace);
    for (Statement& statement : results_.back().statements) {
      replace(statement.left);
      replace(statement.right);
    }
  }

  void fail() { results_.push_back({.failed = true}); }

  const Program& program_;
  const LinearAxioms& axioms_;
  const bool is_wide_;
  const AdmissibleGoal& goal_;
  const std::size_t place_;
  const bool is_arrow_;
  const Term left_;
  const Term right_;
  std::size_t variables_;
  std::vector<Term> passed_;
  std::vector<AdmissibleGoal> results_;
};

}  // namespace

bool are_variants(const AdmissibleGoal& one, const AdmissibleGoal& other) {
  if (one.failed || other.failed) return one.failed == other.failed;
  Renaming renaming;
  return one.statements.size() == other.statements.size() &&
         std::ranges::equal(one.solved, other.solved,
                            [&](Term a, Term b) { return renaming.extend(a, b); }) &&
         can_pair(one.statements, other.statements, renaming);
}

std::optional<std::string> first_false_step(const Program& program, Calculus calculus, Conditions conditions,
                                            const Trace& trace) {
  const LinearAxioms axioms(program);
  const auto follows = [&](const TracedGoal& child, const AdmissibleGoal& parent) {
    for (std::size_t place = 0; place < parent.statements.size(); ++place) {
      for (const bool flips : {false, true}) {
        if (flips && parent.statements[place].is_approximation()) continue;
        for (const AdmissibleGoal& made :
             Inference(program, axioms, conditions, parent, place, flips).by(child.rule, calculus))
          if (are_variants(made, child.copy)) return true;
      }
    }
    return false;
  };
  for (const TracedGoal& child : trace)
    if (child.parent && !follows(child, trace[*child.parent].copy))
      return trace[*child.parent].text + "\n  does not give by " + std::string(child.rule) + "\n" +
             child.text;
  return std::nullopt;
}

}  // namespace retort::test
