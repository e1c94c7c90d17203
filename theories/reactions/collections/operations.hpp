// The operations on sets and multisets that compiled code performs itself, and how expressions spell them.
#pragma once

#include <optional>

#include "engine/language/program/program.hpp"

namespace retort {

/// Three operators that no program declares. Only the rewritings of this folder write them, so they have no
/// `Definition`, and the narrowing machine must never see one.
namespace internal {

constexpr std::uint32_t first_index = 1U << 28;
/// `term_of(v)`: the collection that the variable stands for, although it may hold a handle.
constexpr Symbol term_of{first_index, Symbol::Kind::primitive};
/// `handle_of(e)`: the collection `e`, in a place that may hold a handle.
constexpr Symbol handle_of{first_index + 1, Symbol::Kind::primitive};
/// `least(c)`: the least element of a collection that has one.
constexpr Symbol least{first_index + 2, Symbol::Kind::primitive};

constexpr bool is_operator(Symbol symbol) {
  return symbol >= term_of && symbol <= least;
}

}  // namespace internal

enum class CollectionOperation : std::uint8_t {
  // Of an element and a collection.
  set_insert,
  multiset_insert,
  remove,  ///< One copy, if there is one.
  erase,   ///< Every copy.
  member,
  absent,
  count,
  // Of two collections.
  sum,  ///< `union` or `plus`.
  intersection,
  difference,
  subset,
  // Of one.
  size,
  least,
};

/// The operation on top of the expression: a constructor, a primitive, or a function of the prelude.
std::optional<CollectionOperation> collection_operation(const Program& program, Term expression);

/// Whether its first operand is an element. All others are collections.
constexpr bool takes_element(CollectionOperation operation) {
  return operation <= CollectionOperation::count;
}
constexpr bool gives_collection(CollectionOperation operation) {
  using enum CollectionOperation;
  return operation <= erase || (operation >= sum && operation <= difference);
}

inline bool is_collection_type(const Type& type) {
  return type.name == "Set" || type.name == "Mset";
}
inline Term empty_collection(bool is_set) {
  return Term::constant(is_set ? builtin::set_nil : builtin::multiset_nil);
}
inline bool is_empty_collection(Term term) {
  return term == empty_collection(true) || term == empty_collection(false);
}
/// `{x | s}` or `{[x | m]}`.
inline bool is_insertion(Term term) {
  return term.has_head(builtin::set_cons) || term.has_head(builtin::multiset_cons);
}

}  // namespace retort
