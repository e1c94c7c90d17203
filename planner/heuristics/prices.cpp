#include "planner/heuristics/prices.hpp"

#include <cmath>

namespace retort::planner {
namespace {

struct Price {
  VariableId counter;
  double value;
  Count wanted;
};

/// Raises the prices in turn, each as far as its producers' unspent costs allow. A higher price leaves
/// more for the operators that use the counter up, so value passes down a chain of production.
std::vector<Price> raise_prices(const Encoding& encoding, std::vector<Price> prices, const Budget& budget) {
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
  constexpr int most_rounds = 32;
  for (int round = 0; round < most_rounds; ++round) {
    budget.check();
    for (Price& price : prices) {
      double rise = HUGE_VAL;
      for (const auto& [op, gain] : flows[price.counter])
        if (gain > 0) rise = std::min(rise, unspent[op] / static_cast<double>(gain));
      if (rise == HUGE_VAL || rise <= 0 || price.value + rise > max_action_cost) continue;
      price.value += rise;
      for (const auto& [op, gain] : flows[price.counter]) unspent[op] -= rise * static_cast<double>(gain);
    }
  }
  std::erase_if(prices, [](const Price& price) { return price.value == 0; });
  return prices;
}

class Prices final : public Estimator {
 public:
  Prices(const Encoding& encoding, std::vector<Price> prices)
      : encoding_(encoding), prices_(std::move(prices)) {}

  std::unique_ptr<Estimator> copy() const override { return std::make_unique<Prices>(*this); }

  Cost estimate(const Word* state) override {
    constexpr double rounding_error = 1e-9;
    double lacking = 0;
    for (const auto& [counter, value, wanted] : prices_) {
      const double term = value * static_cast<double>(wanted - encoding_.variables[counter].read(state));
      lacking += term - std::abs(term) * rounding_error;
    }
    spend(3 * prices_.size());
    return static_cast<Cost>(std::ceil(std::clamp(lacking, 0.0, 1e18)));
  }

 private:
  const Encoding& encoding_;
  std::vector<Price> prices_;
};

}  // namespace

std::unique_ptr<Estimator> make_prices(const Encoding& encoding, const Budget& budget) {
  std::vector<Count> wanted(encoding.variables.size());
  for (const Range& range : encoding.goal_ranges) wanted[range.variable] = range.least;
  std::vector<Price> all;
  std::vector<Price> goals;
  for (VariableId id = 0; id < wanted.size(); ++id) {
    if (encoding.variables[id].is_counter) all.push_back({id, 0, wanted[id]});
    if (wanted[id] > 0) goals.push_back(all.back());
  }
  // A large stock of some material hides what is lacking, so the goal's counters are also priced alone.
  return make_maximum(std::make_unique<Prices>(encoding, raise_prices(encoding, all, budget)),
                      std::make_unique<Prices>(encoding, raise_prices(encoding, goals, budget)));
}

}  // namespace retort::planner
