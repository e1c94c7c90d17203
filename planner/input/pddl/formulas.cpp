#include "planner/input/pddl/formulas.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/wording.hpp"
#include "planner/input/decimal.hpp"
#include "planner/input/pddl/unsupported.hpp"

namespace retort::planner {
namespace {

using Kind = Formula::Kind;

bool is_one_of(const std::string& word, std::initializer_list<std::string_view> words) {
  return std::ranges::count(words, word) != 0;
}

void collect_literals(Formula formula, bool positive, std::vector<Literal>& literals) {
  const bool is_logic = formula.kind == Kind::logic;
  if (is_logic && formula.operation == "not")
    return collect_literals(std::move(formula.operands[0]), !positive, literals);
  if (!is_logic || (formula.operation != (positive ? "and" : "or") && formula.operands.size() != 1))
    return literals.push_back({std::move(formula), positive});
  for (Formula& part : formula.operands) collect_literals(std::move(part), positive, literals);
}

/// Only a keyword has lists as operands.
void refuse_if_misspelt_keyword(const Sexpression& formula) {
  if (std::ranges::none_of(formula.operands(), &Sexpression::is_list)) return;
  const std::array<std::string, 12> keywords{"and",      "or",     "not",      "imply",
                                             "forall",   "exists", "when",     "increase",
                                             "decrease", "assign", "scale-up", "scale-down"};
  const std::string nearest =
      formula.head() == "implies" ? "; did you mean 'imply'?" : suggestion(formula.head(), keywords);
  if (!nearest.empty()) refuse(formula.span, fmt::format("'{}' is no keyword{}", formula.head(), nearest));
}

}  // namespace

void PddlFormulaReader::declare(const TypedName& parameter, std::size_t variable) {
  in_scope_.push_back({parameter.name->key(), variable, declarations_.types_of(parameter)});
}

void PddlFormulaReader::narrow(std::size_t variable) {
  std::ranges::find(in_scope_, variable, &Variable::index)->is_narrowed = true;
}

Formula PddlFormulaReader::condition(const Sexpression& formula) {
  const std::string head = formula.expect_list("a fact or a formula").head();
  const Reading part = &PddlFormulaReader::condition;
  if (declarations_.is_atom(formula)) return atom(formula);
  if (head == "not") {
    formula.expect_operands(1);
    const Sexpression& inner = formula.items[1];
    if (inner.is_list() && inner.items.empty()) refuse(inner.span, "expected a fact in these parentheses");
  }
  if (head == "imply") formula.expect_operands(2);
  if (formula.items.empty()) return Formula::apply(Kind::logic, "and", {}, formula.span);
  if (is_one_of(head, {"and", "or", "not"})) return connect(Kind::logic, head, formula, part);
  if (head == "imply") return connect(Kind::logic, "implies", formula, part);
  if (is_one_of(head, {"forall", "exists"}))
    return quantified(head == "forall" ? "all" : "some", formula, part);
  if (is_one_of(head, {"=", "<", "<=", ">", ">="})) return comparison(formula);
  if (is_one_of(head, {"when", "increase", "decrease", "assign", "scale-up", "scale-down"}))
    refuse(formula.span, fmt::format("'{}' is an effect, but a condition must stand here", head));
  return atom(formula);
}

Formula PddlFormulaReader::connect(Kind kind, std::string spelling, const Sexpression& list,
                                   Reading operand) {
  Formula formula = Formula::apply(kind, std::move(spelling), {}, list.span);
  for (const Sexpression& each : list.operands()) formula.operands.push_back((this->*operand)(each));
  return formula;
}

Formula PddlFormulaReader::comparison(const Sexpression& formula) {
  formula.expect_operands(2);
  for (const Sexpression& side : formula.operands()) declarations_.refuse_if_object_fluent(side);
  const auto is_numeric = [&](const Sexpression& side) {
    return side.is_list() || declarations_.is_function(side);
  };
  const auto is_numeral = [&](const Sexpression& side) {
    return is_decimal(side.word) && !declarations_.is_object(side);
  };
  const bool is_equation = formula.head() == "=";
  const bool has_numbers = !is_equation || std::ranges::any_of(formula.operands(), is_numeric) ||
                           std::ranges::all_of(formula.operands(), is_numeral);
  return connect(Kind::comparison, is_equation ? "==" : formula.head(), formula,
                 has_numbers ? &PddlFormulaReader::number : &PddlFormulaReader::argument);
}

Formula PddlFormulaReader::quantified(const std::string& quantifier, const Sexpression& formula,
                                      Reading body) {
  formula.expect_operands(2);
  const std::vector<TypedName> names = read_parameters(formula.items[1].expect_list("the variables").items);
  if ((quantified_ += names.size()) > deepest_quantifiers)
    refuse(formula.span, fmt::format("quantifiers may nest at most {} deep", deepest_quantifiers));
  for (const TypedName& name : names) {
    declare(name, variables_.size());
    variables_.push_back(name.name->key());
  }
  Formula result = (this->*body)(formula.items[2]);
  for (auto name = names.rbegin(); name != names.rend(); ++name, in_scope_.pop_back()) {
    const std::size_t index = in_scope_.back().index;
    const Span span = name->name->span;
    const PredicateId type = declarations_.type_test(*name, true).value();
    result = Formula::quantify(quantifier, index,
                               Formula::about(Kind::fact, type, {Formula::variable(index, span)}, span),
                               std::move(result), span);
  }
  quantified_ -= names.size();
  return result;
}

Formula PddlFormulaReader::number(const Sexpression& term) {
  const std::string head = term.head();
  if (!term.is_list() && !declarations_.is_function(term)) {
    if (!is_decimal(term.word))
      refuse(term.span, fmt::format("expected a number or a function, not '{}'", term.word));
    return declarations_.description().number(std::string(term.word), term.span);
  }
  if (!is_one_of(head, {"+", "-", "*", "/"})) return fluent(term);
  const std::span<const Sexpression> operands = term.operands();
  if (operands.empty() || (head == "/" && operands.size() == 1)) term.expect_operands(2);
  if (head == "+" || head == "*") return combine(head, operands, term.span);
  Formula result =
      operation(Kind::arithmetic, head == "-" ? "-" : "quotient", term.span, number(operands[0]));
  if (operands.size() > 1)
    result.operands.push_back(combine(head == "-" ? "+" : "*", operands.subspan(1), term.span));
  return result;
}

/// As a balanced tree, however many terms there are.
Formula PddlFormulaReader::combine(const std::string& spelling, std::span<const Sexpression> terms,
                                   Span span) {
  if (terms.size() == 1) return number(terms.front());
  const std::size_t half = (terms.size() + 1) / 2;
  Formula left = combine(spelling, terms.first(half), span);
  return operation(Kind::arithmetic, spelling, span, std::move(left),
                   combine(spelling, terms.subspan(half), span));
}

Formula PddlFormulaReader::effect(const Sexpression& formula) {
  const std::string head = formula.expect_list("a fact or a formula").head();
  if (declarations_.is_atom(formula)) return change(formula, true);
  if (head == "and" || formula.items.empty())
    return connect(Kind::effect, "and", formula, &PddlFormulaReader::effect);
  if (head == "forall") return quantified("each", formula, &PddlFormulaReader::effect);
  if (is_one_of(head, {"increase", "decrease", "assign", "scale-up", "scale-down"})) return update(formula);
  if (head == "when") {
    formula.expect_operands(2);
    Formula test = condition(formula.items[1]);
    ++guards_;
    Formula guarded = effect(formula.items[2]);
    --guards_;
    return operation(Kind::effect, "when", formula.span, std::move(test), std::move(guarded));
  }
  if (head != "not") return change(formula, true);
  const Sexpression* inner = &formula;
  bool is_added = true;
  for (; !declarations_.is_atom(*inner) && is_one_of(inner->head(), {"not", "and"});
       inner = &inner->items[1]) {
    if (inner->head() == "and" && inner->operands().size() != 1)
      refuse(inner->span, "an effect negates one fact at a time, as in (and (not a) (not b))");
    inner->expect_operands(1);
    is_added ^= inner->head() == "not";
  }
  return change(inner->expect_list("a fact or a formula"), is_added);
}

Formula PddlFormulaReader::update(const Sexpression& formula) {
  formula.expect_operands(2);
  const std::string head = formula.head();
  Formula target = fluent(formula.items[1]);
  Formula amount = number(formula.items[2]);
  const Span span = amount.span;
  if (head == "decrease") amount = operation(Kind::arithmetic, "-", span, std::move(amount));
  if (head == "scale-down") {
    amount = operation(Kind::arithmetic, "quotient", span, declarations_.description().number("1", span),
                       std::move(amount));
  }
  const char* kind = head == "assign" ? "assign" : head.starts_with("scale") ? "scale" : "increase";
  return operation(Kind::effect, kind, formula.span, std::move(target), std::move(amount));
}

Formula PddlFormulaReader::change(const Sexpression& atom, bool is_added) {
  const std::string head = atom.head();
  if (head == "=") refuse(atom.span, "an effect cannot be an equality");
  if (atom.items.empty()) refuse(atom.span, "expected a fact in these parentheses");
  if (!declarations_.is_atom(atom) && is_one_of(head, {"or", "imply", "exists", "<", "<=", ">", ">="}))
    refuse(atom.span, fmt::format("'{}' makes a condition, but an effect must stand here", head));
  Formula fact = this->atom(atom, is_added);
  const Predicate& predicate = declarations_.description().predicates[fact.index];
  if (predicate.role == Role::derived)
    refuse(atom.span, fmt::format("'{}' is derived, so no effect may change it", predicate.name));
  return operation(Kind::effect, is_added ? "ensure" : "erase", atom.span, std::move(fact));
}

Formula PddlFormulaReader::atom(const Sexpression& formula, bool is_added) {
  if (!declarations_.is_atom(formula)) {
    for (const Sexpression& operand : formula.operands())
      if (operand.is_list()) declarations_.refuse_if_object_fluent(operand);
    refuse_if_unsupported(formula);
    if (formula.head().empty()) refuse(formula.span, "expected a name after this '('; is an 'and' missing?");
    refuse_if_misspelt_keyword(formula);
  }
  return applied(Kind::fact, declarations_.predicate(formula), formula, is_added);
}

Formula PddlFormulaReader::fluent(const Sexpression& term) {
  declarations_.refuse_if_object_fluent(term);
  refuse_if_unsupported(term);
  Formula value = applied(Kind::value, declarations_.function(term), term, false);
  value.operands.push_back(operation(Kind::wildcard, "", term.span));
  return value;
}

Formula PddlFormulaReader::applied(Kind kind, PredicateId predicate, const Sexpression& list, bool is_added) {
  Formula fact = Formula::about(kind, predicate, {}, list.span);
  for (const Sexpression& operand : list.operands()) {
    const Declarations::Place place{predicate, fact.operands.size()};
    const Formula& given = fact.operands.emplace_back(argument(operand));
    if (given.kind == Kind::name) {
      declarations_.check_object(place, operand, given.index);
      continue;
    }
    // A variable of a wider type is fine in a test, or once a test has narrowed it.
    const Variable& known = variable(operand);
    declarations_.check_variable(place, operand, known.types, !is_added || known.is_narrowed || guards_ > 0);
  }
  return fact;
}

Formula PddlFormulaReader::argument(const Sexpression& term) {
  return term.is_variable() ? Formula::variable(variable(term).index, term.span)
                            : Formula::name(declarations_.object(term), term.span);
}

const PddlFormulaReader::Variable& PddlFormulaReader::variable(const Sexpression& name) const {
  const std::string key = name.key();
  const auto found = std::find_if(in_scope_.rbegin(), in_scope_.rend(),
                                  [&](const Variable& each) { return each.name == key; });
  if (found != in_scope_.rend()) return *found;
  std::vector<std::string> names(in_scope_.size());
  std::ranges::transform(in_scope_, names.begin(), &Variable::name);
  refuse(name.span,
         owner_.empty()
             ? fmt::format("expected an object, not '{}'{}", name.word, suggestion(key, names))
             : fmt::format("'{}' is no parameter of '{}'{}", name.word, owner_, suggestion(key, names)));
}

Formula Literal::as_condition() && {
  const Span span = formula.span;
  return positive ? std::move(formula) : operation(Kind::logic, "not", span, std::move(formula));
}

std::vector<Literal> literals_of(Formula condition) {
  std::vector<Literal> literals;
  collect_literals(std::move(condition), true, literals);
  return literals;
}

bool is_equality(const Formula& formula, const Description& description) {
  if (formula.kind != Kind::comparison || formula.operation != "==") return false;
  const Formula& left = formula.operands[0];
  return left.kind == Kind::variable || (left.kind == Kind::name && !description.names[left.index].is_number);
}

std::vector<TypedName> read_parameters(std::span<const Sexpression> items) {
  std::vector<TypedName> parameters = read_typed_list(items);
  if (parameters.size() > most_facts_in_action)
    refuse(items.front().span, fmt::format("an action may have at most {} parameters", most_facts_in_action));
  std::vector<std::string> names;
  for (const TypedName& parameter : parameters) {
    const Sexpression& name = parameter.name->expect_word("a parameter");
    if (!name.is_variable()) {
      refuse(name.span, !names.empty() && names.back().ends_with('-')
                            ? "the '-' before a type needs a space before it"
                            : fmt::format("a parameter starts with '?', as in '?{}'", name.word));
    }
    if (std::ranges::count(names, name.key()) != 0)
      refuse(name.span, fmt::format("the parameter '{}' is declared twice", name.word));
    names.push_back(name.key());
  }
  return parameters;
}

}  // namespace retort::planner
