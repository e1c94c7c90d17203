// Writes a typed GAMMA program as an ACRWL module. Each reaction is a function that takes one step, and each
// stage has
//
//     react(1, m) -> reaction(m)                                    -- a rule for each of its reactions
//     step(m) -> react(which, m) <== {[which | _]} == {[1, 2]}      -- or just the reaction, if there is one
//     settle(m) -> if fails(step(m)) then m else settle(once(step(m)))      -- one stable multiset
//     explore(m) -> if fails(step(m)) then m else explore(step(m))          -- every one
//
// A multiset has one type. So where elements have several, each type gets a wrapper, such as `OfInt(Int)`,
// among the undeclared constructors, and a reaction has a rule for each combination of types that it meets.
#pragma once

#include <string>
#include <vector>

#include "gamma/typing/typing.hpp"

namespace retort::gamma {

struct WrittenModule {
  struct Stage {
    std::string settle;
    std::string explore;
  };

  syntax::Module module;
  std::vector<std::string> functions;  ///< Of each reaction.
  std::vector<Stage> stages;           ///< Those that have reactions.
  std::vector<std::string> wrappers;   ///< For each of the typing's types; empty where it needs none.
};

/// Adds to the typing's names.
WrittenModule write_module(Typing& typing, const Budget& budget);

}  // namespace retort::gamma
