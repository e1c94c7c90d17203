// The view of one multiset, in a counted store.
#pragma once

#include "theories/reactions/formulas/view.hpp"
#include "theories/reactions/store/counted_store.hpp"

namespace retort::formulas {

class StoreView final : public View {
 public:
  StoreView(TermStore& terms, CountedStore& store) : terms_(terms), store_(store) {}

  Term copies(Term element) override;
  void list(Term pattern, std::vector<Term>& elements) override;
  void list_all(std::vector<Term>& elements) override;

 private:
  TermStore& terms_;
  CountedStore& store_;
};

}  // namespace retort::formulas
