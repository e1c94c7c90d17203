// Writes the functions that run reactions, each of which takes one step. A stage has
//
//     react(1, m) -> reaction(m)                                    -- a rule for each of its reactions
//     step(m) -> react(which, m) <== {[which | _]} == {[1, 2]}      -- or just the reaction, if there is one
//     settle(m) -> if fails(step(m)) then m else settle(once(step(m)))      -- one stable multiset
//     explore(m) -> if fails(step(m)) then m else explore(step(m))          -- every one
//
// With priorities that choice is `offer`, and `step` takes an offer that no other beats.
#pragma once

#include <span>

#include "gamma/typing/names.hpp"

namespace retort::gamma {

/// The names of two functions from a multiset to a stable one.
struct Runners {
  std::string settle;
  std::string explore;
};

class StageWriter {
 public:
  StageWriter(syntax::Module& module, Names& names) : module_(module), names_(names) {}

  Runners add_stage(std::span<const std::string> reactions, bool has_priorities);
  /// With no number, until a pass changes nothing.
  Runners add_repeat(std::span<const Runners> body, std::optional<std::uint64_t> times);
  /// A function that keeps the elements for which the test, a function, has a value.
  std::string add_filter(const std::string& test);

 private:
  void add_choice(const std::string& step, std::span<const std::string> reactions);
  void add_least(const std::string& step, const std::string& offer);
  std::string add_loop(const std::string& wanted, const std::string& step, bool takes_first);

  syntax::Module& module_;
  Names& names_;
};

}  // namespace retort::gamma
