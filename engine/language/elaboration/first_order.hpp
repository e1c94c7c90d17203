// Makes sure that no function is compared or searched for.
//
// Inference notes each type whose values are: an operand of `==`, a variable that no pattern binds, a set's
// member. Where such a type holds a type variable of the enclosing function, the demand passes to that
// function's callers, as with ML's equality types. It is always inferred and never written, so
// `same : (a, a) -> Bool` is a right type for a function that compares.
#pragma once

#include <map>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/program/program.hpp"
#include "engine/language/types/unifier.hpp"

namespace retort {

/// Serves one layer of a program, or one goal.
class FirstOrderCheck {
 public:
  /// The functions that the program has by now are settled.
  FirstOrderCheck(Program& program, Unifier& unifier, Poller poller)
      : program_(program), unifier_(unifier), poller_(poller), settled_(program.definitions.size()) {}

  void note_search(Unifier::Id type, const std::string& variable, Span where);
  /// Of a tabled function, which compares its values.
  void note_table(Unifier::Id result, Symbol function, Span where);
  /// A use of the symbol, with these types for its type variables.
  void note_use(Symbol symbol, const Unifier::Instance& instance, Span where);
  /// The nodes that stand for the function's type variables inside its rules.
  void note_definition(Symbol function, const Unifier::Instance& instance);

  /// Once all types are known. Records the errors, and fills in `Definition::first_order`.
  void run(Diagnostics& diagnostics);

 private:
  struct Demand {
    enum class Cause { search, table, use };
    Cause cause;
    Unifier::Id type;
    Symbol symbol;
    std::string name;  ///< Of the variable that is searched for, or of the symbol's type variable.
    Span where;
  };
  using TypeVariable = std::pair<Symbol, std::string>;

  bool meets_function(Unifier::Id type, std::vector<Unifier::Id>& variables);
  std::string explain(const Demand& demand);

  Program& program_;
  Unifier& unifier_;
  Poller poller_;
  std::size_t settled_;
  std::vector<Demand> searches_;
  std::vector<Demand> demands_;
  std::map<TypeVariable, std::vector<Demand>> dormant_;  // Until that variable proves to be first-order.
  std::vector<std::pair<Unifier::Id, TypeVariable>> definitions_;
  absl::flat_hash_set<Unifier::Id> visited_;
};

/// Gives the built-in functions and the constructors with axioms, from this place in the signature on, their
/// `first_order`.
void mark_comparing_symbols(Program& program, std::size_t first);
/// Fills in `HigherOrder::types`.
void find_types_with_functions(Program& program);
bool holds_function(const Program& program, const Type& type);

}  // namespace retort
