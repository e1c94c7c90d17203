// Which expressions compiled code may evaluate, although it is strict and knows no choices.
//
// Compiled code computes the first value that the rules give. Whenever it fails, it asks the narrowing
// machine about the whole expression, so an error in an argument that is not needed does no harm. A loop
// there would, so an argument that may loop is accepted only where every rule needs its value.
#pragma once

#include <map>
#include <vector>

#include "engine/language/program/program.hpp"
#include "theories/reactions/collections/operations.hpp"
#include "theories/reactions/compiler/short_cuts.hpp"

namespace retort::compiled {

/// A rule's condition, as a pattern that may bind new variables and the expression that it must match.
struct Guard {
  Term pattern;
  Term value;
};

/// Nothing if some condition or the body needs a variable that only a search could bind.
std::optional<std::vector<Guard>> guards_of(const Rule& rule);

class Callable {
 public:
  Callable(const Program& program, CompiledSwitches switches);

  /// Covers every function that the expression leads to.
  bool accepts(Term expression);
  /// Whether a condition whose first value is false may have another that is true.
  bool may_differ(Term condition) const;
  /// The operation on top of the expression, if compiled code performs it on hash tables.
  std::optional<CollectionOperation> operation_of(Term expression) const;

 private:
  /// The functions that the expressions call, directly or not.
  std::vector<Symbol> reached_from(std::vector<Term> expressions) const;
  bool is_strict(Term call, std::size_t argument) const;
  bool is_recursive(Symbol function);
  bool may_loop(Term expression);
  void find_strict_parameters(const std::vector<Symbol>& functions);
  bool demands(Term expression, Term variable) const;
  bool is_safe(Term expression);
  bool is_safe(const Rule& rule);

  const Program& program_;
  CompiledSwitches switches_;
  bool hashes_collections_;
  std::map<Symbol, bool> recursive_;
  std::map<Symbol, std::vector<bool>> strict_;
};

}  // namespace retort::compiled
