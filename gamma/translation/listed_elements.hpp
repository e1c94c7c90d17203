// The elements that an item of `multiset` stands for, when ranges stand in its fields.
#pragma once

#include "engine/tables/contents.hpp"
#include "gamma/typing/constants.hpp"

namespace retort::gamma {

/// One table, or one range if that is the element's only cell. Nothing if a range is empty.
Contents elements_in(const Expression& item, Constants& constants, const Program& program, Budget& budget);

}  // namespace retort::gamma
