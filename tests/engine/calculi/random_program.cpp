#include "tests/engine/calculi/random_program.hpp"

#include <algorithm>
#include <array>
#include <string_view>

#include "tests/engine/calculi/random_sorts.hpp"

namespace retort::test {
namespace {

struct Signature {
  std::vector<Sort> parameters;
  Sort result;
};

class Generator : Dice {
 public:
  explicit Generator(std::uint64_t seed) : Dice(seed) {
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

  std::string pattern(Sort sort, int depth) {
    if (depth == 0 || chance(depth == 2 ? 25 : 75)) return declare(sort);
    return fill(pick(info(sort).forms), [&](Sort inner) { return pattern(inner, depth - 1); });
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
    if (roll < 24 && !library_calls(sort).empty()) return fill(pick(library_calls(sort)), part);
    if (const std::size_t function = below(functions_.size() + 1);
        roll < 55 && function < functions_.size() && functions_[function].result == sort)
      return call(function, depth - 1);
    return chance(30) ? variable(sort) : fill(pick(info(sort).forms), part);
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
    return fill(pick(info(sort).forms), [&](Sort inner) { return term(inner, depth - 1); });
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
