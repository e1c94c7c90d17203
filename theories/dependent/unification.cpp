#include "theories/dependent/unification.hpp"

#include <algorithm>

#include "theories/dependent/reduction.hpp"
#include "theories/dependent/substitution.hpp"

namespace retort::dependent {
namespace {

/// Where two terms stand, which decides whether an unknown there may be solved.
enum class Place {
  ordinary,
  /// The first part of an eliminator. Two functions that agree on one argument need not have one type, so a
  /// solution found here could be ill typed.
  eliminated,
  under_rec_nat,
};

using Outcome = std::optional<Clash>;

Outcome unify_at(Workspace& workspace, const Term& left, const Term& right, Place place);

bool is_unknown(const Term& term) {
  return term.is(Former::variable) && term->has_unknowns;
}

/// U-Add. A solved unknown unfolds like a definition, which is U-Keep.
Outcome solve(Workspace& workspace, const Term& unknown, Term value, Place place) {
  const auto admissible = [&] { return !value->has_unknowns && value->newest < unknown->newest; };
  if (!admissible()) value = normalize(workspace, value);
  if (alpha_equivalent(workspace, unknown, value)) return std::nullopt;
  if (place != Place::ordinary)
    return Clash{"{0} is not solved under rec_nat or where it is taken apart", unknown};
  if (value->has_unknowns) return Clash{"{0} would have to be {1}, which is not known yet", unknown, value};
  if (!admissible()) return Clash{"{0} would have to be {1}, which is not in its scope", unknown, value};
  unknown->variable->definition = std::move(value);
  return std::nullopt;
}

/// The unknown is shown by an unsolved namesake, since it would itself be shown as its solution.
Clash solved_twice(Workspace& workspace, const Term& unknown, const Term& value) {
  const Term namesake = workspace.fresh(unknown->variable->name, {}, Variable::Kind::unknown);
  return {"{0} would have to be both {1} and {2}", namesake, unknown, value};
}

Outcome unify_successors(Workspace& workspace, const Term& left, const Term& right, Place place) {
  const mpz_class& common = std::min(left->count, right->count);
  Outcome clash = unify_at(workspace, make_successor(left->count - common, left[0]),
                           make_successor(right->count - common, right[0]), place);
  if (clash && !is_unknown(clash->first)) return Clash{"{0} and {1} differ", left, right};
  return clash;
}

/// Both terms are in head normal form.
Outcome congruence(Workspace& workspace, const Term& left, const Term& right, Place place) {
  if (left->former != right->former || left.is(Former::variable))
    return Clash{"{0} and {1} differ", left, right};
  if (left.is(Former::succ)) return unify_successors(workspace, left, right, place);
  for (std::size_t i = 0; i < left->size; ++i) {
    Place inner = i == 0 && left.is_eliminator() ? Place::eliminated : Place::ordinary;
    if (place == Place::under_rec_nat || left.is(Former::rec_nat)) inner = Place::under_rec_nat;
    if (Outcome clash = unify_at(workspace, left[i], right[i], inner)) return clash;
  }
  return std::nullopt;
}

Outcome unify_at(Workspace& workspace, const Term& left, const Term& right, Place place) {
  if (alpha_equivalent(workspace, left, right)) return std::nullopt;
  const Nested nested(workspace);
  if (left.is(Former::binder)) {
    const Term variable = workspace.fresh(left->variable->name);
    return unify_at(workspace, open(workspace, left, variable), open(workspace, right, variable), place);
  }
  const Term left_head = head_normalize(workspace, left);
  if (is_unknown(left_head)) return solve(workspace, left_head, right, place);
  const Term right_head = head_normalize(workspace, right);
  if (is_unknown(right_head)) return solve(workspace, right_head, left, place);
  if (alpha_equivalent(workspace, left_head, right_head)) return std::nullopt;
  Outcome clash = congruence(workspace, left_head, right_head, place);
  if (clash && is_unknown(left)) return solved_twice(workspace, left, right);
  if (clash && is_unknown(right)) return solved_twice(workspace, right, left);
  return clash;
}

}  // namespace

std::optional<Clash> unify(Workspace& workspace, const Term& left, const Term& right) {
  return unify_at(workspace, left, right, Place::ordinary);
}

}  // namespace retort::dependent
