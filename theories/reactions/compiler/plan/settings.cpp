#include "theories/reactions/compiler/plan/settings.hpp"

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/dependencies.hpp"
#include "theories/reactions/ground_bindings.hpp"
#include "theories/reactions/parts.hpp"

namespace retort::compiled {
namespace {

std::optional<Term> only_element(Term pattern, const Contents& contents, TermStore& terms,
                                 const Budget& budget) {
  std::optional<Term> only;
  const auto is_first = [&](Term element) { return !std::exchange(only, element); };
  for (const Table& table : contents.tables) {
    if (table.rows() == 0 || !may_fit(table.shape, pattern)) continue;
    std::vector<Term> cells(table.columns.size());
    std::ranges::transform(table.columns, cells.begin(),
                           [](const Table::Column& column) { return column.front(); });
    if (table.rows() > 1 || !is_first(Row{table.shape, cells}.term(terms))) return std::nullopt;
  }
  if (std::ranges::any_of(contents.ranges, [&](const Range& range) { return may_fit(range.shape, pattern); }))
    return std::nullopt;
  for (const Counted& copies : polled(contents.counted, budget))
    if (may_fit(copies.element, pattern) && !is_first(copies.element)) return std::nullopt;
  return only;
}

bool may_change(Term pattern, std::span<const Reaction> reactions) {
  return std::ranges::any_of(reactions, [&](const Reaction& reaction) {
    return any_may_fit(reaction.taken, {&pattern, 1}) || any_may_fit(additions_of(reaction), {&pattern, 1});
  });
}

}  // namespace

std::vector<Reaction> with_settings(const Program& program, std::span<const Reaction> reactions,
                                    const Contents& contents, const Budget& budget) {
  std::vector<Reaction> settled;
  for (std::size_t i = 0; i < reactions.size(); ++i) {
    const Reaction& reaction = reactions[i];
    GroundBindings bindings(reaction.variables.size());
    const std::vector<Term> patterns = reaction.patterns();
    for (const Term pattern : std::span(patterns).subspan(reaction.taken.size())) {
      const auto is_tested = [&](Term test) { return shares_variable(test, pattern); };
      if ((std::ranges::none_of(reaction.conditions, is_tested) &&
           std::ranges::none_of(reaction.forbidden, is_tested)) ||
          may_change(pattern, reactions))
        continue;
      const std::size_t mark = bindings.mark();
      const std::optional<Term> element = only_element(pattern, contents, program.terms, budget);
      const auto is_number = [](Term field) {
        return field.is_small() || field.is_real() || field.is_variable();
      };
      if (!element || !bindings.match(pattern, *element) ||
          !std::ranges::all_of(bindings.values(), is_number))
        bindings.undo(mark);
    }
    if (bindings.mark() == 0) continue;
    if (settled.empty()) settled.assign(reactions.begin(), reactions.end());
    std::vector<Term> values(reaction.variables.size());
    for (std::size_t variable = 0; variable < values.size(); ++variable)
      values[variable] = bindings.is_bound(variable) ? bindings[variable] : Term::variable(variable);
    for (const ReactionPart part : {&Reaction::conditions, &Reaction::forbidden})
      for (Term& test : settled[i].*part)
        test = inline_calls(program, substitute(program.terms, test, values));
  }
  return settled;
}

}  // namespace retort::compiled
