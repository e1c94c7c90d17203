#include "theories/multiset/matching/ground_bindings.hpp"

namespace retort {

bool GroundBindings::match_parts(Term pattern, Term value) {
  if (pattern.is_ground()) return pattern == value;
  if (!value.has_head(pattern.symbol())) return false;
  for (std::size_t i = 0; i < pattern.node().size; ++i)
    if (!match(pattern[i], value[i])) return false;
  return true;
}

bool GroundBindings::adopt(std::span<const Term> values) {
  for (std::size_t variable = 0; variable < values.size(); ++variable)
    if (values[variable].is_ground() && !bind(variable, values[variable])) return false;
  return true;
}

}  // namespace retort
