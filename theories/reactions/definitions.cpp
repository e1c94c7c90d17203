#include "theories/reactions/definitions.hpp"

#include <algorithm>

#include "theories/reactions/algebra.hpp"
#include "theories/reactions/batch.hpp"
#include "theories/reactions/expressions.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort {
namespace {

/// Replaces each condition of each absence by its image.
template <typename Image>
void map_absences(TermStore& terms, Reaction& reaction, const Image& image) {
  for (Term& item : reaction.forbidden) {
    Absence absence(item);
    std::ranges::transform(absence.conditions, absence.conditions.begin(), image);
    item = absence.term(terms);
  }
}

}  // namespace

std::vector<bool> matched_variables(const Reaction& reaction) {
  std::vector<bool> matched(reaction.variables.size());
  for (const auto* patterns : {&reaction.labels, &reaction.taken, &reaction.kept, &reaction.present})
    for (const Term pattern : *patterns)
      for (const std::size_t variable : variables_of(pattern)) matched[variable] = true;
  return matched;
}

std::vector<bool> definitions_of(const Reaction& reaction) {
  std::vector<bool> known = matched_variables(reaction);
  std::vector<bool> defines;
  for (const Term condition : reaction.conditions) {
    defines.push_back(is_call_of(condition, Primitive::equal) && condition[0].is_variable() &&
                      !known[condition[0].variable_index()]);
    if (defines.back()) known[condition[0].variable_index()] = true;
  }
  return defines;
}

std::vector<std::size_t> outer_variables_in(Term term, const Reaction& reaction) {
  std::vector<bool> outer = matched_variables(reaction);
  for (const Term condition : reaction.conditions)
    if (is_call_of(condition, Primitive::equal) && condition[0].is_variable())
      outer[condition[0].variable_index()] = true;
  std::vector<std::size_t> variables = variables_of(term);
  std::erase_if(variables, [&](std::size_t variable) { return !outer[variable]; });
  return variables;
}

std::size_t conditions_before_absences(const Reaction& reaction) {
  const std::vector<bool> defines = definitions_of(reaction);
  std::size_t count = defines.size();
  while (count > 0 && defines[count - 1] &&
         !mentions_any(reaction.forbidden, reaction.conditions[count - 1][0]))
    --count;
  return count;
}

Reaction with_definitions_unfolded(const Program& program, Reaction reaction) {
  TermStore& terms = program.terms;
  const std::vector<bool> defines = definitions_of(reaction);
  std::vector<Term> harmless(reaction.variables.size());
  for (std::size_t i = 0; i < harmless.size(); ++i) harmless[i] = Term::variable(i);
  std::vector<Term> speculable = harmless;
  const auto unfolded = [&](Term term) { return inline_calls(program, substitute(terms, term, harmless)); };
  const auto as_key = [&](Term term) { return substitute(terms, unfolded(term), speculable); };
  const auto as_test = [&](Term test) {
    return is_call_of(test, Primitive::equal) ? as_key(test) : unfolded(test);
  };

  std::vector<Term> conditions;
  for (std::size_t i = 0; i < defines.size(); ++i) {
    const Term condition = reaction.conditions[i];
    if (!defines[i]) {
      conditions.push_back(as_test(condition));
      continue;
    }
    const std::size_t name = condition[0].variable_index();
    const Term value = unfolded(condition[1]);
    if (is_harmless(value) && !is_larger_than(value, tuning::largest_unfolded)) {
      harmless[name] = value;
      continue;
    }
    conditions.push_back(terms.make(condition.symbol(), {condition[0], value}));
    if (const Term key = as_key(value);
        !is_larger_than(key, tuning::largest_unfolded) && is_speculable(program, key))
      speculable[name] = key;
  }
  reaction.conditions = std::move(conditions);
  map_absences(terms, reaction, as_test);
  std::ranges::transform(reaction.priority, reaction.priority.begin(), as_key);
  for (auto* part : {&reaction.products, &reaction.batches, &reaction.derived, &reaction.rate})
    std::ranges::transform(*part, part->begin(), unfolded);
  return reaction;
}

}  // namespace retort
