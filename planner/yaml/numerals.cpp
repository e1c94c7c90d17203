#include "planner/yaml/numerals.hpp"

#include <algorithm>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "planner/translation/sorts.hpp"
#include "planner/yaml/phrase.hpp"
#include "planner/yaml/walks.hpp"

namespace retort::planner {
namespace {

/// Where a name can go is known from `Sorts`: to every place of its class.
class NumeralFinder {
 public:
  NumeralFinder(const Description& description, Context& context)
      : description_(description), context_(context), sorts_(description) {
    for (std::size_t action = 0; action < description.actions.size(); ++action) note_arithmetic(action);
    for (const Schema& action : description.actions) note_comparisons(action);
  }

  void warn(const absl::flat_hash_set<NameId>& declared) {
    for (const Fact& fact : description_.initial) {
      context_.budget.check();
      const bool is_type = description_.predicates[fact.predicate].role == Role::type;
      for (std::size_t i = 0; i < fact.arguments.size(); ++i) {
        // Without `objects` every name is an object, though it stands nowhere near a number.
        const NameId name = fact.arguments[i];
        if (is_type && !declared.contains(name)) continue;
        const Span first = description_.names[name].span;
        const bool is_first = first.begin >= fact.span.begin && first.end <= fact.span.end;
        check(name, sorts_.class_of_argument(fact.predicate, i), is_type || is_first ? first : fact.span);
      }
    }
    for (const Schema& action : description_.actions) {
      walk_arguments({&action.gives},
                     [&](const Formula& argument, PredicateId predicate, std::size_t position) {
                       check_given(argument, sorts_.class_of_argument(predicate, position));
                     });
    }
  }

 private:
  /// What some action does with the values of a class.
  struct Use {
    std::string consequence;
    bool orders_text = false;
    /// If so: how many digits the first such name began with. Names with equally many are in the right order.
    std::size_t digits = 0;
  };

  void note_arithmetic(std::size_t index) {
    context_.budget.check();
    const Schema& action = description_.actions[index];
    for (std::size_t variable = 0; variable < action.variables.size(); ++variable) {
      // A variable's sort is `integer` in a class with names only if it is computed with.
      if (sorts_.of_variable(index, variable) != Sort::integer) continue;
      uses_.try_emplace(sorts_.class_of_variable(index, variable),
                        Use{fmt::format("'{}' skips it where it computes with '{}'", action.name,
                                        action.variables[variable])});
    }
  }

  void note_comparisons(const Schema& action) {
    const auto note = [&](const Formula& formula) {
      if (formula.kind == Formula::Kind::comparison) note_comparison(formula, action);
    };
    for (const Formula& condition : action.conditions) walk_formula(condition, note);
    if (action.cost) walk_formula(*action.cost, note);
    walk_arguments({&action.forbids, &action.gives},
                   [&](const Formula& argument, PredicateId, std::size_t) { walk_formula(argument, note); });
  }

  void note_comparison(const Formula& comparison, const Schema& action) {
    const std::size_t compared = sorts_.class_of_operands(comparison);
    const auto is_variable = [](const Formula& operand) { return operand.kind == Formula::Kind::variable; };
    const auto is_name = [&](const Formula& operand) {
      return operand.kind == Formula::Kind::name && !description_.names[operand.index].is_integer;
    };
    if (comparison.operation != "==" && comparison.operation != "!=") {
      uses_.try_emplace(
          compared, Use{fmt::format("'{}' compares it as text, where 10 comes before 9", action.name), true});
      return;
    }
    // `from != to` and `room == 2b` serve names as well as numbers.
    if (comparison.operation == "!=" && std::ranges::all_of(comparison.operands, is_variable)) return;
    if (sorts_.holds_integers(compared) && std::ranges::none_of(comparison.operands, is_name))
      uses_.try_emplace(compared, Use{fmt::format("'{}' finds it equal to no number", action.name)});
  }

  void check_given(const Formula& value, std::size_t of_class) {
    if (value.kind == Formula::Kind::name) check(value.index, of_class, value.span);
    if (value.kind != Formula::Kind::choice) return;
    check_given(value.operands[1], of_class);
    check_given(value.operands[2], of_class);
  }

  void check(NameId name, std::size_t of_class, Span where) {
    const std::string& text = description_.names[name].text;
    const auto found = uses_.find(of_class);
    if (found == uses_.end() || !looks_like_number(text)) return;
    Use& use = found->second;
    if (use.orders_text) {
      const std::size_t digits = std::min(text.find_first_not_of("0123456789"), text.size());
      if (use.digits == 0) use.digits = digits;
      if (use.digits == digits) return;
    }
    if (!reported_.insert(name).second) return;
    const std::string meant = suggest_integer(text);
    context_.diagnostics.warn(where,
                              fmt::format("'{}' is a name, not a number, so {}{}", text, use.consequence,
                                          meant.empty() ? "; write a number in digits alone" : meant));
  }

  const Description& description_;
  Context& context_;
  const Sorts sorts_;
  absl::flat_hash_map<std::size_t, Use> uses_;  // By class.
  absl::flat_hash_set<NameId> reported_;
};

}  // namespace

void warn_of_false_numerals(const Description& description, std::span<const NameId> declared,
                            Context& context) {
  if (std::ranges::any_of(description.names, looks_like_number, &Name::text))
    NumeralFinder(description, context).warn({declared.begin(), declared.end()});
}

}  // namespace retort::planner
