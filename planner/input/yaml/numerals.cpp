#include "planner/input/yaml/numerals.hpp"

#include <algorithm>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "planner/input/sorts.hpp"
#include "planner/input/yaml/phrase.hpp"
#include "planner/input/yaml/walks.hpp"

namespace retort::planner {
namespace {

/// Where a name can go is known from `Sorts`: to every place of its class.
class NumeralFinder {
 public:
  NumeralFinder(const Description& description, Context& context)
      : description_(description), context_(context), sorts_(description) {
    for (std::size_t action = 0; action < description.actions.size(); ++action) note_arithmetic(action);
    for (const Schema& action : description.actions) note_comparisons(action);
    note_numbered_arguments();
    note_asked_names();
  }

  void warn(const absl::flat_hash_set<NameId>& declared) {
    for (const Fact& fact : polled(description_.initial, context_.budget)) {
      const bool is_type = description_.predicates[fact.predicate].role == Role::type;
      for (std::size_t i = 0; i < fact.arguments.size(); ++i) {
        // Without `objects` every name is an object, though it stands nowhere near a number.
        const NameId name = fact.arguments[i];
        if (is_type && !declared.contains(name)) continue;
        const Span first = description_.names[name].span;
        const bool is_first = first.begin >= fact.span.begin && first.end <= fact.span.end;
        check(name, {fact.predicate, i}, is_type || is_first ? first : fact.span);
      }
    }
    for (const Schema& action : description_.actions) {
      walk_arguments({&action.gives},
                     [&](const Formula& argument, PredicateId predicate, std::size_t position) {
                       check_given(argument, {predicate, position});
                     });
    }
  }

 private:
  using Argument = std::pair<PredicateId, std::size_t>;

  /// What some action does with the values of a class.
  struct Use {
    std::string consequence;
    bool orders_text = false;
    /// If so: how many digits the first such name began with. Names with equally many are in the right order.
    std::size_t digits = 0;
    bool computes = false;
  };

  void note_arithmetic(std::size_t index) {
    context_.budget.check();
    const Schema& action = description_.actions[index];
    for (std::size_t variable = 0; variable < action.variables.size(); ++variable) {
      // A variable's sort is `integer` in a class with names only if it is computed with.
      if (sorts_.of_variable(index, variable) != Sort::integer) continue;
      uses_.try_emplace(sorts_.class_of_variable(index, variable),
                        Use{.consequence = fmt::format("'{}' skips it where it computes with '{}'",
                                                       action.name, action.variables[variable]),
                            .computes = true});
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
    for (const Formula& operand : comparison.operands) note_asked(operand, compared);
    const auto is_variable = [](const Formula& operand) { return operand.kind == Formula::Kind::variable; };
    const auto is_name = [&](const Formula& operand) {
      return operand.kind == Formula::Kind::name && !description_.names[operand.index].is_number;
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

  void note_numbered_arguments() {
    for (const Fact& fact : polled(description_.initial, context_.budget)) {
      // The type of all objects is mixed by nature.
      const Predicate& predicate = description_.predicates[fact.predicate];
      if (predicate.role == Role::type && predicate.name == "object") continue;
      for (std::size_t i = 0; i < fact.arguments.size(); ++i)
        if (description_.names[fact.arguments[i]].is_number) numbered_.emplace(fact.predicate, i);
    }
    for (const Schema& action : description_.actions) {
      walk_arguments({&action.gives}, [&](const Formula& value, PredicateId predicate, std::size_t position) {
        if (value.kind == Formula::Kind::arithmetic ||
            (value.kind == Formula::Kind::name && description_.names[value.index].is_number))
          numbered_.emplace(predicate, position);
      });
    }
  }

  /// `needs: level(full)` shows that `full` is meant to stand among the numbers.
  void note_asked_names() {
    for (const Fact& fact : description_.goal) {
      for (std::size_t i = 0; i < fact.arguments.size(); ++i)
        asked_.emplace(fact.arguments[i], sorts_.class_of_argument(fact.predicate, i));
    }
    for (const Schema& action : polled(description_.actions, context_.budget)) {
      walk_arguments({&action.takes, &action.needs, &action.forbids},
                     [&](const Formula& value, PredicateId predicate, std::size_t position) {
                       note_asked(value, sorts_.class_of_argument(predicate, position));
                     });
    }
  }

  void note_asked(const Formula& value, std::size_t of_class) {
    walk_names(value, [&](const Formula& name) { asked_.emplace(name.index, of_class); });
  }

  void check_given(const Formula& value, Argument argument) {
    if (value.kind == Formula::Kind::name) check(value.index, argument, value.span);
    if (value.kind != Formula::Kind::choice) return;
    check_given(value.operands[1], argument);
    check_given(value.operands[2], argument);
  }

  void check(NameId name, Argument argument, Span where) {
    const std::size_t of_class = sorts_.class_of_argument(argument.first, argument.second);
    const std::string& text = description_.names[name].text;
    const auto found = uses_.find(of_class);
    if (found == uses_.end() || description_.names[name].is_number) return;
    Use& use = found->second;
    if (!looks_like_number(text)) {
      if (!use.computes || !numbered_.contains(argument) || asked_.contains({name, of_class})) return;
      return report(
          name, use, where,
          fmt::format("; '{}' has numbers in this place", description_.predicates[argument.first].name));
    }
    if (use.orders_text) {
      const std::size_t digits = std::min(text.find_first_not_of(decimal_digits), text.size());
      if (use.digits == 0) use.digits = digits;
      if (use.digits == digits) return;
    }
    const std::string meant = suggest_integer(text);
    report(name, use, where, meant.empty() ? "; write a number in digits alone" : meant);
  }

  void report(NameId name, const Use& use, Span where, std::string_view hint) {
    if (!reported_.insert(name).second) return;
    context_.diagnostics.warn(where, fmt::format("'{}' is a name, not a number, so {}{}",
                                                 description_.names[name].text, use.consequence, hint));
  }

  const Description& description_;
  Context& context_;
  const Sorts sorts_;
  absl::flat_hash_map<std::size_t, Use> uses_;                 // By class.
  absl::flat_hash_set<Argument> numbered_;                     // Where some fact has an integer.
  absl::flat_hash_set<std::pair<NameId, std::size_t>> asked_;  // Each with its class.
  absl::flat_hash_set<NameId> reported_;
};

}  // namespace

void warn_of_false_numerals(const Description& description, std::span<const NameId> declared,
                            Context& context) {
  const auto is_numeral = [](const Name& name) { return name.is_number || looks_like_number(name.text); };
  if (std::ranges::any_of(description.names, is_numeral))
    NumeralFinder(description, context).warn({declared.begin(), declared.end()});
}

}  // namespace retort::planner
