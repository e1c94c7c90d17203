#include "engine/calculi/goal.hpp"

#include <algorithm>

#include "engine/language/program/printer.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort::calculi {
namespace {

/// Shared subterms can make a term exponentially large, so these walks poll the budget.
template <typename Action>
void for_each_variable(Term term, const Budget& budget, const Action& act) {
  if (term.is_variable()) return act(term.variable_index());
  if (term.is_ground()) return;
  visit(term, [&](Term part) {
    budget.check();
    if (part.is_variable()) act(part.variable_index());
    return !part.is_ground();
  });
}

/// Returns how many subterms it met.
template <typename Replacement>
std::size_t replace_variables(AdmissibleGoal& goal, TermStore& terms, const Budget& budget,
                              const Replacement& replacement) {
  std::size_t met = 0;
  const auto replace = [&](Term part) -> std::optional<Term> {
    budget.check();
    ++met;
    if (part.is_variable()) return replacement(part);
    return part.is_ground() ? std::optional(part) : std::nullopt;
  };
  const auto update = [&](Term& term) {
    const std::optional<Term> whole = replace(term);
    term = whole ? *whole : rewrite(terms, term, replace, budget);
  };
  std::ranges::for_each(goal.solved, update);
  for (Statement& statement : goal.statements) {
    update(statement.left);
    update(statement.right);
  }
  return met;
}

void append_item(std::string& list, const std::string& item) {
  list += list.empty() ? item : ", " + item;
}

}  // namespace

Roles::Roles(const AdmissibleGoal& goal, const Budget& budget) : roles_(goal.variable_count) {
  for (std::uint32_t place = 0; place < goal.statements.size(); ++place) {
    const Statement& statement = goal.statements[place];
    for_each_variable(statement.left, budget, [&](std::size_t index) { ++roles_[index].occurrences; });
    for_each_variable(statement.right, budget, [&](std::size_t index) {
      ++roles_[index].occurrences;
      if (statement.is_approximation()) roles_[index].producer = place;
    });
  }
  const auto demand = [&](Term side, std::uint32_t place) {
    while (side.is_variable() && !(*this)[side].is_demanded()) {
      Role& role = roles_[side.variable_index()];
      role.demander = place;
      if (!role.is_produced() || !goal.statements[role.producer].is_suspension()) return;
      side = goal.statements[role.producer].left;
    }
  };
  for (std::uint32_t place = 0; place < goal.statements.size(); ++place) {
    if (goal.statements[place].is_approximation()) continue;
    demand(goal.statements[place].left, place);
    demand(goal.statements[place].right, place);
  }
}

bool Roles::is_settled(Term term) const {
  return term.is_data() && std::ranges::none_of(variables_of(term), [&](std::size_t index) {
           return roles_[index].is_produced();
         });
}

AdmissibleGoal initial_goal(const Goal& goal, bool with_names) {
  AdmissibleGoal initial{.variable_count = goal.variables.size()};
  for (std::size_t index = 0; index < goal.variables.size(); ++index)
    initial.solved.push_back(Term::variable(index));
  for (const auto& [left, right] : goal.statements)
    initial.statements.push_back({Statement::Kind::joinability, left, right, &goal.span});
  if (with_names) initial.naming = VariableNames{goal.variables};
  return initial;
}

void propagate(AdmissibleGoal& goal, const Substitution& substitution, TermStore& terms,
               const Budget& budget) {
  replace_variables(goal, terms, budget, [&](Term met) {
    const auto found = substitution.find(met);
    return found == substitution.end() ? met : found->second;
  });
}

std::size_t rename(AdmissibleGoal& goal, TermStore& terms, const Budget& budget) {
  std::vector<Term> renamed(goal.variable_count);
  std::vector<std::string> names;
  goal.variable_count = 0;
  const std::size_t size = replace_variables(goal, terms, budget, [&](Term met) {
    Term& fresh = renamed[met.variable_index()];
    if (fresh.is_variable()) return fresh;
    if (goal.naming) names.push_back(goal.naming->names[met.variable_index()]);
    return fresh = Term::variable(goal.variable_count++);
  });
  if (goal.naming) goal.naming->names = std::move(names);
  return size;
}

Term pack(const AdmissibleGoal& goal, TermStore& store) {
  std::vector<Term> words{Term::small(goal.variable_count), Term::small(goal.solved.size())};
  words.insert(words.end(), goal.solved.begin(), goal.solved.end());
  for (const Statement& statement : goal.statements) {
    const Term flags = Term::small((statement.is_approximation() ? 1 : 0) + (statement.faulty ? 2 : 0));
    const Term origin = Term::small(reinterpret_cast<std::intptr_t>(statement.origin));
    words.insert(words.end(), {flags, statement.left, statement.right, origin});
  }
  return store.make(builtin::tuple(0), words);
}

AdmissibleGoal unpack(Term packed) {
  const std::span<const Term> solved = packed.arguments().subspan(2, packed[1].as_small());
  AdmissibleGoal goal{.solved = {solved.begin(), solved.end()},
                      .variable_count = static_cast<std::size_t>(packed[0].as_small())};
  for (std::size_t at = 2 + solved.size(); at < packed.arguments().size(); at += 4) {
    const std::int64_t flags = packed[at].as_small();
    goal.statements.push_back(
        {(flags & 1) != 0 ? Statement::Kind::approximation : Statement::Kind::joinability, packed[at + 1],
         packed[at + 2], reinterpret_cast<const Span*>(packed[at + 3].as_small()), (flags & 2) != 0});
  }
  return goal;
}

std::vector<std::string> print_bindings(const Program& program, const Goal& initial,
                                        const AdmissibleGoal& goal, const Budget& budget) {
  std::vector<std::string> bindings;
  for (std::size_t index = 0; index < goal.solved.size(); ++index) {
    const std::string value = retort::print(program, goal.solved[index], goal.naming->names, budget);
    if (value != initial.variables[index]) bindings.push_back(initial.variables[index] + " = " + value);
  }
  return bindings;
}

std::string print_statements(const Program& program, const AdmissibleGoal& goal, const Budget& budget) {
  if (goal.failed) return "FAIL";
  const auto text = [&](Term term) { return retort::print(program, term, goal.naming->names, budget); };
  std::string approximations;
  std::string joinabilities;
  for (const Statement& statement : goal.statements) {
    if (statement.is_approximation()) {
      append_item(approximations, text(statement.left) + " -> " + text(statement.right));
    } else {
      const Symbol equal = builtin::primitive(Primitive::equal);
      append_item(joinabilities, text(program.terms.make(equal, {statement.left, statement.right})));
    }
  }
  return approximations + (approximations.empty() ? "□" : " □") + (joinabilities.empty() ? "" : " ") +
         joinabilities;
}

std::string print(const Program& program, const Goal& initial, const AdmissibleGoal& goal,
                  const Budget& budget) {
  if (goal.failed) return "FAIL";
  std::string solved;
  for (const std::string& item : print_bindings(program, initial, goal, budget)) append_item(solved, item);
  return solved + (solved.empty() ? "□ " : " □ ") + print_statements(program, goal, budget);
}

}  // namespace retort::calculi
