// YAML as both front ends read it: a tree of text, lists and maps that knows its positions.
#pragma once

#include <functional>
#include <initializer_list>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "engine/base/context.hpp"
#include "engine/base/source/source.hpp"
#include "engine/base/source/unicode.hpp"

namespace retort::yaml {

/// Lists and maps may nest this deep, so a walk over a tree may recurse.
constexpr std::size_t deepest_nesting = 200;
/// What all the aliases of a file may copy.
constexpr std::size_t most_aliased_nodes = 1'000'000;
constexpr std::size_t most_aliased_bytes = std::size_t{64} << 20;

/// Aliases and merges are resolved, and no map repeats a key. A scalar stays as typed: `no`, `on`, `010`.
struct Node {
  enum class Kind { empty, scalar, list, map };
  /// What its quotes or its tag say of a node.
  enum class Style {
    plain,
    quoted,         ///< A scalar in single quotes, or after `|` or `>`.
    double_quoted,  ///< Or tagged `!!str`. Its author may have meant a string.
    null,           ///< An empty value that was written `null`.
    tuple,          ///< A list tagged `!!python/tuple`.
    set,            ///< A list that was written as the keys of a map tagged `!!set`.
  };
  struct Entry;

  Kind kind = Kind::empty;
  Span span;
  Excerpt scalar;  ///< As code, with its typography straightened.
  /// Of a list. Braces with no colon in them, `{a, b}`, are a map that also has its keys here.
  std::vector<Node> items;
  std::vector<Entry> entries;
  Style style = Style::plain;
  std::string unstraightened;  ///< Empty unless straightening changed the scalar.

  /// The scalar as a string, with the typography that its author gave it.
  const std::string& verbatim() const { return unstraightened.empty() ? scalar.text() : unstraightened; }

  /// The value under one of the format's own keys, in any letter case; null if there is none.
  const Node* find(std::string_view key) const;
  /// As `find`, for a key that may be left out, which is also what a value of `null` says.
  const Node* find_optional(std::string_view key) const;
  /// Refuses a node that is neither a map nor empty, and any other key, naming the nearest of these.
  /// `what` names the node in the message: "a problem", "the action 'stack'".
  void allow_keys(std::initializer_list<std::string_view> keys, std::string_view what) const;

  /// These refuse a node of another kind.
  const Excerpt& as_text(std::string_view what) const;
  /// Text that is an expression, and so holds no comment that YAML has missed.
  const Excerpt& as_code(std::string_view what) const;
  bool as_boolean(std::string_view what) const;
  std::span<const Entry> as_map(std::string_view what) const;
};

struct Node::Entry {
  Excerpt key;
  Node value;
};

/// The file's one document.
Node read(const Source& source, Context& context);

/// One fact, element or pattern. In `3 of coin`, the count is `3`.
struct Item {
  Excerpt text;
  std::optional<Excerpt> count;
  /// The whole item stood in YAML's double quotes, so its author may have meant a string.
  bool quoted = false;
};

/// Whether a scalar in a list is one string, whatever commas and brackets it holds.
using StringTest = std::function<bool(const Node& scalar)>;

/// The items of a list, of one string with commas, or of nothing. Pieces that YAML cut at a comma inside
/// brackets are joined again. An item that YAML took for a list or a map is given as `term_of` writes it.
std::vector<Item> items_of(const Node& node, std::string_view what, const StringTest& is_string = {});

/// A list, a tuple or a set as the text of a term: `[1, 2]`, `(1, 2)` or `{a, b}`. In it, a scalar in double
/// quotes is a string, and any other is code.
Excerpt term_of(const Node& collection, std::string_view what);

}  // namespace retort::yaml
