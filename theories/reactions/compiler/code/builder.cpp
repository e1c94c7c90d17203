#include "theories/reactions/compiler/code/builder.hpp"

namespace retort::compiled {

bool is_well_formed(const Routine& routine) {
  std::vector<bool> is_set(routine.locals);
  const auto is_unset = [&](Operand operand) { return operand.is_local() && !is_set.at(operand.value); };
  for (const Instruction& each : routine.code) {
    if (std::ranges::any_of(each.operands, is_unset) || each.result.is_constant()) return false;
    if (each.target != no_label && routine.places.at(each.target) >= routine.code.size()) return false;
    if (each.result.is_local()) is_set.at(each.result.value) = true;
  }
  const Op last = routine.code.back().op;
  return last == Op::succeed || last == Op::fail || last == Op::jump;
}

Label Builder::label() {
  routine_.places.push_back(unplaced);
  return routine_.places.size() - 1;
}

Label Builder::here() {
  const Label next = label();
  place(next);
  return next;
}

Operand Builder::emit(Instruction instruction) {
  instruction.heat = heat;
  return routine_.code.emplace_back(std::move(instruction)).result;
}

void Builder::raise_to(Operand changed, Operand least) {
  const Label enough = label();
  branch(changed, Test::at_least, least, enough);
  move(changed, least);
  place(enough);
}

Operand Builder::serve(Service service, std::vector<Operand> operands, Label failure) {
  return emit({.op = Op::service,
               .result = local(),
               .operands = std::move(operands),
               .target = failure,
               .service = std::move(service)});
}

void Builder::serve_if(Operand a, Test test, Operand b, Service service, Operand result, Label failure,
                       std::span<const Operand> more) {
  Instruction instruction{.op = Op::service_if,
                          .result = result,
                          .operands = {a, b},
                          .target = failure,
                          .test = test,
                          .service = std::move(service)};
  instruction.operands.insert(instruction.operands.end(), more.begin(), more.end());
  emit(std::move(instruction));
}

}  // namespace retort::compiled
