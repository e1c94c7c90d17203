#include "theories/reactions/compiler/code/worker.hpp"

#include "theories/multiset/strategies.hpp"

namespace retort::compiled {

Evaluator& Worker::evaluator() {
  if (!evaluator_) evaluator_.emplace(program, default_strategy(), budget);
  return *evaluator_;
}

void Worker::poll() const {
  budget.check();
  if (is_abandoned && is_abandoned()) throw Stopped(StopReason::none);
}

}  // namespace retort::compiled
