#include "theories/axioms/axiom_set.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"

namespace retort {
namespace {

bool is_flat(Term side) {
  return !side.arguments().empty() && std::ranges::all_of(side.arguments(), &Term::is_variable);
}

/// How often each variable occurs; and, as the variable past them, how many other parts there are.
std::vector<std::size_t> occurrence_counts(Term side, std::size_t variables) {
  std::vector<std::size_t> counts(variables + 1);
  visit(side,
        [&](Term part) { return ++counts[part.is_variable() ? part.variable_index() : variables] != 0; });
  return counts;
}

/// Whether `from` is `c(c(x, y), z)` and `to` is `c(x, c(y, z))`.
bool regroups(const AxiomSet::Mutation& mutation) {
  const auto& [from, to, variables] = mutation;
  if (variables != 3 || from.arguments().size() != 2) return false;
  const Symbol head = from.symbol();
  return to.has_head(head) && from[0].has_head(head) && to[1].has_head(head) && is_flat(from[0]) &&
         from[1].is_variable() && from[0][0] == to[0] && from[0][1] == to[1][0] && from[1] == to[1][1];
}

bool commutes(const AxiomSet::Mutation& mutation) {
  const auto& [from, to, variables] = mutation;
  return variables == 2 && from.arguments().size() == 2 && is_flat(from) && to.has_head(from.symbol()) &&
         from[0] == to[1] && from[1] == to[0];
}

/// Moves out of the mutations each constructor that is associative, perhaps commutative, and in no other
/// axiom. The other axioms can neither make nor unmake it, so to them such a term is one opaque part.
void set_associative_apart(AxiomSet& set) {
  for (const AxiomSet::Mutation& mutation : set.mutations)
    if (regroups(mutation)) set.associative.try_emplace(mutation.from.symbol().bits(), false);
  for (const AxiomSet::Mutation& mutation : set.mutations) {
    if (commutes(mutation)) {
      const auto entry = set.associative.find(mutation.from.symbol().bits());
      if (entry != set.associative.end()) entry->second = true;
    } else if (!regroups(mutation) && !regroups({mutation.to, mutation.from, mutation.variables})) {
      visit(mutation.from, [&](Term part) {
        if (part.is_application()) set.associative.erase(part.symbol().bits());
        return true;
      });
    }
  }
  std::erase_if(set.mutations, [&](const AxiomSet::Mutation& mutation) {
    return set.is_associative(mutation.from.symbol());
  });
}

}  // namespace

AxiomSet::AxiomSet(const Program& program, const Datatype& datatype) {
  std::vector<const Datatype*> types{&datatype};
  for (std::size_t next = 0; next < types.size(); ++next) {
    for (const Axiom& axiom : types[next]->axioms) {
      const std::size_t variables = axiom.variables.size();
      mutations.insert(mutations.end(),
                       {{axiom.left, axiom.right, variables}, {axiom.right, axiom.left, variables}});
      keeps_size =
          keeps_size && occurrence_counts(axiom.left, variables) == occurrence_counts(axiom.right, variables);
      visit(program.terms.make(builtin::tuple(2), {axiom.left, axiom.right}), [&](Term part) {
        if (!part.is_application()) return false;
        const Datatype* type =
            part.symbol().is_algebraic() ? &program.datatypes[*program[part.symbol()].datatype] : nullptr;
        if (type != nullptr && std::ranges::count(types, type) == 0) types.push_back(type);
        return true;
      });
    }
  }
  set_associative_apart(*this);
  for (const Mutation& mutation : mutations) {
    is_shallow = is_shallow && is_flat(mutation.from);
    visit(mutation.from, [&](Term part) {
      if (part.is_application()) mentioned.insert(part.symbol().bits());
      return true;
    });
  }
}

}  // namespace retort
