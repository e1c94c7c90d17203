#include "theories/reactions/batch.hpp"

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort {

Absence::Absence(Term item) : pattern(item[0]), conditions(unchain(builtin::cons, item[1]).items) {}

Term Absence::term(TermStore& terms) const {
  return terms.make(builtin::tuple(2), {pattern, terms.list(conditions)});
}

Batch::Batch(Term item) : element(item[0]), count(item[1]) {
  for (const Term range : unchain(builtin::cons, item[2]).items)
    ranges.push_back({range[0], range[1], range[2]});
}

Term Batch::term(TermStore& terms) const {
  std::vector<Term> triples;
  triples.reserve(ranges.size());
  for (const auto& [variable, first, last] : ranges)
    triples.push_back(terms.make(builtin::tuple(3), {variable, first, last}));
  return terms.make(builtin::tuple(3), {element, count, terms.list(triples)});
}

void fail_on_count() {
  fail_running({}, "an element would have more copies than a count of 63 bits can say");
}

std::int64_t end_of_range(Term end) {
  if (!end.is_small()) fail_running({}, "the end of a range is too large: it must fit in 63 bits");
  return end.as_small();
}

}  // namespace retort
