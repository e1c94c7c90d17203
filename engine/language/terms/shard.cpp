#include "engine/language/terms/shard.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>
#include <utility>

#include "engine/base/containers/huge_pages.hpp"

namespace retort {
namespace {

/// Not yet set. The size is a power of two, or that of one large term.
std::unique_ptr<std::uint64_t[], void (*)(void*)> allocate_words(std::size_t count) {
  const std::size_t bytes = count * sizeof(std::uint64_t);
  void* block =
      bytes % huge_page_bytes == 0 ? std::aligned_alloc(huge_page_bytes, bytes) : std::malloc(bytes);
  if (block == nullptr) throw std::bad_alloc();
  ask_for_huge_pages(block, bytes);
  return {static_cast<std::uint64_t*>(block), std::free};
}

std::size_t words_of(const Term::Node& node) {
  return sizeof node / sizeof(Term) +
         (node.kind == Term::Node::Kind::string ? (node.size + 7) / 8 : node.size);
}

}  // namespace

TermStore::Shard::Table::Table(std::size_t size)
    : memory(allocate_words(size)), slots(reinterpret_cast<std::atomic<std::uint64_t>*>(memory.get()), size) {
  std::uninitialized_value_construct(slots.begin(), slots.end());
}

void TermStore::Shard::place(Table& table, const Term::Node& node) {
  const auto address = reinterpret_cast<std::uint64_t>(&node);
  assert((address & (~address_mask | 7)) == 0);
  const std::size_t mask = table.slots.size() - 1;
  std::size_t i = node.hash & mask;
  while (table.slots[i].load(std::memory_order_relaxed) != 0) i = (i + 1) & mask;
  table.slots[i].store(stamp(node.hash) | address, std::memory_order_release);
}

void TermStore::Shard::grow() {
  auto larger = std::make_unique<Table>(tables_.empty() ? 64 : 4 * tables_.back()->slots.size());
  for_each_node([&](const Term::Node& node) { place(*larger, node); });
  tables_.push_back(std::move(larger));
  current.store(tables_.back().get(), std::memory_order_release);
}

void* TermStore::Shard::allocate(std::size_t words, bool is_permanent) {
  if (words <= largest_pooled && freed_[words] != nullptr)
    return std::exchange(freed_[words], *static_cast<void**>(freed_[words]));
  if (words > largest_pooled && !is_permanent) return large_nodes_.emplace_back(allocate_words(words)).get();
  if (words > free_words_.size()) {
    // Blocks double until the shard holds a megabyte, and from then on are a huge page each.
    const std::size_t size = std::max(words, std::size_t{128} << (blocks_.size() < 10 ? blocks_.size() : 11));
    blocks_.push_back(allocate_words(size));
    free_words_ = {blocks_.back().get(), size};
  }
  return std::exchange(free_words_, free_words_.subspan(words)).data();
}

const Term::Node* TermStore::Shard::insert(const Term::Node& head, const void* payload, std::size_t bytes) {
  const std::scoped_lock lock(mutex);
  if (const Term::Node* known = find(head, payload, bytes)) return known;
  if (tables_.empty() || 256 * count >= fullest * tables_.back()->slots.size()) grow();
  assert(sizeof head + bytes <= words_of(head) * sizeof(Term));
  auto* node = new (allocate(words_of(head), head.life == permanent)) Term::Node(head);
  if (bytes != 0) std::memcpy(static_cast<void*>(node + 1), payload, bytes);
  place(*tables_.back(), *node);
  ++count;
  words_in_use += words_of(head);
  assert(count < tables_.back()->slots.size());
  return node;
}

void TermStore::Shard::sweep() {
  if (tables_.empty()) return;
  auto survivors = std::make_unique<Table>(tables_.back()->slots.size());
  for_each_node([&](const Term::Node& node) {
    if (node.life != young) {
      if (node.life == reached) node.life = young;
      return place(*survivors, node);
    }
    const std::size_t words = words_of(node);
    --count;
    words_in_use -= words;
    node.life = dead;
    if (void* place = const_cast<Term::Node*>(&node); words <= largest_pooled)
      *static_cast<void**>(place) = std::exchange(freed_[words], place);
  });
  std::erase_if(large_nodes_, [](const Words& words) {
    return reinterpret_cast<const Term::Node*>(words.get())->life == dead;
  });
  tables_.clear();
  current.store(tables_.emplace_back(std::move(survivors)).get(), std::memory_order_release);
}

}  // namespace retort
