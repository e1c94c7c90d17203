// The axioms that bear on one type, and what their shapes allow.
#pragma once

#include <cstdint>
#include <map>
#include <set>
#include <vector>

#include "engine/language/program/program.hpp"

namespace retort {

struct AxiomSet {
  /// An axiom in one direction.
  struct Mutation {
    Term from;
    Term to;
    std::size_t variables;
  };

  /// The type's own, and those of each algebraic constructor that they mention.
  AxiomSet(const Program& program, const Datatype& datatype);

  bool mentions(Term term) const { return term.is_application() && mentioned.contains(term.symbol().bits()); }
  bool is_associative(Symbol constructor) const { return associative.contains(constructor.bits()); }

  /// Apart from those of the `associative` constructors, as are the next two.
  std::vector<Mutation> mutations;
  std::set<std::uint32_t> mentioned;  ///< By `Symbol::bits`.
  /// Every side is a constructor over variables, so that what lies deeper never matters.
  bool is_shallow = true;
  bool keeps_size = true;
  /// The constructors of which the axioms say only that they are associative, and perhaps commutative, each
  /// with whether it commutes.
  std::map<std::uint32_t, bool> associative;
};

}  // namespace retort
