// The meaning of formulas, once for every engine. On the view of one multiset it gives values. On a view of
// many it is a partial evaluator: it expands quantifiers, works out what is known, and leaves an open formula
// of the size of what remains. Nothing is multiplied out.
#pragma once

#include <absl/functional/function_ref.h>

#include "engine/base/limits/budget.hpp"
#include "theories/reactions/formulas/algebra.hpp"
#include "theories/reactions/formulas/view.hpp"

namespace retort::formulas {

/// One formula may try this many values for its quantifiers, and a derived atom may depend on so many others.
constexpr std::uint64_t most_instances = 20'000'000;
constexpr std::size_t most_derived_atoms = 5'000'000;

/// Scratch space for one worker. Its functions throw a runtime `Error` if arithmetic fails, an input `Error`
/// at a quantifier or a definition that passes those limits, and `NeedsValue`.
class Interpreter {
 public:
  /// Without `uses_witnesses`, a quantifier tries every value of its domain.
  Interpreter(const Background& background, View& view, const Budget& budget, bool uses_witnesses = true)
      : background_(background), view_(view), budget_(budget), uses_witnesses_(uses_witnesses) {}

  const Algebra& algebra() const { return algebra_; }
  View& view() const { return view_; }

  /// Gives the first variables their values, for the calls that follow.
  void bind(std::span<const Term> values);
  std::span<const Term> bindings() const { return bindings_; }

  /// A condition, or a formula for an object or a number.
  Term evaluate(Term formula);

  /// The pattern, with its arguments evaluated.
  Term instantiate(Term pattern);

  /// What `Op::value` gives for an instantiated pattern.
  Term value_of(Term pattern, std::size_t position);

  /// Binds the quantifier's variable to each value that matters, and calls `visit` with the condition under
  /// which that is in the domain, until it returns false.
  void for_each_value(const Quantifier& quantifier, absl::FunctionRef<bool(Term)> visit);

  /// The body of a derived atom's definition, evaluated for that atom.
  Term unfold(Term atom);

  /// While these are set, `value_of` gives them in place of the view's, by pattern.
  void suppose(const absl::flat_hash_map<Term, Term>* values) { supposed_ = values; }

  /// Call it when the multiset has changed.
  void forget() {
    if (!atoms_.empty()) atoms_.clear();
  }

  /// The pattern for which `value_of` last found nothing, since `bind`.
  std::optional<Term> missing_value() const { return missing_value_; }

  /// How many values quantifiers have tried, in all calls.
  std::uint64_t instances() const { return instances_; }

 private:
  struct Candidate {
    Term value;
    Term condition;
  };
  /// A derived atom that has been asked for. While its stratum is being solved, false means "not yet".
  struct Atom {
    Term truth = no;
    std::vector<Term> askers;  // To be tried again if it turns out true.
  };
  struct Solving {
    std::size_t stratum;
    Term atom;
    std::vector<Term> pending;
  };

  Term evaluate(Op op, Term formula);
  Term connect(Op op, Term formula);
  Term quantify(Op op, Term formula);
  Term count(Term pattern);
  Term holds(Term pattern);

  std::vector<Candidate> candidates(const Quantifier& quantifier);
  std::vector<Candidate> arguments_for(Term variable, Term pattern);
  std::vector<Candidate> universe();
  Term is_in_domain(const Quantifier& quantifier);
  void count_instances(const Quantifier& quantifier, double values);
  Term& binding_of(Term variable);

  Term derive(Term atom);
  void solve_stratum(Term atom);

  const Background& background_;
  const Algebra algebra_{background_};
  View& view_;
  const Budget& budget_;
  const bool uses_witnesses_;
  std::vector<Term> bindings_;
  const absl::flat_hash_map<Term, Term>* supposed_ = nullptr;
  std::optional<Term> missing_value_;

  std::uint64_t instances_ = 0;
  std::uint64_t instances_before_ = 0;  // At the last `bind`.
  double enclosing_ = 1;                // The product of the sizes of the quantifiers that are under way.

  absl::flat_hash_map<Term, Atom> atoms_;
  Solving* solving_ = nullptr;
};

}  // namespace retort::formulas
