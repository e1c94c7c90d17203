#include "theories/reactions/vacancies.hpp"

#include "theories/reactions/algebra.hpp"
#include "theories/reactions/batch.hpp"
#include "theories/reactions/definitions.hpp"
#include "theories/reactions/expressions.hpp"

namespace retort {
namespace {

/// Builds one variant. Its label and its added conditions only narrow the search, so what cannot be matched
/// or safely tested is left out.
class VariantBuilder {
 public:
  VariantBuilder(const Program& program, const Reaction& reaction)
      : program_(program), variant_(reaction), matched_(matched_variables(reaction)) {
    for (std::size_t i = 0; i < matched_.size(); ++i) renaming_.push_back(Term::variable(i));
  }

  Reaction with(Term element, std::span<const Term> conditions) && {
    variant_.labels = {label_for(element)};
    std::vector<bool> known = matched_variables(variant_);
    for (const Term condition : conditions)
      tests_.push_back(substitute(program_.terms, condition, renaming_));
    std::erase_if(tests_, [&](Term test) { return !is_harmless(test) || !uses_only(test, known); });
    variant_.conditions.insert(variant_.conditions.begin(), tests_.begin(), tests_.end());
    return std::move(variant_);
  }

 private:
  Term fresh(std::string name) {
    variant_.variables.push_back(std::move(name));
    return Term::variable(variant_.variables.size() - 1);
  }

  /// A local variable gets a copy, since the absence or the batch binds it again.
  Term label_for(Term element) {
    return rewrite(program_.terms, element, [&](Term part) -> std::optional<Term> {
      if (part.is_variable()) {
        const std::size_t index = part.variable_index();
        if (!matched_[index] && renaming_[index] == part) renaming_[index] = fresh(variant_.variables[index]);
        return renaming_[index];
      }
      if (part.is_literal() || part.has_head(Symbol::Kind::free)) return std::nullopt;
      const Term field = fresh("_");
      if (!part.is_algebraic())
        tests_.push_back(program_.terms.make(builtin::primitive(Primitive::equal), {field, part}));
      return field;
    });
  }

  const Program& program_;
  Reaction variant_;
  const std::vector<bool> matched_;
  std::vector<Term> renaming_;
  std::vector<Term> tests_;
};

}  // namespace

std::vector<Reaction> vacancy_variants(const Program& program, const Reaction& reaction) {
  assert(reaction.labels.empty());
  std::vector<Reaction> variants;
  for (const Term item : reaction.forbidden) {
    const Absence absence(item);
    variants.push_back(VariantBuilder(program, reaction).with(absence.pattern, absence.conditions));
  }
  if (!reaction.is_derivation()) return variants;
  for (const Term item : reaction.derived) {
    const Batch batch(item);
    std::vector<Term> bounds;
    const Symbol at_most = builtin::primitive(Primitive::less_equal);
    for (const auto& [variable, first, last] : batch.ranges)
      bounds.insert(bounds.end(), {program.terms.make(at_most, {first, variable}),
                                   program.terms.make(at_most, {variable, last})});
    variants.push_back(VariantBuilder(program, reaction).with(batch.element, bounds));
  }
  return variants;
}

}  // namespace retort
