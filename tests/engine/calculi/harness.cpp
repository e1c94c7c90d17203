#include "tests/engine/calculi/harness.hpp"

#include <cstdlib>

#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/program/canonical.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/language/syntax/parser.hpp"
#include "engine/language/terms/walk.hpp"
#include "engine/narrowing/search/narrowing.hpp"
#include "engine/proofs/finding/prover.hpp"
#include "engine/proofs/trees/checker.hpp"
#include "engine/proofs/trees/translation.hpp"
#include "tests/support/paths.hpp"
#include "theories/compile.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::test {
namespace {

AnswerSink collect_into(Findings& findings, std::size_t most) {
  return [&findings, most](const Answer& answer) {
    (answer.waiting.empty() ? findings.answers : findings.waiting).push_back(answer);
    return findings.answers.size() + findings.waiting.size() < most;
  };
}

}  // namespace

Problem::Problem(const std::string& program_text, const std::string& goal_text)
    : program(compile(context.sources.add("test.acrwl", program_text), context)),
      goal(elaborate_goal(*program,
                          syntax::parse_expressions(Excerpt(context.sources.add("goal", goal_text))))) {}

Findings Problem::by_calculus(Calculus calculus, const Effort& effort, Trace* trace) const {
  Context limited({.steps = effort.steps}, 1);
  CalculusOptions options{.strategy = built_in_strategies().find(effort.strategy),
                          .calculus = calculus,
                          .traces_briefly = effort.traces_briefly,
                          .short_cuts = effort.derived_steps,
                          .checks_steps = effort.checks_steps};
  if (trace != nullptr)
    options.trace = [trace](const DerivedGoal& derived) { trace->push_back({derived, *derived.goal}); };
  Findings findings;
  findings.result =
      solve_by_calculus(*program, goal, options, limited, collect_into(findings, effort.answers));
  return findings;
}

Findings Problem::by_narrowing(const std::string& strategy, std::size_t threads, const Effort& effort) const {
  Context limited({.seconds = 10, .steps = effort.steps}, threads);
  const StrategyRegistry strategies;
  Findings findings;
  findings.result = solve_by_narrowing(
      *program, goal, {.strategy = strategies.find(strategy), .short_cuts = effort.short_cuts}, limited,
      collect_into(findings, effort.answers));
  return findings;
}

// The special answer's variables become strings, which equal nothing else. The machine proposes the
// substitution, and `canonical` confirms it.
bool Problem::is_instance(const Answer& special, const Answer& general) const {
  const auto freeze = [&](Term part) -> std::optional<Term> {
    if (!part.is_variable()) return std::nullopt;
    return program->terms.string(std::to_string(part.variable_index()));
  };
  Goal matching;
  for (std::size_t i = 0; i < special.values.size(); ++i) {
    const Term frozen = canonical(*program, rewrite(program->terms, special.values[i], freeze));
    if (general.values[i].is_ground() && general.values[i] != frozen) return false;
    if (!general.values[i].is_ground()) matching.statements.push_back({general.values[i], frozen});
    for (const std::size_t index : variables_of(general.values[i]))
      matching.variables.resize(std::max(matching.variables.size(), index + 1), "v");
  }
  bool confirmed = matching.statements.empty();
  if (confirmed) return true;
  Context limited({.steps = 100'000}, 1);
  solve_by_narrowing(*program, matching, {default_strategy()}, limited, [&](const Answer& found) {
    confirmed = std::ranges::all_of(matching.statements, [&](const Joinability& statement) {
      return canonical(*program, substitute(program->terms, statement.left, found.values)) == statement.right;
    });
    return false;
  });
  return confirmed;
}

std::set<std::string> Problem::print(const std::vector<Answer>& answers) const {
  std::set<std::string> texts;
  for (const Answer& answer : answers) {
    std::string text;
    for (std::size_t i = 0; i < goal.variables.size(); ++i)
      if (!goal.variables[i].starts_with('_'))
        text += (text.empty() ? "" : "; ") + goal.variables[i] + " = " +
                retort::print(*program, answer.values[i]);
    texts.insert(text);
  }
  return texts;
}

std::optional<proofs::Proof> Problem::prove(std::span<const Term> values, std::uint64_t steps) const {
  Budget budget({.steps = steps});
  return proofs::prove(*program, proofs::claims_of(*program, goal, values), default_strategy(), budget);
}

std::optional<std::string> Problem::flaw(const proofs::Proof& proof, std::span<const Term> values) const {
  const std::vector<proofs::Claim> claims = proofs::claims_of(*program, goal, values);
  if (auto in_gorc = proofs::find_flaw(*program, proof, claims, context.budget)) return in_gorc;
  return proofs::find_flaw(*program, proofs::to_brc(*program, proof, context.budget), claims, context.budget);
}

Term Problem::partial(const std::string& text) const {
  const TypedExpression typed =
      elaborate_expression(*program, syntax::parse_expression(Excerpt(context.sources.add("term", text))));
  std::vector<Term> variables;
  variables.reserve(typed.variables.size());
  for (const std::string& name : typed.variables)
    variables.push_back(name.starts_with('u') ? proofs::bottom : Term::variable(name.front() - 'a' + 1));
  return substitute(program->terms, typed.term, variables);
}

std::string example(const std::string& name) {
  return read_file(project_path("configs/acrwl/" + name + ".acrwl"));
}

}  // namespace retort::test
