// Walks over terms. None recurses, so a term may be as deep as memory allows.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "engine/language/terms/store.hpp"

namespace retort {

/// Visits subterms from left to right, parents first, and enters those for which `enter` is true. A subterm
/// that is shared is visited each time, here and in `rewrite`.
void visit(Term term, const std::function<bool(Term)>& enter);

/// Whether the test holds of the term or of a subterm, among those that have the trait.
bool has_subterm(Term term, Term::Node::Trait trait, const std::function<bool(Term)>& test);

/// Of a function other than `if`, `and`, `or` and `not`.
inline bool is_user_call(Term term) {
  return term.has_head(Symbol::Kind::function) && !builtin::is_connective(term.symbol());
}
/// Whether the expression holds such a call, as one that starts a search does.
inline bool calls_function(Term expression) {
  return has_subterm(expression, Term::Node::has_call, is_user_call);
}

/// Rebuilds the term. Where `replace` gives a term, it stands for that subterm, which is not entered.
Term rewrite(TermStore& terms, Term term, const std::function<std::optional<Term>(Term)>& replace,
             Poller poller = {});

/// Puts `values[i]` for variable `i`.
Term substitute(TermStore& terms, Term term, std::span<const Term> values);

/// The variables' numbers, each once, in the order of first occurrence.
std::vector<std::size_t> variables_of(Term term, Poller poller = {});

/// `cons(items[0], cons(items[1], ... tail))`, taken apart.
struct Chain {
  std::vector<Term> items;
  Term tail;
};
Chain unchain(Symbol cons, Term term, Poller poller = {});

}  // namespace retort
