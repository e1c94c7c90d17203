// RapidCheck with a fixed seed, so that a run can be repeated.
#pragma once

#include <cstdint>
#include <sstream>

#include <gtest/gtest.h>
#include <rapidcheck.h>
#include <rapidcheck/detail/TestListenerAdapter.h>

#include "tests/support/seed.hpp"

namespace retort::test {

/// Call inside a property, for a generator of its own. A smaller seed makes no smaller case, so it never
/// shrinks.
inline std::uint64_t draw_seed() {
  return *rc::gen::resize(100, rc::gen::noShrink(rc::gen::arbitrary<std::uint64_t>()));
}

/// Tries the property on this many cases. `RETORT_SEED` in the environment picks other cases.
template <typename Property>
void check_property(int cases, Property&& property) {
  rc::detail::TestParams parameters;
  parameters.seed = chosen_seed();
  parameters.maxSuccess = cases;
  rc::detail::TestListenerAdapter silent;
  const auto result = rc::detail::checkTestable(std::forward<Property>(property), rc::detail::TestMetadata(),
                                                parameters, silent);
  if (result.template is<rc::detail::SuccessResult>()) return;
  std::ostringstream message;
  rc::detail::printResultMessage(result, message);
  ADD_FAILURE() << message.str();
}

}  // namespace retort::test
