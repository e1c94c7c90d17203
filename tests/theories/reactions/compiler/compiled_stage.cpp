#include "tests/theories/reactions/compiler/compiled_stage.hpp"

#include <algorithm>
#include <cctype>
#include <set>
#include <utility>

#include <gtest/gtest.h>

#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/language/syntax/parser.hpp"
#include "engine/language/terms/walk.hpp"
#include "engine/tables/sorted.hpp"
#include "theories/compile.hpp"
#include "theories/multiset/strategies.hpp"

namespace retort::test {
namespace {

/// Tries every way to fill the patterns of one reaction, for a firing that leads to `wanted`, or for any.
struct EveryFiring {
  struct Copy {
    Term element;
    bool must_go;  ///< It is not in `wanted`.
    bool is_used = false;
  };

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

  bool fill(std::size_t slot, std::size_t to_go, const std::vector<Term>& bindings) {
    const std::size_t taken = rule.taken.size();
    if (to_go > taken - std::min(slot, taken)) return false;
    if (slot == taken + rule.kept.size()) return fire(bindings);
    const Term pattern = slot < taken ? rule.taken[slot] : rule.kept[slot - taken];
    std::vector<Term> extended;
    for (auto copy = copies.begin(); copy != copies.end(); ++copy) {
      const bool is_repeat = copy != copies.begin() && copy[-1].element == copy->element && !copy[-1].is_used;
      if (copy->is_used || is_repeat || !match(pattern, copy->element, extended = bindings)) continue;
      copy->is_used = true;
      const bool found = fill(slot + 1, to_go - (copy->must_go ? 1 : 0), extended);
      copy->is_used = false;
      if (found) return true;
    }
    return false;
  }

  bool fire(const std::vector<Term>& bindings) {
    for (const Term condition : rule.conditions)
      if (std::ranges::count(evaluator.evaluate_all(condition, bindings), Term::boolean(true)) == 0)
        return false;
    std::vector<Term> result;
    for (const auto* given : {&rule.kept, &rule.products}) {
      for (const Term expression : *given) {
        const std::optional<Term> value = evaluator.evaluate(expression, bindings);
        if (!value) return false;
        result.push_back(*value);
      }
    }
    for (const Copy& copy : copies)
      if (!copy.is_used) result.push_back(copy.element);
    return wanted == nullptr || std::ranges::is_permutation(result, *wanted);
  }

  const Reaction& rule;
  Evaluator& evaluator;
  std::vector<Copy>& copies;
  const std::vector<Term>* wanted;
};

}  // namespace

std::string reaction(const std::string& patterns, const std::string& products, const std::string& condition) {
  std::string linear;
  std::string equations;
  std::set<std::string> seen;
  for (auto at = patterns.begin(); at != patterns.end();) {
    const auto end = std::find_if_not(at, patterns.end(), [](char c) { return std::isalnum(c) != 0; });
    std::string word(at, std::max(end, at + 1));
    at += std::ssize(word);
    if (std::islower(word[0]) != 0 && !seen.insert(word).second) {
      const std::string twin = word + '_' + std::to_string(linear.size());
      equations += std::exchange(word, twin) + " == " + twin + ", ";
    }
    linear += word;
  }
  return "react({[" + linear + " | rest]}) -> " +
         (products.empty() ? "rest" : "{[" + products + " | rest]}") + " <== " + equations + condition + "\n";
}

CompiledStage::CompiledStage(const std::string& acrwl)
    : program_(compile(context_.sources.add("stage.acrwl", acrwl), context_)),
      reactions_(reactions_of(*program_, program_->find("react").value()).value()),
      evaluator_(*program_, default_strategy(), context_.budget) {}

std::vector<Term> CompiledStage::elements(const std::string& list) {
  const Excerpt text(context_.sources.add("elements", "[" + list + "]"));
  const Term expression = elaborate_expression(*program_, syntax::parse_expression(text)).term;
  return unchain(builtin::cons, evaluator_.evaluate(expression).value()).items;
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
  EXPECT_TRUE(can_compile(reactions_));
  CompiledOutcome outcome{
      .run = run_compiled(
          *program_, reactions_, contents, context,
          {.portable = setting.portable, .explain = setting.explain, .switches = setting.switches})};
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

bool CompiledStage::can_fire(const std::vector<Term>& before, const std::vector<Term>* after) {
  std::vector<Term> gone;
  if (after != nullptr) std::ranges::set_difference(before, *after, std::back_inserter(gone), TermLess());
  std::vector<EveryFiring::Copy> copies;
  for (auto next = gone.begin(); const Term element : before) {
    copies.push_back({element, next != gone.end() && *next == element});
    next += copies.back().must_go ? 1 : 0;
  }
  return std::ranges::any_of(reactions_, [&](const Reaction& rule) {
    return EveryFiring{rule, evaluator_, copies, after}.fill(
        0, gone.size(), std::vector(rule.variables.size(), EveryFiring::unbound));
  });
}

StoreOutcome CompiledStage::run_on_store(std::span<const Term> elements, void (*schedule)(StageRun&),
                                         StoreSwitches switches, const Setting& setting) const {
  Context context(setting.limits, setting.threads);
  StageRun run(*program_, reactions_, default_strategy(), switches, context);
  for (const Term element : elements) run.store.add(element);
  StoreOutcome outcome;
  run.monitor.on_firing = [&](const Firing& firing) {
    StoreOutcome::Firing& noted = outcome.firings.emplace_back();
    for (const Counted& copies : firing.replaced) noted.taken.push_back(copies.element);
    for (const Counted& copies : firing.products) noted.products.push_back(copies.element);
  };
  try {
    schedule(run);
  } catch (const Stopped&) {
    outcome.stable = false;
  }
  run.matchers.report(run.reports, run.counters);
  for (const ReactionReport& report : run.reports) outcome.tried += report.tried;
  for (const auto& [element, count] : run.store.elements())
    outcome.elements.insert(outcome.elements.end(), count, element);
  std::ranges::sort(outcome.elements, TermLess());
  return outcome;
}

std::string CompiledOutcome::work() const {
  std::string text = std::to_string(run.instructions);
  for (const ReactionReport& report : run.reactions) {
    text += ' ' + std::to_string(report.tried) + ' ' + std::to_string(report.fired);
    for (const std::string& line : report.plan) text += line;
  }
  return text;
}

}  // namespace retort::test
