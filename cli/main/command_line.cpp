#include "cli/main/command_line.hpp"

#include <algorithm>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <fmt/format.h>

#include "cli/installed/generate.hpp"

namespace retort::cli {
namespace {

void declare(CLI::App& app, const Option& option) {
  if (option.value.empty()) {
    app.add_flag(option.name, option.help)->disable_flag_override();
    return;
  }
  app.add_option(option.name, option.help)
      ->type_name(option.value)
      ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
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

/// `words` are those that no option took. After `--`, each is a file, whatever it starts with.
std::vector<std::string> operands_among(std::vector<std::string> words, const Command& command,
                                        const std::vector<Option>& options) {
  std::vector<std::string> names(options.size());
  std::ranges::transform(options, names.begin(), long_name);
  const auto end_of_options = std::ranges::find(words, "--");
  for (const std::string& word : std::span(words.begin(), end_of_options))
    if (word.size() > 1 && word.starts_with('-'))
      refuse({}, fmt::format("'{}' has no option {}{}", command.name, word,
                             word == "--format" || word == "--format=json"
                                 ? "; for JSON, pass --json"
                                 : suggestion(word.substr(0, word.find('=')), names)));
  if (end_of_options != words.end()) words.erase(end_of_options);
  return words;
}

/// The last value counts, so that a script or an alias can be overridden. But to pass over a file that was to
/// be checked would give a verdict that is not true of it.
void check_repetition(const std::string& option, const std::vector<std::string>& values, CommandLine& line) {
  const auto dropped =
      std::ranges::find_if(values, [&](const auto& value) { return value != values.back(); });
  if (dropped == values.end()) return;
  if (names_input(line.command->name, option))
    refuse({}, fmt::format("{} takes one file, but is given both '{}' and '{}'", option, *dropped,
                           values.back()));
  line.warnings.emplace_back(Span(),
                             fmt::format("{} is given more than once: '{}' counts, and '{}' does not", option,
                                         values.back(), *dropped),
                             Diagnostic::Severity::warning);
}

void check_operand_count(const Command& command, const std::vector<std::string>& operands) {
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

  CommandLine line{.command = &command,
                   .arguments = {.operands = operands_among(app.remaining(), command, options)}};
  check_operand_count(command, line.arguments.operands);
  for (const Option& option : options) {
    const CLI::Option& given = *app.get_option(long_name(option));
    if (given.count() == 0) continue;
    const std::vector<std::string> values =
        option.value.empty() ? std::vector<std::string>{""} : given.results();
    if (!option.repeats) check_repetition(long_name(option), values, line);
    line.arguments.options[long_name(option)] = values;
  }
  for (const CLI::Option* given : app.parse_order()) line.arguments.order.push_back(given->get_name());
  return line;
}

}  // namespace retort::cli
