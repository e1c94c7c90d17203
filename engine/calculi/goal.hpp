// Admissible goals (Definition 6.1), and the part that each variable plays in one.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/base/limits/budget.hpp"
#include "engine/language/program/program.hpp"

namespace retort::calculi {

inline bool is_call(Term term) {
  return term.has_head(Symbol::Kind::function);
}
/// What the rule Primitive computes.
inline bool is_operation(Term term) {
  return term.has_head(Symbol::Kind::primitive);
}
/// Literals are free constants.
inline bool is_constructed(Term term) {
  return term.is_literal() || (term.is_application() && term.symbol().is_constructor());
}
/// Then Decomposition is the only rule for the pair.
inline bool same_free_head(Term one, Term other) {
  return is_constructed(one) && !one.is_algebraic() && one.top() == other.top();
}

struct Statement {
  enum class Kind : std::uint8_t {
    approximation,  ///< `left -> right`
    joinability,    ///< `left == right`
  };

  Kind kind;
  Term left;
  Term right;
  const Span* origin;   ///< Where a built-in operation in it was written.
  bool faulty = false;  ///< Its operation raised an error, which counts only if the rest can be solved.

  bool is_approximation() const { return kind == Kind::approximation; }
  /// `e -> x`, which sleeps until `x` is demanded.
  bool is_suspension() const { return is_approximation() && right.is_variable(); }
};

/// What a trace calls the variables.
struct VariableNames {
  std::vector<std::string> names;
  std::size_t variants = 0;  ///< How many steps have brought in new ones.
};

/// `S □ P □ E`. Of `S`, only the equations for the user's variables are kept.
struct AdmissibleGoal {
  std::vector<Term> solved;           ///< The value so far of each of the user's variables.
  std::vector<Statement> statements;  ///< `P` and `E` together, in the order in which they are worked on.
  std::size_t variable_count = 0;
  std::optional<VariableNames> naming;  ///< Only when tracing.
  bool failed = false;
};

struct Role {
  static constexpr std::uint32_t nowhere = std::numeric_limits<std::uint32_t>::max();

  std::uint32_t occurrences = 0;     ///< In the statements.
  std::uint32_t producer = nowhere;  ///< The approximation that has the variable on its right.
  std::uint32_t demander = nowhere;  ///< The first joinability that demands it (Definition 6.2).

  bool is_produced() const { return producer != nowhere; }
  bool is_demanded() const { return demander != nowhere; }
};

class Roles {
 public:
  Roles(const AdmissibleGoal& goal, const Budget& budget);

  const Role& operator[](Term variable) const { return roles_[variable.variable_index()]; }
  /// A data term with no produced variable: nothing in it is left to evaluate.
  bool is_settled(Term term) const;

 private:
  std::vector<Role> roles_;
};

AdmissibleGoal initial_goal(const Goal& goal, bool with_names);

/// From variables to terms that hold none of them.
using Substitution = absl::flat_hash_map<Term, Term>;

/// Applies the substitution to the whole goal.
void propagate(AdmissibleGoal& goal, const Substitution& substitution, TermStore& terms,
               const Budget& budget);

/// Numbers the variables as they occur, after which goals that are variants are equal. Returns the goal's
/// size, in which a ground term counts as one: about the work of a step on it.
std::size_t rename(AdmissibleGoal& goal, TermStore& terms, const Budget& budget);

/// The goal as one interned word, without its names. A search keeps millions, and frees them all at once.
Term pack(const AdmissibleGoal& goal, TermStore& store);
AdmissibleGoal unpack(Term packed);

// To be printed, a goal must have names.

/// `x = t` for each of the user's variables that is bound.
std::vector<std::string> print_bindings(const Program& program, const Goal& initial,
                                        const AdmissibleGoal& goal, const Budget& budget);
/// `P □ E`, or `FAIL`.
std::string print_statements(const Program& program, const AdmissibleGoal& goal, const Budget& budget);
/// `S □ P □ E`, or `FAIL`.
std::string print(const Program& program, const Goal& initial, const AdmissibleGoal& goal,
                  const Budget& budget);

}  // namespace retort::calculi
