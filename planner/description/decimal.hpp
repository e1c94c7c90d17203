// Costs with a decimal point. They are kept exact, as whole numbers of the problem's smallest decimal place.
#pragma once

#include <string>
#include <string_view>

#include "engine/source/source.hpp"
#include "planner/task/task.hpp"

namespace retort::planner {

constexpr int most_cost_decimals = 9;

/// Digits with at most one point among them, perhaps after a minus.
bool is_decimal(std::string_view text);
/// How many places after the point matter. Refuses a negative cost, and one with too many places.
int decimals_of_cost(std::string_view decimal, Span where);
/// The digits of the cost times ten to the `decimals`. Refuses a cost that is too large.
std::string scale_cost(std::string_view decimal, int decimals, Span where);
/// The reverse of `scale_cost`, with no needless zeros.
std::string spell_cost(Cost cost, int decimals);

}  // namespace retort::planner
