#include "planner/input/yaml/constants.hpp"

#include <fmt/ranges.h>

#include "planner/input/decimal.hpp"
#include "planner/input/operations.hpp"
#include "planner/input/yaml/formulas.hpp"
#include "theories/reactions/formulas/algebra.hpp"

namespace retort::planner {
namespace {

/// Calculates as the rules will, with an object's text standing for it.
class Calculator {
 public:
  explicit Calculator(Lexicon& lexicon) : lexicon_(lexicon), description_(lexicon.description()) {}

  NameId name_for(const Formula& formula) {
    const Term value = evaluate(formula);
    if (value.is_string()) return lexicon_.quoted(std::string(value.as_string()), formula.span);
    const std::string text = formulas::spell_number(formulas::to_mpq(value));
    const bool looks_whole = formulas::is_fraction(value) && is_plain_integer(text);
    return lexicon_.number(looks_whole ? text + ".0" : text, formula.span);
  }

 private:
  Term evaluate(const Formula& formula) {
    using formulas::Op;
    if (formula.kind == Formula::Kind::name) return value_of(formula.index);
    if (formula.operands.empty()) return Term::boolean(formula.operation == "True");
    const Op op = op_for(formula);
    const auto operand = [&](std::size_t which) { return evaluate(formula.operands[which]); };
    switch (op) {
      case Op::choice: return operand(operand(0) == formulas::yes ? 1 : 2);
      case Op::negation: return algebra_.negate(operand(0));
      case Op::conjunction: return operand(0) == formulas::yes ? operand(1) : formulas::no;
      case Op::disjunction: return operand(0) == formulas::yes ? formulas::yes : operand(1);
      case Op::implication: return operand(0) == formulas::yes ? operand(1) : formulas::yes;
      default: return op < Op::choice ? algebra_.compare(op, operand(0), operand(1)) : calculate(op, formula);
    }
  }

  Term calculate(formulas::Op op, const Formula& formula) {
    const Term a = formula.operands.size() == 1 ? Term::small(0) : number(formula.operands.front());
    const Term b = number(formula.operands.back());
    try {
      return op == formulas::Op::absolute ? algebra_.absolute(b) : algebra_.calculate(op, a, b);
    } catch (const Error& error) {
      refuse(formula.span, error.what());
    }
  }

  Term number(const Formula& formula) {
    const Term value = evaluate(formula);
    if (!value.is_string()) return value;
    refuse(formula.span,
           fmt::format("'{}' is a name, but a number must stand here; no parameter has that name{}",
                       value.as_string(), lexicon_.nearest_parameter(value.as_string())));
  }

  Term value_of(NameId id) {
    const Name& name = description_.names[id];
    if (!name.is_number) return scratch_.terms.string(name.text);
    const mpq_class value = description_.value_of(id);
    return name.is_fraction() ? algebra_.fraction(value) : algebra_.number(value);
  }

  Lexicon& lexicon_;
  const Description& description_;
  Program scratch_;
  const formulas::Background background_{.program = &scratch_, .fraction = builtin::tuple(2)};
  const formulas::Algebra algebra_{background_};
};

NameId constant_value(const Formula& formula, Lexicon& lexicon) {
  if (formula.kind == Formula::Kind::wildcard) refuse(formula.span, "'_' has no meaning here");
  return formula.kind == Formula::Kind::name ? formula.index : Calculator(lexicon).name_for(formula);
}

mpz_class end_of_range(const Formula& end, Lexicon& lexicon) {
  const NameId id = constant_value(end, lexicon);
  const Description& description = lexicon.description();
  const std::string& text = description.names[id].text;
  if (description.names[id].is_number && description.value_of(id).get_den() == 1)
    return description.value_of(id).get_num();
  refuse(end.span, fmt::format("a range runs between whole numbers, and '{}' is none{}", text,
                               lexicon.nearest_parameter(text)));
}

bool has_operator(std::string_view text) {
  return text.find_first_of("\"(+*/%") != text.npos || text.find("..") != text.npos ||
         text.find(" - ") != text.npos || text.starts_with('-') || text.starts_with("if ");
}

/// Text that is no expression, such as `New York`, is a name.
NameId parameter_value(const Excerpt& text, bool is_quoted, Lexicon& lexicon) {
  const std::string& typed = text.text();
  if (is_plain_integer(typed)) return lexicon.name(typed, text.span());
  if (is_decimal(typed) && !is_plain_name(typed)) return lexicon.number(typed, text.span());
  if (is_quoted || (!has_operator(typed) && !is_plain_name(typed))) return lexicon.quoted(typed, text.span());
  std::vector<std::string> none;
  return constant_value(FormulaReader(lexicon, nullptr, none).value(text), lexicon);
}

struct Parameter {
  Excerpt name;
  Excerpt value;
  bool is_quoted = false;
};

void apply_setting(const std::string& setting, std::vector<Parameter>& parameters, Sources& sources) {
  const Excerpt text(sources.add("--set", setting));
  const std::size_t equals = setting.find('=');
  if (equals == std::string::npos || equals + 1 == setting.size())
    refuse(text.span(), "expected name=value, as in --set n=100");
  const Excerpt name = text.trimmed(0, equals);
  std::vector<std::string> names;
  for (Parameter& parameter : parameters) {
    if (parameter.name.text() == name.text()) {
      parameter = {parameter.name, text.trimmed(equals + 1, setting.size())};
      return;
    }
    names.push_back(parameter.name.text());
  }
  refuse(name.span(), fmt::format("there is no parameter '{}' (the problem has {}){}", name.text(),
                                  names.empty() ? "none" : fmt::to_string(fmt::join(names, ", ")),
                                  suggestion(name.text(), names)));
}

}  // namespace

std::vector<NameId> constants_in(const Excerpt& text, Lexicon& lexicon) {
  const std::string& typed = text.text();
  if (is_plain_name(typed) || (!has_operator(typed) && !is_decimal(typed)) || is_plain_integer(typed)) {
    const std::optional<NameId> parameter = lexicon.parameter(typed);
    return {parameter ? lexicon.as_argument(*parameter) : lexicon.object(text)};
  }
  if (is_decimal(typed)) return {lexicon.as_argument(lexicon.number(typed, text.span()))};
  std::vector<std::string> none;
  const Formula formula = FormulaReader(lexicon, nullptr, none).argument(text);
  if (formula.kind != Formula::Kind::range) return {lexicon.as_argument(constant_value(formula, lexicon))};
  const mpz_class first = end_of_range(formula.operands[0], lexicon);
  const mpz_class last = end_of_range(formula.operands[1], lexicon);
  if (last - first >= most_values_in_range)
    refuse(text.span(), fmt::format("a range may have at most {} values", most_values_in_range));
  std::vector<NameId> values;
  for (mpz_class value = first; value <= last; ++value) {
    lexicon.budget().check();
    values.push_back(lexicon.name(value.get_str(), text.span()));
  }
  return values;
}

bool is_quoted_name(const yaml::Node& scalar) {
  const std::string& text = scalar.scalar.text();
  if (scalar.style != yaml::Node::Style::double_quoted || text.find("..") != text.npos) return false;
  for (std::size_t begin = 0; begin < text.size();) {
    const std::size_t end = std::min(text.find(',', begin), text.size());
    const std::string piece = scalar.scalar.trimmed(begin, end).text();
    if (!is_plain_name(piece) && !is_plain_integer(piece) && !piece.empty()) return !text.starts_with('"');
    begin = end + 1;
  }
  return false;
}

void read_parameters(std::span<const yaml::Node* const> maps, std::span<const std::string> settings,
                     Lexicon& lexicon, Sources& sources) {
  std::vector<Parameter> parameters;
  std::vector<std::string> names;
  for (const yaml::Node* map : maps) {
    for (const auto& [name, value] : map->as_map("'parameters'")) {
      if (!is_plain_name(name.text()) || looks_like_number(name.text()) || is_plain_integer(name.text()))
        refuse(name.span(), fmt::format("'{}' is no name for a parameter", name.text()));
      if (value.kind != yaml::Node::Kind::scalar)
        refuse(name.span(),
               fmt::format("the parameter '{}' needs one value: a number or a name", name.text()));
      const std::size_t place = std::ranges::find(names, name.text()) - names.begin();
      if (place == names.size()) names.push_back(name.text());
      parameters.resize(names.size());
      parameters[place] = {name, value.scalar, value.style == yaml::Node::Style::double_quoted};
    }
  }
  for (const std::string& setting : settings) apply_setting(setting, parameters, sources);
  for (std::size_t i = 0; i < parameters.size(); ++i) {
    const auto& [name, value, is_quoted] = parameters[i];
    if (!is_quoted && std::find(names.begin() + i + 1, names.end(), value.text()) != names.end()) {
      refuse(value.span(), fmt::format("the parameter '{}' may use only those before it, and '{}' is not one",
                                       name.text(), value.text()));
    }
    lexicon.add_parameter(name.text(), parameter_value(value, is_quoted, lexicon));
  }
}

}  // namespace retort::planner
