#include "cli/report/derivation_tree.hpp"

#include <algorithm>
#include <array>

#include "cli/report/page.hpp"
#include "engine/calculi/goal.hpp"
#include "engine/language/program/printer.hpp"

namespace retort::cli {
namespace {

constexpr std::size_t most_nodes_kept = 100'000;
constexpr std::size_t most_nodes_shown = 3000;

}  // namespace

DerivationTree::Node* DerivationTree::add_node(std::optional<std::uint64_t> parent) {
  const bool is_kept = nodes_.size() < most_nodes_kept;
  nearest_kept_.push_back(is_kept ? nodes_.size() : nearest_kept_[*parent]);
  return is_kept ? &nodes_.emplace_back(Node{parent}) : nullptr;
}

void DerivationTree::conclude(std::size_t step, Outcome outcome) {
  if (step < nodes_.size()) nodes_[step].outcome = outcome;
  if (outcome == Outcome::solved) ++nodes_[nearest_kept_[step]].answers;
}

void DerivationTree::add(const DerivedGoal& derived) {
  if (Node* node = add_node(derived.parent)) {
    node->rule = derived.rule;
    node->text = abridged(calculi::print_statements(program_, *derived.goal, budget_));
    for (const std::string& binding : calculi::print_bindings(program_, goal_, *derived.goal, budget_))
      node->bindings.push_back(abridged(binding));
  }
  conclude(derived.number, derived.outcome);
}

/// Leaves out hidden variables, and those of which nothing is known yet.
std::vector<std::string> DerivationTree::print_sketches(std::span<const std::string> names,
                                                        std::span<const Term> values) const {
  static const std::array<std::string, 1> left_out{"…"};
  std::vector<std::string> bindings;
  for (std::size_t i = 0; i < values.size(); ++i)
    if (!names[i].starts_with('_') && !values[i].is_variable())
      bindings.push_back(abridged(names[i] + " = " + print(program_, values[i], left_out, budget_)));
  return bindings;
}

void DerivationTree::add(const MachineStep& step) {
  if (!std::exchange(is_by_machine_, true)) {
    std::string text;
    for (const Joinability& statement : goal_.statements)
      text += (text.empty() ? "" : ", ") + print(program_, statement, goal_.variables);
    *add_node(std::nullopt) = {.rule = "Goal", .text = abridged(text)};
  }
  if (Node* node = add_node(step.parent)) {
    node->bindings = print_sketches(goal_.variables, step.goal_values);
    if (step.rule != nullptr) {
      node->text = abridged(print(program_, *step.rule));
      node->matched = print_sketches(step.rule->variables, step.rule_values);
    }
  }
  if (step.answer == nullptr) return;
  if (Answer answer = *step.answer; reached_.insert(answer)) {
    unconfirmed_.emplace_back(step.number, answer.waiting.empty() ? Outcome::solved : Outcome::waiting);
  } else {
    conclude(step.number, Outcome::repeated);
  }
}

void DerivationTree::confirm_answer() {
  if (unconfirmed_.empty()) return;
  conclude(unconfirmed_.front().first, unconfirmed_.front().second);
  unconfirmed_.pop_front();
}

/// The way to each answer while there is room, and then the earliest nodes. A node's parent is chosen too.
std::vector<bool> DerivationTree::choose_nodes() const {
  std::vector<bool> is_chosen(nodes_.size());
  std::size_t room = most_nodes_shown;
  for (std::size_t end = 0; end < nodes_.size(); ++end) {
    if (nodes_[end].answers == 0) continue;
    std::vector<std::size_t> way;
    for (std::optional at = end; at && !is_chosen[*at]; at = nodes_[*at].parent) way.push_back(*at);
    if (way.size() > room) break;
    room -= way.size();
    for (const std::size_t node : way) is_chosen[node] = true;
  }
  for (std::size_t node = 0; node < nodes_.size() && room > 0; ++node) {
    room -= is_chosen[node] ? 0 : 1;
    is_chosen[node] = true;
  }
  return is_chosen;
}

Json DerivationTree::to_json() const {
  std::vector<std::size_t> answers(nodes_.size());
  for (std::size_t i = nodes_.size(); i-- > 0;) {
    answers[i] += nodes_[i].answers;
    if (nodes_[i].parent) answers[*nodes_[i].parent] += answers[i];
  }
  const std::vector<bool> is_chosen = choose_nodes();
  std::vector<std::size_t> places(nodes_.size());
  Json tree = Json::array();
  for (std::size_t i = 0; i < nodes_.size(); ++i) {
    if (!is_chosen[i]) continue;
    const Node& node = nodes_[i];
    places[i] = tree.size();
    tree.push_back({{"parent", node.parent ? Json(places[*node.parent]) : Json()},
                    {"rule", node.rule},
                    {"text", node.text},
                    {"bindings", node.bindings},
                    {"matched", node.matched},
                    {"outcome", describe(node.outcome)},
                    {"answers", answers[i]}});
  }
  return tree;
}

}  // namespace retort::cli
