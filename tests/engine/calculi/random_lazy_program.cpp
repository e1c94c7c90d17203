// Random programs in the style of generate-and-test. Some functions build structures with choices and unbound
// variables deep inside, some take them apart, and some test an argument in a condition and then return it.

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "tests/engine/calculi/random_program.hpp"
#include "tests/engine/calculi/random_sorts.hpp"

namespace retort::test {
namespace {

class LazyGenerator : Dice {
 public:
  explicit LazyGenerator(std::uint64_t seed) : Dice(seed) {
    constexpr std::array structures{list, list, nest, couple, tree, bag, bag, set, parcel};
    sorts_ = {pick(structures), pick(structures), letter, chance(30) ? number : boolean};
  }

  RandomProblem problem() {
    RandomProblem made{std::string(preamble)};
    for (std::size_t count = 1 + below(3); count > 0; --count) made.program += producer();
    for (std::size_t count = 1 + below(4); count > 0; --count)
      made.program += chance(50) ? by_cases() : guarded();
    made.program += chance(70) ? guarded() : by_cases();

    scope_.clear();
    prefix_ = "g";
    if (chance(20)) declare(pick(sorts_));
    made.goal = call(functions_.back(), 2);
    made.goal += " == " + declare(functions_.back().result);
    if (chance(15)) made.goal += ", " + condition();
    for (const Sort sort : scope_) made.universes.push_back(info(sort).universe);
    return made;
  }

 private:
  struct Function {
    std::string name;
    std::vector<Sort> parameters;
    Sort result;
  };

  /// A goal has no `_`, since the tests give a value to each of its variables.
  bool is_in_goal() const { return prefix_ == "g"; }

  std::string declare(Sort sort) {
    scope_.push_back(sort);
    return prefix_ + std::to_string(scope_.size() - 1);
  }

  std::optional<std::string> variable(Sort sort) {
    std::vector<std::string> fitting;
    for (std::size_t i = 0; i < scope_.size(); ++i)
      if (scope_[i] == sort) fitting.push_back(prefix_ + std::to_string(i));
    return fitting.empty() ? std::nullopt : std::optional(pick(fitting));
  }

  std::optional<Function> function_giving(Sort sort) {
    std::vector<Function> fitting = functions_;
    std::erase_if(fitting, [&](const Function& function) { return function.result != sort; });
    return fitting.empty() ? std::nullopt : std::optional(pick(fitting));
  }

  static Form form_of(const Function& function, std::string& text) {
    text = function.name;
    for (std::size_t i = 0; i < function.parameters.size(); ++i) text += i == 0 ? "(#" : ", #";
    if (!function.parameters.empty()) text += ")";
    return {text, function.parameters};
  }

  template <typename Part>
  static std::string fill_call(const Function& function, const Part& part) {
    std::string text;
    return fill(form_of(function, text), part);
  }

  std::string call(const Function& function, int depth) {
    return fill_call(function, [&](Sort sort) { return expression(sort, depth); });
  }

  std::string leaf(Sort sort) {
    if (const auto name = variable(sort); name && chance(75)) return *name;
    if (sort == letter && !is_in_goal() && chance(15)) return "_";
    if (sort == letter && chance(50)) return "either(A, B)";
    if (sort == letter && chance(10)) return "undefined";
    if (sort == list && chance(20)) return "[A, B, A, B, C]";
    if (sort == number && chance(30)) return "either(0, 1)";
    return pick(info(sort).universe);
  }

  std::string expression(Sort sort, int depth) {
    if (recursion_ && recursion_->result == sort && chance(40)) return recursion_->name;
    if (depth == 0) return leaf(sort);
    const auto part = [&](Sort inner) { return expression(inner, depth - 1); };
    if (const auto name = variable(sort); name && chance(40)) return *name;
    if (const auto function = function_giving(sort); function && chance(50))
      return call(*function, depth - 1);
    const std::size_t roll = below(100);
    if (roll < 2) return "undefined";
    if (roll < 8) return fill({"either(#, #)", {sort, sort}}, part);
    if (roll < 12) return fill({"(if # then # else #)", {boolean, sort, sort}}, part);
    if (roll < 30) return fill(pick(lazy_calls(sort)), part);
    if (info(sort).forms.back().arguments.empty()) return leaf(sort);
    return fill(chance(50) ? info(sort).forms.back() : pick(info(sort).forms), part);
  }

  /// An expression that uses a variable, under calls that may look deep into its value.
  std::pair<std::string, Sort> probe() {
    const std::size_t which = below(scope_.size());
    std::pair<std::string, Sort> found{prefix_ + std::to_string(which), scope_[which]};
    for (std::size_t layers = 1 + below(3); layers > 0; --layers) {
      std::vector<std::pair<Form, Sort>> users;
      users.reserve(functions_.size());
      std::vector<std::string> texts(functions_.size());
      for (std::size_t i = 0; i < texts.size(); ++i)
        users.emplace_back(form_of(functions_[i], texts[i]), functions_[i].result);
      for (const Sort result : {letter, list, boolean, number})
        for (const Form& form : lazy_calls(result)) users.emplace_back(form, result);
      std::erase_if(users, [&](const auto& user) {
        return std::ranges::count(user.first.arguments, found.second) == 0;
      });
      if (users.empty()) break;
      const auto [form, result] = pick(users);
      bool is_placed = false;
      const auto argument = [&](Sort sort) {
        return sort == found.second && !std::exchange(is_placed, true) ? found.first : expression(sort, 1);
      };
      found = {fill(form, argument), result};
    }
    return found;
  }

  /// Comparisons of variables with values, under connectives.
  std::string formula(int depth) {
    if (depth > 0 && chance(70)) {
      const std::vector<Form> connectives{
          {"(# or #)", {boolean, boolean}}, {"(# and #)", {boolean, boolean}}, {"(not #)", {boolean}}};
      return fill(pick(connectives), [&](Sort) { return formula(depth - 1); });
    }
    const std::size_t which = chance(50) ? 0 : below(scope_.size());
    return "(" + prefix_ + std::to_string(which) + " == " + pick(info(scope_[which]).universe) + ")";
  }

  /// An equation between two terms that share variables.
  std::string mirror() {
    const Sort sort = pick(std::array{bag, bag, set, list, pair, heap});
    const auto term = [&] { return fill(pick(info(sort).forms), [&](Sort inner) { return leaf(inner); }); };
    const std::string left = term();
    return left + " == " + (chance(50) ? left : term());
  }

  std::string condition() {
    if (chance(15)) return chance(50) ? formula(2) + " == True" : mirror();
    const auto [text, sort] = probe();
    // With a choice of its own still open, the condition's mark outlives a collection.
    if (!is_in_goal() && chance(25)) return "(if known(either(A, B)) then " + text + " else undefined) == _";
    if (sort == boolean && chance(70)) return text + " == True";
    if (!is_in_goal() && chance(50)) return text + " == " + (chance(60) ? "_" : declare(sort));
    return text + " == " + expression(sort, 1);
  }

  /// The declaration, and the rules that `write` makes for each of `count` numbers.
  template <typename Write>
  std::string define(std::vector<Sort> parameters, Sort result, std::size_t count, const Write& write) {
    const Function function{"f" + std::to_string(functions_.size()), std::move(parameters), result};
    std::string text = function.name + " : ";
    if (!function.parameters.empty())
      text += fill_call({"", function.parameters}, [](Sort sort) { return std::string(info(sort).type); }) +
              " -> ";
    text += std::string(info(result).type) + "\n";
    for (std::size_t which = 0; which < count; ++which) {
      scope_.clear();
      text += write(function, which) + "\n";
      recursion_.reset();
    }
    functions_.push_back(function);
    return text;
  }

  std::string plain_head(const Function& function) {
    return fill_call(function, [&](Sort sort) { return declare(sort); });
  }

  /// `first`, and up to `most_others` more.
  std::vector<Sort> parameters(Sort first, std::size_t most_others) {
    std::vector<Sort> sorts{first};
    for (std::size_t count = below(most_others + 1); count > 0; --count) sorts.push_back(pick(sorts_));
    return sorts;
  }

  std::string producer() {
    const Sort result = sorts_[below(2)];
    const std::vector<Sort> taken = chance(50) ? std::vector<Sort>() : parameters(pick(sorts_), 0);
    return define(taken, result, chance(15) ? 2 : 1, [&](const Function& function, std::size_t) {
      const std::string head = plain_head(function);
      const std::string body =
          fill(info(result).forms.back(), [&](Sort sort) { return expression(sort, 2); });
      // The relays keep the function at work for a while after it has built its result.
      return head + " -> " + (chance(30) ? "fst(relay(relay((" + body + ", A))))" : body);
    });
  }

  /// A rule for each form of the first argument, and perhaps two for the last. It may call itself on a part
  /// of that argument.
  std::string by_cases() {
    const Sort taken = pick(sorts_);
    std::vector<Form> forms = info(taken).forms;
    if (chance(40)) forms.push_back(pick(forms));
    const Sort result = chance(50) ? taken : pick(sorts_);
    return define(parameters(taken, 1), result, forms.size(),
                  [&](const Function& function, std::size_t i) { return case_rule(function, forms[i]); });
  }

  std::string case_rule(const Function& function, const Form& form) {
    bool is_first = true;
    const std::string head = fill_call(function, [&](Sort sort) {
      if (!std::exchange(is_first, false)) return declare(sort);
      return fill(form, [&](Sort inner) { return declare(inner); });
    });
    // The rest of a set need not be smaller, nor need that of a parcel.
    const Sort taken = function.parameters.front();
    if (!form.arguments.empty() && form.arguments.back() == taken && taken != set && taken != parcel) {
      std::size_t next = form.arguments.size() - 1;
      recursion_ = {
          fill_call(function, [&](Sort) { return prefix_ + std::to_string(next++); }), {}, function.result};
    }
    std::string guard;
    if (!scope_.empty() && chance(30)) guard = " <== " + (chance(50) ? formula(2) + " == True" : condition());
    if (!recursion_ || function.result != taken || chance(40))
      return head + " -> " + expression(function.result, 2) + guard;
    const auto part = [&](Sort sort) { return sort == taken ? recursion_->name : expression(sort, 1); };
    return head + " -> " + fill(form, part) + guard;
  }

  std::string guarded() {
    const Sort taken = sorts_[below(chance(85) ? 2 : sorts_.size())];
    const Sort result = chance(70) ? taken : pick(sorts_);
    return define(parameters(taken, 1), result, chance(30) ? 2 : 1,
                  [&](const Function& function, std::size_t) {
                    const std::string head = plain_head(function);
                    std::string guard = condition();
                    while (chance(25)) guard += ", " + condition();
                    return head + " -> " + (result == taken && chance(50) ? "x0" : expression(result, 2)) +
                           " <== " + guard;
                  });
  }

  std::vector<Sort> sorts_;  // The first two are structures.
  std::vector<Function> functions_;
  std::string prefix_ = "x";
  std::vector<Sort> scope_;
  std::optional<Function> recursion_;  // Its name is the whole text of the call.
};

}  // namespace

RandomProblem random_lazy_problem(std::uint64_t seed) {
  return LazyGenerator(seed).problem();
}

}  // namespace retort::test
