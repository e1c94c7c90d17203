#include "planner/translation/signature.hpp"

#include "engine/base/limits/polling.hpp"
#include "planner/translation/identifiers.hpp"
#include "planner/translation/library.hpp"

namespace retort::planner {

Signature::Signature(const Description& description, const Budget& budget) {
  Identifiers identifiers;
  if (!description.is_plain) {
    for (const char* name : library_objects) identifiers.constructor(name);
    for (const char* name : library_changes) identifiers.constructor(name);
  }
  for (const Schema& action : description.actions) actions.push_back(identifiers.constructor(action.name));
  for (const Predicate& predicate : description.predicates)
    predicates.push_back(
        identifiers.constructor((predicate.role == Role::type ? "is_" : "") + predicate.name));
  for (const Name& name : polled(description.names, budget))
    names.push_back(name.is_number ? "" : identifiers.constructor(name.text));
  if (description.is_plain) number = identifiers.constructor(number);
}

}  // namespace retort::planner
