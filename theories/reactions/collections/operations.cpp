#include "theories/reactions/collections/operations.hpp"

namespace retort {

std::optional<CollectionOperation> collection_operation(const Program& program, Term expression) {
  using enum CollectionOperation;
  if (expression.arguments().empty()) return std::nullopt;
  const Symbol head = expression.symbol();
  if (head == builtin::set_cons) return set_insert;
  if (head == builtin::multiset_cons) return multiset_insert;
  if (internal::is_operator(head)) return head == internal::least ? std::optional(least) : std::nullopt;
  if (head.is_primitive()) {
    switch (builtin::primitive_of(head)) {
      case Primitive::discard:
      case Primitive::multiset_remove: return remove;
      case Primitive::erase: return erase;
      case Primitive::set_member: return member;
      case Primitive::absent: return absent;
      case Primitive::multiset_count: return count;
      case Primitive::set_size:
      case Primitive::multiset_size: return size;
      default: return std::nullopt;
    }
  }
  // The prelude's other functions on collections are one primitive each, or little more.
  if (!head.is_function() || program[head].origin != Origin::prelude) return std::nullopt;
  const std::string& name = program[head].name;
  if (name == "union" || name == "plus") return sum;
  if (name == "intersection") return intersection;
  if (name == "difference") return difference;
  return name == "subset" ? std::optional(subset) : std::nullopt;
}

}  // namespace retort
