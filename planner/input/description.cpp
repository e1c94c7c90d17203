#include "planner/input/description.hpp"

#include <utility>

namespace retort::planner {

NameId Description::add_name(Name name) {
  names.push_back(std::move(name));
  return static_cast<NameId>(names.size() - 1);
}

PredicateId Description::add_predicate(Predicate predicate) {
  predicates.push_back(std::move(predicate));
  return static_cast<PredicateId>(predicates.size() - 1);
}

Formula Description::integer(std::string digits, Span span) {
  return Formula::name(add_name({std::move(digits), true, span}), span);
}

}  // namespace retort::planner
