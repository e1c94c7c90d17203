// A folder with a small file for each command, in which to try outputs.
#pragma once

#include <string>

#include <gmock/gmock.h>

#include "tests/support/paths.hpp"
#include "tests/support/process.hpp"

namespace retort::test {

struct OutputFolder : testing::Test {
  OutputFolder() {
    folder.write("sum.yaml", "reactions:\n  add: {replace: [x, y], by: x + y}\nmultiset: 1..4\n");
    folder.write("domain.yaml", "actions:\n  go: {takes: a, gives: b}\n");
    folder.write("yes.yaml", "domain: domain.yaml\ninitial: a\ngoal: b\n");
    folder.write("no.yaml", "domain: domain.yaml\ninitial: a\ngoal: c\n");
    folder.write("from.acrwl", "from(n) -> n\nfrom(n) -> from(n + 1)\nspin(n) -> spin(n)\n");
    folder.write("main.acrwl", "import \"from.acrwl\"\ngoal 1 == x\n");
    folder.write("out", "old\n");
  }

  Outcome run(const std::string& command) const { return shell("cd " + folder.path() + "\n" + command); }
  std::string text_of(const std::string& name) const { return read_file(folder.path(name)); }
  /// The names and contents of all its files.
  std::string snapshot() const { return run("ls -A; find . -type f | sort | xargs cksum").out; }

  Scratch folder;
};

}  // namespace retort::test
