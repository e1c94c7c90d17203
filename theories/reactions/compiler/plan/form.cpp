#include "theories/reactions/compiler/plan/form.hpp"

#include <algorithm>

#include "engine/base/limits/polling.hpp"
#include "engine/language/terms/walk.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/columns/shapes.hpp"
#include "theories/reactions/compiler/plan/symmetry.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

struct Case {
  std::vector<Term> conditions;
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

/// The test of an `if` that calls no function has one value, so exactly one of its two cases applies wherever
/// the reaction did. The test comes after the reaction's own conditions, which may guard it.
Case assuming(TermStore& terms, Case given, Term choice, bool truth, CompiledSwitches switches) {
  split_conjunction(terms, truth ? choice[0] : terms.make(builtin::negation, {choice[0]}),
                    switches.is_on(CompiledShortCut::magnitude_bounds), given.conditions);
  for (Term& product : given.products) {
    product = rewrite(terms, product, [&](Term part) -> std::optional<Term> {
      if (part == choice) return choice[truth ? 1 : 2];
      return part.is_data() ? std::optional(part) : std::nullopt;
    });
  }
  return given;
}

std::vector<Case> cases_of(const Program& program, const Reaction& reaction, std::span<const Term> shapes,
                           CompiledSwitches switches) {
  const auto inlined = [&](Term expression) {
    return switches.is_on(CompiledShortCut::inlining) ? inline_calls(program, expression) : expression;
  };
  std::vector<Case> cases(1);
  for (const Term condition : reaction.conditions)
    split_conjunction(program.terms, inlined(condition), switches.is_on(CompiledShortCut::magnitude_bounds),
                      cases[0].conditions);
  for (const Term product : reaction.products) cases[0].products.push_back(inlined(product));
  if (!switches.is_on(CompiledShortCut::product_cases)) return cases;
  for (std::size_t i = 0; i < cases.size() && cases.size() < tuning::most_product_cases;) {
    if (const std::optional<Term> choice = deciding_choice(shapes, cases[i].products)) {
      cases.push_back(assuming(program.terms, cases[i], *choice, false, switches));
      cases[i] = assuming(program.terms, cases[i], *choice, true, switches);
    } else {
      ++i;
    }
  }
  return cases;
}

Addition addition_for(TermStore& terms, Forms& all, Term product) {
  const std::span<const Term> matched(all.shapes.data(), all.matched);
  if (const auto relation = relation_holding(matched, product))
    return {relation, matched[*relation], *cells_of(matched[*relation], product)};
  const Term shape = shape_of_product(terms, product);
  if (meets_a_relation(matched, product)) return {std::nullopt, shape, *cells_of(shape, product)};
  const std::size_t relation =
      std::find(all.shapes.begin() + all.matched, all.shapes.end(), shape) - all.shapes.begin();
  if (relation == all.shapes.size()) all.shapes.push_back(shape);
  return {relation, shape, *cells_of(shape, product)};
}

/// Whether the value is as long as its operands together. Folding such values into one row would intern every
/// partial result, which takes quadratic room; sent to the back of the queue, they meet others of their size.
bool compounds(Term value) {
  return has_subterm(value, Term::Node::has_call, [&](Term part) {
    const bool joins = is_call_of(part, Primitive::multiply) || is_call_of(part, Primitive::concatenate) ||
                       part.has_head(builtin::append);
    return joins && !part[0].is_ground() && !part[1].is_ground() &&
           variables_of(part[0]) != variables_of(part[1]);
  });
}

std::vector<Update> updates_between(const Slot& slot, const Addition& addition) {
  std::vector<Update> updates;
  for (std::size_t column = 0; column < slot.cells.size(); ++column)
    if (slot.cells[column] != addition.cells[column]) updates.push_back({column, addition.cells[column]});
  return updates;
}

/// Lets one product take over the row of the removed slot that it resembles most. The multiset is the same as
/// if one row went and another came. What an update may let react anew is the concern of changes.hpp.
bool reuse_a_row(Form& form) {
  Slot* best_slot = nullptr;
  auto best = form.additions.end();
  std::vector<Update> fewest;
  for (auto addition = form.additions.begin(); addition != form.additions.end(); ++addition) {
    const auto rivals = std::ranges::count_if(
        form.slots, [&](const Slot& slot) { return slot.removed && slot.relation == addition->relation; });
    if (rivals > std::ranges::count(form.additions, addition->relation, &Addition::relation) &&
        std::ranges::any_of(addition->cells, compounds))
      continue;
    for (Slot& slot : form.slots) {
      if (!slot.removed || slot.relation != addition->relation) continue;
      std::vector<Update> updates = updates_between(slot, *addition);
      if (best_slot != nullptr && updates.size() >= fewest.size()) continue;
      best_slot = &slot;
      best = addition;
      fewest = std::move(updates);
    }
  }
  if (best_slot == nullptr) return false;
  best_slot->removed = false;
  best_slot->updates = std::move(fewest);
  form.additions.erase(best);
  return true;
}

Form form_for(TermStore& terms, Forms& all, const Reaction& reaction, const Case& given,
              CompiledSwitches switches) {
  Form form{.reaction = 0, .variables = reaction.variables.size(), .conditions = given.conditions};
  const auto add_slot = [&](Term pattern, bool taken) {
    const std::size_t relation = *relation_holding(all.shapes, pattern);
    form.slots.push_back({pattern, relation, *cells_of(all.shapes[relation], pattern), taken});
  };
  for (const Term pattern : reaction.taken) add_slot(pattern, true);
  for (const Term pattern : reaction.kept) add_slot(pattern, false);
  form.cells_with.resize(form.variables);
  for (const Slot& slot : form.slots)
    for (const Term cell : slot.cells)
      for (const std::size_t variable : variables_of(cell)) ++form.cells_with[variable];
  for (const Term product : given.products) {
    form.additions.push_back(addition_for(terms, all, product));
    std::ranges::copy_if(form.additions.back().cells, std::back_inserter(form.partial_products),
                         calls_function);
  }
  while (switches.is_on(CompiledShortCut::update_in_place) && reuse_a_row(form)) {
  }
  for (std::size_t slot = 0; slot < form.slots.size(); ++slot) form.slots[slot].symmetry = slot;
  if (switches.is_on(CompiledShortCut::symmetry)) find_symmetries(terms, form);
  return form;
}

}  // namespace

Forms forms_of(const Program& program, std::span<const Reaction> reactions, CompiledSwitches switches,
               const Budget& budget) {
  std::vector<Term> patterns;
  for (const Reaction& reaction : reactions) {
    patterns.insert(patterns.end(), reaction.taken.begin(), reaction.taken.end());
    patterns.insert(patterns.end(), reaction.kept.begin(), reaction.kept.end());
  }
  // A bare variable matches everything, so it leaves one relation of whole elements.
  if (!switches.is_on(CompiledShortCut::shapes)) patterns.push_back(Term::variable(0));
  Forms all{shapes_for(program.terms, patterns)};
  all.matched = all.shapes.size();
  for (std::size_t i = 0; i < reactions.size(); ++i) {
    for (const Case& given :
         polled(cases_of(program, reactions[i], {all.shapes.data(), all.matched}, switches), budget)) {
      all.forms.push_back(form_for(program.terms, all, reactions[i], given, switches));
      all.forms.back().reaction = i;
    }
  }
  return all;
}

}  // namespace retort::compiled
