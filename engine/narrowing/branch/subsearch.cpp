#include "engine/narrowing/branch/subsearch.hpp"

namespace retort {

void Branch::DeleteSubsearch::operator()(Subsearch* subsearch) const {
  delete subsearch;
}

void Subsearch::open(Term call, std::uint32_t site, bool is_shared, Branch& running) {
  const std::size_t table = tables.size();
  callers.push_back(
      {table, std::exchange(owner, table), table, consumers.size(), ready.size(), packed_callers_.size()});
  tables.push_back({call, site, is_shared});
  if (is_shared) open_calls.emplace(call, table);
  ++growth[call.symbol()].calls;

  if (table == 0) {
    pauses = 0;
    std::swap(running, other);
  } else if (running.heap.size() <= tuning::largest_packed_caller) {
    running.pack(packed_callers_);
  } else {
    if (large_count_ == large_callers_.size()) large_callers_.emplace_back();
    std::swap(running, large_callers_[large_count_++]);
  }
}

void Subsearch::return_to_caller(Branch& running) {
  const Caller caller = callers.back();
  callers.pop_back();
  owner = caller.owner;
  if (callers.empty()) return std::swap(running, other);
  callers.back().leader = std::min(callers.back().leader, caller.leader);
  if (caller.first_packed == packed_callers_.size())
    return std::swap(running, large_callers_[--large_count_]);
  std::size_t position = caller.first_packed;
  running.unpack(packed_callers_, position);
  packed_callers_.release_to(caller.first_packed);
}

void Subsearch::add(std::size_t table, Term value) {
  Table& to = tables[table];
  // One fault is enough to report, and a recursion could make ever new ones.
  if (!value.is_ground() && std::exchange(to.has_fault, true)) return;
  if (!to.index && to.values.size() == tuning::longest_scanned_table) {
    to.index = std::make_unique<LargeMap<Term, std::monostate>>();
    for (const Term known : to.values) to.index->insert(known);
  }
  if (to.index ? !to.index->insert(value) : std::ranges::count(to.values, value) != 0) return;
  to.values.push_back(value);
  ++growth[to.call.symbol()].values;
  ready.insert(ready.end(), to.idle.begin(), to.idle.end());
  to.idle.clear();
}

void Subsearch::close() {
  const Table& table = tables.back();
  if (table.is_shared) open_calls.erase(table.call);
  tables.pop_back();
  if (tables.empty()) growth.clear();
}

void Subsearch::visit(const Roots& roots) {
  for (const Table& table : tables) {
    roots.term(table.call);
    std::ranges::for_each(table.values, std::cref(roots.term));
  }
  roots.branch(other);
  std::ranges::for_each(shares, roots.branch);
  std::ranges::for_each(std::span(large_callers_).first(large_count_), roots.branch);
  Branch::for_each_packed_word(packed_callers_, 0, roots.term);
  Branch::for_each_packed_word(continuations, 0, roots.term);
}

}  // namespace retort
