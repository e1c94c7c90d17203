// Remembers the outcome of comparing two terms. A name may stand for a term that uses another name twice, and
// so on, and comparing two such terms afresh at every use would take exponential time.
#pragma once

#include <unordered_map>
#include <utility>

#include "theories/dependent/substitution.hpp"

namespace retort::dependent {

template <typename Outcome>
class Comparisons {
 public:
  explicit Comparisons(Workspace& workspace) : outcomes_(0, Hash(), Same{workspace}) {}

  /// One of the two is a name that unfolds, and neither has an unknown, whose solution could change the
  /// outcome.
  static bool is_worth_keeping(const Term& left, const Term& right) {
    return !left->has_unknowns && !right->has_unknowns && (unfolds(left) || unfolds(right));
  }

  /// Null if the two have not been compared. The outcome stays where it is as others are added.
  const Outcome* find(const Term& left, const Term& right) const {
    const auto found = outcomes_.find({left, right});
    return found == outcomes_.end() ? nullptr : &found->second;
  }

  const Outcome& add(const Term& left, const Term& right, Outcome outcome) {
    return outcomes_.emplace(Pair(left, right), std::move(outcome)).first->second;
  }

 private:
  using Pair = std::pair<Term, Term>;

  struct Hash {
    std::size_t operator()(const Pair& pair) const {
      return std::uint64_t{pair.first->hash} << 32 | pair.second->hash;
    }
  };
  struct Same {
    bool operator()(const Pair& a, const Pair& b) const {
      return alpha_equivalent(workspace, a.first, b.first) && alpha_equivalent(workspace, a.second, b.second);
    }
    Workspace& workspace;
  };

  static bool unfolds(const Term& term) { return term.is(Former::variable) && term->variable->definition; }

  std::unordered_map<Pair, Outcome, Hash, Same> outcomes_;
};

}  // namespace retort::dependent
