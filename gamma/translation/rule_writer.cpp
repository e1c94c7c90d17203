#include "gamma/translation/rule_writer.hpp"

#include <utility>

namespace retort::gamma {
namespace {

/// A left side is linear, so a repeat of a variable becomes a new one and an equation.
Expressions make_linear(Expressions& patterns, Names& names) {
  Expressions equations;
  NameSet seen;
  walk_each(patterns, [&](Expression& part) {
    if (part.kind != Syntax::name || seen.insert(part.text).second) return;
    const Expression first = std::exchange(part, named(names.fresh(part.text), part.span));
    equations.push_back(called("==", {part, first}, part.span));
  });
  return equations;
}

}  // namespace

Expression open_multiset(Expressions elements, const Expression& rest) {
  if (elements.empty()) return rest;
  elements.push_back(rest);
  return {Syntax::multiset, {}, std::move(elements), rest.span, true};
}

void RuleWriter::add_rule(const std::string& function, SpelledReaction reaction) {
  const Span span = reaction.written->span;
  Names local = names_.inner();
  for (const std::string& variable : reaction.variables) local.reserve(variable);
  Expressions held(reaction.patterns.begin(), reaction.patterns.begin() + reaction.held);
  Expressions conditions = make_linear(held, local);
  const Expression rest = named(local.fresh("rest"), span);
  const Expression whole = open_multiset(held, rest);
  for (const Expression& given : std::span(reaction.patterns).subspan(reaction.held))
    conditions.push_back(called("==", {whole, open_multiset({given}, named("_", span))}, given.span));

  // The head holds one copy for each pattern. Any more are taken out of the rest, and those kept are put
  // back.
  Expression result = rest;
  const auto with_further_copies = [&](std::size_t pattern, Helper helper) {
    const auto further = static_cast<std::int64_t>(reaction.copies[pattern] - 1);
    if (further > 0) result = called(name_of(helper), {numeral(further, span), held[pattern], result}, span);
  };
  for (std::size_t i = 0; i < reaction.copies.size(); ++i) with_further_copies(i, Helper::without);
  if (!reaction.copies.empty()) {
    const Expression left = std::exchange(result, named(local.fresh("left"), span));
    conditions.push_back(called("==", {left, result}, span));
  }
  for (std::size_t i = reaction.replaced; i < reaction.copies.size(); ++i)
    with_further_copies(i, Helper::copies);

  conditions.insert(conditions.end(), reaction.conditions.begin(), reaction.conditions.end());
  for (const SpelledAbsence& absence : reaction.absences)
    conditions.insert(conditions.end() - reaction.late_lets, absence_test(reaction, absence, whole));
  const bool only_derives = !reaction.derived.empty() && reaction.replaced == 0 &&
                            reaction.products.empty() && reaction.batches.empty();
  for (const SpelledBatch& batch : reaction.batches)
    result = with_batch(batch, false, std::move(result), local);
  reaction.products.insert(reaction.products.end(), held.begin() + reaction.replaced, held.end());
  result = open_multiset(reaction.products, result);
  for (const SpelledBatch& batch : reaction.derived)
    result = with_batch(batch, true, std::move(result), local);
  if (only_derives) {
    const Expression grown = std::exchange(result, named(local.fresh("next"), span));
    conditions.push_back(called("==", {grown, result}, span));
    conditions.push_back(called("!=", {result, whole}, span));
  }
  if (!reaction.priority.empty())
    result = {Syntax::tuple, {}, {reaction.priority.front(), std::move(result)}, span};
  module_.rules.push_back({function, {whole}, std::move(result), std::move(conditions), span});
}

void RuleWriter::add_test(const std::string& function, SpelledReaction selection) {
  Names local = names_.inner();
  for (const std::string& variable : selection.variables) local.reserve(variable);
  Expressions conditions = make_linear(selection.patterns, local);
  conditions.insert(conditions.end(), selection.conditions.begin(), selection.conditions.end());
  module_.rules.push_back(
      {function, selection.patterns, constructed("True"), std::move(conditions), selection.written->span});
}

Expression RuleWriter::absence_test(const SpelledReaction& reaction, const SpelledAbsence& absence,
                                    const Expression& whole) {
  const Span span = absence.pattern.span;
  Expressions outer;
  for (const std::string& variable : reaction.variables) {
    const auto uses = [&](const Expression& part) { return uses_name(part, variable); };
    if ((uses(absence.pattern) || std::ranges::any_of(absence.conditions, uses)) && reaction.binds(variable))
      outer.push_back(named(variable, span));
  }
  syntax::Rule blocked{names_.fresh("blocked"), outer, constructed("True"), {}, reaction.written->span};
  blocked.patterns.push_back(absence.pattern);
  Names local = names_.inner();
  for (const std::string& variable : reaction.variables) local.reserve(variable);
  blocked.conditions = make_linear(blocked.patterns, local);
  blocked.patterns.back() = open_multiset({blocked.patterns.back()}, named("_", span));
  blocked.conditions.insert(blocked.conditions.end(), absence.conditions.begin(), absence.conditions.end());
  outer.push_back(whole);
  return called("fails",
                {called(module_.rules.emplace_back(std::move(blocked)).name, std::move(outer), span)}, span);
}

Expression RuleWriter::with_batch(const SpelledBatch& batch, bool only_if_absent, Expression multiset,
                                  Names& local) {
  const Span span = batch.element.span;
  Expressions multisets{std::move(multiset)};
  while (multisets.size() <= batch.ranges.size()) multisets.push_back(named(local.fresh("m"), span));
  Expression result =
      only_if_absent ? called(name_of(Helper::ensure), {batch.element, multisets.back()}, span)
      : batch.count  ? called(name_of(Helper::copies), {*batch.count, batch.element, multisets.back()}, span)
                     : open_multiset({batch.element}, multisets.back());
  for (std::size_t i = batch.ranges.size(); i-- > 0;) {
    const auto& [variable, first, last] = batch.ranges[i];
    const Expression add{Syntax::lambda, {}, {variable, multisets[i + 1], std::move(result)}, span};
    result = called(name_of(Helper::across), {first, last, add, multisets[i]}, span);
  }
  return result;
}

const std::string& RuleWriter::name_of(Helper helper) {
  constexpr std::array wanted = {"withoutOne", "without", "copies", "ensure", "across"};
  const auto [known, is_new] = helpers_.try_emplace(helper);
  if (!is_new) return known->second;
  const std::string& name = known->second = names_.fresh(wanted[static_cast<std::size_t>(helper)]);
  const Expression x = named("x");
  const Expression y = named("y");
  const Expression k = named("k");
  const Expression m = named("m");
  const Expression fewer = called("-", {k, numeral(1)});
  const auto unless_zero = [&](Expression more) {
    return called("if", {called("<=", {k, numeral(0)}), m, std::move(more)});
  };
  const auto add = [&](Expressions patterns, Expression body, Expressions conditions = {}) {
    module_.rules.push_back({name, std::move(patterns), std::move(body), std::move(conditions)});
  };
  switch (helper) {
    case Helper::without_one: add({x, open_multiset({y}, m)}, m, {called("==", {x, y})}); break;
    case Helper::without:
      add({k, x, m}, unless_zero(called(
                         name, {fewer, x, called("once", {called(name_of(Helper::without_one), {x, m})})})));
      break;
    case Helper::copies: add({k, x, m}, unless_zero(open_multiset({x}, called(name, {fewer, x, m})))); break;
    case Helper::ensure:
      add({x, m}, called("if", {called("fails", {called(name_of(Helper::without_one), {x, m})}),
                                open_multiset({x}, m), m}));
      break;
    case Helper::across: {
      const Expression step = named(names_.inner().fresh("step_"));
      const Expression later = called(name, {called("+", {x, numeral(1)}), y, step, m});
      add({x, y, step, m}, called("if", {called(">", {x, y}), m, called(step.text, {x, later})}));
    }
  }
  return name;
}

}  // namespace retort::gamma
