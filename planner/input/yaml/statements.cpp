#include "planner/input/yaml/statements.hpp"

#include "engine/language/syntax/lexer.hpp"
#include "planner/input/yaml/formulas.hpp"

namespace retort::planner {
namespace {

/// Several items must all hold.
Statement read_statement(std::span<const Excerpt> texts, std::vector<std::string> variables, Span span,
                         Lexicon& lexicon, ObjectTypes& types) {
  Statement statement{Formula::apply(Formula::Kind::logic, "and", {}, span), std::move(variables), span};
  FormulaReader formulas(lexicon, &types, statement.variables);
  for (const Excerpt& text : texts) statement.condition.operands.push_back(formulas.condition(text));
  if (texts.size() == 1) statement.condition = Formula(std::move(statement.condition.operands.front()));
  return statement;
}

/// A name with arguments that are names and integers, and nothing after it.
bool reads_as_plain_fact(const Excerpt& text) {
  try {
    return std::ranges::all_of(read_phrase(text, "a fact").arguments, [](const Excerpt& argument) {
      return is_plain_name(argument.text()) || is_plain_integer(argument.text());
    });
  } catch (const Error&) {
    return false;
  }
}

bool has_logic(const Excerpt& text) {
  constexpr auto symbols =
      std::to_array<std::string_view>({"and", "or", "not", "if", "==", "!=", "<", "<=", ">", ">="});
  const std::vector<syntax::Token> tokens = syntax::tokenize(text, syntax::Names::free_text);
  for (std::size_t i = 0; i + 1 < tokens.size(); ++i) {
    const std::string& word = tokens[i].text;
    if (tokens[i].kind == syntax::Token::Kind::symbol && std::ranges::count(symbols, word) != 0) return true;
    if (tokens[i].kind != syntax::Token::Kind::name) continue;
    const bool follows_operand = i > 0 && !tokens[i - 1].is("(") && !tokens[i - 1].is(",");
    if (word == "_" || (follows_operand && (word == "implies" || word == "in" || word == "of"))) return true;
    if ((word == "all" || word == "some" || word == "count") && tokens[i + 1].is("(")) {
      // `count(n + 1)` may be a fact, but its argument is then no fact.
      if (word != "count" || i > 0) return true;
    }
  }
  return false;
}

}  // namespace

void declare_derived(const yaml::Node& derived, Lexicon& lexicon) {
  for (const auto& [key, body] : derived.as_map("'derived'")) {
    const Phrase header = read_phrase(key, "a header");
    Predicate& predicate = lexicon.description().predicates[lexicon.predicate(header)];
    if (std::exchange(predicate.role, Role::derived) == Role::derived)
      refuse(header.span,
             fmt::format("'{}' is derived twice; join the conditions with 'or'", predicate.name));
  }
}

void read_derived(const yaml::Node& derived, Lexicon& lexicon, ObjectTypes& types, Context& context) {
  for (const yaml::Node::Entry& entry : derived.entries) {
    context.attempt([&] {
      const Phrase header = read_phrase(entry.key, "a header");
      std::vector<std::string> variables;
      for (const Excerpt& name : header.arguments) declare_variable(name, variables);
      const std::vector<Excerpt> texts = conditions_in(entry.value, "derived");
      if (texts.empty()) refuse(header.span, fmt::format("'{}' needs a condition", header.head.text()));
      Statement statement = read_statement(texts, std::move(variables), header.span, lexicon, types);
      lexicon.description().derived.push_back({std::move(statement), lexicon.predicate(header)});
    });
  }
}

void read_constraints(const yaml::Node& list, std::string_view key, Lexicon& lexicon, ObjectTypes& types,
                      Context& context) {
  for (const Excerpt& text : conditions_in(list, key)) {
    context.attempt([&] {
      Statement constraint = read_statement({&text, 1}, {}, text.span(), lexicon, types);
      if (key == "never")
        constraint.condition =
            operation(Formula::Kind::logic, "not", text.span(), std::move(constraint.condition));
      lexicon.description().constraints.push_back(std::move(constraint));
    });
  }
}

bool is_goal_condition(const yaml::Item& item, const Lexicon& lexicon) {
  const std::string& text = item.text.text();
  if (lexicon.is_derived(item.text.trimmed(0, std::min(text.find('('), text.size())).text())) return true;
  return (item.count && has_logic(*item.count)) || (!reads_as_plain_fact(item.text) && has_logic(item.text));
}

void read_goal_condition(const yaml::Item& item, Lexicon& lexicon, ObjectTypes& types, Context& context) {
  context.attempt([&] {
    const Excerpt text = whole_text(item);
    lexicon.description().goal_conditions.push_back(
        read_statement({&text, 1}, {}, text.span(), lexicon, types));
  });
}

}  // namespace retort::planner
