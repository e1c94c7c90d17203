#include "tests/gamma/compiled/compiled_stage.hpp"

#include <algorithm>

#include <gtest/gtest.h>

#include "engine/program/elaborate.hpp"
#include "engine/program/printer.hpp"
#include "engine/search/evaluator.hpp"
#include "engine/syntax/parser.hpp"
#include "engine/terms/walk.hpp"
#include "theories/catalogue/compile.hpp"
#include "theories/multiset/contents/sorted.hpp"
#include "theories/multiset/strategies/strategies.hpp"

namespace retort::test {
namespace {

/// Tries every way to fill the patterns of one reaction.
struct EveryFiring {
  static constexpr Term unbound = Term::variable(0);

  static bool match(Term pattern, Term value, std::vector<Term>& bindings) {
    if (pattern.is_variable()) {
      Term& bound = bindings[pattern.variable_index()];
      if (bound == unbound) bound = value;
      return bound == value;
    }
    if (pattern.is_ground() || !value.has_head(pattern.symbol())) return pattern == value;
    for (std::size_t i = 0; i < pattern.arguments().size(); ++i)
      if (!match(pattern[i], value[i], bindings)) return false;
    return true;
  }

  void fill(std::size_t slot, const std::vector<Term>& free, const std::vector<Term>& bindings) {
    const std::size_t taken = rule.taken.size();
    if (slot == taken + rule.kept.size()) return fire(free, bindings);
    for (std::size_t i = 0; i < free.size(); ++i) {
      std::vector<Term> extended = bindings;
      if (!match(slot < taken ? rule.taken[slot] : rule.kept[slot - taken], free[i], extended)) continue;
      std::vector<Term> rest = free;
      rest.erase(rest.begin() + static_cast<std::ptrdiff_t>(i));
      fill(slot + 1, rest, extended);
    }
  }

  void fire(std::vector<Term> result, const std::vector<Term>& bindings) {
    for (const Term condition : rule.conditions)
      if (std::ranges::count(evaluator.evaluate_all(condition, bindings), Term::boolean(true)) == 0) return;
    for (const auto* given : {&rule.kept, &rule.products}) {
      for (const Term expression : *given) {
        const std::optional<Term> value = evaluator.evaluate(expression, bindings);
        if (!value) return;
        result.push_back(*value);
      }
    }
    std::ranges::sort(result, TermLess());
    results.push_back(result);
  }

  const Reaction& rule;
  Evaluator& evaluator;
  std::vector<std::vector<Term>>& results;
};

}  // namespace

std::string reaction(const std::string& patterns, const std::string& products, const std::string& condition) {
  return "react({[" + patterns + " | rest]}) -> " +
         (products.empty() ? "rest" : "{[" + products + " | rest]}") + " <== " + condition + "\n";
}

CompiledStage::CompiledStage(const std::string& acrwl)
    : program_(compile(context_.sources.add("stage.acrwl", acrwl), context_)),
      reactions_(reactions_of(*program_, program_->find("react").value()).value()) {}

std::vector<Term> CompiledStage::elements(const std::string& list) {
  const Excerpt text(context_.sources.add("elements", "[" + list + "]"));
  const Term expression = elaborate_expression(*program_, syntax::parse_expression(text)).term;
  return unchain(builtin::cons,
                 Evaluator(*program_, default_strategy(), context_.budget).evaluate(expression).value())
      .items;
}

Printed CompiledStage::printed(std::span<const Term> elements) const {
  Printed texts;
  for (const Term element : elements) texts.push_back(print(*program_, element));
  return texts;
}

Table CompiledStage::table(const std::string& constructor,
                           const std::vector<std::vector<std::int64_t>>& rows) const {
  Table result{Term::variable(0), std::vector<Table::Column>(rows.at(0).size())};
  std::vector<Term> cells;
  for (Table::Column& column : result.columns) {
    for (const auto& row : rows) column.push_back(Term::small(row[cells.size()]));
    cells.push_back(Term::variable(cells.size()));
  }
  if (!constructor.empty() || cells.size() > 1)
    result.shape =
        program_->terms.make(program_->find(constructor).value_or(builtin::tuple(cells.size())), cells);
  return result;
}

CompiledOutcome CompiledStage::run(Contents contents, const Setting& setting) const {
  Context context(setting.limits, setting.threads);
  EXPECT_TRUE(can_compile(reactions_, contents));
  CompiledOutcome outcome{
      .run = run_compiled(*program_, reactions_, contents, context, {setting.portable, true})};
  outcome.stop = context.budget.reason();
  outcome.steps = context.budget.steps();
  SortedContents(std::move(contents), context.workers).visit([&](const Row& row) {
    outcome.elements.insert(outcome.elements.end(), row.count, row.term(program_->terms));
  });
  return outcome;
}

CompiledOutcome CompiledStage::run(std::span<const Term> elements, const Setting& setting) const {
  Contents contents;
  for (const Term element : elements) contents.counted.push_back({element});
  return run(std::move(contents), setting);
}

Printed CompiledStage::result(const std::string& list) {
  const CompiledOutcome native = run(elements(list));
  EXPECT_TRUE(native.run.stable);
  EXPECT_EQ(printed(native.elements), printed(run(elements(list), {.portable = true}).elements));
  return printed(native.elements);
}

std::vector<std::vector<Term>> CompiledStage::successors(const std::vector<Term>& elements) {
  Evaluator evaluator(*program_, default_strategy(), context_.budget);
  std::vector<std::vector<Term>> results;
  for (const Reaction& rule : reactions_)
    EveryFiring{rule, evaluator, results}.fill(0, elements,
                                               std::vector(rule.variables.size(), EveryFiring::unbound));
  return results;
}

}  // namespace retort::test
