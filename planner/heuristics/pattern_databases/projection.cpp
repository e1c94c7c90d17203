#include "planner/heuristics/pattern_databases/projection.hpp"

#include <utility>

namespace retort::planner {

std::vector<Cost> Projection::distances(const std::vector<Cost>& costs, CostQueue& queue,
                                        const Budget& budget) const {
  std::vector<Cost> label_costs(operators.size(), infinite_cost);
  for (std::size_t label = 0; label < operators.size(); ++label)
    for (const OperatorId op : operators[label]) label_costs[label] = std::min(label_costs[label], costs[op]);
  std::vector<Cost> result(states(), infinite_cost);
  queue.clear();
  for (const std::uint32_t goal : goals) {
    result[goal] = 0;
    queue.push(0, goal);
  }
  while (!queue.empty()) {
    budget.check();
    const auto [distance, state] = queue.pop();
    if (distance > result[state]) continue;
    for (const auto& [source, label] : incoming[state]) {
      if (distance + label_costs[label] >= result[source]) continue;
      result[source] = distance + label_costs[label];
      queue.push(result[source], source);
    }
  }
  return result;
}

std::vector<Cost> Projection::saturated_costs(const std::vector<Cost>& distances) const {
  std::vector<Cost> needed(operators.size(), -max_action_cost);
  for (std::size_t state = 0; state < states(); ++state) {
    if (distances[state] == infinite_cost) continue;
    for (const auto& [source, label] : incoming[state])
      needed[label] = std::max(needed[label], distances[source] - distances[state]);
  }
  return needed;
}

Projector::Projector(const Encoding& encoding, const Budget& budget)
    : encoding_(encoding),
      budget_(budget),
      factors_(make_factors(encoding, budget)),
      keys_(encoding.operators()) {
  mutexes_of_ = Rows<std::uint32_t>::collect(factors_.size(), [&](const auto& put) {
    for (std::uint32_t row = 0; row < encoding.mutexes.size(); ++row) {
      const auto members = encoding.mutexes[row];
      for (std::size_t i = 0; i < members.size(); ++i)
        if (i == 0 || members[i].variable != members[i - 1].variable) put(members[i].variable, row);
    }
  });
  for (const Factor& factor : factors_)
    work_ +=
        work_of::factor_operator * factor.touches.size() + work_of::factor_move * factor.moves.items().size();
}

std::optional<Projection> Projector::project(const Pattern& pattern, std::size_t most_edges) {
  Projection projection;
  std::uint32_t states = 1;
  double keys = 1;
  for (const VariableId id : pattern) {
    const Factor& factor = factors_[id];
    if (std::size_t{states} * factor.size > most_edges) return std::nullopt;
    projection.digits.push_back({factor.variable, factor.size, states});
    states *= factor.size;
    keys *= static_cast<double>(factor.moves.size());
  }
  if (keys > 1e19) return std::nullopt;  // A label's key must fit a word.

  const std::vector<Word> labels = find_labels(pattern, projection.operators);
  const std::vector<bool> possible = find_possible(pattern, projection.digits, states);
  transitions_.clear();
  for (const std::uint32_t label : polled_below(labels.size(), budget_)) {
    add_transitions(pattern, labels[label], label, possible);
    if (transitions_.size() > most_edges) return std::nullopt;
  }
  const auto reachable = find_reachable(abstract_state(projection.digits, encoding_.initial.data()), states);
  projection.incoming = Rows<Projection::Edge>::collect(states, [&](const auto& put) {
    budget_.check();
    for (const auto& [from, to, label] : transitions_)
      if (reachable[from]) put(to, {from, label});
  });

  projection.goals = {0};
  for (std::size_t i = 0; i < pattern.size(); ++i)
    for (const std::uint32_t partial : std::exchange(projection.goals, {}))
      for (const std::uint32_t value : factors_[pattern[i]].goal_values)
        projection.goals.push_back(partial + value * projection.digits[i].stride);
  std::erase_if(projection.goals, [&](std::uint32_t goal) { return !reachable[goal]; });
  work_ += work_of::projection(states) + work_of::stored_transition * transitions_.size();
  return projection;
}

std::vector<Word> Projector::find_labels(const Pattern& pattern, Rows<OperatorId>& operators) {
  Word unit = 1;
  for (const VariableId id : pattern) {
    for (const auto& [op, behaviour] : factors_[id].touches) keys_[op] += unit * behaviour;
    unit *= factors_[id].moves.size();
    work_ += work_of::label_lookup * factors_[id].touches.size();
  }
  std::vector<std::pair<Word, OperatorId>> keyed;
  for (const VariableId id : pattern)
    for (const auto& [op, behaviour] : factors_[id].touches)
      if (factors_[id].changes[behaviour] && keys_[op] != 0)
        keyed.emplace_back(std::exchange(keys_[op], 0), op);
  for (const VariableId id : pattern)
    for (const auto& [op, behaviour] : factors_[id].touches) keys_[op] = 0;
  polled_sort(keyed, budget_);
  work_ += work_of::label_sorting * keyed.size();

  std::vector<Word> labels;
  std::vector<OperatorId> row;
  for (std::size_t i = 0; i < keyed.size(); ++i) {
    row.push_back(keyed[i].second);
    if (i + 1 < keyed.size() && keyed[i + 1].first == keyed[i].first) continue;
    labels.push_back(keyed[i].first);
    operators.push_back(row);
    row.clear();
  }
  return labels;
}

/// An abstract state with two facts that exclude each other stands for no reachable state.
std::vector<bool> Projector::find_possible(const Pattern& pattern, const std::vector<Digit>& digits,
                                           std::size_t states) {
  std::vector<bool> possible(states, true);
  if (!encoding_.switches.is_on(PlannerShortCut::abstract_mutexes)) return possible;
  std::vector<std::uint32_t> rows;
  for (const VariableId id : pattern) rows.insert(rows.end(), mutexes_of_[id].begin(), mutexes_of_[id].end());
  std::ranges::sort(rows);
  std::vector<std::uint8_t> present;
  for (auto row = rows.begin(); (row = std::adjacent_find(row, rows.end())) != rows.end();
       row = std::upper_bound(row, rows.end(), *row)) {
    budget_.check();
    present.assign(states, 0);
    for (std::size_t i = 0; i < pattern.size(); ++i) {
      const auto [variable, size, stride] = digits[i];
      if (size == 1) continue;
      for (const Assignment& member :
           std::ranges::equal_range(encoding_.mutexes[*row], pattern[i], {}, &Assignment::variable))
        for (std::size_t run = std::size_t{member.value} * stride; run < states;
             run += std::size_t{size} * stride)
          for (std::size_t state = run; state < run + stride; ++state)
            if (++present[state] > 1) possible[state] = false;
    }
    work_ += work_of::abstract_mutex(states);
  }
  return possible;
}

void Projector::add_transitions(const Pattern& pattern, Word key, std::uint32_t label,
                                const std::vector<bool>& possible) {
  product_.assign(1, {0, 0});
  std::uint32_t stride = 1;
  for (const VariableId id : pattern) {
    const Factor& factor = factors_[id];
    std::swap(partial_, product_);
    product_.clear();
    for (const Move& move : factor.moves[key % factor.moves.size()])
      for (const auto& [from, to] : partial_)
        product_.push_back({from + move.from * stride, to + move.to * stride});
    key /= factor.moves.size();
    stride *= factor.size;
  }
  for (const auto& [from, to] : product_)
    if (possible[from] && possible[to]) transitions_.push_back({from, to, label});
  work_ += work_of::label_variable * pattern.size() + work_of::product_move * product_.size();
}

/// The abstract state of a reachable state is reachable, and search asks about no other.
std::vector<bool> Projector::find_reachable(std::uint32_t initial, std::size_t states) const {
  std::vector<bool> reachable(states, !encoding_.switches.is_on(PlannerShortCut::abstract_reachability));
  const auto outgoing = Rows<std::uint32_t>::collect(states, [&](const auto& put) {
    budget_.check();
    for (const Transition& transition : transitions_) put(transition.from, transition.to);
  });
  std::vector<std::uint32_t> found = {initial};
  reachable[initial] = true;
  for (std::size_t next = 0; next < found.size(); ++next) {
    for (const std::uint32_t target : outgoing[found[next]]) {
      if (!reachable[target]) found.push_back(target);
      reachable[target] = true;
    }
  }
  return reachable;
}

}  // namespace retort::planner
