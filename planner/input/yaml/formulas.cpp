#include "planner/input/yaml/formulas.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/format.h>

#include "engine/base/source/wording.hpp"
#include "engine/base/yaml/cut_number.hpp"
#include "engine/language/syntax/parser.hpp"

namespace retort::planner {
namespace {

using syntax::Expression;
using Kind = Formula::Kind;

bool is_call_of(const Expression& expression, std::initializer_list<std::string_view> operations) {
  return expression.kind == Expression::Kind::call && std::ranges::count(operations, expression.text) != 0;
}

/// `of(a, b)` and `in(a, b)` are facts.
bool is_infix(const Expression& expression, std::string_view word) {
  if (!is_call_of(expression, {word}) || expression.arguments.size() != 2) return false;
  const Span span = expression.span;
  const std::string_view text = std::string_view(span.source->text).substr(span.begin);
  return expression.arguments[0].span.begin == span.begin || !text.starts_with(word);
}

bool is_comparison(const Expression& expression) {
  return is_call_of(expression, {"==", "!=", "<", "<=", ">", ">="});
}

bool is_logic(const Expression& expression) {
  return is_call_of(expression, {"and", "or", "not"}) || is_infix(expression, "implies");
}

bool is_quantifier(const Expression& expression) {
  return is_call_of(expression, {"all", "some"}) && expression.arguments.size() > 1;
}

/// A fact may have such a name, but no condition as an argument.
void refuse_if_other_quantifier(const Expression& call) {
  const bool is_universal = is_call_of(call, {"forall", "every", "each"});
  if (!is_universal && !is_call_of(call, {"exists", "any"})) return;
  const auto is_condition = [](const Expression& argument) {
    return argument.kind == Expression::Kind::call &&
           !is_call_of(argument, {"+", "-", "*", "/", "%", "min", "max", "abs", "count", "if"});
  };
  if (std::ranges::any_of(call.arguments, is_condition))
    refuse(call.span,
           fmt::format("there is no quantifier '{}'; write '{}'", call.text, is_universal ? "all" : "some"));
}

Expression parsed(const Excerpt& text) {
  return syntax::parse_expression(text, syntax::Names::free_text);
}

std::optional<Formula> truth_in(const std::string& word, Span span) {
  if (word == "true" || word == "True") return Formula::apply(Kind::logic, "True", {}, span);
  if (word == "false" || word == "False") return Formula::apply(Kind::logic, "False", {}, span);
  return std::nullopt;
}

}  // namespace

FormulaReader::FormulaReader(Lexicon& lexicon, ObjectTypes* types, std::vector<std::string>& variables)
    : lexicon_(lexicon),
      types_(types),
      variables_(variables),
      in_scope_(variables.size()),
      declared_(variables.size()) {
  std::iota(in_scope_.begin(), in_scope_.end(), 0);
}

Formula FormulaReader::value(const Excerpt& text) {
  // A lone word is never a keyword, so `at(goal)` and `says(not)` are facts like any other.
  if (is_plain_name(text.text()) || is_plain_integer(text.text())) return word(text.text(), text.span());
  return value(parsed(text));
}

Formula FormulaReader::argument(const Excerpt& text) {
  return is_plain_name(text.text()) || is_plain_integer(text.text()) ? value(text) : argument(parsed(text));
}

Formula FormulaReader::condition(const Excerpt& text) {
  return condition(parsed(text));
}

Formula FormulaReader::value(const Expression& expression) {
  const std::vector<Expression>& operands = expression.arguments;
  const Span span = expression.span;
  switch (expression.kind) {
    case Expression::Kind::name:
    case Expression::Kind::integer: return word(expression.text, span);
    case Expression::Kind::real: return Formula::name(lexicon_.number(expression.text, span), span);
    case Expression::Kind::string: return Formula::name(lexicon_.quoted(expression.text, span), span);
    case Expression::Kind::call: break;
    default: refuse(span, "a name, a number or arithmetic must stand here");
  }
  if (is_comparison(expression) || is_logic(expression) || is_quantifier(expression) ||
      is_infix(expression, "of") || is_infix(expression, "in")) {
    refuse(span, "this is a condition, but a name or a number must stand here");
  }
  if (expression.text == "..")
    refuse(span, "a range may stand after 'in', or as an argument of a fact in a list, but not here");
  if (expression.text == "count" && operands.size() == 1) return count_of(fact(operands[0]));
  if (expression.text != "if") return arithmetic(expression);
  Formula test = condition(operands[0]);
  Formula then = value(operands[1]);
  return operation(Kind::choice, "if", span, std::move(test), std::move(then), value(operands[2]));
}

Formula FormulaReader::argument(const Expression& expression) {
  if (expression.kind == Expression::Kind::name && expression.text == "_")
    return operation(Kind::wildcard, "", expression.span);
  if (!is_call_of(expression, {".."})) return value(expression);
  Formula first = value(expression.arguments[0]);
  return operation(Kind::range, "", expression.span, std::move(first), value(expression.arguments[1]));
}

Formula FormulaReader::condition(const Expression& expression) {
  const std::string& text = expression.text;
  if (expression.kind == Expression::Kind::name) return lone_word(expression);
  if (is_quantifier(expression)) return quantified(expression);
  if (is_infix(expression, "in")) return membership(expression);
  if (is_infix(expression, "of")) {
    Formula count = value(expression.arguments[0]);
    return presence(fact(expression.arguments[1]), std::move(count));
  }
  const bool compares = is_comparison(expression);
  if (!compares && !is_logic(expression) && !is_call_of(expression, {"if"}))
    return presence(fact(expression), std::nullopt);
  const auto kind = compares ? Kind::comparison : text == "if" ? Kind::choice : Kind::logic;
  Formula formula = Formula::apply(kind, text, {}, expression.span);
  for (const Expression& operand : expression.arguments)
    formula.operands.push_back(compares ? value(operand) : condition(operand));
  return formula;
}

Formula FormulaReader::lone_word(const Expression& word) {
  const std::optional<NameId> parameter =
      is_variable(word.text) ? std::nullopt : lexicon_.parameter(word.text);
  const std::string& meant = parameter ? lexicon_.description().names[*parameter].text : word.text;
  if (std::optional<Formula> truth = truth_in(meant, word.span)) return *std::move(truth);
  if (is_variable(word.text) && !lexicon_.has_predicate(word.text, 0))
    refuse(word.span,
           fmt::format("'{0}' is a variable, and no condition; compare it, as in '{0} > 0'", word.text));
  return presence(fact(word), std::nullopt);
}

Formula FormulaReader::fact(const Expression& expression) {
  const bool is_word = expression.kind == Expression::Kind::name || expression.kind == Expression::Kind::call;
  if (!is_word || !is_plain_name(expression.text) || is_logic(expression) || is_call_of(expression, {"if"}))
    refuse(expression.span, "a fact must stand here, as in 'open(door)', or a comparison, as in 'n < 3'");
  if (expression.text == "count" && expression.arguments.size() == 1 && !lexicon_.has_predicate("count", 1))
    refuse(expression.span, "a count is a number; compare it, as in 'count(coin) > 2'");
  refuse_if_other_quantifier(expression);
  types(expression.span);
  const PredicateId predicate =
      lexicon_.predicate(expression.text, expression.arguments.size(), expression.span);
  Formula atom = Formula::about(Kind::fact, predicate, {}, expression.span);
  for (const Expression& each : expression.arguments)
    atom.operands.push_back(is_call_of(each, {".."}) ? value(each) : argument(each));
  return atom;
}

Formula FormulaReader::count_of(Formula fact) const {
  const Predicate& predicate = lexicon_.description().predicates[fact.index];
  if (predicate.role == Role::derived)
    refuse(fact.span, fmt::format("'{}' is derived, so it holds or not, and has no count", predicate.name));
  fact.kind = Kind::count;
  return fact;
}

Formula FormulaReader::presence(Formula fact, std::optional<Formula> count) {
  const Span span = fact.span;
  if (count) return operation(Kind::comparison, ">=", span, count_of(std::move(fact)), *std::move(count));
  if (lexicon_.description().predicates[fact.index].role != Role::derived) return fact;
  std::vector<Bound> unnamed = bind_arguments(fact, Kind::wildcard);
  return close("some", std::move(unnamed), std::move(fact));
}

Formula FormulaReader::quantified(const Expression& call) {
  std::vector<Bound> variables;
  for (const Expression& each : std::span(call.arguments).first(call.arguments.size() - 1))
    variables.push_back(bind(each));
  Formula body = condition(call.arguments.back());
  return close(call.text, std::move(variables), std::move(body));
}

Formula FormulaReader::membership(const Expression& call) {
  const Formula member = value(call.arguments[0]);
  Formula within = domain(call.arguments[1], member);
  if (within.kind != Kind::range) return within;
  return operation(Kind::logic, "and", call.span,
                   operation(Kind::comparison, "<=", call.span, std::move(within.operands[0]), member),
                   operation(Kind::comparison, "<=", call.span, member, std::move(within.operands[1])));
}

Formula FormulaReader::domain(const Expression& expression, Formula member) {
  if (is_call_of(expression, {".."})) return argument(expression);
  if (expression.kind != Expression::Kind::name)
    refuse(expression.span, "after 'in' stands a type that 'objects' lists, or a range such as 1..n");
  const PredicateId type = types(expression.span).test_for(expression.text, expression.span);
  return Formula::about(Kind::fact, type, {std::move(member)}, expression.span);
}

FormulaReader::Bound FormulaReader::bind(const Excerpt& text) {
  return bind(parsed(text));
}

FormulaReader::Bound FormulaReader::bind(const Expression& expression) {
  const bool has_domain = is_infix(expression, "in");
  const Expression& name = has_domain ? expression.arguments[0] : expression;
  if (name.kind != Expression::Kind::name || name.text == "_") {
    refuse(
        name.span,
        "a variable must stand here, as in 'x', 'x in type' or 'x in 1..n'; only the last argument of 'all' "
        "and 'some' is a condition");
  }
  // The domain is read before the variable hides another of its name, and holds no quantifier's number.
  Formula within = has_domain ? domain(expression.arguments[1], Formula::variable(0, name.span))
                              : operation(Kind::universe, "", name.span);
  const std::size_t variable = add_variable(name.text, name.span);
  if (within.kind == Kind::fact) within.operands[0].index = variable;
  if (!has_domain) types(name.span).test_for("object", name.span);
  within.span = name.span;
  return {variable, std::move(within)};
}

std::vector<FormulaReader::Bound> FormulaReader::bind_arguments(Formula& fact, Kind kind) {
  std::vector<Bound> variables;
  for (Formula& each : fact.operands) {
    if (each.kind != kind) continue;
    const Formula variable = Formula::variable(add_variable("_", each.span), each.span);
    if (kind == Kind::wildcard) {
      types(each.span).test_for("object", each.span);
      each.kind = Kind::universe;
    }
    variables.push_back({variable.index, std::exchange(each, variable)});
  }
  return variables;
}

Formula FormulaReader::close(const std::string& quantifier, std::vector<Bound> variables, Formula body) {
  for (; !variables.empty(); variables.pop_back(), in_scope_.pop_back()) {
    auto& [variable, within] = variables.back();
    const Span span = within.span;
    body = Formula::quantify(quantifier, variable, std::move(within), std::move(body), span);
  }
  return body;
}

std::size_t FormulaReader::add_variable(std::string name, Span where) {
  if (in_scope_.size() - declared_ == deepest_quantifiers)
    refuse(where, fmt::format("quantifiers may nest at most {} deep", deepest_quantifiers));
  variables_.push_back(std::move(name));
  return in_scope_.emplace_back(variables_.size() - 1);
}

std::optional<std::size_t> FormulaReader::find_variable(const std::string& word) const {
  const auto found = std::find_if(in_scope_.rbegin(), in_scope_.rend(),
                                  [&](std::size_t variable) { return variables_[variable] == word; });
  return found == in_scope_.rend() ? std::nullopt : std::optional(*found);
}

ObjectTypes& FormulaReader::types(Span where) const {
  if (types_ == nullptr) refuse(where, "a constant must stand here, and this depends on the situation");
  return *types_;
}

Formula FormulaReader::word(const std::string& text, Span span) {
  if (text == "_") refuse(span, "'_' has no meaning here; name a variable under 'with'");
  if (const std::optional<std::size_t> variable = find_variable(text))
    return Formula::variable(*variable, span);
  if (const std::optional<NameId> parameter = lexicon_.parameter(text))
    return Formula::name(*parameter, span);
  for (const std::string& part : {text.substr(0, text.find('-')), text.substr(text.rfind('-') + 1)}) {
    const auto is_at_an_end = [&](std::size_t variable) {
      return text.starts_with(variables_[variable] + '-') || text.ends_with('-' + variables_[variable]);
    };
    const auto variable = std::ranges::find_if(in_scope_, is_at_an_end);
    if (variable == in_scope_.end() && !lexicon_.parameter(part)) continue;
    lexicon_.diagnostics().warn(
        span, fmt::format("'{}' is one name, though '{}' is a {}; subtraction needs spaces around the '-'",
                          text, variable == in_scope_.end() ? part : variables_[*variable],
                          variable == in_scope_.end() ? "parameter" : "variable"));
    break;
  }
  return Formula::name(lexicon_.name(text, span), span);
}

Formula FormulaReader::arithmetic(const Expression& call) {
  if (!is_call_of(call, {"+", "-", "*", "/", "%"})) {
    const std::array<std::string, 4> functions = {"min", "max", "abs", "count"};
    if (std::ranges::count(functions, call.text) == 0) {
      refuse(call.span,
             fmt::format("there is no function '{}', only min, max, abs and count, and facts do not nest{}",
                         call.text, suggestion(call.text, functions)));
    }
    if (const std::size_t arity = call.text.starts_with('m') ? 2 : 1; call.arguments.size() != arity) {
      for (const Expression& operand : call.arguments) yaml::refuse_if_cut(operand.span);
      refuse(call.span, fmt::format("'{}' takes {}", call.text, counted(arity, "argument")));
    }
  }
  Formula formula = Formula::apply(Kind::arithmetic, call.text, {}, call.span);
  for (const Expression& operand : call.arguments) formula.operands.push_back(value(operand));
  return formula;
}

Excerpt whole_text(const yaml::Item& item) {
  if (!item.count) return item.text;
  Excerpt text = *item.count;
  text.append(" of ", text.span().source, text.span().end);
  text.append(item.text);
  return text;
}

std::vector<Excerpt> conditions_in(const yaml::Node& node, std::string_view key) {
  std::vector<Excerpt> texts;
  for (const yaml::Item& item : yaml::items_of(node, fmt::format("'{}'", key)))
    texts.push_back(whole_text(item));
  return texts;
}

}  // namespace retort::planner
