// The expressions and conditions of one YAML action, or of one statement outside the actions.
#pragma once

#include "engine/language/syntax/tree.hpp"
#include "planner/input/yaml/objects.hpp"

namespace retort::planner {

class FormulaReader {
 public:
  /// Quantifiers add to the `variables`. Without `types`, the formulas are constants and read no situation.
  FormulaReader(Lexicon& lexicon, ObjectTypes* types, std::vector<std::string>& variables);

  /// Something that stands for a name or a number.
  Formula value(const Excerpt& text);
  /// The same, or `_`, or a range.
  Formula argument(const Excerpt& text);
  Formula condition(const Excerpt& text);

  /// The condition that the situation has so many copies that fit, or without a count at least one.
  Formula presence(Formula fact, std::optional<Formula> count);

  /// A variable that a quantifier has brought into scope.
  struct Bound {
    std::size_t variable;
    Formula domain;
  };
  /// From `x`, `x in type` or `x in 1..n`.
  Bound bind(const Excerpt& text);
  /// Puts a new variable for each argument of the fact that is of this kind: a range, or a wildcard.
  std::vector<Bound> bind_arguments(Formula& fact, Formula::Kind kind);
  /// Quantifies the body over those variables, whose scope ends.
  Formula close(const std::string& quantifier, std::vector<Bound> variables, Formula body);

  bool is_variable(const std::string& word) const { return find_variable(word).has_value(); }

 private:
  Formula value(const syntax::Expression& expression);
  Formula argument(const syntax::Expression& expression);
  Formula condition(const syntax::Expression& expression);
  Formula word(const std::string& text, Span span);
  Formula arithmetic(const syntax::Expression& call);
  Formula fact(const syntax::Expression& expression);
  Formula count_of(Formula fact) const;
  Formula lone_word(const syntax::Expression& word);
  Formula quantified(const syntax::Expression& call);
  Formula membership(const syntax::Expression& call);
  Formula domain(const syntax::Expression& expression, Formula member);
  Bound bind(const syntax::Expression& expression);
  std::size_t add_variable(std::string name, Span where);
  std::optional<std::size_t> find_variable(const std::string& word) const;
  ObjectTypes& types(Span where) const;

  Lexicon& lexicon_;
  ObjectTypes* types_;
  std::vector<std::string>& variables_;
  std::vector<std::size_t> in_scope_;
  const std::size_t declared_;
};

/// The items under a key, where ` of ` is an operator like any other.
std::vector<Excerpt> conditions_in(const yaml::Node& node, std::string_view key);
Excerpt whole_text(const yaml::Item& item);

}  // namespace retort::planner
