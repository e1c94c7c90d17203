// From a reaction as it is written to a `SpelledReaction`.
#pragma once

#include <memory>

#include "gamma/typing/constants.hpp"
#include "gamma/typing/lets.hpp"
#include "gamma/typing/spelled_reaction.hpp"
#include "gamma/typing/vocabulary.hpp"

namespace retort::gamma {

class Speller {
 public:
  Speller(const Description& description, const Vocabulary& vocabulary, Names& names, Context& context)
      : description_(description),
        vocabulary_(vocabulary),
        names_(names),
        context_(context),
        constants_(constants_of(description)) {}

  /// Throws some errors, and records others.
  SpelledReaction spell(const WrittenReaction& written);
  /// The number of a `repeat`.
  std::uint64_t passes(const Expression& times);

 private:
  // In speller.cpp.
  Constants constants();
  /// The value of an expression that has no variables.
  std::uint64_t count(const Expression& expression, std::string_view what);
  /// The value of a count or of a range's end, unless it uses a variable.
  std::optional<std::int64_t> fixed_value(Expression& number, std::string_view what);
  /// Each expression that the item stands for; nothing if its ranges use variables or make more than `most`.
  std::optional<Expressions> spelled_ranges(Expression& item, std::size_t most);
  void resolve(Expression& expression, const NameSet& variables);
  /// Throws if the expression uses a name that the reaction has, but that has no value there.
  void check_scope(const Expression& expression, const NameSet& variables) const;
  void read_lets();
  void rename_hiding_variables();
  void check_quoted_words();

  // In patterns.cpp.
  void add_patterns(const std::vector<Listed>& all);
  void add_absence(const Listed& listed);
  /// Names the wildcards, and adds the variables that the pattern's fields bind.
  void bind_fields(Expression& pattern, NameSet& variables, std::vector<std::string>& added);
  /// Puts a variable for each field that computes, and adds what must hold of it.
  void name_computed_fields(Expression& pattern, const NameSet& variables, Expressions& tests);

  // In products.cpp.
  void add_product(const Listed& listed);
  SpelledBatch batch_of(Expression element);
  /// Puts a `let` for each field that calls a function.
  void name_calls(Expression& expression);

  Expression new_variable(const std::string& wanted, Span span);

  const Description& description_;
  const Vocabulary& vocabulary_;
  Names& names_;
  Context& context_;
  const NameSet constants_;
  std::unique_ptr<Program> program_;  // Of the vocabulary alone, for counts and ranges.

  // Of the reaction at hand.
  SpelledReaction reaction_{};
  NameSet variables_;  // Those of its patterns and its `let`.
  Lets lets_;
};

}  // namespace retort::gamma
