#include "cli/repl/request.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/unicode.hpp"

namespace retort::cli {
namespace {

struct PromptCommand {
  std::string_view name;
  std::string_view operand;  ///< In brackets if it may be left out.
  std::string_view help;
  Request::Kind kind;
};

/// A name that is cut short means the first that fits.
constexpr auto prompt_commands = std::to_array<PromptCommand>({
    {":more", "[N]", "the next answer, or the next N; so does ;", Request::Kind::more},
    {":all", "", "all the other answers", Request::Kind::all},
    {":type", "EXPR", "the type of an expression or a function", Request::Kind::type},
    {":browse", "", "the program's functions", Request::Kind::browse},
    {":load", "FILE", "read a program", Request::Kind::load},
    {":reload", "", "read it again, and forget the declarations typed here", Request::Kind::reload},
    {":replace", "RULE", "drop the function's rules, and start again with this one", Request::Kind::replace},
    {":forget", "NAME", "drop a function or a type", Request::Kind::forget},
    {":{", "", "take the lines up to :} together, as for functions that call each other",
     Request::Kind::block},
    {":set", "[OPTION VALUE]", "change an option, as in :set answers 5; alone, show them",
     Request::Kind::set},
    {":trace", "[on|off|GOAL]", "print each rule as it is applied: from now on, or for one goal",
     Request::Kind::trace},
    {":help", "", "this list; so do help and ?", Request::Kind::help},
    {":quit", "", "leave; so do quit, exit and Ctrl-D", Request::Kind::quit},
});

constexpr std::string_view blanks = " \t\r\n";

Request read_command(std::string_view line) {
  const std::string_view name = line.substr(0, line.find_first_of(blanks));
  const std::string_view operand = trimmed(line.substr(name.size()));
  const auto command = std::ranges::find_if(prompt_commands, [&](const PromptCommand& known) {
    return name.size() > 1 && known.name.starts_with(name == ":?"      ? ":help"
                                                     : name == ":exit" ? ":quit"
                                                                       : name);
  });
  if (command == prompt_commands.end())
    refuse({},
           fmt::format("unknown command '{}' (:help lists them){}", name, suggestion(name, command_names())));
  if (command->operand.empty() && !operand.empty())
    refuse({}, fmt::format("{} takes nothing after it", command->name));
  if (operand.empty() && !command->operand.empty() && !command->operand.starts_with('['))
    refuse({}, fmt::format("write {} {}", command->name, command->operand));
  return {command->kind, std::string(operand)};
}

/// No goal holds one of these symbols, or more arrows than lambdas, or starts with a keyword and then a name
/// or a string.
Request::Kind kind_of_text(std::string_view line) {
  using Token = syntax::Token;
  const std::vector<Token> tokens = tokens_of(line);
  if (tokens.empty()) return Request::Kind::nothing;
  const auto count = [&](std::string_view symbol) {
    return std::ranges::count_if(tokens, [&](const Token& token) { return token.is(symbol); });
  };
  const auto opens_with = [&](std::string_view word, Token::Kind next) {
    return tokens.size() > 1 && tokens[0].text == word && tokens[1].kind == next;
  };
  const bool declares = count("->") > count("\\") || count("~") > 0 || count(":") > 0 ||
                        opens_with("data", Token::Kind::capitalised) ||
                        opens_with("import", Token::Kind::string) || opens_with("tabled", Token::Kind::name);
  return declares ? Request::Kind::declaration : Request::Kind::goal;
}

/// As in `help`, `quit()` and `exit;`.
std::optional<Request::Kind> kind_of_word(std::string_view line, const Program& program) {
  if (line.ends_with(';') || line.ends_with('.')) line.remove_suffix(1);
  if (line.ends_with("()")) line.remove_suffix(2);
  if (program.find(line)) return std::nullopt;
  const std::string word = in_small_letters(std::string(line));
  if (word == "help" || word == "?") return Request::Kind::help;
  if (word == "quit" || word == "exit" || word == "bye") return Request::Kind::quit;
  return std::nullopt;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(blanks)));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

std::vector<syntax::Token> tokens_of(std::string_view text) {
  const Source source{"", std::string(text)};
  std::vector<syntax::Token> tokens = syntax::tokenize(Excerpt(source), syntax::Names::acrwl);
  tokens.pop_back();
  for (syntax::Token& token : tokens) token.span = {};
  return tokens;
}

Request read_request(std::string_view line, const Program& program) {
  line = trimmed(line);
  if (line == ";") return {Request::Kind::more};
  if (line.starts_with(':')) return read_command(line);
  if (const std::optional<Request::Kind> kind = kind_of_word(line, program)) return {*kind};
  // A goal may be pasted from a file.
  if (line.starts_with("goal ")) line = trimmed(line.substr(line.find(' ')));
  return {kind_of_text(line), std::string(line)};
}

std::vector<std::string> command_names() {
  std::vector<std::string> names(prompt_commands.size());
  std::ranges::transform(prompt_commands, names.begin(), &PromptCommand::name);
  return names;
}

std::string prompt_help() {
  std::string text =
      "Type a goal, xs ++ ys == [1, 2]; an expression, 6 * 7; or a declaration, twice(x) -> 2 * x.\n"
      "A rule joins its function's other rules, and may go on over several lines.\n"
      "Tab completes a name, and Ctrl-C stops a goal.\n";
  for (const PromptCommand& command : prompt_commands)
    text += fmt::format("\n  {:<22}{}", fmt::format("{} {}", command.name, command.operand), command.help);
  return text;
}

}  // namespace retort::cli
