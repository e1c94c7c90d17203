// Equality saturation (Tate and others, 2009): the equivalence classes of one term and its parts, found by
// applying axioms until nothing new appears.
//
// A class is a set of forms, each a constructor over classes (an e-graph). So a class that holds endlessly
// many terms, as under `Wrap(Base) ~ Base`, can still be finite here.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "engine/base/limits/polling.hpp"
#include "theories/axioms/axiom_set.hpp"

namespace retort {

/// What is known of a term's class. Variables in the term count as constants.
struct TermClass {
  struct Form {
    Term term;  ///< A constructor over one term of each class.
    /// What must hold for the form to be one: variables of the term, each with a term over new variables.
    std::vector<Joinability> provided;
  };

  /// `find_class` gives the least first.
  std::vector<Form> forms;
  /// Pairs that an axiom needs to be equal before it applies, and that may yet become so: a variable and a
  /// constructor (as a constant) or literal, or two parts of the term.
  std::vector<Joinability> obstacles;
  bool is_complete = false;
};

/// Stops after about `effort` steps. `may_be_undefined` tells the parts that a repeated variable of an axiom
/// must not match, since `==` is strict.
TermClass find_class(const AxiomSet& axioms, TermStore& terms, Term term, std::uint64_t effort,
                     const std::function<bool(Term)>& may_be_undefined, Poller& poller);

}  // namespace retort
