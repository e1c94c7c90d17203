#include "theories/dependent/safety.hpp"

#include "theories/dependent/reduction.hpp"
#include "theories/dependent/substitution.hpp"

namespace retort::dependent {
namespace {

Term uncovered(Term term) {
  while (true) {
    if (term.is(Former::annotation)) {
      term = term[0];
    } else if (term.is(Former::variable) && term->variable->definition) {
      term = term->variable->definition;
    } else {
      return term;
    }
  }
}

UnsafeOccurrence unsafe_in(Workspace& workspace, const Term& term, std::uint32_t index);

/// C-Cong, N-Cong, and the premises that E-Cong and the three extra rules share.
UnsafeOccurrence unsafe_in_parts(Workspace& workspace, const Term& term, std::uint32_t index) {
  if (term.is(Former::binder)) ++index;
  for (const Term& part : term.parts())
    if (UnsafeOccurrence found = unsafe_in(workspace, part, index); found.occurrence) return found;
  return {};
}

/// What the eliminator itself makes unsafe. Where the variable does not occur nothing is found: E-FV.
UnsafeOccurrence unsafe_under(Workspace& workspace, const Term& eliminator, std::uint32_t index) {
  if (eliminator.is(Former::rec_nat))
    return {first_occurrence(workspace, eliminator, index), "it stands under rec_nat"};
  const Term head = uncovered(eliminator[0]);
  if (head.is(Former::bound) && head->index == index) return {head, "it is forced or taken apart"};
  // The three extra rules, for the contractions that substitute nothing.
  if (eliminator.is(Former::force) && head.is(Former::thunk)) return {};
  if (eliminator.is(Former::rec_eq) && head.is(Former::refl)) return {};
  if (eliminator.is(Former::rec_sigma) && head.is(Former::pair)) {
    const Term call = contract(workspace, eliminator, head);
    const UnsafeOccurrence in_callee = unsafe_under(workspace, call[0], index);
    return in_callee.occurrence ? in_callee : unsafe_under(workspace, call, index);
  }
  if (is_inert(eliminator)) return {};
  return {first_occurrence(workspace, eliminator, index), "it stands in a computation that may still reduce"};
}

UnsafeOccurrence unsafe_in(Workspace& workspace, const Term& term, std::uint32_t index) {
  if (term->loose <= index) return {};
  workspace.budget.check();
  if (term.is_eliminator())
    if (UnsafeOccurrence found = unsafe_under(workspace, term, index); found.occurrence) return found;
  return unsafe_in_parts(workspace, term, index);
}

}  // namespace

bool is_inert(const Term& term) {
  Term head = uncovered(term);
  if (!head.is_eliminator()) return true;
  while (head.is_eliminator()) head = uncovered(head[0]);
  return head.is(Former::bound) || head.is(Former::variable);
}

UnsafeOccurrence find_unsafe_occurrence(Workspace& workspace, const Term& binder) {
  return unsafe_in(workspace, binder[0], 0);
}

}  // namespace retort::dependent
