// PDDL's types: which lies within which, and the objects of each.
#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "engine/base/context.hpp"
#include "planner/input/description.hpp"
#include "planner/input/pddl/sexpression.hpp"

namespace retort::planner {

using TypeId = std::size_t;
/// One type, or those of an `either`.
using TypeUnion = std::vector<TypeId>;

/// A type may have several parents, and an object several types.
class TypeHierarchy {
 public:
  static constexpr TypeId object = 0;

  explicit TypeHierarchy(Context& context);

  std::optional<TypeId> find(const Sexpression& name) const;
  /// The type of this name, which is new unless `find` knows it.
  TypeId declare(const Sexpression& name);
  [[noreturn]] void refuse_undeclared(const Sexpression& name) const;
  /// "cup or box".
  std::string spell(const TypeUnion& types) const;

  void add_subtype(TypeId parent, TypeId child);
  void add_member(TypeId type, NameId member) { types_[type].members.push_back(member); }
  /// The type is named somewhere other than as a parent.
  void note_use(TypeId type) { types_[type].is_only_parent = false; }

  // These need every subtype to have been added.
  /// Whether every object of `type` is one of `wider`.
  bool is_within(TypeId type, const TypeUnion& wider);
  /// Whether some type lies within both.
  bool overlap(const TypeUnion& a, const TypeUnion& b);
  /// Sorted.
  std::vector<NameId> members_of(const TypeUnion& types);
  /// Naming a parent declares it, so a slip in its name makes a new type, which nothing else mentions.
  void warn_of_misspelt_parents();

 private:
  struct Entry {
    std::string name;
    Span span;
    bool is_only_parent = true;
    std::vector<TypeId> subtypes;
    std::vector<NameId> members;  // Those declared with this very type.
  };

  const absl::flat_hash_set<TypeId>& descendants(const TypeUnion& types);

  Context& context_;
  std::vector<Entry> types_;
  absl::flat_hash_map<std::string, TypeId> ids_;
  std::map<TypeUnion, absl::flat_hash_set<TypeId>> descendants_;
};

}  // namespace retort::planner
