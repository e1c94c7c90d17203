#include "tests/engine/calculi/random_program.hpp"

#include <algorithm>
#include <array>
#include <random>
#include <string_view>

namespace retort::test {
namespace {

constexpr std::string_view preamble = R"(data Letter = A | B | C
data Pair = Pair(Letter, Letter)
equation Pair(x, y) ~ Pair(y, x)
data Box = Box(Letter) | Lid | Twin(Letter, Letter) | Solo(Letter)
equation Box(A) ~ Box(B)
equation Box(C) ~ Lid
equation Twin(x, x) ~ Solo(x)
data Word = One(Letter) | Cat(Word, Word)
equation Cat(Cat(x, y), z) ~ Cat(x, Cat(y, z))
data Heap = Single(Letter) | Both(Heap, Heap)
equation Both(Both(x, y), z) ~ Both(x, Both(y, z))
equation Both(x, y) ~ Both(y, x)
data Parcel = Core | Filled(Letter) | Wrap(Parcel)
equation Wrap(Core) ~ Core
draw({[x | xs]}) -> x
select({x | xs}) -> x
others({x | xs}) -> xs
merge({[]}, ys) -> ys
merge({[x | xs]}, ys) -> {[x | merge(xs, ys)]}
listed({[]}) -> []
listed({[x | xs]}) -> [x | listed(xs)]
endless(x) -> [x | endless(x)]
second([x, y | zs]) -> y
undefined : a
undefined -> undefined <== A == B
either(x, y) -> x
either(x, y) -> y
)";

enum Sort : std::uint8_t {
  letter,
  boolean,
  pair,
  box,
  list,
  bag,
  set,
  bag_of_pairs,
  set_of_bags,
  word,
  heap,
  parcel,
  number
};

/// A spelling, with `#` for each argument.
struct Form {
  std::string_view text;
  std::vector<Sort> arguments;
};

struct SortInfo {
  std::string_view type;
  std::vector<Form> forms;
  std::vector<std::string> universe;
};

const SortInfo& info(Sort sort) {
  static const std::vector<SortInfo> sorts{
      {"Letter", {{"A"}, {"B"}, {"C"}}, {"A", "B", "C"}},
      {"Bool", {{"True"}, {"False"}}, {"True", "False"}},
      {"Pair",
       {{"Pair(#, #)", {letter, letter}}},
       {"Pair(A, A)", "Pair(A, B)", "Pair(A, C)", "Pair(B, B)", "Pair(B, C)", "Pair(C, C)"}},
      {"Box",
       {{"Lid"}, {"Box(#)", {letter}}, {"Twin(#, #)", {letter, letter}}, {"Solo(#)", {letter}}},
       {"Lid", "Box(A)", "Solo(A)", "Solo(B)", "Twin(A, B)", "Twin(C, A)"}},
      {"List(Letter)",
       {{"[]"}, {"[# | #]", {letter, list}}, {"[#, #]", {letter, letter}}},
       {"[]", "[A]", "[B]", "[A, B]", "[C, C]"}},
      {"Mset(Letter)",
       {{"{[]}"},
        {"{[# | #]}", {letter, bag}},
        {"{[#, # | #]}", {letter, letter, bag}},
        {"{[#, #]}", {letter, letter}}},
       {"{[]}", "{[A]}", "{[B]}", "{[C]}", "{[A, A]}", "{[A, B]}", "{[B, C]}", "{[A, B, C]}"}},
      {"Set(Letter)",
       {{"{}"}, {"{# | #}", {letter, set}}, {"{#}", {letter}}, {"{#, #}", {letter, letter}}},
       {"{}", "{A}", "{B}", "{C}", "{A, B}", "{A, C}", "{B, C}", "{A, B, C}"}},
      {"Mset(Pair)",
       {{"{[]}"}, {"{[# | #]}", {pair, bag_of_pairs}}, {"{[#, #]}", {pair, pair}}},
       {"{[]}", "{[Pair(A, B)]}", "{[Pair(C, C)]}", "{[Pair(A, B), Pair(A, C)]}"}},
      {"Set(Mset(Letter))",
       {{"{}"}, {"{ # | # }", {bag, set_of_bags}}, {"{ # }", {bag}}},
       {"{}", "{ {[]} }", "{ {[A, B]} }", "{ {[]}, {[A]} }"}},
      {"Word",
       {{"One(#)", {letter}}, {"Cat(#, #)", {word, word}}},
       {"One(A)", "One(B)", "Cat(One(A), One(B))", "Cat(Cat(One(A), One(B)), One(A))"}},
      {"Heap",
       {{"Single(#)", {letter}}, {"Both(#, #)", {heap, heap}}},
       {"Single(A)", "Single(B)", "Both(Single(B), Single(A))",
        "Both(Both(Single(A), Single(B)), Single(A))"}},
      {"Parcel",
       {{"Core"}, {"Filled(#)", {letter}}, {"Wrap(#)", {parcel}}},
       {"Core", "Filled(A)", "Wrap(Filled(A))"}},
      {"Int", {{"0"}, {"1"}, {"2"}}, {"0", "1", "2", "3"}},
  };
  return sorts[sort];
}

/// Calls of the preamble, the prelude and the operators that give this sort.
std::vector<Form> library_calls(Sort sort) {
  switch (sort) {
    case letter:
      return {
          {"draw(#)", {bag}}, {"select(#)", {set}}, {"second(#)", {list}}, {"second(endless(#))", {letter}}};
    case pair: return {{"draw(#)", {bag_of_pairs}}};
    case list: return {{"(# ++ #)", {list, list}}, {"listed(#)", {bag}}};
    case bag: return {{"merge(#, #)", {bag, bag}}, {"select(#)", {set_of_bags}}};
    case set: return {{"others(#)", {set}}};
    case number: return {{"(# + #)", {number, number}}, {"size(#)", {bag}}};
    case boolean:
      return {{"(# and #)", {boolean, boolean}},
              {"(# < #)", {letter, letter}},
              {"(# == #)", {set, set}},
              {"(# != #)", {box, box}},
              {"fails(draw(#))", {bag}}};
    default: return {};
  }
}

struct Signature {
  std::vector<Sort> parameters;
  Sort result;
};

class Generator {
 public:
  explicit Generator(std::uint64_t seed) : random_(seed) {
    // A program of few sorts has functions that can call one another.
    constexpr std::array common{pair, box,          list,        bag,  bag,  bag,    set,
                                set,  bag_of_pairs, set_of_bags, word, heap, parcel, number};
    sorts_ = {letter, letter, pick(common), pick(common), boolean};
  }

  RandomProblem problem() {
    RandomProblem made{std::string(preamble)};
    for (std::size_t count = 1 + below(4); count > 0; --count) made.program += function();
    begin_scope("g", 3);
    made.goal = chance(25) ? unification() : query(functions_.size() - 1);
    if (chance(30)) made.goal += ", " + joinability();
    for (const Sort sort : scope_) made.universes.push_back(info(sort).universe);
    return made;
  }

 private:
  std::size_t below(std::size_t bound) { return random_() % bound; }
  bool chance(std::size_t percent) { return below(100) < percent; }
  template <typename Items>
  typename Items::value_type pick(const Items& items) {
    return items[below(items.size())];
  }

  void begin_scope(std::string_view prefix, std::size_t new_variables) {
    prefix_ = prefix;
    scope_.clear();
    new_variables_ = new_variables;
  }

  std::string declare(Sort sort) {
    scope_.push_back(sort);
    return prefix_ + std::to_string(scope_.size() - 1);
  }

  /// One in scope, or a new one while that is allowed, or else a constant.
  std::string variable(Sort sort) {
    std::vector<std::size_t> fitting;
    for (std::size_t i = 0; i < scope_.size(); ++i)
      if (scope_[i] == sort) fitting.push_back(i);
    if (new_variables_ > 0 && (fitting.empty() || chance(50))) {
      --new_variables_;
      return declare(sort);
    }
    return fitting.empty() ? pick(info(sort).universe) : prefix_ + std::to_string(pick(fitting));
  }

  template <typename Part>
  std::string fill(const std::vector<Form>& forms, const Part& part) {
    const Form form = pick(forms);
    std::string text;
    auto argument = form.arguments.begin();
    for (const char character : form.text)
      text += character == '#' ? part(*argument++) : std::string(1, character);
    return text;
  }

  std::string pattern(Sort sort, int depth) {
    if (depth == 0 || chance(depth == 2 ? 25 : 75)) return declare(sort);
    return fill(info(sort).forms, [&](Sort inner) { return pattern(inner, depth - 1); });
  }

  std::string call(std::size_t function, int depth) {
    std::string text = "f" + std::to_string(function);
    const std::vector<Sort>& parameters = functions_[function].parameters;
    for (std::size_t i = 0; i < parameters.size(); ++i)
      text += (i == 0 ? "(" : ", ") + expression(parameters[i], depth);
    return parameters.empty() ? text : text + ")";
  }

  std::string expression(Sort sort, int depth) {
    if (depth == 0) return chance(60) ? variable(sort) : pick(info(sort).universe);
    const auto part = [&](Sort inner) { return expression(inner, depth - 1); };
    const auto two = [&](Sort inner, const std::string& between) {
      const std::string first = part(inner);
      return first + between + part(inner);
    };
    const std::size_t roll = below(100);
    if (roll < 3) return "undefined";
    if (roll < 11) return "either(" + two(sort, ", ") + ")";
    if (roll < 14) {
      const std::string condition = part(boolean);
      return "(if " + condition + " then " + two(sort, " else ") + ")";
    }
    if (roll < 24 && !library_calls(sort).empty()) return fill(library_calls(sort), part);
    if (const std::size_t function = below(functions_.size() + 1);
        roll < 55 && function < functions_.size() && functions_[function].result == sort)
      return call(function, depth - 1);
    return chance(30) ? variable(sort) : fill(info(sort).forms, part);
  }

  std::string joinability() {
    const Sort sort = pick(sorts_);
    const std::string left = expression(sort, 1);
    return left + " == " + expression(sort, 1);
  }

  std::string query(std::size_t function) {
    const Sort sort = functions_[function].result;
    const std::string left = call(function, 2);
    return left + " == " + (chance(60) ? variable(sort) : expression(sort, 2));
  }

  std::string term(Sort sort, int depth) {
    if (depth == 0 || chance(depth == 3 ? 10 : 45))
      return chance(70) ? variable(sort) : pick(info(sort).universe);
    return fill(info(sort).forms, [&](Sort inner) { return term(inner, depth - 1); });
  }

  /// Two data terms, for the theories alone.
  std::string unification() {
    const std::string left = term(sorts_[2], 3);
    return left + " == " + term(sorts_[2], 3);
  }

  std::string rule(const std::string& name, const Signature& signature) {
    begin_scope("x", 0);
    std::string text = name;
    for (std::size_t i = 0; i < signature.parameters.size(); ++i)
      text += (i == 0 ? "(" : ", ") + pattern(signature.parameters[i], 2);
    if (!signature.parameters.empty()) text += ")";
    new_variables_ = chance(40) ? 1 : 0;
    const std::string condition = chance(30) ? " <== " + joinability() : "";
    new_variables_ = chance(4) ? 1 : 0;
    return text + " -> " + expression(signature.result, 2) + condition + "\n";
  }

  std::string function() {
    Signature signature{{}, pick(sorts_)};
    for (std::size_t count = chance(10) ? 0 : 1 + below(2); count > 0; --count)
      signature.parameters.push_back(pick(sorts_));
    const std::string name = "f" + std::to_string(functions_.size());
    std::string text = name + " : ";
    for (std::size_t i = 0; i < signature.parameters.size(); ++i)
      text += (i == 0 ? "(" : ", ") + std::string(info(signature.parameters[i]).type);
    text += (signature.parameters.empty() ? "" : ") -> ") + std::string(info(signature.result).type) + "\n";
    for (std::size_t count = 1 + below(3); count > 0; --count) text += rule(name, signature);
    functions_.push_back(signature);
    return text;
  }

  std::mt19937_64 random_;
  std::vector<Sort> sorts_;
  std::vector<Signature> functions_;
  std::string prefix_;
  std::vector<Sort> scope_;
  std::size_t new_variables_ = 0;
};

}  // namespace

RandomProblem random_problem(std::uint64_t seed) {
  return Generator(seed).problem();
}

}  // namespace retort::test
