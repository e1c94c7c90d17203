#include "theories/reactions/collections/versions.hpp"

#include <algorithm>
#include <new>
#include <ranges>
#include <utility>

#include "theories/reactions/tuning.hpp"

namespace retort {
namespace {

constexpr std::uint64_t weight_of_table = 8;
/// A table or heap with no more spare places than this is not worth making smaller.
constexpr std::size_t slack = 32;

bool is_greater(Term a, Term b) {
  return TermLess()(b, a);
}

}  // namespace

void Versions::Table::note_new(Term element) {
  if (heap.empty()) return;
  if (heap.size() > 2 * counts.size() + slack) return heap.clear();
  heap.push_back(element);
  std::ranges::push_heap(heap, is_greater);
}

// The heap comes first: it may hold too much, should the table then run out of memory.
void Versions::Table::add(Term element) {
  note_new(element);
  ++counts[element];
}

void Versions::Table::remove(Term element) {
  const auto found = counts.find(element);
  assert(found != counts.end());
  if (--found->second == 0) counts.erase(found);
}

Versions::Id Versions::allocate() {
  ++weight_;
  if (free_version_ != none) return std::exchange(free_version_, versions_[free_version_].next);
  if (versions_.size() == capacity) throw std::bad_alloc();
  versions_.emplace_back();
  return versions_.size() - 1;
}

Versions::Id Versions::adopt(Table table) {
  weight_ += weight_of_table + table.counts.size();
  work_ += table.counts.size();
  if (free_tables_.empty()) {
    tables_.push_back(std::move(table));
    return tables_.size() - 1;
  }
  const Id place = free_tables_.back();
  free_tables_.pop_back();
  tables_[place] = std::move(table);
  return place;
}

Versions::Id Versions::create(std::span<const Term> elements) {
  Table table;
  table.counts.reserve(elements.size());
  for (const Term element : elements) table.add(element);
  const Id version = allocate();
  versions_[version] = {root_mark, adopt(std::move(table)), static_cast<std::uint32_t>(elements.size())};
  return version;
}

/// Takes a table from the elements of the next version to those of this one.
void Versions::step_back(Table& table, Id version) const {
  const Version& own = versions_[version];
  own.size > size(own.next) ? table.add(own.element) : table.remove(own.element);
}

Versions::Id Versions::succeed(Id root, Id successor, Term element, std::uint32_t size) {
  ++work_;
  versions_[successor] = {root_mark, versions_[root].next, size};
  versions_[root].element = element;
  versions_[root].next = successor;
  return successor;
}

void Versions::reroot(Id version) {
  path_.clear();
  Id root = version;
  for (; versions_[root].element != root_mark; root = versions_[root].next) path_.push_back(root);
  Table& table = tables_[versions_[root].next];
  if (path_.size() > tuning::longest_free_rerooting) table.walked += path_.size();
  if (table.walked > table.counts.size() + slack) {
    table.walked = 0;
    Table copy{table.counts};
    for (const Id step : std::views::reverse(path_)) step_back(copy, step);
    work_ += path_.size();
    versions_[version] = {root_mark, adopt(std::move(copy)), size(version)};
    return;
  }
  for (const Id step : std::views::reverse(path_)) {
    step_back(table, step);
    root = succeed(root, step, versions_[step].element, size(step));
  }
}

Versions::Id Versions::with(Id version, Term element, bool as_set) {
  Table& table = table_of(version);
  if (as_set && table.counts.contains(element)) return version;
  const Id successor = allocate();
  table.add(element);
  return succeed(version, successor, element, size(version) + 1);
}

Versions::Id Versions::without(Id version, Term element) {
  Table& table = table_of(version);
  if (!table.counts.contains(element)) return version;
  const Id successor = allocate();
  table.remove(element);
  return succeed(version, successor, element, size(version) - 1);
}

std::uint32_t Versions::count(Id version, Term element) {
  const auto& counts = table_of(version).counts;
  const auto found = counts.find(element);
  return found == counts.end() ? 0 : found->second;
}

Term Versions::least(Id version) {
  assert(size(version) != 0);
  Table& table = table_of(version);
  if (table.heap.empty()) {
    table.heap.reserve(table.counts.size());
    for (const auto& [element, copies] : table.counts) table.heap.push_back(element);
    std::ranges::make_heap(table.heap, is_greater);
    work_ += table.heap.size();
  }
  for (; !table.counts.contains(table.heap.front()); table.heap.pop_back())
    std::ranges::pop_heap(table.heap, is_greater);
  return table.heap.front();
}

std::vector<Term> Versions::elements(Id version) {
  auto& counts = table_of(version).counts;
  if (counts.capacity() > 4 * counts.size() + slack) counts.rehash(0);
  std::vector<Term> all;
  all.reserve(size(version));
  for (const auto& [element, copies] : counts)
    for (std::uint32_t i = 0; i < copies; ++i) all.push_back(element);
  work_ += all.size();
  return all;
}

void Versions::keep_only(std::span<const Id> live) {
  std::vector<bool> is_needed(versions_.size());
  std::vector<bool> is_table_needed(tables_.size());
  free_tables_.clear();
  free_tables_.reserve(tables_.size());
  for (Id version : live) {
    for (; !is_needed[version]; version = versions_[version].next) {
      is_needed[version] = true;
      if (versions_[version].element != root_mark) continue;
      is_table_needed[versions_[version].next] = true;
      break;
    }
  }
  weight_ = 0;
  free_version_ = none;
  for (Id version = versions_.size(); version-- > 0;) {
    if (is_needed[version]) {
      ++weight_;
    } else {
      versions_[version].next = std::exchange(free_version_, version);
    }
  }
  for (Id table = 0; table < tables_.size(); ++table) {
    if (is_table_needed[table]) {
      weight_ += weight_of_table + tables_[table].counts.size();
    } else {
      tables_[table] = {};
      free_tables_.push_back(table);
    }
  }
}

}  // namespace retort
