#include "engine/tables/reading/row_groups.hpp"

#include <algorithm>
#include <optional>
#include <utility>

#include "engine/tables/reading/cells.hpp"
#include "engine/tables/reading/layout.hpp"

namespace retort::tables {
namespace {

constexpr std::size_t share_bytes = std::size_t{1} << 18;

struct Share {
  RowGroups rows;
  std::size_t begin = 0;
  std::size_t end = 0;
  std::size_t reached = 0;
  std::optional<Fault> fault;
};

/// These are control characters, which no name and no form holds.
char mark_of(CellType type) {
  return static_cast<char>(type);
}
bool is_mark(char byte) {
  return static_cast<unsigned char>(byte) < cell_type_names.size();
}

}  // namespace

void RowGroups::begin_row(std::string_view constructor) {
  if (!std::string_view(kind_).starts_with(constructor)) kind_ = constructor;
  kind_.erase(constructor.size());
  has_constructor_ = !constructor.empty();
  row_.clear();
}

void RowGroups::add_cell(CellType type, std::string_view cell, std::string_view form) {
  kind_ += mark_of(type);
  if (!has_constructor_ && !form.empty()) kind_ += form;
  row_.append(cell) += ',';
}

void RowGroups::end_row(std::uint64_t copies) {
  if (copies == 0) return;
  RowGroup& group = group_of_kind();
  row_.back() = '\n';
  group.csv += row_;
  if (copies != 1) {
    group.counts.resize(group.rows, 1);
    group.counts.push_back(copies);
  }
  ++group.rows;
}

void RowGroups::add_constant(std::string_view name, std::uint64_t copies) {
  if (copies == 0) return;
  begin_row({});
  add_cell(CellType::term, name, name);
  RowGroup& group = group_of_kind();
  group.counts.resize(group.rows, 1);
  if (group.rows > 0 && group.counts.back() + copies <= Term::largest_small) {
    group.counts.back() += copies;
  } else {
    end_row(copies);
  }
}

RowGroup& RowGroups::group_of_kind() {
  if (last_ < kinds_.size() && kinds_[last_] == kind_) return groups_[last_];
  const auto [place, is_new] = places_.try_emplace(kind_, groups_.size());
  last_ = place->second;
  if (!is_new) return groups_[last_];
  kinds_.push_back(kind_);
  RowGroup& group = groups_.emplace_back();
  group.constructor.assign(kind_.begin(), std::ranges::find_if(kind_, is_mark));
  for (const char byte : kind_)
    if (is_mark(byte)) group.types.push_back(static_cast<CellType>(byte));
  return group;
}

void RowGroups::absorb(RowGroups later) {
  for (std::size_t i = 0; i < later.groups_.size(); ++i) {
    const RowGroup& more = later.groups_[i];
    kind_ = later.kinds_[i];
    RowGroup& group = group_of_kind();
    if (!more.counts.empty()) group.counts.resize(group.rows, 1);
    group.counts.insert(group.counts.end(), more.counts.begin(), more.counts.end());
    group.csv += more.csv;
    group.rows += more.rows;
  }
}

// A guess may lie inside a row, so a share counts only if the one before it ended where it began. If not, it
// is read again from the true place.
GroupedRows group_rows(const Source& source, std::size_t begin, const RowReader& reader, Context& context) {
  const std::size_t size = source.text.size();
  const auto read = [&](Share& share) {
    share.rows = {};
    share.fault.reset();
    try {
      share.reached = reader.read(share.begin, share.end, share.rows);
    } catch (Fault& fault) {
      share.fault = std::move(fault);
    }
  };
  RowGroups all;
  // A few shares at a time, so that their text is still in the cache when it is gathered.
  std::vector<Share> shares;
  for (bool has_ended = false; !has_ended && begin < size;) {
    context.budget.check();
    shares.clear();
    for (std::size_t at = begin; at < size && shares.size() < 4 * context.workers.count();
         at = shares.back().end)
      shares.push_back(
          {.begin = at, .end = std::min(size, reader.next_start(std::min(size, at + share_bytes)))});
    context.workers.run(shares.size(), [&](std::size_t index) { read(shares[index]); });
    for (Share& share : shares) {
      if (std::exchange(share.begin, begin) != begin) read(share);
      if (share.fault) refuse(place_in(source, share.fault->offset), share.fault->cause);
      all.absorb(std::move(share.rows));
      begin = share.reached;
      has_ended = begin < share.end;
      if (has_ended) break;
    }
  }
  return {std::move(all).take(), begin};
}

}  // namespace retort::tables
