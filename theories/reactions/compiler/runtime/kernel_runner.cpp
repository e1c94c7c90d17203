#include "theories/reactions/compiler/runtime/kernel_runner.hpp"

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/compiler/code/interpreter.hpp"

namespace retort::compiled {

void KernelRunner::prepare() {
  for (std::size_t number = 0; number < store.size(); ++number) {
    worker.poll();
    const RelationPlan& planned = plan.relations[number];
    Relation& relation = store[number];
    if (planned.is_resident()) {
      relation.settle_all(planned.order, workers, worker.budget);
      continue;
    }
    // A row enters the indexes as it settles, so they must all be there from the start.
    relation.start_indexes(planned.computed.size(), planned.hash_keys, worker.budget);
    if (!planned.eager) continue;
    relation.unroll(relation.rows(), worker.budget);
    relation.make_eager(worker.budget);
    in_pieces(0, relation.size, worker.budget, [&](std::size_t /*from*/, std::size_t to) {
      relation.entry_end = to;
      execute(kernels.entry(number));
    });
    relation.entry_end = no_row;
    // Each match among these rows is found by a sweep, or by a row that waits.
    std::fill_n(relation.states.begin(), relation.settled, state::clean);
    relation.dirty = 0;
  }
}

void KernelRunner::execute(const Routine& kernel) {
  if (!run(kernel, worker)) std::rethrow_exception(worker.failure);
  for (std::size_t relation = 0; relation < store.size(); ++relation) assert(store[relation].is_consistent());
  check_keys();
  stopwatch.glance();
}

void KernelRunner::check_keys() {
  if (ports.key_failed == 0) return;
  worker.budget.check();
  fail_running({}, "a key failed out of its turn");
}

}  // namespace retort::compiled
