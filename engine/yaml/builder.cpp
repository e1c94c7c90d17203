#include "engine/yaml/builder.hpp"

#include <algorithm>
#include <unordered_set>

#include <fmt/format.h>

#include "engine/source/decoding.hpp"
#include "engine/source/typography.hpp"
#include "engine/yaml/scalar.hpp"

namespace retort::yaml {
namespace {

void refuse_repeated_keys(const Node& map) {
  std::unordered_map<std::string_view, Span> seen;
  for (const Node::Entry& entry : map.entries) {
    const auto [first, is_new] = seen.emplace(entry.key.text(), entry.key.span());
    if (!is_new)
      refuse(entry.key.span(), fmt::format("the key '{}' is given twice; the first is on line {}",
                                           entry.key.text(), Diagnostic(first->second, "").line));
  }
}

/// Puts the entries of the maps under `<<` in its place. The map's own keys win, then the earlier map's.
void resolve_merge(Node& map) {
  const auto merge = std::ranges::find(map.entries, "<<", [](const auto& entry) { return entry.key.text(); });
  if (merge == map.entries.end()) return;
  std::unordered_set<std::string> keys;
  for (const Node::Entry& entry : map.entries) keys.insert(entry.key.text());
  std::vector<Node::Entry> merged;
  Node& value = merge->value;
  for (Node& other : value.kind == Node::Kind::list ? std::span(value.items) : std::span(&value, 1)) {
    if (other.kind != Node::Kind::map) refuse(merge->key.span(), "'<<' merges a map or a list of maps");
    for (Node::Entry& entry : other.entries)
      if (keys.insert(entry.key.text()).second) merged.push_back(std::move(entry));
  }
  map.entries.insert(map.entries.erase(merge), std::move_iterator(merged.begin()),
                     std::move_iterator(merged.end()));
}

}  // namespace

// The mark of an empty value is that of whatever comes next, so its key's place is used.
void Builder::add_empty(std::size_t mark, std::size_t anchor) {
  Node node{.span = file_.text.span(mark, mark)};
  if (!frames_.empty() && frames_.back().key) {
    node.span = frames_.back().key->span();
    const std::string& text = file_.masked;
    if (scalar_end_ && text[std::min(text.find_first_not_of(" \n#", *scalar_end_), text.size())] != ':')
      return add_key_without_colon(frames_.back());
  }
  attach(std::move(node), anchor);
}

// In `{replace: x, y}`, YAML takes `y` for a key. It is the rest of the value before it.
void Builder::add_key_without_colon(Frame& map) {
  const Excerpt& key = *map.key;
  if (const std::size_t colon = key.text().find(':'); colon < key.text().find_first_of("(\""))
    refuse(key.span(colon, colon + 1), "a key's ':' needs a space after it");
  if (!map.in_brackets) refuse(key.span(), fmt::format("expected ':' after '{}'", key.text()));
  if (map.node.entries.empty() || map.node.entries.back().value.kind != Node::Kind::scalar)
    return attach({.span = key.span()}, 0);
  Node& value = map.node.entries.back().value;
  value.scalar.append(",", value.span.source, value.span.end);
  value.scalar.append(key);
  value.span = value.span.through(key.span());
  map.key.reset();
}

void Builder::add_scalar(std::size_t mark, std::size_t anchor, std::string_view value) {
  const std::size_t start = content_start(file_, mark);
  auto [text, end] = place_scalar(file_, start, value);
  // Decoding took this for a string and spared it, but it is code.
  if (file_.masked[start] == '"' && !is_ascii(text.text())) text = straighten(text, budget_);
  attach({Node::Kind::scalar, file_.text.span(start, end), std::move(text)}, anchor);
  scalar_end_ = end;
}

void Builder::add_alias(std::size_t mark, std::size_t anchor) {
  const Span alias = file_.text.span(mark, mark + 1);
  const auto target = anchors_.find(anchor);
  if (target == anchors_.end()) refuse(alias, "this alias stands inside the value that it names, a cycle");
  charge_for_copy(target->second, frames_.size(), alias);
  attach(target->second, 0);
}

void Builder::charge_for_copy(const Node& node, std::size_t depth, Span alias) {
  if (depth > deepest_nesting) refuse(alias, too_deep());
  aliased_bytes_ += node.scalar.text().size();
  if (++aliased_nodes_ > most_aliased_nodes || aliased_bytes_ > most_aliased_bytes)
    refuse(alias, fmt::format("the aliases expand past the limit of {} values or {} MiB", most_aliased_nodes,
                              most_aliased_bytes >> 20));
  for (const Node& item : node.items) charge_for_copy(item, depth + 1, alias);
  for (const Node::Entry& entry : node.entries) {
    aliased_bytes_ += entry.key.text().size();
    charge_for_copy(entry.value, depth + 1, alias);
  }
}

void Builder::open(Node::Kind kind, std::size_t mark, std::size_t anchor) {
  const std::size_t start = content_start(file_, mark);
  const auto closer = file_.closers.find(start);
  const bool in_brackets = closer != file_.closers.end();
  const Span span = file_.text.span(start, in_brackets ? closer->second + 1 : start);
  if (frames_.size() == deepest_nesting) refuse(span, too_deep());
  frames_.push_back({{kind, span}, anchor, in_brackets});
}

void Builder::close() {
  Frame frame = std::move(frames_.back());
  frames_.pop_back();
  refuse_repeated_keys(frame.node);
  resolve_merge(frame.node);
  attach(std::move(frame.node), frame.anchor);
}

void Builder::attach(Node node, std::size_t anchor) {
  budget_.check();
  scalar_end_.reset();
  if (anchor != 0) anchors_[anchor] = node;
  if (frames_.empty()) {
    root_ = std::move(node);
    return;
  }
  Frame& parent = frames_.back();
  if (parent.node.kind == Node::Kind::list) {
    parent.node.items.push_back(std::move(node));
  } else if (parent.key) {
    parent.node.entries.push_back({std::move(*parent.key), std::move(node)});
    parent.key.reset();
  } else if (node.kind == Node::Kind::scalar) {
    parent.key = std::move(node.scalar);
  } else {
    refuse(node.span, node.kind == Node::Kind::empty
                          ? "expected a key here"
                          : "YAML reads this as a key, which must be text; put an expression in quotes");
  }
}

}  // namespace retort::yaml
