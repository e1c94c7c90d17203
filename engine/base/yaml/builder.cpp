#include "engine/base/yaml/builder.hpp"

#include <algorithm>
#include <unordered_set>

#include <fmt/format.h>

#include "engine/base/source/decoding.hpp"
#include "engine/base/source/typography.hpp"
#include "engine/base/yaml/scalar.hpp"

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

/// A tag outweighs the quotes, since a writer that quotes everything marks its numbers as in `!!int "1"`.
Node::Style style_of_scalar(std::string_view tag, char first) {
  if (tag == "int" || tag == "float" || tag == "bool") return Node::Style::plain;
  if (tag == "str" || first == '"') return Node::Style::double_quoted;
  return first == '\'' || first == '|' || first == '>' ? Node::Style::quoted : Node::Style::plain;
}

void append_rest(Node& value, const Node& rest) {
  if (!value.unstraightened.empty() || !rest.unstraightened.empty()) {
    if (value.unstraightened.empty()) value.unstraightened = value.scalar.text();
    value.unstraightened.append(",").append(rest.verbatim());
  }
  value.scalar.append(",", value.span.source, value.span.end);
  value.scalar.append(rest.scalar);
  value.span.end = std::max(value.span.end, rest.span.end);
}

}  // namespace

// The mark of an empty value is that of whatever comes next, so its key's place is used.
void Builder::add_empty(std::size_t mark, std::size_t anchor) {
  Node node{.span = file_.text.span(mark, mark)};
  if (!frames_.empty() && frames_.back().key && frames_.back().node.style != Node::Style::set) {
    node.span = frames_.back().key->scalar.span();
    const std::string& text = file_.masked;
    if (scalar_end_ && text[std::min(text.find_first_not_of(" \n#", *scalar_end_), text.size())] != ':')
      return add_key_without_colon(frames_.back());
  }
  attach(std::move(node), anchor);
}

// In `{replace: x, y}`, YAML takes `y` for a key. It is the rest of the value before it.
void Builder::add_key_without_colon(Frame& map) {
  const Excerpt& key = map.key->scalar;
  if (!map.in_brackets || missing_space(key.text())) refuse_key_without_colon(key);
  if (map.node.entries.empty() || map.node.entries.back().value.kind != Node::Kind::scalar) {
    map.node.items.push_back(*map.key);
    return attach({.span = key.span()}, 0);
  }
  append_rest(map.node.entries.back().value, *map.key);
  if (map.last_anchor != 0) append_rest(anchors_.at(map.last_anchor), *map.key);
  map.key.reset();
}

void Builder::check_tag(std::string_view tag, std::size_t mark) const {
  const auto refuse_as = [&](std::string_view kind) {
    refuse(file_.text.span(mark, mark + 1),
           fmt::format("this is tagged as {}, which has no meaning here; write text, a list or a map", kind));
  };
  if (tag == "binary" || tag == "python/bytes") refuse_as("binary data");
  for (const std::string_view start : {"python/object", "python/name", "python/module", "python/complex"})
    if (tag.starts_with(start)) refuse_as("an object of Python's");
}

void Builder::add_scalar(std::size_t mark, std::size_t anchor, std::string_view tag, std::string_view value) {
  const std::size_t start = content_start(file_, mark);
  if (const auto hidden = file_.hidden_tags.find(start); hidden != file_.hidden_tags.end())
    tag = hidden->second;
  check_tag(tag, mark);
  auto [text, end] = place_scalar(file_, start, value);
  const Span span = file_.text.span(start, end);
  if (tag == "null") return attach({.span = span, .style = Node::Style::null}, anchor);
  const char first = file_.masked[start];
  Node node{Node::Kind::scalar, span, std::move(text)};
  node.style = style_of_scalar(tag, first);
  // Decoding spared what stands in quotes, but it may be code.
  if ((first == '"' || first == '\'') && !is_ascii(node.scalar.text())) {
    Excerpt code = straighten(node.scalar, budget_);
    if (code.text() != node.scalar.text()) node.unstraightened = node.scalar.text();
    node.scalar = std::move(code);
  }
  attach(std::move(node), anchor);
  scalar_end_ = end;
}

void Builder::add_alias(std::size_t mark, std::size_t anchor) {
  const Span alias = file_.text.span(mark, mark + 1);
  const auto target = anchors_.find(anchor);
  if (target == anchors_.end()) refuse(alias, "this alias stands inside the value that it names, a cycle");
  charge_for_copy(target->second, frames_.size(), alias);
  attach(target->second, 0);
  scalar_end_ = file_.masked.find_first_of(" \n,]}", mark);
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

void Builder::open(Node::Kind kind, std::size_t mark, std::size_t anchor, std::string_view tag) {
  check_tag(tag, mark);
  const std::size_t start = content_start(file_, mark);
  const auto closer = file_.closers.find(start);
  const bool in_brackets = closer != file_.closers.end();
  const Span span = file_.text.span(start, in_brackets ? closer->second + 1 : start);
  if (frames_.size() == deepest_nesting) refuse(span, too_deep());
  Node node{kind, span};
  if (kind == Node::Kind::map && tag == "set") node.style = Node::Style::set;
  if (kind == Node::Kind::list && tag == "python/tuple") node.style = Node::Style::tuple;
  frames_.push_back({std::move(node), anchor, in_brackets});
}

void Builder::close() {
  Frame frame = std::move(frames_.back());
  frames_.pop_back();
  if (frame.node.style == Node::Style::set) frame.node.kind = Node::Kind::list;
  if (frame.node.entries.size() > frame.node.items.size()) frame.node.items.clear();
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
  const bool is_set = parent.node.style == Node::Style::set;
  if (parent.node.kind == Node::Kind::list) {
    parent.node.items.push_back(std::move(node));
  } else if (parent.key) {
    // A set is written as a map whose values are all null.
    if (is_set)
      parent.node.items.push_back(std::move(*parent.key));
    else
      parent.node.entries.push_back({std::move(parent.key->scalar), std::move(node)});
    parent.key.reset();
    parent.last_anchor = anchor;
  } else if (node.kind == Node::Kind::scalar || is_set) {
    parent.key = std::move(node);
  } else {
    refuse(node.span, node.kind == Node::Kind::empty
                          ? "expected a key here"
                          : "YAML reads this as a key, which must be text; put an expression in quotes");
  }
}

}  // namespace retort::yaml
