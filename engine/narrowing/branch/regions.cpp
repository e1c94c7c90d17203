// The regions of a branch's heap whose cells count as older than they are; commit.cpp says why.
//
// A region is a record that stands just above its cells. The records form a list, newest first, so
// backtracking restores it with one register. Regions are disjoint. Each also points further down the list,
// as in Myers' applicative random-access stack (1983), which makes a look-up logarithmic.

#include <algorithm>
#include <array>
#include <cassert>

#include "engine/narrowing/branch/branch.hpp"

namespace retort {
namespace {

std::size_t field_of(const Heap& heap, std::size_t region, std::size_t field) {
  return region == Branch::no_region ? 0 : cell::number_of(heap[region + field]);
}

}  // namespace

std::size_t Branch::inherited_age(std::size_t offset) const {
  std::size_t region = registers.region;
  assert(offset < region);
  while (field_of(heap, region, previous_field) > offset) {
    const std::size_t jump = field_of(heap, region, jump_field);
    region = jump > offset ? jump : field_of(heap, region, previous_field);
  }
  return field_of(heap, region, start_field) <= offset ? std::min(offset, field_of(heap, region, age_field))
                                                       : offset;
}

Branch::Region Branch::merge_regions(Region merged) {
  for (std::size_t& region = registers.region; region != no_region && region >= merged.start;
       region = field_of(heap, region, previous_field)) {
    merged.start = std::min(merged.start, field_of(heap, region, start_field));
    merged.age = std::min(merged.age, field_of(heap, region, age_field));
  }
  return merged;
}

void Branch::add_region(Region added) {
  added = merge_regions(added);
  const auto rank = [&](std::size_t region) { return field_of(heap, region, rank_field); };
  const std::size_t previous = registers.region;
  const std::size_t near = field_of(heap, previous, jump_field);
  const std::size_t far = field_of(heap, near, jump_field);
  const std::size_t jump = rank(previous) - rank(near) == rank(near) - rank(far) ? far : previous;
  const std::array fields{added.start, added.age, previous, jump, rank(previous) + 1};

  registers.region = heap.allocate(1 + fields.size());
  heap[registers.region] = cell::header(cell::Kind::record, fields.size());
  std::ranges::transform(fields, &heap[registers.region + 1], cell::number);
}

}  // namespace retort
