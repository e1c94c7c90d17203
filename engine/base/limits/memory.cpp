#include "engine/base/limits/memory.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdio>

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

#include "engine/base/limits/control_groups.hpp"

namespace retort {

// The file starts with the number of mapped pages, and then that of the resident ones.
std::uint64_t resident_memory(std::optional<int> process) {
  std::array<char, 64> text{"/proc/self/statm"};
  if (process) std::snprintf(text.data(), text.size(), "/proc/%d/statm", *process);
  const int file = open(text.data(), O_RDONLY | O_CLOEXEC);
  if (file < 0) return 0;
  char* const end = text.data() + std::max<ssize_t>(read(file, text.data(), text.size()), 0);
  close(file);
  std::uint64_t pages = 0;
  if (const char* gap = std::find(text.data(), end, ' '); gap != end) std::from_chars(gap + 1, end, pages);
  return pages * sysconf(_SC_PAGESIZE);
}

std::uint64_t peak_memory() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return static_cast<std::uint64_t>(usage.ru_maxrss) * 1024;
}

std::uint64_t default_memory_limit() {
  std::uint64_t available = sysconf(_SC_PHYS_PAGES) * sysconf(_SC_PAGESIZE);
  available = std::min(available, ControlGroups::of_this_process().memory_limit().value_or(available));
  // Work that is stopped in time can show what it has, which it may not after a refused allocation.
  for (const auto resource : {RLIMIT_AS, RLIMIT_DATA})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0)
      available = std::min<std::uint64_t>(available, limit.rlim_cur);
  return available / 4 * 3;
}

}  // namespace retort
