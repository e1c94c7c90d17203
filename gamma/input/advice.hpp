// What an author probably meant. The type checker speaks of ACRWL, and knows nothing of a reaction's keys.
#pragma once

#include <span>
#include <string_view>

#include "gamma/input/description.hpp"

namespace retort::gamma {

constexpr std::string_view advice_on_priority =
    "a priority is one Int or Float; to order by a and then by b, write a * 1000 + b, with a factor greater "
    "than the spread of b";

/// The error, with advice after each message that is about a known slip in the program, whose text is
/// `source`.
Error with_advice(const Error& error, const Description& description, const Source& source);

/// Refuses an item that is written as in chemistry, such as `2 H2 + O2`, and gives its spelling.
void refuse_if_chemical(const yaml::Item& item);

/// After a warning that nothing gives a constructor, points to it in the multiset that `--input` replaced.
void warn_of_replaced_elements(std::span<const Listed> replaced, Context& context);

}  // namespace retort::gamma
