#include "tests/support/process.hpp"

#include <cstdlib>

#include <fmt/format.h>
#include <sys/wait.h>

#include "tests/support/paths.hpp"

namespace retort::test {

Outcome shell(const std::string& command) {
  const Scratch scratch;
  const std::string folder = std::filesystem::path(program_path()).parent_path();
  const std::string line =
      fmt::format("cd '{}' && PATH='{}':$PATH bash '{}' </dev/null >'{}' 2>'{}'", project_path(""), folder,
                  scratch.write("command", command), scratch.path("out"), scratch.path("err"));
  const int status = std::system(line.c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -1, read_file(scratch.path("out")),
          read_file(scratch.path("err"))};
}

}  // namespace retort::test
