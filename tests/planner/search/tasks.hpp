// Tasks for the tests of search, and plain references to compare it with.
#pragma once

#include <cstdint>
#include <vector>

#include "planner/search/ground_search.hpp"

namespace retort::test {

/// A finite task with groups of exclusive facts, some of them spoilt, beside flags and counted facts. Some
/// are worlds of a few blocks, road maps or workshops.
planner::Task random_task(std::uint64_t seed);

/// Five blocks with random costs and a random goal. Their groups overlap, and A* has enough states for
/// batches.
planner::Task random_blocks_task(std::uint64_t seed);

/// All blocks start on the table, and the goal is one tower. With `as_sets` the actions are as in PDDL.
planner::Task blocks_task(std::uint32_t blocks, bool as_sets);

/// Each good is made from two of the one before, and the first from nothing. Every step costs 1.
planner::Task production_task(std::uint32_t goods, planner::Count wanted);

std::size_t count_situations(const planner::Task& task);

/// The costs of the cheapest plans, by trying sequences of steps in the order of their cost.
std::vector<planner::Cost> cheapest_costs(const planner::Task& task, std::size_t count);

/// Whether the steps apply, reach the goal and cost what the plan says.
bool is_valid(const planner::Task& task, const planner::Plan& plan);

}  // namespace retort::test
