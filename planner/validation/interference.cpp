#include "planner/validation/interference.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "planner/lifted/bindings.hpp"

namespace retort::planner {

std::optional<Interference::Clash> Interference::join(std::size_t happening, std::size_t step,
                                                      const Firing& firing) {
  const Term label = evaluator_.value(problem_.actions[firing.action].labels[0], firing.bindings);
  Member member = member_for(happening, {step, label}, firing);
  for (auto other = members_.rbegin(); other != members_.rend() && other->happening == happening; ++other) {
    budget_.check();
    for (const auto& cause : {disturbance(*other, member), disturbance(member, *other)})
      if (cause) return Clash{other->user.step, *cause};
  }
  const Footprint footprint = footprint_of(member, firing);
  for (const auto& [fact, own] : footprint) {
    if (auto clash = clash_over(fact, uses_[{happening, fact}], own)) return clash;
  }
  if (!problem_.is_plain) members_.push_back(std::move(member));
  auto& saved = trail_.emplace_back();
  for (const auto& [fact, own] : footprint) {
    Uses& all = uses_[{happening, fact}];
    saved.push_back({{happening, fact}, all});
    for (std::size_t use = 0; use < kinds_of_use; ++use) {
      if (!all.users[use] || (use == keeps && own.kept > all.kept)) all.users[use] = own.users[use];
    }
    all.taken += own.taken;
    all.kept = std::max(all.kept, own.kept);
  }
  return std::nullopt;
}

void Interference::leave() {
  for (const auto& [key, uses] : trail_.back()) uses_[key] = uses;
  trail_.pop_back();
  if (!problem_.is_plain) members_.pop_back();
}

Interference::Member Interference::member_for(std::size_t happening, User user, const Firing& firing) {
  if (problem_.is_plain) return {happening, user};
  const Action& action = problem_.actions[firing.action];
  formulas::RecordingView view(simulator_.interpreter().view());
  formulas::Interpreter interpreter(*problem_.background, view, budget_);
  interpreter.bind(firing.bindings);
  std::vector<formulas::Change> changes = formulas::changes_of(action, interpreter);
  for (const Term pattern : action.present) {
    const Term fact = evaluator_.value(pattern, firing.bindings);
    const auto demands_it = [&](const formulas::Change& change) {
      return change.kind <= formulas::Op::take && change.target == fact;
    };
    if (std::ranges::none_of(changes, demands_it)) view.reads.elements.insert(fact);
  }
  return {happening, user, std::move(view.reads), std::move(changes)};
}

std::optional<std::string> Interference::disturbance(const Member& writer, const Member& other) const {
  const Vocabulary& vocabulary = problem_.vocabulary;
  for (const formulas::Change& change : writer.changes) {
    if (change.kind == formulas::Op::need) continue;
    const auto conflicts = [&](const formulas::Change& own) {
      return own.target == change.target && change.kind > formulas::Op::increase;
    };
    const bool is_read = other.reads.covers(change.target);
    if (!is_read && std::ranges::none_of(other.changes, conflicts)) continue;
    return fmt::format("{} changes {}, which {} {}", vocabulary.spell(writer.user.label),
                       vocabulary.spell(change.target), vocabulary.spell(other.user.label),
                       is_read ? "depends on" : "changes too");
  }
  return std::nullopt;
}

Interference::Footprint Interference::footprint_of(const Member& member, const Firing& firing) {
  const Action& action = problem_.actions[firing.action];
  Footprint footprint;
  const auto note_copies = [&](Term fact, Count count, Use use) {
    const auto known = std::ranges::find(footprint, fact, &Footprint::value_type::first);
    Uses& uses = known != footprint.end() ? known->second : footprint.emplace_back(fact, Uses()).second;
    uses.users[use == borrows ? takes : use] = member.user;
    if (use == takes || use == borrows) uses.taken += count;
    if (use == keeps) uses.kept += count;
    if (use == borrows) uses.kept -= count;
  };
  const auto note = [&](const std::vector<Term>& patterns, Use use) {
    for (const auto [pattern, count] : tally(patterns))
      note_copies(evaluator_.value(pattern, firing.bindings), count, use);
  };
  constexpr std::array uses_of_changes{keeps, takes, gives, deletes, adds};
  for (const formulas::Change& change : member.changes) {
    if (formulas::is_update(change.kind)) continue;
    note_copies(change.target, change.amount.as_small(),
                uses_of_changes[static_cast<std::size_t>(change.kind) -
                                static_cast<std::size_t>(formulas::Op::need)]);
  }
  note(action.present, needs);
  note(action.absent, forbids);
  note(action.ensured, adds);
  note(action.erased, deletes);
  note(action.products, gives);
  note(action.taken, takes);
  note(action.kept, keeps);
  note(problem_.borrowed[firing.action], borrows);
  return footprint;
}

std::optional<Interference::Clash> Interference::clash_over(Term fact, const Uses& earlier,
                                                            const Uses& later) const {
  constexpr std::array verbs{"needs", "forbids", "adds", "deletes", "gives", "takes", "needs"};
  constexpr auto conflicts = std::to_array<std::pair<Use, Use>>({{deletes, needs},
                                                                 {adds, forbids},
                                                                 {adds, deletes},
                                                                 {adds, needs},
                                                                 {deletes, forbids},
                                                                 {gives, forbids}});
  const auto spell = [&](Term term) { return problem_.vocabulary.spell(term); };
  const auto clash = [&](Use theirs, Use ours, const std::string& remark) {
    const User other = earlier.users[theirs].value();
    return Clash{other.step,
                 fmt::format("{} {} {}, which {} {}{}", spell(other.label), verbs[theirs], spell(fact),
                             spell(later.users[ours].value().label), verbs[ours], remark)};
  };
  for (const auto& [change, use] : conflicts) {
    if (earlier.users[change] && later.users[use]) return clash(change, use, "");
    if (earlier.users[use] && later.users[change]) return clash(use, change, "");
  }
  const Count wanted = earlier.taken + later.taken + std::max(earlier.kept, later.kept);
  const Count held = simulator_.count(fact);
  if (wanted <= held) return std::nullopt;
  return clash(earlier.taken > 0 ? takes : keeps, later.taken > 0 ? takes : keeps,
               fmt::format("; the steps of this time want {}, and there is only {}", wanted, held));
}

std::optional<std::string> dependence(const Problem& problem, const Obstacle& obstacle, Term label,
                                      const Step& other) {
  const Vocabulary& vocabulary = problem.vocabulary;
  const auto cause = [&](const char* need, Term fact, const char* change) {
    return fmt::format("{} {} {}, which {} {}", vocabulary.spell(label), need, vocabulary.spell(fact),
                       vocabulary.spell(other.label), change);
  };
  const bool is_pddl = vocabulary.notation() == Notation::pddl;
  for (const Copies given : other.gives) {
    // A variable of the missing fact stands for anything.
    const auto fits = [&](Copies missing) { return match(given.fact, missing.fact, {}); };
    if (std::ranges::any_of(obstacle.missing, fits))
      return cause("needs", given.fact, is_pddl ? "adds" : "gives");
  }
  for (const Copies taken : other.takes) {
    if (std::ranges::count(obstacle.forbidden, taken.fact) != 0)
      return cause("forbids", taken.fact, is_pddl ? "deletes" : "takes");
  }
  return std::nullopt;
}

}  // namespace retort::planner
