// The steps of a traced search, gathered as a tree for the page of `retort solve`.
#pragma once

#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "cli/shell/json.hpp"
#include "engine/calculi/calculi.hpp"
#include "engine/narrowing/machine/tracing.hpp"

namespace retort::cli {

class DerivationTree {
 public:
  DerivationTree(const Program& program, const Goal& goal, const Budget& budget)
      : program_(program), goal_(goal), budget_(budget), reached_(program, goal, budget) {}

  void add(const DerivedGoal& derived);
  void add(const MachineStep& step);
  /// The search has handed over its next answer. The machine may reach more than are wanted.
  void confirm_answer();

  bool is_by_machine() const { return is_by_machine_; }
  std::size_t size() const { return nearest_kept_.size(); }
  /// The nodes, each after its parent; a sample of them if there are many.
  Json to_json() const;

 private:
  using Outcome = DerivedGoal::Outcome;

  struct Node {
    std::optional<std::size_t> parent;
    std::string_view rule;
    std::string text;
    std::vector<std::string> bindings;  ///< Of the goal's variables.
    std::vector<std::string> matched;   ///< Of the variables of the machine's rule.
    Outcome outcome = Outcome::open;
    std::size_t answers = 0;  ///< Reached here, or below by steps that are not kept.
  };

  /// Null if no more nodes are kept.
  Node* add_node(std::optional<std::uint64_t> parent);
  void conclude(std::size_t step, Outcome outcome);
  std::vector<std::string> print_sketches(std::span<const std::string> names,
                                          std::span<const Term> values) const;
  std::vector<bool> choose_nodes() const;

  const Program& program_;
  const Goal& goal_;
  const Budget& budget_;
  std::vector<Node> nodes_;                 // The first steps.
  std::deque<std::uint32_t> nearest_kept_;  // For each step: itself, or its last ancestor among those.
  bool is_by_machine_ = false;
  AnswerSet reached_;
  std::deque<std::pair<std::size_t, Outcome>> unconfirmed_;
};

}  // namespace retort::cli
