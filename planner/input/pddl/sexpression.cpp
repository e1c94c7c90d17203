#include "planner/input/pddl/sexpression.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/wording.hpp"

namespace retort::planner {
namespace {

bool is_pddl_blank(char c) {
  return static_cast<unsigned char>(c) <= ' ';
}

bool ends_pddl_word(char c) {
  return is_pddl_blank(c) || c == '(' || c == ')' || c == ';' || c == '?';
}

/// Where a `)` is probably missing: at a section that has ended up inside another.
std::optional<Span> first_swallowed_section(const Sexpression& list, std::size_t depth) {
  if (depth > 1 && list.head().starts_with(':')) return list.span;
  for (const Sexpression& item : list.items) {
    if (depth > 1 && item.word.starts_with(':')) return item.span;
    if (const std::optional<Span> found = first_swallowed_section(item, depth + 1)) return found;
  }
  return std::nullopt;
}

[[noreturn]] void refuse_unclosed(std::span<const Sexpression> open) {
  for (std::size_t depth = 0; depth < open.size(); ++depth) {
    if (const std::optional<Span> section = first_swallowed_section(open[depth], depth)) {
      refuse(*section, "a ')' is missing before this");
    }
  }
  refuse(open.back().span, "this '(' is never closed");
}

}  // namespace

const Sexpression& Sexpression::symbol() const {
  if (!is_list()) return *this;
  if (items.empty()) refuse(span, "expected a name in these parentheses");
  return items.front().expect_word("a name after this '('");
}

const Sexpression& Sexpression::expect_word(std::string_view what) const {
  if (is_list()) refuse(span, fmt::format("expected {}, not a list", what));
  return *this;
}

const Sexpression& Sexpression::expect_list(std::string_view what) const {
  if (!is_list()) refuse(span, fmt::format("expected {} in parentheses, not '{}'", what, word));
  return *this;
}

void Sexpression::expect_operands(std::size_t count) const {
  if (operands().size() == count) return;
  refuse(span, fmt::format("'{}' takes {}, but has {} here", symbol().word, counted(count, "argument"),
                           operands().size()));
}

std::vector<Sexpression> read_sexpressions(const Source& source, Context& context) {
  const std::string_view text = source.text;
  const auto span = [&](std::size_t begin, std::size_t end) {
    return Span{&source, static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end)};
  };
  std::vector<Sexpression> open(1);  // The first holds the whole file.
  bool has_commas = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    context.budget.check();
    if (text[at] == ';') {
      at = std::min(text.find('\n', at), text.size());
    } else if (text[at] == '(') {
      if (open.size() > deepest_pddl_nesting) {
        refuse(span(at, at + 1), fmt::format("lists may nest at most {} deep", deepest_pddl_nesting));
      }
      open.push_back({.span = span(at, at + 1)});
    } else if (text[at] == ')') {
      if (open.size() == 1) refuse(span(at, at + 1), "this ')' closes nothing");
      open.back().span.end = static_cast<std::uint32_t>(at + 1);
      open[open.size() - 2].items.push_back(std::move(open.back()));
      open.pop_back();
    } else if (text[at] == ',') {
      if (!std::exchange(has_commas, true))
        context.diagnostics.warn(span(at, at + 1), "PDDL has no commas between names, so they are left out");
    } else if (!is_pddl_blank(text[at])) {
      std::size_t end = std::find_if(text.begin() + at + 1, text.end(), ends_pddl_word) - text.begin();
      while (text[end - 1] == ',') --end;
      open.back().items.push_back({.word = text.substr(at, end - at), .span = span(at, end)});
      at = end - 1;
    }
  }
  if (open.size() > 1) refuse_unclosed(std::span(open).subspan(1));
  return std::move(open.front().items);
}

}  // namespace retort::planner
