#include "cli/repl/request.hpp"

#include <algorithm>
#include <array>

#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "engine/language/syntax/lexer.hpp"

namespace retort::cli {
namespace {

struct PromptCommand {
  std::string_view name;
  std::string_view operand;  ///< In brackets if it may be left out.
  std::string_view help;
  Request::Kind kind;
};

constexpr auto prompt_commands = std::to_array<PromptCommand>({
    {":more", "[N]", "the next answer, or the next N; so does ;", Request::Kind::more},
    {":all", "", "all the other answers", Request::Kind::all},
    {":type", "EXPR", "the type of an expression or a function", Request::Kind::type},
    {":browse", "", "the program's functions", Request::Kind::browse},
    {":load", "FILE", "read a program", Request::Kind::load},
    {":reload", "", "read it again, and forget the declarations typed here", Request::Kind::reload},
    {":help", "", "this list", Request::Kind::help},
    {":quit", "", "leave; so does Ctrl-D", Request::Kind::quit},
});

constexpr std::string_view blanks = " \t\r";

std::string_view trimmed(std::string_view text) {
  text.remove_prefix(std::min(text.size(), text.find_first_not_of(blanks)));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

Request read_command(std::string_view line) {
  const std::string_view name = line.substr(0, line.find_first_of(blanks));
  const std::string_view operand = trimmed(line.substr(name.size()));
  const auto command = std::ranges::find_if(prompt_commands, [&](const PromptCommand& known) {
    return name.size() > 1 && known.name.starts_with(name == ":?" ? ":help" : name);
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

/// No goal holds one of these symbols, or starts with a keyword and then a name or a string.
Request::Kind kind_of_text(std::string_view line) {
  const Source source{"", std::string(line)};
  const std::vector<syntax::Token> tokens = syntax::tokenize(Excerpt(source), syntax::Names::acrwl);
  if (tokens.front().kind == syntax::Token::Kind::end) return Request::Kind::nothing;
  const bool has_mark = std::ranges::any_of(
      tokens, [](const syntax::Token& token) { return token.is("->") || token.is("~") || token.is(":"); });
  const bool has_keyword = (tokens[0].text == "data" && tokens[1].kind == syntax::Token::Kind::capitalised) ||
                           (tokens[0].text == "import" && tokens[1].kind == syntax::Token::Kind::string);
  return has_mark || has_keyword ? Request::Kind::declaration : Request::Kind::goal;
}

}  // namespace

Request read_request(std::string_view line) {
  line = trimmed(line);
  if (line == ";") return {Request::Kind::more};
  if (line.starts_with(':')) return read_command(line);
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
      "Tab completes a name, and Ctrl-C stops a goal.\n";
  for (const PromptCommand& command : prompt_commands)
    text += fmt::format("\n  {:<12}{}", fmt::format("{} {}", command.name, command.operand), command.help);
  return text;
}

}  // namespace retort::cli
