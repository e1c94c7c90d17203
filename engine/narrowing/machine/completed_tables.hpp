// The tabled calls that are solved, each with its values.
#pragma once

#include <utility>
#include <vector>

#include "engine/base/containers/large_map.hpp"
#include "engine/language/terms/store.hpp"

namespace retort {

/// Any number of terms as the arguments of one. It is no value of the language.
inline Term make_array(TermStore& terms, std::span<const Term> items) {
  return terms.make(builtin::tuple(0), items);
}

/// A worker adds to its own, and reads also those of a `shared` one, which changes only between rounds.
class CompletedTables {
 public:
  /// An array of the call's values in their order, and then its fault if it has one. Null if it is not known.
  const Term* find(Term call) const {
    const Term* found = shared != nullptr ? shared->find(call) : nullptr;
    return found != nullptr ? found : index_.find(call);
  }

  void insert(Term call, Term values) {
    if (index_.insert(call, values)) entries_.emplace_back(call, values);
  }

  const std::vector<std::pair<Term, Term>>& entries() const { return entries_; }

  /// Moves this worker's tables to the shared ones.
  void publish() {
    if (shared == nullptr || entries_.empty()) return;
    for (const auto& [call, values] : std::exchange(entries_, {})) shared->insert(call, values);
    index_ = {};
  }

  CompletedTables* shared = nullptr;

 private:
  LargeMap<Term, Term> index_;
  std::vector<std::pair<Term, Term>> entries_;
};

}  // namespace retort
