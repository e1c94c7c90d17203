#include "cli/parsing/command_line.hpp"

#include <algorithm>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/format.h>

#include "cli/installed/generate.hpp"
#include "engine/source/diagnostic.hpp"

namespace retort::cli {
namespace {

void declare(CLI::App& app, const Option& option) {
  if (option.value.empty()) {
    app.add_flag(option.name, option.help)->disable_flag_override();
    return;
  }
  app.add_option(option.name, option.help)
      ->type_name(option.value)
      ->multi_option_policy(option.repeats ? CLI::MultiOptionPolicy::TakeAll
                                           : CLI::MultiOptionPolicy::TakeLast);
}

std::string overview(std::span<const Command> commands) {
  std::string text = "Retort: an engine for planning and multiset rewriting\n\nUsage: retort COMMAND ...\n\n";
  for (const Command& command : commands) text += fmt::format("  {:<11}{}\n", command.name, command.summary);
  return text + fmt::format("\nExample:\n  {}\n\n'retort COMMAND --help' lists a command's options.\n",
                            commands.front().example);
}

const Command& find_command(std::span<const Command> commands, const std::string& name) {
  std::vector<std::string> names;
  for (const Command& command : commands) {
    if (command.name == name) return command;
    names.push_back(command.name);
  }
  refuse({},
         fmt::format("unknown command '{}' ('retort --help' lists them){}", name, suggestion(name, names)));
}

void check_operands(const Command& command, const std::vector<Option>& options,
                    const std::vector<std::string>& operands) {
  std::vector<std::string> names(options.size());
  std::ranges::transform(options, names.begin(), long_name);
  for (const std::string& word : operands)
    if (word.size() > 1 && word.starts_with('-'))
      refuse({}, fmt::format("'{}' has no option {}{}", command.name, word,
                             suggestion(word.substr(0, word.find('=')), names)));
  if (operands.size() < command.fewest_operands)
    refuse({}, fmt::format("'{}' needs {}, as in: {}", command.name, command.operands, command.example));
  if (operands.size() > command.most_operands)
    refuse({}, fmt::format("'{}' is one file too many: '{}' takes {}", operands[command.most_operands],
                           command.name, command.operands));
}

}  // namespace

CommandLine parse_command_line(std::span<const Command> commands, std::span<const std::string> words) {
  if (words.empty()) refuse({}, "no command was given\n\n" + overview(commands));
  if (words[0] == "--version") return {.text = "retort " RETORT_VERSION "\n"};
  if (words[0] == "--generate") return {.text = generate(commands, words.size() == 2 ? words[1] : "")};
  if (words[0] == "help" && words.size() > 1)
    return parse_command_line(commands, std::vector<std::string>{words[1], "--help"});
  if (words[0] == "--help" || words[0] == "-h" || words[0] == "help") return {.text = overview(commands)};

  const Command& command = find_command(commands, words[0]);
  const std::vector<Option> options = options_of(command);
  CLI::App app(command.summary, fmt::format("retort {} {}", command.name, command.operands));
  app.allow_extras()->footer("Example:\n  " + command.example);
  for (const Option& option : options) declare(app, option);
  try {
    app.parse(std::vector<std::string>(words.rbegin(), words.rend() - 1));
  } catch (const CLI::CallForHelp&) {
    return {.text = app.help()};
  } catch (const CLI::ParseError& error) {
    refuse({}, error.what());
  }

  CommandLine line{.command = &command, .arguments = {.operands = app.remaining()}};
  std::erase(line.arguments.operands, "--");
  check_operands(command, options, line.arguments.operands);
  for (const Option& option : options) {
    const CLI::Option& given = *app.get_option(long_name(option));
    if (given.count() == 0) continue;
    line.arguments.options[long_name(option)] =
        option.value.empty() ? std::vector<std::string>{""} : given.results();
  }
  return line;
}

}  // namespace retort::cli
