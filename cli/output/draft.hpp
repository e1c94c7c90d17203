// The next contents of a regular file. They gather in a file that has no name, so a process that ends early,
// even by SIGKILL, leaves the old file as it was and nothing beside it.
//
// Publishing renames the draft over the old file, which is atomic. A new file cannot always stand for the old
// one: that may have hard links, an owner or attributes that this user cannot give, a folder that this user
// cannot write, or be a mount point. Then the finished draft is copied into the old file.
#pragma once

#include <filesystem>
#include <string>

#include "cli/output/descriptor.hpp"

namespace retort::cli {

/// Failures throw `std::system_error`.
class Draft {
 public:
  /// Fails where the shell's `>` would, as on a read-only file. The target must not be a symbolic link.
  explicit Draft(std::filesystem::path target);

  int descriptor() const { return contents_.number(); }
  void publish();

 private:
  bool link_as(const std::string& name) const;
  bool rename_over_target(bool target_exists) const;
  void copy_into_target() const;

  std::filesystem::path target_;
  std::string name_;  // Within the folder.
  Descriptor folder_;
  Descriptor contents_;
};

}  // namespace retort::cli
