#include "engine/language/terms/term.hpp"

#include "engine/language/terms/integer.hpp"

namespace retort {
namespace {

int rank_of(Term term) {
  if (term.is_integer()) return 0;
  if (term.is_real()) return 1;
  if (term.is_string()) return 2;
  return term.is_application() ? 3 : 4;
}

/// Compares all but the arguments.
std::strong_ordering compare_heads(Term a, Term b) {
  if (a.is_small() && b.is_small()) return a.as_small() <=> b.as_small();
  if (rank_of(a) != rank_of(b)) return rank_of(a) <=> rank_of(b);
  if (a.is_application()) return a.symbol() <=> b.symbol();
  if (a.is_string()) return a.as_string() <=> b.as_string();
  if (a.is_integer()) return compare_integers(a, b);
  if (a.is_real()) return std::strong_order(a.as_real(), b.as_real());
  return a.variable_index() <=> b.variable_index();
}

}  // namespace

// Equal arguments are equal words, so the first pair that differs decides and no stack is needed.
std::strong_ordering compare(Term a, Term b) {
  while (a != b) {
    if (const auto order = compare_heads(a, b); std::is_neq(order)) return order;
    std::size_t differing = 0;
    while (a[differing] == b[differing]) ++differing;
    a = a[differing];
    b = b[differing];
  }
  return std::strong_ordering::equal;
}

}  // namespace retort
