// The part of `Expressions` for sets and multisets. A value stays a handle for as long as it goes from one
// operation to the next, through `if` and through functions, and becomes a term for any other use.

#include "theories/reactions/collections/collections.hpp"

#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/code/worker.hpp"
#include "theories/reactions/compiler/lowering/expressions.hpp"

namespace retort::compiled {

bool Expressions::may_be_handle(Term expression) const {
  if (expression.is_variable()) return is_held_[expression.variable_index()];
  if (expression.is_value()) return false;
  if (expression.has_head(internal::term_of)) return true;
  if (const auto operation = functions_.callable.operation_of(expression))
    return gives_collection(*operation) &&
           (may_be_handle(expression[1]) || (!takes_element(*operation) && may_be_handle(expression[0])));
  if (!expression.symbol().is_function()) return false;
  const FunctionType& type = program_[expression.symbol()].type;
  for (std::size_t i = 0; i < type.parameters.size(); ++i)
    if ((is_collection_type(type.result) || type.parameters[i] == type.result) &&
        may_be_handle(expression[i]))
      return true;
  return false;
}

Operand Expressions::held(Term expression) {
  if (expression.has_head(internal::term_of) || expression.has_head(internal::handle_of))
    return held(expression[0]);
  if (expression.is_variable()) return values_[expression.variable_index()];
  if (expression.is_value()) return value(expression);
  if (expression.has_head(builtin::if_then_else)) return choice(expression, &Expressions::held);
  if (const auto operation = functions_.callable.operation_of(expression))
    return operate(*operation, expression, gives_collection(*operation));
  return is_user_call(expression) ? call(expression, true) : value(expression);
}

Operand Expressions::held_if_handle(Term expression) {
  return may_be_handle(expression) ? held(expression) : value(expression);
}

Operand Expressions::term_of(Operand collection) {
  const Service build = [](Worker& worker, std::span<const Word> words) {
    return worker.collections().term_of(Term::from_word(words[0]), worker.budget).word();
  };
  return code_.serve(build, {collection}, failure_);
}

Operand Expressions::operate(CollectionOperation operation, Term expression, bool holds_operands) {
  std::vector<Operand> operands(expression.arguments().size());
  for (std::size_t i = 0; i < operands.size(); ++i)
    operands[i] = i == 0 && takes_element(operation) ? value(expression[i])
                  : holds_operands                   ? held(expression[i])
                                                     : held_if_handle(expression[i]);
  const Service apply = [operation](Worker& worker, std::span<const Word> words) {
    worker.budget.check();
    Collections& collections = worker.collections();
    // Where no field is held, a handle lasts only until the next instruction makes it a term.
    if (worker.held_collections == nullptr && collections.is_full()) collections.keep_only({});
    return collections.apply(operation, Term::from_word(words.front()), Term::from_word(words.back())).word();
  };
  return code_.serve(apply, std::move(operands), failure_);
}

std::optional<Operand> Expressions::collection_value(Term expression) {
  if (expression.has_head(internal::handle_of)) return held(expression);
  if (expression.has_head(internal::term_of)) return term_of(held(expression));
  const std::optional<CollectionOperation> operation = functions_.callable.operation_of(expression);
  if (!operation) return std::nullopt;
  if (!gives_collection(*operation)) return operate(*operation, expression, false);
  // One change from a term to a term gains nothing by a table.
  if (takes_element(*operation) && !may_be_handle(expression)) return std::nullopt;
  return term_of(operate(*operation, expression, false));
}

bool Expressions::branch_on_emptiness(Term left, Test test, Term right, Label target) {
  const bool is_set_size = is_call_of(left, Primitive::set_size);
  if (right == Term::small(0) && (is_set_size || is_call_of(left, Primitive::multiset_size))) {
    test = test == Test::greater ? Test::unequal : test == Test::at_most ? Test::equal : test;
    left = left[0];
    right = empty_collection(is_set_size);
  }
  if (test > Test::unequal || !is_empty_collection(right)) return false;
  code_.branch(held_if_handle(left), test, constant(right), target);
  return true;
}

void Expressions::match_held(Term pattern, Operand subject, Label mismatch) {
  const bool binds = pattern.is_variable() && !is_bound(pattern);
  match(pattern, binds || is_empty_collection(pattern) ? subject : term_of(subject), Kind::unknown, mismatch);
  if (binds) is_held_[pattern.variable_index()] = true;
}

// Nothing has changed yet when a product or a definition is evaluated, so the stage can go on from there.
void Expressions::pause_if_full(Term expression) {
  if (!has_subterm(expression, Term::Node::has_call,
                   [](Term part) { return part.has_head(internal::handle_of); }))
    return;
  const Service pause = [](Worker& worker, std::span<const Word> /*none*/) {
    if (worker.held_collections->is_full()) throw NeedsStore();
    return Word{0};
  };
  code_.serve(pause, {}, failure_);
}

Term Expressions::for_machine(Term expression, std::vector<Operand>& bindings) {
  return rewrite(program_.terms, expression, [&](Term part) -> std::optional<Term> {
    if (part.is_data()) return part;
    if (part.has_head(internal::handle_of)) return for_machine(part[0], bindings);
    if (part.has_head(internal::term_of)) return part[0];
    if (!part.has_head(internal::least)) return std::nullopt;
    bindings.push_back(value(part));
    return Term::variable(bindings.size() - 1);
  });
}

}  // namespace retort::compiled
