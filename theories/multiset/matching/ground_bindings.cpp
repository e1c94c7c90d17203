#include "theories/multiset/matching/ground_bindings.hpp"

#include <utility>

#include <absl/container/flat_hash_set.h>

#include "engine/terms/walk.hpp"

namespace retort {
namespace {

/// The arguments of each way of writing the value with this constructor in front.
std::vector<std::vector<Term>> presentations(const Program& program, Symbol head, Term value,
                                             Budget& budget) {
  if (!value.has_head(head)) return {};
  if (head != builtin::multiset_cons && head != builtin::set_cons)
    return {{value.arguments().begin(), value.arguments().end()}};
  std::vector<std::vector<Term>> ways;
  std::vector<Term> before;
  for (Term rest = value; rest.has_head(head); rest = rest[1]) {
    budget.check();
    if (before.empty() || before.back() != rest[0])
      ways.push_back({rest[0], program.terms.chain(head, before, rest[1])});
    if (head == builtin::set_cons) ways.push_back({rest[0], value});
    before.push_back(rest[0]);
  }
  return ways;
}

}  // namespace

bool GroundBindings::match_parts(Term pattern, Term value) {
  if (pattern.is_ground()) return pattern == value;
  if (!value.has_head(pattern.symbol())) return false;
  for (std::size_t i = 0; i < pattern.node().size; ++i)
    if (!match(pattern[i], value[i])) return false;
  return true;
}

std::vector<std::vector<Term>> GroundBindings::matches(const Program& program, Term pattern, Term value,
                                                       Budget& budget) const {
  struct Attempt {
    GroundBindings bindings;
    std::vector<std::pair<Term, Term>> pending;
  };
  std::vector<std::vector<Term>> found;
  absl::flat_hash_set<std::vector<Term>> seen;
  std::vector<Attempt> attempts{{*this, {{pattern, value}}}};
  while (!attempts.empty()) {
    budget.check();
    Attempt attempt = std::move(attempts.back());
    attempts.pop_back();
    if (attempt.pending.empty()) {
      if (seen.insert(attempt.bindings.values_).second) found.push_back(attempt.bindings.values_);
      continue;
    }
    const auto [part, datum] = attempt.pending.back();
    attempt.pending.pop_back();
    if (part.is_plain()) {
      if (attempt.bindings.match(part, datum)) attempts.push_back(std::move(attempt));
      continue;
    }
    const auto ways = presentations(program, part.symbol(), datum, budget);
    for (auto way = ways.rbegin(); way != ways.rend(); ++way) {
      Attempt& next = attempts.emplace_back(attempt);
      for (std::size_t i = way->size(); i-- > 0;) next.pending.emplace_back(part[i], (*way)[i]);
    }
  }
  return found;
}

void GroundBindings::adopt(std::span<const Term> extension) {
  for (std::size_t variable = 0; variable < extension.size(); ++variable)
    if (extension[variable] != unbound) bind(variable, extension[variable]);
}

}  // namespace retort
