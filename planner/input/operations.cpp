#include "planner/input/operations.hpp"

#include <absl/container/flat_hash_map.h>

namespace retort::planner {

formulas::Op op_for(const Formula& formula) {
  using enum formulas::Op;
  static const absl::flat_hash_map<std::string_view, formulas::Op> ops = {
      {"and", conjunction},   {"or", disjunction},   {"not", negation},  {"implies", implication},
      {"==", equal},          {"!=", unequal},       {"<", less},        {"<=", less_equal},
      {">", greater},         {">=", greater_equal}, {"all", for_all},   {"isNumber", is_number},
      {"some", exists},       {"if", choice},        {"+", add},         {"-", subtract},
      {"*", multiply},        {"/", divide},         {"%", remainder},   {"quotient", quotient},
      {"min", minimum},       {"max", maximum},      {"abs", absolute},  {"need", need},
      {"take", take},         {"give", give},        {"erase", erase},   {"ensure", ensure},
      {"increase", increase}, {"scale", scale},      {"assign", assign}, {"charge", charge},
      {"worsen", worsen},     {"when", when},        {"each", for_each}};
  return ops.at(formula.operation);
}

}  // namespace retort::planner
