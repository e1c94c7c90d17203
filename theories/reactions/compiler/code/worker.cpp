#include "theories/reactions/compiler/code/worker.hpp"

#include "theories/multiset/strategies.hpp"
#include "theories/reactions/collections/collections.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {

Evaluator& Worker::evaluator() {
  if (!evaluator_) evaluator_.emplace(program, default_strategy(), budget);
  return *evaluator_;
}

Collections& Worker::own_collections() {
  if (!own_collections_) {
    own_collections_ = std::make_shared<Collections>(program.terms);
    own_collections_->limit = tuning::most_cached_for_collections;
  }
  return *own_collections_;
}

void Worker::poll() const {
  budget.check();
  if (is_abandoned && is_abandoned()) throw Stopped(StopReason::none);
}

}  // namespace retort::compiled
