// Small random GAMMA programs, and what they can do by trying everything. This shares no code with the
// product.
#pragma once

#include <array>
#include <compare>
#include <set>
#include <string>
#include <vector>

namespace retort::gamma::reference {

/// `3`, `(1, 2)`, `A(1)`, `B(1, 2)` or `C`, in the order of printing. Unused fields are 0.
struct Element {
  enum Kind { integer, pair, a, b, c } kind;
  std::array<int, 2> fields;

  auto operator<=>(const Element&) const = default;
};
using Multiset = std::multiset<Element>;

/// Operands below 4 are constants, and the others variables.
struct Formula {
  int operation;
  int left;
  int right;
};
struct Template {
  Element::Kind kind;
  std::array<Formula, 2> fields;
};
struct Rule {
  std::vector<Template> patterns;
  std::size_t replaced;
  std::vector<Formula> conditions;
  std::vector<Template> products;
};
struct Sketch {
  std::vector<std::vector<Rule>> stages;
  Multiset multiset;
};

/// Call inside a property. No reaction adds more elements than it removes, so there are finitely many states.
Sketch draw_sketch();
std::string as_yaml(const Sketch& sketch);

/// Multisets are written as `stable_multiset` writes them.
struct Behaviour {
  std::set<std::string> reachable;
  std::set<std::string> results;
  bool can_loop = false;
  double orders = 0;  ///< How many different runs there are, if none loops.
};
/// Discards the case if it has too many states for so slow a search.
Behaviour behaviour_of(const Sketch& sketch);

}  // namespace retort::gamma::reference
