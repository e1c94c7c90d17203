// Frees the terms that a long search has dropped, by mark and sweep (McCarthy, 1960).
//
// A term is a bare word, so only code that can list all the terms that it holds may lose any. A search can,
// between two rounds. Once it has made enough terms to matter, the further ones that its workers make are
// *young*, and a collection frees those that its roots do not reach. Older terms are permanent, and so are
// their arguments. Any other code, such as that which receives an answer, runs under `Keeping`: each term
// that it makes or finds is *kept*, and becomes permanent with its arguments at the next collection.
#pragma once

#include <functional>
#include <vector>

#include "engine/language/terms/store.hpp"

namespace retort {

/// Declares that the thread uses the store, and that any other that may do so meanwhile declares it too.
/// Terms are reclaimed only for a user who has been alone.
class TermStoreUser {
 public:
  explicit TermStoreUser(TermStore& terms);
  ~TermStoreUser();
  TermStoreUser(const TermStoreUser&) = delete;
  TermStoreUser& operator=(const TermStoreUser&) = delete;

 private:
  TermStore& terms_;
};

class TermCollector {
 public:
  /// A collection is due once the store has grown by `least_words`, and by as much as the last one visited.
  /// With 0, one is always due.
  TermCollector(TermStore& terms, const Budget& budget, std::size_t least_words);
  ~TermCollector();
  TermCollector(const TermCollector&) = delete;
  TermCollector& operator=(const TermCollector&) = delete;

  /// Collects if that is due. `mark_roots` must `mark` every term that the search holds. No worker may run.
  void collect_if_due(const std::function<void()>& mark_roots);

  /// Takes any word with a term's tags, such as a cell of the narrowing machine.
  void mark(Term root) {
    ++visited_;
    if (root.is_node()) reach(root, false);
  }

  class Keeping {
   public:
    explicit Keeping(TermCollector& collector) : collector_(collector) { collector_.set_keeping(true); }
    ~Keeping() { collector_.set_keeping(false); }
    Keeping(const Keeping&) = delete;
    Keeping& operator=(const Keeping&) = delete;

    /// For a term that was made earlier, and is handed to the other code.
    void keep(Term term) const;

   private:
    TermCollector& collector_;
  };

 private:
  std::span<TermStore::Shard> shards() const;
  std::size_t words_in_use() const;
  void set_keeping(bool keeps);
  void reach(Term root, bool for_good);

  TermStore& terms_;
  const Budget& budget_;
  std::size_t least_words_;
  std::size_t due_at_ = 0;
  std::size_t visited_ = 0;
  bool has_young_ = false;
  std::vector<Term> pending_;
};

}  // namespace retort
