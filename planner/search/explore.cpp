// Breadth-first search. The table keeps states in the order of their arrival, so it is its own queue.
#include <utility>

#include "engine/base/limits/within_limits.hpp"
#include "planner/search/ground_search.hpp"
#include "planner/search/state_space/frontier.hpp"

namespace retort::planner {
namespace {

using Marks = std::array<std::size_t, StateTable::partitions>;

Marks ends_of(const StateTable& table) {
  Marks ends{};
  for (std::size_t partition = 0; partition < ends.size(); ++partition)
    ends[partition] = table.size(partition);
  return ends;
}

void expand_layer(Frontier& frontier, const Marks& begins, const Marks& ends) {
  std::vector<StateId> batch;
  std::size_t limit = 0;
  const auto flush = [&] {
    frontier.expand(batch, [](std::size_t, const Arrival&) {});
    batch.clear();
  };
  for (std::size_t partition = 0; partition < ends.size(); ++partition) {
    for (std::size_t index = begins[partition]; index < ends[partition]; ++index) {
      if (batch.empty()) limit = frontier.batch_limit();
      batch.push_back(StateTable::id_of(partition, index));
      if (batch.size() == limit) flush();
    }
  }
  if (!batch.empty()) flush();
}

Exploration explore_encoding(const Encoding& encoding, Context& context) {
  const SuccessorGenerator successors(encoding, context.budget);
  StateTable table(encoding.words, 0, context.budget);
  Frontier frontier(successors, table, context);
  table.insert(encoding.initial.data());
  Exploration result;
  Marks begins{};
  Marks ends = ends_of(table);
  result.complete = within_limits(context.budget, [&] {
    while (true) {
      expand_layer(frontier, begins, ends);
      begins = std::exchange(ends, ends_of(table));
      if (begins == ends) return;
      ++result.depth;
    }
  });
  if (ends != ends_of(table)) ++result.depth;
  result.counters = {.states = table.size(),
                     .expanded = frontier.expanded(),
                     .generated = frontier.generated(),
                     .duplicates = frontier.duplicates()};
  return result;
}

}  // namespace

Exploration explore(const Task& task, Context& context, PlannerSwitches switches) {
  context.budget.enter_phase("exploring", "states");
  Exploration result;
  within_limits(context.budget, [&] {
    result = explore_encoding(*encode(task, Preserve::every_state, context.budget, switches), context);
  });
  return result;
}

}  // namespace retort::planner
