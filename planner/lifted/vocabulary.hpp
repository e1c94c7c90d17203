// The user's own words for a program's constructors, so that facts and steps are shown as they were written.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "engine/language/program/program.hpp"
#include "planner/input/description.hpp"
#include "theories/reactions/formulas/formula.hpp"

namespace retort::planner {

class Vocabulary {
 public:
  /// Stands for every integer at once, and is shown as `_`.
  static constexpr Term any_number = formulas::wildcard;

  Vocabulary() = default;
  Vocabulary(const Program& program, Notation notation, std::optional<Symbol> number);
  void add(Symbol symbol, std::string word, Role role = Role::fact);

  Notation notation() const { return notation_; }
  /// The constructor that holds an integer in an argument that may also be a name, if there is such a one.
  std::optional<Symbol> number() const { return number_; }
  const std::string& word(Symbol symbol) const { return words_[symbol.index()]; }
  Role role(Symbol predicate) const { return roles_[predicate.index()]; }

  /// A fact or a step: `on(a, b)`, or `(on a b)`. A variable is shown as `_`. A function is
  /// `(= (fuel a) 5)`, or with no value `(fuel a)`.
  std::string spell(Term atom) const;
  /// `3 of coin`; with a count of 1 the fact alone, and with 0 its negation.
  std::string spell(Term fact, Count count) const;
  /// An object, a number, or an expression over them.
  std::string spell_value(Term value) const;

 private:
  std::string spell_operation(Term operation) const;

  const Program* program_ = nullptr;
  Notation notation_ = Notation::yaml;
  std::optional<Symbol> number_;
  std::vector<std::string> words_;  // By `Symbol::index`.
  std::vector<Role> roles_;
};

/// With `\"` and `\\` inside.
std::string in_quotes(std::string_view name);

}  // namespace retort::planner
