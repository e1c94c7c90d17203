#include "theories/reactions/store/match_context.hpp"

#include <absl/container/inlined_vector.h>

#include "engine/language/program/small_arithmetic.hpp"
#include "theories/reactions/expressions.hpp"

namespace retort {
namespace {

/// Serves what most conditions and products are made of: free constructors, and operators on small integers.
/// These make no choice and have no effect, so whatever else it meets, the machine can start afresh.
class Shortcut {
 public:
  Shortcut(TermStore& terms, std::span<const Term> bindings) : terms_(terms), bindings_(bindings) {}

  /// False if the expression needs the machine.
  [[gnu::always_inline]] bool evaluate(Term expression, Term& value) {
    value = expression.is_variable() ? bindings_[expression.variable_index()] : expression;
    return expression.is_variable() || expression.traits() == 0 || apply(expression, value);
  }

 private:
  bool apply(Term expression, Term& value) {
    if (!expression.is_node()) return false;
    const Symbol head = expression.symbol();
    if (head.is_primitive()) return compute(expression, value);
    if (head == builtin::conjunction || head == builtin::disjunction) {
      const Term decisive = Term::boolean(head == builtin::disjunction);
      return evaluate(expression[0], value) && (value == decisive || evaluate(expression[1], value));
    }
    return head.kind() == Symbol::Kind::free && construct(expression, value);
  }

  bool compute(Term operation, Term& value) {
    Term left;
    Term right;
    return evaluate(operation[0], left) && (operation.node().size == 1 || evaluate(operation[1], right)) &&
           apply_to_small(builtin::primitive_of(operation.symbol()), left, right, value);
  }

  bool construct(Term application, Term& value) {
    // A list literal nests as deep as it is long.
    if (application.symbol() == builtin::cons) return false;
    absl::InlinedVector<Term, 6> arguments(application.node().size);
    for (std::size_t i = 0; i < arguments.size(); ++i)
      if (!evaluate(application[i], arguments[i])) return false;
    value = terms_.make(application.symbol(), arguments);
    return true;
  }

  TermStore& terms_;
  std::span<const Term> bindings_;
};

}  // namespace

bool MatchContext::may_vary(Term expression) const {
  return !switches.is_on(StoreShortCut::single_values) || may_have_several_values(program, expression);
}

bool MatchContext::evaluate_simple(Term expression, std::span<const Term> bindings, Term& value) const {
  return Shortcut(program.terms, bindings).evaluate(expression, value);
}

}  // namespace retort
