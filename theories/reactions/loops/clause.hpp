// Rules, unfolded into the terms of one loop. That undoes how the user has spread the loop over functions,
// `if`s and connectives, and leaves few shapes to recognise.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "engine/language/program/program.hpp"

namespace retort::loops {

/// Thrown at rules that are no reaction loop. The reason ends a sentence about the function.
struct NearMiss {
  std::string reason;
};

/// For a reason: the kind of `let` that `without_lets` leaves.
constexpr std::string_view kept_let = "a 'let' that matches a pattern or shares a choice";

/// A rule whose first variables are the loop's parameters. Those after them are its own.
struct Clause {
  const Rule* rule = nullptr;  ///< The last that was unfolded.
  std::vector<std::string> variables;
  Term pattern;  ///< For the *state*, the parameter that holds the multiset; or just that parameter.
  /// A test stands as `test == True` or `test == False`, with no `not`, and no `and` that could be split.
  std::vector<Joinability> conditions;
  Term body;
};

class Unfolder {
 public:
  Unfolder(const Program& rules, std::size_t parameters, std::size_t state_position)
      : program(rules), arity(parameters), state(Term::variable(state_position)) {}

  /// The clause with no condition, whose body is that term over the parameters.
  Clause clause_of(Term body) const;
  /// Applies one of its rules to the call that is the clause's body. Nothing if it cannot match.
  std::optional<Clause> unfold(const Clause& caller, const Rule& rule) const;
  /// Takes one branch of the `if` that is the clause's body.
  Clause branch_of(Clause clause, bool truth) const;

  const Program& program;
  const std::size_t arity;
  const Term state;

 private:
  void add_test(Clause& clause, Term test, bool truth, int depth = 0) const;
};

/// The body for a call on data, if the function is not tabled and has one rule, which asks nothing.
std::optional<Term> forwarded(const Program& program, Term call);
/// Puts the value of each `let` in place of its name, where that loses no choice that the name would share.
Term without_lets(const Program& program, Term term);
/// Visits the parts that hold a call, with the body of each `let` as one more part of it. There `inside` is
/// set.
void visit_through_lets(const Program& program, Term term,
                        const std::function<void(Term part, bool inside)>& see);
bool is_let(const Program& program, Term term);
/// Whether the term or a part of it has the symbol on top.
bool calls(Term term, Symbol function);
/// The term with `value` in place of one variable.
Term with_value(TermStore& terms, Term term, Term variable, Term value);

}  // namespace retort::loops
