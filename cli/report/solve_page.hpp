// The page of `retort solve`: the answers and, with `--trace`, the derivation as a tree.
#pragma once

#include <string>
#include <vector>

#include "cli/report/page.hpp"
#include "engine/calculi/calculi.hpp"

namespace retort::cli {

/// Does nothing if no page is wanted.
class SolvePage {
 public:
  SolvePage(Invocation& invocation, const Program& program, const Goal& goal);

  void add(const Answer& answer);
  void add(const DerivedGoal& derived);
  /// The machine has no goals to show. A rule goes below the last that was applied with fewer open choices.
  void add(const Rule& rule, std::size_t open_choices);
  void write(const SolveResult& result);

 private:
  struct Node {
    std::optional<std::size_t> parent;
    std::string_view rule;
    std::string text;
    DerivedGoal::Outcome outcome = DerivedGoal::Outcome::open;
  };

  bool has_room_for_node();
  std::vector<bool> choose_nodes() const;
  Json tree();

  const Budget& budget_;
  const Program& program_;
  const Goal& goal_;
  Page page_;
  Json rows_ = Json::array();
  std::uint64_t answers_ = 0;
  std::uint64_t waiting_ = 0;
  std::vector<Node> nodes_;
  std::uint64_t nodes_met_ = 0;
  std::vector<std::pair<std::size_t, std::size_t>> path_;  // For the machine: open choices, and the node.
};

}  // namespace retort::cli
