#include "planner/search/satisficing/greedy.hpp"

#include <numeric>
#include <utility>

namespace retort::planner {
namespace {

/// The open lists are one for each heuristic, and then these.
enum ExploringList : std::uint8_t { by_novelty, by_type, by_age, exploring_lists };

}  // namespace

GreedySearch::GreedySearch(const SuccessorGenerator& successors, GreedyOptions options, Budget& budget,
                           SearchParameters parameters)
    : SearchAlgorithm(successors.encoding(), std::move(parameters)),
      successors_(successors),
      budget_(budget),
      options_(std::move(options)),
      path_words_(std::transform_reduce(options_.heuristics.begin(), options_.heuristics.end(),
                                        std::size_t{0}, std::plus(), std::mem_fn(&Heuristic::path_words))),
      table_(encoding_.words, sizeof(Node) + path_words_ * sizeof(Word), budget),
      open_(options_.heuristics.size() + exploring_lists),
      urgent_(table_.insert(encoding_.initial.data()).id),
      best_estimates_(options_.heuristics.size(), infinite_cost),
      state_(encoding_.words) {
  assert(!options_.heuristics.empty());
  table_.set_note(urgent_, Node{.parent = no_state});
  std::fill_n(table_.words_after<Node>(urgent_), path_words_, 0);
  if (is_better_goal(encoding_.initial.data(), 0)) offer({});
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
  // No cost is negative, so no cheaper plan passes through a goal.
  if (id == no_state || table_.note<Node>(id).expanded || encoding_.is_goal(table_[id])) return;
  expand(id);
  for (const auto& heuristic : options_.heuristics) work_ += heuristic->take_work();
  if (options_.novelty) work_ += options_.novelty->take_work();
}

StateId GreedySearch::reach(StateId parent, OperatorId op) {
  const Cost g = g_after(table_.note<Node>(parent).g, encoding_.cost_in(op, table_[parent]));
  if (g >= parameters_.cost_bound) return no_state;
  successors_.apply(op, table_[parent], state_.data());
  const auto [id, is_new] = table_.insert(state_.data());
  work_ += work_of::lone_successor(encoding_.words);
  counters_.duplicates += is_new ? 0 : 1;
  if (!is_new && (!reopens_ || table_.note<Node>(id).g <= g)) return id;
  table_.set_note(id, Node{g, parent, op, false});
  std::copy_n(table_.words_after<Node>(parent), path_words_, table_.words_after<Node>(id));
  if (is_better_goal(state_.data(), g)) offer(path_to<Node>(table_, id));
  return id;
}

void GreedySearch::extend_path(StateId id) {
  for (Word* path = table_.words_after<Node>(id); const auto& heuristic : options_.heuristics)
    heuristic->extend_path(table_[id], std::exchange(path, path + heuristic->path_words()));
}

bool GreedySearch::evaluate(StateId id) {
  ++counters_.evaluated;
  extend_path(id);
  estimates_.clear();
  for (const auto& heuristic : options_.heuristics) {
    estimates_.push_back(heuristic->estimate(table_[id]));
    if (estimates_.back() == infinite_cost && encoding_.switches.is_on(PlannerShortCut::dead_ends))
      return false;
  }
  return true;
}

void GreedySearch::expand(StateId id) {
  auto node = table_.note<Node>(id);
  node.expanded = true;
  table_.set_note(id, node);
  if (!evaluate(id)) return;
  if (!std::ranges::equal(estimates_, best_estimates_, std::greater_equal()))
    open_.boost_preferred(options_.boost);
  std::ranges::transform(estimates_, best_estimates_, best_estimates_.begin(), std::ranges::min);
  open_successors(id, node.g);
  if (options_.looks_ahead) look_ahead(id);
}

void GreedySearch::open_successors(StateId id, Cost g) {
  applicable_.clear();
  successors_.for_each_applicable(table_[id], [&](OperatorId op) { applicable_.push_back(op); });
  const std::size_t preferred = options_.heuristics.front()->prefer(applicable_, table_[id]);
  ++counters_.expanded;
  counters_.generated += applicable_.size();
  work_ += work_of::greedy_expansion(applicable_.size());

  const OpenLists::Steps steps = open_.store(id, applicable_);
  const std::size_t heuristics = estimates_.size();
  for (std::size_t i = 0; i < heuristics; ++i)
    open_.push(i, {f_of(parameters_.weight ? g : 0, estimates_[i]), estimates_[i]}, steps, preferred);
  if (!options_.novelty) return;
  const Cost first = estimates_.front();
  const Cost last = estimates_.back();
  open_.push(heuristics + by_novelty, {options_.novelty->measure(last, table_[id]), last}, steps, preferred);
  open_.push(heuristics + by_type, {times_seen_[{first, last}]++, first}, steps);
  // Numbers may make endless plateaus, which must not hide a plan.
  if (may_be_endless_) open_.push(heuristics + by_age, {0, 0}, steps);
}

// The state's own successors are open already, so the jump only adds to what is searched.
void GreedySearch::look_ahead(StateId id) {
  const std::span<const OperatorId> steps = options_.heuristics.front()->look_ahead(table_[id]);
  if (steps.size() < 2) return;
  copy_state(table_[id], encoding_.words, state_.data());
  for (const OperatorId op : steps) encoding_.apply(op, state_.data());
  // The states on the way to a goal are not needed, and may be both many and large.
  if (encoding_.is_goal(state_.data())) {
    Path plan = path_to<Node>(table_, id);
    plan.insert(plan.end(), steps.begin(), steps.end());
    return offer(std::move(plan));
  }
  for (const OperatorId op : polled(steps, budget_)) {
    id = reach(id, op);
    if (id == no_state) break;
    extend_path(id);
  }
  urgent_ = id;
}

}  // namespace retort::planner
