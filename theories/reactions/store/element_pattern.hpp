// One pattern of a reaction, and the index that serves it under each set of bound variables.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "theories/reactions/computed_keys.hpp"
#include "theories/reactions/ground_bindings.hpp"
#include "theories/reactions/store/match_context.hpp"

namespace retort {

class ElementPattern {
 public:
  /// Has bit `i` set if the variable in the pattern's hole `i` is bound. Later holes never serve as keys.
  using Keys = std::uint64_t;

  struct Lookup {
    const StoreIndex* index;
    std::uint64_t key;
  };

  /// The conditions are those of its reaction, which has so many variables.
  ElementPattern(MatchContext& matching, Term term, std::span<const Term> conditions, std::size_t variables);

  Term term() const { return term_; }
  /// Whether the element has the pattern's constructors.
  bool admits(Term element) const { return outline_.key_of(element).has_value(); }
  /// Its constructors, with holes for the rest.
  Term outline() const { return outline_.skeleton(); }

  /// The bucket that holds every element that could match. Above any algebraic constructor, such an element
  /// has the very words that the bound variables stand for, and so the same key.
  Lookup look_up(const GroundBindings& bindings);
  /// Its computed key is evaluated on one thread only.
  bool has_computed_key() const { return !computed_.empty(); }
  Keys keys_among(std::span<const std::size_t> variables) const;
  const StoreIndex& index(Keys keys);

 private:
  struct Computed {
    ComputedKey key;
    std::vector<std::size_t> own_variables;
    std::vector<std::size_t> needs;
    std::vector<std::pair<Keys, const StoreIndex*>> indexes;
  };

  Term skeleton(Keys keys) const;
  /// Nothing if the key cannot serve now.
  std::optional<Lookup> look_up(Computed& computed, Keys keys, std::uint64_t key,
                                const GroundBindings& bindings);

  MatchContext& matching_;
  Term term_;
  std::vector<std::size_t> holes_;  // The variables that are not below an algebraic constructor, in order.
  std::size_t variables_;
  std::vector<Computed> computed_;
  StoreIndex outline_;
  std::vector<std::pair<Keys, const StoreIndex*>> indexes_;
};

}  // namespace retort
