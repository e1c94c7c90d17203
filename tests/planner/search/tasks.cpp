#include "tests/planner/search/tasks.hpp"

#include <map>
#include <random>
#include <set>

#include "tests/planner/search/situation.hpp"

namespace retort::test {

using namespace planner;

namespace {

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

/// Breadth first, so the farthest come last. Stops at about `most`.
std::vector<Situation> situations_of(const Task& task, std::size_t most) {
  std::vector<Situation> found = {initial_situation(task)};
  std::set<Situation> seen(found.begin(), found.end());
  for (std::size_t next = 0; next < found.size() && found.size() < most; ++next) {
    for_each_successor(task, Situation(found[next]), [&](const GroundAction&, const Situation& successor) {
      if (seen.insert(successor).second) found.push_back(successor);
    });
  }
  return found;
}

/// Facts are `at(thing, place)`, then flags, then stocks. A stock is made only from a later one or when
/// it is absent, which keeps the task finite.
class TaskMaker {
 public:
  explicit TaskMaker(std::uint64_t seed) : random_(seed) {}

  Task make() {
    // Setting a fact that others take may make a task endless.
    constexpr std::size_t most_situations = 400;
    if (chance(3)) return make_blocks(4);
    if (chance(10)) return make_roads();
    if (chance(20)) return make_workshop();
    for (;;) {
      make_facts();
      make_actions();
      const std::vector<Situation> situations = situations_of(task_, most_situations);
      if (situations.size() >= most_situations) continue;
      make_goal(situations);
      return task_;
    }
  }

  Task make_blocks(std::uint32_t count) {
    const Task blocks = blocks_task(count, chance(50));
    task_ = {.facts = blocks.facts, .atoms = blocks.atoms, .initial = blocks.initial};
    for (ActionId id = 0; id < blocks.actions.size(); ++id) {
      GroundAction action = action_of(blocks, id);
      action.cost = 1 + below(2);
      task_.actions.push_back(action);
    }
    make_goal(situations_of(task_, SIZE_MAX));
    return task_;
  }

 private:
  static constexpr std::uint32_t flags = 2;
  static constexpr std::uint32_t stocks = 3;

  FactId at(std::uint32_t thing, std::uint32_t place) const { return thing * places_ + place; }
  FactId flag(std::uint32_t number) const { return things_ * places_ + number; }
  FactId stock(std::uint32_t number) const { return flag(flags) + number; }
  std::uint32_t below(std::size_t bound) { return random_() % bound; }
  bool chance(std::uint32_t percent) { return below(100) < percent; }

  /// One token, and many ways of different cost to each place.
  Task make_roads() {
    constexpr std::uint32_t towns = 8;
    task_ = {.facts = towns, .initial = {{0}}};
    for (int road = 0; road < 24; ++road)
      task_.actions.push_back({.takes = {{below(towns)}}, .gives = {{below(towns)}}, .cost = 1 + below(9)});
    task_.goal.contains = {{towns - 1}};
    return task_;
  }

  /// Stocks alone. The middle one may grow well beyond any number that its actions mention.
  Task make_workshop() {
    task_ = {.facts = stocks, .initial = {{stocks - 1, 2 + below(7)}}};
    for (std::uint32_t number = 0; number < 4; ++number) {
      const FactId made = number % (stocks - 1);
      GroundAction action{.takes = {{made + 1, chance(75) ? 1 : 2}}, .cost = 1 + below(4)};
      if (number >= stocks - 1 && chance(40))
        action.sets = {made};
      else
        action.gives = {{made, chance(75) ? 1 : 2}};
      task_.actions.push_back(action);
    }
    make_goal(situations_of(task_, SIZE_MAX));
    return task_;
  }

  void make_facts() {
    task_ = {.facts = stock(stocks)};
    if (chance(70)) name_facts();
    for (std::uint32_t thing = 0; thing < things_; ++thing)
      for (int copies = chance(5) ? 0 : chance(breedings_ > 0 ? 30 : 90) ? 1 : 2; copies > 0; --copies)
        task_.initial.push_back({at(thing, below(places_))});
    for (FactId fact = flag(0); fact < task_.facts; ++fact)
      if (chance(50)) task_.initial.push_back({fact, fact < stock(0) ? 1 : 1 + below(most_stock_)});
  }

  /// Most are drawn until one applies after those before it, so that plans are long.
  void make_actions() {
    Situation situation = initial_situation(task_);
    for (std::uint32_t left = 3 + below(10); left > 0; --left) {
      GroundAction action = make_action();
      for (int draws = chance(70) ? 10 : 0; draws > 0 && !is_applicable(action, situation); --draws)
        action = make_action();
      if (is_applicable(action, situation)) planner::apply(action, situation);
      // A gate is a flag that must be cleared first, by an action that does nothing else.
      if (chance(gates_)) {
        action.forbids.push_back(flag(below(flags)));
        task_.actions.push_back({.clears = {action.forbids.back()}});
      }
      task_.actions.push_back(action);
    }
  }

  void name_facts() {
    for (FactId fact = 0; fact < task_.facts; ++fact)
      task_.atoms.push_back(fact < flag(0) ? Atom{0, {fact / places_, fact % places_}} : Atom{fact, {}});
  }

  void add_move(GroundAction& action) {
    const std::uint32_t thing = below(things_);
    const FactId from = at(thing, below(places_));
    const FactId to = at(chance(95) ? thing : below(things_), below(places_));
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

  /// Turns two copies of a thing into three, once. Where a thing has one copy, its group is unspoilt.
  void add_breeding(GroundAction& action) {
    const std::uint32_t thing = below(things_);
    const FactId nest = at(thing, below(places_));
    action.needs.insert(action.needs.end(), {{nest}, {chance(50) ? nest : at(thing, below(places_))}});
    action.gives.push_back({nest});
    action.forbids.push_back(flag(below(flags)));
    action.sets.push_back(action.forbids.back());
  }

  GroundAction make_action() {
    GroundAction action{.cost = chance(20) ? 0 : 1 + below(chance(90) ? 4 : 10'000)};
    if (chance(moves_)) add_move(action);
    if (chance(breedings_)) add_breeding(action);
    if (chance(trades_)) add_trade(action);
    if (chance(25)) action.sets.push_back(chance(85) ? flag(below(flags)) : below(task_.facts));
    if (chance(15)) action.clears.push_back(below(task_.facts));
    if (chance(25)) action.needs.push_back({below(task_.facts), chance(85) ? 1 : 2});
    if (chance(15)) action.forbids.push_back(below(task_.facts));
    if (chance(10)) action.takes.push_back({stock(below(stocks))});
    return action;
  }

  /// Mostly a part of a far situation, so that most tasks have a plan.
  void make_goal(const std::vector<Situation>& situations) {
    const Situation& situation = situations[situations.size() - 1 - below(situations.size() / 3 + 1)];
    task_.goal.exact = chance(15);
    for (FactId fact = 0; fact < task_.facts; ++fact) {
      if (situation[fact] > 0 && (task_.goal.exact || chance(goal_percentage_)))
        task_.goal.contains.push_back({fact, situation[fact]});
      if (situation[fact] == 0 && chance(10)) task_.goal.absent.push_back(fact);
    }
    if (chance(20)) task_.goal.contains.push_back({below(task_.facts)});
  }

  std::mt19937_64 random_;
  std::uint32_t things_ = 1 + below(3);
  std::uint32_t places_ = 2 + below(3);
  // Percentages of the actions. Some tasks are mostly about one kind.
  std::uint32_t trades_ = 30 * below(3);
  std::uint32_t moves_ = trades_ < 60 ? 65 : 20;
  std::uint32_t breedings_ = chance(20) ? 25 : 0;
  std::uint32_t gates_ = chance(30) ? 40 : 0;
  std::uint32_t goal_percentage_ = chance(60) ? 75 : 30;  // Of the facts that hold where the goal is taken.
  std::uint32_t most_stock_ = chance(70) ? 3 : 8;
  Task task_;
};

}  // namespace

Task random_task(std::uint64_t seed) {
  return TaskMaker(seed).make();
}

Task random_blocks_task(std::uint64_t seed) {
  return TaskMaker(seed).make_blocks(5);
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

std::size_t count_situations(const Task& task) {
  return situations_of(task, SIZE_MAX).size();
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
