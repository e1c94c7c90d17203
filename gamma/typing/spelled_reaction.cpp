#include "gamma/typing/spelled_reaction.hpp"

#include <algorithm>

namespace retort::gamma {

void SpelledAbsence::rename(const std::string& variable, const std::string& name) {
  const auto visitor = [&](Expression& part) {
    if (part.kind == Syntax::name && part.text == variable) part.text = name;
  };
  walk(pattern, visitor);
  walk_each(conditions, visitor);
}

bool SpelledReaction::binds(const std::string& variable) const {
  const auto uses = [&](const Expression& part) { return uses_name(part, variable); };
  return std::ranges::any_of(patterns, uses) || std::ranges::any_of(conditions, uses);
}

void SpelledReaction::add_copy_of_absence(std::size_t absence, Names names) {
  SpelledAbsence copy = absences[absence];
  for (const std::string& variable : variables) names.reserve(variable);
  for (const std::string& variable : std::vector(variables))
    if (uses_name(copy.pattern, variable) && !binds(variable))
      copy.rename(variable, variables.emplace_back(names.fresh(variable)));
  absences.push_back(std::move(copy));
}

}  // namespace retort::gamma
