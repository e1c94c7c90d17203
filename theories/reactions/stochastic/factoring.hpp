// Splits a reaction into factors that can be drawn apart, so that its ways need not be listed.
//
// `S(x, town), I(y, town)` has a way for each pair in a town. But its whole propensity is the sum, over the
// values of the *key* `town`, of the product of two sums: one over the `S` and one over the `I`. So a draw
// picks a town, and then one way of each factor. This is the network-free method of rule-based simulators.
//
// A rate such as `x * y` splits among the factors. One such as `x + y` is multiplied out, and each of its
// *summands* has a product of its own.
//
// That product is an upper bound. It ignores the conditions that span factors, and that two factors may pick
// the same copy. A draw is therefore tested, and may be rejected while the clock goes on. Such *thinning*
// leaves the process exact.
#pragma once

#include <optional>
#include <vector>

#include "theories/reactions/reaction.hpp"

namespace retort {

struct Factor {
  /// The rate of one of its ways is the product of such terms.
  struct RateTerm {
    Term expression;
    bool divides = false;  ///< Which is the rate's own division only if the value is a float.
  };

  Reaction search;                           ///< Its patterns and conditions, all of which are sure to end.
  std::vector<std::size_t> patterns;         ///< Their places in the whole reaction.
  std::vector<std::vector<RateTerm>> rates;  ///< By summand.
  bool has_key = false;                      ///< It binds all of the key's variables. If not, it binds none.
};

struct Factoring {
  std::vector<std::size_t> key;
  std::vector<Factor> factors;  ///< At least two.
  std::size_t summands = 1;
  bool has_tests = false;     ///< Some condition is in no factor.
  bool has_equation = false;  ///< One of those may let an index find a partner.
};

/// Nothing if the reaction does not split, or its rate or its priority does not.
std::optional<Factoring> factoring_of(const Program& program, const Reaction& reaction);

}  // namespace retort
