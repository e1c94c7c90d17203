#include "theories/dependent/unification.hpp"

#include <algorithm>
#include <variant>

#include "theories/dependent/comparisons.hpp"
#include "theories/dependent/reduction.hpp"

namespace retort::dependent {
namespace {

/// Where two terms stand, which decides whether an unknown there may be solved.
enum class Place {
  ordinary,
  /// The first part of an eliminator. Two functions that agree on one argument need not have one type, so a
  /// solution is taken here only if its type is known to be the unknown's.
  eliminated,
  under_rec_nat,
};

bool is_unknown(const Term& term) {
  return term.is(Former::variable) && term->has_unknowns;
}

/// Definitions 14 and 15.
bool is_admissible(const Term& unknown, const Term& value) {
  return !value->has_unknowns && value->newest < unknown->newest;
}

class Unifier {
 public:
  using Outcome = std::optional<Clash>;

  explicit Unifier(Workspace& workspace) : workspace_(workspace), equivalent_(workspace) {}

  Outcome unify(const Term& left, const Term& right, Place place) {
    if (alpha_equivalent(workspace_, left, right)) return std::nullopt;
    const Nested nested(workspace_);
    if (left.is(Former::binder)) {
      const Term variable = workspace_.fresh(left->variable->name);
      return unify(open(workspace_, left, variable), open(workspace_, right, variable), place);
    }
    const bool is_kept = Equivalent::is_worth_keeping(left, right);
    if (is_kept && equivalent_.find(left, right) != nullptr) return std::nullopt;
    const Term left_head = head_normalize(workspace_, left);
    if (is_unknown(left_head)) return solve(left_head, right, place);
    const Term right_head = head_normalize(workspace_, right);
    if (is_unknown(right_head)) return solve(right_head, left, place);
    if (alpha_equivalent(workspace_, left_head, right_head)) return std::nullopt;
    // The other term is tried as it stands first, since a `def` has a type only until it is unfolded.
    if (place != Place::under_rec_nat &&
        (solve_eliminated(left_head, right) || solve_eliminated(left_head, right_head) ||
         solve_eliminated(right_head, left) || solve_eliminated(right_head, left_head)))
      return unify(left_head, right_head, place);
    Outcome clash = congruence(left_head, right_head, place);
    if (clash && is_unknown(left)) return solved_twice(left, right);
    if (clash && is_unknown(right)) return solved_twice(right, left);
    if (!clash && is_kept) equivalent_.add(left, right, {});
    return clash;
  }

 private:
  using Equivalent = Comparisons<std::monostate>;

  /// U-Add. A solved unknown unfolds like a definition, which is U-Keep.
  Outcome solve(const Term& unknown, Term value, Place place) {
    if (!is_admissible(unknown, value)) value = normalize(workspace_, value);
    if (alpha_equivalent(workspace_, unknown, value)) return std::nullopt;
    if (place == Place::under_rec_nat) return Clash{"{0} is not solved under rec_nat", unknown};
    if (value->has_unknowns) return Clash{"{0} would have to be {1}, which is not known yet", unknown, value};
    if (!is_admissible(unknown, value))
      return Clash{"{0} would have to be {1}, which is not in its scope", unknown, value};
    if (place == Place::eliminated)
      return Clash{
          "{0} is not solved by {1}: what is forced or taken apart takes only a name of its own type",
          unknown, value};
    unknown->variable->definition = std::move(value);
    return std::nullopt;
  }

  /// U-Add for an unknown that `stuck` eliminates, where `other` has a variable under the same eliminators.
  /// It is sound because forall<= allows any value in scope that has the unknown's type, and that type is
  /// compared here. Says whether the unknown was solved; the two terms are yet to be compared.
  bool solve_eliminated(const Term& stuck, const Term& other) {
    if (!stuck->has_unknowns) return false;
    Term unknown = stuck;
    Term value = other;
    while (unknown.is_eliminator() && !unknown.is(Former::rec_nat) && unknown->former == value->former) {
      unknown = unknown[0];
      value = value[0];
    }
    if (!is_unknown(unknown) || !value.is(Former::variable) || !is_admissible(unknown, value)) return false;
    Variable& solved = *unknown->variable;
    const Term& type = value->variable->type;
    if (solved.definition || !type || unify(solved.type, type, Place::ordinary)) return false;
    solved.definition = value;
    return true;
  }

  /// The unknown is shown by an unsolved namesake, since it would itself be shown as its solution.
  Clash solved_twice(const Term& unknown, const Term& value) {
    const Term namesake = workspace_.fresh(unknown->variable->name, {}, Variable::Kind::unknown);
    return {"{0} would have to be both {1} and {2}", namesake, unknown, value};
  }

  Outcome unify_successors(const Term& left, const Term& right, Place place) {
    const mpz_class& common = std::min(left->count, right->count);
    Outcome clash = unify(make_successor(left->count - common, left[0]),
                          make_successor(right->count - common, right[0]), place);
    if (clash && !is_unknown(clash->first)) return Clash{"{0} and {1} differ", left, right};
    return clash;
  }

  /// Both terms are in head normal form.
  Outcome congruence(const Term& left, const Term& right, Place place) {
    if (left->former != right->former || left.is(Former::variable))
      return Clash{"{0} and {1} differ", left, right};
    if (left.is(Former::succ)) return unify_successors(left, right, place);
    for (std::size_t i = 0; i < left->size; ++i) {
      Place inner = i == 0 && left.is_eliminator() ? Place::eliminated : Place::ordinary;
      if (place == Place::under_rec_nat || left.is(Former::rec_nat)) inner = Place::under_rec_nat;
      if (Outcome clash = unify(left[i], right[i], inner)) return clash;
    }
    return std::nullopt;
  }

  Workspace& workspace_;
  Equivalent equivalent_;
};

}  // namespace

std::optional<Clash> unify(Workspace& workspace, const Term& left, const Term& right) {
  return Unifier(workspace).unify(left, right, Place::ordinary);
}

}  // namespace retort::dependent
