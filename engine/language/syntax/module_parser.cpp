// Declarations, the layout that separates them, and imports.

#include <algorithm>
#include <filesystem>
#include <set>

#include <fmt/format.h>

#include "engine/language/syntax/expression_parser.hpp"

namespace retort::syntax {
namespace {

constexpr std::size_t deepest_import = 200;

/// A token that no declaration can start with, such as `|` or `<==`, continues the last one wherever it is.
bool starts_declaration(const Token& token) {
  return token.at_margin && token.kind != Token::Kind::symbol;
}

Data parse_data(ExpressionParser& parser) {
  const Token& name = parser.expect(Token::Kind::capitalised, "a type's name, which starts with a capital");
  Data data{name.text, {}, {}, name.span};
  if (parser.accept("(")) {
    do {
      data.parameters.push_back(parser.expect(Token::Kind::name, "a type variable").text);
    } while (parser.accept(","));
    parser.expect(")");
  }
  if (parser.peek().kind == Token::Kind::end) return data;
  parser.expect("=");
  parser.accept("|");
  do {
    const Token& head = parser.expect(Token::Kind::capitalised, "a constructor, which starts with a capital");
    data.constructors.push_back(
        {head.text, parser.accept("(") ? parser.types() : std::vector<Type>(), head.span});
  } while (parser.accept("|"));
  if (parser.peek().kind != Token::Kind::end) parser.unexpected("'|', or fields in parentheses");
  return data;
}

Declaration parse_signature(ExpressionParser& parser) {
  const Token& name = parser.expect(Token::Kind::name, "a function's name, which starts with a small letter");
  parser.expect(":");
  Type type = parser.type();
  if (!type.is_function()) return {name.text, {{}, std::move(type)}, name.span};
  Type result = std::move(type.arguments.back());
  type.arguments.pop_back();
  return {name.text, {std::move(type.arguments), std::move(result)}, name.span};
}

void parse_tabled(ExpressionParser& parser, Module& module) {
  parser.advance();
  do {
    const Token& name = parser.expect(Token::Kind::name, "a function's name");
    module.tabled.push_back({name.text, name.span});
  } while (parser.accept(","));
  parser.expect(Token::Kind::end, "',' or the end, as in 'tabled f, g'");
}

Rule parse_rule(ExpressionParser& parser) {
  if (parser.peek().kind != Token::Kind::name)
    parser.unexpected(
        "a declaration: a rule starts with its function's name, and a continued line is indented");
  Expression head = parser.expression(Precedence::sign);
  if (head.kind == Expression::Kind::application)
    refuse(head.span, "a rule takes its arguments at once, as in f(x, y) -> e, or gives a lambda");
  if (head.kind == Expression::Kind::let)
    refuse(head.span, "a 'let' stands inside a rule or a goal, and a continued line is indented");
  if (parser.peek().is("=") || parser.peek().is("=="))
    refuse(parser.peek().span, "a rule has '->' between its two sides");
  if (const Token::Kind next = parser.peek().kind;
      head.kind == Expression::Kind::name &&
      (next == Token::Kind::name || next == Token::Kind::capitalised || next == Token::Kind::string)) {
    const std::string near =
        suggestion(head.text, std::vector<std::string>{"tabled", "data", "equation", "import", "goal"});
    refuse(
        near.empty() ? parser.peek().span : head.span,
        near.empty()
            ? fmt::format("expected '->', but found '{}'; arguments stand in parentheses, as in f(x, y) -> e",
                          parser.peek().text)
            : fmt::format("no declaration starts with '{}'{}", head.text, near));
  }
  parser.expect("->");
  Rule rule{std::move(head.text), std::move(head.arguments), parser.expression(), {}, head.span};
  if (parser.accept("<==")) rule.conditions = parser.expressions();
  return rule;
}

void parse_declaration(std::span<const Token> tokens, Module& module, const Budget& budget) {
  const Span last = tokens.back().span;
  ExpressionParser parser(tokens, {last.source, last.end, last.end}, budget);
  // These words are reserved only here, and a rule may still define a function of that name.
  const auto opens_with = [&](std::string_view word) {
    if (tokens[0].kind != Token::Kind::name || tokens[0].text != word) return false;
    if ((parser.peek(1).is("(") ? parser.peek_past_parentheses(1) : parser.peek(1)).is("->")) return false;
    parser.advance();
    return true;
  };
  if (tokens.size() > 1 && tokens[1].is(":")) {
    module.declarations.push_back(parse_signature(parser));
  } else if (opens_with("data")) {
    module.data.push_back(parse_data(parser));
  } else if (opens_with("equation")) {
    Expression left = parser.expression(Precedence::sign);
    parser.expect("~");
    module.equations.push_back({std::move(left), parser.expression()});
  } else if (opens_with("import")) {
    const Token& path = parser.expect(Token::Kind::string, "a file's name in double quotes");
    module.imports.push_back({path.text, path.span});
  } else if (tokens[0].kind == Token::Kind::name && tokens[0].text == "tabled" &&
             parser.peek(1).kind != Token::Kind::symbol) {
    parse_tabled(parser, module);
  } else if (opens_with("goal")) {
    if (module.goal) refuse(tokens[0].span, "a second goal: a file has one, and --goal gives another");
    module.goal = parser.expressions();
  } else {
    module.rules.push_back(parse_rule(parser));
  }
  parser.expect_end();
}

/// Reads each file once, however many others import it.
class ModuleReader {
 public:
  explicit ModuleReader(Context& context) : context_(context) {}

  Module run(const Excerpt& text) {
    const Source* source = text.span().source;
    read(text, source != nullptr ? source->name : "");
    context_.diagnostics.raise_errors();
    return std::move(module_);
  }

 private:
  static std::filesystem::path identity_of(const std::filesystem::path& path) {
    std::error_code unresolved;
    return std::filesystem::weakly_canonical(path, unresolved);
  }

  /// Only one declaration's tokens are held at a time.
  void read_declarations(const Excerpt& text) {
    std::vector<Token> tokens;
    for_each_token(text, Names::acrwl, [&](Token token) {
      context_.budget.check();
      if (starts_declaration(token) && !tokens.empty()) {
        context_.attempt([&] { parse_declaration(tokens, module_, context_.budget); });
        tokens.clear();
      }
      if (tokens.size() == tokens.capacity()) context_.budget.reserve(tokens.size() * sizeof(Token));
      tokens.push_back(std::move(token));
    });
  }

  void read(const Excerpt& text, const std::filesystem::path& path) {
    read_declarations(text);
    if (module_.imports.empty()) return;
    // An imported file's goal is its own affair.
    auto goal = std::exchange(module_.goal, std::nullopt);
    importing_.push_back(identity_of(path));
    for (const Import& import : std::exchange(module_.imports, {})) {
      follow(import, (path.parent_path() / import.path).lexically_normal());
      module_.goal.reset();
    }
    importing_.pop_back();
    module_.goal = std::move(goal);
  }

  void follow(const Import& import, const std::filesystem::path& path) {
    const std::filesystem::path identity = identity_of(path);
    if (const auto again = std::ranges::find(importing_, identity); again != importing_.end()) {
      std::string cycle;
      for (auto file = again; file != importing_.end(); ++file)
        cycle += file->filename().string() + " imports ";
      context_.diagnostics.error(import.span, "an import cycle: " + cycle + identity.filename().string());
    } else if (importing_.size() > deepest_import) {
      context_.diagnostics.error(import.span, fmt::format("imports nest deeper than {}", deepest_import));
    } else if (imported_.insert(identity).second) {
      const Source* source = nullptr;
      context_.attempt(
          [&] { source = &context_.sources.load(path == "-" ? "./-" : path.string(), import.span); });
      if (source != nullptr) read(Excerpt(*source), path);
    }
  }

  Context& context_;
  Module module_;
  std::vector<std::filesystem::path> importing_;
  std::set<std::filesystem::path> imported_;
};

}  // namespace

Module parse_module(const Excerpt& text, Context& context) {
  return ModuleReader(context).run(text);
}

}  // namespace retort::syntax
