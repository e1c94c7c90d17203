#include "planner/input/yaml/facts.hpp"

#include <charconv>

#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"
#include "engine/base/yaml/cut_number.hpp"
#include "planner/input/decimal.hpp"
#include "planner/input/yaml/constants.hpp"

namespace retort::planner {
namespace {

[[noreturn]] void refuse_count(const Excerpt& text, const std::string& value, const std::string& hint) {
  refuse(text.span(),
         fmt::format("a count is a whole number, as in '3 of coin', and not '{}'{}", value, hint));
}

Count read_count(const Excerpt& text, const std::string& digits) {
  Count count = 0;
  const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), count);
  if (end != digits.data() + digits.size() || digits.empty() || digits.starts_with('-'))
    refuse_count(text, digits, suggest_integer(digits));
  if (fault != std::errc() || count > max_count)
    refuse(text.span(), fmt::format("a count may be at most {} here", max_count));
  return count;
}

/// Digits with marks between them are meant as one number, and not as an expression.
bool is_literal_count(const std::string& text) {
  return is_decimal(text) || text.empty() || !suggest_integer(text).empty();
}

std::vector<yaml::Item> items_of_counts(const yaml::Node& map) {
  std::vector<yaml::Item> items;
  for (const auto& [fact, count] : map.entries) {
    if (count.kind != yaml::Node::Kind::scalar)
      refuse(fact.span(), "a map gives each fact a count, as in {log: 3}; a list of facts is written [a, b]");
    items.push_back({fact, count.scalar});
  }
  return items;
}

/// A numeral is a fact like any other, so `1,500 of dollar` would be the fact `1` and 500 dollars.
void check_for_cut_count(const yaml::Item& before, const Excerpt& count, Diagnostics& diagnostics) {
  if (before.count || !is_decimal(before.text.text())) return;
  const std::optional<yaml::CutNumber> number = yaml::cut_number_at(count.span());
  if (number && number->is_thousands) refuse(number->span, number->cause());
  const Span numeral = before.text.span();
  const auto is_parted_by = [&](std::string_view gap) {
    return count.span().begin == numeral.end + gap.size();
  };
  const std::string hint = suggest_integer(before.text.text() + ',' + count.text());
  if (is_parted_by(",") || (is_parted_by(", ") && !hint.empty())) {
    diagnostics.warn(numeral,
                     fmt::format("a comma separates items, so this is the fact '{}' and then a count of {}{}",
                                 before.text.text(), count.text(), hint));
  }
}

/// `not(at(home))`, which would otherwise be refused for its argument.
bool negates_a_fact(const Phrase& fact) {
  if (fact.head.text() != "not" || fact.arguments.size() != 1) return false;
  const std::string& argument = fact.arguments[0].text();
  const std::string head = argument.substr(0, argument.find('('));
  return head != argument && is_plain_name(head) && head != "min" && head != "max" && head != "abs" &&
         head != "count" && head != "if";
}

}  // namespace

std::vector<yaml::Item> counted_items(const yaml::Node& node, std::string_view key) {
  return node.entries.empty() ? yaml::items_of(node, fmt::format("'{}'", key)) : items_of_counts(node);
}

std::vector<Phrase> read_facts(std::span<const yaml::Item> items, std::string_view key,
                               Diagnostics& diagnostics) {
  std::vector<Phrase> facts;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const yaml::Item& item = items[i];
    if (item.count && i > 0) check_for_cut_count(items[i - 1], *item.count, diagnostics);
    Phrase fact = read_phrase(item.text, "a fact");
    if (negates_a_fact(fact)) refuse(fact.span, fmt::format("facts do not nest{}", advice_on_negation));
    if (item.count && is_literal_count(item.count->text())) {
      fact.count = read_count(*item.count, item.count->text());
    } else {
      fact.computed_count = item.count;
    }
    if (fact.count > 0) {
      facts.push_back(std::move(fact));
    } else if (key != "initial" && key != "gives") {
      diagnostics.warn(fact.span,
                       "a count of 0 is the same as leaving the fact out; it does not ask for absence");
    }
  }
  return facts;
}

void refuse_if_no_count(const Excerpt& text, const Lexicon& lexicon) {
  const std::string& word = text.text();
  if (is_plain_name(word) && !lexicon.parameter(word))
    refuse_count(text, word, lexicon.nearest_parameter(word));
}

void add_facts(const Phrase& phrase, Lexicon& lexicon, std::vector<Fact>& facts) {
  Fact fact{lexicon.stored_predicate(phrase), {}, phrase.count, phrase.span};
  if (const std::optional<Excerpt>& text = phrase.computed_count) {
    refuse_if_no_count(*text, lexicon);
    const std::vector<NameId> values = constants_in(*text, lexicon);
    fact.count =
        read_count(*text, values.size() == 1 ? lexicon.description().names[values[0]].text : text->text());
  }
  std::vector<std::vector<NameId>> choices;
  std::size_t combinations = fact.count > 0 ? 1 : 0;
  for (const Excerpt& argument : phrase.arguments) {
    combinations *= choices.emplace_back(constants_in(argument, lexicon)).size();
    if (combinations > most_values_in_range)
      refuse(phrase.span,
             fmt::format("the ranges of a fact may stand for at most {} facts", most_values_in_range));
  }
  fact.arguments.resize(choices.size());
  for (const std::size_t number : polled_below(combinations, lexicon.budget())) {
    for (std::size_t i = choices.size(), rest = number; i-- > 0; rest /= choices[i].size())
      fact.arguments[i] = choices[i][rest % choices[i].size()];
    facts.push_back(fact);
  }
}

}  // namespace retort::planner
