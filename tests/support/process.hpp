// Runs the built program as a user would.
#pragma once

#include <string>

#include <nlohmann/json.hpp>

namespace retort::test {

struct Outcome {
  int status;
  std::string out;
  std::string err;

  nlohmann::json json() const { return nlohmann::json::parse(out); }
};

/// A shell command, run in the project's root with the built `retort` on the path and no standard input.
Outcome shell(const std::string& command);

inline Outcome retort(const std::string& arguments) {
  return shell("retort " + arguments);
}

}  // namespace retort::test
