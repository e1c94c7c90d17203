// What the calculi do beyond applying one rule at a time under the paper's side conditions. With all of these
// off, they do just that. The reason why each loses no answer stands where its switch is asked for.
#pragma once

#include <cstdint>

#include "engine/base/limits/switches.hpp"

namespace retort {

enum class CalculusShortCut : std::uint8_t {
  passing,           ///< Arguments go to their patterns in one step: Pass and Apply.
  binding,           ///< LNCEC binds a variable to a whole term, and without waiting for its second phase.
  settling,          ///< An equation between values is decided by their normal forms.
  picking,           ///< The mutation strategy brings an element to the front: Pick and Merge.
  needed_arguments,  ///< A suspension that every rule of a call needs is evaluated before one is chosen.
  peeking,           ///< A rule is not tried if an operator's value already contradicts its pattern.
  speculating,       ///< A suspended sum, difference or product of small integers is computed at once.
  diving,            ///< Half of the work goes depth first.

  count
};

using CalculusSwitches = Switches<CalculusShortCut>;

}  // namespace retort
