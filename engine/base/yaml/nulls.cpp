#include "engine/base/yaml/nulls.hpp"

#include <algorithm>

#include <fmt/format.h>

namespace retort::yaml {
namespace {

constexpr std::string_view null_word = "null";

bool is_bare_null(const Node& node) {
  return node.style == Node::Style::plain && node.scalar.text() == null_word;
}

/// Not as a part of a longer name, and not as the function `null(xs)`.
bool has_null_as_name(std::string_view text) {
  const auto is_in_name = [&](std::size_t at) {
    return at < text.size() &&
           (text[at] == '-' ||
            continues_name(first_character(text.substr(start_of_character(text, at))).code));
  };
  for (std::size_t at = text.find(null_word); at != text.npos; at = text.find(null_word, at + 1)) {
    const std::size_t end = at + null_word.size();
    if ((at == 0 || !is_in_name(at - 1)) && !is_in_name(end) && !text.substr(end).starts_with('('))
      return true;
  }
  return false;
}

/// JSON has every name in quotes, the first key among them.
bool is_json(const Node& root) {
  if (root.entries.empty()) return false;
  const std::string& text = root.span.source->text;
  return text[root.span.begin] == '{' && text[root.entries.front().key.span().begin - 1] == '"';
}

/// Where the word stands in a document.
struct Nulls {
  void find_in(Node& node, const Budget& budget) {
    budget.check();
    if (!name && has_null_as_name(node.scalar.text())) name = node.span;
    for (Node& item : node.items) {
      if (!listed && is_bare_null(item)) listed = item.span;
      find_in(item, budget);
    }
    for (Node::Entry& entry : node.entries) {
      if (!name && has_null_as_name(entry.key.text())) name = entry.key.span();
      if (is_bare_null(entry.value)) {
        values.push_back(&entry);
      } else {
        find_in(entry.value, budget);
      }
    }
  }

  bool is_under(std::initializer_list<std::string_view> keys) const {
    return std::ranges::any_of(values, [&](const Node::Entry* entry) {
      return std::ranges::any_of(keys,
                                 [&](std::string_view key) { return same_word(key, entry->key.text()); });
    });
  }

  std::vector<Node::Entry*> values;  ///< The entries whose whole value it is.
  std::optional<Span> listed;        ///< The first item of a list that is just this word.
  std::optional<Span> name;          ///< Its first use that is no whole value.
};

}  // namespace

void resolve_nulls(Node& root, Context& context) {
  Nulls nulls;
  nulls.find_in(root, context.budget);
  // Nobody sets an empty goal, so there the word is a fact.
  if (const Node* goal = root.find("goal"); !nulls.name && goal != nullptr && is_bare_null(*goal))
    nulls.name = goal->span;

  if (is_json(root)) {
    if (nulls.listed)
      context.diagnostics.warn(*nulls.listed,
                               "in a list, null is read as a name; remove it, or put the name in quotes");
  } else if (!nulls.values.empty()) {
    const Node::Entry& first = *nulls.values.front();
    if (nulls.name) {
      context.diagnostics.warn(first.value.span,
                               fmt::format("null was read as a name, since line {} uses it as one; write "
                                           "'null' in quotes for the name, or ~ for no value",
                                           Diagnostic(*nulls.name, "").line));
      return;
    }
    // It could be a fact that one key supplies and another asks for.
    if (nulls.is_under({"initial", "gives"}) && nulls.is_under({"takes", "needs", "forbids"}))
      context.diagnostics.warn(
          first.value.span,
          "each null after a key was read as no value; for the name, write 'null' in quotes");
  }
  for (Node::Entry* entry : nulls.values)
    entry->value = {.span = entry->value.span, .style = Node::Style::null};
}

}  // namespace retort::yaml
