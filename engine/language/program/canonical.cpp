#include "engine/language/program/canonical.hpp"

#include <algorithm>

#include <absl/container/inlined_vector.h>

#include "engine/base/containers/large_map.hpp"
#include "engine/language/program/theory.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort {

Term canonical(const Program& program, Term term, Poller poller) {
  if (term.is_plain()) return term;
  struct Open {
    Term term;
    std::size_t first;  // Its parts are those from here on.
    std::size_t next;   // Those before this are canonical.
  };
  absl::InlinedVector<Open, 8> open;
  absl::InlinedVector<Term, 32> parts;
  LargeMap<Term, Term> known;
  const auto begin = [&](Term whole) {
    open.push_back({whole, parts.size(), parts.size()});
    const auto add = [&](std::span<const Term> more) { parts.insert(parts.end(), more.begin(), more.end()); };
    whole.is_algebraic() ? add(program.theory_of(whole.symbol())->parts(whole, poller))
                         : add(whole.arguments());
  };

  for (begin(term);; poller.poll()) {
    Open& top = open.back();
    if (top.next < parts.size()) {
      Term& part = parts[top.next++];
      if (part.is_plain()) continue;
      if (const Term* found = known.find(part)) {
        part = *found;
      } else {
        begin(part);
      }
      continue;
    }
    const auto own = std::span(parts).subspan(top.first);
    const Symbol head = top.term.symbol();
    const Term result = head.is_algebraic() ? program.theory_of(head)->assemble(top.term, own, poller)
                                            : program.terms.make(head, own);
    if (open.size() == 1) return result;
    known.insert(top.term, result);
    parts.resize(top.first);
    open.pop_back();
    parts[open.back().next - 1] = result;
  }
}

bool has_general_axioms(const Program& program) {
  return std::ranges::any_of(program.datatypes, [](const Datatype& datatype) {
    return datatype.theory && !datatype.theory->is_collection();
  });
}

bool is_decided(const Program& program, Term term, Poller poller) {
  bool decided = true;
  if (has_general_axioms(program)) {
    visit(term, [&](Term part) {
      poller.poll();
      if (part.is_plain() || !decided) return false;
      if (part.symbol().is_algebraic()) decided = program.theory_of(part.symbol())->is_decided(part, poller);
      return true;
    });
  }
  return decided;
}

}  // namespace retort
