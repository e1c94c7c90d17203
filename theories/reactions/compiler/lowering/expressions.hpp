// Lowers the patterns and expressions of one reaction or rule.
#pragma once

#include <vector>

#include "theories/reactions/compiler/code/builder.hpp"
#include "theories/reactions/compiler/lowering/functions.hpp"

namespace retort::compiled {

/// The test that a comparison makes, if the expression is one.
std::optional<Test> test_of(Term expression);

class Expressions {
 public:
  /// `kinds` has what is known of each variable.
  Expressions(const Program& program, Ports& ports, Functions& functions, Builder& code,
              std::vector<Kind> kinds)
      : program_(program),
        ports_(ports),
        functions_(functions),
        code_(code),
        kinds_(std::move(kinds)),
        values_(kinds_.size()),
        is_held_(kinds_.size()) {}

  /// Where control goes when an operation fails.
  void on_failure(Label failure) { failure_ = failure; }
  void enter_function(Operand stack_left, bool exclusive, Label failure);

  /// Goes to `otherwise` unless the expressions' variables are small integers. From here on arithmetic is on
  /// small integers alone, and fails where it would leave them.
  void assume_small(std::span<const Term> expressions, Label otherwise);

  bool is_bound(Term variable) const {
    return values_[variable.variable_index()].place != Operand::Place::none;
  }
  void bind(Term variable, Operand value) { values_[variable.variable_index()] = value; }
  Kind kind_of(Term expression) const { return compiled::kind_of(program_, expression, kinds_); }
  Specialisation specialisation_of(Term call, bool gives_handle) const;

  /// Binds the pattern's new variables, and compares the rest.
  void match(Term pattern, Operand subject, Kind kind, Label mismatch);
  /// These evaluate strictly, so any call in the expression must be `Callable`.
  Operand value(Term expression);
  void branch_if(Term condition, bool truth, Label target);
  /// As `value`, but never in a variable's local, which may be overwritten.
  Operand own_value(Term expression);

  /// Whether the expression is a collection that comes from one that may be a handle.
  bool may_be_handle(Term expression) const;
  /// As `value` and `match`, for a collection that may be a handle.
  Operand held(Term expression);
  void match_held(Term pattern, Operand subject, Label mismatch);

  /// For a reaction's own expressions, whatever they call. `calls` counts the work of that.
  void require(Term condition, Word& calls, Label refused);
  Operand product(Term expression, Word& calls, Label undefined);
  /// As `product`, for a definition. It throws `NeedsStore` where there are several values.
  Operand only_value(Term expression, Word& calls, Label undefined);
  /// Compares two terms of this kind.
  void branch_on_values(Operand left, Test test, Operand right, Kind kind, Label target);

 private:
  /// Which of an expression's values is asked for. That of a condition is true if any is.
  enum class Wanted { first, truth, only };

  Operand real(Term expression);
  Operand choice(Term expression, Operand (Expressions::*part)(Term));
  Operand truth_value(Term condition);
  Operand primitive(Term expression);
  Operand construction(Term expression);
  Operand call(Term expression, bool gives_handle);
  std::vector<Operand> values_of(std::span<const Term> expressions);
  void branch_on_comparison(Term left, Test test, Term right, Label target);
  bool is_real_operation(Term expression) const;

  // In collections.cpp.
  Operand held_if_handle(Term expression);
  Operand term_of(Operand collection);
  Operand operate(CollectionOperation operation, Term expression, bool holds_operands);
  /// These two do nothing, and say so, if the expression or comparison is not one for them.
  std::optional<Operand> collection_value(Term expression);
  bool branch_on_emptiness(Term left, Test test, Term right, Label target);
  void pause_if_full(Term expression);
  /// Takes out the operators that the narrowing machine does not know. A picked element gets a further
  /// binding.
  Term for_machine(Term expression, std::vector<Operand>& bindings);

  Operand with_calls(Term expression, Wanted wanted, Word& calls);
  Operand defined_value(Term expression, Wanted wanted, Word& calls, Label undefined);
  Operand ask_machine(Term expression, Wanted wanted);

  const Program& program_;
  Ports& ports_;
  Functions& functions_;
  Builder& code_;
  std::vector<Kind> kinds_;
  std::vector<Operand> values_;
  std::vector<bool> is_held_;  // By variable of a function: whether it may be a handle.
  Label failure_ = no_label;
  Operand stack_left_ = constant(stack_for_calls);
  bool exclusive_ = false;
  bool small_ = false;
};

}  // namespace retort::compiled
