#include "theories/dependent/substitution.hpp"

namespace retort::dependent {
namespace {

/// Rebuilds the term. `replacement(part, binders above it)` gives a part's new self, or none to look inside.
template <typename Replacement>
Term replace(const Budget& budget, const Term& term, std::uint32_t binders, const Replacement& replacement) {
  if (Term replaced = replacement(term, binders)) return replaced;
  budget.check();
  if (term.is(Former::binder)) ++binders;
  Parts parts;
  for (std::size_t i = 0; i < term->size; ++i) parts[i] = replace(budget, term[i], binders, replacement);
  return with_parts(term, std::move(parts));
}

template <typename Value>
Term replace_variable(const Budget& budget, const Term& term, const Term& variable, const Value& value) {
  return replace(budget, term, 0, [&](const Term& part, std::uint32_t binders) {
    if (part->newest < variable->newest) return part;
    return part.is(Former::variable) && part->variable == variable->variable ? value(binders) : Term();
  });
}

}  // namespace

Term open(Workspace& workspace, const Term& binder, const Term& value) {
  return replace(workspace.budget, binder[0], 0, [&](const Term& part, std::uint32_t binders) {
    if (part->loose <= binders) return part;
    return part.is(Former::bound) ? value : Term();
  });
}

Term close(Workspace& workspace, const Term& variable, const Term& body) {
  const auto bound = [](std::uint32_t binders) { return Term({.former = Former::bound, .index = binders}); };
  return Term({.former = Former::binder,
               .parts = {replace_variable(workspace.budget, body, variable, bound)},
               .variable = variable->variable});
}

Term substitute(Workspace& workspace, const Term& term, const Term& variable, const Term& value) {
  return replace_variable(workspace.budget, term, variable, [&](std::uint32_t) { return value; });
}

bool mentions(Workspace& workspace, const Term& term, const Term& variable) {
  return close(workspace, variable, term)[0] != term;
}

Term first_occurrence(Workspace& workspace, const Term& term, std::uint32_t index) {
  if (term->loose <= index) return {};
  if (term.is(Former::bound)) return term->index == index ? term : Term();
  workspace.budget.check();
  if (term.is(Former::binder)) ++index;
  for (const Term& part : term.parts())
    if (Term found = first_occurrence(workspace, part, index)) return found;
  return {};
}

bool alpha_equivalent(Workspace& workspace, const Term& left, const Term& right) {
  if (left == right) return true;
  if (left->hash != right->hash || left->former != right->former) return false;
  if (left.is(Former::variable)) return left->variable == right->variable;
  if (left->index != right->index || left->count != right->count) return false;
  workspace.budget.check();
  for (std::size_t i = 0; i < left->size; ++i)
    if (!alpha_equivalent(workspace, left[i], right[i])) return false;
  return true;
}

}  // namespace retort::dependent
