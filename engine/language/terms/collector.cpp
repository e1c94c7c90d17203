#include "engine/language/terms/collector.hpp"

#include <algorithm>

#include "engine/base/limits/polling.hpp"
#include "engine/language/terms/shard.hpp"

namespace retort {

TermStoreUser::TermStoreUser(TermStore& terms) : terms_(terms) {
  TermStore::Lifetimes& lifetimes = *terms.lifetimes_;
  const std::scoped_lock lock(lifetimes.mutex);
  lifetimes.is_shared = ++lifetimes.users > 1;
}

TermStoreUser::~TermStoreUser() {
  const std::scoped_lock lock(terms_.lifetimes_->mutex);
  --terms_.lifetimes_->users;
}

TermCollector::TermCollector(TermStore& terms, const Budget& budget, std::size_t least_words)
    : terms_(terms), budget_(budget), least_words_(least_words) {}

TermCollector::~TermCollector() {
  if (has_young_) terms_.lifetimes_->of_new_nodes = TermStore::Shard::permanent;
}

std::span<TermStore::Shard> TermCollector::shards() const {
  return {terms_.shards_.get(), TermStore::Shard::number};
}

std::size_t TermCollector::words_in_use() const {
  std::size_t words = 0;
  for (const TermStore::Shard& shard : shards()) words += shard.words_in_use;
  return words;
}

void TermCollector::set_keeping(bool keeps) {
  if (has_young_) terms_.lifetimes_->of_new_nodes = keeps ? TermStore::Shard::kept : TermStore::Shard::young;
}

void TermCollector::Keeping::keep(Term term) const {
  if (collector_.has_young_ && term.is_node()) TermStore::Shard::keep(term.node());
}

void TermCollector::reach(Term root, bool for_good) {
  using Shard = TermStore::Shard;
  for (pending_.push_back(root); !pending_.empty();) {
    const Term next = pending_.back();
    pending_.pop_back();
    if (next.node().life == Shard::permanent || next.node().life == Shard::reached) continue;
    budget_.check();
    next.node().life = for_good ? Shard::permanent : Shard::reached;
    std::ranges::copy_if(next.arguments(), std::back_inserter(pending_), &Term::is_node);
  }
}

void TermCollector::collect_if_due(const std::function<void()>& mark_roots) {
  using Shard = TermStore::Shard;
  TermStore::Lifetimes& lifetimes = *terms_.lifetimes_;
  const std::scoped_lock lock(lifetimes.mutex);
  if (lifetimes.users != 1 || lifetimes.is_shared) return;
  if (due_at_ == 0) due_at_ = words_in_use() + least_words_;
  if (words_in_use() < due_at_ && least_words_ != 0) return;

  visited_ = 0;
  if (has_young_) {
    for (const Shard& shard : polled(shards(), budget_))
      shard.for_each_node([&](const Term::Node& node) {
        if (node.life == Shard::kept)
          reach(Term::from_word(reinterpret_cast<std::uint64_t>(&node) + 3), true);
      });
    mark_roots();
    for (Shard& shard : polled(shards(), budget_)) shard.sweep();
  } else {
    // What an earlier search left young is now held by whoever asked for that search.
    for (const Shard& shard : polled(shards(), budget_))
      shard.for_each_node([](const Term::Node& node) { node.life = Shard::permanent; });
    has_young_ = true;
    set_keeping(false);
  }
  due_at_ = words_in_use() + std::max(least_words_, words_in_use() + visited_);
}

}  // namespace retort
