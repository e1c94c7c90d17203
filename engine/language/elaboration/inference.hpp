// Hindley-Milner type inference (Milner, 1978) within one rule, axiom or goal. A variable has one type, since
// it has one value: that holds for those of `let` too.
#pragma once

#include <array>
#include <unordered_map>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/language/elaboration/first_order.hpp"
#include "engine/language/elaboration/scope.hpp"
#include "engine/language/types/unifier.hpp"

namespace retort {

/// A function's parameter types and then its result type.
using Typing = std::vector<Unifier::Id>;
/// The functions whose types are being inferred together, by `Symbol::index`. They are not yet polymorphic.
using OpenTypings = std::unordered_map<std::uint32_t, Typing>;

Typing instantiate(Unifier& unifier, const FunctionType& type, Unifier::Instance& instance,
                   Unifier::Variables variables = Unifier::Variables::flexible);
Typing instantiate(Unifier& unifier, const FunctionType& type,
                   Unifier::Variables variables = Unifier::Variables::flexible);
FunctionType read_typing(Unifier& unifier, const Typing& typing, Span where);

/// For messages.
constexpr std::string_view let_scope = "a name that 'let' gives holds only in the expression after its 'in'";

/// First `check` every expression, then `settle`, since what some of them mean depends on the types. After
/// that a `Lowering` can turn them into terms.
class Inference {
 public:
  Inference(const Program& program, Unifier& unifier, FirstOrderCheck& first_order, Poller poller,
            const OpenTypings* open = nullptr)
      : scope(program),
        program_(program),
        unifier_(unifier),
        first_order_(first_order),
        poller_(poller),
        open_(open) {}

  void check(const syntax::Expression& expression, Unifier::Id expected);
  void check_pattern(const syntax::Expression& pattern, Unifier::Id expected);
  void check_statement(const syntax::Expression& statement);
  /// As the statements of a goal, in which `e == v` may show a function if `v` occurs nowhere else.
  void check_goal(std::span<const syntax::Expression> statements);

  /// Takes each bare name for its function where one is expected by now. Says whether there was a new one.
  bool find_named_functions();
  /// Makes the other bare names variables, and each `++` that is not on strings one on lists.
  void settle();

  /// As far as it is known by now.
  Type type_of(std::size_t variable) {
    return unifier_.read(std::array{variable_types_.at(variable)}, scope.first_use(variable)).front();
  }

  Scope scope;
  /// The expressions whose head the types decide: a function's bare name, `++`, and `foldl`.
  absl::flat_hash_map<const syntax::Expression*, Symbol> heads;
  /// The calls that give a function value too few arguments, with the number that it takes.
  absl::flat_hash_map<const syntax::Expression*, std::size_t> arities;
  /// The calls of a function that hides a variable.
  std::vector<const syntax::Expression*> hiding_calls;
  /// The names that the `let`s met so far bind, in scope or not.
  absl::flat_hash_set<std::string_view> let_names;

 private:
  struct Occurrence {
    const syntax::Expression* expression;
    Unifier::Id type;
  };
  /// A function's name where it may yet be a variable.
  struct BareName : Occurrence {
    Symbol function;
    std::size_t variable;
  };

  // inference.cpp
  void check_variable(const syntax::Expression& name, std::size_t variable, Unifier::Id expected);
  void check_literal(const syntax::Expression& literal, const char* type, Unifier::Id expected);
  void check_collection(const syntax::Expression& collection, Symbol cons, Unifier::Id expected);
  void check_call(const syntax::Expression& call, Unifier::Id expected);
  void check_search(const syntax::Expression& search);
  Typing typing_of(Symbol head, const syntax::Expression& use);
  void require(const syntax::Expression& expression, Unifier::Id found, Unifier::Id expected);
  bool is_flat(Unifier::Id type);

  // function_inference.cpp
  void check_lambda(const syntax::Expression& lambda, Unifier::Id expected);
  void enter_let(const syntax::Expression& let);
  void check_partial(const syntax::Expression& call, Symbol head, Unifier::Id expected);
  void check_application(const syntax::Expression& call, Unifier::Id function, Unifier::Id expected);
  void check_arguments(const syntax::Expression& call, const Typing& typing, Unifier::Id expected);
  [[noreturn]] void refuse_count(const syntax::Expression& call, std::size_t taken) const;

  const Program& program_;
  Unifier& unifier_;
  FirstOrderCheck& first_order_;
  Poller poller_;
  const OpenTypings* open_;
  absl::flat_hash_map<std::size_t, Unifier::Id> variable_types_;
  std::vector<Occurrence> appends_;
  std::vector<Occurrence> folds_;
  std::vector<Occurrence> partials_;
  std::vector<BareName> bare_names_;
  std::vector<const syntax::Expression*> shown_;  // The variables of a goal that only show a value.
};

/// Of a call or an application.
std::span<const syntax::Expression> arguments_of(const syntax::Expression& call);

}  // namespace retort
