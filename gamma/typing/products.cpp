// Spells out what a reaction adds.

#include <fmt/format.h>

#include "gamma/input/literals.hpp"
#include "gamma/typing/speller.hpp"

namespace retort::gamma {
namespace {

/// A longer count or range is a batch.
constexpr std::size_t most_spelled_products = 32;

}  // namespace

void Speller::add_product(const Listed& listed) {
  Expression item = as_expression(listed);
  std::optional<Expression> number = listed.count;
  const std::optional<std::int64_t> copies = number ? fixed_value(*number, "a count") : 1;
  if (copies && *copies < 0)
    refuse(number->span, fmt::format("a count cannot be negative, and this is {}", *copies));
  // Each copy of a call makes its own choice, where a batch would share one.
  const std::size_t most = calls_function(item) ? widest_reaction : most_spelled_products;
  Expression tried = item;
  if (const auto spelled =
          copies ? spelled_ranges(tried, most / std::max<std::int64_t>(*copies, 1)) : std::nullopt) {
    for (Expression product : *spelled) {
      resolve(product, variables_);
      reaction_.products.insert(reaction_.products.end(), *copies, product);
    }
    if (reaction_.products.size() > widest_reaction)
      refuse(listed.value.span,
             fmt::format("a reaction may have at most {0} patterns and {0} products", widest_reaction));
    return;
  }
  SpelledBatch batch = batch_of(std::move(tried));
  if (!copies) {
    resolve(*number, variables_);
    name_calls(*number);
    // A negative count has no value, so the reaction does not apply.
    lets_.place_for(*number, reaction_.conditions);
    reaction_.conditions.push_back(called(">=", {*number, numeral(0, number->span)}, number->span));
  }
  batch.count = std::move(number);
  reaction_.batches.push_back(std::move(batch));
}

SpelledBatch Speller::batch_of(Expression element) {
  SpelledBatch batch{std::move(element)};
  NameSet visible = variables_;
  for (Expression* range : ranges_in(batch.element)) {
    for (Expression& end : range->arguments) {
      fixed_value(end, "the end of a range");
      resolve(end, variables_);
      name_calls(end);
    }
    batch.ranges.push_back({new_variable("each", range->span), range->arguments[0], range->arguments[1]});
    *range = batch.ranges.back().variable;
    visible.insert(range->text);
  }
  resolve(batch.element, visible);
  name_calls(batch.element);
  return batch;
}

void Speller::name_calls(Expression& expression) {
  if (!calls_function(expression)) return;
  if (expression.kind == Syntax::constructor || expression.kind == Syntax::tuple) {
    for (Expression& field : expression.arguments) name_calls(field);
    return;
  }
  Expression value = std::exchange(expression, new_variable("value", expression.span));
  lets_.add(expression.text, std::move(value));
}

}  // namespace retort::gamma
