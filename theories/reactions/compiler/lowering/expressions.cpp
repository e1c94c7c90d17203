#include "theories/reactions/compiler/lowering/expressions.hpp"

#include <algorithm>
#include <bit>
#include <cstddef>

#include "engine/language/program/canonical.hpp"
#include "engine/language/program/primitives.hpp"
#include "engine/language/terms/walk.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/collections/collections.hpp"
#include "theories/reactions/compiler/code/worker.hpp"

namespace retort::compiled {
namespace {

/// A word that is no value, for an expression that has none.
constexpr Term no_value = Term::variable(0);
/// About how many compiled calls take as long as one question to the narrowing machine.
constexpr Word calls_in_an_evaluation = 100;

bool is_arithmetic(Term expression) {
  return expression.is_application() && expression.symbol().is_primitive() &&
         builtin::primitive_of(expression.symbol()) <= Primitive::negate;
}

bool is_connected(Term expression) {
  return expression.has_head(builtin::conjunction) || expression.has_head(builtin::disjunction);
}

}  // namespace

std::optional<Test> test_of(Term expression) {
  if (!expression.is_application() || !expression.symbol().is_primitive()) return std::nullopt;
  switch (builtin::primitive_of(expression.symbol())) {
    case Primitive::equal: return Test::equal;
    case Primitive::unequal: return Test::unequal;
    case Primitive::less: return Test::less;
    case Primitive::less_equal: return Test::at_most;
    case Primitive::greater: return Test::greater;
    case Primitive::greater_equal: return Test::at_least;
    default: return std::nullopt;
  }
}

void Expressions::enter_function(Operand stack_left, bool exclusive, Label failure) {
  stack_left_ = stack_left;
  exclusive_ = exclusive;
  failure_ = failure;
}

void Expressions::assume_small(std::span<const Term> expressions, Label otherwise) {
  const Operand tags = code_.copy(constant(0));
  for (std::size_t i = 0; i < values_.size(); ++i)
    if (mentions_any(expressions, Term::variable(i))) code_.update(tags, Op::bit_or, values_[i]);
  code_.update(tags, Op::bit_and, constant(1));
  code_.branch(tags, Test::unequal, constant(0), otherwise);
  failure_ = otherwise;
  small_ = true;
}

Specialisation Expressions::specialisation_of(Term call, bool gives_handle) const {
  Specialisation specialisation{call.symbol(), {}, exclusive_, {}, gives_handle};
  // A collection that goes into a held one is worth a table from the start.
  const FunctionType& type = program_[call.symbol()].type;
  for (std::size_t i = 0; i < call.arguments().size(); ++i)
    specialisation.takes_handle.push_back(may_be_handle(call[i]) ||
                                          (gives_handle && type.parameters[i] == type.result));
  for (const Term argument : call.arguments()) specialisation.arguments.push_back(kind_of(argument));
  return specialisation;
}

void Expressions::match(Term pattern, Operand subject, Kind kind, Label mismatch) {
  if (pattern.is_variable() && !is_bound(pattern)) {
    note_kinds(program_, pattern, kind, kinds_);
    bind(pattern, subject);
    return;
  }
  if (pattern.arguments().empty() || pattern.is_ground() || !pattern.is_data() || !pattern.is_plain()) {
    code_.branch(subject, Test::unequal, value(pattern), mismatch);
    return;
  }
  // The layout is that of `Term`. A node that is no application has a symbol without arguments.
  constexpr Word node_tag = 3;
  note_kinds(program_, pattern, kind, kinds_);
  const Operand node = code_.compute(Op::minus, subject, constant(node_tag));
  code_.branch(code_.compute(Op::bit_and, node, constant(7)), Test::unequal, constant(0), mismatch);
  const Operand symbol =
      code_.compute(Op::load32, node, constant(offsetof(Term::Node, symbol) / sizeof(Symbol)));
  code_.branch(symbol, Test::unequal, constant(pattern.symbol().bits()), mismatch);
  for (std::size_t i = 0; i < pattern.arguments().size(); ++i) {
    const Operand argument = code_.compute(Op::load64, node, constant(sizeof(Term::Node) / sizeof(Term) + i));
    match(pattern[i], argument, Kind::unknown, mismatch);
  }
}

bool Expressions::is_real_operation(Term expression) const {
  if (is_call_of(expression, Primitive::to_float)) return kind_of(expression[0]) == Kind::integer;
  return is_call_of(expression, Primitive::square_root) ||
         (is_arithmetic(expression) && !is_call_of(expression, Primitive::remainder) &&
          kind_of(expression) == Kind::real);
}

Operand Expressions::value(Term expression) {
  if (expression.is_variable())
    return may_be_handle(expression) ? term_of(held(expression)) : held(expression);
  if (expression.is_value())
    return constant(expression.is_plain() ? expression : canonical(program_, expression));
  if (const std::optional<Operand> result = collection_value(expression)) return *result;
  if (expression.symbol().is_constructor()) return construction(expression);
  if (expression.has_head(builtin::if_then_else)) return choice(expression, &Expressions::value);
  if (test_of(expression) || is_connected(expression) || expression.has_head(builtin::negation))
    return truth_value(expression);
  if (is_call_of(expression, Primitive::floor))
    return code_.emit({Op::floor, code_.local(), {real(expression[0])}, failure_});
  if (is_real_operation(expression))
    return code_.emit({Op::box, code_.local(), {real(expression)}, failure_});
  return expression.symbol().is_primitive() ? primitive(expression) : call(expression, false);
}

Operand Expressions::own_value(Term expression) {
  return expression.is_variable() ? code_.copy(value(expression)) : value(expression);
}

std::vector<Operand> Expressions::values_of(std::span<const Term> expressions) {
  std::vector<Operand> values;
  for (const Term expression : expressions) values.push_back(value(expression));
  return values;
}

Operand Expressions::real(Term expression) {
  if (expression.is_real()) return constant(std::bit_cast<Word>(expression.as_real()));
  if (expression.has_head(builtin::if_then_else)) return choice(expression, &Expressions::real);
  if (!is_real_operation(expression)) return code_.emit({Op::unbox, code_.local(), {value(expression)}});
  const Primitive which = builtin::primitive_of(expression.symbol());
  if (which == Primitive::to_float)
    return code_.emit({Op::to_real, code_.local(), {value(expression[0])}, failure_});
  const Operand first = real(expression[0]);
  Instruction operation{.op = Op::real, .target = failure_, .primitive = which};
  operation.operands = {first, expression.arguments().size() == 2 ? real(expression[1]) : first};
  if (which == Primitive::negate) {
    operation.primitive = Primitive::subtract;
    operation.operands[0] = constant(0);
  }
  operation.result = code_.local();
  return code_.emit(std::move(operation));
}

Operand Expressions::choice(Term expression, Operand (Expressions::*part)(Term)) {
  const Operand result = code_.local();
  const Label otherwise = code_.label();
  const Label done = code_.label();
  branch_if(expression[0], false, otherwise);
  code_.move(result, (this->*part)(expression[1]));
  code_.jump(done);
  code_.place(otherwise);
  code_.move(result, (this->*part)(expression[2]));
  code_.place(done);
  return result;
}

Operand Expressions::truth_value(Term condition) {
  const Operand result = code_.copy(constant(Term::boolean(false)));
  const Label done = code_.label();
  branch_if(condition, false, done);
  code_.move(result, constant(Term::boolean(true)));
  code_.place(done);
  return result;
}

Operand Expressions::primitive(Term expression) {
  Primitive which = builtin::primitive_of(expression.symbol());
  std::vector<Operand> operands = values_of(expression.arguments());
  if (which == Primitive::negate && kind_of(expression) == Kind::integer) {
    which = Primitive::subtract;
    operands.insert(operands.begin(), constant(Term::small(0)));
  }
  if (which < Primitive::negate)
    return code_.emit({.op = Op::integer,
                       .result = code_.local(),
                       .operands = operands,
                       .target = failure_,
                       .primitive = which,
                       .is_small = small_});
  const Service apply = [which](Worker& worker, std::span<const Word> words) {
    worker.budget.check();
    return apply_primitive(worker.program, which, as_terms(words)).word();
  };
  return code_.serve(apply, std::move(operands), failure_);
}

Operand Expressions::construction(Term expression) {
  const Service make = [head = expression.symbol()](Worker& worker, std::span<const Word> words) {
    const Term term = worker.program.terms.make(head, as_terms(words));
    if (!head.is_algebraic()) return term.word();
    worker.budget.check();
    return canonical(worker.program, term).word();
  };
  return code_.serve(make, values_of(expression.arguments()), failure_);
}

Operand Expressions::call(Term expression, bool gives_handle) {
  const Specialisation callee = specialisation_of(expression, gives_handle);
  std::vector<Operand> arguments(expression.arguments().size());
  for (std::size_t i = 0; i < arguments.size(); ++i)
    arguments[i] = callee.takes_handle[i] ? held(expression[i]) : value(expression[i]);
  for (std::size_t i = 0; i < arguments.size(); ++i)
    code_.move(code_.global(ports_.argument(i)), arguments[i]);
  code_.move(code_.global(ports_.stack_left), stack_left_);
  code_.emit({.op = Op::call, .target = failure_, .callee = &functions_.routine_for(callee)});
  return code_.copy(code_.global(ports_.result));
}

void Expressions::branch_on_comparison(Term left, Test test, Term right, Label target) {
  if (branch_on_emptiness(left, test, right, target)) return;
  const bool on_reals = either(kind_of(left), kind_of(right)) == Kind::real;
  // Canonical values are equal when their words are, but a computed float need not be boxed for that.
  const bool on_words =
      test <= Test::unequal && !(on_reals && (is_real_operation(left) || is_real_operation(right)));
  const auto operand = on_reals && !on_words ? &Expressions::real : &Expressions::value;
  const Op op = on_words ? Op::branch : on_reals ? Op::compare_reals : Op::compare;
  code_.emit({.op = op,
              .operands = {(this->*operand)(left), (this->*operand)(right)},
              .target = target,
              .test = test,
              .is_small = small_});
}

void Expressions::branch_if(Term condition, bool truth, Label target) {
  if (condition.has_head(builtin::negation)) {
    branch_if(condition[0], !truth, target);
  } else if (is_connected(condition)) {
    const bool decisive = condition.has_head(builtin::disjunction);
    const Label past = code_.label();
    branch_if(condition[0], decisive, decisive == truth ? target : past);
    branch_if(condition[1], truth, target);
    code_.place(past);
  } else if (const std::optional<Test> test = test_of(condition)) {
    branch_on_comparison(condition[0], truth ? *test : opposite(*test), condition[1], target);
  } else {
    code_.branch(value(condition), Test::equal, constant(Term::boolean(truth)), target);
  }
}

Operand Expressions::ask_machine(Term expression, Wanted wanted) {
  std::vector<Operand> bindings(values_.size(), constant(0));
  for (const std::size_t variable : variables_of(expression)) bindings[variable] = values_[variable];
  expression = for_machine(expression, bindings);
  const bool may_differ = wanted != Wanted::first && functions_.callable.may_differ(expression);
  const Service evaluate = [expression, may_differ, wanted](Worker& worker, std::span<const Word> words) {
    worker.poll();
    // The machine knows no handles.
    std::vector<Word> decoded;
    if (worker.held_collections != nullptr) {
      decoded.resize(words.size());
      std::ranges::transform(as_terms(words), decoded.begin(), [&](Term bound) {
        return worker.held_collections->term_of(bound, worker.budget).word();
      });
      words = decoded;
    }
    const std::optional<Term> first = worker.evaluator().evaluate(expression, as_terms(words));
    if (may_differ && wanted == Wanted::only &&
        worker.evaluator().evaluate_all(expression, as_terms(words)).size() > 1)
      throw NeedsStore();
    if (!may_differ || wanted == Wanted::only || first != Term::boolean(false))
      return first.value_or(no_value).word();
    return Term::boolean(worker.evaluator().evaluate_all(expression, as_terms(words)).size() > 1).word();
  };
  code_.update(code_.global(ports_.calls), Op::plus, constant(calls_in_an_evaluation));
  return code_.serve(evaluate, std::move(bindings), failure_);
}

Operand Expressions::with_calls(Term expression, Wanted wanted, Word& calls) {
  const Operand result = code_.local();
  const Label done = code_.label();
  code_.move(code_.global(ports_.calls_before), code_.global(ports_.calls));
  if (functions_.callable.accepts(expression)) {
    const Label outer_failure = std::exchange(failure_, code_.label());
    exclusive_ = wanted != Wanted::first && functions_.callable.may_differ(expression);
    code_.move(result, value(expression));
    code_.jump(done);
    code_.place(std::exchange(failure_, outer_failure));
  }
  code_.move(result, ask_machine(expression, wanted));
  code_.place(done);
  code_.update(code_.global(calls), Op::plus,
               code_.compute(Op::minus, code_.global(ports_.calls), code_.global(ports_.calls_before)));
  return result;
}

void Expressions::require(Term condition, Word& calls, Label refused) {
  if (calls_function(condition)) {
    code_.branch(with_calls(condition, Wanted::truth, calls), Test::unequal, constant(Term::boolean(true)),
                 refused);
  } else {
    branch_if(condition, false, refused);
  }
}

Operand Expressions::product(Term expression, Word& calls, Label undefined) {
  return defined_value(expression, Wanted::first, calls, undefined);
}

Operand Expressions::only_value(Term expression, Word& calls, Label undefined) {
  return defined_value(expression, Wanted::only, calls, undefined);
}

Operand Expressions::defined_value(Term expression, Wanted wanted, Word& calls, Label undefined) {
  pause_if_full(expression);
  if (!calls_function(expression)) return own_value(expression);
  const Operand result = with_calls(expression, wanted, calls);
  code_.branch(result, Test::equal, constant(no_value), undefined);
  return result;
}

void Expressions::branch_on_values(Operand left, Test test, Operand right, Kind kind, Label target) {
  if (kind == Kind::real) {
    left = code_.emit({Op::unbox, code_.local(), {left}});
    right = code_.emit({Op::unbox, code_.local(), {right}});
  }
  code_.emit({kind == Kind::real ? Op::compare_reals : Op::compare, {}, {left, right}, target, test});
}

}  // namespace retort::compiled
