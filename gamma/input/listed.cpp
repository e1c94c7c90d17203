#include "gamma/input/listed.hpp"

#include "engine/base/yaml/brackets.hpp"
#include "engine/base/yaml/cut_number.hpp"
#include "engine/language/syntax/binding.hpp"
#include "engine/language/syntax/parser.hpp"

namespace retort::gamma {
namespace {

/// Where `..` stands outside strings. A range inside brackets is refused.
std::optional<std::size_t> find_dots(const Excerpt& item) {
  const std::string& text = item.text();
  int depth = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '"') {
      at = yaml::scan_string(text, at).end - 1;
    } else if (text.compare(at, 2, "..") != 0) {
      depth += yaml::closer_of(text[at]) != 0                                ? 1
               : std::string_view(")]}").find(text[at]) != std::string::npos ? -1
                                                                             : 0;
    } else if (depth == 0) {
      return at;
    } else {
      refuse(item.span(at, at + 2),
             "a range cannot stand inside an element; list the range itself, and let a reaction build the "
             "elements");
    }
  }
  return std::nullopt;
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

}  // namespace

Listed parse_listed(const yaml::Item& item) {
  Listed listed{.quoted = item.quoted};
  if (item.count) listed.count = syntax::parse_expression(*item.count);
  const std::size_t size = item.text.text().size();
  if (const std::optional<std::size_t> dots = find_dots(item.text)) {
    if (*dots == 0 || *dots + 2 == size) refuse(item.text.span(), "a range needs both its ends, as in 1..10");
    listed.value = syntax::parse_expression(item.text.slice(0, *dots));
    listed.last = syntax::parse_expression(item.text.slice(*dots + 2, size));
  } else {
    listed.value = syntax::parse_expression(item.text);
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
      all.push_back(parse_listed(item));
      check_for_cut_number(item, all.back().value, context.diagnostics);
    });
  }
  return all;
}

}  // namespace retort::gamma
