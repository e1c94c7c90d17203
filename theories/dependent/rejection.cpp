#include "theories/dependent/rejection.hpp"

#include <fmt/format.h>

#include "theories/dependent/printer.hpp"

namespace retort::dependent {

Rejection::Rejection(Span where, std::string failed_rule, const std::string& cause, std::string found_type,
                     std::string expected_type)
    : diagnostic(where, failed_rule.empty() ? cause : fmt::format("rule {} fails: {}", failed_rule, cause)),
      rule(std::move(failed_rule)),
      found(std::move(found_type)),
      expected(std::move(expected_type)) {}

std::string Rejection::types() const {
  return (found.empty() ? "" : "  found:    " + found + "\n") +
         (expected.empty() ? "" : "  expected: " + expected + "\n");
}

void reject(Workspace& workspace, Span where, const Misfit& misfit, const Term& found, const Term& expected) {
  Printer printer(workspace, longest_in_message);
  const auto show = [&](const Term& term) { return term ? printer.print(term) : std::string(); };
  // The types go first, so that the variables of the user's context keep their own names.
  const std::string found_text = show(found);
  const std::string expected_text = show(expected);
  const std::string first = show(misfit.clash.first);
  const std::string second = show(misfit.clash.second);
  const std::string third = show(misfit.clash.third);
  const std::string cause = fmt::format(fmt::runtime(misfit.clash.sentence), first, second, third);
  const char* note = misfit.invariance ? "; the types under U and F must fit both ways" : "";
  throw Rejection(where, misfit.rule, cause + note, found_text, expected_text);
}

}  // namespace retort::dependent
