// The limits that Linux's control groups (cgroups) put on this process, as a container, systemd or Slurm sets
// them. Both versions of the interface are read, since a machine may mount both.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <vector>

namespace retort {

/// The process's own groups and their parents. The tightest limit among them is the one that holds.
class ControlGroups {
 public:
  /// Finds the groups through `proc/self` below `root`, which only a test has reason to name.
  explicit ControlGroups(const std::filesystem::path& root);
  /// The groups are found once, and their limits are read at each call.
  static const ControlGroups& of_this_process();

  /// In bytes.
  std::optional<std::uint64_t> memory_limit() const;
  /// The quota of processor time, rounded up to whole cores.
  std::optional<std::uint64_t> core_limit() const;

 private:
  std::vector<std::filesystem::path> memory_folders_;
  std::vector<std::filesystem::path> cpu_folders_;
};

}  // namespace retort
