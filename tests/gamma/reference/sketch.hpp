// A GAMMA program as the naive reference knows it. Nothing in this folder shares code with the product.
#pragma once

#include <array>
#include <compare>
#include <cstring>
#include <map>
#include <optional>
#include <vector>

#include "tests/gamma/reference/operations.hpp"

namespace retort::gamma::reference {

/// `3`, `(1, 2)`, `A(1)`, `B(1, 2)`, `C`, `D(1, 2)`, `E(1, 2, 3)`, or `F`, `G` or `H` of an `Int` and a
/// `Float`, a string or a huge number. Unused fields are 0.
struct Element {
  enum Kind { integer, pair, a, b, c, d, e, f, g, h };

  static std::size_t arity(Kind kind) { return std::array{1, 2, 1, 2, 0, 2, 3, 2, 2, 2}[kind]; }
  static Type type(Kind kind, std::size_t field) {
    return kind >= f && field == 1 ? std::array{Type::real, Type::string, Type::huge}[kind - f]
                                   : Type::integer;
  }

  Kind kind;
  std::array<int, 3> fields;

  // Any order will do, and this one is fast without optimisation.
  std::strong_ordering operator<=>(const Element& other) const {
    return std::memcmp(this, &other, sizeof other) <=> 0;
  }
  bool operator<(const Element& other) const { return std::memcmp(this, &other, sizeof other) < 0; }
  bool operator==(const Element& other) const { return std::memcmp(this, &other, sizeof other) == 0; }
};
/// No count is 0.
using Multiset = std::map<Element, long>;

inline long size_of(const Multiset& multiset) {
  long size = 0;
  for (const auto& [element, count] : multiset) size += count;
  return size;
}

constexpr int most_variables = 64;

struct Operand {
  bool is_variable = false;
  int number = 0;
};

struct Formula {
  bool is_operand() const { return operation->text == "L"; }
  bool is_variable() const { return is_operand() && left.is_variable; }

  const Operation* operation = nullptr;
  Operand left;
  Operand right;
};

struct Field {
  std::optional<Formula> value;  ///< Without one it is `_`.
  std::optional<Formula> last;   ///< Makes it a range.
};

/// A pattern or a product.
struct Item {
  Element::Kind kind;
  std::vector<Field> fields;
  std::optional<Formula> count;
  std::vector<Formula> where;
};

struct Let {
  int variable;
  Formula value;
};

struct Rule {
  std::vector<Item> replace;
  std::vector<Item> keep;
  std::vector<Item> given;
  std::vector<Let> lets;
  std::vector<Formula> conditions;
  std::vector<Item> unless;
  std::vector<Item> by;
  std::vector<Item> ensure;
  std::optional<Formula> priority;
};

/// A stage, or without rules a loop.
struct Block {
  std::vector<Rule> rules;
  std::vector<Block> body;
  std::optional<int> times;  ///< Otherwise until a pass changes nothing.
};

struct Sketch {
  std::vector<Block> blocks;
  Multiset multiset;
  std::vector<Item> output;
  bool is_datalog = false;  ///< And stratified, by stages or by priorities, so that it has one result.
};

/// In the order of the text.
inline void collect_rules(const std::vector<Block>& blocks, std::vector<const Rule*>& rules) {
  for (const Block& block : blocks) {
    for (const Rule& rule : block.rules) rules.push_back(&rule);
    collect_rules(block.body, rules);
  }
}

}  // namespace retort::gamma::reference
