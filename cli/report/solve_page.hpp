// The page of `retort solve`: the answers and, with `--trace`, the derivation as a tree.
#pragma once

#include "cli/report/derivation_tree.hpp"
#include "cli/report/page.hpp"

namespace retort::cli {

/// Does nothing if no page is wanted.
class SolvePage {
 public:
  SolvePage(Invocation& invocation, const Program& program, const Goal& goal);

  void add(const Answer& answer);
  void add(const DerivedGoal& derived);
  void add(const MachineStep& step);
  void write(const SolveResult& result);

 private:
  const Budget& budget_;
  const Program& program_;
  const Goal& goal_;
  Page page_;
  Json rows_ = Json::array();
  std::uint64_t answers_ = 0;
  std::uint64_t waiting_ = 0;
  DerivationTree tree_;
};

}  // namespace retort::cli
