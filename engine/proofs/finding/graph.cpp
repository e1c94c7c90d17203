#include "engine/proofs/finding/graph.hpp"

#include <algorithm>
#include <utility>

#include <absl/container/inlined_vector.h>

#include "engine/proofs/trees/proof.hpp"

namespace retort::proofs {
namespace {

/// About a gigabyte. A proof that needs more expressions is given up, and a denotation is cut short.
constexpr std::size_t most_nodes = 20'000'000;

}  // namespace

std::vector<Cell> Graph::operands(Cell operation) const {
  const Node& holder = nodes_[nodes_[operation].head.is_search() ? argument(operation, 0) : operation];
  return {slots_.begin() + holder.arguments, slots_.begin() + holder.arguments + holder.arity};
}

Cell Graph::resolve(Cell cell) const {
  while (nodes_[cell].result != no_cell) cell = nodes_[cell].result;
  return cell;
}

Cell Graph::add(Node::Kind kind, Term head, std::size_t arity, std::uint32_t depth) {
  if (nodes_.size() == most_nodes) throw TooLarge("the evaluation holds more than 20 million expressions");
  nodes_.push_back({kind, head, static_cast<Slot>(slots_.size()), static_cast<std::uint32_t>(arity), depth});
  for (std::size_t i = 0; i < arity; ++i) slots_.push_back(no_cell);
  return nodes_.size() - 1;
}

Cell Graph::add_imitation(Term head, std::size_t arity) {
  const Cell imitation = add(Node::Kind::constructed, head, arity);
  for (std::size_t i = 0; i < arity; ++i) slots_[nodes_[imitation].arguments + i] = add(Node::Kind::unknown);
  return imitation;
}

Slot Graph::add_unknowns(std::size_t count) {
  const Slot first = slots_.size();
  for (std::size_t i = 0; i < count; ++i) slots_.push_back(add(Node::Kind::unknown));
  return first;
}

Slot Graph::add_frame(const Rule& rule) {
  const Slot frame = add_unknowns(rule.variables.size());
  for (std::size_t i = 0; i < 2 * rule.conditions.size(); ++i) slots_.push_back(no_cell);
  return frame;
}

Cell Graph::build(Term term, std::optional<Slot> frame, std::uint32_t depth) {
  absl::InlinedVector<std::pair<Term, Slot>, 16> pending;
  const auto begin = [&](Term part) {
    if (part.is_variable() && frame) return slots_[*frame + part.variable_index()];
    const bool is_call = part.is_application() && !part.symbol().is_constructor();
    const std::span<const Term> arguments = part.arguments();
    const Cell cell =
        add(is_call ? Node::Kind::call : Node::Kind::constructed, part.top(), arguments.size(), depth);
    for (std::size_t i = 0; i < arguments.size(); ++i)
      pending.emplace_back(arguments[i], nodes_[cell].arguments + i);
    return cell;
  };
  const Cell root = begin(term);
  while (!pending.empty()) {
    budget.check();
    const auto [part, place] = pending.back();
    pending.pop_back();
    slots_[place] = begin(part);
  }
  return root;
}

void Graph::set_result(Cell cell, Cell result, const Rule* rule, Slot frame) {
  Node& node = nodes_[cell];
  node.result = result;
  node.rule = rule;
  node.frame = frame;
  trail_.push_back(cell);
}

void Graph::rewind(const Mark& mark) {
  for (; trail_.size() > mark.trail; trail_.pop_back()) nodes_[trail_.back()].result = no_cell;
  nodes_.resize(mark.nodes);
  slots_.resize(mark.slots);
}

bool Graph::has_touched_others(const Mark& mark, Cell cell) const {
  return std::any_of(trail_.begin() + mark.trail, trail_.end(),
                     [&](Cell touched) { return touched < mark.nodes && touched != cell; });
}

Term Reader::read_leaf(Cell cell) {
  const Node& node = graph_[cell];
  if (node.kind == Node::Kind::constructed) return node.head;
  if (node.kind == Node::Kind::call && !names_calls_) return bottom;
  last_unknown_ = cell;
  return Term::variable(next_fresh_++);
}

Term Reader::read(Cell cell) {
  // Most operands are a literal, or an operation that gave one.
  const Node& near = graph_[graph_[cell].result != no_cell ? graph_[cell].result : cell];
  if (near.kind == Node::Kind::constructed && near.arity == 0) return near.head;
  absl::InlinedVector<Cell, 16> pending{cell};
  absl::InlinedVector<Term, 8> parts;
  while (!pending.empty()) {
    graph_.budget.check();
    const Cell next = pending.back();
    const Node& node = graph_[next];
    const std::size_t waiting = pending.size();
    const auto need = [&](Cell part) {
      const Term* known = read_.find(part);
      known != nullptr ? parts.push_back(*known) : pending.push_back(part);
    };
    parts.clear();
    if (node.result != no_cell) need(node.result);
    if (node.kind == Node::Kind::constructed)
      for (std::size_t i = node.arity; i-- > 0;) need(graph_.argument(next, i));
    if (pending.size() > waiting) continue;
    pending.pop_back();
    if (read_.find(next) != nullptr) continue;
    std::ranges::reverse(parts);
    read_.insert(next, node.result != no_cell ? parts.front()
                       : parts.empty()        ? read_leaf(next)
                                              : terms_.make(node.head.symbol(), parts));
  }
  return *read_.find(cell);
}

}  // namespace retort::proofs
