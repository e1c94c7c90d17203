#include "planner/input/description.hpp"

#include <utility>

#include "planner/input/decimal.hpp"

namespace retort::planner {

NameId Description::add_name(Name name) {
  names.push_back(std::move(name));
  return static_cast<NameId>(names.size() - 1);
}

PredicateId Description::add_predicate(Predicate predicate) {
  predicates.push_back(std::move(predicate));
  return static_cast<PredicateId>(predicates.size() - 1);
}

Formula Description::number(std::string text, Span span) {
  return Formula::name(add_name({std::move(text), true, span}), span);
}

mpq_class Description::value_of(NameId number) const {
  const Name& name = names[number];
  if (name.text.find('/') != std::string::npos) return mpq_class(name.text);
  return Decimal::parse(name.text).value().exactly(name.span);
}

Formula Formula::quantify(std::string operation, std::size_t variable, Formula domain, Formula body,
                          Span span) {
  Formula formula =
      planner::operation(Kind::quantifier, std::move(operation), span, std::move(domain), std::move(body));
  formula.index = variable;
  return formula;
}

}  // namespace retort::planner
