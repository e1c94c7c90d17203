// What a PDDL task declares: types, objects, predicates and the functions that hold costs.
#pragma once

#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "planner/description/description.hpp"
#include "planner/pddl/sexpression.hpp"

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

  Declarations(Description& description, Undeclared allowed, const Budget& budget);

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
  /// The predicate that holds of the objects of any of these types. Nothing if all objects are of them,
  /// unless one is `required`. Every object must be declared by now.
  std::optional<PredicateId> type_test(const TypedName& variable, bool required);

 private:
  using TypeId = std::size_t;
  struct PddlType {
    std::string name;
    std::vector<TypeId> subtypes;
    std::vector<NameId> members;  // Those declared with this very type.
  };
  using Table = absl::flat_hash_map<std::string, PredicateId>;

  TypeId type(const Sexpression& name, bool declares);
  NameId add_object(const Sexpression& name);
  std::vector<NameId> members_of(std::vector<TypeId> types) const;
  void declare(Table& table, const Sexpression& skeleton, Role role);
  PredicateId look_up(Table& table, const Sexpression& atom, Role role);

  Description& description_;
  Undeclared allowed_;
  const Budget& budget_;
  std::vector<PddlType> types_;  // The first is `object`.
  absl::flat_hash_map<std::string, TypeId> type_ids_;
  absl::flat_hash_map<std::string, NameId> objects_;
  Table predicates_;
  Table functions_;
  std::map<std::pair<std::vector<TypeId>, bool>, std::optional<PredicateId>> type_tests_;
};

}  // namespace retort::planner
