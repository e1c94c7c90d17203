#include "theories/reactions/collections/collections.hpp"

#include <algorithm>
#include <bit>

#include "engine/base/containers/radix_sort.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort {
namespace {

bool is_short(Term chain) {
  for (std::size_t i = 0; i < tuning::longest_scanned_collection && chain.is_node(); ++i) chain = chain[1];
  return !chain.is_node();
}

void sort_elements(std::vector<Term>& elements, Poller poller) {
  constexpr std::size_t fewest_for_radix = 1024;
  if (elements.size() < fewest_for_radix || !std::ranges::all_of(elements, &Term::is_small)) {
    std::ranges::sort(elements, TermLess());
    return;
  }
  const auto [least, greatest] = std::ranges::minmax(elements, {}, &Term::as_small);
  const std::int64_t base = least.as_small();
  Buffer<std::uint64_t> keys(elements.size());
  std::ranges::transform(elements, keys.begin(), [&](Term element) { return element.as_small() - base; });
  Workers alone(1);
  radix_sort(keys, 0, std::bit_width(static_cast<std::uint64_t>(greatest.as_small() - base) | 1), alone,
             poller);
  std::ranges::transform(keys, elements.begin(), [&](std::uint64_t key) {
    return Term::small(base + static_cast<std::int64_t>(key));
  });
}

}  // namespace

Term Collections::handle(Versions::Id version, bool is_set) {
  return Term::constant({first_handle + 2 * version + (is_set ? 1 : 0), Symbol::Kind::free});
}

bool Collections::is_set(Term collection) {
  const Symbol head = collection.symbol();
  return is_handle(collection) ? head.index() % 2 == 1
                               : head == builtin::set_cons || head == builtin::set_nil;
}

Collections::Chain& Collections::chain_for(Term term) {
  const auto [known, is_new] = chains_.try_emplace(term);
  if (!is_new) return known->second;
  for (; term.is_node(); term = term[1]) ++known->second.size;
  walked_ += known->second.size;
  return known->second;
}

Versions::Id Collections::version_for(Term collection) {
  if (is_handle(collection)) return version_in(collection);
  if (is_short(collection)) return versions_.create(elements(collection));
  Chain& chain = chain_for(collection);
  if (!chain.version) chain.version = versions_.create(elements(collection));
  return *chain.version;
}

std::vector<Term> Collections::elements(Term collection) {
  if (is_handle(collection)) return versions_.elements(version_in(collection));
  std::vector<Term> all;
  for (; collection.is_node(); collection = collection[1]) all.push_back(collection[0]);
  walked_ += all.size();
  return all;
}

std::uint64_t Collections::size(Term collection) {
  if (is_handle(collection)) return versions_.size(version_in(collection));
  if (!is_short(collection)) return chain_for(collection).size;
  std::uint64_t links = 0;
  for (; collection.is_node(); collection = collection[1]) ++links;
  return links;
}

std::uint64_t Collections::count(Term element, Term collection) {
  if (is_handle(collection)) return versions_.count(version_in(collection), element);
  if (!is_short(collection)) {
    Chain& chain = chain_for(collection);
    if (chain.version) return versions_.count(*chain.version, element);
    if (++chain.searches > tuning::scans_before_table)
      return versions_.count(version_for(collection), element);
    walked_ += chain.size;
  }
  std::uint64_t copies = 0;
  for (; collection.is_node(); collection = collection[1]) copies += collection[0] == element ? 1 : 0;
  return copies;
}

Term Collections::least(Term collection) {
  return is_handle(collection) ? versions_.least(version_in(collection)) : collection[0];
}

Term Collections::insert(Term element, Term collection) {
  const bool as_set = is_set(collection);
  const Versions::Id before = version_for(collection);
  const Versions::Id after = versions_.with(before, element, as_set);
  return after == before ? collection : handle(after, as_set);
}

Term Collections::remove(Term element, Term collection) {
  if (is_empty_collection(collection)) return collection;
  // A chain that is only drained from its front needs no table. One that is also searched or measured does,
  // or each of its tails would be walked anew.
  if (collection.is_node() && collection[0] == element && !chains_.contains(collection)) return collection[1];
  const Versions::Id before = version_for(collection);
  const Versions::Id after = versions_.without(before, element);
  if (after == before) return collection;
  return versions_.size(after) == 0 ? empty_collection(is_set(collection))
                                    : handle(after, is_set(collection));
}

Term Collections::sum(Term a, Term b) {
  if (a == b && is_set(a)) return a;
  if (size(a) > size(b)) std::swap(a, b);
  for (const Term element : elements(a)) b = insert(element, b);
  return b;
}

/// The members of a set that are inside another, or that are not.
Term Collections::select(Term from, Term other, bool inside) {
  std::vector<Term> chosen = elements(from);
  if (std::erase_if(chosen, [&](Term element) { return (count(element, other) != 0) != inside; }) == 0)
    return from;
  return chosen.empty() ? empty_collection(true) : handle(versions_.create(chosen), true);
}

Term Collections::difference(Term a, Term b) {
  if (size(a) <= size(b)) return select(a, b, false);
  for (const Term element : elements(b)) a = remove(element, a);
  return a;
}

bool Collections::is_subset(Term a, Term b) {
  if (size(a) > size(b)) return false;
  return a == b || std::ranges::all_of(elements(a), [&](Term element) { return count(element, b) != 0; });
}

Term Collections::apply(CollectionOperation operation, Term first, Term second) {
  switch (operation) {
    case CollectionOperation::set_insert:
    case CollectionOperation::multiset_insert: return insert(first, second);
    case CollectionOperation::remove: return remove(first, second);
    case CollectionOperation::erase:
      for (std::uint64_t left = count(first, second); left > 0; --left) second = remove(first, second);
      return second;
    case CollectionOperation::member: return Term::boolean(count(first, second) != 0);
    case CollectionOperation::absent: return Term::boolean(count(first, second) == 0);
    case CollectionOperation::count: return Term::small(static_cast<std::int64_t>(count(first, second)));
    case CollectionOperation::sum: return sum(first, second);
    case CollectionOperation::intersection:
      return size(first) <= size(second) ? select(first, second, true) : select(second, first, true);
    case CollectionOperation::difference: return difference(first, second);
    case CollectionOperation::subset: return Term::boolean(is_subset(first, second));
    case CollectionOperation::size: return Term::small(static_cast<std::int64_t>(size(first)));
    case CollectionOperation::least: break;
  }
  return least(first);
}

Term Collections::term_of(Term value, Poller poller) {
  if (!is_handle(value)) return value;
  if (const auto known = terms_by_version_.find(version_in(value)); known != terms_by_version_.end())
    return known->second;
  std::vector<Term> sorted = elements(value);
  sort_elements(sorted, poller);
  const Symbol cons = is_set(value) ? builtin::set_cons : builtin::multiset_cons;
  const Term term = terms_.chain(cons, sorted, empty_collection(is_set(value)), poller);
  terms_by_version_.emplace(version_in(value), term);
  return term;
}

void Collections::keep_only(std::span<const Term> handles) {
  std::vector<Versions::Id> live(handles.size());
  std::ranges::transform(handles, live.begin(), version_in);
  chains_.clear();
  terms_by_version_.clear();
  versions_.keep_only(live);
}

}  // namespace retort
