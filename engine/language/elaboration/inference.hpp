// Hindley-Milner type inference (Milner, 1978) within one rule, axiom or goal. It also turns its expressions
// into terms.
#pragma once

#include <array>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "engine/language/elaboration/scope.hpp"
#include "engine/language/types/unifier.hpp"

namespace retort {

/// A function's parameter types and then its result type.
using Typing = std::vector<Unifier::Id>;
/// The functions whose types are being inferred together, by `Symbol::index`. They are not yet polymorphic.
using OpenTypings = std::unordered_map<std::uint32_t, Typing>;

Typing instantiate(Unifier& unifier, const FunctionType& type,
                   Unifier::Variables variables = Unifier::Variables::flexible);
FunctionType read_typing(Unifier& unifier, const Typing& typing, Span where);

/// First `check` every expression, then `lower` it: what `++` means depends on the types.
class Inference {
 public:
  Inference(const Program& program, Unifier& unifier, Poller poller, const OpenTypings* open = nullptr)
      : scope(program), program_(program), unifier_(unifier), poller_(poller), open_(open) {}

  void check(const syntax::Expression& expression, Unifier::Id expected);
  void check_statement(const syntax::Expression& statement);
  /// Makes each `++` that is not on strings one on lists.
  void settle_appends();
  /// As far as it is known by now.
  Type type_of(std::size_t variable) {
    return unifier_.read(std::array{variable_types_.at(variable)}, scope.first_use(variable)).front();
  }

  Term lower(const syntax::Expression& expression);
  Joinability lower_statement(const syntax::Expression& statement);

  Scope scope;

 private:
  void check_literal(const syntax::Expression& literal, const char* type, Unifier::Id expected);
  void check_application(const syntax::Expression& expression, Unifier::Id expected);
  void check_collection(const syntax::Expression& collection, Symbol cons, Unifier::Id expected);
  void require(const syntax::Expression& expression, Unifier::Id found, Unifier::Id expected);
  Term lower_number(const syntax::Expression& number);

  const Program& program_;
  Unifier& unifier_;
  Poller poller_;
  const OpenTypings* open_;
  std::unordered_map<std::size_t, Unifier::Id> variable_types_;
  std::vector<std::pair<const syntax::Expression*, Unifier::Id>> appends_;
  std::unordered_set<const syntax::Expression*> string_appends_;
};

}  // namespace retort
