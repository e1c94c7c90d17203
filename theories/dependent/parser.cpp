#include "theories/dependent/parser.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "theories/dependent/lexer.hpp"

namespace retort::dependent {
namespace {

class Parser {
 public:
  Parser(Workspace& workspace, const Source& source)
      : workspace_(workspace), source_(source), next_(read_token(source, 0)) {}

  std::vector<Declaration> file() {
    std::vector<Declaration> declarations;
    try {
      while (next_.kind != Token::Kind::end) {
        if (!next_.starts_line) refuse(next_.span, "a declaration starts in column 1");
        next_.starts_line = false;
        declarations.push_back(declaration());
        if (!at_end()) expected("the end of the declaration");
      }
    } catch (const TooDeep& limit) {
      refuse(last_, limit.what());
    }
    return declarations;
  }

 private:
  using Rule = Term (Parser::*)();

  Declaration declaration() {
    using Kind = Declaration::Kind;
    const Span start = next_.span;
    if (accept("eval")) return {.kind = Kind::eval, .span = start, .body = computation()};
    if (accept("subtype")) {
      const Rule side = starts_value_type() ? &Parser::value_type : &Parser::computation_type;
      const Term smaller = (this->*side)();
      return {.kind = Kind::subtype, .span = start, .type = after("<=", side), .body = smaller};
    }
    Declaration declared{};
    if (accept("type")) {
      declared.kind = Kind::type;
    } else if (accept("assume")) {
      declared.kind = Kind::assume;
    } else if (accept("def")) {
      declared.kind = Kind::def;
    } else {
      expected("type, assume, def, subtype or eval", "indent a line that continues a declaration");
    }
    declared.name = name();
    declared.span = last_;
    if (declared.kind != Kind::type) declared.type = type_of_name();
    if (declared.kind == Kind::def) declared.body = after("=", &Parser::value);
    if (declared.kind == Kind::type && accept("=")) declared.body = value_type();
    return declared;
  }

  Term value_type() {
    const Nested nested(workspace_);
    const Span start = next_.span;
    if (at(Token::Kind::name)) return reference();
    if (accept("Nat")) return node(Former::nat, start, {});
    if (accept("U")) return node(Former::u, start, {computation_type()});
    if (accept("Sigma")) return quantified(Former::sigma, &Parser::value_type);
    if (accept("Eq")) return node(Former::eq, start, {value_type(), value(), value()});
    if (accept("(")) return before(")", value_type());
    expected("a value type",
             at_any({"F", "Pi", "forall", "let"}) ? "'U (...)' makes one of a computation type" : "");
  }

  Term computation_type() {
    const Nested nested(workspace_);
    const Span start = next_.span;
    if (accept("F")) return node(Former::f, start, {value_type()});
    if (accept("Pi")) return quantified(Former::pi, &Parser::computation_type);
    if (accept("forall")) return quantified(Former::forall, &Parser::computation_type);
    if (accept("let")) return sequence(Former::let, &Parser::computation_type);
    if (accept("(")) return before(")", computation_type());
    expected("a computation type", starts_value_type() ? "'F (...)' makes one of a value type" : "");
  }

  Term value() {
    const Nested nested(workspace_);
    const Span start = next_.span;
    if (at(Token::Kind::name)) return reference();
    if (at(Token::Kind::numeral)) return make_successor(numeral(), make(Former::zero, {}, start), start);
    if (accept("refl")) return node(Former::refl, start, {});
    if (accept("succ")) return successor();
    if (accept("{")) return node(Former::thunk, start, {before("}", computation())});
    if (accept("<")) return node(Former::pair, start, {value(), before(">", after(",", &Parser::value))});
    if (accept("(")) return annotated(&Parser::value, &Parser::value_type);
    expected("a value",
             starts_computation() ? "'{...}' makes one of a computation, and 'let' names its result" : "");
  }

  Term computation() {
    const Nested nested(workspace_);
    const Span start = next_.span;
    if (accept("fun")) return quantified(Former::fun, &Parser::computation);
    if (accept("let")) return sequence(Former::let, &Parser::computation);
    if (accept("dlet")) return sequence(Former::dlet, &Parser::computation);
    Term call = callee();
    while (starts_value() || at_any({"@"})) {
      const Former former = accept("@") ? Former::instantiate : Former::apply;
      call = node(former, start, {call, value()});
    }
    return call;
  }

  Term callee() {
    const Span start = next_.span;
    if (accept("return")) return node(Former::ret, start, {value()});
    if (accept("force")) return node(Former::force, start, {value()});
    if (accept("rec_sigma")) return recursor(Former::rec_sigma);
    if (accept("rec_eq")) return recursor(Former::rec_eq);
    if (accept("rec_nat")) return recursor(Former::rec_nat);
    if (accept("(")) return annotated(&Parser::computation, &Parser::computation_type);
    expected("a computation",
             starts_value() ? "'return v' gives a value back, and 'force v' runs a thunk" : "");
  }

  // Each of the next five starts after its first token.

  Term successor() {
    const Span start = last_;
    const mpz_class count = accept("^") ? numeral() : 1;
    if (count == 0) refuse(last_, "succ is taken at least once");
    return make_successor(count, value(), start);
  }

  Term annotated(Rule term_rule, Rule type_rule) {
    const Span start = last_;
    const Term term = (this->*term_rule)();
    if (term_rule == &Parser::value && at_any({","})) expected("')'", "a pair is written <v, w>");
    if (!accept(":")) return before(")", term);
    return node(Former::annotation, start, {term, before(")", (this->*type_rule)())});
  }

  Term quantified(Former former, Rule body) {
    const Span start = last_;
    Variable* bound = name();
    return node(former, start, {before(".", type_of_name()), binder(bound, body)});
  }

  Term sequence(Former former, Rule body) {
    const Span start = last_;
    Variable* bound = name();
    const Term type = type_of_name();
    return node(former, start, {before("in", after(":=", &Parser::computation)), type, binder(bound, body)});
  }

  Term recursor(Former former) {
    const Span start = last_;
    expect("[");
    Variable* bound = name();
    Parts parts;
    parts[1] =
        before("]", binder(bound, former == Former::rec_eq ? &Parser::second_binder : &Parser::motive));
    parts[0] = after("(", &Parser::value);
    parts[2] = after(",", &Parser::computation);
    if (former == Former::rec_nat) parts[3] = after(",", &Parser::computation);
    expect(")");
    return node(former, start, std::move(parts));
  }

  Term second_binder() {
    if (!at(Token::Kind::name)) expected("a second name", "rec_eq[x p. X] names a side and the proof");
    return binder(name(), &Parser::motive);
  }

  Term motive() { return after(".", &Parser::computation_type); }

  Term binder(Variable* bound, Rule body) {
    binders_.push_back(bound);
    Term inside = (this->*body)();
    binders_.pop_back();
    return Term({.former = Former::binder, .parts = {std::move(inside)}, .variable = bound});
  }

  Term type_of_name() {
    if (!accept(":")) expected("':' and the name's type");
    return value_type();
  }

  Term reference() {
    Variable* variable = name();
    if (variable->name == "_") refuse(last_, "'_' stands for a variable that is not used; give it a name");
    const auto found = std::find(binders_.rbegin(), binders_.rend(), variable);
    if (found == binders_.rend()) return make_variable(*variable, last_);
    const auto index = static_cast<std::uint32_t>(found - binders_.rbegin());
    return Term({.former = Former::bound, .span = last_, .index = index});
  }

  Variable* name() {
    if (!at(Token::Kind::name)) expected("a name");
    return &workspace_.named(advance());
  }

  mpz_class numeral() {
    if (!at(Token::Kind::numeral)) expected("a numeral");
    return mpz_class(advance(), 10);
  }

  Term node(Former former, Span start, Parts parts) const {
    return make(former, std::move(parts), start.through(last_));
  }

  Term after(std::string_view sign, Rule rule) {
    expect(sign);
    return (this->*rule)();
  }

  Term before(std::string_view sign, Term term) {
    expect(sign);
    return term;
  }

  bool starts_value_type() const {
    Token token = next_;
    while (token.kind == Token::Kind::fixed && token.text == "(") token = read_token(source_, token.span.end);
    return token.kind == Token::Kind::name || token.text == "Nat" || token.text == "U" ||
           token.text == "Sigma" || token.text == "Eq";
  }
  bool starts_value() const {
    return at(Token::Kind::name) || at(Token::Kind::numeral) || at_any({"refl", "succ", "{", "<", "("});
  }
  bool starts_computation() const {
    return at_any({"return", "force", "fun", "let", "dlet", "rec_sigma", "rec_eq", "rec_nat"});
  }

  bool at_end() const { return next_.starts_line || next_.kind == Token::Kind::end; }
  bool at(Token::Kind kind) const { return !at_end() && next_.kind == kind; }
  bool at_any(std::initializer_list<std::string_view> texts) const {
    return at(Token::Kind::fixed) && std::ranges::find(texts, next_.text) != texts.end();
  }

  /// Returns the text of the token that it passes.
  std::string advance() {
    workspace_.budget.check();
    last_ = next_.span;
    return std::exchange(next_, read_token(source_, last_.end)).text;
  }

  bool accept(std::string_view text) {
    if (!at_any({text})) return false;
    advance();
    return true;
  }

  void expect(std::string_view text) {
    if (!accept(text)) expected(fmt::format("'{}'", text));
  }

  [[noreturn]] void expected(std::string_view what, std::string_view hint = "") const {
    if (at_end())
      refuse({&source_, last_.end, last_.end},
             fmt::format("expected {}, but the declaration ends here{}", what,
                         next_.kind == Token::Kind::end ? "" : "; indent a line that continues it"));
    refuse(next_.span,
           fmt::format("expected {}, found '{}'{}{}", what, next_.text, hint.empty() ? "" : "; ", hint));
  }

  Workspace& workspace_;
  const Source& source_;
  Token next_;
  Span last_;
  std::vector<Variable*> binders_;
};

}  // namespace

std::vector<Declaration> parse(Workspace& workspace, const Source& source) {
  return Parser(workspace, source).file();
}

}  // namespace retort::dependent
