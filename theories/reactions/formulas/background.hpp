// What the formulas of one program refer to, beside the multiset.
#pragma once

#include <absl/container/flat_hash_map.h>

#include "engine/language/program/program.hpp"
#include "theories/reactions/formulas/formula.hpp"

namespace retort::formulas {

/// Of a derived predicate. Its arguments are the first variables of the body.
struct Definition {
  Term body;
  /// Predicates that depend on each other share a stratum, and mention each other only outside negation. The
  /// others that a body mentions have lower ones.
  std::size_t stratum = 0;
  bool is_recursive = false;
  bool is_static = false;  ///< It depends on no element that a reaction changes.
  std::string name;
  Span span;
};

/// A quantifier's variable, as its author wrote it.
struct Binder {
  std::string name;
  Span span;
};

struct Background {
  const Definition& definition_of(Term atom) const { return definitions.at(atom.symbol().index()); }

  const Program* program = nullptr;
  std::optional<Symbol> number;  ///< Wraps an integer in an argument whose type is not `Int`.
  Symbol fraction;
  /// By `Symbol::index`, for the constructors of elements: which arguments have the type `Int`.
  std::vector<std::vector<bool>> takes_integers;
  absl::flat_hash_map<std::uint32_t, Definition> definitions;  ///< By `Symbol::index`.
  std::vector<Binder> binders;
};

}  // namespace retort::formulas
