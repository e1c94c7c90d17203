#include "cli/installed/generate.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "engine/base/source/diagnostic.hpp"

namespace retort::cli {
namespace {

bool takes_file(const Option& option) {
  return option.value.find("FILE") != std::string::npos;
}

/// For use between single quotes, with a backslash before each of `special`.
std::string shell_escaped(std::string_view text, std::string_view special = "") {
  std::string escaped;
  for (const char c : text) {
    if (special.find(c) != special.npos) escaped += '\\';
    escaped += c == '\'' ? R"('\'')" : std::string(1, c);
  }
  return escaped;
}

std::string bash_completion(std::span<const Command> commands) {
  std::string names;
  std::string cases;
  for (const Command& command : commands) {
    std::string options;
    std::string valued;
    std::string choices;
    for (const Option& option : options_of(command)) {
      options += long_name(option) + ' ';
      if (!option.value.empty() && !takes_file(option)) valued += long_name(option) + ' ';
      if (!option.choices.empty())
        choices += fmt::format(" [{}]='{}'", long_name(option), fmt::join(option.choices, " "));
    }
    names += command.name + ' ';
    cases += fmt::format("    {}) words='{}--help' valued=' {}' choices=({} ) ;;\n", command.name, options,
                         valued, choices);
  }
  return fmt::format(R"sh(_retort() {{
  local typed=${{COMP_WORDS[COMP_CWORD]}} before=${{COMP_WORDS[COMP_CWORD - 1]}} words valued
  local -A choices
  case ${{COMP_WORDS[1]}} in
{}  esac
  COMPREPLY=()
  if ((COMP_CWORD == 1)); then
    mapfile -t COMPREPLY < <(compgen -W '{}--help --version' -- "$typed")
  elif [[ $valued == *" $before "* ]]; then
    mapfile -t COMPREPLY < <(compgen -W "${{choices[$before]}}" -- "$typed")
    compopt +o default
  elif [[ $typed == -* ]]; then
    mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
  fi
}}
complete -o default -F _retort retort
)sh",
                     cases, names);
}

std::string zsh_completion(std::span<const Command> commands) {
  std::string names;
  std::string cases;
  for (const Command& command : commands) {
    names += fmt::format("  '{}:{}'\n", command.name, shell_escaped(command.summary));
    cases += fmt::format("  {}) _arguments \\\n", command.name);
    for (const Option& option : options_of(command)) {
      const std::string action = takes_file(option) ? "_files"
                                 : option.choices.empty()
                                     ? " "
                                     : fmt::format("({})", fmt::join(option.choices, " "));
      const std::string value = fmt::format(":{}:{}", shell_escaped(option.value, ":"), action);
      cases += fmt::format("    '{}{}[{}]{}' \\\n", option.repeats ? "*" : "", long_name(option),
                           shell_escaped(option.help, "[]"), option.value.empty() ? "" : value);
    }
    cases += "    '*:file:_files' ;;\n";
  }
  return fmt::format(R"sh(#compdef retort
local -a names=(
{})
if ((CURRENT == 2)); then
  _describe command names
  return
fi
shift words
((CURRENT--))
case $words[1] in
{}esac
)sh",
                     names, cases);
}

std::string fish_completion(std::span<const Command> commands) {
  std::string text;
  for (const Command& command : commands) {
    text += fmt::format("complete -c retort -n __fish_use_subcommand -f -a {} -d '{}'\n", command.name,
                        shell_escaped(command.summary));
    for (const Option& option : options_of(command)) {
      std::string value = option.value.empty() ? "" : takes_file(option) ? " -r" : " -x";
      if (!option.choices.empty()) value += fmt::format(" -a '{}'", fmt::join(option.choices, " "));
      text += fmt::format("complete -c retort -n '__fish_seen_subcommand_from {}' -l {}{} -d '{}'\n",
                          command.name, long_name(option).substr(2), value, shell_escaped(option.help));
    }
  }
  return text;
}

}  // namespace

std::string generate(std::span<const Command> commands, std::string_view kind) {
  if (kind == "man") return man_page(commands);
  if (kind == "bash") return bash_completion(commands);
  if (kind == "zsh") return zsh_completion(commands);
  if (kind == "fish") return fish_completion(commands);
  refuse({}, "--generate takes man, bash, zsh or fish");
}

}  // namespace retort::cli
