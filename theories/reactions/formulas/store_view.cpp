#include "theories/reactions/formulas/store_view.hpp"

#include <absl/container/inlined_vector.h>

namespace retort::formulas {

Term StoreView::copies(Term element) {
  const StoreSlot slot = store_.find(element);
  return terms_.integer(slot == no_slot ? 0 : static_cast<std::int64_t>(store_[slot].count));
}

void StoreView::list(Term pattern, std::vector<Term>& elements) {
  absl::InlinedVector<Term, 4> holes;
  std::uint64_t key = 0;
  for (const Term argument : pattern.arguments()) {
    holes.push_back(argument == wildcard ? StoreIndex::free_hole : StoreIndex::key_hole);
    if (argument != wildcard) key = StoreIndex::extend(key, argument);
  }
  const StoreIndex& index = store_.index(terms_.make(pattern.symbol(), holes));
  for (StoreSlot slot = index.bucket(key).first; slot != no_slot; slot = index.after(slot))
    if (fits(pattern, store_[slot].element)) elements.push_back(store_[slot].element);
}

void StoreView::list_all(std::vector<Term>& elements) {
  for (const Counted& counted : store_.elements()) elements.push_back(counted.element);
}

}  // namespace retort::formulas
