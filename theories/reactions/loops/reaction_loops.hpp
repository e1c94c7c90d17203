// Takes the calls of reaction loops off the narrowing machine, and runs them on the reaction engines.
// loop.hpp says what a loop is, and handover.cpp when a call changes hands.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/narrowing/search/narrowing.hpp"

namespace retort {

/// Of a function that is a reaction loop, or nearly one.
struct LoopReport {
  std::string function;
  std::string_view engine;  ///< "compiled", "store", "compiled and store", or "narrowing".
  std::string reason;       ///< Why some or all of it was not compiled; empty if all was.
  std::uint64_t runs = 0;   ///< How often the engines were started on it.
  std::uint64_t fired = 0;
  double seconds = 0;
};

struct LoopOptions {
  Search search = Search::fair;
  std::size_t threads = 1;
  bool takes_short_runs = false;  ///< For tests: the machine does not start on small multisets.
};

/// For one search, which gets it as `SolveOptions::delegate`.
class ReactionLoops final : public bytecode::Delegate {
 public:
  ReactionLoops(const Program& program, const Goal& goal, LoopOptions options, const Budget& budget);
  ~ReactionLoops() override;

  const bytecode::Delegation* delegation_of(Term call, Site site) override;
  /// After the search: those that the goal can reach.
  std::vector<LoopReport> reports() const;

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace retort
