#include "theories/reactions/ground_bindings.hpp"

namespace retort {

// Loops along last arguments, which is where a long list is deep.
bool GroundBindings::match_parts(Term pattern, Term value) {
  while (!pattern.is_ground()) {
    if (!value.has_head(pattern.symbol())) return false;
    const std::size_t last = pattern.node().size - 1;
    for (std::size_t i = 0; i < last; ++i)
      if (!match(pattern[i], value[i])) return false;
    pattern = pattern[last];
    value = value[last];
    if (pattern.is_variable()) return bind(pattern.variable_index(), value);
  }
  return pattern == value;
}

bool GroundBindings::adopt(std::span<const Term> values) {
  for (std::size_t variable = 0; variable < values.size(); ++variable)
    if (values[variable].is_ground() && !bind(variable, values[variable])) return false;
  return true;
}

}  // namespace retort
