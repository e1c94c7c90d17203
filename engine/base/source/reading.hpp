// Gets the bytes of a file or a pipe, within a size limit and the budget.
#pragma once

#include <string>

#include "engine/base/limits/budget.hpp"
#include "engine/base/source/source.hpp"
#include "engine/base/threads/workers.hpp"

namespace retort {

/// In bytes, for every format but tables.
constexpr std::size_t largest_source = std::size_t{256} << 20;

/// What messages call the file: `-` is `<stdin>`.
std::string display_name(const std::string& path);

/// The file that a source names, relative to the source's own folder. It is never standard input.
std::string path_beside(const Source& source, const std::string& name);

/// `-` is standard input. A failure is reported at `asked`, if that is anywhere. Workers speed up a large
/// file.
std::string read_bytes(const std::string& path, std::size_t most_bytes, Budget& budget, Span asked = {},
                       Workers* workers = nullptr);

}  // namespace retort
