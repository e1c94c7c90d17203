// What the kernel's tests share: a verdict on a text, seeded choices, and reduction one step at a time.
#pragma once

#include <deque>
#include <random>
#include <string>
#include <vector>

#include "tests/support/property.hpp"
#include "theories/dependent/kernel.hpp"
#include "theories/dependent/printer.hpp"
#include "theories/dependent/reduction.hpp"
#include "theories/dependent/substitution.hpp"

namespace retort::dependent {

struct Desk {
  explicit Desk(Budget& budget) : workspace(budget) {}

  /// The printed evals, each ended by `;`, and then `ok` or `line:column: the rejection`.
  std::string verdict(const std::string& text) {
    std::string evals;
    try {
      for (const Declaration& declaration : parse(workspace, sources.emplace_back(Source{"test.cbpv", text})))
        if (const auto result = declare(workspace, declaration)) evals += print(result->term) + "; ";
    } catch (const Rejection& rejection) {
      const Diagnostic& diagnostic = rejection.diagnostic;
      return evals + std::to_string(diagnostic.line) + ":" + std::to_string(diagnostic.column) + ": " +
             diagnostic.message;
    }
    return evals + "ok";
  }

  std::string print(const Term& term) { return Printer(workspace).print(term); }
  bool same(const Term& left, const Term& right) { return alpha_equivalent(workspace, left, right); }

  /// Definition 8: every term that one contraction, anywhere, makes of this one.
  std::vector<Term> reducts(const Term& term) {
    std::vector<Term> found;
    if (term.is(Former::binder)) {
      const Term x = workspace.fresh(term->variable->name);
      for (const Term& body : reducts(open(workspace, term, x))) found.push_back(close(workspace, x, body));
      return found;
    }
    if (term.is_eliminator())
      if (const Term contracted = contract(workspace, term, term[0])) found.push_back(contracted);
    for (std::size_t i = 0; i < term->size; ++i) {
      for (const Term& part : reducts(term[i])) {
        Parts parts = term->parts;
        parts[i] = part;
        found.push_back(with_parts(term, parts));
      }
    }
    return found;
  }

  std::deque<Source> sources;
  Workspace workspace;
};

class Dice {
 public:
  /// Takes its seed from the property that is running.
  Dice()
      : engine_(*rc::gen::noShrink(rc::gen::resize(rc::kNominalSize, rc::gen::arbitrary<std::uint32_t>()))) {}

  std::size_t below(std::size_t bound) { return engine_() % bound; }
  bool one_in(std::size_t cases) { return below(cases) == 0; }
  template <typename Item>
  Item pick(const std::vector<Item>& items) {
    return items[below(items.size())];
  }

 private:
  std::mt19937 engine_;
};

inline Term numeral(std::size_t value) {
  return make_successor(value, make(Former::zero));
}

}  // namespace retort::dependent
