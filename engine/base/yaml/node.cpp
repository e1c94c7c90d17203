// What front ends ask of a node, and the messages for a node of the wrong shape.

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/yaml/brackets.hpp"
#include "engine/base/yaml/yaml.hpp"

namespace retort::yaml {
namespace {

[[noreturn]] void refuse_kind(const Node& node, std::string_view what, std::string_view wanted) {
  const char* found = node.kind == Node::Kind::empty    ? "it is empty"
                      : node.kind == Node::Kind::scalar ? "this is text"
                      : node.kind == Node::Kind::list   ? "YAML reads this as a list"
                                                        : "YAML reads this as a map";
  const bool is_collection = node.kind == Node::Kind::list || node.kind == Node::Kind::map;
  const char* advice = node.scalar.text().find(':') != std::string::npos
                           ? "; a key's ':' needs a space after it"
                       : is_collection && wanted == "text" ? "; put an expression in quotes"
                                                           : "";
  refuse(node.span, fmt::format("{} must be {}, but {}{}", what, wanted, found, advice));
}

[[noreturn]] void refuse_key(const Excerpt& key, const std::vector<std::string>& keys,
                             std::string_view what) {
  std::string advice = suggestion(key.text(), keys);
  if (advice.empty())
    for (const std::string& known : keys) advice += (advice.empty() ? "; its keys are " : ", ") + known;
  refuse(key.span(), fmt::format("unknown key '{}' in {}{}", key.text(), what, advice));
}

}  // namespace

const Node* Node::find(std::string_view key) const {
  for (const Entry& entry : entries)
    if (same_word(entry.key.text(), key)) return &entry.value;
  return nullptr;
}

const Node* Node::find_optional(std::string_view key) const {
  const Node* value = find(key);
  return value != nullptr && value->style == Style::null ? nullptr : value;
}

void Node::allow_keys(std::initializer_list<std::string_view> keys, std::string_view what) const {
  for (const Entry& entry : as_map(what)) {
    const std::string& key = entry.key.text();
    if (std::ranges::none_of(keys, [&](std::string_view known) { return same_word(known, key); }))
      refuse_key(entry.key, {keys.begin(), keys.end()}, what);
    if (find(key) != &entry.value)
      refuse(entry.key.span(), fmt::format("the key '{}' is given twice, in different letter case", key));
  }
}

const Excerpt& Node::as_text(std::string_view what) const {
  if (kind != Kind::scalar) refuse_kind(*this, what, "text");
  return scalar;
}

const Excerpt& Node::as_code(std::string_view what) const {
  const std::string& text = as_text(what).text();
  for (std::size_t at = 0; at < text.size(); ++at) {
    const std::string_view rest = std::string_view(text).substr(at);
    if (rest.starts_with('"')) {
      at = scan_string(text, at).end - 1;
    } else if (rest.starts_with("--")) {
      at = std::min(text.find('\n', at), text.size());
    } else if (rest.starts_with("//")) {
      refuse(scalar.span(at, at + 2),
             "unexpected //: in YAML a comment starts with '#', and '/' rounds down");
    } else if (rest.starts_with('#')) {
      refuse(scalar.span(at, at + 1),
             "unexpected #: in YAML a comment starts with '#' only after a space, and outside the value");
    }
  }
  return scalar;
}

bool Node::as_boolean(std::string_view what) const {
  const auto is_written = [&](std::string_view word) { return same_word(scalar.text(), word); };
  if (is_written("true") || is_written("yes") || is_written("on")) return true;
  if (is_written("false") || is_written("no") || is_written("off")) return false;
  refuse(span, fmt::format("{} must be true or false", what));
}

std::span<const Node::Entry> Node::as_map(std::string_view what) const {
  if (kind != Kind::map && kind != Kind::empty) refuse_kind(*this, what, "a map of 'key: value' lines");
  return entries;
}

}  // namespace retort::yaml
