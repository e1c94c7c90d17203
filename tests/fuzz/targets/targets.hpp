// One entry point for each parser. libFuzzer drives them, and so does a short seeded run among the tests.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "engine/base/context.hpp"

namespace retort::fuzz {

struct Target {
  std::string_view name;
  std::vector<std::string_view> extensions;  ///< Of the files that seed it.
  void (*read)(const std::string& bytes, Context& context);
};

std::vector<Target> all_targets();

/// Whether the reader accepted the input. It may also refuse it or meet a limit; anything else that it
/// throws is a finding, and is thrown on.
bool try_input(const Target& target, const std::string& bytes);

}  // namespace retort::fuzz
