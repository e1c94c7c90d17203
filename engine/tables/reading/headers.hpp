// Compares the headers of two tables. Letter case and the spaces around a name do not count.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

namespace retort::tables {

using Names = std::span<const std::string>;

/// Where each of the `wanted` names stands in `header`. Empty unless both have the same names, each once.
std::optional<std::vector<std::size_t>> places_of(Names wanted, Names header);

/// The same, in a header that may have further names.
std::optional<std::vector<std::size_t>> places_among(Names wanted, Names header);
std::vector<std::size_t> places_called(const std::string& name, Names header);

bool share_a_name(Names one, Names other);
bool are_same_names(Names one, Names other);

}  // namespace retort::tables
