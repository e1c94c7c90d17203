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
  return wanted.size() == header.size() ? places_among(wanted, header) : std::nullopt;
}

std::optional<std::vector<std::size_t>> places_among(Names wanted, Names header) {
  if (wanted.empty()) return std::nullopt;
  const std::vector<std::string> present = folded(header);
  std::vector<std::size_t> places;
  for (const std::string& name : folded(wanted)) {
    const std::size_t place = std::ranges::find(present, name) - present.begin();
    if (place == present.size() || std::ranges::count(present, name) > 1 ||
        std::ranges::count(places, place) != 0)
      return std::nullopt;
    places.push_back(place);
  }
  return places;
}

std::vector<std::size_t> places_called(const std::string& name, Names header) {
  const std::string wanted = fold_case(trim(name));
  std::vector<std::size_t> places;
  for (std::size_t place = 0; place < header.size(); ++place)
    if (fold_case(trim(header[place])) == wanted) places.push_back(place);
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
