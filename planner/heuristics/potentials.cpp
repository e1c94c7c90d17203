#include "planner/heuristics/potentials.hpp"

#include <cmath>

namespace retort::planner {
namespace {

struct Potential {
  VariableId counter;
  double value;
  Count wanted;
};

/// Raises the potentials in turn, each as far as its producers' unspent costs allow. A higher potential
/// leaves more for the operators that use the counter up, so value passes down a chain of production.
std::vector<Potential> raise_potentials(const Encoding& encoding, std::vector<Potential> potentials,
                                        const Budget& budget) {
  struct Flow {
    OperatorId op;
    Count gain;
  };
  const auto flows = Rows<Flow>::collect(encoding.variables.size(), [&](const auto& put) {
    for (OperatorId op = 0; op < encoding.operators(); ++op)
      for (const Adjustment& adjustment : encoding.adjustments[op])
        put(adjustment.variable, {op, adjustment.gain()});
  });
  std::vector<double> unspent(encoding.costs.begin(), encoding.costs.end());
  for (int round = 0; round < tuning::most_potential_rounds; ++round) {
    for (Potential& potential : polled(potentials, budget)) {
      double rise = HUGE_VAL;
      for (const auto& [op, gain] : flows[potential.counter])
        if (gain > 0) rise = std::min(rise, unspent[op] / static_cast<double>(gain));
      if (rise == HUGE_VAL || rise <= 0 || potential.value + rise > max_action_cost) continue;
      potential.value += rise;
      for (const auto& [op, gain] : flows[potential.counter]) unspent[op] -= rise * static_cast<double>(gain);
    }
  }
  std::erase_if(potentials, [](const Potential& potential) { return potential.value == 0; });
  return potentials;
}

class PotentialHeuristic final : public Heuristic {
 public:
  PotentialHeuristic(const Encoding& encoding, std::vector<Potential> potentials)
      : encoding_(encoding), potentials_(std::move(potentials)) {}

  std::unique_ptr<Heuristic> copy() const override { return std::make_unique<PotentialHeuristic>(*this); }

  Cost estimate(const Word* state) override {
    constexpr double rounding_error = 1e-9;
    double lacking = 0;
    for (const auto& [counter, value, wanted] : potentials_) {
      const double term = value * static_cast<double>(wanted - encoding_.variables[counter].read(state));
      lacking += term - std::abs(term) * rounding_error;
    }
    spend(work_of::potential * potentials_.size());
    return static_cast<Cost>(std::ceil(std::clamp(lacking, 0.0, 1e18)));
  }

 private:
  const Encoding& encoding_;
  std::vector<Potential> potentials_;
};

}  // namespace

std::unique_ptr<Heuristic> make_potentials(const Encoding& encoding, const Budget& budget) {
  std::vector<Count> wanted(encoding.variables.size());
  for (const Range& range : encoding.goal_ranges) wanted[range.variable] = range.least;
  std::vector<Potential> all;
  std::vector<Potential> goals;
  const std::vector<bool> is_dynamic = dynamic_variables(encoding);
  for (VariableId id = 0; id < wanted.size(); ++id) {
    if (is_dynamic[id]) continue;
    if (encoding.variables[id].is_counter) all.push_back({id, 0, wanted[id]});
    if (wanted[id] > 0) goals.push_back(all.back());
  }
  // A large stock of some material hides what is lacking, so the goal's counters are also given potentials
  // alone.
  return make_maximum(
      std::make_unique<PotentialHeuristic>(encoding, raise_potentials(encoding, all, budget)),
      std::make_unique<PotentialHeuristic>(encoding, raise_potentials(encoding, goals, budget)));
}

}  // namespace retort::planner
