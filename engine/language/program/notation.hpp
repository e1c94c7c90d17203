// What the user wrote where elaboration put a generated symbol (engine/language/elaboration/closures.hpp), so
// that terms print as they were written.
#pragma once

#include <string>
#include <vector>

#include "engine/language/program/program.hpp"

namespace retort {

struct Notation {
  enum class Form {
    application,  ///< `f(x, y)`, where the function is the symbol's first argument.
    partial,      ///< `function(x)`, with too few arguments.
    lambda,       ///< `\patterns -> body`
    let,          ///< `let patterns = values in body`, where the values are the symbol's last arguments.
    condition,    ///< A `let` around a whole condition, so that an `==` in its body is joinability.
  };

  /// How many of a lambda's or a `let`'s arguments are values of variables from around it. Those are the
  /// first of `variables`, and the rest are its own.
  std::size_t captured(std::size_t arity) const {
    return form == Form::lambda ? arity : arity - patterns.size();
  }

  Form form;
  Symbol function;
  std::vector<Term> patterns;
  Term body;
  std::vector<std::string> variables;
};

/// Null unless a generated symbol is on top.
inline const Notation* notation_of(const Program& program, Term term) {
  return term.is_application() ? program[term.symbol()].notation.get() : nullptr;
}

/// Whether `name(x)` calls a function even where a variable has that name.
bool outranks_variable(const Program& program, std::string_view name);

}  // namespace retort
