// Where the tests find the project's files, and where they put their own.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace retort::test {

/// A path below the project's root, such as `configs/gamma/primes.yaml`.
std::string project_path(std::string_view relative);
/// The built `retort`.
std::string program_path();
std::string read_file(const std::filesystem::path& path);

/// A new folder, removed with all that is in it.
class Scratch {
 public:
  Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  std::string path(std::string_view name = "") const { return folder_ / name; }
  /// Returns the file's path.
  std::string write(std::string_view name, std::string_view bytes) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace retort::test
