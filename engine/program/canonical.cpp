#include "engine/program/canonical.hpp"

#include <algorithm>

#include <absl/container/flat_hash_map.h>

#include "engine/program/theory.hpp"
#include "engine/terms/walk.hpp"

namespace retort {

Term canonical(const Program& program, Term term) {
  if (term.is_plain()) return term;
  struct Open {
    Term term;
    const Theory* theory;
    std::vector<Term> parts;  // The first `done` are canonical.
    std::size_t done = 0;
  };
  std::vector<Open> open;
  absl::flat_hash_map<Term, Term> known;
  const auto begin = [&](Term next) {
    const Theory* theory = next.symbol().is_algebraic() ? program.theory_of(next.symbol()) : nullptr;
    open.push_back({next, theory,
                    theory != nullptr ? theory->parts(next)
                                      : std::vector(next.arguments().begin(), next.arguments().end())});
  };

  for (begin(term);;) {
    Open& top = open.back();
    if (top.done == top.parts.size()) {
      const Term result = top.theory != nullptr ? top.theory->assemble(top.term, top.parts)
                                                : program.terms.make(top.term.symbol(), top.parts);
      if (open.size() == 1) return result;
      known[top.term] = result;
      open.pop_back();
    } else if (Term& part = top.parts[top.done]; part.is_plain()) {
      ++top.done;
    } else if (const auto found = known.find(part); found != known.end()) {
      part = found->second;
      ++top.done;
    } else {
      begin(part);
    }
  }
}

bool has_general_axioms(const Program& program) {
  return std::ranges::any_of(program.datatypes, [](const Datatype& datatype) {
    return datatype.theory && !datatype.theory->is_collection();
  });
}

bool is_decided(const Program& program, Term term) {
  bool decided = true;
  if (has_general_axioms(program)) {
    visit(term, [&](Term part) {
      if (part.is_plain() || !decided) return false;
      if (part.symbol().is_algebraic()) decided = program.theory_of(part.symbol())->is_decided(part);
      return true;
    });
  }
  return decided;
}

}  // namespace retort
