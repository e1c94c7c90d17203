#include "gamma/translation/parts_rule.hpp"

#include <map>

#include "theories/reactions/batch.hpp"
#include "theories/reactions/definitions.hpp"

namespace retort::gamma {

syntax::Rule parts_rule(const SpelledReaction& spelled, std::string name, const std::string& element,
                        const std::string& part) {
  const Span span = spelled.written->span;
  syntax::Rule rule{std::move(name), {}, constructed("True"), {}, span};
  for (const std::string& variable : spelled.variables) rule.patterns.push_back(named(variable, span));
  for_each_part(spelled, [&](const Expression& expression, Use use) {
    const bool is_element = use == Use::pattern || use == Use::product || use == Use::absence;
    rule.conditions.push_back(called(is_element ? element : part, {expression}, expression.span));
  });
  return rule;
}

Reaction reaction_from_parts(const Program& program, const SpelledReaction& spelled, const Rule& rule) {
  std::map<const Expression*, Term> elaborated;
  for_each_part(spelled, [&](const Expression& expression, Use /*use*/) {
    elaborated.emplace(&expression, rule.conditions[elaborated.size()].left[0]);
  });
  const auto term = [&](const Expression& expression) { return elaborated.at(&expression); };
  const auto terms = [&](std::span<const Expression> expressions) {
    std::vector<Term> all(expressions.size());
    std::ranges::transform(expressions, all.begin(), term);
    return all;
  };
  const auto batch_term = [&](const SpelledBatch& batch) {
    Batch made(term(batch.element), batch.count ? term(*batch.count) : Term::small(1), {});
    for (const auto& [variable, first, last] : batch.ranges)
      made.ranges.push_back({term(variable), term(first), term(last)});
    return made.term(program.terms);
  };

  const std::span patterns(spelled.patterns);
  Reaction reaction{.rule = &rule,
                    .variables = rule.variables,
                    .taken = terms(patterns.first(spelled.replaced)),
                    .kept = terms(patterns.first(spelled.held).subspan(spelled.replaced)),
                    .present = terms(patterns.subspan(spelled.held)),
                    .products = terms(spelled.products),
                    .priority = terms(spelled.priority),
                    .rate = terms(spelled.rate)};
  for (const Term condition : terms(spelled.conditions))
    std::ranges::copy(conjuncts_of(condition), std::back_inserter(reaction.conditions));
  for (const std::uint64_t copies : spelled.copies)
    reaction.copies.push_back(Term::small(static_cast<std::int64_t>(copies)));
  for (const SpelledAbsence& spelled_absence : spelled.absences) {
    Absence absence(term(spelled_absence.pattern), {});
    for (const Term condition : terms(spelled_absence.conditions))
      std::ranges::copy(conjuncts_of(condition), std::back_inserter(absence.conditions));
    reaction.forbidden.push_back(absence.term(program.terms));
  }
  std::ranges::transform(spelled.batches, std::back_inserter(reaction.batches), batch_term);
  std::ranges::transform(spelled.derived, std::back_inserter(reaction.derived), batch_term);
  return with_definitions_unfolded(program, std::move(reaction));
}

}  // namespace retort::gamma
