#include "engine/language/terms/store.hpp"

#include "engine/language/terms/shard.hpp"

namespace retort {
namespace {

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

}  // namespace

// Shards fill evenly. With one threshold they would all grow at once, and no poll would come between.
TermStore::TermStore()
    : shards_(std::make_unique<Shard[]>(Shard::number)), lifetimes_(std::make_unique<Lifetimes>()) {
  for (std::size_t i = 0; i < Shard::number; ++i) shards_[i].fullest = 192 - i;
}

TermStore::~TermStore() = default;

Term TermStore::intern(Term::Node head, const void* payload, std::size_t bytes) {
  Shard& shard = shards_[head.hash >> (32 - Shard::bits)];
  const Term::Node* node = shard.find(head, payload, bytes);
  head.life = lifetimes_->of_new_nodes.load(std::memory_order_relaxed);
  if (node == nullptr) node = shard.insert(head, payload, bytes);
  if (head.life == Shard::kept) Shard::keep(*node);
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
