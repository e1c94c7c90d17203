#include "planner/input/yaml/patterns.hpp"

#include "planner/input/yaml/facts.hpp"

namespace retort::planner {
namespace {

bool has_argument(const Formula& fact, Formula::Kind kind) {
  return std::ranges::count(fact.operands, kind, &Formula::kind) != 0;
}

}  // namespace

bool binds(const std::vector<FactPattern>& patterns, std::size_t variable) {
  return std::ranges::any_of(patterns, [&](const FactPattern& pattern) {
    return std::ranges::any_of(pattern.arguments,
                               [&](const Formula& part) { return part.is_variable(variable); });
  });
}

void PatternReader::read_lists(const yaml::Node& body) {
  for (Counted& item : read_list(body, "takes")) {
    if (add_flat(item, action_.takes)) continue;
    (item.copies ? binders_ : counted_binders_).push_back(item.fact);
    action_.effects.push_back(as_effect("take", std::move(item)));
  }
  for (Counted& item : read_list(body, "needs")) {
    if (add_flat(item, action_.needs)) continue;
    const bool is_derived = lexicon_.description().predicates[item.fact.index].role == Role::derived;
    (is_derived ? derived_needs_ : item.copies ? binders_ : counted_binders_).push_back(item.fact);
    if (is_asked_for_only(item.fact)) {
      conditions_.push_back(as_condition(std::move(item), false));
    } else {
      action_.effects.push_back(as_effect("need", std::move(item)));
    }
  }
  for (Counted& item : read_list(body, "forbids"))
    if (item.count || !add_flat(item, action_.forbids))
      conditions_.push_back(as_condition(std::move(item), true));
  for (Counted& item : read_list(body, "gives"))
    if (!add_flat(item, action_.gives)) action_.effects.push_back(as_effect("give", std::move(item)));
}

void PatternReader::read_further_effects(const yaml::Node& also) {
  if (also.kind == yaml::Node::Kind::scalar)
    refuse(also.span, "'also' is a list of effects, each with 'for', 'if', 'takes' and 'gives'");
  for (const yaml::Node& effect : also.entries.empty() ? std::span(also.items) : std::span(&also, 1))
    action_.effects.push_back(read_further_effect(effect));
}

Formula PatternReader::read_further_effect(const yaml::Node& effect) {
  effect.allow_keys({"for", "if", "takes", "gives"}, "an effect under 'also'");
  const auto texts = [&](std::string_view key) {
    const yaml::Node* node = effect.find(key);
    return node == nullptr ? std::vector<Excerpt>() : conditions_in(*node, key);
  };
  std::vector<FormulaReader::Bound> variables;
  for (const Excerpt& text : texts("for")) variables.push_back(formulas_.bind(text));
  Formula condition = Formula::apply(Formula::Kind::logic, "and", {}, effect.span);
  for (const Excerpt& text : texts("if")) condition.operands.push_back(formulas_.condition(text));
  Formula body = Formula::apply(Formula::Kind::effect, "and", {}, effect.span);
  for (Counted& item : read_list(effect, "takes"))
    body.operands.push_back(as_effect("take", std::move(item)));
  for (Counted& item : read_list(effect, "gives"))
    body.operands.push_back(as_effect("give", std::move(item)));
  if (body.operands.empty()) lexicon_.diagnostics().warn(effect.span, "this effect takes and gives nothing");
  if (!condition.operands.empty())
    body = operation(Formula::Kind::effect, "when", effect.span, std::move(condition), std::move(body));
  return formulas_.close("each", std::move(variables), std::move(body));
}

void PatternReader::finish() {
  std::ranges::move(conditions_, std::back_inserter(action_.conditions));
  bind_by(binders_);
}

void PatternReader::bind_by(std::vector<Formula>& facts) {
  const auto is_unbound = [&](const Formula& argument) {
    return argument.kind == Formula::Kind::variable && !binds(action_.takes, argument.index) &&
           !binds(action_.needs, argument.index) && !binds(action_.present, argument.index);
  };
  for (Formula& fact : facts) {
    if (std::ranges::none_of(fact.operands, is_unbound)) continue;
    for (Formula& argument : fact.operands)
      if (!argument.operands.empty()) argument = operation(Formula::Kind::wildcard, "", argument.span);
    action_.present.push_back({fact.index, std::move(fact.operands), 1, fact.span});
  }
}

std::vector<PatternReader::Counted> PatternReader::read_list(const yaml::Node& body, std::string_view key) {
  std::vector<Counted> items;
  if (const yaml::Node* node = body.find(key))
    for (const Phrase& phrase : read_facts(*node, key, lexicon_.diagnostics()))
      items.push_back(read_item(phrase, key));
  return items;
}

PatternReader::Counted PatternReader::read_item(const Phrase& phrase, std::string_view key) {
  const bool changes = key == "takes" || key == "gives";
  const PredicateId predicate = changes ? lexicon_.stored_predicate(phrase) : lexicon_.predicate(phrase);
  Counted item{Formula::about(Formula::Kind::fact, predicate, {}, phrase.span), std::nullopt, phrase.count};
  for (const Excerpt& text : phrase.arguments) {
    item.fact.operands.push_back(formulas_.argument(text));
    if (changes && item.fact.operands.back().kind == Formula::Kind::wildcard)
      refuse(text.span(), fmt::format("'_' has no meaning under '{}'; name a variable under 'with'", key));
  }
  if (phrase.count != 1)
    item.count = lexicon_.description().number(std::to_string(phrase.count), phrase.span);
  if (!phrase.computed_count) return item;
  const Excerpt& text = *phrase.computed_count;
  if (!formulas_.is_variable(text.text())) refuse_if_no_count(text, lexicon_);
  item.count = formulas_.value(text);
  item.copies.reset();
  return item;
}

bool PatternReader::is_asked_for_only(const Formula& fact) const {
  return has_argument(fact, Formula::Kind::wildcard) ||
         lexicon_.description().predicates[fact.index].role == Role::derived;
}

bool PatternReader::add_flat(const Counted& item, std::vector<FactPattern>& list) {
  if (!item.copies || copies_ + *item.copies > most_copies_in_action || is_asked_for_only(item.fact) ||
      has_argument(item.fact, Formula::Kind::range)) {
    return false;
  }
  if (++facts_ > most_facts_in_action)
    refuse(item.fact.span, fmt::format("an action may list at most {} facts", most_facts_in_action));
  copies_ += *item.copies;
  list.push_back({item.fact.index, item.fact.operands, *item.copies, item.fact.span});
  return true;
}

Formula PatternReader::as_effect(const std::string& kind, Counted item) {
  const Span span = item.fact.span;
  std::vector<FormulaReader::Bound> variables = formulas_.bind_arguments(item.fact, Formula::Kind::range);
  Formula count = item.count ? *std::move(item.count) : lexicon_.description().number("1", span);
  return formulas_.close(
      "each", std::move(variables),
      operation(Formula::Kind::effect, kind, span, std::move(item.fact), std::move(count)));
}

Formula PatternReader::as_condition(Counted item, bool is_forbidden) {
  const Span span = item.fact.span;
  const bool is_counted = item.count.has_value();
  std::vector<FormulaReader::Bound> variables = formulas_.bind_arguments(item.fact, Formula::Kind::range);
  Formula condition = formulas_.presence(std::move(item.fact), std::move(item.count));
  if (is_forbidden && is_counted) condition.operation = "<";
  if (is_forbidden && !is_counted)
    condition = operation(Formula::Kind::logic, "not", span, std::move(condition));
  return formulas_.close("all", std::move(variables), std::move(condition));
}

}  // namespace retort::planner
