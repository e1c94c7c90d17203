#include "planner/yaml/phrase.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/format.h>

#include "engine/source/diagnostic.hpp"
#include "engine/source/unicode.hpp"
#include "planner/description/decimal.hpp"

namespace retort::planner {
namespace {

constexpr std::string_view blanks = " \t\n";

Excerpt trimmed(const Excerpt& text, std::size_t begin, std::size_t end) {
  const std::string& whole = text.text();
  while (begin < end && blanks.find(whole[begin]) != std::string_view::npos) ++begin;
  while (begin < end && blanks.find(whole[end - 1]) != std::string_view::npos) --end;
  return text.slice(begin, end);
}

/// What stands between the parenthesis at `open` and its partner, which must end the text.
std::vector<Excerpt> arguments_from(const Excerpt& text, std::size_t open, std::string_view what) {
  const std::string& whole = text.text();
  std::vector<Excerpt> arguments;
  std::size_t begin = open + 1;
  for (std::size_t at = begin, depth = 1; at < whole.size(); ++at) {
    depth += (whole[at] == '(' ? 1 : 0) - (whole[at] == ')' ? 1 : 0);
    if (depth > 1 || (depth == 1 && whole[at] != ',')) continue;
    Excerpt argument = trimmed(text, begin, at);
    if (!argument.text().empty()) {
      arguments.push_back(std::move(argument));
    } else if (depth == 1 || !arguments.empty()) {
      refuse(text.span(at, at + 1), "an argument is missing here");
    }
    begin = at + 1;
    if (depth == 1) continue;
    if (const Excerpt rest = trimmed(text, begin, whole.size()); !rest.text().empty()) {
      refuse(rest.span(), fmt::format("{} ends at its ')'; is a comma missing before this?", what));
    }
    return arguments;
  }
  refuse(text.span(open, open + 1), "this '(' is never closed");
}

Count read_count(const Excerpt& text, Count most) {
  const std::string& digits = text.text();
  Count count = 0;
  const auto [end, fault] = std::from_chars(digits.data(), digits.data() + digits.size(), count);
  if (end != digits.data() + digits.size() || digits.starts_with('-')) {
    refuse(text.span(), fmt::format("a count is a whole number, as in '3 of coin', and not '{}'", digits));
  }
  if (fault != std::errc() || count > most) {
    refuse(text.span(), fmt::format("a count may be at most {} here", most));
  }
  return count;
}

const char* hint_for_head(std::string_view head) {
  if (head.starts_with('!') || head.starts_with("not ") || head.starts_with("no ")) {
    return "; facts cannot be negated, but an action may list some under 'forbids'";
  }
  return head.find(' ') != std::string_view::npos ? "; a name has no spaces, and commas stand between facts"
                                                  : "";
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
  return !text.empty() && text[0] != '0' &&
         std::ranges::all_of(text, [](char c) { return c >= '0' && c <= '9'; });
}

Phrase read_phrase(const Excerpt& text, std::string_view what) {
  const std::size_t open = text.text().find('(');
  Phrase phrase{.head = trimmed(text, 0, std::min(open, text.text().size())), .span = text.span()};
  if (!is_plain_name(phrase.head.text())) {
    refuse(phrase.span, fmt::format("'{}' is not {}, which is written 'name' or 'name(a, b)'{}", text.text(),
                                    what, hint_for_head(phrase.head.text())));
  }
  if (open != std::string::npos) phrase.arguments = arguments_from(text, open, what);
  return phrase;
}

std::vector<Phrase> read_facts(const yaml::Node& node, std::string_view key, Count most_copies,
                               Diagnostics& diagnostics) {
  std::vector<Phrase> facts;
  for (const yaml::Item& item : yaml::items_of(node, fmt::format("'{}'", key))) {
    Phrase fact = read_phrase(item.text, "a fact");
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

void expect_object(const Excerpt& text) {
  const std::string& word = text.text();
  if (is_plain_name(word) || is_plain_integer(word)) return;
  refuse(text.span(),
         is_decimal(word)
             ? fmt::format("'{}' is not a plain integer; only a cost may have a decimal point", word)
             : fmt::format("'{}' is neither a name nor an integer; a name is made of letters, "
                           "digits, '-' and '_'",
                           word));
}

}  // namespace retort::planner
