#include "engine/calculi/settling.hpp"

#include "engine/calculi/collection.hpp"
#include "engine/language/program/canonical.hpp"

namespace retort::calculi {
namespace {

/// `m == {[a | m]}`: the sides would be finite multisets of different sizes.
bool outgrows(Term multiset, Term variable, const Setting& setting) {
  if (!variable.is_variable() || multiset.is_ground()) return false;
  const std::optional<Collection> collection = collection_of(multiset, setting);
  return collection && !collection->is_set() &&
         unchain(multiset.symbol(), multiset, setting.budget).tail == variable;
}

}  // namespace

Verdict verdict_on(const Statement& statement, const Roles& roles, const Setting& setting) {
  if (statement.is_approximation()) return Verdict::open;
  const Term left = statement.left;
  const Term right = statement.right;
  if (left == right) return roles.is_settled(left) ? Verdict::holds : Verdict::open;
  if (outgrows(left, right, setting) || outgrows(right, left, setting)) return Verdict::fails;
  if (!left.is_value() || !right.is_value()) return Verdict::open;

  const auto normal = [&](Term value) { return canonical(setting.program, value, setting.budget); };
  const auto is_final = [&](Term form) { return is_decided(setting.program, form, setting.budget); };
  const Term one = normal(left);
  const Term other = normal(right);
  if (one != other) return is_final(one) && is_final(other) ? Verdict::fails : Verdict::open;
  return is_sortable(left, setting) && is_sortable(right, setting) ? Verdict::holds : Verdict::open;
}

}  // namespace retort::calculi
