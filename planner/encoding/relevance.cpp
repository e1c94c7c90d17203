#include "planner/encoding/relevance.hpp"

namespace retort::planner {
namespace {

/// A *wish* is for more of a fact, for less of one, or for any change to a register.
class Relevance {
 public:
  Relevance(const NormalTask& task, const Budget& budget)
      : task_(task), dynamics_(task.dynamics.get()), budget_(budget), is_relevant_(task.uses.size()) {
    const std::size_t registers = dynamics_ == nullptr ? 0 : dynamics_->registers.size();
    granters_ = Rows<std::uint32_t>::collect(wish_for_change(registers), [&](const auto& put) {
      std::uint32_t first = 0;
      for (const std::uint32_t row : polled_below(task.uses.size(), budget)) {
        if (!task.is_branch(row)) first = row;
        for (const Use& use : task.uses[row]) {
          if (use.gain() > 0) put(wish_for_more(use.fact), first);
          if (use.may_lower()) put(wish_for_less(use.fact), first);
        }
        if (dynamics_ == nullptr || first != row) continue;
        for (const DynamicEffect& effect : dynamics_->effects[task.actions[row]])
          if (effect.is_update()) put(wish_for_change(effect.target), row);
      }
    });
    is_wished_.resize(granters_.size());
    if (dynamics_ != nullptr) is_read_.resize(dynamics_->circuit.size());
  }

  std::vector<bool> relevant_rows() && {
    wish_conditions(task_.goal);
    for (const Gate condition : task_.goal_conditions) read(condition);
    if (dynamics_ != nullptr) read(dynamics_->constraint);
    if (task_.exact_goal)
      for (FactId fact = 0; fact < task_.initial.size(); ++fact) wish(wish_for_less(fact));
    while (!pending_.empty()) {
      const std::size_t what = pending_.back();
      pending_.pop_back();
      for (const std::uint32_t row : polled(granters_[what], budget_))
        if (!is_relevant_[row]) add_action(row);
    }
    return std::move(is_relevant_);
  }

 private:
  static std::size_t wish_for_more(FactId fact) { return 2 * std::size_t{fact}; }
  static std::size_t wish_for_less(FactId fact) { return wish_for_more(fact) + 1; }
  std::size_t wish_for_change(std::size_t id) const { return 2 * task_.initial.size() + id; }

  void wish(std::size_t what) {
    if (!is_wished_[what]) pending_.push_back(what);
    is_wished_[what] = true;
  }

  void wish_conditions(std::span<const Use> uses) {
    for (const Use& use : uses) {
      if (use.least > 0) wish(wish_for_more(use.fact));
      if (use.forbidden) wish(wish_for_less(use.fact));
    }
  }

  void add_action(std::size_t first) {
    wish_conditions(task_.uses[first]);
    for (std::size_t row = first; row == first || (row < is_relevant_.size() && task_.is_branch(row)); ++row)
      is_relevant_[row] = true;
    if (dynamics_ == nullptr) return;
    const ActionId action = task_.actions[first];
    read(dynamics_->guards[action]);
    read(dynamics_->costs[action]);
    for (const DynamicEffect& effect : dynamics_->effects[action]) {
      read(effect.condition);
      read(effect.amount);
    }
  }

  void read(Gate root) {
    const Circuit& circuit = dynamics_->circuit;
    for (gates_.assign(1, root); !gates_.empty();) {
      const Gate gate = gates_.back();
      gates_.pop_back();
      if (is_read_[gate]) continue;
      is_read_[gate] = true;
      const GateKind kind = circuit.kind(gate);
      if (kind == GateKind::holds || kind == GateKind::count) {
        wish(wish_for_more(circuit.index(gate)));
        wish(wish_for_less(circuit.index(gate)));
      }
      if (kind == GateKind::value) wish(wish_for_change(circuit.index(gate)));
      if (kind == GateKind::derived) gates_.push_back(dynamics_->axioms[circuit.index(gate)].body);
      gates_.insert(gates_.end(), circuit.operands(gate).begin(), circuit.operands(gate).end());
    }
  }

  const NormalTask& task_;
  const Dynamics* dynamics_;
  const Budget& budget_;
  Rows<std::uint32_t> granters_;  // By wish: the first rows of actions.
  std::vector<bool> is_wished_;
  std::vector<std::size_t> pending_;
  std::vector<bool> is_relevant_;  // By row.
  std::vector<bool> is_read_;      // By gate.
  std::vector<Gate> gates_;
};

}  // namespace

void keep_relevant_actions(NormalTask& task, const Budget& budget) {
  // A step that improves the metric is worth taking for its own sake.
  if (task.dynamics && task.dynamics->may_improve) return;
  const std::vector<bool> relevant = Relevance(task, budget).relevant_rows();
  if (std::ranges::find(relevant, false) == relevant.end()) return;
  const std::vector<ActionId> actions = std::exchange(task.actions, {});
  const Rows<Use> uses = std::exchange(task.uses, {});
  task.uses.reserve(uses.items().size());
  for (const std::size_t row : polled_below(uses.size(), budget)) {
    if (!relevant[row]) continue;
    task.actions.push_back(actions[row]);
    task.uses.push_back(uses[row]);
  }
}

}  // namespace retort::planner
