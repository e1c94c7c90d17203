#include "engine/language/terms/walk.hpp"

#include <absl/container/flat_hash_set.h>
#include <absl/container/inlined_vector.h>

namespace retort {

void visit(Term term, const std::function<bool(Term)>& enter) {
  absl::InlinedVector<Term, 16> pending{term};
  while (!pending.empty()) {
    const Term next = pending.back();
    pending.pop_back();
    if (enter(next)) pending.insert(pending.end(), next.arguments().rbegin(), next.arguments().rend());
  }
}

bool has_subterm(Term term, Term::Node::Trait trait, const std::function<bool(Term)>& test) {
  bool found = false;
  visit(term, [&](Term part) { return !found && (part.traits() & trait) != 0 && !(found = test(part)); });
  return found;
}

Term rewrite(TermStore& terms, Term term, const std::function<std::optional<Term>(Term)>& replace,
             Poller poller) {
  struct Open {
    Term term;
    std::size_t done;
  };
  absl::InlinedVector<Open, 16> open;
  absl::InlinedVector<Term, 16> results;
  const auto begin = [&](Term next) {
    if (const auto replacement = replace(next)) {
      results.push_back(*replacement);
    } else if (next.arguments().empty()) {
      results.push_back(next);
    } else {
      open.push_back({next, 0});
    }
  };
  begin(term);
  while (!open.empty()) {
    poller.poll();
    const auto [parent, done] = open.back();
    if (done < parent.arguments().size()) {
      ++open.back().done;
      begin(parent[done]);
      continue;
    }
    const auto arguments = std::span<const Term>(results).last(done);
    const bool unchanged = std::ranges::equal(arguments, parent.arguments());
    const Term rebuilt = unchanged ? parent : terms.make(parent.symbol(), arguments);
    results.resize(results.size() - done);
    results.push_back(rebuilt);
    open.pop_back();
  }
  return results.back();
}

Term substitute(TermStore& terms, Term term, std::span<const Term> values) {
  return rewrite(terms, term, [&](Term part) -> std::optional<Term> {
    if (part.is_variable()) return values[part.variable_index()];
    return part.is_ground() ? std::optional(part) : std::nullopt;
  });
}

std::vector<std::size_t> variables_of(Term term, Poller poller) {
  std::vector<std::size_t> found;
  absl::flat_hash_set<Term> seen;
  visit(term, [&](Term part) {
    poller.poll();
    if (part.is_ground() || !seen.insert(part).second) return false;
    if (part.is_variable()) found.push_back(part.variable_index());
    return true;
  });
  return found;
}

Chain unchain(Symbol cons, Term term, Poller poller) {
  Chain chain{{}, term};
  for (; chain.tail.has_head(cons); chain.tail = chain.tail[1]) {
    poller.poll();
    chain.items.push_back(chain.tail[0]);
  }
  return chain;
}

}  // namespace retort
