// A checked program: signature, axioms and rules. Every front end builds one, and every engine runs one.
#pragma once

#include <map>
#include <memory>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/base/source/source.hpp"
#include "engine/language/terms/store.hpp"
#include "engine/language/types/type.hpp"

namespace retort {

class Theory;
struct Notation;

/// `left == right`: both sides reach one total term.
struct Joinability {
  Term left;
  Term right;
};

/// `f(patterns) -> body <== conditions`. Variables are numbered from 0, those of the patterns first.
struct Rule {
  Term head;  ///< Linear.
  Term body;
  std::vector<Joinability> conditions;
  std::vector<std::string> variables;  ///< Their names.
  Span span;
};

/// `left ~ right`, strongly regular.
struct Axiom {
  Term left;
  Term right;
  std::vector<std::string> variables;
  Span span;
};

struct Goal {
  std::vector<Joinability> statements;
  std::vector<std::string> variables;  ///< Answers leave out those whose name starts with `_`.
  Span span;
};

/// Who wrote a declaration. Printing a program leaves out all but the user's. Elaboration generates those
/// that stand for lambdas, `let` and the like.
enum class Origin { builtin, prelude, user, generated };

struct Datatype {
  std::string name;
  std::vector<std::string> parameters;
  std::vector<Symbol> constructors;
  std::vector<Axiom> axioms;
  std::shared_ptr<const Theory> theory;  ///< Chosen by the shape of the axioms; null if there are none.
  Origin origin;
};

/// All that is known of a symbol.
struct Definition {
  Symbol symbol;
  std::string name;
  std::size_t arity = 0;
  FunctionType type;                    ///< Principal. Tuples leave it empty: ask `Program::type_of`.
  std::vector<Rule> rules;              ///< Of a function.
  std::optional<std::size_t> datatype;  ///< Of a constructor other than a tuple or a closure.
  Origin origin = Origin::builtin;
  Span span;
  /// Each call has its arguments evaluated in full, is solved once, and gives each value once.
  bool is_tabled = false;
  /// The variables of `type` that cannot stand for functions, since their values are compared or searched
  /// for.
  std::vector<std::string> first_order;
  std::shared_ptr<const Notation> notation;  ///< Of a generated symbol.
};

/// What the translation of functions as values keeps, since a goal may add to it.
struct HigherOrder {
  std::map<std::size_t, Symbol> applications;                 ///< By the number of arguments.
  std::map<std::pair<Symbol, std::size_t>, Symbol> partials;  ///< By function and number of arguments given.
  std::set<std::string, std::less<>> types;                   ///< The data types with a function in a field.
  /// The prelude's `foldl`, and the one that stands for it on numbers.
  std::optional<std::pair<Symbol, Symbol>> folds;
};

/// Immutable once built, apart from the term store, and so shared freely among threads. It stays at one
/// address, since theories and engines refer to it.
struct Program {
  const Definition& operator[](Symbol symbol) const { return definitions[symbol.index()]; }
  FunctionType type_of(Symbol symbol) const;
  /// A constructor or function by the name that the user's code would use.
  std::optional<Symbol> find(std::string_view name) const;
  /// Null unless the symbol is a constructor of a type with axioms.
  const Theory* theory_of(Symbol symbol) const {
    const auto& datatype = (*this)[symbol].datatype;
    return datatype ? datatypes[*datatype].theory.get() : nullptr;
  }

  mutable TermStore terms;
  std::vector<Definition> definitions;  ///< By `Symbol::index`.
  std::vector<Datatype> datatypes;
  std::unordered_map<std::string, Symbol> names;
  std::optional<Goal> goal;
  HigherOrder higher_order;
};

}  // namespace retort
