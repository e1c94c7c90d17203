// What a PDDL task declares: types, objects, predicates and functions.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "planner/input/description.hpp"
#include "planner/input/pddl/types.hpp"

namespace retort::planner {

/// One name of a list such as `a b - block c - (either x y)`.
struct TypedName {
  const Sexpression* name;
  std::vector<Sexpression> types;  ///< None means `object`.
};
std::vector<TypedName> read_typed_list(std::span<const Sexpression> items);

class Declarations {
 public:
  /// What is taken as declared where it is first used, because the file that would declare it is not at hand.
  struct Undeclared {
    bool types = false;
    bool objects = false;
    bool predicates = false;
  };

  /// An argument of a predicate or a function.
  struct Place {
    PredicateId predicate;
    std::size_t index;
  };

  Declarations(Description& description, Undeclared allowed, Context& context);

  Description& description() const { return description_; }

  void add_types(std::span<const Sexpression> list);
  void add_objects(std::span<const Sexpression> list);
  void add_predicates(std::span<const Sexpression> list);
  void add_functions(std::span<const Sexpression> list);

  NameId object(const Sexpression& name);
  /// The predicate of `(on a b)`, whose number of arguments it checks.
  PredicateId predicate(const Sexpression& atom);
  /// Whether this is an atom of a declared predicate, even one that is named like a keyword.
  bool is_atom(const Sexpression& list) const;
  /// The predicate that states the values of `(distance a b)`, with the value as a last argument.
  PredicateId function(const Sexpression& term);
  /// `total-cost` and `total-time` need no declaration.
  bool is_function(const Sexpression& word) const {
    return functions_.contains(word.key()) || is_built_in(word);
  }
  bool is_object(const Sexpression& word) const { return objects_.contains(word.key()); }
  std::optional<PredicateId> find_function(std::string_view name) const;
  /// Whether the term's function is not declared, and is no misspelling of one that is.
  bool is_foreign_function(const Sexpression& term) const;
  /// Refuses a term whose function is declared to give objects.
  void refuse_if_object_fluent(const Sexpression& term) const;
  TypeUnion types_of(const TypedName& name);
  /// The predicate that holds of the objects of any of these types. Nothing if all objects are of them,
  /// unless one is `required`. Every object must be declared by now.
  std::optional<PredicateId> type_test(const TypedName& variable, bool required);

  // An ill-typed atom keeps its plain meaning, so these only warn.
  void check_object(Place place, const Sexpression& name, NameId object);
  void check_variable(Place place, const Sexpression& name, const TypeUnion& types, bool may_be_wider);
  /// Call it once the actions are read.
  void warn_of_misspelt_parents() { types_.warn_of_misspelt_parents(); }

 private:
  using Table = absl::flat_hash_map<std::string, PredicateId>;

  static bool is_built_in(const Sexpression& term) {
    return term.is_constant("total-cost") || term.is_constant("total-time");
  }
  NameId add_object(const Sexpression& name);
  void warn_if_dash_is_amiss(const TypedName& before, const TypedName& name, const TypeUnion& types);
  void warn_if_redeclared(const Sexpression& name, NameId object, const TypeUnion& types, bool is_same_list);
  void declare(Table& table, const Sexpression& skeleton, Role role);
  PredicateId look_up(Table& table, const Sexpression& atom, Role role);
  /// Null for a predicate that was never declared.
  const TypeUnion* wanted_at(Place place) const;
  void warn_of_type(Place place, const Sexpression& name, const TypeUnion& types);

  Description& description_;
  Undeclared allowed_;
  Context& context_;
  TypeHierarchy types_;
  absl::flat_hash_map<std::string, NameId> objects_;
  absl::flat_hash_map<NameId, TypeUnion> object_types_;  // Of those that are declared.
  Table predicates_;
  Table functions_;
  absl::flat_hash_map<PredicateId, std::vector<TypeUnion>> argument_types_;
  absl::flat_hash_set<std::string> object_fluents_;
  std::map<std::pair<TypeUnion, bool>, std::optional<PredicateId>> type_tests_;
};

}  // namespace retort::planner
