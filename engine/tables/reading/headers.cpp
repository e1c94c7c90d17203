#include "engine/tables/reading/headers.hpp"

#include <algorithm>

#include "engine/base/source/unicode.hpp"
#include "engine/tables/reading/cells.hpp"

namespace retort::tables {
namespace {

std::vector<std::string> folded(Names names) {
  std::vector<std::string> all;
  for (const std::string& name : names) all.push_back(fold_case(trim(name)));
  return all;
}

}  // namespace

std::optional<std::vector<std::size_t>> places_of(Names wanted, Names header) {
  if (wanted.empty() || wanted.size() != header.size()) return std::nullopt;
  const std::vector<std::string> present = folded(header);
  std::vector<std::size_t> places;
  for (const std::string& name : folded(wanted)) {
    const std::size_t place = std::ranges::find(present, name) - present.begin();
    if (place == present.size() || std::ranges::count(places, place) != 0) return std::nullopt;
    places.push_back(place);
  }
  return places;
}

bool share_a_name(Names one, Names other) {
  const std::vector<std::string> present = folded(other);
  return std::ranges::any_of(folded(one), [&](const std::string& name) {
    return !name.empty() && std::ranges::count(present, name) != 0;
  });
}

bool are_same_names(Names one, Names other) {
  return folded(one) == folded(other);
}

}  // namespace retort::tables
