// YAML as both front ends read it: a tree of text, lists and maps that knows its positions.
#pragma once

#include <initializer_list>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "engine/limits/context.hpp"
#include "engine/source/source.hpp"

namespace retort::yaml {

/// Lists and maps may nest this deep, so a walk over a tree may recurse.
constexpr std::size_t deepest_nesting = 200;
/// What all the aliases of a file may copy.
constexpr std::size_t most_aliased_nodes = 1'000'000;
constexpr std::size_t most_aliased_bytes = std::size_t{64} << 20;

/// Aliases and merges are resolved, and no map repeats a key. A scalar stays as typed: `no`, `null`, `010`.
struct Node {
  enum class Kind { empty, scalar, list, map };
  struct Entry;

  Kind kind = Kind::empty;
  Span span;
  Excerpt scalar;
  std::vector<Node> items;
  std::vector<Entry> entries;

  /// The value under one of the format's own keys, in any letter case; null if there is none.
  const Node* find(std::string_view key) const;
  /// Refuses a node that is neither a map nor empty, and any other key, naming the nearest of these.
  /// `what` names the node in the message: "a problem", "the action 'stack'".
  void allow_keys(std::initializer_list<std::string_view> keys, std::string_view what) const;

  /// These refuse a node of another kind.
  const Excerpt& as_text(std::string_view what) const;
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

/// The items of a list, of one string with commas, or of nothing. Pieces that YAML cut at a comma inside
/// brackets are joined again. An item that YAML took for a list or a map, `[1, 2]` or `{a, b}`, is its text.
std::vector<Item> items_of(const Node& node, std::string_view what);

}  // namespace retort::yaml
