#include "planner/search/optimal/astar.hpp"

#include <atomic>
#include <utility>

namespace retort::planner {

AStar::AStar(const SuccessorGenerator& successors, std::unique_ptr<Heuristic> heuristic, Context& context,
             SearchParameters parameters)
    : SearchAlgorithm(successors.encoding(), std::move(parameters)),
      context_(context),
      is_admissible_(heuristic->is_admissible()),
      path_words_(heuristic->path_words()),
      table_(encoding_.words, sizeof(Node) + path_words_ * sizeof(Word), context.budget),
      frontier_(successors, table_, context) {
  const StateId initial = table_.insert(encoding_.initial.data()).id;
  table_.set_note(initial, Node{.parent = no_state});
  std::fill_n(table_.words_after<Node>(initial), path_words_, 0);
  open(initial);
  change_heuristic(std::move(heuristic));
}

SearchCounters AStar::counters() const {
  return {table_.size(), frontier_.expanded(), frontier_.generated(), evaluated_, frontier_.duplicates()};
}

void AStar::open(StateId id) {
  const auto node = table_.note<Node>(id);
  const Cost least_cost = node.g + (is_admissible_ ? node.h : 0);
  if (node.h < infinite_cost && least_cost < parameters_.cost_bound)
    open_.push({f_of(node.g, node.h), node.h}, id);
}

template <typename Job>
void AStar::estimate_each(std::size_t items, std::size_t states, const Job& job) {
  const Work expected = states * (work_of::least_evaluation + estimating_ / (evaluated_ + 1));
  const std::size_t workers = std::min(items, context_.workers.count());
  while (heuristics_.size() < workers) heuristics_.push_back(heuristics_[0]->copy());
  // An estimate does not depend on which worker makes it, so they may take items as they come.
  const std::size_t run = items / (tuning::evaluation_runs_per_thread * workers + 1) + 1;
  std::atomic<std::size_t> next = 0;
  share_out(context_.workers, workers, expected, [&](std::size_t worker) {
    for (std::size_t first = next.fetch_add(run); first < items; first = next.fetch_add(run)) {
      for (std::size_t item = first; item < std::min(first + run, items); ++item) {
        context_.budget.check();
        job(item, *heuristics_[worker]);
      }
    }
  });
  Work done = 0;
  for (const auto& heuristic : heuristics_) done += heuristic->take_work();
  evaluated_ += states;
  estimating_ += done;
  work_ += done + work_of::astar_evaluation * states;
}

void AStar::change_heuristic(std::unique_ptr<Heuristic> heuristic) {
  assert(heuristic->is_admissible() == is_admissible_ && heuristic->path_words() == path_words_);
  heuristics_.clear();
  heuristics_.push_back(std::move(heuristic));
  std::vector<StateId> waiting;
  for (; !open_.empty(); open_.pop()) {
    context_.budget.check();
    const auto node = table_.note<Node>(open_.top());
    if (!node.expanded && f_of(node.g, node.h) == least_f()) waiting.push_back(open_.top());
  }
  estimate_each(waiting.size(), waiting.size(), [&](std::size_t item, Heuristic& own) {
    auto node = table_.note<Node>(waiting[item]);
    own.extend_path(table_[waiting[item]], table_.words_after<Node>(waiting[item]));
    node.h = std::max(node.h, own.estimate(table_[waiting[item]]));
    table_.set_note(waiting[item], node);
  });
  for (const StateId id : polled(waiting, context_.budget)) open(id);
}

void AStar::step() {
  take_batch();
  work_ += work_of::astar_batch;
  if (batch_.empty()) return;
  for (Arrivals& arrivals : arrivals_) arrivals.clear();
  frontier_.expand(batch_,
                   [&](std::size_t partition, const Arrival& arrival) { arrive(partition, arrival); });
  estimate_arrivals();
  for (const Arrival& arrival : successors_.items()) {
    const auto node = table_.note<Node>(arrival.state);
    if (node.parent == batch_[arrival.parent] && node.op == arrival.op) open(arrival.state);
  }
}

void AStar::take_batch() {
  batch_.clear();
  batch_nodes_.clear();
  batch_states_.clear();
  const std::size_t most = encoding_.switches.is_on(PlannerShortCut::batches)
                               ? frontier_.expanded() / tuning::expansions_per_batched_state + 1
                               : 1;
  std::size_t limit = 1;
  for (const Cost layer = least_f(); !open_.empty() && least_f() == layer && batch_.size() < limit;
       open_.pop()) {
    const StateId id = open_.top();
    auto node = table_.note<Node>(id);
    if (node.expanded || f_of(node.g, node.h) != layer) continue;
    if (is_better_goal(table_[id], node.g)) return offer(path_to<Node>(table_, id));
    if (batch_.empty()) limit = std::min(frontier_.batch_limit(), most);
    node.expanded = true;
    table_.set_note(id, node);
    batch_.push_back(id);
    batch_nodes_.push_back(node);
    if (encoding_.has_varying_costs)
      batch_states_.insert(batch_states_.end(), table_[id], table_[id] + encoding_.words);
  }
}

void AStar::arrive(std::size_t partition, const Arrival& arrival) {
  const Cost g = g_after(batch_nodes_[arrival.parent].g, step_cost(arrival.parent, arrival.op));
  const Node known = arrival.is_new ? Node{} : table_.note<Node>(arrival.state);
  if (!arrival.is_new && known.g <= g) return;
  table_.set_note(arrival.state, Node{g, known.h, batch_[arrival.parent], arrival.op, false});
  arrivals_[partition].push_back(arrival);
}

void AStar::estimate_arrivals() {
  successors_ = Rows<Arrival>::collect(batch_.size(), [&](const auto& put) {
    for (const Arrivals& arrivals : arrivals_)
      for (const Arrival& arrival : arrivals) put(arrival.parent, arrival);
  });
  estimate_each(batch_.size(), successors_.items().size(),
                [&](std::size_t parent, Heuristic& own) { estimate_successors(parent, own); });
}

void AStar::estimate_successors(std::size_t parent, Heuristic& heuristic) {
  const bool inherits = is_admissible_ && encoding_.switches.is_on(PlannerShortCut::pathmax);
  bool entered = false;
  for (const auto& [position, op, state, is_new] : successors_[parent]) {
    if (!is_new) continue;
    if (!std::exchange(entered, true)) heuristic.enter(table_[batch_[parent]]);
    if (path_words_ > 0) {
      Word* path = table_.words_after<Node>(state);
      std::copy_n(table_.words_after<Node>(batch_[parent]), path_words_, path);
      heuristic.extend_path(table_[state], path);
    }
    // Pathmax. The parent's estimate holds for its successor too, less the step: a cheaper plan from the
    // successor would make a cheaper one from the parent.
    const Cost inherited = inherits ? batch_nodes_[parent].h - step_cost(parent, op) : 0;
    auto node = table_.note<Node>(state);
    node.h = std::max(inherited, heuristic.estimate_successor(op, table_[state], inherited));
    table_.set_note(state, node);
  }
}

}  // namespace retort::planner
