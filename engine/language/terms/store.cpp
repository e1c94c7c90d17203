#include "engine/language/terms/store.hpp"

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <mutex>
#include <new>
#include <vector>

#include "engine/base/containers/huge_pages.hpp"

namespace retort {
namespace {

constexpr unsigned shard_bits = 5;

std::uint32_t hash_bytes(std::uint64_t seed, const void* data, std::size_t bytes) {
  const std::uint64_t hash = std::hash<std::string_view>()({static_cast<const char*>(data), bytes});
  return static_cast<std::uint32_t>(Term::mix(seed + hash));
}

/// One to one in each argument. The hashes of a long list's tails would otherwise fall into a short cycle.
std::uint32_t combine_hashes(std::uint32_t hash, Term argument) {
  hash = hash * 0x9E3779B1U +
         (argument.is_node() ? argument.node().hash : static_cast<std::uint32_t>(argument.hash()));
  hash = (hash ^ hash >> 16) * 0x7FEB352DU;
  hash = (hash ^ hash >> 15) * 0x846CA68BU;
  return hash ^ hash >> 16;
}

using Words = std::unique_ptr<std::uint64_t[], void (*)(void*)>;

/// Not yet set. The size is a power of two, or that of one large term.
Words allocate_words(std::size_t count) {
  const std::size_t bytes = count * sizeof(std::uint64_t);
  void* block =
      bytes % huge_page_bytes == 0 ? std::aligned_alloc(huge_page_bytes, bytes) : std::malloc(bytes);
  if (block == nullptr) throw std::bad_alloc();
  ask_for_huge_pages(block, bytes);
  return {static_cast<std::uint64_t*>(block), std::free};
}

}  // namespace

/// An open-addressed table that readers probe without the lock. An outgrown table stays, since a reader may
/// still be in it; a reader that misses there looks again under the lock.
struct alignas(64) TermStore::Shard {
  /// A slot holds a node's address, with 16 bits of its hash on top to spare most visits to the node.
  struct Table {
    using Slot = std::atomic<std::uint64_t>;
    explicit Table(std::size_t size)
        : memory(allocate_words(size)), slots(reinterpret_cast<Slot*>(memory.get()), size) {
      std::uninitialized_value_construct(slots.begin(), slots.end());
    }
    Words memory;
    std::span<Slot> slots;
  };
  static constexpr std::uint64_t address_mask = (std::uint64_t{1} << 48) - 1;

  static std::uint64_t stamp(std::uint32_t hash) { return Term::mix(hash) & ~address_mask; }
  static const Term::Node* node_in(std::uint64_t slot) {
    return reinterpret_cast<const Term::Node*>(slot & address_mask);
  }

  const Term::Node* find(const Term::Node& head, const void* payload, std::size_t bytes) const {
    const Table* table = current.load(std::memory_order_acquire);
    if (table == nullptr) return nullptr;
    const std::size_t mask = table->slots.size() - 1;
    for (std::size_t i = head.hash & mask;; i = (i + 1) & mask) {
      const std::uint64_t slot = table->slots[i].load(std::memory_order_acquire);
      if (slot == 0) return nullptr;
      if ((slot & ~address_mask) != stamp(head.hash)) continue;
      const Term::Node* node = node_in(slot);
      if (node->hash == head.hash && node->size == head.size && node->symbol == head.symbol &&
          node->kind == head.kind && node->negative == head.negative &&
          (bytes == 0 || std::memcmp(node + 1, payload, bytes) == 0))
        return node;
    }
  }

  static void place(Table& table, const Term::Node* node) {
    assert((reinterpret_cast<std::uint64_t>(node) & (~address_mask | 7)) == 0);
    const std::size_t mask = table.slots.size() - 1;
    std::size_t i = node->hash & mask;
    while (table.slots[i].load(std::memory_order_relaxed) != 0) i = (i + 1) & mask;
    table.slots[i].store(stamp(node->hash) | reinterpret_cast<std::uint64_t>(node),
                         std::memory_order_release);
  }

  void grow() {
    auto larger = std::make_unique<Table>(tables.empty() ? 64 : 4 * tables.back()->slots.size());
    if (!tables.empty())
      for (const auto& slot : tables.back()->slots)
        if (const std::uint64_t word = slot.load(std::memory_order_relaxed); word != 0)
          place(*larger, node_in(word));
    tables.push_back(std::move(larger));
    current.store(tables.back().get(), std::memory_order_release);
  }

  void* allocate(std::size_t bytes) {
    const std::size_t words = (bytes + 7) / 8;
    if (words > free_words.size()) {
      // Blocks double until the shard holds a megabyte, and from then on are a huge page each.
      const std::size_t size = std::max(words, std::size_t{128} << (blocks.size() < 10 ? blocks.size() : 11));
      blocks.push_back(allocate_words(size));
      free_words = {blocks.back().get(), size};
    }
    void* place = free_words.data();
    free_words = free_words.subspan(words);
    return place;
  }

  const Term::Node* insert(const Term::Node& head, const void* payload, std::size_t bytes) {
    const std::scoped_lock lock(mutex);
    if (const Term::Node* known = find(head, payload, bytes)) return known;
    if (tables.empty() || 256 * count >= fullest * tables.back()->slots.size()) grow();
    auto* node = new (allocate(sizeof head + bytes)) Term::Node(head);
    if (bytes != 0) std::memcpy(static_cast<void*>(node + 1), payload, bytes);
    place(*tables.back(), node);
    ++count;
    assert(count < tables.back()->slots.size());
    return node;
  }

  std::atomic<const Table*> current = nullptr;
  alignas(64) std::mutex mutex;
  std::size_t count = 0;
  std::size_t fullest = 0;  // The share of the table, in 256ths, that may be in use.
  std::vector<std::unique_ptr<Table>> tables;
  std::vector<Words> blocks;
  std::span<std::uint64_t> free_words;
};

struct TermStore::Lifetimes {};

// Shards fill evenly. With one threshold they would all grow at once, and no poll would come between.
TermStore::TermStore() : shards_(std::make_unique<Shard[]>(1U << shard_bits)) {
  for (std::size_t i = 0; i < 1U << shard_bits; ++i) shards_[i].fullest = 192 - i;
}

TermStore::~TermStore() = default;

Term TermStore::intern(Term::Node head, const void* payload, std::size_t bytes) {
  Shard& shard = shards_[head.hash >> (32 - shard_bits)];
  const Term::Node* node = shard.find(head, payload, bytes);
  if (node == nullptr) node = shard.insert(head, payload, bytes);
  return Term::from_word(reinterpret_cast<std::uint64_t>(node) + 3);
}

Term TermStore::make(Symbol head, std::span<const Term> arguments) {
  if (arguments.empty()) return Term::constant(head);
  std::uint32_t hash = head.bits();
  std::uint8_t traits = Term::traits_of(head);
  for (const Term argument : arguments) {
    hash = combine_hashes(hash, argument);
    traits |= argument.traits();
  }
  return intern(
      {hash, static_cast<std::uint32_t>(arguments.size()), head, Term::Node::Kind::application, traits},
      arguments.data(), arguments.size_bytes());
}

Term TermStore::chain(Symbol cons, std::span<const Term> items, Term tail, Poller poller) {
  for (std::size_t i = items.size(); i-- > 0; poller.poll()) tail = make(cons, {items[i], tail});
  return tail;
}

Term TermStore::integer(std::int64_t n) {
  if (Term::fits_small(n)) return Term::small(n);
  const std::uint64_t magnitude = n < 0 ? -static_cast<std::uint64_t>(n) : n;
  return integer(n < 0, {&magnitude, 1});
}

Term TermStore::integer(bool negative, std::span<const std::uint64_t> limbs) {
  if (limbs.empty()) return Term::small(0);
  if (limbs.size() == 1 && limbs[0] <= static_cast<std::uint64_t>(Term::largest_small) + (negative ? 1 : 0))
    return Term::small(negative ? -static_cast<std::int64_t>(limbs[0]) : static_cast<std::int64_t>(limbs[0]));
  return intern(
      {hash_bytes(negative ? 1 : 2, limbs.data(), limbs.size_bytes()),
       static_cast<std::uint32_t>(limbs.size()), Symbol(), Term::Node::Kind::big_integer, 0, negative},
      limbs.data(), limbs.size_bytes());
}

Term TermStore::real(double x) {
  if (const auto immediate = Term::immediate_real(x)) return *immediate;
  return intern({hash_bytes(3, &x, sizeof x), 1, Symbol(), Term::Node::Kind::real}, &x, sizeof x);
}

Term TermStore::string(std::string_view text) {
  return intern({hash_bytes(4, text.data(), text.size()), static_cast<std::uint32_t>(text.size()), Symbol(),
                 Term::Node::Kind::string},
                text.data(), text.size());
}

}  // namespace retort
