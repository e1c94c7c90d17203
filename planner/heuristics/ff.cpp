#include "planner/heuristics/ff.hpp"

#include "planner/heuristics/lookahead.hpp"

namespace retort::planner {
namespace {

class FfHeuristic final : public Heuristic {
 public:
  FfHeuristic(const Relaxation& relaxation, Weighing weighing, const Budget& budget)
      : relaxation_(relaxation), weighing_(weighing), budget_(budget) {}

  std::unique_ptr<Heuristic> copy() const override { return make_ff(relaxation_, weighing_, budget_); }
  bool is_admissible() const override { return false; }
  Cost estimate(const Word* state) override { return plan_.find(state); }
  std::size_t prefer(std::span<OperatorId> applicable, const Word* state) override {
    std::size_t preferred = 0;
    for (OperatorId& op : applicable)
      if (plan_.contains(op)) std::swap(op, applicable[preferred++]);
    lookahead_.sort_by_harm(applicable.first(preferred), state);
    return preferred;
  }
  std::span<const OperatorId> look_ahead(const Word* state) override { return lookahead_.follow(state); }
  Work take_work() override { return plan_.take_work() + lookahead_.take_work(); }

 private:
  const Relaxation& relaxation_;
  Weighing weighing_;
  const Budget& budget_;
  RelaxedPlan plan_{relaxation_, weighing_};
  Lookahead lookahead_{relaxation_, plan_, budget_};
};

}  // namespace

std::unique_ptr<Heuristic> make_ff(const Relaxation& relaxation, Weighing weighing, const Budget& budget) {
  return std::make_unique<FfHeuristic>(relaxation, weighing, budget);
}

}  // namespace retort::planner
