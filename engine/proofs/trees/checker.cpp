#include "engine/proofs/trees/checker.hpp"

#include <algorithm>
#include <utility>

#include "engine/base/limits/polling.hpp"
#include "engine/base/source/diagnostic.hpp"
#include "engine/language/program/canonical.hpp"
#include "engine/language/program/primitives.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort::proofs {
namespace {

using Claims = std::span<const Claim>;

/// A partial data substitution, found by matching the parts of a rule or an axiom one after another.
class Instance {
 public:
  explicit Instance(std::size_t variables) : values_(variables) {}

  bool match(Term general, Term particular) {
    std::vector<std::pair<Term, Term>> pending{{general, particular}};
    while (!pending.empty()) {
      const auto [pattern, term] = pending.back();
      pending.pop_back();
      if (pattern.is_variable()) {
        if (!assign(pattern, term)) return false;
      } else if (pattern.is_application() && term.has_head(pattern.symbol())) {
        for (std::size_t i = 0; i < pattern.arguments().size(); ++i)
          pending.emplace_back(pattern[i], term[i]);
      } else if (pattern != term) {
        return false;
      }
    }
    return true;
  }

  /// Whether every variable that has been met twice is total.
  bool is_safe() const { return std::ranges::all_of(repeated_, is_total); }

 private:
  bool assign(Term variable, Term term) {
    std::optional<Term>& value = values_[variable.variable_index()];
    if (value) repeated_.push_back(term);
    if (!value) value = term;
    return value == term && term.is_data();
  }

  std::vector<std::optional<Term>> values_;
  std::vector<Term> repeated_;
};

class Checker {
 public:
  Checker(const Program& program, Budget& budget) : program_(program), budget_(budget) {}

  bool holds_in_gorc(Law law, const Claim& claim, Claims premises) const {
    if (claim.is_joinability) return law == Law::join && join(claim, premises);
    if (!claim.right.is_data()) return false;
    switch (law) {
      case Law::undefined: return claim.right == bottom && premises.empty();
      case Law::restricted_reflexivity:
        return claim.left.is_variable() && claim.left == claim.right && premises.empty();
      case Law::decomposition: return lift(claim.left, premises) == claim.right;
      default: return outer_step(law, claim, premises);
    }
  }

  bool holds_in_brc(Law law, const Claim& claim, Claims premises) const {
    if (claim.is_joinability) return law == Law::join && join(claim, premises);
    switch (law) {
      case Law::undefined: return claim.right == bottom && premises.empty();
      case Law::reflexivity: return claim.left == claim.right && premises.empty();
      case Law::transitivity:
        return premises.size() == 2 && premises[0] == Claim{claim.left, premises[1].left} &&
               premises[1] == Claim{premises[0].right, claim.right};
      case Law::monotonicity: return lift(claim.left, premises) == claim.right;
      case Law::reduction: return reduction(claim.left, premises, claim.right);
      case Law::mutation: return premises.empty() && mutation(claim.left, claim.right);
      case Law::primitive: return premises.empty() && primitive(claim.left, claim.right);
      case Law::assumption: return premises.empty() && assumption(claim.left, claim.right);
      default: return false;
    }
  }

 private:
  static bool join(const Claim& claim, Claims premises) {
    if (premises.size() != 2) return false;
    const Term common = premises[0].right;
    return is_total(common) && premises[0] == Claim{claim.left, common} &&
           premises[1] == Claim{claim.right, common};
  }

  /// `h(t1, ..., tn)`, if the term is `h(e1, ..., en)` and the premises are `ei -> ti`.
  std::optional<Term> lift(Term term, Claims premises) const {
    if (term.is_variable() || premises.size() != term.arguments().size()) return std::nullopt;
    std::vector<Term> reduced;
    for (std::size_t i = 0; i < premises.size(); ++i) {
      if (premises[i].is_joinability || premises[i].left != term[i]) return std::nullopt;
      reduced.push_back(premises[i].right);
    }
    return term.is_literal() ? term : program_.terms.make(term.symbol(), reduced);
  }

  /// GORC's other rules reduce the arguments, take one step of BRC at the top, and go on from its result.
  bool outer_step(Law law, const Claim& claim, Claims premises) const {
    const Term call = claim.left.is_search() ? claim.left[0] : claim.left;
    const std::size_t arity = call.arguments().size();
    if (claim.right == bottom || premises.size() <= arity) return false;
    std::optional<Term> from = lift(call, premises.first(arity));
    const Term to = premises.back().left;
    if (!from || premises.back() != Claim{to, claim.right}) return false;
    if (call != claim.left) from = program_.terms.make(claim.left.symbol(), {*from});
    const Claims conditions = premises.subspan(arity, premises.size() - arity - 1);
    switch (law) {
      case Law::outer_reduction: return reduction(*from, conditions, to);
      case Law::outer_mutation: return conditions.empty() && mutation(*from, to);
      case Law::primitive: return conditions.empty() && primitive(*from, to);
      case Law::assumption: return conditions.empty() && assumption(*from, to);
      default: return false;
    }
  }

  bool reduction(Term from, Claims conditions, Term to) const {
    if (!from.has_head(Symbol::Kind::function)) return false;
    return std::ranges::any_of(program_[from.symbol()].rules, [&](const Rule& rule) {
      Instance instance(rule.variables.size());
      const auto matches = [&](const Joinability& general, const Claim& particular) {
        return particular.is_joinability && instance.match(general.left, particular.left) &&
               instance.match(general.right, particular.right);
      };
      return instance.match(rule.head, from) && instance.match(rule.body, to) &&
             std::ranges::equal(rule.conditions, conditions, matches);
    });
  }

  bool mutation(Term from, Term to) const {
    if (!from.has_head(Symbol::Kind::algebraic)) return false;
    return std::ranges::any_of(
        program_.datatypes[*program_[from.symbol()].datatype].axioms, [&](const Axiom& axiom) {
          const auto applies = [&](Term one, Term other) {
            Instance instance(axiom.variables.size());
            return instance.match(one, from) && instance.is_safe() && instance.match(other, to);
          };
          return applies(axiom.left, axiom.right) || applies(axiom.right, axiom.left);
        });
  }

  bool primitive(Term from, Term to) const {
    if (!from.has_head(Symbol::Kind::primitive) || from.is_search()) return false;
    std::vector<Term> operands;
    for (const Term operand : from.arguments()) {
      if (!operand.is_value()) return false;
      operands.push_back(canonical(program_, operand, budget_));
    }
    try {
      return apply_primitive(program_, builtin::primitive_of(from.symbol()), operands, {}, &budget_) == to;
    } catch (const Error&) {
      return false;
    }
  }

  static bool assumption(Term from, Term to) {
    return from.is_search() && from[0].has_head(Symbol::Kind::function) &&
           std::ranges::all_of(from[0].arguments(), &Term::is_value) && is_total(to);
  }

  const Program& program_;
  Budget& budget_;
};

}  // namespace

std::optional<std::string> find_flaw(const Program& program, const Proof& proof,
                                     std::span<const Claim> claims, Budget& budget) {
  const Checker checker(program, budget);
  std::vector<Claim> premises;
  for (const std::size_t place : polled_below(proof.inferences.size(), budget)) {
    const auto& [law, conclusion, cited] = proof.inferences[place];
    premises.clear();
    for (const std::uint32_t premise : cited) {
      if (premise >= place) return "the proof of " + print(program, conclusion) + " rests on a later step";
      premises.push_back(proof.inferences[premise].conclusion);
    }
    const bool holds = proof.calculus == Proof::Calculus::gorc
                           ? checker.holds_in_gorc(law, conclusion, premises)
                           : checker.holds_in_brc(law, conclusion, premises);
    if (!holds) return print(program, conclusion) + " does not follow by " + label(law);
  }
  const auto concludes = [&](std::uint32_t root, const Claim& claim) {
    return root < proof.inferences.size() && proof.inferences[root].conclusion == claim;
  };
  if (!std::ranges::equal(proof.roots, claims, concludes)) return "it proves something else";
  return std::nullopt;
}

std::vector<Claim> claims_of(const Program& program, const Goal& goal, std::span<const Term> values,
                             Poller poller) {
  const auto instance = [&](Term side) {
    return as_partial(program.terms, substitute(program.terms, side, values), poller);
  };
  std::vector<Claim> claims;
  claims.reserve(goal.statements.size());
  for (const auto& [left, right] : goal.statements) claims.push_back({instance(left), instance(right), true});
  return claims;
}

}  // namespace retort::proofs
