#include "planner/input/yaml/blocksworld.hpp"

#include <array>
#include <string>
#include <vector>

#include <fmt/format.h>

namespace retort::planner {
namespace {

class BlockChecker {
 public:
  BlockChecker(const Description& description, Diagnostics& diagnostics)
      : description_(description), diagnostics_(diagnostics), mentions_(description.names.size()) {}

  void check() {
    const std::vector<const Fact*> places = places_in(description_.initial);
    for (const Fact& fact : description_.initial) {
      for (const NameId block : fact.arguments) mentions_[block] = &fact;
    }
    check_towers(places);
    places_in(description_.goal);
    for (const Fact& fact : description_.goal) {
      for (const NameId block : fact.arguments) {
        if (mentions_[block] == nullptr) refuse_unknown(block);
      }
    }
  }

 private:
  const std::string& name(NameId block) const { return description_.names[block].text; }

  BlockFact kind_of(const Fact& fact) const {
    const Predicate& predicate = description_.predicates[fact.predicate];
    if (const auto kind = block_fact(predicate.name, predicate.arity)) return *kind;
    const std::array<std::string, 5> names = {"on", "table", "clear", "holding", "empty"};
    const std::string nearest = suggestion(predicate.name, names);
    refuse(
        fact.span,
        fmt::format("'{}' is no fact of blocksworld, which has on(x, y), table(x), clear(x), "
                    "holding(x) and empty{}",
                    fact.span.source->text.substr(fact.span.begin, fact.span.end - fact.span.begin),
                    nearest.empty() && predicate.arity == 0 ? "; one tower is written [[a, b]]" : nearest));
  }

  /// For each block, the fact that says where it is.
  std::vector<const Fact*> places_in(const std::vector<Fact>& facts) const {
    std::vector<const Fact*> places(description_.names.size());
    for (const Fact& fact : facts) {
      const BlockFact kind = kind_of(fact);
      if (kind == BlockFact::clear || kind == BlockFact::empty) continue;
      const NameId block = fact.arguments[0];
      if (places[block] != nullptr || fact.count > 1) {
        refuse(fact.span, fmt::format("the block '{}' is placed twice", name(block)));
      }
      places[block] = &fact;
    }
    return places;
  }

  void check_towers(const std::vector<const Fact*>& places) const {
    std::vector<const Fact*> tops(places.size());  // What says that a block is clear, covered or held.
    const Fact* hand = nullptr;
    for (const Fact& fact : description_.initial) {
      const BlockFact kind = kind_of(fact);
      if (kind == BlockFact::holding || kind == BlockFact::empty) state_once(hand, fact, std::nullopt);
      if (kind == BlockFact::table || kind == BlockFact::empty) continue;
      state_once(tops[fact.arguments.back()], fact, fact.arguments.back());
    }
    for (NameId block = 0; block < places.size(); ++block) {
      if (mentions_[block] == nullptr) continue;
      if (places[block] == nullptr) {
        diagnostics_.warn(
            mentions_[block]->span,
            fmt::format("'{0}' stands nowhere, so it cannot move; is table({0}) missing?", name(block)));
      } else if (tops[block] == nullptr) {
        diagnostics_.warn(
            places[block]->span,
            fmt::format("nothing is on '{0}', but clear({0}) is missing, so it cannot move", name(block)));
      }
    }
    if (hand == nullptr && !description_.initial.empty()) {
      diagnostics_.warn(description_.initial.front().span, "the hand holds nothing, but 'empty' is missing");
    }
    refuse_cycles(places);
  }

  /// The fact says what is on a block, or else what is in the hand.
  void state_once(const Fact*& earlier, const Fact& fact, std::optional<NameId> block) const {
    if (earlier != nullptr || fact.count > 1) {
      refuse(fact.span, block ? fmt::format("'initial' says twice what is on '{}'", name(*block))
                              : "'initial' says twice what the hand holds");
    }
    earlier = &fact;
  }

  void refuse_cycles(const std::vector<const Fact*>& places) const {
    std::vector<std::size_t> walk_of(places.size(), places.size());
    for (NameId start = 0; start < places.size(); ++start) {
      NameId block = start;
      while (walk_of[block] == places.size() && places[block] != nullptr &&
             places[block]->arguments.size() == 2) {
        walk_of[block] = start;
        block = places[block]->arguments[1];
      }
      if (walk_of[block] == start) {
        refuse(places[block]->span, fmt::format("the block '{}' stands above itself", name(block)));
      }
    }
  }

  [[noreturn]] void refuse_unknown(NameId block) const {
    std::vector<std::string> blocks;
    for (NameId other = 0; other < mentions_.size(); ++other) {
      if (mentions_[other] != nullptr) blocks.push_back(name(other));
    }
    refuse(description_.names[block].span,
           fmt::format("the block '{}' is in the goal, but not in 'initial'{}", name(block),
                       suggestion(name(block), blocks)));
  }

  const Description& description_;
  Diagnostics& diagnostics_;
  std::vector<const Fact*> mentions_;  // For each block, some initial fact that names it.
};

}  // namespace

std::optional<BlockFact> block_fact(std::string_view predicate, std::size_t arity) {
  if (predicate == "on" && arity == 2) return BlockFact::on;
  if (predicate == "table" && arity == 1) return BlockFact::table;
  if (predicate == "clear" && arity == 1) return BlockFact::clear;
  if (predicate == "holding" && arity == 1) return BlockFact::holding;
  if (predicate == "empty" && arity == 0) return BlockFact::empty;
  return std::nullopt;
}

void check_blocks(const Description& description, Diagnostics& diagnostics) {
  BlockChecker(description, diagnostics).check();
}

}  // namespace retort::planner
