#include "tests/planner/formula_model.hpp"

#include <algorithm>

#include <fmt/ranges.h>

#include "tests/planner/formula_pieces.hpp"

namespace retort::planner::test {
namespace {

using State = FormulaModel::State;

/// What the effects of one step come to.
struct Tally {
  bool is_possible = true;
  State taken, needed, given;
  std::vector<std::string> deleted, added;
  std::vector<std::tuple<std::string, std::string, mpq_class>> updates;
  mpq_class cost;
};

struct EffectPiece {
  std::string text;
  std::function<void(const Scene&, Tally&)> meaning;
};

struct ActionPiece {
  std::string name;
  bool is_typed;
  std::vector<ConditionPiece> conditions;
  std::vector<EffectPiece> effects;
};

EffectPiece guarded(std::string text, const std::optional<ConditionPiece>& test, bool is_each,
                    const std::vector<EffectPiece>& parts) {
  return {std::move(text), [=](const Scene& scene, Tally& tally) {
            for (const char object : std::string_view(is_each ? "ab" : "a")) {
              const Scene inner = scene.with("e", {object});
              if (test && !test->meaning(inner)) continue;
              for (const EffectPiece& part : parts) part.meaning(inner, tally);
            }
          }};
}

class YamlActions {
 public:
  explicit YamlActions(Pieces& pieces) : pieces_(pieces) {}

  std::string write(ActionPiece& action) {
    std::map<std::string, std::vector<std::string>> lists;
    const auto add = [&](const char* key, const EffectPiece& effect) {
      lists[key].push_back(effect.text);
      action.effects.push_back(effect);
    };
    pieces_.has_fuel = pieces_.below(2) == 0;
    if (pieces_.has_fuel) {
      const NumberPiece change = pieces_.below(2) == 0 ? pieces_.literal(false) : pieces_.number(0);
      const int sign = pieces_.below(2) == 0 ? 1 : -1;
      lists["with"].emplace_back("f");
      add("takes",
          {"fuel(f)", [](const Scene& scene, Tally& tally) { tally.taken[scene.fact({"fuel", "f"})] += 1; }});
      add("gives", {fmt::format("fuel(f {} {})", sign > 0 ? '+' : '-', change.text),
                    [=](const Scene& scene, Tally& tally) {
                      const mpq_class level =
                          mpq_class(scene.bindings.at("f")) + sign * change.meaning(scene).value();
                      tally.given["fuel " + level.get_str()] += 1;
                    }});
    }
    if (pieces_.below(2) == 0) add("takes", counted(&Tally::taken));
    if (pieces_.below(4) == 0) add("needs", counted(&Tally::needed));
    if (pieces_.below(4) > 0) add("gives", counted(&Tally::given));
    if (pieces_.below(2) == 0)
      lists["if"].push_back(action.conditions.emplace_back(pieces_.condition(2)).text);
    if (pieces_.below(4) == 0) {
      const std::vector<std::string> pattern = pieces_.atom(true);
      const int count = 1 + pieces_.below(2);
      lists["forbids"].push_back(fmt::format("{} of {}", count, pieces_.spell(pattern)));
      action.conditions.push_back({"", [=](const Scene& scene) { return scene.count(pattern) < count; }});
    }
    const NumberPiece cost = pieces_.below(3) == 0 ? pieces_.number(1) : pieces_.literal();
    add("cost", {"abs(" + cost.text + ")", [cost](const Scene& scene, Tally& tally) {
                   tally.cost = abs(cost.meaning(scene).value());
                 }});
    std::string text =
        fmt::format("  {}(x):\n    types: {{x: {}}}\n", action.name, action.is_typed ? "t" : "object");
    for (const auto& [key, items] : lists) text += fmt::format("    {}: {}\n", key, fmt::join(items, ", "));
    for (int left = pieces_.below(3), first = left; left > 0; --left)
      text += (left == first ? "    also:\n" : "") + action.effects.emplace_back(further_effect()).text;
    pieces_.has_fuel = false;
    return text;
  }

 private:
  EffectPiece counted(State Tally::* list) {
    const std::vector<std::string> words = pieces_.atom();
    const std::optional<NumberPiece> count =
        pieces_.below(4) == 0 ? std::optional(pieces_.number(1)) : std::nullopt;
    return {(count ? "(" + count->text + ") of " : "") + pieces_.spell(words),
            [=](const Scene& scene, Tally& tally) {
              const mpq_class copies = count ? count->meaning(scene).value() : 1;
              tally.is_possible &= copies >= 0;
              (tally.*list)[scene.fact(words)] += copies;
            }};
  }

  EffectPiece further_effect() {
    const bool is_each = pieces_.below(2) == 0;
    if (is_each) pieces_.variables.emplace_back("e");
    const ConditionPiece test = pieces_.condition(1);
    std::vector<EffectPiece> parts{counted(&Tally::given)};
    std::string text = fmt::format("      - {{{}if: '{}', gives: '{}'", is_each ? "for: e in t, " : "",
                                   test.text, parts[0].text);
    if (pieces_.below(2) == 0) text += ", takes: '" + parts.emplace_back(counted(&Tally::taken)).text + "'";
    if (is_each) pieces_.variables.pop_back();
    return guarded(text + "}\n", test, is_each, parts);
  }

  Pieces& pieces_;
};

class PddlActions {
 public:
  explicit PddlActions(Pieces& pieces) : pieces_(pieces) {}

  std::string write(ActionPiece& action) {
    // These keep the situations few, and make both functions part of them.
    action.conditions.push_back(
        {"(<= -1 (n)) (<= (n) 3) (not (exists (?o) (or (< (m ?o) 0) (> (m ?o) 2))))", [](const Scene& scene) {
           return std::ranges::all_of(*scene.state, [](const auto& entry) {
             const auto& [name, value] = entry;
             return name == "n" ? value >= -1 && value <= 3 : value >= 0 && value <= 2;
           });
         }});
    for (int left = pieces_.below(3); left > 0; --left)
      action.conditions.push_back(pieces_.condition(pieces_.below(3)));
    for (int left = 1 + pieces_.below(3); left > 0; --left) action.effects.push_back(effect(true));
    action.effects.push_back(charge());
    std::string text = fmt::format("(:action {} :parameters (?x{})\n :precondition (and", action.name,
                                   action.is_typed ? " - t" : "");
    for (const ConditionPiece& condition : action.conditions) text += " " + condition.text;
    text += ")\n :effect (and";
    for (const EffectPiece& each : action.effects) text += " " + each.text;
    return text + "))\n";
  }

 private:
  EffectPiece charge() {
    const NumberPiece cost = pieces_.literal();
    return {"(increase (total-cost) " + cost.text + ")",
            [cost](const Scene& scene, Tally& tally) { tally.cost += cost.meaning(scene).value(); }};
  }

  EffectPiece effect(bool may_nest) {
    const int kind = pieces_.below(may_nest ? 10 : 7);
    if (kind >= 7) return conditional();
    if (kind == 6) return charge();
    if (kind >= 4) return update();
    const std::vector<std::string> words = pieces_.atom();
    return {kind == 0 ? "(not " + pieces_.spell(words) + ")" : pieces_.spell(words),
            [=](const Scene& scene, Tally& tally) {
              (kind == 0 ? tally.deleted : tally.added).push_back(scene.fact(words));
            }};
  }

  EffectPiece update() {
    const std::string word =
        std::array{"increase", "increase", "decrease", "assign", "assign", "scale-up"}[pieces_.below(6)];
    const auto term = pieces_.below(2) == 0 ? std::vector<std::string>{"n"}
                                            : std::vector<std::string>{"m", pieces_.object()};
    const NumberPiece amount = pieces_.below(2) == 0 ? pieces_.literal(false) : pieces_.number(1);
    return {fmt::format("({} {} {})", word, pieces_.spell(term), amount.text),
            [=](const Scene& scene, Tally& tally) {
              const std::optional<mpq_class> value = amount.meaning(scene);
              tally.is_possible &= value && (word == "assign" || scene.state->contains(scene.fact(term)));
              if (value) tally.updates.emplace_back(word, scene.fact(term), *value);
            }};
  }

  EffectPiece conditional() {
    const bool is_each = pieces_.below(2) == 0;
    if (is_each) pieces_.variables.emplace_back("e");
    const ConditionPiece test = pieces_.condition(1);
    std::vector<EffectPiece> parts{effect(false)};
    // The order of a quantifier's values is not defined, so its updates must commute.
    while (is_each && (parts[0].text.starts_with("(assign") || parts[0].text.starts_with("(scale")))
      parts[0] = effect(false);
    if (is_each) pieces_.variables.pop_back();
    const std::string text = fmt::format("(when {} {})", test.text, parts[0].text);
    return guarded(is_each ? "(forall (?e - t) " + text + ")" : text, test, is_each, parts);
  }

  Pieces& pieces_;
};

std::optional<State> state_after(State state, Tally& tally) {
  for (const auto& [fact, copies] : tally.taken) tally.needed[fact] += copies;
  for (const auto& [fact, copies] : tally.needed)
    if (copies > (state.contains(fact) ? state.at(fact) : 0)) return std::nullopt;
  for (const auto& [fact, copies] : tally.taken) state[fact] -= copies;
  for (const auto& [fact, copies] : tally.given) state[fact] += copies;
  for (const std::string& fact : tally.deleted) state.erase(fact);
  for (const std::string& fact : tally.added) state[fact] = 1;
  std::erase_if(state, [](const auto& entry) {
    return entry.second == 0 && entry.first[0] != 'n' && entry.first[0] != 'm';
  });
  for (const auto& [word, term, amount] : tally.updates) {
    mpq_class& value = state[term];
    if (word == "assign") value = amount;
    if (word == "scale-up") value *= amount;
    if (word == "increase" || word == "decrease") value += word == "increase" ? amount : -amount;
  }
  return tally.is_possible ? std::optional(state) : std::nullopt;
}

std::string step_for(const std::string& action, char object, bool is_pddl) {
  return is_pddl ? fmt::format("({} {})", action, object) : fmt::format("{}({})", action, object);
}

std::vector<FormulaModel::Move> moves_from(const State& state, const std::vector<ActionPiece>& actions,
                                           bool is_pddl) {
  std::vector<FormulaModel::Move> moves;
  Scene outer{&state};
  if (!is_pddl) outer.bindings["f"] = state.lower_bound("fuel")->first.substr(5);
  for (const ActionPiece& action : actions) {
    for (const char object : std::string_view(action.is_typed ? "ab" : "abc")) {
      const Scene scene = outer.with("x", {object});
      if (!std::ranges::all_of(action.conditions,
                               [&](const ConditionPiece& each) { return each.meaning(scene); }))
        continue;
      Tally tally;
      for (const EffectPiece& effect : action.effects) effect.meaning(scene, tally);
      if (const std::optional<State> next = state_after(state, tally))
        moves.push_back({step_for(action.name, object, is_pddl), tally.cost, *next});
    }
  }
  return moves;
}

bool is_small_situation(const State& state) {
  const Scene scene{&state};
  const int fuel = std::stoi(state.lower_bound("fuel")->first.substr(5));
  return scene.count({"coin"}) <= 2 && scene.count({"p", "_"}) + scene.count({"q", "_", "_"}) <= 3 &&
         fuel >= 0 && fuel <= 3;
}

}  // namespace

FormulaModel::FormulaModel(std::uint64_t seed, bool as_pddl) {
  Pieces pieces(seed, as_pddl);
  std::string rules = pieces.below(2) == 0 ? pieces.define_derived() : "";
  if (!as_pddl) rules += "actions:\n";
  std::vector<ActionPiece> actions(2 + pieces.below(3));
  pieces.variables = {"x"};
  for (ActionPiece& action : actions) {
    action = {fmt::format("do{}", &action - actions.data()), pieces.below(2) == 0};
    rules += as_pddl ? PddlActions(pieces).write(action) : YamlActions(pieces).write(action);
    for (const char object : {'a', 'b', 'c'}) steps.push_back(step_for(action.name, object, as_pddl));
  }
  pieces.variables.clear();
  std::vector<std::string> facts{as_pddl ? "(= (n) 1) (= (m a) 0) (= (m b) 1)" : "fuel(1)"};
  initial = as_pddl ? State{{"n", 1}, {"m a", 0}, {"m b", 1}} : State{{"fuel 1", 1}};
  for (int left = pieces.below(4); left > 0; --left) {
    const std::vector<std::string> words = pieces.atom();
    facts.push_back(pieces.spell(words));
    mpq_class& copies = initial[Scene().fact(words)];
    copies = as_pddl ? mpq_class(1) : copies + 1;
  }
  ConditionPiece goal = pieces.condition(2);
  for (int tries = 0; tries < 20 && goal.meaning({&initial}); ++tries) goal = pieces.condition(2);
  is_goal = [goal](const State& state) { return goal.meaning({&state}); };
  const ConditionPiece never = as_pddl || pieces.below(4) > 0
                                   ? ConditionPiece{"false", [](const Scene&) { return false; }}
                                   : pieces.condition(1);
  is_allowed = [=](const State& state) {
    return as_pddl || (is_small_situation(state) && !never.meaning({&state}));
  };
  moves = [actions, as_pddl, is_kept = is_allowed](const State& state) {
    std::vector<Move> found = moves_from(state, actions, as_pddl);
    std::erase_if(found, [&](const Move& move) { return !is_kept(move.next); });
    return found;
  };
  text =
      as_pddl
          ? fmt::format(
                "(define (domain d) (:requirements :adl) (:types t) (:constants a b - t c)\n"
                "(:predicates (coin) (p ?x) (q ?x ?y) (reach ?x) (calm)) (:functions (n) (m ?x) "
                "(total-cost))\n{})\n"
                "(define (problem it) (:domain d) (:init {}) (:goal {}) (:metric minimize (total-cost)))\n",
                rules, fmt::join(facts, " "), goal.text)
          : fmt::format(
                "objects: {{t: [a, b], u: [c]}}\n{}always: count(coin) <= 2, count(p(_)) + count(q(_, _)) <= "
                "3, "
                "some(g, fuel(g) and g >= 0 and g <= 3)\nnever: {}\ninitial: {}\ngoal: true and {}\n",
                rules, never.text, fmt::join(facts, ", "), goal.text);
}

}  // namespace retort::planner::test
