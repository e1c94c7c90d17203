#include "planner/search/satisficing/greedy.hpp"

#include <utility>

namespace retort::planner {

GreedySearch::GreedySearch(const SuccessorGenerator& successors, const Relaxation& relaxation,
                           const Landmarks& landmarks, Style style, Budget& budget)
    : successors_(successors),
      encoding_(successors.encoding()),
      relaxation_(relaxation),
      budget_(budget),
      style_(style),
      has_counters_(encoding_.has_counters()),
      relaxed_plan_(relaxation, style == Style::bold ? Weighing::by_steps_and_cost : Weighing::by_steps),
      rehearsal_(relaxation, relaxed_plan_, budget),
      landmark_count_(landmarks, relaxation.propositions()),
      novelty_(relaxation),
      table_(encoding_.words, sizeof(Node) + landmark_count_.words() * sizeof(Word), budget),
      urgent_(table_.insert(encoding_.initial.data()).id),
      state_(encoding_.words) {
  table_.set_note(urgent_, Node{.parent = no_state});
  std::fill_n(met_by(urgent_), landmark_count_.words(), 0);
  if (encoding_.is_goal(encoding_.initial.data())) plan_.emplace();
}

SearchCounters GreedySearch::counters() const {
  SearchCounters result = counters_;
  result.states = table_.size();
  return result;
}

void GreedySearch::step() {
  StateId id = std::exchange(urgent_, no_state);
  if (id == no_state) {
    const std::optional<OpenLists::Step> next = open_.pop();
    exhausted_ = !next;
    if (next) id = reach(next->from, next->op);
  }
  if (!is_finished() && !table_.note<Node>(id).expanded) expand(id);
}

StateId GreedySearch::reach(StateId parent, OperatorId op) {
  successors_.apply(op, table_[parent], state_.data());
  const auto [id, is_new] = table_.insert(state_.data());
  work_ += 100 + 4 * encoding_.words;
  counters_.duplicates += is_new ? 0 : 1;
  if (!is_new) return id;
  table_.set_note(id, Node{parent, op, false});
  std::copy_n(met_by(parent), landmark_count_.words(), met_by(id));
  if (!plan_ && encoding_.is_goal(state_.data())) plan_ = path_to<Node>(table_, id);
  return id;
}

void GreedySearch::meet_landmarks(StateId id) {
  relaxation_.list_true(table_[id], holding_);
  landmark_count_.meet(holding_, met_by(id));
  work_ += 5 * holding_.size();
}

void GreedySearch::expand(StateId id) {
  auto node = table_.note<Node>(id);
  node.expanded = true;
  table_.set_note(id, node);
  ++counters_.evaluated;
  meet_landmarks(id);
  const Cost plan_weight = relaxed_plan_.find(table_[id], holding_);
  // Every plan is a relaxed plan too, so a state that has no relaxed plan is a dead end.
  if (plan_weight == infinite_cost && encoding_.switches.is_on(PlannerShortCut::dead_ends)) return;
  const Estimates estimates{plan_weight, landmark_count_.count_due(met_by(id))};
  work_ += 300 + 5 * estimates.landmarks_due;
  reward_progress(estimates);
  open_successors(id, estimates);
  if (style_ == Style::bold && encoding_.switches.is_on(PlannerShortCut::look_ahead)) look_ahead(id);
}

void GreedySearch::reward_progress(Estimates estimates) {
  if (estimates.plan_weight < best_.plan_weight || estimates.landmarks_due < best_.landmarks_due)
    open_.boost_preferred(style_ == Style::bold ? 1000 : 10);
  best_ = {std::min(best_.plan_weight, estimates.plan_weight),
           std::min(best_.landmarks_due, estimates.landmarks_due)};
}

/// Returns how many are preferred. Those come first.
std::uint32_t GreedySearch::list_applicable(StateId id) {
  applicable_.clear();
  std::uint32_t preferred = 0;
  successors_.for_each_applicable(table_[id], [&](OperatorId op) {
    applicable_.push_back(op);
    if (relaxed_plan_.contains(op)) std::swap(applicable_.back(), applicable_[preferred++]);
  });
  rehearsal_.sort_by_harm(std::span(applicable_).first(preferred), table_[id]);
  ++counters_.expanded;
  counters_.generated += applicable_.size();
  work_ += 10 * applicable_.size();
  return preferred;
}

void GreedySearch::open_successors(StateId id, Estimates estimates) {
  const auto [plan_weight, landmarks_due] = estimates;
  const std::uint32_t preferred_count = list_applicable(id);
  const OpenLists::Steps all = open_.store(id, applicable_);
  const OpenLists::Steps preferred{id, preferred_count, all.first};
  open_.push(OpenLists::by_plan, {plan_weight, 0}, all);
  open_.push(OpenLists::preferred_by_plan, {plan_weight, 0}, preferred);
  open_.push(OpenLists::by_landmarks, {landmarks_due, 0}, all);
  open_.push(OpenLists::preferred_by_landmarks, {landmarks_due, 0}, preferred);
  if (style_ == Style::bold) return;
  const OpenLists::Rank novelty{novelty_.measure(landmarks_due, holding_), landmarks_due};
  open_.push(OpenLists::by_novelty, novelty, all);
  open_.push(OpenLists::preferred_by_novelty, novelty, preferred);
  open_.push(OpenLists::by_rarity, {times_seen_[{plan_weight, landmarks_due}]++, plan_weight}, all);
  // Counters may make endless plateaus, which must not hide a plan.
  if (has_counters_) open_.push(OpenLists::by_age, {0, 0}, all);
}

// Each step is tested on the real state before it is taken. The state's own successors are open already, so
// the jump only adds to what is searched.
void GreedySearch::look_ahead(StateId id) {
  const Path& steps = rehearsal_.follow(table_[id]);
  if (steps.size() < 2) return;
  // The states on the way are not needed then, and may be both many and large.
  if (rehearsal_.has_reached_goal()) {
    plan_ = path_to<Node>(table_, id);
    plan_->insert(plan_->end(), steps.begin(), steps.end());
    return;
  }
  for (const OperatorId op : steps) {
    budget_.check();
    id = reach(id, op);
    meet_landmarks(id);
  }
  urgent_ = id;
}

}  // namespace retort::planner
