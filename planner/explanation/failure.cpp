#include "planner/explanation/failure.hpp"

#include "engine/base/source/wording.hpp"
#include "planner/explanation/formula_text.hpp"

namespace retort::planner {
namespace {

using formulas::is;
using formulas::Op;

/// Goes down a formula that lacks the truth that is wanted, as far as one part is to blame.
class FailureFinder {
 public:
  FailureFinder(const Problem& problem, formulas::Interpreter& interpreter)
      : problem_(problem), interpreter_(interpreter) {}

  Failure explain(Term formula, bool wanted) {
    switch (formulas::op_of(formula).value_or(Op::universe)) {
      case Op::negation: return explain(formula[0], !wanted);
      case Op::conjunction:
      case Op::disjunction:
        if (is(Op::conjunction, formula) != wanted && formula.arguments().size() > 1) break;
        for (const Term part : formula.arguments())
          if (fails(part, wanted)) return explain(part, wanted);
        break;
      case Op::implication:
        if (wanted) return explain_conclusion(formula);
        return fails(formula[0], true) ? explain(formula[0], true) : explain(formula[1], false);
      case Op::choice:
        if (const Term test = interpreter_.evaluate(formula[0]); !formulas::is_open(test))
          return explain(formula[test == formulas::yes ? 1 : 2], wanted);
        break;
      case Op::for_all:
      case Op::exists:
        if (is(Op::for_all, formula) == wanted && find_counterexample(formulas::Quantifier(formula), wanted))
          return explain(formulas::Quantifier(formula).body, wanted);
        break;
      case Op::derived: return explain_derived(formula, wanted);
      case Op::holds: return explain_fact(formula, wanted);
      default: break;
    }
    return {as_wanted(formula, wanted) + values_in(formula)};
  }

 private:
  bool fails(Term part, bool wanted) { return interpreter_.evaluate(part) == Term::boolean(!wanted); }

  std::string spell(Term formula) const { return spell_formula(problem_, formula, interpreter_.bindings()); }

  std::string as_wanted(Term formula, bool wanted) const {
    return spell(wanted ? formula : interpreter_.algebra().make(Op::negation, {formula}));
  }

  /// Leaves the variable bound to it.
  bool find_counterexample(const formulas::Quantifier& quantifier, bool wanted) {
    bool is_found = false;
    interpreter_.for_each_value(quantifier, [&](Term is_member) {
      is_found = is_member == formulas::yes && fails(quantifier.body, wanted);
      return !is_found;
    });
    return is_found;
  }

  Failure explain_conclusion(Term implication) {
    const std::string premise = is(Op::is_number, implication[0]) ? "" : ", since " + spell(implication[0]);
    Failure failure = explain(implication[1], true);
    failure.wanted += premise;
    return failure;
  }

  Failure explain_fact(Term formula, bool wanted) {
    const Term fact = interpreter_.instantiate(formula[0]);
    if (formulas::is_open(fact)) return {as_wanted(formula, wanted)};
    Failure failure{as_wanted(interpreter_.algebra().make(Op::holds, {fact}), wanted)};
    if (wanted && !formulas::has_wildcard(fact)) failure.missing = fact;
    std::vector<Term> found;
    if (!wanted && formulas::has_wildcard(fact)) interpreter_.view().list(fact, found);
    if (!found.empty()) failure.wanted += ", but there is " + problem_.vocabulary.spell(found.front());
    return failure;
  }

  Failure explain_derived(Term formula, bool wanted) {
    const Term atom = interpreter_.instantiate(formula[0]);
    const std::string text = as_wanted(formula, wanted);
    const formulas::Definition& definition = problem_.background->definition_of(atom);
    if (definition.is_recursive || formulas::is_open(atom)) return {text};
    interpreter_.bind(atom.arguments());
    Failure inner = explain(definition.body, wanted);
    inner.wanted = text + ", and for that " + inner.wanted;
    return inner;
  }

  /// ", but count(wood) is 5", for each number that it reads outside its quantifiers.
  std::string values_in(Term formula) {
    std::vector<std::string> values;
    add_values(formula, values);
    return values.empty() ? "" : ", but " + listed(values);
  }

  void add_values(Term part, std::vector<std::string>& values) {
    if (is(Op::for_all, part) || is(Op::exists, part)) return;
    if (!is(Op::count, part) && !is(Op::value, part)) {
      for (const Term operand : part.arguments()) add_values(operand, values);
      return;
    }
    try {
      const Term value = interpreter_.evaluate(part);
      if (formulas::is_open(value)) return;
      const std::string text =
          spell(part) +
          (value == formulas::undefined ? " has no value" : " is " + problem_.vocabulary.spell_value(value));
      if (std::ranges::count(values, text) == 0) values.push_back(text);
    } catch (const Error&) {
      return;  // It was read ahead of the condition that guards it.
    }
  }

  const Problem& problem_;
  formulas::Interpreter& interpreter_;
};

}  // namespace

Failure explain_failure(const Problem& problem, Term condition, formulas::Interpreter& interpreter) {
  return FailureFinder(problem, interpreter).explain(condition, true);
}

}  // namespace retort::planner
