#include "planner/input/yaml/facts.hpp"

#include <charconv>

#include <fmt/format.h>

#include "engine/base/yaml/cut_number.hpp"
#include "planner/input/decimal.hpp"

namespace retort::planner {
namespace {

Count read_count(const Excerpt& text, Count most) {
  const std::string& digits = text.text();
  Count count = 0;
  const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), count);
  if (end != digits.data() + digits.size() || digits.empty() || digits.starts_with('-')) {
    refuse(text.span(), fmt::format("a count is a whole number, as in '3 of coin', and not '{}'{}", digits,
                                    suggest_integer(digits)));
  }
  if (fault != std::errc() || count > most) {
    refuse(text.span(), fmt::format("a count may be at most {} here", most));
  }
  return count;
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
         head != "if";
}

}  // namespace

std::vector<Phrase> read_facts(const yaml::Node& node, std::string_view key, Count most_copies,
                               Diagnostics& diagnostics) {
  const bool is_map = !node.entries.empty();
  const std::vector<yaml::Item> items =
      is_map ? items_of_counts(node) : yaml::items_of(node, fmt::format("'{}'", key));
  std::vector<Phrase> facts;
  for (std::size_t i = 0; i < items.size(); ++i) {
    const yaml::Item& item = items[i];
    if (item.count && i > 0) check_for_cut_count(items[i - 1], *item.count, diagnostics);
    Phrase fact = read_phrase(item.text, "a fact");
    if (negates_a_fact(fact)) refuse(fact.span, fmt::format("facts do not nest{}", advice_on_negation));
    if (item.count) fact.count = read_count(*item.count, most_copies);
    if (fact.count > 0) {
      facts.push_back(std::move(fact));
    } else if (key != "initial" && key != "gives") {
      diagnostics.warn(fact.span,
                       "a count of 0 is the same as leaving the fact out; it does not ask for absence");
    }
  }
  return facts;
}

}  // namespace retort::planner
