// Which arguments and variables are integers, and which are objects.
//
// Places that a value can pass between form a class. A class that no name reaches is `Int`. Any other is
// `Object`, and an integer there is wrapped in the constructor `Number`. A variable that is computed with is
// always `Int`, so in such a class it meets the numbers only.
//
// Only the rules of a plain problem have these types. For any other, this finds the same faults, and the
// variables that must pass over names.
#pragma once

#include <optional>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "planner/input/description.hpp"

namespace retort::planner {

enum class Sort : std::uint8_t { integer, object };

class Sorts {
 public:
  /// Refuses a name where a number must stand. The description must outlive this, unchanged.
  explicit Sorts(const Description& description);

  Sort of_argument(PredicateId predicate, std::size_t position) const;
  Sort of_variable(std::size_t action, std::size_t variable) const;
  /// Whether it is computed with, though a name may reach it. The scopes are the actions, the derived
  /// predicates, the goal's conditions and the constraints, in that order.
  bool passes_over_names(std::size_t scope, std::size_t variable) const;
  /// The sort in which a comparison compares its operands.
  Sort of_operands(const Formula& comparison) const;
  /// Whether some integer must be wrapped.
  bool are_mixed() const;

  /// A class is known by one of its places.
  std::size_t class_of_argument(PredicateId predicate, std::size_t position) const {
    return root(first_argument_[predicate] + position);
  }
  std::size_t class_of_variable(std::size_t action, std::size_t variable) const {
    return root(first_variable_[action] + variable);
  }
  std::size_t class_of_operands(const Formula& comparison) const {
    return root(comparisons_.at(&comparison));
  }
  bool holds_integers(std::size_t of_class) const { return places_[of_class].has_integer; }

 private:
  struct Place {
    std::size_t parent;
    std::optional<NameId> name;  // For the root of a class: some name that reaches it.
    bool has_integer = false;
    bool has_anything = false;          // A quantifier with no domain is in the class.
    const Formula* computed = nullptr;  // For a variable: where it is computed with.
  };
  struct Ordering {
    std::size_t action;
    const Formula* comparison;
  };

  std::size_t add_places(std::size_t count);
  std::size_t root(std::size_t place) const;
  void unite(std::size_t a, std::size_t b);
  Sort of_class(std::size_t place) const;

  std::size_t add_scope(const std::vector<std::string>& variables);
  void add_action(const Schema& action);
  void add_arguments(std::size_t action, PredicateId predicate, std::span<const Formula> arguments);
  void add_quantifier(std::size_t action, const Formula& quantifier);
  void add_effect(std::size_t action, const Formula& effect);
  void add_name(NameId name, std::size_t place);
  void add_value(std::size_t action, const Formula& value, std::size_t place);
  void add_number(std::size_t action, const Formula& number);
  void add_condition(std::size_t action, const Formula& condition);
  void order_numbers_only();
  void check_computed_variables() const;

  const Description& description_;
  mutable std::vector<Place> places_;  // Looking for a root shortens the way to it.
  std::vector<std::size_t> first_argument_;
  std::vector<std::size_t> first_variable_;  // By scope, as is the next.
  std::vector<const std::vector<std::string>*> variables_;
  absl::flat_hash_map<const Formula*, std::size_t> comparisons_;
  std::vector<Ordering> orderings_;
};

}  // namespace retort::planner
