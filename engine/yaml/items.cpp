// Lists of facts, elements and patterns: cut at the commas outside brackets, wherever YAML cut them.

#include <algorithm>

#include <fmt/format.h>

#include "engine/yaml/brackets.hpp"
#include "engine/yaml/yaml.hpp"

namespace retort::yaml {
namespace {

std::string_view as_typed(const Node& node) {
  if (node.span.source == nullptr) return {};
  return std::string_view(node.span.source->text).substr(node.span.begin, node.span.end - node.span.begin);
}

Excerpt excerpt_as_typed(const Node& node) {
  Excerpt text;
  text.append(as_typed(node), node.span.source, node.span.begin);
  return text;
}

Excerpt trimmed(const Excerpt& text, std::size_t begin, std::size_t end) {
  while (begin < end && is_blank(text.text()[begin])) ++begin;
  while (begin < end && is_blank(text.text()[end - 1])) --end;
  return text.slice(begin, end);
}

/// Takes a list's entries one by one. One that leaves a bracket open is joined with the next.
class Splitter {
 public:
  void add(const Node& entry) {
    const bool quoted = as_typed(entry).starts_with('"');
    if (open_.empty()) {
      text_ = {};
      start_ = scanned_ = 0;
      quoted_ = quoted;
    } else {
      text_.append(",", entry.span.source, text_.span().end);
    }
    // Between the brackets of a plain piece, YAML's quotes were a string's.
    const bool is_string = quoted && !quoted_;
    text_.append(entry.kind != Node::Kind::scalar || is_string ? excerpt_as_typed(entry) : entry.scalar);
    scan();
    if (open_.empty()) cut(scanned_);
  }

  std::vector<Item> finish() {
    if (!open_.empty())
      refuse(text_.span(open_.back(), open_.back() + 1),
             fmt::format("this '{}' is never closed", text_.text()[open_.back()]));
    return std::move(items_);
  }

 private:
  void scan() {
    const std::string& text = text_.text();
    for (std::size_t& at = scanned_; at < text.size(); ++at) {
      if (text[at] == '"') {
        at = scan_string(text, at).end - 1;
      } else if (closer_of(text[at]) != 0) {
        open_.push_back(at);
      } else if (!open_.empty()) {
        if (text[at] == ')' || text[at] == ']' || text[at] == '}') open_.pop_back();
      } else if (text[at] == ',') {
        if (!cut(at)) refuse(text_.span(at, at + 1), "there is nothing before this comma");
      } else if (!of_ && is_blank(text[at]) && text.compare(at + 1, 2, "of") == 0 && is_blank(text[at + 3]) &&
                 text.find_first_not_of(" \t\n", start_) < at) {
        of_ = at + 1;
      }
    }
  }

  /// Ends the item; false if it was blank.
  bool cut(std::size_t end) {
    Item item{trimmed(text_, of_ ? *of_ + 2 : start_, end)};
    if (of_) {
      if (item.text.text().empty()) refuse(text_.span(*of_, *of_ + 2), "expected something after 'of'");
      item.count = trimmed(text_, start_, *of_);
    }
    item.quoted = quoted_ && !of_ && start_ == 0 && end == text_.text().size();
    start_ = end + 1;
    of_.reset();
    if (item.text.text().empty() && !item.quoted) return false;
    if (item.text.text().empty()) refuse(text_.span(), "this item is empty; the empty string is '\"\"'");
    items_.push_back(std::move(item));
    return true;
  }

  Excerpt text_;
  std::size_t start_ = 0;
  std::size_t scanned_ = 0;
  std::optional<std::size_t> of_;
  bool quoted_ = false;
  std::vector<std::size_t> open_;
  std::vector<Item> items_;
};

/// `[1, 2]` and `{a, b}` are also terms. Collections that use YAML's own `- ` or `: ` are not.
bool is_term(const Node& node) {
  const auto has_no_value = [](const Node::Entry& entry) { return entry.value.kind == Node::Kind::empty; };
  return !as_typed(node).empty() && std::ranges::all_of(node.entries, has_no_value);
}

[[noreturn]] void refuse_braces(const Node& node, std::string_view what) {
  refuse(node.span,
         fmt::format("{} must be a list, but YAML reads {} as a map; write [a, b] for several items, or "
                     "put one set or multiset in quotes",
                     what, as_typed(node).starts_with('{') ? "braces" : "this"));
}

}  // namespace

std::vector<Item> items_of(const Node& node, std::string_view what) {
  if (!node.entries.empty()) refuse_braces(node, what);
  Splitter splitter;
  if (!node.scalar.text().empty()) splitter.add(node);
  for (const Node& entry : node.items) {
    if (entry.kind == Node::Kind::empty) continue;
    if (entry.kind != Node::Kind::scalar && !is_term(entry))
      refuse(entry.span, fmt::format("YAML reads this item of {} as a {}; put it in quotes, or check the "
                                     "indentation",
                                     what, entry.kind == Node::Kind::map ? "map, for its ': '" : "list"));
    splitter.add(entry);
  }
  std::vector<Item> items = splitter.finish();
  // This could be one element that is a multiset, or the multiset of all the elements.
  if (items.size() == 1 && as_typed(node).starts_with("{[")) refuse_braces(node, what);
  return items;
}

}  // namespace retort::yaml
