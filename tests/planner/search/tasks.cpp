#include "tests/planner/search/tasks.hpp"

#include <map>
#include <random>
#include <set>

#include "tests/planner/search/situation.hpp"

namespace retort::test {

using namespace planner;

namespace {

/// Facts are `at(thing, place)`, then flags, then stocks. A stock is made only from a later one or when
/// it is absent, which keeps the task finite.
class TaskMaker {
 public:
  explicit TaskMaker(std::uint64_t seed) : random_(seed) {}

  Task make() {
    task_.facts = stock(stocks);
    if (chance(70)) name_facts();
    for (std::uint32_t thing = 0; thing < things; ++thing)
      if (chance(95)) task_.initial.push_back({at(thing, below(places)), chance(90) ? 1 : 2});
    for (FactId fact = flag(0); fact < task_.facts; ++fact)
      if (chance(50)) task_.initial.push_back({fact, fact < stock(0) ? 1 : 1 + below(3)});
    for (std::uint32_t left = 4 + below(14); left > 0; --left) task_.actions.push_back(make_action());
    make_goal();
    return task_;
  }

 private:
  static constexpr std::uint32_t things = 2;
  static constexpr std::uint32_t places = 3;
  static constexpr std::uint32_t flags = 2;
  static constexpr std::uint32_t stocks = 3;

  static FactId at(std::uint32_t thing, std::uint32_t place) { return thing * places + place; }
  static FactId flag(std::uint32_t number) { return things * places + number; }
  static FactId stock(std::uint32_t number) { return flag(flags) + number; }
  std::uint32_t below(std::size_t bound) { return random_() % bound; }
  bool chance(std::uint32_t percent) { return below(100) < percent; }

  void name_facts() {
    for (FactId fact = 0; fact < task_.facts; ++fact)
      task_.atoms.push_back(fact < flag(0) ? Atom{0, {fact / places, fact % places}} : Atom{fact, {}});
  }

  void add_move(GroundAction& action) {
    const std::uint32_t thing = below(things);
    const FactId from = at(thing, below(places));
    const FactId to = at(chance(95) ? thing : below(things), below(places));
    if (chance(50)) {
      action.takes.push_back({from});
      if (chance(95)) action.gives.push_back({to});
    } else {
      action.needs.push_back({from});
      action.clears.push_back(from);
      action.sets.push_back(to);
    }
  }

  void add_trade(GroundAction& action) {
    const std::uint32_t made = below(stocks);
    action.gives.push_back({stock(made), 1 + below(2)});
    if (made + 1 < stocks)
      action.takes.push_back({stock(made + 1), 1 + below(2)});
    else
      action.forbids.push_back(stock(made));
  }

  GroundAction make_action() {
    GroundAction action{.cost = chance(20) ? 0 : 1 + below(chance(90) ? 4 : 10'000)};
    if (chance(65)) add_move(action);
    if (trades_ && chance(30)) add_trade(action);
    if (chance(25)) action.sets.push_back(chance(95) ? flag(below(flags)) : below(task_.facts));
    if (chance(15)) action.clears.push_back(below(task_.facts));
    if (chance(25)) action.needs.push_back({below(task_.facts), chance(85) ? 1 : 2});
    if (chance(15)) action.forbids.push_back(below(task_.facts));
    if (chance(10)) action.takes.push_back({stock(below(stocks))});
    return action;
  }

  /// Mostly a part of where a random walk ends, so that most tasks have a plan.
  void make_goal() {
    Situation situation = initial_situation(task_);
    for (int attempt = 0; attempt < 60; ++attempt) {
      const GroundAction action = action_of(task_, below(task_.actions.size()));
      if (is_applicable(action, situation)) planner::apply(action, situation);
    }
    task_.goal.exact = chance(15);
    for (FactId fact = 0; fact < task_.facts; ++fact) {
      if (situation[fact] > 0 && (task_.goal.exact || chance(75)))
        task_.goal.contains.push_back({fact, situation[fact]});
      if (situation[fact] == 0 && chance(10)) task_.goal.absent.push_back(fact);
    }
    if (chance(20)) task_.goal.contains.push_back({below(task_.facts)});
  }

  std::mt19937_64 random_;
  bool trades_ = chance(70);
  Task task_;
};

template <typename Visit>
void for_each_successor(const Task& task, const Situation& situation, const Visit& visit) {
  GroundAction action;
  for (ActionId id = 0; id < task.actions.size(); ++id) {
    task.actions.unpack(id, action);
    if (!is_applicable(action, situation)) continue;
    Situation next = situation;
    planner::apply(action, next);
    visit(action, next);
  }
}

}  // namespace

Task random_task(std::uint64_t seed) {
  // Setting a fact that others take may make a task endless.
  constexpr std::size_t most_situations = 400;
  for (;; seed += 0x9E3779B97F4A7C15)
    if (Task task = TaskMaker(seed).make(); count_situations(task, most_situations) < most_situations)
      return task;
}

Task blocks_task(std::uint32_t blocks, bool as_sets) {
  enum Predicate : std::uint8_t { on, table, clear, holding, empty };
  Task task;
  std::map<std::pair<Predicate, Objects>, FactId> numbers;
  const auto fact = [&](Predicate predicate, const Objects& arguments) {
    const auto [place, is_new] = numbers.try_emplace({predicate, arguments}, numbers.size());
    if (is_new) task.atoms.push_back({predicate, arguments});
    return Amount{place->second};
  };
  const auto add_action = [&](const std::vector<Amount>& before, const std::vector<Amount>& after) {
    if (!as_sets) return task.actions.push_back({.takes = before, .gives = after});
    GroundAction action{.needs = before};
    for (const Amount& amount : before) action.clears.push_back(amount.fact);
    for (const Amount& amount : after) action.sets.push_back(amount.fact);
    task.actions.push_back(action);
  };
  const auto add_both_ways = [&](const std::vector<Amount>& resting, const std::vector<Amount>& held) {
    add_action(resting, held);
    add_action(held, resting);
  };

  task.initial = {fact(empty, {})};
  for (std::uint32_t x = 0; x < blocks; ++x) {
    task.initial.insert(task.initial.end(), {fact(table, {x}), fact(clear, {x})});
    if (x > 0) task.goal.contains.push_back(fact(on, {x, x - 1}));
    add_both_ways({fact(table, {x}), fact(clear, {x}), fact(empty, {})}, {fact(holding, {x})});
    for (std::uint32_t y = 0; y < blocks; ++y)
      add_both_ways({fact(on, {x, y}), fact(clear, {x}), fact(empty, {})},
                    {fact(holding, {x}), fact(clear, {y})});
  }
  task.facts = numbers.size();
  return task;
}

Task production_task(std::uint32_t goods, Count wanted) {
  Task task{.facts = goods, .actions = {{.gives = {{0}}}}, .goal = {.contains = {{goods - 1, wanted}}}};
  for (FactId good = 1; good < goods; ++good)
    task.actions.push_back({.takes = {{good - 1, 2}}, .gives = {{good}}});
  return task;
}

std::size_t count_situations(const Task& task, std::size_t most) {
  std::vector<Situation> pending = {initial_situation(task)};
  std::set<Situation> seen(pending.begin(), pending.end());
  while (!pending.empty() && seen.size() < most) {
    const Situation situation = std::move(pending.back());
    pending.pop_back();
    for_each_successor(task, situation, [&](const GroundAction&, const Situation& next) {
      if (seen.insert(next).second) pending.push_back(next);
    });
  }
  return seen.size();
}

std::vector<Cost> cheapest_costs(const Task& task, std::size_t count) {
  std::vector<Cost> costs;
  std::map<Situation, std::size_t> visits;
  std::multimap<Cost, Situation> pending = {{0, initial_situation(task)}};
  while (!pending.empty() && costs.size() < count) {
    const auto taken = pending.extract(pending.begin());
    if (++visits[taken.mapped()] > count) continue;
    if (satisfies(taken.mapped(), task.goal)) costs.push_back(taken.key());
    for_each_successor(task, taken.mapped(), [&](const GroundAction& action, const Situation& next) {
      pending.emplace(taken.key() + action.cost, next);
    });
  }
  return costs;
}

bool is_valid(const Task& task, const Plan& plan) {
  Situation situation = initial_situation(task);
  Cost cost = 0;
  for (const ActionId step : plan.steps) {
    if (!is_applicable(action_of(task, step), situation)) return false;
    planner::apply(action_of(task, step), situation);
    cost += task.actions.cost(step);
  }
  return cost == plan.cost && satisfies(situation, task.goal);
}

}  // namespace retort::test
