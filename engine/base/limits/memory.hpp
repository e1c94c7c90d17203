// How much memory a process has, and may have. All in bytes.
#pragma once

#include <cstdint>
#include <optional>

namespace retort {

/// Of this process, or of the one with this id. It allocates nothing, so it works when memory has run out.
std::uint64_t resident_memory(std::optional<int> process = std::nullopt);
std::uint64_t peak_memory();
/// Three quarters of what the machine, the process's control groups and `ulimit` allow.
std::uint64_t default_memory_limit();

}  // namespace retort
