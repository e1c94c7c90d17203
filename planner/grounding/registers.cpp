#include "planner/grounding/registers.hpp"

#include <set>

#include "engine/language/terms/walk.hpp"
#include "planner/lifted/as_formulas.hpp"

namespace retort::planner {

using formulas::Op;

void for_each_product(const Action& action, absl::FunctionRef<void(Term)> visit) {
  for (const auto* given : {&action.products, &action.ensured})
    for (const Copies product : tally(*given)) visit(product.fact);
  for (const Term effect : action.effects) {
    formulas::for_each_leaf(effect, [&](Op op, Term leaf) {
      if (op == Op::give || op == Op::ensure) visit(leaf[0]);
    });
  }
}

Registers::Registers(const Problem& problem) : problem_(&problem) {
  if (problem.is_plain) return;
  for (const Definition& each : problem.program->definitions)
    if (problem.vocabulary.role(each.symbol) == Role::function && problem.is_changing(each.symbol))
      columns_[each.symbol.index()] = {each.arity - 1};
  for (const Copies copies : problem.initial)
    if (has(copies.fact.symbol())) initial_[key_of(copies.fact)] = copies.fact;
}

std::vector<std::size_t> Registers::computed_columns(Symbol predicate) const {
  std::set<std::size_t> columns;
  for (const Action& action : problem_->actions) {
    for_each_product(action, [&](Term fact) {
      for (std::size_t i = 0; fact.symbol() == predicate && i < fact.arguments().size(); ++i)
        if (!fact[i].is_data()) columns.insert(i);
    });
  }
  return {columns.begin(), columns.end()};
}

bool Registers::add(Symbol predicate) {
  if (!columns_.try_emplace(predicate.index(), computed_columns(predicate)).second) return false;
  absl::flat_hash_map<Term, Term> facts;
  const bool is_functional = std::ranges::all_of(problem_->initial, [&](Copies copies) {
    if (copies.fact.symbol() != predicate) return true;
    const auto has_number = [&](std::size_t i) {
      return formulas::is_number(formulas::unwrapped(copies.fact[i]));
    };
    return copies.count == 1 && std::ranges::all_of(columns_of(predicate), has_number) &&
           facts.emplace(key_of(copies.fact), copies.fact).second;
  });
  if (!is_functional || facts.empty()) {
    columns_.erase(predicate.index());
    return false;
  }
  initial_.merge(facts);
  return has_facts_ = true;
}

Term Registers::key_of(Term fact) const {
  absl::InlinedVector<Term, 4> arguments(fact.arguments().begin(), fact.arguments().end());
  for (const std::size_t column : columns_of(fact.symbol())) arguments[column] = formulas::wildcard;
  return problem_->program->terms.make(fact.symbol(), arguments);
}

std::optional<Term> Registers::initial_fact(Term key) const {
  const auto found = initial_.find(key);
  return found == initial_.end() ? std::nullopt : std::optional(found->second);
}

Term Registers::value_of(Term key, std::size_t column) const {
  const Term position = Term::small(static_cast<std::int64_t>(column));
  return formulas::Algebra(*problem_->background)
      .make(Op::value, {key, position, Term::boolean(initial_.contains(key))});
}

Action Registers::rewrite(const Action& action) const {
  Action result = with_formulas(*problem_, action);
  const std::vector<Term> patterns = result.present;
  std::vector<bool> is_bound(action.variables.size());
  for (Term& pattern : result.present) {
    if (has(pattern.symbol())) pattern = key_of(pattern);
    for (const std::size_t variable : variables_of(pattern)) is_bound[variable] = true;
  }
  // A variable that only a register binds stands for that register. The pattern is then tested like any
  // other.
  absl::flat_hash_map<Term, Term> values;
  std::vector<Term> tests;
  for (const Term pattern : patterns) {
    if (!has(pattern.symbol())) continue;
    tests.push_back(formulas::Algebra(*problem_->background).make(Op::holds, {pattern}));
    for (const std::size_t column : columns_of(pattern.symbol())) {
      const Term argument = formulas::unwrapped(pattern[column]);
      if (argument.is_variable() && !is_bound[argument.variable_index()])
        values.try_emplace(argument, value_of(key_of(pattern), column));
    }
  }
  std::erase_if(result.conditions, [&](Term condition) {
    const bool reads_register = std::ranges::any_of(variables_of(condition), [&](std::size_t variable) {
      return values.contains(Term::variable(variable));
    });
    if (reads_register) tests.push_back(as_formula(*problem_, condition));
    return reads_register;
  });
  result.guards.insert(result.guards.begin(), tests.begin(), tests.end());
  for (std::vector<Term>* list : {&result.guards, &result.effects}) {
    for (Term& formula : *list) {
      formula = retort::rewrite(problem_->program->terms, formula, [&](Term part) -> std::optional<Term> {
        const auto value = values.find(part);
        return value == values.end() ? std::nullopt : std::optional(value->second);
      });
    }
  }
  return result;
}

void Registers::make_updates(std::vector<formulas::Change>& changes) const {
  struct Uses {
    std::optional<formulas::Change> demand;
    std::optional<formulas::Change> given;
  };
  std::vector<Term> keys;
  absl::flat_hash_map<Term, Uses> uses;
  std::erase_if(changes, [&](const formulas::Change& change) {
    if (formulas::is_update(change.kind) || !has(change.target.symbol())) return false;
    const auto [entry, is_new] = uses.try_emplace(key_of(change.target));
    if (is_new) keys.push_back(entry->first);
    auto& use = change.kind == Op::give ? entry->second.given : entry->second.demand;
    if (use || change.amount != Term::small(1) || formulas::is_open(entry->first))
      throw formulas::NeedsValue();
    use = change;
    return true;
  });
  for (formulas::Change& change : changes)
    if (formulas::is_update(change.kind))
      change.target = value_of(change.target, change.target.arguments().size() - 1);
  for (const Term key : keys) {
    const auto& [demand, given] = uses.at(key);
    if (!given && demand->kind == Op::need) continue;
    if (!given || !demand || demand->kind != Op::take || demand->condition != given->condition)
      throw formulas::NeedsValue();
    for (const std::size_t column : columns_of(key.symbol())) {
      const Term value = formulas::unwrapped(given->target[column]);
      if (value != value_of(key, column))
        changes.push_back({Op::assign, given->condition, value_of(key, column), value});
    }
  }
}

}  // namespace retort::planner
