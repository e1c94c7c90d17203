// Random numbers and conditions for `FormulaModel`, each as text and as a function.
#pragma once

#include <random>
#include <set>

#include "tests/planner/formula_model.hpp"

namespace retort::planner::test {

struct Scene {
  const FormulaModel::State* state;
  std::map<std::string, std::string> bindings;
  std::set<std::string> asked;  ///< The derived facts under proof: one that needs itself does not follow.

  Scene with(const std::string& variable, const std::string& value) const;
  /// Puts values for the variables among the words.
  std::string fact(const std::vector<std::string>& words) const;
  mpq_class count(const std::vector<std::string>& pattern) const;
};

template <typename Value>
struct Piece {
  std::string text;
  std::function<Value(const Scene&)> meaning;
};

using NumberPiece = Piece<std::optional<mpq_class>>;
using ConditionPiece = Piece<bool>;

/// The objects are a, b and c, of which the first two have the type t. The facts are p(_), q(_, _) and coin,
/// and for YAML `fuel(_)`, which is there once. PDDL has the functions (n) and (m _). `reach(_)` and `calm`
/// are derived.
class Pieces {
 public:
  Pieces(std::uint64_t seed, bool as_pddl) : is_pddl(as_pddl), random_(seed) {}

  int below(int end) { return static_cast<int>(random_() % end); }

  std::vector<std::string> atom(bool has_wildcards = false);
  std::string object();
  std::string spell(const std::vector<std::string>& words) const;

  NumberPiece literal(bool may_have_point = true);
  NumberPiece number(int depth);
  ConditionPiece condition(int depth);

  /// Returns the text of the two definitions. Conditions may use them from then on.
  std::string define_derived();

  const bool is_pddl;
  std::vector<std::string> variables;  ///< In scope, for objects.
  bool has_fuel = false;               ///< The variable `f` is in scope.

 private:
  NumberPiece arithmetic(int depth);
  ConditionPiece comparison(int depth);
  ConditionPiece presence();
  ConditionPiece connective(int depth);
  ConditionPiece quantifier(int depth);
  ConditionPiece fuel_test();
  ConditionPiece derived();
  std::string operation(const std::string& word, const std::string& left, const std::string& right) const;

  std::mt19937_64 random_;
  std::shared_ptr<ConditionPiece> reach_;
  std::shared_ptr<ConditionPiece> calm_;
};

}  // namespace retort::planner::test
