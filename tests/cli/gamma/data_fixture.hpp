// Runs `retort gamma` in a folder of its own, beside the files of a test.
#pragma once

#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {

class GammaData : public testing::Test {
 protected:
  GammaData() { write("none.yaml", "reactions: {}\n"); }

  void write(std::string_view name, std::string_view text) const { scratch.write(name, text); }
  std::string read(std::string_view name) const { return read_file(scratch.path(name)); }

  /// The arguments may go on to a pipe.
  Outcome run(const std::string& arguments) const {
    return shell("cd '" + scratch.path() + "' && retort gamma " + arguments);
  }
  /// Standard output, or after a failure its messages.
  std::string printed(const std::string& arguments) const {
    const Outcome outcome = run(arguments);
    return outcome.status == 0 ? outcome.out : outcome.err;
  }
  /// The same, for a program that does nothing to a file of that text.
  std::string elements_of(std::string_view text, const std::string& options = "",
                          const std::string& name = "t") const {
    write(name, text);
    return printed("none.yaml --input " + name + " " + options);
  }

  Scratch scratch;
};

}  // namespace retort::test
