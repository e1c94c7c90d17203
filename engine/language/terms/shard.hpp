// The inside of a `TermStore`, which only it and its collector see.
#pragma once

#include <array>
#include <atomic>
#include <cstring>
#include <mutex>
#include <vector>

#include "engine/language/terms/store.hpp"

namespace retort {

/// An open-addressed table that readers probe without the lock. An outgrown table stays, since a reader may
/// still be in it; a reader that misses there looks again under the lock.
struct alignas(64) TermStore::Shard {
  static constexpr unsigned bits = 5;
  static constexpr std::size_t number = 1 << bits;

  /// The values of `Term::Node::life`. collector.hpp says how they change.
  enum Life : std::uint8_t { permanent, young, kept, reached, dead };

  using Words = std::unique_ptr<std::uint64_t[], void (*)(void*)>;

  /// A slot holds a node's address, with 16 bits of its hash on top to spare most visits to the node.
  struct Table {
    explicit Table(std::size_t size);
    Words memory;
    std::span<std::atomic<std::uint64_t>> slots;
  };
  static constexpr std::uint64_t address_mask = (std::uint64_t{1} << 48) - 1;

  static std::uint64_t stamp(std::uint32_t hash) { return Term::mix(hash) & ~address_mask; }
  static const Term::Node* node_in(std::uint64_t slot) {
    return reinterpret_cast<const Term::Node*>(slot & address_mask);
  }

  static void keep(const Term::Node& node) {
    const std::atomic_ref life(node.life);
    if (life.load(std::memory_order_relaxed) == young) life.store(kept, std::memory_order_relaxed);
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

  const Term::Node* insert(const Term::Node& head, const void* payload, std::size_t bytes);

  template <typename Visit>
  void for_each_node(Visit visit) const {
    if (tables_.empty()) return;
    for (const auto& slot : tables_.back()->slots)
      if (const std::uint64_t word = slot.load(std::memory_order_relaxed); word != 0) visit(*node_in(word));
  }

  /// Frees the nodes that are still young, and makes those that were reached young again. No other thread may
  /// use the store meanwhile.
  void sweep();

  std::atomic<const Table*> current = nullptr;
  alignas(64) std::mutex mutex;
  std::size_t count = 0;
  std::size_t words_in_use = 0;
  std::size_t fullest = 0;  ///< The share of the table, in 256ths, that may be in use.

 private:
  /// A young node of up to so many words lies in a block, and its place is used again for one of its size.
  static constexpr std::size_t largest_pooled = 16;

  static void place(Table& table, const Term::Node& node);
  void grow();
  void* allocate(std::size_t words, bool is_permanent);

  std::vector<std::unique_ptr<Table>> tables_;
  std::vector<Words> blocks_;
  std::span<std::uint64_t> free_words_;
  std::array<void*, largest_pooled + 1> freed_{};  // By size, each a list through its first word.
  std::vector<Words> large_nodes_;
};

struct TermStore::Lifetimes {
  std::atomic<Shard::Life> of_new_nodes = Shard::permanent;
  std::mutex mutex;  ///< Guards the rest, and is held throughout a collection.
  std::size_t users = 0;
  bool is_shared = false;  ///< Two users have overlapped since there last was none.
};

}  // namespace retort
