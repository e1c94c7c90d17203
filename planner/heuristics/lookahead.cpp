#include "planner/heuristics/lookahead.hpp"

#include <array>

namespace retort::planner {

Lookahead::Lookahead(const Relaxation& relaxation, const RelaxedPlan& plan, const Budget& budget)
    : relaxation_(relaxation),
      encoding_(relaxation.encoding),
      plan_(plan),
      budget_(budget),
      demand_(relaxation.propositions()) {
  count_demand(std::array{relaxation.goal_operator()}, 1);
}

void Lookahead::count_demand(std::span<const OperatorId> steps, int change) {
  for (const OperatorId step : steps)
    for (const Proposition needed : relaxation_.preconditions[step]) demand_[needed] += change;
  work_ += work_of::lookahead_demand * steps.size();
}

/// How many conditions of other steps, or of the goal, this one would make false.
std::uint32_t Lookahead::harm(OperatorId step, const Word* state) const {
  std::uint32_t total = 0;
  for (const auto& [variable, value] : encoding_.effects[step]) {
    const Assignment now{variable, static_cast<std::uint32_t>(encoding_.variables[variable].read(state))};
    if (now.value != value)
      total += demand_[relaxation_.of(now)] - std::ranges::count(encoding_.conditions[step], now);
  }
  return total;
}

void Lookahead::sort_by_harm(std::span<OperatorId> steps, const Word* state) {
  count_demand(plan_.steps(), 1);
  ranked_.clear();
  for (const OperatorId step : steps) ranked_.emplace_back(harm(step, state), step);
  std::ranges::sort(ranked_);
  for (std::size_t i = 0; i < steps.size(); ++i) steps[i] = ranked_[i].second;
  count_demand(plan_.steps(), -1);
  work_ += work_of::lookahead_ranking * steps.size();
}

const Path& Lookahead::follow(const Word* state) {
  state_.assign(state, state + encoding_.words);
  waiting_.clear();
  for (const OperatorId step : plan_.steps())
    waiting_.insert(waiting_.end(),
                    static_cast<std::size_t>(std::min(plan_.times(step), tuning::most_lookahead_repeats)),
                    step);
  taken_.clear();
  count_demand(waiting_, 1);
  do {
    work_ += work_of::lookahead_pass * waiting_.size();
  } while (!budget_.stopped() && (take_harmless_steps() || take_least_harmful_step() || take_stand_in()));
  count_demand(waiting_, -1);
  return taken_;
}

void Lookahead::take(OperatorId step, OperatorId op) {
  count_demand(std::array{step}, -1);
  encoding_.apply(op, state_.data());
  taken_.push_back(op);
}

bool Lookahead::take_harmless_steps() {
  std::size_t kept = 0;
  for (const OperatorId step : waiting_) {
    if (encoding_.is_applicable(step, state_.data()) && harm(step, state_.data()) == 0)
      take(step, step);
    else
      waiting_[kept++] = step;
  }
  const bool took_some = kept < waiting_.size();
  waiting_.resize(kept);
  return took_some;
}

bool Lookahead::take_least_harmful_step() {
  auto best = waiting_.end();
  std::uint32_t least = UINT32_MAX;
  for (auto step = waiting_.begin(); step != waiting_.end(); ++step) {
    if (!encoding_.is_applicable(*step, state_.data()) || harm(*step, state_.data()) >= least) continue;
    least = harm(*step, state_.data());
    best = step;
  }
  if (best == waiting_.end()) return false;
  take(*best, *best);
  waiting_.erase(best);
  return true;
}

bool Lookahead::take_stand_in() {
  for (auto step = waiting_.begin(); step != waiting_.end(); ++step) {
    if (const std::optional<OperatorId> other = stand_in_for(*step)) {
      take(*step, *other);
      waiting_.erase(step);
      return true;
    }
  }
  return false;
}

/// An applicable operator that achieves something that the plan wanted this step for.
std::optional<OperatorId> Lookahead::stand_in_for(OperatorId step) {
  for (const Assignment& effect : encoding_.effects[step]) {
    const Proposition wanted = relaxation_.of(effect);
    if (encoding_.holds(effect, state_.data()) || !plan_.supports(step, wanted)) continue;
    work_ += work_of::lookahead_repair(relaxation_.achievers[wanted].size());
    for (const OperatorId other : relaxation_.achievers[wanted])
      if (other < encoding_.operators() && encoding_.is_applicable(other, state_.data())) return other;
  }
  return std::nullopt;
}

}  // namespace retort::planner
