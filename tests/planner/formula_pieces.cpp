#include "tests/planner/formula_pieces.hpp"

#include <algorithm>
#include <sstream>

#include <fmt/ranges.h>

namespace retort::planner::test {
namespace {

using Value = std::optional<mpq_class>;

std::vector<std::string> words_of(const std::string& fact) {
  std::istringstream stream(fact);
  return {std::istream_iterator<std::string>(stream), {}};
}

mpq_class floor_of(const mpq_class& x) {
  mpz_class whole;
  mpz_fdiv_q(whole.get_mpz_t(), x.get_num_mpz_t(), x.get_den_mpz_t());
  return whole;
}

bool reaches(const ConditionPiece& body, const Scene& scene, const std::string& object) {
  Scene inner{scene.state, {{"x", object}}, scene.asked};
  return inner.asked.insert(object).second && body.meaning(inner);
}

}  // namespace

Scene Scene::with(const std::string& variable, const std::string& value) const {
  Scene wider = *this;
  wider.bindings[variable] = value;
  return wider;
}

std::string Scene::fact(const std::vector<std::string>& words) const {
  std::string text;
  for (const std::string& word : words)
    text += (text.empty() ? "" : " ") + (bindings.contains(word) ? bindings.at(word) : word);
  return text;
}

mpq_class Scene::count(const std::vector<std::string>& pattern) const {
  const std::vector<std::string> wanted = words_of(fact(pattern));
  const auto fits = [](const std::string& a, const std::string& b) { return a == "_" || a == b; };
  mpq_class total;
  for (const auto& [each, copies] : *state)
    if (each[0] == wanted[0][0] && std::ranges::equal(wanted, words_of(each), fits)) total += copies;
  return total;
}

std::string Pieces::object() {
  if (!variables.empty() && below(4) > 0) return variables[below(static_cast<int>(variables.size()))];
  return {static_cast<char>('a' + below(3))};
}

std::vector<std::string> Pieces::atom(bool has_wildcards) {
  const int arity = std::array{0, 1, 1, 1, 2, 2}[below(6)];
  std::vector<std::string> words{std::array{"coin", "p", "q"}[arity]};
  for (int i = 0; i < arity; ++i)
    words.push_back(has_wildcards && !is_pddl && below(3) == 0 ? "_" : object());
  return words;
}

std::string Pieces::spell(const std::vector<std::string>& words) const {
  std::vector<std::string> arguments(words.begin() + 1, words.end());
  if (!is_pddl)
    return arguments.empty() ? words[0] : fmt::format("{}({})", words[0], fmt::join(arguments, ", "));
  for (std::string& each : arguments) each.insert(0, each > "c" ? "?" : "");
  return fmt::format("({} {})", words[0], fmt::join(arguments, " "));
}

std::string Pieces::operation(const std::string& word, const std::string& left,
                              const std::string& right) const {
  return is_pddl ? fmt::format("({} {} {})", word, left, right)
                 : fmt::format("({} {} {})", left, word, right);
}

NumberPiece Pieces::literal(bool may_have_point) {
  const int whole = below(3);
  const bool has_half = may_have_point && below(4) == 0;
  const mpq_class value = has_half ? mpq_class(2 * whole + 1, 2) : mpq_class(whole);
  return {fmt::format("{}{}", whole, has_half ? ".5" : ""),
          [value](const Scene&) { return mpq_class(value); }};
}

NumberPiece Pieces::number(int depth) {
  if (depth > 0 && below(3) == 0) return arithmetic(depth - 1);
  if (below(3) == 0) return literal(is_pddl);
  if (has_fuel && below(2) == 0)
    return {"f", [](const Scene& scene) { return mpq_class(scene.bindings.at("f")); }};
  if (!is_pddl) {
    const std::vector<std::string> pattern = atom(true);
    return {"count(" + spell(pattern) + ")", [pattern](const Scene& scene) { return scene.count(pattern); }};
  }
  const auto term = below(2) == 0 ? std::vector<std::string>{"n"} : std::vector<std::string>{"m", object()};
  return {spell(term), [term](const Scene& scene) -> Value {
            const auto found = scene.state->find(scene.fact(term));
            return found == scene.state->end() ? Value() : found->second;
          }};
}

/// In YAML these are all integers.
NumberPiece Pieces::arithmetic(int depth) {
  const NumberPiece a = number(depth);
  const NumberPiece b = number(depth);
  const int kind = below(is_pddl ? 4 : 9);
  if (kind == 8) {
    const ConditionPiece test = condition(0);
    return {fmt::format("(if {} then {} else {})", test.text, a.text, b.text),
            [=](const Scene& scene) { return (test.meaning(scene) ? a : b).meaning(scene); }};
  }
  const std::array texts = {operation("+", a.text, b.text),
                            operation("-", a.text, b.text),
                            operation("*", a.text, b.text),
                            operation("/", a.text, is_pddl ? b.text : "2"),
                            operation("%", a.text, "2"),
                            fmt::format("min({}, {})", a.text, b.text),
                            fmt::format("max({}, {})", a.text, b.text),
                            fmt::format("abs({})", a.text)};
  return {texts[kind], [a, b, kind, is_exact = is_pddl](const Scene& scene) -> Value {
            const Value x = a.meaning(scene);
            const Value y = b.meaning(scene);
            if (!x || !y || (kind == 3 && is_exact && *y == 0)) return std::nullopt;
            const mpq_class quotient = kind == 3 && is_exact ? mpq_class(*x / *y) : floor_of(*x / 2);
            return std::array<mpq_class, 8>{
                *x + *y,           *x - *y,          *x * *y,          quotient,
                *x - 2 * quotient, std::min(*x, *y), std::max(*x, *y), abs(*x)}[kind];
          }};
}

ConditionPiece Pieces::condition(int depth) {
  const int kind = below(depth > 0 ? 12 : 6);
  if (kind >= 10) return quantifier(depth - 1);
  if (kind >= 6) return connective(depth - 1);
  if (kind == 5 && calm_) return derived();
  if (kind == 4 && !is_pddl && below(2) == 0) return fuel_test();
  return kind >= 3 ? comparison(depth) : presence();
}

ConditionPiece Pieces::presence() {
  if (below(8) == 0) {
    const std::vector<std::string> sides{"=", object(), object()};
    return {is_pddl ? spell(sides) : operation("==", sides[1], sides[2]),
            [sides](const Scene& scene) { return scene.fact({sides[1]}) == scene.fact({sides[2]}); }};
  }
  const std::vector<std::string> pattern = atom(true);
  const int least = !is_pddl && below(5) == 0 ? 2 : 1;
  return {least == 1 ? spell(pattern) : "(2 of " + spell(pattern) + ")",
          [=](const Scene& scene) { return scene.count(pattern) >= least; }};
}

ConditionPiece Pieces::comparison(int depth) {
  const NumberPiece a = number(depth + 1);
  const NumberPiece b = below(2) == 0 ? literal() : number(depth);
  const int kind = below(is_pddl ? 5 : 6);
  return {operation(std::array{"<", "<=", ">", ">=", is_pddl ? "=" : "==", "!="}[kind], a.text, b.text),
          [=](const Scene& scene) {
            const Value x = a.meaning(scene);
            const Value y = b.meaning(scene);
            return x && y && std::array{(*x < *y), *x <= *y, (*x > *y), *x >= *y, *x == *y, *x != *y}[kind];
          }};
}

ConditionPiece Pieces::fuel_test() {
  const std::string least = std::to_string(below(4));
  if (below(2) == 0)
    return {"fuel(" + least + ")", [least](const Scene& scene) { return scene.count({"fuel", least}) > 0; }};
  return {fmt::format("some(g in {}..3, fuel(g))", least), [least](const Scene& scene) {
            const auto has = [&](const char* level) {
              return level >= least && scene.count({"fuel", level}) > 0;
            };
            return has("0") || has("1") || has("2") || has("3");
          }};
}

ConditionPiece Pieces::connective(int depth) {
  const ConditionPiece a = condition(depth);
  const ConditionPiece b = condition(depth);
  const int kind = below(5);
  if (kind == 4) return {"(not " + a.text + ")", [a](const Scene& scene) { return !a.meaning(scene); }};
  return {operation(std::array{"and", "or", "or", is_pddl ? "imply" : "implies"}[kind], a.text, b.text),
          [=](const Scene& scene) {
            return kind == 0 ? a.meaning(scene) && b.meaning(scene)
                             : a.meaning(scene) == (kind != 3) || b.meaning(scene);
          }};
}

ConditionPiece Pieces::quantifier(int depth) {
  const bool is_all = below(2) == 0;
  const bool is_typed = below(2) == 0;
  const std::string name = "v" + std::to_string(variables.size());
  variables.push_back(name);
  ConditionPiece body = condition(depth);
  // With no type, a YAML variable is also the number in `fuel`, which this guard passes over.
  const bool is_guarded = !is_pddl && !is_typed && below(2) == 0;
  if (is_guarded) {
    body = {operation(is_all ? "implies" : "and", "p(" + name + ")", body.text),
            [=](const Scene& scene) { return scene.count({"p", name}) > 0 ? body.meaning(scene) : is_all; }};
  }
  variables.pop_back();
  const std::string text = is_pddl ? fmt::format("({} (?{}{}) {})", is_all ? "forall" : "exists", name,
                                                 is_typed ? " - t" : "", body.text)
                                   : fmt::format("{}({}{}, {})", is_all ? "all" : "some", name,
                                                 is_typed     ? " in t"
                                                 : is_guarded ? ""
                                                              : " in object",
                                                 body.text);
  return {text, [=](const Scene& scene) {
            for (const char object : std::string_view(is_typed ? "ab" : "abc"))
              if (body.meaning(scene.with(name, {object})) != is_all) return !is_all;
            return is_all;
          }};
}

ConditionPiece Pieces::derived() {
  if (calm_->meaning && below(3) == 0)
    return {spell({"calm"}), [calm = calm_](const Scene& scene) { return calm->meaning({scene.state}); }};
  const std::string argument = object();
  return {spell({"reach", argument}), [argument, reach = reach_](const Scene& scene) {
            return reaches(*reach, {scene.state}, scene.fact({argument}));
          }};
}

std::string Pieces::define_derived() {
  variables = {"x"};
  const ConditionPiece base = condition(1);
  variables.clear();
  reach_ = std::make_shared<ConditionPiece>();
  reach_->meaning = [base, self = reach_.get()](const Scene& scene) {
    const auto leads_on = [&](const char* y) {
      return scene.count({"q", "x", y}) > 0 && reaches(*self, scene, y);
    };
    return base.meaning(scene) || leads_on("a") || leads_on("b") || leads_on("c");
  };
  calm_ = std::make_shared<ConditionPiece>();
  *calm_ = condition(2);
  if (!is_pddl)
    return fmt::format("derived:\n  reach(x): {} or some(y, q(x, y) and reach(y))\n  calm: {}\n", base.text,
                       calm_->text);
  return fmt::format(
      "(:derived (reach ?x) {})\n(:derived (reach ?x) (exists (?y) (and (q ?x ?y) (reach ?y))))\n(:derived "
      "(calm) {})\n",
      base.text, calm_->text);
}

}  // namespace retort::planner::test
