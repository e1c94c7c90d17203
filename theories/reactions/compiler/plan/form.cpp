#include "theories/reactions/compiler/plan/form.hpp"

#include <algorithm>

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/columns/shapes.hpp"
#include "theories/reactions/definitions.hpp"
#include "theories/reactions/dependencies.hpp"
#include "theories/reactions/expressions.hpp"
#include "theories/reactions/priorities.hpp"
#include "theories/reactions/tuning.hpp"
#include "theories/reactions/vacancies.hpp"

namespace retort::compiled {
namespace {

struct Case {
  std::vector<Term> choices;  // The tests that lead to it.
  std::vector<Term> products;
};

std::optional<std::size_t> relation_holding(std::span<const Term> shapes, Term term) {
  const auto found =
      std::ranges::find_if(shapes, [&](Term shape) { return cells_of(shape, term).has_value(); });
  return found != shapes.end() ? std::optional<std::size_t>(found - shapes.begin()) : std::nullopt;
}

bool meets_a_relation(std::span<const Term> shapes, Term product) {
  return std::ranges::any_of(shapes, [&](Term shape) { return overlap(shape, product); });
}

/// An `if` on which the relation of a product depends.
std::optional<Term> deciding_choice(std::span<const Term> shapes, std::span<const Term> products) {
  std::optional<Term> choice;
  for (const Term product : products) {
    if (relation_holding(shapes, product) || !meets_a_relation(shapes, product)) continue;
    visit(product, [&](Term part) {
      if (!choice && part.has_head(builtin::if_then_else) && !calls_function(part[0])) choice = part;
      return !part.is_data() && part.symbol().is_constructor();
    });
  }
  return choice;
}

/// Whether a firing of the one may let the other fire ahead of its own next.
bool may_preempt(const Reaction& cause, const Reaction& other) {
  const std::optional<Term> own = fixed_priority(cause);
  const std::optional<Term> its = fixed_priority(other);
  return (!own || !its || TermLess()(*its, *own)) && may_enable(cause, other);
}

class FormBuilder {
 public:
  FormBuilder(const Program& program, std::span<const Reaction> reactions, CompiledSwitches switches)
      : program_(program), terms_(program.terms), reactions_(reactions), switches_(switches) {}

  Forms build(const Budget& budget) && {
    lay_out_matched();
    std::vector<std::vector<std::size_t>> hidden(reactions_.size());
    for (const std::size_t i : polled_below(reactions_.size(), budget))
      hidden[i] = lay_out_hidden(reactions_[i]);
    all_.layout.hidden = all_.layout.relations.size() - shapes_.size();
    auto variant = all_.variants.begin();
    for (const std::size_t i : polled_below(reactions_.size(), budget)) {
      const std::size_t first = all_.forms.size();
      add_forms(i, reactions_[i], unit_);
      for (const std::size_t vacancies : hidden[i]) {
        const std::size_t begin = all_.forms.size();
        add_forms(i, *variant++, vacancies);
        for (std::size_t form = begin; form < all_.forms.size(); ++form)
          all_.forms[form].original = first + form - begin;
      }
    }
    return std::move(all_);
  }

 private:
  void lay_out_matched() {
    std::vector<Term> patterns;
    for (const Reaction& reaction : reactions_) {
      std::ranges::copy(reaction.patterns(), std::back_inserter(patterns));
      for (const Term item : reaction.forbidden) patterns.push_back(Absence(item).pattern);
      for (const Term item : reaction.derived) patterns.push_back(Batch(item).element);
    }
    // A bare variable matches everything, so it leaves one relation of whole elements.
    if (!switches_.is_on(CompiledShortCut::shapes)) patterns.push_back(Term::variable(0));
    shapes_ = shapes_for(terms_, patterns);
    all_.layout.matched = shapes_.size();
    for (const Term shape : shapes_) all_.layout.relations.push_back({shape});
  }

  /// Gives the relation of each variant that is needed. None is where no reaction takes what it waits for.
  std::vector<std::size_t> lay_out_hidden(const Reaction& reaction) {
    std::vector<Layout::Entry>& relations = all_.layout.relations;
    if (!unit_ && reaction.patterns().empty()) {
      unit_ = relations.size();
      relations.push_back({Term::constant(builtin::tuple(0))});
    }
    std::vector<std::size_t> numbers;
    for (Reaction& variant : vacancy_variants(program_, reaction)) {
      if (std::ranges::none_of(
              reactions_, [&](const Reaction& other) { return any_may_fit(other.taken, variant.labels); }))
        continue;
      const std::size_t source = *relation_holding(shapes_, variant.labels.front());
      numbers.push_back(relations.size());
      relations.push_back({shapes_[source], false, source});
      all_.variants.push_back(std::move(variant));
    }
    return numbers;
  }

  Term inlined(Term expression) const {
    return switches_.is_on(CompiledShortCut::inlining) ? inline_calls(program_, expression) : expression;
  }

  void add_conditions(std::span<const Term> conditions, std::vector<Term>& split) const {
    for (const Term condition : conditions)
      split_conjunction(terms_, inlined(condition), switches_.is_on(CompiledShortCut::magnitude_bounds),
                        split);
  }

  /// The test of an `if` that calls no function has one value, so exactly one of its two cases applies
  /// wherever the reaction did.
  Case assuming(Case given, Term choice, bool truth) const {
    given.choices.push_back(truth ? choice[0] : terms_.make(builtin::negation, {choice[0]}));
    for (Term& product : given.products) {
      product = rewrite(terms_, product, [&](Term part) -> std::optional<Term> {
        if (part == choice) return choice[truth ? 1 : 2];
        return part.is_data() ? std::optional(part) : std::nullopt;
      });
    }
    return given;
  }

  std::vector<Case> cases_of(const Reaction& reaction) const {
    std::vector<Case> cases(1);
    for (const Term product : reaction.products) cases[0].products.push_back(inlined(product));
    if (!switches_.is_on(CompiledShortCut::product_cases)) return cases;
    for (std::size_t i = 0; i < cases.size() && cases.size() < tuning::most_product_cases;) {
      if (const std::optional<Term> choice = deciding_choice(shapes_, cases[i].products)) {
        cases.push_back(assuming(cases[i], *choice, false));
        cases[i] = assuming(cases[i], *choice, true);
      } else {
        ++i;
      }
    }
    return cases;
  }

  Slot slot_for(Term pattern) const {
    const std::size_t relation = *relation_holding(shapes_, pattern);
    return {pattern, relation, *cells_of(shapes_[relation], pattern)};
  }

  Addition addition_for(const Batch& batch) {
    const auto in = [&](std::optional<std::size_t> relation, Term shape) {
      return Addition{relation, shape, *cells_of(shape, batch.element), batch.count, batch.ranges};
    };
    if (const auto relation = relation_holding(shapes_, batch.element))
      return in(relation, shapes_[*relation]);
    const Term shape = shape_of_product(terms_, batch.element);
    if (meets_a_relation(shapes_, batch.element)) return in(std::nullopt, shape);
    std::vector<Layout::Entry>& relations = all_.layout.relations;
    const auto collected = relations.begin() + all_.layout.matched + all_.layout.hidden;
    const std::size_t relation =
        std::ranges::find(collected, relations.end(), shape, &Layout::Entry::shape) - relations.begin();
    if (relation == relations.size()) relations.push_back({shape});
    return in(relation, shape);
  }

  void add_slots(const Reaction& reaction, std::optional<std::size_t> hidden, Form& form) const {
    for (const Term pattern : reaction.patterns()) {
      const std::size_t place = form.slots.size();
      Slot& slot = form.slots.emplace_back(slot_for(pattern));
      slot.removed = place < reaction.taken.size();
      slot.shared = place >= reaction.taken.size() + reaction.kept.size();
      slot.origins = {place};
      slot.copies = reaction.copies_for(place);
    }
    if (!reaction.labels.empty()) {
      Slot& vacancy = form.slots.emplace_back(slot_for(reaction.labels.front()));
      vacancy.relation = *hidden;
      vacancy.shared = true;
    } else if (form.slots.empty()) {
      form.slots.push_back(
          {.pattern = all_.layout.relations[*hidden].shape, .relation = *hidden, .shared = true});
    }
    form.cells_with.resize(form.variables);
    for (const Slot& slot : form.slots)
      for (const Term cell : slot.cells)
        for (const std::size_t variable : variables_of(cell)) ++form.cells_with[variable];
  }

  void add_tests(const Reaction& reaction, Form& form) const {
    const std::size_t first_last = conditions_before_absences(reaction);
    const std::span<const Term> conditions = reaction.conditions;
    add_conditions(conditions.first(first_last), form.conditions);
    add_conditions(conditions.subspan(first_last), form.last_conditions);
    for (const Term item : reaction.forbidden) {
      const Absence absence(item);
      Forbidden& forbidden = form.absences.emplace_back(Forbidden{
          slot_for(absence.pattern), {}, outer_variables_in(item, reaction), is_speculable(program_, item)});
      add_conditions(absence.conditions, forbidden.conditions);
    }
    form.further_tests = reaction.forbidden;
    if (reaction.is_derivation()) std::ranges::copy(reaction.derived, std::back_inserter(form.further_tests));
    if (!fixed_priority(reaction)) form.further_tests.push_back(reaction.priority.front());
    if (switches_.is_on(CompiledShortCut::leaders)) form.leader = leader_of(program_, reaction);
    form.yields = !reaction.priority.empty() && std::ranges::any_of(reactions_, [&](const Reaction& other) {
      return may_preempt(reaction, other);
    });
  }

  /// `hidden` is the relation of a variant's vacancies, or else the unit.
  void add_forms(std::size_t number, const Reaction& reaction, std::optional<std::size_t> hidden) {
    Form common{.reaction = number, .source = &reaction, .variables = reaction.variables.size()};
    add_slots(reaction, hidden, common);
    add_tests(reaction, common);
    for (const Term item : reaction.derived) common.derived.push_back(addition_for(Batch(item)));
    for (const Case& given : cases_of(reaction)) {
      Form& form = all_.forms.emplace_back(common);
      // A choice comes after the reaction's own tests, which may guard it.
      add_conditions(given.choices, form.absences.empty() && form.last_conditions.empty()
                                        ? form.conditions
                                        : form.last_conditions);
      std::ranges::copy(form.last_conditions, std::back_inserter(form.further_tests));
      for (const Term product : given.products)
        form.additions.push_back(addition_for({product, Term::small(1), {}}));
      for (const Term item : reaction.batches) form.additions.push_back(addition_for(Batch(item)));
      for (const Addition& addition : form.additions)
        std::ranges::copy_if(addition.cells, std::back_inserter(form.partial_products), calls_function);
    }
  }

  const Program& program_;
  TermStore& terms_;
  std::span<const Reaction> reactions_;
  CompiledSwitches switches_;
  std::vector<Term> shapes_;  // Of the matched relations.
  std::optional<std::size_t> unit_;
  Forms all_;
};

}  // namespace

bool Form::only_rewrites() const {
  return further_tests.empty() && derived.empty() && source->priority.empty() &&
         std::ranges::none_of(definitions_of(*source), std::identity());
}

Forms forms_of(const Program& program, std::span<const Reaction> reactions, CompiledSwitches switches,
               const Budget& budget) {
  return FormBuilder(program, reactions, switches).build(budget);
}

}  // namespace retort::compiled
