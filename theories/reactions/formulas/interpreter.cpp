// The recursion is as deep as a formula that a reader has accepted, for each stratum.
#include "theories/reactions/formulas/interpreter.hpp"

#include <absl/container/inlined_vector.h>

namespace retort::formulas {

void Interpreter::bind(std::span<const Term> values) {
  bindings_.assign(values.begin(), values.end());
  instances_before_ = instances_;
  missing_value_.reset();
  // An error may have left these set.
  enclosing_ = 1;
  supposed_ = nullptr;
  if (std::exchange(solving_, nullptr) != nullptr) forget();
}

Term Interpreter::evaluate(Term formula) {
  if (formula.is_variable()) return unwrapped(bindings_[formula.variable_index()]);
  if (const std::optional<Op> op = op_of(formula)) return evaluate(*op, formula);
  return formula.arguments().size() == 1 ? evaluate(formula[0]) : formula;
}

Term Interpreter::evaluate(Op op, Term formula) {
  switch (op) {
    case Op::conjunction:
    case Op::disjunction: return connect(op, formula);
    case Op::for_all:
    case Op::exists: return quantify(op, formula);
    case Op::holds: return holds(instantiate(formula[0]));
    case Op::count: return count(instantiate(formula[0]));
    case Op::derived: return derive(instantiate(formula[0]));
    case Op::value: return value_of(instantiate(formula[0]), formula[1].as_small());
    default: break;
  }
  assert(op <= Op::absolute);
  const Term first = evaluate(formula[0]);
  switch (op) {
    case Op::negation: return algebra_.negate(first);
    case Op::implication: return first == no ? yes : algebra_.imply(first, evaluate(formula[1]));
    case Op::is_number: return algebra_.is_number(first);
    case Op::absolute: return algebra_.absolute(first);
    case Op::choice: {
      if (!is_open(first)) return evaluate(formula[first == yes ? 1 : 2]);
      const Term then = evaluate(formula[1]);
      return algebra_.choose(first, then, evaluate(formula[2]));
    }
    default: break;
  }
  const Term second = evaluate(formula[1]);
  return op < Op::choice ? algebra_.compare(op, first, second) : algebra_.calculate(op, first, second);
}

Term Interpreter::connect(Op op, Term formula) {
  const Term decisive = Term::boolean(op == Op::disjunction);
  absl::InlinedVector<Term, 4> open;
  for (const Term part : formula.arguments()) {
    const Term truth = evaluate(part);
    if (truth == decisive) return truth;
    if (is_open(truth)) open.push_back(truth);
  }
  return algebra_.connect(op, open);
}

Term Interpreter::quantify(Op op, Term formula) {
  const Quantifier quantifier(formula);
  const Term decisive = Term::boolean(op == Op::exists);
  std::vector<Term> parts;
  for_each_value(quantifier, [&](Term is_member) {
    const Term body = evaluate(quantifier.body);
    const Term truth = op == Op::exists ? algebra_.both(is_member, body) : algebra_.imply(is_member, body);
    if (truth == decisive || is_open(truth)) parts.push_back(truth);
    return truth != decisive;
  });
  return algebra_.connect(op == Op::exists ? Op::disjunction : Op::conjunction, parts);
}

Term Interpreter::instantiate(Term pattern) {
  if (pattern.is_value()) return pattern;
  absl::InlinedVector<Term, 4> arguments;
  for (const Term argument : pattern.arguments()) arguments.push_back(evaluate(argument));
  return algebra_.element(pattern.symbol(), arguments);
}

Term Interpreter::count(Term pattern) {
  if (!has_wildcard(pattern)) return view_.copies(pattern);
  std::vector<Term> parts;
  view_.list(pattern, parts);
  for (Term& part : parts) part = view_.copies(part);
  return algebra_.sum(parts);
}

Term Interpreter::holds(Term pattern) {
  if (!has_wildcard(pattern)) return algebra_.compare(Op::less, Term::small(0), view_.copies(pattern));
  std::vector<Term> parts;
  view_.list(pattern, parts);
  for (Term& part : parts) {
    part = holds(part);
    if (part == yes) return yes;
  }
  return algebra_.connect(Op::disjunction, parts);
}

Term Interpreter::value_of(Term pattern, std::size_t position) {
  if (supposed_ != nullptr)
    if (const auto found = supposed_->find(pattern); found != supposed_->end()) return found->second;
  std::vector<Term> elements;
  view_.list(pattern, elements);
  if (elements.empty()) missing_value_ = pattern;
  return elements.empty() ? undefined : unwrapped(elements.front()[position]);
}

}  // namespace retort::formulas
