#include "planner/explanation/formula_text.hpp"

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/language/syntax/precedence.hpp"
#include "theories/reactions/formulas/numbers.hpp"

namespace retort::planner {
namespace {

using formulas::is;
using formulas::Op;
using syntax::Precedence;

/// A goal may be megabytes long.
constexpr std::size_t longest_formula = 400;

std::string_view word_for(Op op, bool is_pddl) {
  switch (op) {
    case Op::conjunction: return "and";
    case Op::disjunction: return "or";
    case Op::negation: return "not";
    case Op::implication: return is_pddl ? "imply" : "implies";
    case Op::equal: return is_pddl ? "=" : "==";
    case Op::unequal: return "!=";
    case Op::less: return "<";
    case Op::less_equal: return "<=";
    case Op::greater: return ">";
    case Op::greater_equal: return ">=";
    case Op::for_all: return is_pddl ? "forall" : "all";
    case Op::exists: return is_pddl ? "exists" : "some";
    case Op::add: return "+";
    case Op::subtract: return "-";
    case Op::multiply: return "*";
    case Op::remainder: return "%";
    case Op::minimum: return "min";
    case Op::maximum: return "max";
    case Op::absolute: return "abs";
    case Op::range: return "..";
    default: return "/";
  }
}

class FormulaSpeller {
 public:
  FormulaSpeller(const Problem& problem, std::span<const Term> bindings)
      : problem_(problem), bindings_(bindings) {}

  std::string spell(Term formula, Precedence loosest = Precedence::conditional) {
    const std::optional<Op> op = formulas::op_of(formula);
    if (!op) return leaf(formula);
    if (op == Op::holds || op == Op::derived || op == Op::value) return atom(formula[0]);
    if (op == Op::count) return fmt::format("count({})", atom(formula[0]));
    if (op == Op::for_all || op == Op::exists) return quantifier(*op, formulas::Quantifier(formula));
    if (op <= Op::disjunction && formula.arguments().empty() && !is_pddl_)
      return op == Op::conjunction ? "true" : "false";
    // The test that a variable is a number is implied by computing with it.
    if (op <= Op::implication && formula.arguments().size() > 1 && is(Op::is_number, formula[0]))
      return spell(
          problem_.program->terms.make(formulas::symbol_of(Op::conjunction), formula.arguments().subspan(1)),
          loosest);
    if (op <= Op::disjunction && formula.arguments().size() == 1) return spell(formula[0], loosest);
    if (op == Op::is_number) return spell(formula[0]) + " to be a number";
    if (op == Op::unequal && is_pddl_) return fmt::format("(not (= {}))", joined(formula, " ", {}));
    if (is_pddl_) return fmt::format("({} {})", word_for(*op, true), joined(formula, " ", {}));
    const auto [text, level] = infix(*op, formula);
    return level < loosest ? "(" + text + ")" : text;
  }

 private:
  std::string leaf(Term value) {
    if (value == formulas::yes || value == formulas::no) return value == formulas::yes ? "true" : "false";
    if (!value.is_variable()) return value.is_value() ? vocabulary_.spell_value(value) : spell(value[0]);
    if (const auto name = names_.find(value); name != names_.end()) return name->second;
    return vocabulary_.spell_value(bindings_[value.variable_index()]);
  }

  std::string joined(Term formula, std::string_view separator, Precedence loosest, std::size_t left_out = 0) {
    std::string text;
    for (const Term operand : formula.arguments().first(formula.arguments().size() - left_out)) {
      if (text.size() > longest_formula) break;
      text.append(text.empty() ? "" : separator).append(spell(operand, loosest));
    }
    return text;
  }

  std::string atom(Term pattern) {
    const Role role = vocabulary_.role(pattern.symbol());
    const std::string& name = vocabulary_.word(pattern.symbol());
    if (role == Role::type)
      return fmt::format(fmt::runtime(is_pddl_ ? "({} - {})" : "{} in {}"), spell(pattern[0]), name);
    const std::string arguments = joined(pattern, is_pddl_ ? " " : ", ", {}, role == Role::function ? 1 : 0);
    if (is_pddl_) return fmt::format("({}{}{})", name, arguments.empty() ? "" : " ", arguments);
    return arguments.empty() ? name : fmt::format("{}({})", name, arguments);
  }

  std::string quantifier(Op op, const formulas::Quantifier& parts) {
    const std::string name = names_[parts.variable] = problem_.background->binders[parts.binder].name;
    if (name == "_") return spell(parts.body);
    const std::string domain = is(Op::universe, parts.domain) ? name
                               : is(Op::range, parts.domain)
                                   ? name + " in " + joined(parts.domain, "..", Precedence::sum)
                                   : spell(parts.domain);
    return fmt::format(fmt::runtime(is_pddl_ ? "({} {} {})" : "{}({}, {})"), word_for(op, is_pddl_), domain,
                       spell(parts.body));
  }

  std::pair<std::string, Precedence> infix(Op op, Term formula) {
    const std::string_view word = word_for(op, false);
    if (op == Op::choice)
      return {fmt::format("if {} then {} else {}", spell(formula[0]), spell(formula[1]), spell(formula[2])),
              Precedence::conditional};
    if (op == Op::negation) return {"not " + spell(formula[0], Precedence::sign), Precedence::negation};
    if (op >= Op::minimum) return {fmt::format("{}({})", word, joined(formula, ", ", {})), Precedence::sign};
    const Precedence level = syntax::infix_precedence(word).value_or(Precedence::implication);
    if (op < Op::choice) return {joined(formula, fmt::format(" {} ", word), syntax::tighter(level)), level};
    return {
        fmt::format("{} {} {}", spell(formula[0], level), word, spell(formula[1], syntax::tighter(level))),
        level};
  }

  const Problem& problem_;
  const Vocabulary& vocabulary_ = problem_.vocabulary;
  const bool is_pddl_ = vocabulary_.notation() == Notation::pddl;
  const std::span<const Term> bindings_;
  absl::flat_hash_map<Term, std::string> names_;  // Of the variables of the quantifiers that were met.
};

}  // namespace

std::string spell_formula(const Problem& problem, Term formula, std::span<const Term> bindings) {
  return shortened(FormulaSpeller(problem, bindings).spell(formula), longest_formula);
}

}  // namespace retort::planner
