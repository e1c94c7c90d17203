#include "gamma/input/listed.hpp"

#include <fmt/format.h>

#include "engine/base/yaml/brackets.hpp"
#include "engine/base/yaml/cut_number.hpp"
#include "engine/language/syntax/binding.hpp"
#include "engine/language/syntax/parser.hpp"
#include "engine/language/syntax/precedence.hpp"
#include "gamma/input/advice.hpp"

namespace retort::gamma {
namespace {

/// The first place outside strings and brackets at which the test holds.
template <typename Test>
std::optional<std::size_t> find_at_top(const std::string& text, const Test& test) {
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') {
      at = yaml::scan_string(text, at).end - 1;
    } else if (depth == 0 && test(std::string_view(text).substr(at))) {
      return at;
    } else if (yaml::closer_of(text[at]) != 0) {
      ++depth;
    } else if (std::string_view(")]}").find(text[at]) != std::string::npos) {
      --depth;
    }
  }
  return std::nullopt;
}

/// A range makes one element for each of its numbers, so it may stand only where a field does.
void check_ranges(const Expression& part, bool is_field) {
  if (is_range(part) && !is_field)
    refuse(part.span,
           "a range may stand only for a whole element or a field; the list from 1 to n is range(1, n)");
  const bool has_fields = is_field && (part.kind == Syntax::constructor || part.kind == Syntax::tuple);
  for (const Expression& argument : part.arguments) check_ranges(argument, has_fields);
}

bool is_condition(const Expression& expression) {
  const std::string& name = expression.text;
  return expression.kind == Syntax::call &&
         (name == "and" || name == "or" || name == "not" ||
          syntax::infix_precedence(name) == syntax::Precedence::comparison);
}

constexpr std::string_view where = "where";

/// The place of the blank before it. After an operator, the word is a variable.
std::optional<std::size_t> find_where(const std::string& text) {
  return find_at_top(text, [&](std::string_view rest) {
    if (!yaml::is_blank(rest.front()) || !rest.substr(1).starts_with(where)) return false;
    const std::size_t before = text.find_last_not_of(" \t\n", text.size() - rest.size());
    const std::string_view after = rest.substr(where.size() + 1);
    return before != std::string::npos &&
           std::string_view("+-*/%<>=.:|").find(text[before]) == std::string_view::npos &&
           (after.empty() || yaml::is_blank(after.front()) || after.front() == '(');
  });
}

/// `1,500 of H2` is a slip, `1,500 of 7` and `1..1,000` may be, and `1,500` is two numbers.
void check_for_cut_number(const yaml::Item& item, const Expression& element, Diagnostics& diagnostics) {
  const Span start = (item.count ? *item.count : item.text).span();
  const std::optional<yaml::CutNumber> number = yaml::cut_number_at(start);
  if (!number || number->span.end != start.end) return;
  const bool counts_a_thing =
      item.count && (element.kind == Syntax::constructor || element.kind == Syntax::string);
  if (number->is_thousands && (counts_a_thing || (item.count && number->is_padded())))
    refuse(number->span, number->cause());
  if (counts_a_thing || number->is_padded() || (item.count && number->is_thousands))
    diagnostics.warn(number->span, number->cause());
}

/// As `parse_listed`, with a better message for `2 H2 + O2`.
Listed parse_item(const yaml::Item& item) {
  Listed listed;
  try {
    listed = parse_listed(item);
  } catch (const Error&) {
    refuse_if_chemical(item);
    throw;
  }
  const auto is_constructor = [](const Expression& part) { return part.kind == Syntax::constructor; };
  if (listed.value.kind == Syntax::call && has_part(listed.value, is_constructor)) refuse_if_chemical(item);
  return listed;
}

}  // namespace

bool is_negated_element(const Expression& expression) {
  if (expression.kind != Syntax::call || expression.text != "not" || expression.arguments.size() != 1)
    return false;
  const Expression& negated = expression.arguments[0];
  return negated.kind == Syntax::tuple ||
         (negated.kind == Syntax::constructor && negated.text != "True" && negated.text != "False");
}

Listed parse_listed(const yaml::Item& item) {
  Listed listed{.quoted = item.quoted};
  if (item.count) listed.count = syntax::parse_expression(*item.count);
  const std::size_t size = item.text.text().size();
  if (const std::optional<std::size_t> dots =
          find_at_top(item.text.text(), [](std::string_view rest) { return rest.starts_with(".."); })) {
    if (*dots == 0 || *dots + 2 == size) refuse(item.text.span(), "a range needs both its ends, as in 1..10");
    listed.value = syntax::parse_expression(item.text.slice(0, *dots));
    listed.last = syntax::parse_expression(item.text.slice(*dots + 2, size));
  } else {
    listed.value = syntax::parse_expression(item.text, syntax::Names::with_ranges);
    check_ranges(listed.value, true);
  }
  return listed;
}

std::optional<Expression> parse_if_meant(const Excerpt& text,
                                         const std::function<bool(const Expression&)>& is_known) {
  try {
    Expression expression = syntax::parse_expression(text);
    bool is_meant = !has_part(expression, syntax::is_function_form);
    walk(expression, [&](const Expression& part) {
      if (part.kind == Syntax::name || part.kind == Syntax::constructor)
        is_meant = is_meant && is_known(part);
    });
    return is_meant ? std::optional(std::move(expression)) : std::nullopt;
  } catch (const Error&) {
    return std::nullopt;
  }
}

std::vector<Listed> read_listed(const yaml::Node* node, std::string_view what, Context& context,
                                const yaml::StringTest& is_string) {
  std::vector<Listed> all;
  if (node == nullptr) return all;
  const std::vector<yaml::Item> items = yaml::items_of(*node, what, is_string);
  all.reserve(items.size());
  for (const yaml::Item& item : items) {
    context.attempt([&] {
      all.push_back(parse_item(item));
      check_for_cut_number(item, all.back().value, context.diagnostics);
    });
  }
  return all;
}

std::vector<Listed> read_patterns(const yaml::Node* node, std::string_view what, Context& context) {
  if (node == nullptr) return {};
  for (const yaml::Item& item : yaml::items_of(*node, what))
    if (const std::optional<std::size_t> at = find_where(item.text.text()))
      refuse(item.text.span(*at + 1, *at + 1 + where.size()),
             fmt::format("{} takes no 'where': put the condition under 'if'", what));
  std::vector<Listed> all = read_listed(node, what, context);
  for (const Listed& listed : all) {
    if (is_negated_element(listed.value)) {
      context.diagnostics.error(
          listed.value.span,
          fmt::format("{} takes no 'not': put a pattern that no element may fit under 'unless'", what));
    } else if (is_condition(listed.value)) {
      context.diagnostics.error(
          listed.value.span,
          fmt::format("{} takes patterns, and this is a condition: put it under 'if'", what));
    }
  }
  return all;
}

std::vector<Listed> read_guarded(const yaml::Node* node, std::string_view what, Context& context) {
  std::vector<Listed> all;
  if (node == nullptr) return all;
  for (yaml::Item& item : yaml::items_of(*node, what)) {
    context.attempt([&] {
      std::optional<Expression> condition;
      if (const std::optional<std::size_t> at = find_where(item.text.text())) {
        const std::size_t start = *at + 1 + where.size();
        if (start == item.text.text().size())
          refuse(item.text.span(*at + 1, start), "expected a condition after 'where'");
        condition = syntax::parse_expression(item.text.slice(start, item.text.text().size()));
        item.text = item.text.trimmed(0, *at);
      }
      Listed listed = parse_item(item);
      if (!all.empty() && all.back().where && is_condition(listed.value))
        refuse(listed.value.span,
               "a comma begins the next pattern; join the conditions after 'where' with 'and'");
      if (is_condition(listed.value))
        refuse(listed.value.span,
               fmt::format(
                   "{} takes patterns, and this is a condition: write 'where' between a pattern and it{}",
                   what, what == "'unless'" ? ", or negate it under 'if'" : ""));
      listed.where = std::move(condition);
      all.push_back(std::move(listed));
    });
  }
  return all;
}

}  // namespace retort::gamma
