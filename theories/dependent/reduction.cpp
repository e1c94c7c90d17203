#include "theories/dependent/reduction.hpp"

#include <vector>

#include "theories/dependent/substitution.hpp"

namespace retort::dependent {
namespace {

/// How many eliminators may wait at once for their first part to reduce.
constexpr std::size_t most_waiting = 2'000'000;

Term with_head(const Term& eliminator, Term head) {
  Parts parts = eliminator->parts;
  parts[0] = std::move(head);
  return with_parts(eliminator, std::move(parts));
}

Term apply_to_both(const Term& function, const Term& first, const Term& second) {
  return make(Former::apply, {make(Former::apply, {function, first}), second});
}

Term contract_rec_nat(const Term& recursor, const Term& number) {
  if (number.is(Former::zero)) return recursor[2];
  if (!number.is(Former::succ)) return {};
  const Term predecessor = make_successor(number->count - 1, number[0]);
  return apply_to_both(recursor[3], predecessor, make(Former::thunk, {with_head(recursor, predecessor)}));
}

/// An unknown counts as an atom, but may have been solved since the term was built.
bool is_finished(const Term& term) {
  return term->form != Form::other && !term->has_unknowns;
}

}  // namespace

Term contract(Workspace& workspace, const Term& eliminator, const Term& head) {
  switch (eliminator->former) {
    case Former::force: return head.is(Former::thunk) ? head[0] : Term();
    case Former::apply:
    case Former::instantiate: return head.is(Former::fun) ? open(workspace, head[1], eliminator[1]) : Term();
    case Former::let:
    case Former::dlet: return head.is(Former::ret) ? open(workspace, eliminator[2], head[0]) : Term();
    case Former::rec_sigma:
      return head.is(Former::pair) ? apply_to_both(eliminator[2], head[0], head[1]) : Term();
    case Former::rec_eq: return head.is(Former::refl) ? eliminator[2] : Term();
    case Former::rec_nat: return contract_rec_nat(eliminator, head);
    case Former::run: return head.is(Former::ret) ? head[0] : Term();
    default: return {};
  }
}

Term head_normalize(Workspace& workspace, Term term) {
  // The eliminators around `term`, innermost last. Each lets go of its first part, which is being replaced.
  std::vector<Term> waiting;
  while (true) {
    if (term.is_eliminator() && !is_finished(term)) {
      if (waiting.size() == most_waiting) throw TooDeep("more than 2,000,000 calls wait for their results");
      waiting.push_back(with_head(term, workspace.hole));
      term = term[0];
    } else if (term.is(Former::variable) && term->variable->definition) {
      term = term->variable->definition;
    } else if (Term result = waiting.empty() ? Term() : contract(workspace, waiting.back(), term)) {
      workspace.budget.take_step();
      waiting.pop_back();
      term = std::move(result);
    } else {
      break;
    }
  }
  for (; !waiting.empty(); waiting.pop_back()) term = with_head(waiting.back(), term);
  return term;
}

Term normalize(Workspace& workspace, const Term& term) {
  if (is_finished(term)) return term;
  const Nested nested(workspace);
  if (term.is(Former::binder)) {
    const Term variable = workspace.fresh(term->variable->name);
    return close(workspace, variable, normalize(workspace, open(workspace, term, variable)));
  }
  const Term head = head_normalize(workspace, term);
  Parts parts;
  for (std::size_t i = 0; i < head->size; ++i) parts[i] = normalize(workspace, head[i]);
  return with_parts(head, std::move(parts));
}

}  // namespace retort::dependent
