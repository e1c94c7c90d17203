// YAML as both front ends read it: a tree of text, lists and maps that knows its positions.
#pragma once

#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "engine/limits/context.hpp"
#include "engine/source/source.hpp"

namespace retort::yaml {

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
};

/// The items of a list, of one string with commas, or of nothing. Pieces that YAML cut at a comma inside
/// brackets are joined again.
std::vector<Item> items_of(const Node& node, std::string_view what);

}  // namespace retort::yaml
