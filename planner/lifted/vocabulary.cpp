#include "planner/lifted/vocabulary.hpp"

#include <utility>

#include <fmt/format.h>

#include "engine/language/program/printer.hpp"
#include "engine/language/terms/walk.hpp"
#include "theories/reactions/formulas/formula.hpp"
#include "theories/reactions/formulas/numbers.hpp"

namespace retort::planner {

Vocabulary::Vocabulary(const Program& program, Notation notation, std::optional<Symbol> number)
    : program_(&program),
      notation_(notation),
      number_(number),
      words_(program.definitions.size()),
      roles_(program.definitions.size(), Role::fact) {}

void Vocabulary::add(Symbol symbol, std::string word, Role role) {
  words_[symbol.index()] = std::move(word);
  roles_[symbol.index()] = role;
}

std::string Vocabulary::spell(Term atom) const {
  std::string text = word(atom.symbol());
  if (notation_ == Notation::pddl) {
    const bool is_function = role(atom.symbol()) == Role::function;
    const std::span<const Term> arguments = atom.arguments();
    for (const Term argument : arguments.first(arguments.size() - (is_function ? 1 : 0)))
      text += ' ' + spell_value(argument);
    const std::string value = is_function ? spell_value(arguments.back()) : "_";
    return value == "_" ? '(' + text + ')' : fmt::format("(= ({}) {})", text, value);
  }
  const char* separator = "(";
  for (const Term argument : atom.arguments()) {
    text += std::exchange(separator, ", ") + spell_value(argument);
  }
  return atom.arguments().empty() ? text : text + ')';
}

std::string Vocabulary::spell(Term fact, Count count) const {
  if (count == 1) return spell(fact);
  if (count > 1) return fmt::format("{} of {}", count, spell(fact));
  return notation_ == Notation::pddl ? fmt::format("(not {})", spell(fact)) : "no " + spell(fact);
}

std::string Vocabulary::spell_value(Term value) const {
  if (value.is_variable() || value == any_number) return "_";
  if (value.is_literal()) return print(*program_, value);
  if (formulas::is_fraction(value)) return formulas::spell_number(formulas::to_mpq(value));
  if (value.symbol() == number_) return spell_value(value[0]);
  if (formulas::op_of(value)) return "_";  // It depends on the situation.
  if (!value.is_constant()) return spell_operation(value);
  return word(value.symbol()).empty() ? print(*program_, value) : word(value.symbol());
}

/// The printer knows the operators. It is given each object as a variable with the user's word for a name.
std::string Vocabulary::spell_operation(Term operation) const {
  std::vector<std::string> words;
  const Term shown = rewrite(program_->terms, operation, [&](Term part) -> std::optional<Term> {
    if (!part.is_variable() && !part.is_constant() && !formulas::is_fraction(part) &&
        !(number_ && part.has_head(*number_)))
      return std::nullopt;
    words.push_back(spell_value(part));
    return Term::variable(words.size() - 1);
  });
  return print(*program_, shown, words);
}

std::string in_quotes(std::string_view name) {
  std::string text = "\"";
  for (const char byte : name) {
    if (byte == '"' || byte == '\\' || byte == '\n' || byte == '\r') text += '\\';
    text += byte == '\n' ? 'n' : byte == '\r' ? 'r' : byte;
  }
  return text + '"';
}

}  // namespace retort::planner
