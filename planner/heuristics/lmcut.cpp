// Each round computes h-max, and takes the zone of propositions from which the goal follows at no cost,
// through each operator's dearest precondition. Every plan uses an operator that enters the zone, so the
// cheapest one's cost is counted and taken off them all. Two things save time: the cut is not narrowed by
// a walk from the state, and a successor inherits the cuts of its parent that its operator is not in.
// Both keep the bound admissible. A larger cut is still one that every plan crosses. And a plan from the
// successor is, with the operator before it, a plan from the parent, so it crosses each of those cuts itself.
#include "planner/heuristics/lmcut.hpp"

#include "planner/heuristics/cost_queue.hpp"

namespace retort::planner {
namespace {

class LandmarkCut final : public Heuristic {
 public:
  LandmarkCut(const Relaxation& relaxation, const Budget& budget)
      : relaxation_(relaxation),
        budget_(budget),
        hmax_(relaxation.propositions()),
        zone_marks_(relaxation.propositions()) {
    for (OperatorId op = 0; op < relaxation.operators(); ++op) {
      fresh_.push_back({op < relaxation.goal_operator() ? relaxation.encoding.costs[op] : 0, unsupported,
                        static_cast<std::uint32_t>(relaxation.preconditions[op].size())});
    }
  }

  std::unique_ptr<Heuristic> copy() const override { return std::make_unique<LandmarkCut>(*this); }

  Cost estimate(const Word* state) override {
    operators_ = fresh_;
    return add_cuts(state, 0, [] {});
  }

  void enter(const Word* parent) override {
    if (!inherits_) return;
    operators_ = fresh_;
    inherited_ = fresh_;
    cuts_.clear();
    cut_costs_.clear();
    parent_bound_ = add_cuts(parent, 0, [&] {
      cuts_.push_back(cut_);
      cut_costs_.push_back(cut_cost_);
      for (const OperatorId op : cut_) inherited_[op].cost -= cut_cost_;
    });
  }

  Cost estimate_successor(OperatorId op, const Word* state, Cost enough) override {
    if (!inherits_) return estimate(state);
    if (parent_bound_ == infinite_cost) return infinite_cost;
    const Cost bound = parent_bound_ - (fresh_[op].cost - inherited_[op].cost);
    if (bound > enough) return bound;
    operators_ = inherited_;
    for (std::size_t cut = 0; cut < cuts_.size() && bound < parent_bound_; ++cut) {
      if (std::ranges::find(cuts_[cut], op) == cuts_[cut].end()) continue;
      for (const OperatorId member : cuts_[cut]) operators_[member].cost += cut_costs_[cut];
    }
    spend(cuts_.items().size() / 2);
    return add_cuts(state, bound, [] {});
  }

 private:
  static constexpr Proposition unsupported = UINT32_MAX;

  struct Operator {
    Cost cost;              ///< What the cuts so far have left.
    Proposition supporter;  ///< Its dearest precondition, once all are reached.
    std::uint32_t waiting;
  };

  template <typename OnCut>
  Cost add_cuts(const Word* state, Cost bound, const OnCut& on_cut) {
    compute_hmax(state);
    if (hmax_[Relaxation::goal] == infinite_cost) return infinite_cost;
    while (hmax_[Relaxation::goal] > 0) {
      budget_.check();
      find_cut();
      assert(cut_cost_ > 0 && cut_cost_ < infinite_cost);
      on_cut();
      bound += cut_cost_;
      update_hmax();
    }
    return bound;
  }

  void offer_effects(OperatorId op, Cost hmax) {
    for (const Proposition effect : relaxation_.effects[op]) {
      if (hmax >= hmax_[effect]) continue;
      hmax_[effect] = hmax;
      queue_.push(hmax, effect);
    }
  }

  void compute_hmax(const Word* state) {
    std::ranges::fill(hmax_, infinite_cost);
    queue_.clear();
    relaxation_.list_true(state, goal_zone_);
    for (const Proposition proposition : goal_zone_) {
      hmax_[proposition] = 0;
      queue_.push(0, proposition);
    }
    Work work = work_of::relaxed_exploration + operators_.size();
    while (!queue_.empty() && hmax_[Relaxation::goal] > 0) {
      const auto [hmax, proposition] = queue_.pop();
      if (hmax > hmax_[proposition]) continue;
      work += work_of::hmax_proposition(relaxation_.consumers[proposition].size());
      for (const OperatorId id : relaxation_.consumers[proposition]) {
        Operator& op = operators_[id];
        if (--op.waiting > 0) continue;
        op.supporter = proposition;
        offer_effects(id, hmax + op.cost);
      }
    }
    spend(work);
  }

  void find_cut() {
    ++zone_mark_;
    goal_zone_.assign(1, Relaxation::goal);
    cut_.clear();
    for (std::size_t next = 0; next < goal_zone_.size(); ++next) {
      spend(work_of::goal_zone_proposition(relaxation_.achievers[goal_zone_[next]].size()));
      for (const OperatorId id : relaxation_.achievers[goal_zone_[next]]) {
        Operator& op = operators_[id];
        // A reached operator waits for nothing, so that count is free to mark it as listed.
        if (op.waiting > 0 || zone_marks_[op.supporter] == zone_mark_) continue;
        if (op.cost > 0) {
          op.waiting = 1;
          cut_.push_back(id);
        } else {
          zone_marks_[op.supporter] = zone_mark_;
          goal_zone_.push_back(op.supporter);
        }
      }
    }
    for (const OperatorId id : cut_) operators_[id].waiting = 0;
    std::erase_if(cut_, [&](OperatorId id) { return zone_marks_[operators_[id].supporter] == zone_mark_; });
    cut_cost_ = infinite_cost;
    for (const OperatorId id : cut_) cut_cost_ = std::min(cut_cost_, operators_[id].cost);
  }

  /// Chooses the operator's supporter again, since values have fallen, and passes the gain on.
  void support_again(OperatorId id) {
    Operator& op = operators_[id];
    Cost hmax = hmax_[op.supporter];
    for (const Proposition precondition : relaxation_.preconditions[id]) {
      if (hmax_[precondition] <= hmax) continue;
      hmax = hmax_[precondition];
      op.supporter = precondition;
    }
    offer_effects(id, hmax + op.cost);
  }

  void update_hmax() {
    queue_.clear();
    Work work = work_of::cut_operator * cut_.size();
    for (const OperatorId id : cut_) {
      operators_[id].cost -= cut_cost_;
      support_again(id);
    }
    while (!queue_.empty()) {
      const auto [hmax, proposition] = queue_.pop();
      if (hmax > hmax_[proposition]) continue;
      work += work_of::hmax_update(relaxation_.consumers[proposition].size());
      for (const OperatorId id : relaxation_.consumers[proposition])
        if (operators_[id].supporter == proposition) support_again(id);
    }
    spend(work);
  }

  const Relaxation& relaxation_;
  const Budget& budget_;
  bool inherits_ = relaxation_.encoding.switches.is_on(PlannerShortCut::inherited_cuts);
  std::vector<Operator> fresh_;
  std::vector<Operator> operators_;
  std::vector<Cost> hmax_;  // h-max, by proposition.
  CostQueue queue_;
  std::vector<Proposition> goal_zone_;
  std::vector<std::uint64_t> zone_marks_;
  std::uint64_t zone_mark_ = 0;
  std::vector<OperatorId> cut_;
  Cost cut_cost_ = 0;
  // What `enter` found.
  Cost parent_bound_ = 0;
  Rows<OperatorId> cuts_;
  std::vector<Cost> cut_costs_;
  std::vector<Operator> inherited_;
};

}  // namespace

std::unique_ptr<Heuristic> make_lmcut(const Relaxation& relaxation, const Budget& budget) {
  return std::make_unique<LandmarkCut>(relaxation, budget);
}

}  // namespace retort::planner
