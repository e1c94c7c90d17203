// ACRWL identifiers for the user's names, which may hold `-`, start with anything, or differ only in case.
#pragma once

#include <string>
#include <string_view>

#include <absl/container/flat_hash_map.h>

namespace retort::planner {

/// One name space. Each call gives an identifier that no earlier call gave.
class Identifiers {
 public:
  std::string constructor(std::string_view name);
  std::string variable(std::string_view name);

 private:
  std::string unique(const std::string& wanted);

  absl::flat_hash_map<std::string, std::size_t> repeats_;
};

}  // namespace retort::planner
