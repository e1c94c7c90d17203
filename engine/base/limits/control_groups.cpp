#include "engine/base/limits/control_groups.hpp"

#include <algorithm>
#include <charconv>
#include <fstream>
#include <sstream>
#include <string>
#include <string_view>

namespace retort {
namespace {

namespace fs = std::filesystem;

bool is_listed(const std::string& name, const std::string& with_commas) {
  return (',' + with_commas + ',').find(',' + name + ',') != std::string::npos;
}

/// The table of mounts writes a space as `\040`, and likewise a tab, a line end and a backslash.
std::string without_octal_escapes(std::string_view text) {
  constexpr std::size_t digits = 3;
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    auto byte = static_cast<unsigned char>(text[i]);
    if (byte == '\\' && i + digits < text.size()) {
      std::from_chars(&text[i + 1], &text[i + 1] + digits, byte, 8);
      i += digits;
    }
    plain += static_cast<char>(byte);
  }
  return plain;
}

struct GroupMount {
  fs::path top_group;       ///< A container sees only the part of the hierarchy from this group down.
  fs::path folder;          ///< Where that group appears.
  std::string controllers;  ///< Among other options. Empty for version 2, whose one hierarchy has them all.
};

/// A line is `id parent device top folder options [tags] - type source options`.
std::vector<GroupMount> group_mounts(const fs::path& root) {
  std::vector<GroupMount> mounts;
  std::ifstream table(root / "proc/self/mountinfo");
  for (std::string line; std::getline(table, line);) {
    const std::size_t dash = line.find(" - cgroup");
    if (dash == std::string::npos) continue;
    std::string unused, top, folder, type, options;
    std::istringstream(line) >> unused >> unused >> unused >> top >> folder;
    std::istringstream(line.substr(dash)) >> unused >> type >> unused >> options;
    mounts.push_back({without_octal_escapes(top),
                      root / fs::path(without_octal_escapes(folder)).relative_path(),
                      type == "cgroup2" ? "" : options});
  }
  return mounts;
}

/// Adds the folders of the group and of those of its parents that the mount shows.
void add_lineage(const GroupMount& mount, const fs::path& group, std::vector<fs::path>& folders) {
  const fs::path below = group.lexically_relative(mount.top_group);
  if (below.empty() || *below.begin() == "..") return;
  folders.push_back(mount.folder);
  for (const fs::path& name : below)
    if (name != ".") folders.push_back(folders.back() / name);
}

/// Nothing for a missing file, and for `max` and `-1`, which both mean no limit.
std::optional<std::uint64_t> positive_number(std::istream& text) {
  std::int64_t number = 0;
  return text >> number && number > 0 ? std::optional<std::uint64_t>(number) : std::nullopt;
}

std::optional<std::uint64_t> number_in(const fs::path& file) {
  std::ifstream text(file);
  return positive_number(text);
}

void tighten(std::optional<std::uint64_t>& limit, std::optional<std::uint64_t> other) {
  if (other) limit = std::min(limit.value_or(*other), *other);
}

std::optional<std::uint64_t> whole_cores(std::optional<std::uint64_t> quota,
                                         std::optional<std::uint64_t> period) {
  return quota && period ? std::optional((*quota + *period - 1) / *period) : std::nullopt;
}

}  // namespace

// A line is `hierarchy:controllers:group`, with no controllers for version 2.
ControlGroups::ControlGroups(const fs::path& root) {
  const std::vector<GroupMount> mounts = group_mounts(root);
  std::ifstream memberships(root / "proc/self/cgroup");
  for (std::string hierarchy, controllers, group; std::getline(memberships, hierarchy, ':') &&
                                                  std::getline(memberships, controllers, ':') &&
                                                  std::getline(memberships, group);) {
    for (const GroupMount& mount : mounts) {
      const auto controls = [&](const std::string& name) {
        return controllers.empty() ? mount.controllers.empty()
                                   : is_listed(name, controllers) && is_listed(name, mount.controllers);
      };
      if (controls("memory")) add_lineage(mount, group, memory_folders_);
      if (controls("cpu")) add_lineage(mount, group, cpu_folders_);
    }
  }
}

const ControlGroups& ControlGroups::of_this_process() {
  static const ControlGroups groups("/");
  return groups;
}

std::optional<std::uint64_t> ControlGroups::memory_limit() const {
  std::optional<std::uint64_t> limit;
  for (const fs::path& folder : memory_folders_)
    for (const char* name : {"memory.max", "memory.limit_in_bytes"}) tighten(limit, number_in(folder / name));
  return limit;
}

std::optional<std::uint64_t> ControlGroups::core_limit() const {
  std::optional<std::uint64_t> limit;
  for (const fs::path& folder : cpu_folders_) {
    std::ifstream quota_and_period(folder / "cpu.max");
    const std::optional<std::uint64_t> quota = positive_number(quota_and_period);
    tighten(limit, whole_cores(quota, positive_number(quota_and_period)));
    tighten(limit,
            whole_cores(number_in(folder / "cpu.cfs_quota_us"), number_in(folder / "cpu.cfs_period_us")));
  }
  return limit;
}

}  // namespace retort
