#include "planner/heuristics/heuristic.hpp"

namespace retort::planner {
namespace {

class Blind final : public Heuristic {
 public:
  explicit Blind(const Encoding& encoding)
      : encoding_(encoding),
        step_(encoding.costs.empty() ? infinite_cost : std::ranges::min(encoding.costs)) {
    if (!encoding.switches.is_on(PlannerShortCut::cheapest_step)) step_ = 0;
  }

  std::unique_ptr<Heuristic> copy() const override { return std::make_unique<Blind>(*this); }
  Cost estimate(const Word* state) override { return encoding_.is_goal(state) ? 0 : step_; }

 private:
  const Encoding& encoding_;
  Cost step_;
};

class Maximum final : public Heuristic {
 public:
  Maximum(std::unique_ptr<Heuristic> first, std::unique_ptr<Heuristic> second)
      : first_(std::move(first)), second_(std::move(second)) {}

  std::unique_ptr<Heuristic> copy() const override { return make_maximum(first_->copy(), second_->copy()); }
  Cost estimate(const Word* state) override {
    const Cost bound = first_->estimate(state);
    return bound == infinite_cost ? bound : std::max(bound, second_->estimate(state));
  }
  void enter(const Word* parent) override {
    first_->enter(parent);
    second_->enter(parent);
  }
  Cost estimate_successor(OperatorId op, const Word* state, Cost enough) override {
    const Cost bound = first_->estimate_successor(op, state, enough);
    return bound > enough ? bound : std::max(bound, second_->estimate_successor(op, state, enough));
  }
  Work take_work() override { return first_->take_work() + second_->take_work(); }

 private:
  std::unique_ptr<Heuristic> first_;
  std::unique_ptr<Heuristic> second_;
};

}  // namespace

std::unique_ptr<Heuristic> make_blind(const Encoding& encoding) {
  return std::make_unique<Blind>(encoding);
}

std::unique_ptr<Heuristic> make_maximum(std::unique_ptr<Heuristic> first, std::unique_ptr<Heuristic> second) {
  assert(first->is_admissible() && second->is_admissible() &&
         first->path_words() + second->path_words() == 0);
  return std::make_unique<Maximum>(std::move(first), std::move(second));
}

}  // namespace retort::planner
