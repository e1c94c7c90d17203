#include "theories/reactions/compiler/runtime/kernel_cache.hpp"

#include "theories/reactions/compiler/lowering/entry.hpp"
#include "theories/reactions/compiler/lowering/kernels.hpp"

namespace retort::compiled {

KernelCache::KernelCache(const Worker& worker, const Plan& plan, Store& store, Ports& ports, Workers& workers,
                         bool portable)
    : functions_(worker.program, plan.switches, ports, routines_),
      stage_{worker.program,
             plan,
             store,
             ports,
             functions_,
             entries_,
             workers,
             worker.budget,
             worker.on_firing != nullptr,
             worker.wants_each_step} {
  if (!portable && plan.switches.is_on(CompiledShortCut::machine_code)) native_.emplace();
}

std::size_t KernelCache::instructions() const {
  std::size_t count = 0;
  for (const Routine& routine : routines_) count += routine.code.size();
  return count;
}

template <typename Lower>
const Routine& KernelCache::find_or_compile(Name name, Lower lower) {
  if (const auto known = known_.find(name); known != known_.end()) return *known->second;
  const std::size_t first = routines_.size();
  lower(routines_.emplace_back());
  std::vector<Routine*> added;
  for (std::size_t i = first; i < routines_.size(); ++i) added.push_back(&routines_[i]);
  assert(std::ranges::all_of(added, [](const Routine* routine) { return is_well_formed(*routine); }));
  if (native_) native_->translate(added, stage_.budget);
  return *(known_[name] = added.front());
}

const Routine& KernelCache::admission(std::size_t relation, bool hinted) {
  return find_or_compile({&stage_.store[relation], hinted ? 1 : 0},
                         [&](Routine& routine) { lower_admission(stage_, relation, hinted, routine); });
}

const Routine& KernelCache::hinting(std::size_t relation) {
  return find_or_compile({&stage_.store[relation], 2},
                         [&](Routine& routine) { lower_hinting(stage_, relation, routine); });
}

const Routine& KernelCache::pursuit(std::size_t relation) {
  return find_or_compile({&stage_.store[relation], 3},
                         [&](Routine& routine) { lower_pursuit(stage_, relation, routine); });
}

const Routine& KernelCache::entry(std::size_t relation) {
  return find_or_compile({&stage_.store[relation], 4},
                         [&](Routine& routine) { lower_entry(stage_, relation, routine); });
}

const Routine& KernelCache::visit(const Join& join, Purpose purpose) {
  return find_or_compile({&join, static_cast<int>(purpose)},
                         [&](Routine& routine) { lower_visit(stage_, join, purpose, routine); });
}

const Routine& KernelCache::driver_test(const Join& join) {
  return other(&join, [&](const Stage& stage, Routine& routine) {
    lower_visit(stage, {join.form, {join.levels.front()}}, Purpose::offer, routine);
  });
}

const Routine& KernelCache::other(const void* name,
                                  const std::function<void(const Stage&, Routine&)>& lower) {
  return find_or_compile({name, -2}, [&](Routine& routine) { lower(stage_, routine); });
}

const Routine& KernelCache::replay(const Join& join) {
  return find_or_compile({&join, -1}, [&](Routine& routine) { lower_replay(stage_, join, routine); });
}

}  // namespace retort::compiled
