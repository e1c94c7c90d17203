#include "tests/planner/model.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <tuple>

namespace retort::planner::test {
namespace {

using Bag = std::multiset<Words>;

Words model_objects() {
  return {"a", "b", "1"};
}

Words model_terms() {
  return {"x", "x", "y", "y", "a", "1"};
}

std::vector<Words> random_facts(std::size_t count, const Words& terms, std::mt19937& random) {
  const std::vector<std::pair<std::string, int>> predicates = {
      {"s", 0}, {"p", 1}, {"p", 1}, {"q", 1}, {"r", 2}};
  std::vector<Words> facts;
  while (facts.size() < count) {
    const auto& [name, arity] = predicates[random() % predicates.size()];
    facts.push_back({name});
    for (int i = 0; i < arity; ++i) facts.back().push_back(terms[random() % terms.size()]);
  }
  return facts;
}

/// No action takes or gives `t`.
void add_static_facts(std::vector<Words>& facts, std::size_t count, const Words& terms,
                      std::mt19937& random) {
  for (; count > 0; --count) facts.push_back({"t", terms[random() % terms.size()]});
}

/// With `in_bulk`, each copy of `s` is written as nine. That changes no plan, but so many are counted, not
/// matched.
std::string yaml_list(const std::vector<Words>& facts, bool in_bulk) {
  std::string text;
  for (const Words& fact : facts) {
    text += text.empty() ? "" : ", ";
    text += in_bulk && fact[0] == "s" ? "9 of s" : fact[0];
    for (std::size_t i = 1; i < fact.size(); ++i) text += (i == 1 ? "(" : ", ") + fact[i];
    text += fact.size() > 1 ? ")" : "";
  }
  return '[' + text + ']';
}

std::string pddl_list(const std::vector<Words>& facts, bool negated = false) {
  std::string text;
  for (const Words& fact : facts) {
    text += negated ? "(not (" : "(";
    for (const std::string& word : fact) text += (word == "x" || word == "y" ? " ?" : " ") + word;
    text += negated ? "))" : ")";
  }
  return text;
}

std::string model_as_yaml(const Model& model) {
  std::string text = "objects: {few: [a, b], more: [1]}\nactions:\n";
  for (const ModelAction& action : model.actions) {
    text += "  " + action.name + (action.hides_y ? "(x):\n    with: y" : "(x, y):");
    text += action.x_is_typed ? "\n    types: {x: few}" : "";
    text += action.x_differs_from_y ? "\n    if: x != y" : "";
    text += "\n    takes: " + yaml_list(action.takes, model.in_bulk) +
            "\n    needs: " + yaml_list(action.needs, model.in_bulk);
    text += "\n    forbids: " + yaml_list(action.forbids, false) +
            "\n    gives: " + yaml_list(action.gives, model.in_bulk);
    text += "\n    cost: " + std::to_string(action.cost) + '\n';
  }
  return text + "initial: " + yaml_list(model.initial, model.in_bulk) +
         "\ngoal: " + yaml_list(model.goal, model.in_bulk) + (model.exact ? "\nexact: true" : "");
}

std::string model_as_pddl(const Model& model) {
  std::string text =
      "(define (domain d) (:types few) (:constants a b - few 1) (:predicates (s) (p ?x) (q ?x) "
      "(r ?x ?y) (t ?x))\n";
  for (const ModelAction& action : model.actions) {
    text += "(:action " + action.name +
            (action.x_is_typed ? " :parameters (?x - few ?y)" : " :parameters (?x ?y)");
    text += " :precondition (and " + pddl_list(action.takes) + pddl_list(action.needs) +
            pddl_list(action.forbids, true);
    text += action.x_differs_from_y ? "(not (= ?x ?y)))" : ")";
    text += " :effect (and " + pddl_list(action.gives) + pddl_list(action.takes, true);
    text += "(increase (total-cost) " + std::to_string(action.cost) + ")))\n";
  }
  return text + ")(define (problem p) (:init " + pddl_list(model.initial) + ") (:goal (and " +
         pddl_list(model.goal) + ")) (:metric minimize (total-cost)))";
}

Bag as_bag(const std::vector<Words>& facts, bool is_set, const std::string& x = "",
           const std::string& y = "") {
  Bag bag;
  for (Words fact : facts) {
    for (std::string& word : fact) word = word == "x" ? x : word == "y" ? y : word;
    if (!is_set || !bag.contains(fact)) bag.insert(fact);
  }
  return bag;
}

std::optional<Bag> after(Bag state, const ModelAction& action, bool is_set, const std::string& x,
                         const std::string& y) {
  if ((action.x_is_typed && x == "1") || (action.x_differs_from_y && x == y)) return std::nullopt;
  std::vector<Words> required = action.takes;
  required.insert(required.end(), action.needs.begin(), action.needs.end());
  if (!std::ranges::includes(state, as_bag(required, is_set, x, y))) return std::nullopt;
  for (const Words& fact : as_bag(action.forbids, is_set, x, y)) {
    if (state.contains(fact)) return std::nullopt;
  }
  for (const Words& fact : as_bag(action.takes, is_set, x, y)) state.erase(state.find(fact));
  for (const Words& fact : as_bag(action.gives, is_set, x, y)) {
    if (!is_set || !state.contains(fact)) state.insert(fact);
  }
  return state;
}

ModelAction random_action(const char* name, bool is_pddl, std::mt19937& random) {
  ModelAction action{name, !is_pddl && random() % 3 == 0, random() % 3 == 0, random() % 4 == 0};
  action.takes = random_facts(1 + random() % 2, model_terms(), random);
  action.needs = random_facts(random() % 2, model_terms(), random);
  action.forbids = random_facts(random() % 3 / 2, model_terms(), random);
  // Where x is y, one fact fills both a pattern and its mirror image.
  if (random() % 3 == 0) {
    Words image = action.takes[0];
    for (std::string& word : image) word = word == "x" ? "y" : word == "y" ? "x" : word;
    action.needs = {image};
  }
  // No more than is taken, so there are few states.
  action.gives = random_facts(action.takes.size() - random() % 4 / 3, model_terms(), random);
  action.cost = static_cast<int>(random() % 4);
  return action;
}

/// Some state that the action leads to.
std::optional<Bag> after_any(const Bag& state, const ModelAction& action, bool is_set) {
  for (const std::string& x : model_objects())
    for (const std::string& y : model_objects())
      if (std::optional<Bag> next = after(state, action, is_set, x, y)) return next;
  return std::nullopt;
}

}  // namespace

Model::Model(std::uint32_t seed, bool as_pddl) : is_pddl(as_pddl) {
  std::mt19937 random(seed);
  initial = random_facts(3 + random() % 2, model_objects(), random);
  // Each action is drawn a few times, for one that applies after those before it.
  Bag reached = as_bag(initial, is_pddl);
  for (const char* name : {"f", "g", "h"}) {
    ModelAction action = random_action(name, is_pddl, random);
    for (int draws = 4; draws > 0 && !after_any(reached, action, is_pddl); --draws)
      action = random_action(name, is_pddl, random);
    reached = after_any(reached, action, is_pddl).value_or(reached);
    if (random() % 3 == 0) add_static_facts(action.needs, 1 + random() % 2, model_terms(), random);
    if (random() % 8 == 0) add_static_facts(action.forbids, 1, model_terms(), random);
    actions.push_back(action);
  }
  add_static_facts(initial, 1 + random() % 3, model_objects(), random);
  in_bulk = random() % 2 == 0;
  exact = !is_pddl && random() % 5 == 0;

  // Mostly a goal that a random walk comes to.
  Bag state = as_bag(initial, is_pddl);
  for (int step = 0; step < 30; ++step) {
    const std::string x = model_objects()[random() % 3];
    const std::string y = model_objects()[random() % 3];
    state = after(state, actions[random() % 3], is_pddl, x, y).value_or(state);
  }
  std::ranges::copy_if(state, std::back_inserter(goal),
                       [&](const Words&) { return exact || random() % 3 > 0; });
  if (random() % 4 == 0) goal.push_back(random_facts(1, model_objects(), random)[0]);
}

std::string Model::text() const {
  return is_pddl ? model_as_pddl(*this) : model_as_yaml(*this);
}

ModelGraph::ModelGraph(const Model& model) {
  const Bag goal = as_bag(model.goal, model.is_pddl);
  std::vector<Bag> states{as_bag(model.initial, model.is_pddl)};
  std::map<Bag, std::size_t> numbers{{states[0], 0}};
  while (edges_.size() < states.size()) {
    const Bag state = states[edges_.size()];
    is_goal_.push_back(model.exact ? state == goal : std::ranges::includes(state, goal));
    edges_.emplace_back();
    for (const ModelAction& action : model.actions) {
      for (const std::string& x : model_objects()) {
        for (const std::string& y : model_objects()) {
          const std::optional<Bag> next = after(state, action, model.is_pddl, x, y);
          if (!next) continue;
          if (numbers.emplace(*next, states.size()).second) states.push_back(*next);
          edges_.back().push_back({action.name + x + (action.hides_y ? "" : y), action.cost, numbers[*next]});
        }
      }
    }
  }
}

/// Relaxes until nothing changes, keeping for each state its cheapest few sequences of steps to the goal.
const std::vector<std::int64_t>& ModelGraph::cheapest(std::size_t plans) const {
  if (cheapest_.contains(plans)) return cheapest_[plans];
  using Tail = std::tuple<std::int64_t, std::size_t, std::string>;
  std::vector<std::vector<Tail>> best(states());
  for (bool changed = true; changed;) {
    changed = false;
    for (std::size_t state = 0; state < states(); ++state) {
      std::set<Tail> candidates;
      if (is_goal_[state]) candidates.emplace(0, 0, "");
      for (const Edge& edge : edges_[state]) {
        for (const auto& [cost, length, steps] : best[edge.target])
          candidates.emplace(cost + edge.cost, length + 1, edge.step + steps);
      }
      std::vector<Tail> kept;
      std::set<std::string> seen;
      std::ranges::copy_if(candidates, std::back_inserter(kept), [&](const Tail& tail) {
        return seen.size() < plans && seen.insert(std::get<2>(tail)).second;
      });
      changed |= kept != best[state];
      best[state] = kept;
    }
  }
  std::vector<std::int64_t>& costs = cheapest_[plans];
  if (best.empty()) return costs;
  for (const Tail& tail : best[0]) costs.push_back(std::get<0>(tail));
  return costs;
}

}  // namespace retort::planner::test
