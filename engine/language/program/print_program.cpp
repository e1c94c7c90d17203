// Prints declarations and whole programs.

#include <algorithm>

#include "engine/language/program/notation.hpp"
#include "engine/language/program/printer.hpp"

namespace retort {
namespace {

constexpr std::size_t line_width = 100;

/// The first piece, then each other after its separator. Long lines break before a separator or after a
/// comma.
class Lines {
 public:
  explicit Lines(std::string first) : text_(std::move(first)) {}

  void add(std::string_view separator, const std::string& piece) {
    const bool fits = text_.size() - line_start_ + separator.size() + piece.size() + 2 <= line_width;
    if (separator == ",") text_ += ',';
    if (!fits) line_start_ = text_.size() + 1;
    text_ += fits ? " " : "\n  ";
    if (separator != ",") text_.append(separator).append(" ");
    text_ += piece;
  }
  const std::string& text() const { return text_; }

 private:
  std::string text_;
  std::size_t line_start_ = 0;
};

std::string print_datatype(const Program& program, const Datatype& datatype) {
  Type head{datatype.name};
  for (const std::string& parameter : datatype.parameters) head.arguments.push_back({parameter});
  Lines lines("data " + print(head));
  for (const Symbol constructor : datatype.constructors)
    lines.add(constructor == datatype.constructors.front() ? "=" : "|",
              print(Type{program[constructor].name, program[constructor].type.parameters}));
  std::string text = lines.text() + '\n';
  for (const Axiom& axiom : datatype.axioms)
    text += "equation " + print(program, axiom.left, axiom.variables) + " ~ " +
            print(program, axiom.right, axiom.variables) + '\n';
  return text;
}

std::string print_goal(const Program& program, const Goal& goal) {
  if (goal.statements.empty()) return "goal True";
  Lines lines("goal " + print(program, goal.statements.front(), goal.variables));
  for (const Joinability& statement : std::span(goal.statements).subspan(1))
    lines.add(",", print(program, statement, goal.variables));
  return lines.text();
}

/// The rule of a `let` says no more than its head does, in which the values are still to come.
std::string print_let_rule(const Program& program, const Rule& rule, std::size_t values) {
  std::vector<Term> arguments(rule.head.arguments().begin(), rule.head.arguments().end());
  std::fill_n(arguments.rbegin(), values, Term::variable(rule.variables.size()));
  std::vector<std::string> names = rule.variables;
  names.emplace_back("...");
  return print(program, program.terms.make(rule.head.symbol(), arguments), names);
}

}  // namespace

std::string print(const Program& program, const Rule& rule) {
  if (const Notation* notation = notation_of(program, rule.head);
      notation != nullptr && notation->form != Notation::Form::application)
    return print_let_rule(program, rule, notation->patterns.size());
  Lines lines(print(program, rule.head, rule.variables));
  lines.add("->", print(program, rule.body, rule.variables));
  for (const Joinability& condition : rule.conditions)
    lines.add(&condition == rule.conditions.data() ? "<==" : ",", print(program, condition, rule.variables));
  return lines.text();
}

std::string print(const Program& program, const std::optional<Goal>& goal) {
  std::string text;
  for (const Datatype& datatype : program.datatypes)
    if (datatype.origin == Origin::user) text += print_datatype(program, datatype);
  const auto begin_paragraph = [&] { text += text.empty() ? "" : "\n"; };
  for (const Definition& function : program.definitions) {
    if (function.origin != Origin::user || !function.symbol.is_function()) continue;
    begin_paragraph();
    if (function.is_tabled) text += "tabled " + function.name + '\n';
    text += function.name + " : " + print(function.type) + '\n';
    for (const Rule& rule : function.rules) text += print(program, rule) + '\n';
  }
  if (goal) {
    begin_paragraph();
    text += print_goal(program, *goal) + '\n';
  }
  return text;
}

}  // namespace retort
