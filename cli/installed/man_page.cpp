// The man page, in roff.

#include <fmt/format.h>

#include "cli/installed/generate.hpp"

namespace retort::cli {
namespace {

constexpr std::string_view man_opening = R"(.SH NAME
retort \- an engine for planning and multiset rewriting
.SH SYNOPSIS
.B retort
.I COMMAND FILE
.RI [ OPTION ]...
.br
.B retort
.BR \-\-help " | " \-\-version " | " "\-\-generate man" | bash | zsh | fish
.SH DESCRIPTION
Retort finds plans for problems in YAML or PDDL, runs GAMMA programs, and solves goals in ACRWL,
the typed, lazy, non-deterministic language that lies under both.
Results go to standard output; progress, summaries and diagnostics go to standard error.
)";

constexpr std::string_view man_closing = R"(.SH EXIT STATUS
.TP
.B 0
A result.
.TP
.B 1
A definite no: no answer, no plan, an invalid plan or a rejected proof.
.TP
.B 2
Bad input or usage.
.TP
.B 3
A limit came first.
.TP
.B 4
The program that was run failed, as on a division by zero.
.TP
.B 130
Interrupted.
.SH FILES
These lie below the prefix of the installation, such as /usr.
.TP
.I share/retort/configs
Examples. A path that starts with configs/ is looked up here if the current folder has no configs.
.TP
.I share/retort/schemas
JSON Schemas for planning problems and GAMMA programs.
.TP
.I share/doc/retort
The manual.
)";

std::string roff(std::string_view text) {
  std::string escaped = "\\&";
  for (const char c : text)
    escaped += c == '-'    ? "\\-"
               : c == '\\' ? "\\e"
               : c == '\'' ? "\\(aq"
               : c == '\n' ? "\n\\&"
                           : std::string(1, c);
  return escaped;
}

std::string roff_options(std::span<const Option> options) {
  std::string text;
  for (const Option& option : options)
    text += fmt::format(".TP\n\\fB{}\\fP \\fI{}\\fP\n{}\n", roff(option.name), roff(option.value),
                        roff(option.help));
  return text;
}

}  // namespace

std::string man_page(std::span<const Command> commands) {
  std::string text =
      fmt::format(".TH RETORT 1 \"\" \"Retort {}\"\n{}.SH COMMANDS\n", RETORT_VERSION, man_opening);
  for (const Command& command : commands)
    text += fmt::format(".SS retort {} {}\n{}. For example:\n.PP\n.RS\n.EX\n{}\n.EE\n.RE\n{}", command.name,
                        roff(command.operands), roff(command.summary), roff(command.example),
                        roff_options(command.options));
  return fmt::format("{}.SH COMMON OPTIONS\n{}{}", text, roff_options(common_options()), man_closing);
}

}  // namespace retort::cli
