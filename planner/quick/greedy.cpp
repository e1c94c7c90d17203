#include "planner/quick/greedy.hpp"

namespace retort::planner {

GreedySearch::GreedySearch(const Successors& successors, const Relaxation& relaxation,
                           const Landmarks& landmarks, GreedyStyle style, Budget& budget)
    : successors_(successors),
      encoding_(successors.encoding()),
      relaxation_(relaxation),
      style_(style),
      relaxed_plan_(relaxation, style.weighing),
      landmark_count_(landmarks, relaxation.propositions()),
      novelty_(relaxation.propositions()),
      table_(encoding_.words, sizeof(Node) + landmark_count_.words() * sizeof(Word), budget),
      state_(encoding_.words) {
  urgent_ = table_.insert(encoding_.initial.data()).id;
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
  const StateId id = urgent_ != no_state ? std::exchange(urgent_, no_state) : take_next();
  if (!is_finished() && !table_.note<Node>(id).expanded) expand(id);
}

StateId GreedySearch::take_next() {
  OpenList* list = nullptr;
  for (OpenList& other : open_)
    if (!other.queue.empty() && (list == nullptr || other.turns < list->turns)) list = &other;
  exhausted_ = list == nullptr;
  if (exhausted_) return no_state;
  ++list->turns;
  Choices& choices = list->queue.top();
  const StateId parent = choices.parent;
  const OperatorId op = operators_[choices.next++];
  if (--choices.left == 0) list->queue.pop();
  return reach(parent, op);
}

StateId GreedySearch::reach(StateId parent, OperatorId op) {
  successors_.apply(op, table_[parent], state_.data());
  const auto [id, is_new] = table_.insert(state_.data());
  work_ += 100 + 4 * encoding_.words;
  if (!is_new) return id;
  table_.set_note(id, Node{parent, op, false});
  std::copy_n(met_by(parent), landmark_count_.words(), met_by(id));
  if (encoding_.is_goal(state_.data())) {
    plan_.emplace();
    for (auto node = table_.note<Node>(id); node.parent != no_state; node = table_.note<Node>(node.parent))
      plan_->push_back(node.op);
    std::ranges::reverse(*plan_);
  }
  return id;
}

void GreedySearch::expand(StateId id) {
  auto node = table_.note<Node>(id);
  node.expanded = true;
  table_.set_note(id, node);
  ++counters_.evaluated;
  relaxation_.list_true(table_[id], holding_);
  const Cost plan_weight = relaxed_plan_.find(table_[id], holding_);
  if (plan_weight == infinite_cost) return;
  landmark_count_.meet(holding_, met_by(id));
  const Cost landmarks_due = landmark_count_.count_due(met_by(id));
  work_ += 300 + 5 * holding_.size() + 5 * landmarks_due;

  if (plan_weight < best_plan_weight_ || landmarks_due < fewest_landmarks_due_) {
    open_[by_plan_preferred].turns -= style_.boost;
    open_[by_landmarks_preferred].turns -= style_.boost;
  }
  best_plan_weight_ = std::min(best_plan_weight_, plan_weight);
  fewest_landmarks_due_ = std::min(fewest_landmarks_due_, landmarks_due);
  open_successors(id, plan_weight, landmarks_due);
  if (style_.looks_ahead) urgent_ = look_ahead(id);
}

void GreedySearch::open_successors(StateId id, Cost plan_weight, Cost landmarks_due) {
  const std::size_t first = operators_.size();
  std::uint32_t preferred = 0;
  successors_.for_each_applicable(table_[id], [&](OperatorId op) {
    operators_.push_back(op);
    if (relaxed_plan_.contains(op)) std::swap(operators_.back(), operators_[first + preferred++]);
  });
  const auto all = static_cast<std::uint32_t>(operators_.size() - first);
  ++counters_.expanded;
  counters_.generated += all;
  work_ += 10 * all;
  if (all == 0) return;
  open_[by_plan].queue.push({plan_weight, 0}, {id, all, first});
  open_[by_landmarks].queue.push({landmarks_due, style_.novelty & 4 ? plan_weight : 0}, {id, all, first});
  if (style_.novelty & 3) {
    const int novelty = novelty_.measure(landmarks_due, holding_, holding_);
    open_[by_novelty].queue.push({novelty, landmarks_due}, {id, all, first});
  }
  if (preferred == 0) return;
  open_[by_plan_preferred].queue.push({plan_weight, 0}, {id, preferred, first});
  open_[by_landmarks_preferred].queue.push({landmarks_due, style_.novelty & 4 ? plan_weight : 0},
                                           {id, preferred, first});
}

/// Applies the relaxed plan's steps for as long as some apply. Returns the last state, if it is worth a look.
StateId GreedySearch::look_ahead(StateId id) {
  Path waiting = relaxed_plan_.steps();
  std::size_t taken = 0;
  const auto take = [&](OperatorId op) {
    id = reach(id, op);
    relaxation_.list_true(table_[id], holding_);
    landmark_count_.meet(holding_, met_by(id));
    work_ += 5 * holding_.size();
    ++taken;
  };
  for (bool moved = true; moved && !plan_;) {
    work_ += 10 * waiting.size();
    moved = 0 < std::erase_if(waiting, [&](OperatorId op) {
              if (plan_ || !encoding_.is_applicable(op, table_[id])) return false;
              take(op);
              return true;
            });
    for (auto step = waiting.begin(); !moved && step != waiting.end(); ++step) {
      work_ += 100;
      if (const auto other = substitute(*step, table_[id])) {
        take(*other);
        waiting.erase(step);
        moved = true;
        break;
      }
    }
  }
  return taken > 1 ? id : no_state;
}

/// An applicable operator that achieves something that the relaxed plan wanted this one for.
std::optional<OperatorId> GreedySearch::substitute(OperatorId op, const Word* state) const {
  for (const Assignment& effect : encoding_.effects[op]) {
    if (encoding_.holds(effect, state) || !relaxed_plan_.supports(op, relaxation_.of(effect))) continue;
    for (const OperatorId other : relaxation_.achievers[relaxation_.of(effect)])
      if (encoding_.is_applicable(other, state)) return other;
  }
  return std::nullopt;
}

}  // namespace retort::planner
