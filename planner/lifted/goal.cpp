#include "planner/lifted/goal.hpp"

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/program/printer.hpp"
#include "planner/lifted/costs.hpp"

namespace retort::planner {
namespace {

/// `execPlan(plan, initial) == {[goal | _rest]}`. With costs, each side is paired with what has been spent.
Goal goal_of(const Problem& problem) {
  const Program& program = *problem.program;
  Goal goal;
  const auto variable = [&](const char* name) {
    goal.variables.emplace_back(name);
    return Term::variable(goal.variables.size() - 1);
  };
  const Term plan = variable("plan");
  std::vector<Copies> wanted;
  wanted.reserve(problem.goal.parts.size());
  for (const Wanted& part : problem.goal.parts) wanted.push_back({part.fact, part.count});
  const Term last =
      problem.goal.exact ? multiset_of(program, wanted) : multiset_of(program, wanted, variable("_rest"));

  Term start = multiset_of(program, problem.initial);
  Term end = last;
  const auto require = [&](const char* function, Term situation) {
    if (const std::optional<Symbol> test = problem.is_plain ? std::nullopt : program.find(function))
      goal.statements.push_back({program.terms.make(*test, {situation}), Term::boolean(true)});
  };
  require("allowed", start);
  if (problem.has_costs || !problem.is_plain) {
    const Term zero = problem.is_plain ? Term::small(0)
                                       : program.terms.make(*problem.vocabulary.number(), {Term::small(0)});
    start = program.terms.make(builtin::tuple(2), {start, zero});
    end = program.terms.make(builtin::tuple(2), {end, variable("cost")});
  }
  goal.statements.push_back({program.terms.make(problem.exec_plan, {plan, start}), end});
  for (const Wanted& part : problem.goal.parts) {
    if (part.count != 0) continue;
    const Term is_absent = program.terms.make(builtin::primitive(Primitive::absent), {part.fact, last});
    goal.statements.push_back({is_absent, Term::boolean(true)});
  }
  require("reached", last);
  return goal;
}

}  // namespace

Term multiset_of(const Program& program, std::span<const Copies> facts, Term tail) {
  std::vector<Term> listed;
  for (const auto [fact, count] : facts) {
    if (std::ssize(listed) + count > most_listed_facts) {
      refuse({},
             fmt::format("--emit and --engine list every copy of a fact, and a situation here holds over {}",
                         most_listed_facts));
    }
    listed.insert(listed.end(), count, fact);
  }
  return program.terms.chain(builtin::multiset_cons, listed, tail);
}

std::string emit(const Problem& problem) {
  const std::string unit = fmt::format("-- Costs are in units of {}.\n", spell_cost(problem, mpq_class(1)));
  return (problem.cost_decimals > 0 ? unit : "") + print(*problem.program, goal_of(problem));
}

}  // namespace retort::planner
