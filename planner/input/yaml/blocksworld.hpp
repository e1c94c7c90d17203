// The built-in domain: its actions, and what makes a situation of it bad input.
#pragma once

#include <optional>
#include <string_view>

#include "engine/base/source/diagnostic.hpp"
#include "planner/input/description.hpp"

namespace retort::planner {

constexpr std::string_view blocksworld_name = "blocksworld";

/// As a user would write it in a domain file.
constexpr const char* blocksworld_domain = R"yaml(
actions:
  pickup(x):
    takes: clear(x), table(x), empty
    gives: holding(x)
  putdown(x):
    takes: holding(x)
    gives: table(x), clear(x), empty
  unstack(x, y):
    takes: clear(x), on(x, y), empty
    gives: holding(x), clear(y)
  stack(x, y):
    takes: holding(x), clear(y)
    gives: on(x, y), clear(x), empty
)yaml";

enum class BlockFact : std::uint8_t { on, table, clear, holding, empty };
std::optional<BlockFact> block_fact(std::string_view predicate, std::size_t arity);

/// Refuses a fact that the domain lacks, a block that is placed twice or is in the goal only, and an initial
/// situation that no blocks could be in. Warns of facts that the initial situation seems to leave out.
void check_blocks(const Description& description, Diagnostics& diagnostics);

}  // namespace retort::planner
