#include "tests/gamma/reference.hpp"

#include <functional>
#include <map>

#include <rapidcheck.h>

namespace retort::gamma::reference {
namespace {

constexpr int constants = 4;
using Values = std::map<int, int>;

struct Operation {
  const char* text;  ///< `L` and `R` stand for the operands.
  int (*value)(int, int);
};
constexpr int first_test = 5;
constexpr std::array<Operation, 13> operations{{
    {"L", [](int x, int) { return x; }},
    {"(L + R) % 4", [](int x, int y) { return (x + y) % 4; }},
    {"L / 2", [](int x, int) { return x / 2; }},
    {"gap(L, R)", [](int x, int y) { return x > y ? x - y : y - x; }},
    {"min(L, R)", [](int x, int y) { return x < y ? x : y; }},
    {"L < R", [](int x, int y) -> int { return x < y; }},
    {"L >= R", [](int x, int y) -> int { return x >= y; }},
    {"L == R", [](int x, int y) -> int { return x == y; }},
    {"L != R", [](int x, int y) -> int { return x != y; }},
    {"L == R + 1", [](int x, int y) -> int { return x == y + 1; }},
    {"R > 0 and L % R == 0", [](int x, int y) -> int { return y > 0 && x % y == 0; }},
    {"gap(L, R) > 1", [](int x, int y) -> int { return x - y > 1 || y - x > 1; }},
    {"(L > R or L == 0)", [](int x, int y) -> int { return x > y || x == 0; }},
}};

int below(std::size_t bound) {
  return *rc::gen::resize(100, rc::gen::inRange(0, static_cast<int>(bound)));
}

std::size_t arity(Element::Kind kind) {
  return std::array{1, 2, 1, 2, 0}[kind];
}

Rule draw_rule(const std::vector<Element::Kind>& kinds) {
  Rule rule;
  std::vector<int> variables;
  const auto operand = [&] {
    return variables.empty() || below(6) == 0 ? below(constants) : variables[below(variables.size())];
  };
  rule.patterns.resize(1 + below(3));
  for (Template& pattern : rule.patterns) {
    pattern = {kinds[below(kinds.size())]};
    for (std::size_t i = 0; i < arity(pattern.kind); ++i)
      pattern.fields[i].left =
          below(4) == 0 ? operand() : variables.emplace_back(constants + variables.size());
  }
  rule.replaced = 1 + below(rule.patterns.size());
  for (int i = below(3); i > 0; --i)
    rule.conditions.push_back({first_test + below(operations.size() - first_test), operand(), operand()});
  rule.products.resize(below(rule.replaced + 1));
  for (Template& product : rule.products) {
    product = {kinds[below(kinds.size())]};
    for (std::size_t i = 0; i < arity(product.kind); ++i)
      product.fields[i] = {below(2) * below(first_test), operand(), operand()};
  }
  return rule;
}

template <typename Item, typename Printer>
std::string joined(const Item& items, const std::string& separator, Printer print) {
  std::string text;
  for (const auto& item : items) text += (text.empty() ? "" : separator) + print(item);
  return text;
}

std::string text_of(Element::Kind kind, const std::string& first, const std::string& second) {
  const std::string both = "(" + first + ", " + second + ")";
  return std::array<std::string, 5>{first, both, "A(" + first + ")", "B" + both, "C"}[kind];
}

std::string formula_text(const Formula& formula) {
  const auto operand = [](int n) { return (n < constants ? "" : "v") + std::to_string(n); };
  std::string text;
  for (const char c : std::string(operations[formula.operation].text))
    text += c == 'L' ? operand(formula.left) : c == 'R' ? operand(formula.right) : std::string(1, c);
  return text;
}

std::string template_text(const Template& shape) {
  return text_of(shape.kind, formula_text(shape.fields[0]), formula_text(shape.fields[1]));
}

std::string multiset_text(const Multiset& multiset) {
  return joined(multiset, ", ", [](const Element& element) {
    return text_of(element.kind, std::to_string(element.fields[0]), std::to_string(element.fields[1]));
  });
}

std::string rule_text(const Rule& rule) {
  std::vector<Formula> conditions = rule.conditions;
  // This keeps a bare variable from meeting every type.
  for (const Template& pattern : rule.patterns)
    if (pattern.kind == Element::integer) conditions.push_back({first_test + 1, pattern.fields[0].left, 0});
  const auto cut = rule.patterns.begin() + rule.replaced;
  return "{replace: [" + joined(std::vector(rule.patterns.begin(), cut), ", ", template_text) + "], keep: [" +
         joined(std::vector(cut, rule.patterns.end()), ", ", template_text) + "], by: [" +
         joined(rule.products, ", ", template_text) + "], if: [" + joined(conditions, " and ", formula_text) +
         "]}";
}

int value_of(const Formula& formula, const Values& values) {
  const auto operand = [&](int n) { return n < constants ? n : values.at(n); };
  return operations[formula.operation].value(operand(formula.left), operand(formula.right));
}

bool matches(const Template& pattern, const Element& element, Values& values) {
  bool agrees = pattern.kind == element.kind;
  for (std::size_t i = 0; agrees && i < arity(pattern.kind); ++i) {
    const int n = pattern.fields[i].left;
    agrees = (n < constants ? n : values.emplace(n, element.fields[i]).first->second) == element.fields[i];
  }
  return agrees;
}

/// Adds the result of each way of filling the patterns from `filled` on.
void add_successors(const Rule& rule, std::size_t filled, const Values& values, Multiset rest, Multiset kept,
                    std::multiset<Multiset>& successors) {
  if (filled == rule.patterns.size()) {
    for (const Formula& condition : rule.conditions)
      if (value_of(condition, values) == 0) return;
    for (const Template& product : rule.products)
      rest.insert({product.kind, {value_of(product.fields[0], values), value_of(product.fields[1], values)}});
    rest.merge(kept);
    successors.insert(rest);
    return;
  }
  for (const Element& element : rest) {
    Values more = values;
    if (!matches(rule.patterns[filled], element, more)) continue;
    Multiset left = rest;
    left.erase(left.find(element));
    Multiset staying = kept;
    if (filled >= rule.replaced) staying.insert(element);
    add_successors(rule, filled + 1, more, left, staying, successors);
  }
}

}  // namespace

Sketch draw_sketch() {
  std::vector<Element::Kind> kinds(1 + below(3));
  for (Element::Kind& kind : kinds) kind = static_cast<Element::Kind>(below(5));
  Sketch sketch;
  sketch.stages.resize(below(4) == 0 ? 2 : 1);
  for (std::vector<Rule>& stage : sketch.stages)
    for (int i = below(2); i >= 0; --i) stage.push_back(draw_rule(kinds));
  for (int i = 2 + below(5); i > 0; --i) {
    Element element{kinds[below(kinds.size())]};
    for (std::size_t field = 0; field < arity(element.kind); ++field)
      element.fields[field] = below(constants);
    sketch.multiset.insert(element);
  }
  return sketch;
}

std::string as_yaml(const Sketch& sketch) {
  std::string text = "functions: gap(x, y) -> if x > y then x - y else y - x\nstages:\n";
  for (const std::vector<Rule>& stage : sketch.stages)
    for (std::size_t i = 0; i < stage.size(); ++i)
      text += (i == 0 ? "  - r" : "    r") + std::to_string(i) + ": " + rule_text(stage[i]) + "\n";
  return text + "multiset: [" + multiset_text(sketch.multiset) + "]\n";
}

Behaviour behaviour_of(const Sketch& sketch) {
  constexpr double in_progress = -1;
  constexpr std::size_t most_states = 60;
  Behaviour behaviour;
  std::map<std::pair<std::size_t, Multiset>, double> orders;
  const std::function<double(std::size_t, const Multiset&)> search = [&](std::size_t stage,
                                                                         const Multiset& multiset) {
    behaviour.reachable.insert(multiset_text(multiset));
    if (stage == sketch.stages.size()) {
      behaviour.results.insert(multiset_text(multiset));
      return 1.0;
    }
    const auto [known, is_new] = orders.emplace(std::pair(stage, multiset), in_progress);
    behaviour.can_loop |= !is_new && known->second == in_progress;
    if (!is_new) return std::max(known->second, 0.0);
    RC_PRE(orders.size() <= most_states);
    std::multiset<Multiset> successors;
    for (const Rule& rule : sketch.stages[stage]) add_successors(rule, 0, {}, multiset, {}, successors);
    double sum = successors.empty() ? search(stage + 1, multiset) : 0;
    for (const Multiset& next : successors) sum += search(stage, next);
    return known->second = sum;
  };
  behaviour.orders = search(0, sketch.multiset);
  return behaviour;
}

}  // namespace retort::gamma::reference
