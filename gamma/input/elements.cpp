#include "gamma/input/elements.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/base/yaml/brackets.hpp"
#include "gamma/input/listed.hpp"
#include "gamma/input/literals.hpp"
#include "gamma/input/quoted.hpp"

namespace retort::gamma {
namespace {

constexpr std::string_view the_multiset = "the multiset";

NameSet words_of(const Description& program) {
  NameSet words = constants_of(program);
  words.merge(declared_constructors(program));
  walk_parts(program, [&](const Expression& part, bool /*in_pattern*/) {
    if (part.kind == Syntax::constructor) words.insert(part.text);
  });
  return words;
}

/// A long list gets one warning for all that was taken as a string, and one for all that was taken as code.
std::vector<Listed> read_list(const yaml::Node& list, const NameSet& words, Context& context) {
  std::map<Reading, std::vector<const yaml::Node*>> doubtful;
  std::vector<Listed> elements = read_listed(&list, the_multiset, context, [&](const yaml::Node& item) {
    context.budget.check();
    if (item.style != yaml::Node::Style::double_quoted)
      return std::ranges::all_of(item.scalar.text(), yaml::is_blank);
    const Verdict verdict = judge_quoted(item, words);
    if (verdict.is_doubtful) doubtful[verdict.reading].push_back(&item);
    return verdict.reading == Reading::string;
  });
  for (const auto& [reading, items] : doubtful) {
    std::string cause = say_which(items.front()->verbatim(), reading);
    if (items.size() > 1) cause += fmt::format(" (so too {})", counted(items.size() - 1, "later item"));
    context.diagnostics.warn(items.front()->span, std::move(cause));
  }
  return elements;
}

/// As `1..n` is, and `wait...` is not.
bool reads_as_range(std::string_view text) {
  return text.find("..") != std::string_view::npos && text.find("...") == std::string_view::npos &&
         !text.ends_with('.');
}

/// Quotes around the whole value are YAML's, and it is code, unless it is just words that mean nothing.
std::vector<Listed> read_quoted_value(const yaml::Node& value, const NameSet& words, Context& context) {
  const std::string& text = value.scalar.text();
  const bool may_be_words = text.find_first_of("([{,") == std::string::npos &&
                            text.find(" of ") == std::string::npos && !reads_as_range(text);
  const auto is_known = [&](const Expression& word) { return words.contains(word.text); };
  if (!text.empty() && may_be_words && !parse_if_meant(value.scalar, is_known))
    return {{Expression{Syntax::string, value.verbatim(), {}, value.span}}};
  std::vector<Listed> elements = read_listed(&value, the_multiset, context);
  if (elements.size() == 1 && elements[0].quoted && !elements[0].last &&
      is_arithmetic_on_numerals(elements[0].value) && !is_joined_integers(elements[0].value))
    context.diagnostics.warn(value.span, say_which(text, Reading::code));
  return elements;
}

}  // namespace

std::vector<Listed> read_elements(const yaml::Node* node, const Description& program, Context& context) {
  if (node == nullptr) return {};
  const NameSet words = words_of(program);
  std::vector<Listed> elements = node->style == yaml::Node::Style::double_quoted
                                     ? read_quoted_value(*node, words, context)
                                     : read_list(*node, words, context);
  for (Listed& element : polled(elements, context.budget)) {
    capitalise_truth_values(element.value, words);
    if (!element.last) warn_if_meant_as_text(element.value, Standing::item, context.diagnostics);
  }
  return elements;
}

}  // namespace retort::gamma
