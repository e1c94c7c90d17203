// Prints terms, with no more parentheses than the parser needs.

#include <algorithm>
#include <charconv>
#include <set>

#include <absl/container/inlined_vector.h>
#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/unicode.hpp"
#include "engine/language/program/notation.hpp"
#include "engine/language/program/operators.hpp"
#include "engine/language/program/printer.hpp"
#include "engine/language/syntax/precedence.hpp"
#include "engine/language/terms/integer.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort {
namespace {

using syntax::Precedence;

/// In bytes. A term that shares its parts can be small in memory and yet have no end in print.
constexpr std::size_t longest_printed_term = std::size_t{256} << 20;

/// The variables that lambdas and `let`s bind are numbered from here as they are printed, past all others.
constexpr std::size_t first_local = std::size_t{1} << 48;

template <typename Number>
void print_number(std::string& out, Number number) {
  std::array<char, 32> digits{};
  out.append(digits.begin(), std::to_chars(digits.begin(), digits.end(), number).ptr);
}

void print_real(std::string& out, double real) {
  std::string text;
  print_number(text, real);
  std::erase(text, '+');
  out += text;
  if (text.find_first_of(".e") == std::string::npos) out += ".0";
}

/// Prints the start of the text, which is not empty, and returns how many of its bytes that was.
std::size_t print_escaped(std::string& out, std::string_view text) {
  constexpr std::u32string_view special = U"\n\r\t\"\\";
  constexpr std::size_t longest_run = 4096;
  text = text.substr(0, longest_run);
  const auto is_ordinary = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (const std::size_t run = std::ranges::find_if_not(text, is_ordinary) - text.begin(); run != 0) {
    out += text.substr(0, run);
    return run;
  }
  const auto [code, bytes] = first_character(text);
  if (const std::size_t which = special.find(code); which != std::u32string_view::npos) {
    out += {'\\', "nrt\"\\"[which]};
  } else if (code < 0xA0) {
    out += fmt::format("\\u{{{:x}}}", std::uint32_t{code});
  } else {
    out += text.substr(0, bytes);
  }
  return bytes;
}

class TermPrinter {
 public:
  TermPrinter(std::string& out, const Program& program, std::span<const std::string> names,
              Poller poller = {})
      : out_(out), start_(out.size()), program_(program), names_(names), poller_(poller) {}

  void run(Term term, Precedence loosest) {
    for (print(term, loosest); !pending_.empty(); check_limits()) {
      const Piece piece = pending_.back();
      pending_.pop_back();
      if (piece.inside != nullptr) {
        print_rest(piece.term, *piece.inside);
      } else if (!piece.text.empty()) {
        out_ += piece.text;
      } else {
        print(piece.term, piece.loosest);
      }
    }
  }

 private:
  /// What is still to be printed: text, a term, or the rest of a collection.
  struct Piece {
    std::string_view text;
    Term term;
    Precedence loosest = Precedence::conditional;
    const Brackets* inside = nullptr;
  };

  void check_limits() {
    constexpr std::size_t bytes_per_unit = 32;
    if (out_.size() - start_ > longest_printed_term)
      fail_running({}, fmt::format("a term is too large to print: it takes more than {} MiB",
                                   longest_printed_term >> 20));
    poller_.poll(1 + (out_.size() - polled_) / bytes_per_unit);
    polled_ = out_.size();
  }

  void then(std::initializer_list<Piece> pieces) {
    pending_.insert(pending_.end(), std::rbegin(pieces), std::rend(pieces));
  }

  void print(Term term, Precedence loosest) {
    if (!term.is_application()) return print_leaf(term);
    const Symbol head = term.symbol();
    if (head.index() < builtin::first_tuple) {
      for (const Brackets& brackets : all_brackets)
        if (head == brackets.nil || head == brackets.cons) return print_collection(term, brackets);
      for (const Operator& known : operators)
        if (head == known.symbol) return print_operation(term, known, loosest);
    }
    const Notation* notation = notation_of(program_, term);
    if (notation == nullptr) return print_call(head, term.arguments());
    if (notation->form == Notation::Form::application) return print_call(head, term.arguments());
    if (notation->form == Notation::Form::partial) return print_call(notation->function, term.arguments());
    if (notation->patterns.empty()) return then({{"", open_binder(term).back(), loosest}});
    if (loosest > Precedence::conditional) return then({{"("}, {.term = term}, {")"}});
    notation->form == Notation::Form::lambda ? print_lambda(term) : print_let(term);
  }

  void then_list(std::span<const Term> terms) {
    for (std::size_t i = terms.size(); i-- > 0;) {
      then({{.term = terms[i]}});
      if (i > 0) then({{", "}});
    }
  }

  void print_call(Symbol head, std::span<const Term> arguments) {
    const bool calls_value = program_[head].notation != nullptr;
    if (!calls_value) out_ += program_[head].name;
    if (arguments.empty() && !builtin::is_tuple(head)) return;
    then({{")"}});
    then_list(arguments.subspan(calls_value ? 1 : 0));
    then({{"("}});
    if (!calls_value) return;
    const Term function = arguments.front();
    if (function.is_variable() && outranks_variable(program_, name_of(function.variable_index())))
      return then({{"("}, {.term = function}, {")"}});
    then({{"", function, tighter(Precedence::sign)}});
  }

  void print_lambda(Term lambda) {
    const std::vector<Term> parts = open_binder(lambda);
    out_ += '\\';
    then({{" -> "}, {.term = parts.back()}});
    then_list(std::span(parts).first(parts.size() - 1));
  }

  void print_let(Term term) {
    const auto is_let = [&](Term part) {
      const Notation* notation = notation_of(program_, part);
      return notation != nullptr && notation->form != Notation::Form::lambda && !notation->patterns.empty();
    };
    std::vector<Piece> pieces;
    for (; is_let(term); check_limits()) {
      const std::vector<Term> parts = open_binder(term);
      const std::span<const Term> values = term.arguments().last(parts.size() - 1);
      for (std::size_t i = 0; i < values.size(); ++i)
        pieces.insert(pieces.end(),
                      {{pieces.empty() ? "let " : ", "}, {.term = parts[i]}, {" = "}, {.term = values[i]}});
      term = parts.back();
    }
    then({{" in "}, {.term = term}});
    pending_.insert(pending_.end(), pieces.rbegin(), pieces.rend());
  }

  /// The patterns of a lambda or a `let`, and then its body with the captured values in place. Its own
  /// variables keep their names, with a prime where one would hide a variable in such a value.
  std::vector<Term> open_binder(Term term) {
    const Notation& notation = *notation_of(program_, term);
    const auto captured = term.arguments().first(notation.captured(term.arguments().size()));
    std::set<std::string> taken;
    for (const Term value : captured)
      for (const std::size_t variable : variables_of(value, poller_)) taken.insert(name_of(variable));
    std::vector<Term> values(captured.begin(), captured.end());
    for (std::string name : std::span(notation.variables).subspan(captured.size())) {
      while (name != "_" && !taken.insert(name).second) name += '\'';
      values.push_back(Term::variable(first_local + local_names_.size()));
      local_names_.push_back(std::move(name));
    }
    std::vector<Term> parts = notation.patterns;
    parts.push_back(notation.body);
    for (Term& part : parts) part = substitute(program_.terms, part, values);
    return parts;
  }

  std::string name_of(std::size_t variable) const {
    if (variable < names_.size()) return names_[variable];
    if (variable >= first_local) return local_names_[variable - first_local];
    return fmt::format("_{}", variable - names_.size() + 1);
  }

  void print_leaf(Term term) {
    if (term.is_small()) return print_number(out_, term.as_small());
    if (term.is_real()) return print_real(out_, term.as_real());
    if (term.is_string()) return print_string(term.as_string());
    if (term.is_big()) {
      print_integer(out_, term, poller_);
    } else {
      out_ += name_of(term.variable_index());
    }
  }

  void print_string(std::string_view text) {
    if (text.size() > out_.capacity()) out_.reserve(out_.size() + text.size() + text.size() / 8);
    for (out_ += '"'; !text.empty(); check_limits()) text.remove_prefix(print_escaped(out_, text));
    out_ += '"';
  }

  static bool starts_with_list(Term term) {
    const auto is_operation = [](Term part) {
      return part.is_application() && std::ranges::count(operators, part.symbol(), &Operator::symbol) != 0;
    };
    while (is_operation(term)) term = term[0];
    return term.has_head(builtin::nil) || term.has_head(builtin::cons);
  }

  void print_collection(Term term, const Brackets& brackets) {
    static constexpr Brackets set_of_lists{"{ ", " }", builtin::set_nil,
                                           builtin::set_cons};  // `{[` is one token.
    const Brackets& used =
        term.symbol() == builtin::set_cons && starts_with_list(term[0]) ? set_of_lists : brackets;
    out_ += used.opener;
    if (term.symbol() == used.nil) return then({{used.closer}});
    then({{.term = term[0]}, {.term = term[1], .inside = &used}});
  }

  void print_rest(Term rest, const Brackets& brackets) {
    if (rest.has_head(brackets.cons))
      return then({{", "}, {.term = rest[0]}, {.term = rest[1], .inside = &brackets}});
    if (rest.has_head(brackets.nil)) return then({{brackets.closer}});
    then({{" | "}, {.term = rest}, {brackets.closer}});
  }

  void print_operation(Term term, const Operator& known, Precedence loosest) {
    const Precedence level = known.arity == 3                    ? Precedence::conditional
                             : known.arity == 2                  ? *syntax::infix_precedence(known.spelling)
                             : known.symbol == builtin::negation ? Precedence::negation
                                                                 : Precedence::sign;
    if (level < loosest) return then({{"("}, {.term = term}, {")"}});
    if (known.arity == 3)
      return then({{"if "}, {.term = term[0]}, {" then "}, {.term = term[1]}, {" else "}, {.term = term[2]}});
    if (level == Precedence::negation) return then({{"not "}, {"", term[0], level}});
    // Without parentheses, `-` and a number would read as one literal, and `--` as a comment.
    if (level == Precedence::sign)
      return term[0].is_literal() ? then({{"-("}, {.term = term[0]}, {")"}})
                                  : then({{"-"}, {"", term[0], tighter(level)}});
    const bool groups_left = level != Precedence::append && level != Precedence::comparison;
    then({{"", term[0], groups_left ? level : tighter(level)},
          {" "},
          {known.spelling},
          {" "},
          {"", term[1], level == Precedence::append ? level : tighter(level)}});
  }

  std::string& out_;
  std::size_t start_;
  std::size_t polled_ = start_;
  const Program& program_;
  std::span<const std::string> names_;
  std::vector<std::string> local_names_;
  Poller poller_;
  absl::InlinedVector<Piece, 16> pending_;
};

}  // namespace

void print_to(std::string& out, const Program& program, Term term, std::span<const std::string> names,
              Poller poller) {
  if (term.is_small()) return print_number(out, term.as_small());
  TermPrinter(out, program, names, poller).run(term, Precedence::conditional);
}

std::string print(const Program& program, Term term, std::span<const std::string> names, Poller poller) {
  std::string out;
  print_to(out, program, term, names, poller);
  return out;
}

std::string print(const Program& program, const Joinability& statement, std::span<const std::string> names) {
  const Notation* notation = notation_of(program, statement.left);
  const bool reads_as_joinability = statement.left.has_head(builtin::primitive(Primitive::equal)) ||
                                    (notation != nullptr && notation->form == Notation::Form::let);
  const bool is_bare =
      statement.right == Term::boolean(true) && !statement.left.is_data() && !reads_as_joinability;
  if (is_bare) return print(program, statement.left, names);
  std::string out;
  TermPrinter(out, program, names).run(statement.left, tighter(Precedence::comparison));
  out += " == ";
  TermPrinter(out, program, names).run(statement.right, tighter(Precedence::comparison));
  return out;
}

}  // namespace retort
