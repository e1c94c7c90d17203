#include "planner/heuristics/pattern_databases/partitioning.hpp"

#include <array>

namespace retort::planner {
namespace {

/// The distances of one order, by projection and abstract state. Empty where all are 0.
using OrderTables = std::vector<std::vector<std::int32_t>>;

/// The pattern databases. A state's distances under all orders lie side by side, and are added as vectors.
struct Databases {
  static constexpr std::size_t lanes = 4;
  /// Each order makes every lookup slower, and the later ones seldom raise the bound.
  static constexpr std::size_t most_orders = 64;
  /// In the first lane.
  static constexpr std::int32_t dead_end = -1;
  using Block = std::array<std::int32_t, lanes>;

  Rows<Digit> digits;
  std::vector<std::vector<Block>> distances;
  std::size_t blocks = 0;
};

class PatternDatabaseHeuristic final : public Heuristic {
 public:
  explicit PatternDatabaseHeuristic(std::shared_ptr<const Databases> databases)
      : databases_(std::move(databases)) {}

  std::unique_ptr<Heuristic> copy() const override {
    return std::make_unique<PatternDatabaseHeuristic>(*this);
  }

  Cost estimate(const Word* state) override {
    const auto& [digits, distances, blocks] = *databases_;
    spend(work_of::database_lookup + digits.items().size() + digits.size() * (2 + blocks / 2));
    std::array<Databases::Block, Databases::most_orders / Databases::lanes> sums{};
    for (std::size_t i = 0; i < digits.size(); ++i) {
      const Databases::Block* row = &distances[i][abstract_state(digits[i], state) * blocks];
      if (row[0][0] == Databases::dead_end) return infinite_cost;
      for (std::size_t block = 0; block < blocks; ++block)
        for (std::size_t lane = 0; lane < Databases::lanes; ++lane) sums[block][lane] += row[block][lane];
    }
    std::int32_t best = 0;
    for (std::size_t block = 0; block < blocks; ++block) best = std::max(best, std::ranges::max(sums[block]));
    return best;
  }

 private:
  std::shared_ptr<const Databases> databases_;
};

class Partitioner {
 public:
  Partitioner(const Encoding& encoding, const std::vector<Projection>& projections, const Rows<Word>& samples,
              const Budget& budget)
      : encoding_(encoding), projections_(projections), budget_(budget), best_(samples.size(), -1) {
    for (const Projection& projection : projections) {
      alone_.push_back(projection.distances(encoding.costs, queue_, budget));
      std::vector<std::uint32_t>& states = sampled_.emplace_back();
      for (std::size_t i = 0; i < samples.size(); ++i)
        states.push_back(abstract_state(projection.digits, samples[i].data()));
      // One pass over the projection here, and two in `measure_stolen_costs`.
      work_ += 3 * projection.work() + work_of::sample_lookup * samples.size();
    }
    measure_stolen_costs();
  }

  Work work() const { return work_; }
  bool is_full() const { return orders_.size() == Databases::most_orders; }

  /// First each projection takes only what the sample's own distance needs, then whatever is left.
  void try_order_for(std::size_t sample) {
    if (is_dead_end(sample) && !orders_.empty()) return;
    const std::vector<std::size_t> order = order_for(sample);
    std::vector<Cost> costs = encoding_.costs;
    OrderTables tables(projections_.size());
    for (const std::size_t i : order) saturate(i, sampled_[i][sample], costs, tables[i]);
    for (const std::size_t i : order) saturate(i, std::nullopt, costs, tables[i]);
    if (improves(tables)) orders_.push_back(std::move(tables));
  }

  bool is_used(std::size_t projection) const {
    const auto is_dead = [&](std::uint32_t state) { return alone_[projection][state] == infinite_cost; };
    return std::ranges::any_of(orders_,
                               [&](const OrderTables& tables) { return !tables[projection].empty(); }) ||
           std::ranges::any_of(sampled_[projection], is_dead);
  }

  Databases databases() const {
    Databases result{.blocks = (orders_.size() + Databases::lanes - 1) / Databases::lanes};
    for (std::size_t i = 0; i < projections_.size(); ++i) {
      if (!is_used(i)) continue;
      result.digits.push_back(projections_[i].digits);
      auto& rows = result.distances.emplace_back(projections_[i].states() * result.blocks);
      for (const std::size_t order : polled_below(orders_.size(), budget_)) {
        const std::vector<std::int32_t>& table = orders_[order][i];
        for (std::size_t state = 0; state < table.size(); ++state)
          rows[state * result.blocks + order / Databases::lanes][order % Databases::lanes] = table[state];
      }
      for (std::size_t state = 0; state < projections_[i].states(); ++state)
        if (alone_[i][state] == infinite_cost) rows[state * result.blocks][0] = Databases::dead_end;
    }
    return result;
  }

 private:
  /// A projection's *stolen costs* are those that it wants and the others want too.
  void measure_stolen_costs() {
    std::vector<std::vector<Cost>> wanted;
    std::vector<double> surplus(encoding_.costs.begin(), encoding_.costs.end());
    const auto for_each_want = [&](std::size_t i, const auto& visit) {
      budget_.check();
      for (std::size_t label = 0; label < wanted[i].size(); ++label)
        if (wanted[i][label] > 0)
          for (const OperatorId op : projections_[i].operators[label])
            visit(op, static_cast<double>(wanted[i][label]));
    };
    for (std::size_t i = 0; i < projections_.size(); ++i) {
      wanted.push_back(projections_[i].saturated_costs(alone_[i]));
      for_each_want(i, [&](OperatorId op, double want) { surplus[op] -= want; });
    }
    stolen_costs_.assign(projections_.size(), 1);
    for (std::size_t i = 0; i < projections_.size(); ++i)
      for_each_want(
          i, [&](OperatorId op, double want) { stolen_costs_[i] += std::clamp(-surplus[op], 0.0, want); });
  }

  bool is_dead_end(std::size_t sample) const {
    for (std::size_t i = 0; i < projections_.size(); ++i)
      if (alone_[i][sampled_[i][sample]] == infinite_cost) return true;
    return false;
  }

  /// Those first that say most about the sample for what they take from the others.
  std::vector<std::size_t> order_for(std::size_t sample) const {
    std::vector<std::size_t> order(projections_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::stable_sort(order, std::greater(), [&](std::size_t i) {
      return static_cast<double>(alone_[i][sampled_[i][sample]]) / stolen_costs_[i];
    });
    return order;
  }

  /// With a `focus`, no distance counts for more than that state's.
  void saturate(std::size_t i, std::optional<std::uint32_t> focus, std::vector<Cost>& costs,
                std::vector<std::int32_t>& table) {
    std::vector<Cost> distances = projections_[i].distances(costs, queue_, budget_);
    work_ += projections_[i].work();
    // Two passes over all the projections must add up within 32 bits.
    Cost ceiling = INT32_MAX / (2 * projections_.size());
    if (focus) ceiling = std::min(ceiling, distances[*focus]);
    bool says_something = false;
    for (Cost& distance : distances) {
      if (distance == infinite_cost) continue;
      distance = std::min(distance, ceiling);
      says_something |= distance > 0;
    }
    if (!says_something) return;
    take_saturated_costs(projections_[i], distances, costs);
    table.resize(distances.size());
    for (std::size_t state = 0; state < table.size(); ++state)
      if (distances[state] != infinite_cost) table[state] += static_cast<std::int32_t>(distances[state]);
    work_ += projections_[i].work();
  }

  bool improves(const OrderTables& tables) {
    std::vector<Cost> sums(best_.size());
    for (std::size_t i = 0; i < tables.size(); ++i)
      if (!tables[i].empty())
        for (std::size_t sample = 0; sample < sums.size(); ++sample)
          sums[sample] += tables[i][sampled_[i][sample]];
    work_ += tables.size() * sums.size() / 2;
    bool better = false;
    for (std::size_t sample = 0; sample < sums.size(); ++sample) {
      better |= sums[sample] > best_[sample];
      best_[sample] = std::max(best_[sample], sums[sample]);
    }
    return better;
  }

  const Encoding& encoding_;
  const std::vector<Projection>& projections_;
  const Budget& budget_;
  // By projection.
  std::vector<std::vector<Cost>> alone_;             // Its distances with all the costs to itself.
  std::vector<std::vector<std::uint32_t>> sampled_;  // The samples' abstract states.
  std::vector<double> stolen_costs_;
  std::vector<OrderTables> orders_;
  std::vector<Cost> best_;  // By sample.
  CostQueue queue_;
  Work work_ = 0;
};

}  // namespace

void take_saturated_costs(const Projection& projection, const std::vector<Cost>& distances,
                          std::vector<Cost>& costs) {
  const std::vector<Cost> needed = projection.saturated_costs(distances);
  for (std::size_t label = 0; label < needed.size(); ++label)
    for (const OperatorId op : projection.operators[label])
      costs[op] = std::min(costs[op] - needed[label], max_action_cost);
}

Partitioning partition_costs(const Encoding& encoding, std::vector<Projection>& projections,
                             const Rows<Word>& samples, Work allowance, const Budget& budget) {
  Partitioner partitioner(encoding, projections, samples, budget);
  for (std::size_t sample = 0; sample < samples.size(); ++sample) {
    partitioner.try_order_for(sample);
    if (partitioner.is_full() || partitioner.work() >= allowance) break;
  }
  Partitioning result{
      std::make_unique<PatternDatabaseHeuristic>(std::make_shared<Databases>(partitioner.databases())),
      partitioner.work()};
  std::vector<Projection> used;
  for (std::size_t i = 0; i < projections.size(); ++i)
    if (partitioner.is_used(i)) used.push_back(std::move(projections[i]));
  projections = std::move(used);
  return result;
}

}  // namespace retort::planner
