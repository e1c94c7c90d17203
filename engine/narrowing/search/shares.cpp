#include "engine/narrowing/search/shares.hpp"

#include <algorithm>

#include <absl/cleanup/cleanup.h>

namespace retort {
namespace {

struct alignas(64) Yield {
  std::vector<Term> values;
  std::uint64_t steps = 0;
};

void run_share(Machine& machine, Branch& share, bytecode::Address site, std::uint64_t quantum, Yield& yield) {
  std::swap(machine.branch, share);
  const absl::Cleanup put_back = [&] { std::swap(machine.branch, share); };
  while (yield.steps < quantum && !machine.branch.is_over()) {
    machine.budget.check();
    const std::uint64_t before = machine.steps + machine.term_work;
    if (machine.run(std::min(quantum - yield.steps, tuning::steps_between_polls)) == Machine::Event::answer)
      yield.values.push_back(machine.table_value(site));
    yield.steps += machine.steps + machine.term_work - before;
  }
}

}  // namespace

void share_if_long(Subsearch& search, bool at_once) {
  if (++search.pauses < tuning::pauses_before_sharing && !at_once) return;
  if (search.tables.size() != 1 || search.tables.front().is_shared || !search.other.cost_of_split()) return;
  search.shares.push_back(std::exchange(search.other, {}));
  search.shares.back().is_share = true;
  search.other.failed = true;
}

std::uint64_t run_shares(Subsearch& search, std::span<Machine* const> machines, Workers& workers,
                         std::uint64_t quantum) {
  std::vector<Branch>& shares = search.shares;
  // Each worker has a second share to go on with, should its first end early.
  for (std::size_t i = 0; i < shares.size() && shares.size() < 2 * machines.size(); ++i)
    if (const auto cost = shares[i].cost_of_split();
        cost && *cost <= tuning::words_per_step * tuning::sharing_round)
      shares.push_back(shares[i].split());

  std::vector<Yield> yields(std::min(machines.size(), shares.size()));
  workers.run(yields.size(), [&](std::size_t worker) {
    for (std::size_t i = worker; i < shares.size(); i += yields.size())
      run_share(*machines[worker], shares[i], search.tables.front().site, quantum, yields[worker]);
  });
  for (const Yield& yield : yields)
    for (const Term value : yield.values) search.add(0, value);
  std::erase_if(shares, std::mem_fn(&Branch::is_over));
  return std::ranges::max_element(yields, {}, &Yield::steps)->steps;
}

}  // namespace retort
