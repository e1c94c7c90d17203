// The variables that a reaction binds, as it is written.
#pragma once

#include "gamma/input/description.hpp"

namespace retort::gamma {

/// Visits each variable that the pattern binds. A field that computes binds none.
template <typename Visitor>
void walk_binders(const Expression& pattern, const Visitor& visitor) {
  if (pattern.kind == Syntax::call || syntax::is_function_form(pattern)) return;
  if (pattern.kind == Syntax::name && pattern.text != "_") visitor(pattern);
  for (const Expression& field : pattern.arguments) walk_binders(field, visitor);
}

/// Those of `replace`, `keep`, `given` and `let`. Any other in `unless` is local to its pattern.
inline NameSet variables_of(const WrittenReaction& reaction) {
  NameSet names;
  for (const auto* patterns : {&reaction.replace, &reaction.keep, &reaction.given})
    for (const Listed& pattern : *patterns)
      walk_binders(as_expression(pattern), [&](const Expression& variable) { names.insert(variable.text); });
  for (const Parameter& let : reaction.lets) names.insert(let.name);
  return names;
}

}  // namespace retort::gamma
