#include "planner/search/state_space/successor_generator.hpp"

#include <numeric>

namespace retort::planner {

/// Splits ranges of operators by their next condition, the most often tested variable first. A counter is
/// only tested against 0, and its operators hang on the jump for all other values.
class SuccessorGenerator::Builder {
 public:
  Builder(SuccessorGenerator& tree, const Budget& budget)
      : tree_(tree), budget_(budget), tests_(tree.encoding_.variables.size()), next_(tree.operators_.size()) {
    const Encoding& encoding = tree.encoding_;
    for (const Assignment& condition : encoding.conditions.items()) ++tests_[condition.variable];
    std::vector<Assignment> row;
    for (const OperatorId op : polled_below(encoding.operators(), budget)) {
      row.assign(encoding.conditions[op].begin(), encoding.conditions[op].end());
      for (const Range& range : encoding.ranges[op])
        if (range.least > 0) row.push_back({range.variable, 0});
      if (!tree.has_tree_) row.clear();
      std::ranges::sort(row, {},
                        [&](Assignment test) { return std::pair(~tests_[test.variable], test.variable); });
      conditions_.push_back(row);
    }
  }

  void run() {
    add_subtree(0, tree_.operators_.size(), 0, finished);
    while (!pending_.empty()) {
      const Subtree subtree = pending_.back();
      pending_.pop_back();
      build(subtree);
    }
  }

 private:
  /// Operators that share their first `depth` conditions.
  struct Subtree {
    std::uint32_t node;
    std::uint32_t first;
    std::uint32_t last;
    std::uint32_t depth;
    std::uint32_t afterwards;
  };

  std::uint32_t add_node() {
    tree_.nodes_.emplace_back();
    return tree_.nodes_.size() - 1;
  }

  std::uint32_t add_subtree(std::uint32_t first, std::uint32_t last, std::uint32_t depth,
                            std::uint32_t afterwards) {
    pending_.push_back({add_node(), first, last, depth, afterwards});
    return pending_.back().node;
  }

  /// Puts the operators with no condition left first, and returns where they end.
  std::uint32_t sort_by_next_condition(const Subtree& subtree) {
    keyed_.clear();
    std::uint32_t ready = subtree.first;
    for (std::uint32_t i = subtree.first; i < subtree.last; ++i) {
      const OperatorId op = tree_.operators_[i];
      if (conditions_[op].size() == subtree.depth) {
        tree_.operators_[ready++] = op;
        continue;
      }
      const auto [variable, value] = conditions_[op][subtree.depth];
      keyed_.emplace_back(Word{variable} << 32 | value, op);
    }
    polled_sort(keyed_, budget_);
    for (std::uint32_t i = 0; i < keyed_.size(); ++i) {
      const auto [key, op] = keyed_[i];
      tree_.operators_[ready + i] = op;
      next_[ready + i] = {static_cast<VariableId>(key >> 32), static_cast<std::uint32_t>(key)};
    }
    return ready;
  }

  /// One node takes the values of one variable, as long as its table of jumps stays dense enough.
  std::uint32_t end_of_test(std::uint32_t first, std::uint32_t last) const {
    std::uint32_t end = first;
    while (end < last && next_[end].variable == next_[first].variable &&
           next_[end].value - next_[first].value < tuning::jump_table_sparsity * (end - first + 1))
      ++end;
    return end;
  }

  void add_test(const Subtree& part) {
    const Variable& variable = tree_.encoding_.variables[next_[part.first].variable];
    const std::uint32_t lowest = next_[part.first].value;
    const std::uint32_t jumps = tree_.jumps_.size();
    Node& node = tree_.nodes_[part.node];
    node.word = variable.word;
    node.shift = variable.shift;
    node.mask = variable.mask;
    node.lowest = lowest;
    node.values = next_[part.last - 1].value - lowest + 1;
    node.jumps = jumps;
    tree_.jumps_.resize(jumps + node.values + 1, part.afterwards);
    for (std::uint32_t first = part.first, last = first; first < part.last; first = last) {
      while (last < part.last && next_[last] == next_[first]) ++last;
      const std::uint32_t jump = variable.is_counter ? 1 : next_[first].value - lowest;
      tree_.jumps_[jumps + jump] = add_subtree(first, last, part.depth + 1, part.afterwards);
    }
  }

  void build(const Subtree& subtree) {
    budget_.check();
    std::uint32_t first = sort_by_next_condition(subtree);
    tree_.nodes_[subtree.node].first = subtree.first;
    tree_.nodes_[subtree.node].last = first;
    if (first == subtree.last) {
      tree_.nodes_[subtree.node].jumps = tree_.jumps_.size();
      tree_.jumps_.push_back(subtree.afterwards);
    }
    for (std::uint32_t node = subtree.node; first < subtree.last;) {
      const std::uint32_t last = end_of_test(first, subtree.last);
      const std::uint32_t afterwards = last == subtree.last ? subtree.afterwards : add_node();
      add_test({node, first, last, subtree.depth, afterwards});
      node = afterwards;
      first = last;
    }
  }

  SuccessorGenerator& tree_;
  const Budget& budget_;
  std::vector<std::uint32_t> tests_;  // By variable: how many operators have a condition on it.
  Rows<Assignment> conditions_;       // By operator, in the order of testing.
  std::vector<Assignment> next_;      // Beside `operators_`: the condition that is being split on.
  std::vector<std::pair<Word, OperatorId>> keyed_;
  std::vector<Subtree> pending_;
};

SuccessorGenerator::SuccessorGenerator(const Encoding& encoding, const Budget& budget)
    : encoding_(encoding),
      has_more_effects_(encoding.has_counters() || encoding.dynamics),
      has_tree_(encoding.switches.is_on(PlannerShortCut::decision_tree)),
      tree_decides_(has_tree_ && !has_more_effects_),
      operators_(encoding.operators()) {
  std::iota(operators_.begin(), operators_.end(), 0);
  Builder(*this, budget).run();
  std::vector<Patch> row;
  for (const OperatorId op : polled_below(encoding.operators(), budget)) add_patches(op, row);
}

void SuccessorGenerator::add_patches(OperatorId op, std::vector<Patch>& row) {
  row.clear();
  for (const auto& [id, value] : encoding_.effects[op]) {
    const Variable& variable = encoding_.variables[id];
    auto patch = std::ranges::find(row, variable.word, &Patch::word);
    if (patch == row.end()) patch = row.insert(patch, {variable.word, ~Word{0}, 0});
    patch->kept &= ~(variable.mask << variable.shift);
    patch->bits |= Word{value} << variable.shift;
  }
  patches_.push_back(row);
}

}  // namespace retort::planner
