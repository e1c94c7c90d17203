#include "planner/translation/formula_writer.hpp"

#include <algorithm>

#include "planner/input/operations.hpp"
#include "planner/translation/library.hpp"

namespace retort::planner {
namespace {

using formulas::Op;
using syntax::Expression;

bool has_wildcard(const Formula& fact) {
  return std::ranges::count(fact.operands, Formula::Kind::wildcard, &Formula::kind) != 0;
}

const char* function_for(Op op) {
  switch (op) {
    case Op::add: return "sumOf";
    case Op::subtract: return "differenceOf";
    case Op::multiply: return "productOf";
    case Op::divide: return "divisionOf";
    case Op::remainder: return "remainderOf";
    case Op::quotient: return "quotientOf";
    case Op::minimum: return "lesserOf";
    case Op::maximum: return "greaterOf";
    default: return "sizeOf";
  }
}

}  // namespace

FormulaWriter::FormulaWriter(const Description& description, const Signature& signature,
                             const absl::flat_hash_set<std::string>& functions,
                             std::span<const std::string> variables, Span span)
    : description_(description), signature_(signature), functions_(functions), span_(span) {
  // These come first, so that the statements that share a rule agree on them.
  situation_ = identifier("sit");
  next_ = identifier("next");
  for (const std::string& each : variables) variables_.push_back(identifier(each == "_" ? "each" : each));
}

std::string FormulaWriter::identifier(std::string_view wanted) {
  std::string found = identifiers_.variable(wanted);
  if (found.starts_with(holds_prefix) || found.starts_with(follows_prefix))
    found = identifiers_.variable("v" + found);
  while (functions_.contains(found)) found = identifiers_.variable(found);
  return found;
}

Expression FormulaWriter::write(const Formula& formula) {
  const std::vector<Formula>& operands = formula.operands;
  switch (formula.kind) {
    case Formula::Kind::variable: return variable(formula.index);
    case Formula::Kind::name: return constant(formula.index, false);
    case Formula::Kind::arithmetic: return calculate(formula);
    case Formula::Kind::comparison: return compare(formula);
    case Formula::Kind::logic: return connect(formula);
    case Formula::Kind::choice: return call("if", write(operands[0]), write(operands[1]), write(operands[2]));
    case Formula::Kind::fact: return presence(formula);
    case Formula::Kind::value: return call("valueOf", pattern(formula), situation());
    case Formula::Kind::count:
      return has_wildcard(formula) ? call("copies", pattern(formula), situation())
                                   : constructor("Number", call("count", pattern(formula), situation()));
    default:
      assert(formula.kind == Formula::Kind::quantifier);
      return quantify(formula.operation == "all" ? "all" : "any", formula, write(operands[1]));
  }
}

Expression FormulaWriter::constant(NameId id, bool is_stored) const {
  if (!description_.names[id].is_number) return constructor(signature_.names[id]);
  const mpq_class value = description_.value_of(id);
  if (value.get_den() == 1 && (is_stored || !description_.names[id].is_fraction()))
    return constructor("Number", integer(value.get_num().get_str()));
  return constructor("Fraction", integer(value.get_num().get_str()), integer(value.get_den().get_str()));
}

Expression FormulaWriter::stored(const Formula& value) {
  if (value.kind == Formula::Kind::name) return constant(value.index, true);
  return value.kind == Formula::Kind::variable ? write(value) : call("whole", write(value));
}

Expression FormulaWriter::fact(PredicateId predicate, std::span<const Formula> arguments,
                               const Expression& wildcard) {
  Expression atom = constructor(signature_.predicates[predicate]);
  for (const Formula& argument : arguments)
    atom.arguments.push_back(argument.kind == Formula::Kind::wildcard ? wildcard : stored(argument));
  return atom;
}

Expression FormulaWriter::derived(const std::string& prefix, const Formula& atom) {
  Expression test = call(prefix + signature_.predicates[atom.index]);
  test.arguments = pattern(atom).arguments;
  test.arguments.push_back(situation());
  return test;
}

Expression FormulaWriter::presence(const Formula& fact) {
  if (description_.predicates[fact.index].role == Role::derived) return derived(holds_prefix, fact);
  if (!has_wildcard(fact)) return call("occurs", pattern(fact), situation());
  return call("not", call("null", call("fitting", pattern(fact), situation())));
}

Expression FormulaWriter::compare(const Formula& comparison) {
  const Op op = op_for(comparison);
  const bool is_reversed = op == Op::greater || op == Op::greater_equal;
  const char* function = op <= Op::unequal                     ? "isSame"
                         : op == Op::less || op == Op::greater ? "isLess"
                                                               : "isAtMost";
  Expression test = call(function, write(comparison.operands[is_reversed ? 1 : 0]),
                         write(comparison.operands[is_reversed ? 0 : 1]));
  return op == Op::unequal ? call("not", std::move(test)) : test;
}

Expression FormulaWriter::calculate(const Formula& arithmetic) {
  const Op op = op_for(arithmetic);
  Expression result = call(function_for(op));
  if (op == Op::subtract && arithmetic.operands.size() == 1)
    result.arguments.push_back(constructor("Number", integer("0")));
  for (const Formula& operand : arithmetic.operands) result.arguments.push_back(write(operand));
  return result;
}

Expression FormulaWriter::connect(const Formula& logic) {
  const std::string& word = logic.operation;
  if (word == "True" || word == "False") return constructor(word);
  std::vector<Expression> parts;
  parts.reserve(logic.operands.size());
  for (const Formula& operand : logic.operands) parts.push_back(write(operand));
  if (word == "implies") return call("or", call("not", std::move(parts[0])), std::move(parts[1]));
  if (word == "not" || word == "isNumber") return call(word, std::move(parts[0]));
  return join(word, parts, word == "and" ? "True" : "False");
}

Expression FormulaWriter::join(const std::string& function, std::span<Expression> operands,
                               const char* neutral) const {
  if (operands.size() <= 1) return operands.empty() ? constructor(neutral) : std::move(operands.front());
  const std::size_t half = (operands.size() + 1) / 2;
  return call(function, join(function, operands.first(half), neutral),
              join(function, operands.subspan(half), neutral));
}

Expression FormulaWriter::quantify(std::string function, const Formula& quantifier, Expression body) {
  const Formula& domain = quantifier.operands[0];
  Expression values =
      domain.kind == Formula::Kind::universe ? call("universe", situation())
      : domain.kind == Formula::Kind::range
          ? call("between", write(domain.operands[0]), write(domain.operands[1]))
          : call("objectsOf", constructor(signature_.predicates[domain.index], constructor("Any")),
                 situation());
  return call(
      std::move(function),
      make_expression(Expression::Kind::lambda, "", span_, variable(quantifier.index), std::move(body)),
      std::move(values));
}

Expression FormulaWriter::follows(const Formula& condition, bool is_positive, std::span<const Stratum> strata,
                                  std::size_t own) {
  bool recurs = false;
  walk_formula(condition, [&](const Formula& part) {
    recurs |= part.kind == Formula::Kind::fact && strata[part.index].number == own;
  });
  if (!recurs) return is_positive ? write(condition) : call("not", write(condition));
  if (condition.kind == Formula::Kind::fact) return derived(follows_prefix, condition);
  const auto part = [&](std::size_t which, bool keeps_sign = true) {
    return follows(condition.operands[which], is_positive == keeps_sign, strata, own);
  };
  const Op op = op_for(condition);
  const bool needs_all = (op == Op::conjunction || op == Op::for_all) == is_positive;
  if (op == Op::negation) return part(0, false);
  if (op == Op::choice) return call("if", write(condition.operands[0]), part(1), part(2));
  if (condition.kind == Formula::Kind::quantifier)
    return quantify(needs_all ? "all" : "anyOf", condition, part(1));
  std::vector<Expression> parts;
  parts.reserve(condition.operands.size());
  for (std::size_t i = 0; i < condition.operands.size(); ++i)
    parts.push_back(part(i, op != Op::implication || i > 0));
  return join(needs_all ? "and" : "either", parts, "True");
}

std::optional<Expression> FormulaWriter::leaf(const Formula& effect, Part part) {
  const Op op = op_for(effect);
  if (part != (op <= Op::ensure ? Part::facts : op <= Op::assign ? Part::numbers : Part::costs))
    return std::nullopt;
  const Formula& first = effect.operands.front();
  if (op == Op::charge) return write(first);
  if (op == Op::worsen) {
    Expression before = write(first);
    std::swap(situation_, next_);
    Expression after = write(first);
    std::swap(situation_, next_);
    return call("differenceOf", std::move(after), std::move(before));
  }
  const char* kind = library_changes[static_cast<std::size_t>(op) - static_cast<std::size_t>(Op::need)];
  return make_expression(
      Expression::Kind::tuple, "", span_, constructor(kind), pattern(first),
      effect.operands.size() > 1 ? stored(effect.operands[1]) : constructor("Number", integer("1")));
}

std::optional<Expression> FormulaWriter::list(std::span<const Formula> effects, Part part) {
  const Expression empty = make_expression(Expression::Kind::list, "", span_);
  Expression lists = empty;
  bool ends_in_items = false;
  for (const Formula& effect : effects) {
    const Op op = op_for(effect);
    const bool is_leaf = op >= Op::need && op <= Op::worsen;
    std::optional<Expression> inner =
        is_leaf ? leaf(effect, part)
                : list(std::span(effect.operands).subspan(op == Op::conjunction ? 0 : 1), part);
    if (!inner) continue;
    if (is_leaf && !ends_in_items) lists.arguments.push_back(empty);
    ends_in_items = is_leaf;
    if (op == Op::when) inner = call("if", write(effect.operands[0]), *std::move(inner), empty);
    if (op == Op::for_each) inner = call("concat", quantify("map", effect, *std::move(inner)));
    (is_leaf ? lists.arguments.back() : lists).arguments.push_back(*std::move(inner));
  }
  if (lists.arguments.empty()) return std::nullopt;
  return lists.arguments.size() == 1 ? std::move(lists.arguments.front()) : call("concat", std::move(lists));
}

}  // namespace retort::planner
