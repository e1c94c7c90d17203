#include "planner/heuristics/relaxed_plan.hpp"

#include <cmath>

namespace retort::planner {
namespace {

constexpr std::uint32_t unreached_hadd = UINT32_MAX;

std::vector<std::uint32_t> weights_of(const std::vector<Cost>& costs, Weighing weighing) {
  std::vector<std::uint32_t> weights(costs.size(), 1);
  if (weighing == Weighing::by_steps || std::ranges::adjacent_find(costs, std::not_equal_to()) == costs.end())
    return weights;
  const double average = std::accumulate(costs.begin(), costs.end(), 0.0) / static_cast<double>(costs.size());
  for (std::size_t op = 0; op < costs.size(); ++op)
    weights[op] += std::lround(std::min(tuning::average_surcharge * static_cast<double>(costs[op]) / average,
                                        tuning::most_surcharge));
  return weights;
}

}  // namespace

RelaxedPlan::RelaxedPlan(const Relaxation& relaxation, Weighing weighing)
    : relaxation_(relaxation),
      has_counters_(relaxation.encoding.has_counters()),
      reached_(relaxation.propositions()),
      marks_(relaxation.operators()),
      wanted_marks_(relaxation.propositions()),
      wanted_(relaxation.encoding.variables.size(), {0, 0, unlimited_count}),
      balances_(wanted_.size()) {
  std::vector<std::uint32_t> weights = weights_of(relaxation.encoding.costs, weighing);
  weights.resize(relaxation.operators());
  for (OperatorId op = 0; op < weights.size(); ++op) {
    // Such a rule never fires: pushes reach its comparisons, at the price of their repetitions.
    const bool is_idle = relaxation.dynamics && relaxation.settles_comparisons[op];
    fresh_.emplace_back(weights[op], relaxation.preconditions[op].size() + (is_idle ? 1 : 0));
  }
  for (const Range& range : relaxation.encoding.goal_ranges) wanted_[range.variable] = range;
  if (!relaxation.dynamics || relaxation.dynamics->directions() == 0) return;
  repetitions_.emplace(relaxation.encoding, *relaxation.dynamics);
  repeats_.resize(relaxation.propositions());
  times_.resize(relaxation.operators(), 1);
}

Cost RelaxedPlan::find(const Word* state) {
  ++mark_;
  if (repetitions_) {
    repetitions_->enter(state);
    for (const OperatorId op : steps_) times_[op] = 1;
  }
  steps_.clear();
  weight_ = 0;
  if (!compute_hadd(state)) return infinite_cost;
  add(relaxation_.goal_operator());
  if (has_counters_) balance_counters(state);
  std::ranges::sort(steps_, {}, [&](OperatorId op) { return Word{operators_[op].hadd()} << 32 | op; });
  work_ += work_of::relaxed_step * steps_.size();
  return static_cast<Cost>(std::min(weight_, 1e18));
}

bool RelaxedPlan::compute_hadd(const Word* state) {
  relaxation_.list_true(state, holding_);
  operators_ = fresh_;
  std::ranges::fill(reached_, Reached{unreached_hadd, 0});
  queue_.clear();
  if (relaxation_.dynamics) work_ += work_of::observation * holding_.size();
  for (const Proposition proposition : holding_) {
    reached_[proposition].hadd = 0;
    queue_.push(0, proposition);
  }
  work_ += work_of::relaxed_exploration + operators_.size() / 4;  // The copy resets about four in a unit.
  repetitions_ ? propagate<true>() : propagate<false>();
  return reached_[Relaxation::goal].hadd != unreached_hadd;
}

// Half of a quick search is spent here, so a task without comparisons has a loop of its own.
template <bool has_pushes>
void RelaxedPlan::propagate() {
  const std::span operators(operators_);
  const std::span reached(reached_);
  Work work = 0;
  // The accounts may want a producer that the goal alone does not.
  while (!queue_.empty() && (has_counters_ || reached[Relaxation::goal].hadd == unreached_hadd)) {
    const auto [key, proposition] = queue_.pop();
    const auto hadd = static_cast<std::uint32_t>(key);
    if (hadd > reached[proposition].hadd) continue;
    const std::span<const OperatorId> consumers = relaxation_.consumers[proposition];
    work += work_of::hadd_proposition(consumers.size());
    for (const OperatorId id : consumers) {
      if (!operators[id].supply(hadd)) continue;
      const std::uint32_t total = operators[id].hadd();
      if constexpr (has_pushes) push_comparisons(id);
      for (const Proposition effect : relaxation_.effects[id]) {
        if (total >= reached[effect].hadd) continue;
        reached[effect] = {total, id};
        queue_.push(total, effect);
      }
    }
  }
  work_ += work;
}

void RelaxedPlan::push_comparisons(OperatorId id) {
  const double hadd = operators_[id].hadd();
  for (const RelaxedDynamics::Push& push : relaxation_.pushes[id]) {
    const double weight = std::max<double>(fresh_[push.owner].hadd(), 1);
    const auto is_open = [&](Proposition comparison) { return reached_[comparison].hadd > 0; };
    repetitions_->offer_all(push, hadd, weight, is_open, [&](Proposition comparison, double times) {
      const auto total =
          static_cast<std::uint32_t>(std::min<double>(hadd + (times - 1) * weight, greatest_hadd));
      work_ += work_of::repetition;
      if (total >= reached_[comparison].hadd) return;
      reached_[comparison] = {total, id};
      repeats_[comparison] = {push.owner, times};
      queue_.push(total, comparison);
    });
    work_ += work_of::repetition;
  }
}

void RelaxedPlan::repeat(Repeat wanted) {
  if (wanted.times > times_[wanted.op])
    book(wanted.op, wanted.times - std::exchange(times_[wanted.op], wanted.times));
}

void RelaxedPlan::add(OperatorId op) {
  pending_.assign(1, op);
  while (!pending_.empty()) {
    const OperatorId next = pending_.back();
    pending_.pop_back();
    if (contains(next)) continue;
    marks_[next] = mark_;
    if (next < relaxation_.goal_operator()) {
      steps_.push_back(next);
      book(next, 1);
    }
    for (const Proposition precondition : relaxation_.preconditions[next]) {
      if (reached_[precondition].hadd == 0) continue;
      wanted_marks_[precondition] = mark_;
      if (repetitions_) repeat(repeats_[precondition]);
      pending_.push_back(reached_[precondition].supporter);
    }
  }
}

void RelaxedPlan::book(OperatorId op, double times) {
  weight_ += times * fresh_[op].hadd();
  if (!has_counters_) return;
  for (const Adjustment& adjustment : relaxation_.encoding.adjustments[op]) {
    double& balance = balances_[adjustment.variable];
    if (adjustment.cleared) balance = std::min(balance, 0.0);
    balance += times * static_cast<double>(adjustment.gain());
  }
}

/// Brings the counter to where the goal wants it, or at least to 0. False if it adds nothing to the plan.
bool RelaxedPlan::balance_counter(VariableId counter) {
  const double lacking = static_cast<double>(wanted_[counter].least) - balances_[counter];
  const double excess = balances_[counter] - static_cast<double>(wanted_[counter].most);
  if (lacking <= 0 && excess <= 0) return false;
  const auto [hadd, op] = reached_[lacking > 0 ? relaxation_.raised(counter) : relaxation_.lowered(counter)];
  if (hadd == unreached_hadd) return false;
  if (!contains(op)) {
    add(op);
    return true;
  }
  // A dynamic effect has no row.
  const auto row =
      op < relaxation_.goal_operator() ? relaxation_.encoding.adjustments[op] : std::span<const Adjustment>();
  const auto adjustment = std::ranges::find(row, counter, &Adjustment::variable);
  if (adjustment == row.end() || adjustment->cleared || adjustment->delta == 0) return false;
  const double times = std::max(lacking, excess) / std::abs(static_cast<double>(adjustment->delta));
  book(op, std::min<double>(std::ceil(times), most_states));
  return true;
}

void RelaxedPlan::balance_counters(const Word* state) {
  const std::vector<Variable>& variables = relaxation_.encoding.variables;
  for (VariableId id = 0; id < variables.size(); ++id)
    balances_[id] += static_cast<double>(variables[id].read(state));
  bool changed = true;
  for (int round = 0; round < tuning::most_balancing_rounds && changed; ++round) {
    changed = false;
    for (VariableId id = 0; id < variables.size(); ++id)
      if (variables[id].is_counter && balance_counter(id)) changed = true;
    work_ += work_of::counter_balance * variables.size();
  }
  std::ranges::fill(balances_, 0);
}

}  // namespace retort::planner
