#include "planner/input/yaml/phrase.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/unicode.hpp"
#include "engine/base/yaml/brackets.hpp"
#include "engine/base/yaml/cut_number.hpp"
#include "planner/input/decimal.hpp"
#include "planner/input/description.hpp"

namespace retort::planner {
namespace {

/// What stands between the parenthesis at `open` and its partner, which must end the text.
std::vector<Excerpt> arguments_from(const Excerpt& text, std::size_t open, std::string_view what) {
  const std::string& whole = text.text();
  std::vector<Excerpt> arguments;
  std::size_t begin = open + 1;
  for (std::size_t at = begin, depth = 1; at < whole.size(); ++at) {
    if (whole[at] == '"') at = yaml::scan_string(whole, at).end - 1;
    depth += (whole[at] == '(' ? 1 : 0) - (whole[at] == ')' ? 1 : 0);
    if (depth > 1 || (depth == 1 && whole[at] != ',')) continue;
    Excerpt argument = text.trimmed(begin, at);
    if (!argument.text().empty()) {
      arguments.push_back(std::move(argument));
    } else if (depth == 1 || !arguments.empty()) {
      refuse(text.span(at, at + 1), "an argument is missing here");
    }
    begin = at + 1;
    if (depth == 1) continue;
    if (const Excerpt rest = text.trimmed(begin, whole.size()); !rest.text().empty()) {
      refuse(rest.span(), fmt::format("{} ends at its ')'; is a comma missing before this?", what));
    }
    return arguments;
  }
  refuse(text.span(open, open + 1), "this '(' is never closed");
}

const char* hint_for_head(std::string_view head) {
  if (head.starts_with('!') || head.starts_with("not ") || head.starts_with("no ")) return advice_on_negation;
  const std::size_t space = head.find(' ');
  if (space == std::string_view::npos) return "";
  return is_decimal(head.substr(0, space)) ? "; copies are counted as in '3 of coin'"
                                           : "; a name has no spaces, and commas stand between facts";
}

}  // namespace

bool is_plain_name(std::string_view text) {
  if (text.empty() || text.starts_with('-') || text == "_") return false;
  while (!text.empty()) {
    const auto [code, bytes] = first_character(text);
    if (code != '-' && !continues_name(code)) return false;
    text.remove_prefix(bytes);
  }
  return true;
}

bool is_plain_integer(std::string_view text) {
  if (text == "0") return true;
  if (text.starts_with('-')) text.remove_prefix(1);
  return is_digits(text) && text[0] != '0';
}

bool looks_like_number(std::string_view name) {
  const char32_t first = first_character(name).code;
  return continues_name(first) && !is_letter(first) && first != '_' && !is_plain_integer(name);
}

std::string suggest_integer(std::string_view text) {
  std::optional<std::string> digits = yaml::without_thousands_marks(text);
  if (!digits && text.starts_with('0')) {
    const std::string_view rest = text.substr(std::min(text.find_first_not_of('0'), text.size() - 1));
    if (is_plain_integer(rest) && !rest.starts_with('-')) digits = rest;
  }
  return digits ? fmt::format("; did you mean {}?", *digits) : "";
}

Phrase read_phrase(const Excerpt& text, std::string_view what) {
  const std::size_t open = text.text().find('(');
  Phrase phrase{.head = text.trimmed(0, std::min(open, text.text().size())), .span = text.span()};
  if (!is_plain_name(phrase.head.text())) {
    refuse(phrase.span, fmt::format("'{}' is not {}, which is written 'name' or 'name(a, b)'{}", text.text(),
                                    what, hint_for_head(phrase.head.text())));
  }
  if (open != std::string::npos) phrase.arguments = arguments_from(text, open, what);
  return phrase;
}

void declare_variable(const Excerpt& name, std::vector<std::string>& variables) {
  if (!is_plain_name(name.text()) || is_plain_integer(name.text()))
    refuse(name.span(), fmt::format("'{}' is no name for a variable", name.text()));
  if (std::ranges::count(variables, name.text()) != 0)
    refuse(name.span(), fmt::format("the variable '{}' is declared twice", name.text()));
  if (variables.size() == most_facts_in_action)
    refuse(name.span(), fmt::format("an action may have at most {} variables", most_facts_in_action));
  variables.push_back(name.text());
}

void expect_object(const Excerpt& text) {
  const std::string& word = text.text();
  if (is_plain_name(word) || is_plain_integer(word)) return;
  const std::string meant = suggest_integer(word);
  refuse(text.span(),
         fmt::format("'{}' is neither a name nor a number; a name is made of letters, digits, '-' "
                     "and '_'{}",
                     word, meant.empty() ? ", or stands in double quotes" : meant));
}

}  // namespace retort::planner
