// Defunctionalisation (Reynolds, 1972; Warren, 1982): functions as values, in first-order rules.
//
// A lambda becomes a constructor, its *closure*, whose arguments are the variables that it captures. One
// function for each number of arguments calls closures, with a rule for each:
//
//     \x -> x + n        Lambda(n)      apply(Lambda(n), x) -> x + n
//     add(e)             Add(e)         apply(Add(x), y) -> add(x, y)
//     let x = e in b     let(n, e)      let(n, x) -> b
//
// So the arguments of a partial application and the value of a `let` are shared as any argument is, and a
// lambda's body is evaluated at each call. Inference has typed what the user wrote, so the generated symbols
// fit any types. Each has a `Notation`, by which it prints.
#pragma once

#include <span>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/language/program/notation.hpp"

namespace retort {

/// Numbers variables from 0, in the order in which it meets them.
class Renumbering {
 public:
  /// A variable past the old names is called `value`.
  Renumbering(TermStore& terms, std::span<const std::string> old_names, Poller poller)
      : terms_(terms), old_names_(old_names), poller_(poller) {}

  Term operator()(Term term);

  std::vector<std::string> names;

 private:
  TermStore& terms_;
  std::span<const std::string> old_names_;
  Poller poller_;
  absl::flat_hash_map<Term, Term> renumbered_;
};

/// Adds to the program what the terms that it returns need. All terms are over the variables of one rule or
/// goal, which have these names.
class Closures {
 public:
  Closures(Program& program, const std::vector<std::string>& names, Poller poller)
      : program_(program), names_(names), poller_(poller) {}

  /// The function that calls a closure with so many arguments.
  Symbol application(std::size_t arguments);
  Term partial(Symbol function, std::span<const Term> arguments, Span span);
  Term lambda(std::span<const Term> patterns, Term body, Span span);
  /// `form` is `let` or `condition`.
  Term let(Notation::Form form, Term pattern, Term value, Term body, Span span);
  /// A call that has only the expression's variables for arguments, so that a search evaluates all the rest.
  Term enclosed(Term expression, Span span);

 private:
  /// What a `let` shows. The patterns are those of its last arguments.
  struct Binder {
    Notation::Form form;
    std::vector<Term> captured;
    std::vector<Term> patterns;
    Term body;
    Span span;
  };

  Binder binder(Notation::Form form, std::span<const Term> patterns, Term body, Span span);
  std::vector<Term> named_variables(Term term);
  Symbol define(Symbol::Kind kind, std::size_t arity, Notation notation, Span span);
  Symbol define(const Binder& binder);
  Term call(Symbol head, std::span<const Term> first, std::span<const Term> rest = {});
  void add_rule(Term head, Term body, std::span<const Joinability> conditions, Span span);
  Symbol define_matching(const Binder& binder);
  Symbol define_lazy(const Binder& binder, Symbol inner);

  Program& program_;
  const std::vector<std::string>& names_;
  Poller poller_;
};

}  // namespace retort
