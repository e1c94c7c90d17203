// PDDL text as words and lists.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/context.hpp"
#include "engine/base/source/source.hpp"
#include "engine/base/source/unicode.hpp"

namespace retort::planner {

/// Lists may nest this deep, so a walk over them may recurse.
constexpr std::size_t deepest_pddl_nesting = 2000;

struct Sexpression {
  std::string_view word;  ///< As typed; empty for a list.
  std::vector<Sexpression> items;
  Span span;

  bool is_list() const { return word.empty(); }
  bool is_variable() const { return word.starts_with('?'); }
  std::string key() const { return fold_case(word); }
  /// The key of a list's first word; empty if there is none.
  std::string head() const { return items.empty() ? std::string() : items.front().key(); }
  /// Whether this is `(name)`, or the bare word.
  bool is_constant(std::string_view name) const {
    return key() == name || (head() == name && items.size() == 1);
  }
  /// The name in `(f a b)`, or in the bare `f` that stands for `(f)`.
  const Sexpression& symbol() const;
  std::span<const Sexpression> operands() const { return std::span(items).subspan(items.empty() ? 0 : 1); }

  /// These refuse anything else. `what` says what was expected: "a name".
  const Sexpression& expect_word(std::string_view what) const;
  const Sexpression& expect_list(std::string_view what) const;
  void expect_operands(std::size_t count) const;
};

/// Commas between words are dropped, with a warning.
std::vector<Sexpression> read_sexpressions(const Source& source, Context& context);

}  // namespace retort::planner
