// Builds the tree from a parser's events: resolves aliases and merges, and refuses a repeated key.
#pragma once

#include <optional>
#include <unordered_map>
#include <vector>

#include "engine/base/yaml/shield.hpp"
#include "engine/base/yaml/yaml.hpp"

namespace retort::yaml {

/// A `mark` is an offset in the shielded text. An `anchor` is the parser's number for it, or 0 for none.
/// A `tag` is the name after `!!`, or empty.
class Builder {
 public:
  Builder(const Shielded& file, const Budget& budget) : file_(file), budget_(budget) {}

  void add_empty(std::size_t mark, std::size_t anchor);
  void add_scalar(std::size_t mark, std::size_t anchor, std::string_view tag, std::string_view value);
  void add_alias(std::size_t mark, std::size_t anchor);
  void open(Node::Kind kind, std::size_t mark, std::size_t anchor, std::string_view tag);
  void close();

  /// The document that has just ended.
  Node take_root() { return std::move(root_); }

 private:
  struct Frame {
    Node node;
    std::size_t anchor;
    bool in_brackets;
    std::optional<Node> key;
    std::size_t last_anchor = 0;  // That of the map's last value.
  };

  void attach(Node node, std::size_t anchor);
  void add_key_without_colon(Frame& map);
  void check_tag(std::string_view tag, std::size_t mark) const;
  void charge_for_copy(const Node& node, std::size_t depth, Span alias);

  const Shielded& file_;
  const Budget& budget_;
  std::vector<Frame> frames_;
  Node root_;
  std::unordered_map<std::size_t, Node> anchors_;
  std::optional<std::size_t> scalar_end_;  // Set if the last event was a scalar.
  std::size_t aliased_nodes_ = 0;
  std::size_t aliased_bytes_ = 0;
};

}  // namespace retort::yaml
