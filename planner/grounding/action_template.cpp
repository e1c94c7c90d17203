#include "planner/grounding/action_template.hpp"

#include <absl/container/flat_hash_map.h>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/expressions.hpp"

namespace retort::planner {
namespace {

bool is_open_inequality(Term test) {
  return test.has_head(builtin::primitive(Primitive::unequal)) && !test.is_ground() && test[0].is_data() &&
         test[1].is_data();
}

}  // namespace

ActionTemplate::ActionTemplate(const Problem& problem, const Action& reaction, PlannerSwitches switches)
    : action(&reaction), slots_with(reaction.variables.size()) {
  require_handled(reaction, action_parts, "grounding");
  absl::flat_hash_map<Term, FactId> numbers;
  const auto slot = [&](Term fact) {
    const auto [entry, is_new] = numbers.try_emplace(fact, slots.size());
    if (is_new) slots.push_back(fact);
    return entry->second;
  };
  const auto add_patterns = [&](bool ground) {
    for (const auto* list : {&reaction.taken, &reaction.kept, &reaction.present}) {
      for (const Term pattern : *list) {
        if (pattern.is_ground() == ground) slot(pattern);
      }
    }
    return slots.size();
  };
  open_patterns = add_patterns(false);
  patterns = add_patterns(true);
  for (std::size_t open = 0; open < open_patterns; ++open)
    for (const std::size_t variable : variables_of(slots[open])) slots_with[variable].push_back(open);

  const auto changes = [&](Term fact) {
    return problem.is_changing(fact.symbol()) || !switches.is_on(PlannerShortCut::static_facts);
  };
  for (const auto [fact, count] : tally(reaction.taken)) effects.takes.push_back({slot(fact), count});
  for (const auto [fact, count] : tally(reaction.kept)) {
    (changes(fact) ? effects.needs : fixed_needs).push_back({slot(fact), count});
  }
  for (const Term fact : reaction.present) {
    if (changes(fact)) present.push_back(slot(fact));
  }
  for (const Term fact : reaction.absent)
    (changes(fact) ? effects.forbids : fixed_forbids).push_back(slot(fact));
  for (const Term fact : reaction.erased) effects.clears.push_back(slot(fact));
  for (const Term fact : reaction.ensured) effects.sets.push_back(slot(fact));
  for (const auto [fact, count] : tally(reaction.products)) effects.gives.push_back({slot(fact), count});
  for (const Term test : reaction.conditions)
    (is_open_inequality(test) && switches.is_on(PlannerShortCut::early_inequalities) ? inequalities
                                                                                     : other_conditions)
        .push_back(test);
  for (const Term test : other_conditions) {
    if (!test.has_head(builtin::primitive(Primitive::equal)) || !is_harmless(test) ||
        !switches.is_on(PlannerShortCut::equations))
      continue;
    for (const std::size_t side : {0, 1})
      if (test[side].is_variable()) equations.push_back({test[side].variable_index(), test[1 - side]});
  }
}

}  // namespace retort::planner
