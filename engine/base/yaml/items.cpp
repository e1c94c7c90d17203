// Lists of facts, elements and patterns: cut at the commas outside brackets, wherever YAML cut them.

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/yaml/brackets.hpp"
#include "engine/base/yaml/yaml.hpp"

namespace retort::yaml {
namespace {

bool is_typed_as(const Node& node, std::string_view start) {
  const Span span = node.span;
  return span.source != nullptr && std::string_view(span.source->text).substr(span.begin).starts_with(start);
}

void append_as_string(Excerpt& text, const Node& scalar) {
  std::string literal = "\"";
  for (const char byte : scalar.verbatim()) {
    if (byte == '"' || byte == '\\' || byte == '\n') literal += '\\';
    literal += byte == '\n' ? 'n' : byte;
  }
  text.append(literal, scalar.span.source, scalar.span.begin);
  text.append("\"", scalar.span.source, std::max(scalar.span.end, 1U) - 1);
}

bool is_list(const Node& node) {
  return node.kind == Node::Kind::list || node.scalar.text().starts_with('[');
}

void append_term(Excerpt& text, const Node& node, std::string_view what) {
  if (node.kind == Node::Kind::empty)
    refuse(node.span, fmt::format("an item of a list in {} is empty", what));
  if (node.kind == Node::Kind::scalar) {
    const bool is_string =
        node.style == Node::Style::double_quoted || std::ranges::all_of(node.scalar.text(), is_blank);
    return is_string ? append_as_string(text, node) : text.append(node.as_code(what));
  }
  if (node.entries.size() > node.items.size())
    refuse(node.span, fmt::format("YAML reads this item of {} as a map, for its ': '; put it in quotes, or "
                                  "check the indentation",
                                  what));
  const bool is_set = node.kind == Node::Kind::map || node.style == Node::Style::set;
  const std::string_view brackets = is_set ? "{}" : node.style == Node::Style::tuple ? "()" : "[]";
  const Source* source = node.span.source;
  text.append(brackets.substr(0, 1), source, node.span.begin);
  // `{[` would open a multiset.
  if (is_set && !node.items.empty() && is_list(node.items.front())) text.append(" ", source, node.span.begin);
  for (const Node& item : node.items) {
    if (&item != &node.items.front()) text.append(", ", source, text.span().end - 1);
    append_term(text, item, what);
  }
  const bool is_block = node.span.begin == node.span.end;
  text.append(brackets.substr(1), source, (is_block ? text.span().end : node.span.end) - 1);
}

/// Takes a list's entries one by one. One that leaves a bracket open is joined with the next.
class Splitter {
 public:
  Splitter(std::string_view what, const StringTest& is_string) : what_(what), is_string_(is_string) {}

  void add_item(const Node& entry) {
    if (!open_.empty() || entry.kind != Node::Kind::scalar || !is_string_ || !is_string_(entry))
      return add(entry);
    append_as_string(items_.emplace_back().text, entry);
  }

  void add(const Node& entry) {
    const bool quoted = entry.style == Node::Style::double_quoted;
    if (open_.empty()) {
      text_ = {};
      start_ = scanned_ = 0;
      quoted_ = quoted;
    } else {
      text_.append(",", entry.span.source, text_.span().end);
    }
    // Between the brackets of a plain piece, YAML's quotes were a string's.
    if (entry.kind != Node::Kind::scalar || (quoted && !quoted_)) {
      append_term(text_, entry, what_);
    } else {
      text_.append(entry.as_code(what_));
    }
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
    Item item{text_.trimmed(of_ ? *of_ + 2 : start_, end)};
    if (of_) {
      if (item.text.text().empty()) refuse(text_.span(*of_, *of_ + 2), "expected something after 'of'");
      item.count = text_.trimmed(start_, *of_);
    }
    item.quoted = quoted_ && !of_ && start_ == 0 && end == text_.text().size();
    start_ = end + 1;
    of_.reset();
    if (item.text.text().empty() && !item.quoted) return false;
    if (item.text.text().empty()) refuse(text_.span(), "this item is empty; the empty string is '\"\"'");
    items_.push_back(std::move(item));
    return true;
  }

  std::string_view what_;
  const StringTest& is_string_;
  Excerpt text_;
  std::size_t start_ = 0;
  std::size_t scanned_ = 0;
  std::optional<std::size_t> of_;
  bool quoted_ = false;
  std::vector<std::size_t> open_;
  std::vector<Item> items_;
};

[[noreturn]] void refuse_braces(const Node& node, std::string_view what) {
  refuse(node.span,
         fmt::format("{} must be a list, but YAML reads {} as a map; write [a, b] for several items, or "
                     "put one set or multiset in quotes",
                     what, is_typed_as(node, "{") ? "braces" : "this"));
}

}  // namespace

Excerpt term_of(const Node& collection, std::string_view what) {
  Excerpt text;
  append_term(text, collection, what);
  return text;
}

std::vector<Item> items_of(const Node& node, std::string_view what, const StringTest& is_string) {
  if (!node.entries.empty()) refuse_braces(node, what);
  Splitter splitter(what, is_string);
  if (!node.scalar.text().empty()) splitter.add(node);
  for (const Node& entry : node.items)
    if (entry.kind != Node::Kind::empty) splitter.add_item(entry);
  std::vector<Item> items = splitter.finish();
  // This could be one element that is a multiset, or the multiset of all the elements.
  if (items.size() == 1 && is_typed_as(node, "{[")) refuse_braces(node, what);
  return items;
}

}  // namespace retort::yaml
