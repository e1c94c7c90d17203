// Derived atoms, on demand. Those of a recursive stratum start as false, and one is tried again whenever an
// atom that it asked for turns out true. Bodies are monotone in their own stratum, so this ends at the least
// solution, and a long chain of atoms needs no deep recursion.
#include <fmt/format.h>

#include "engine/base/source/diagnostic.hpp"
#include "theories/reactions/formulas/interpreter.hpp"

namespace retort::formulas {

Term Interpreter::unfold(Term atom) {
  std::vector<Term> outer = std::exchange(bindings_, {atom.arguments().begin(), atom.arguments().end()});
  const double enclosing = std::exchange(enclosing_, 1);
  const Term truth = evaluate(background_.definition_of(atom).body);
  enclosing_ = enclosing;
  bindings_ = std::move(outer);
  return truth;
}

Term Interpreter::derive(Term atom) {
  const Definition& definition = background_.definition_of(atom);
  if (is_open(atom) && definition.is_recursive) throw NeedsValue();
  if (is_open(atom)) return unfold(atom);
  if (!view_.settles(definition)) return algebra_.make(Op::derived, {atom});
  if (solving_ != nullptr && solving_->stratum == definition.stratum) {
    const auto [entry, is_new] = atoms_.try_emplace(atom);
    if (is_new) solving_->pending.push_back(atom);
    if (entry->second.truth == no) entry->second.askers.push_back(solving_->atom);
    return entry->second.truth;
  }
  if (!atoms_.contains(atom)) solve_stratum(atom);
  return atoms_.at(atom).truth;
}

void Interpreter::solve_stratum(Term atom) {
  const Definition& definition = background_.definition_of(atom);
  Solving solving{definition.stratum, atom, {atom}};
  Solving* const outer = std::exchange(solving_, &solving);
  atoms_.try_emplace(atom);
  while (!solving.pending.empty()) {
    budget_.check();
    if (atoms_.size() > most_derived_atoms) {
      refuse(definition.span, fmt::format("'{}' depends on over {} derived facts; does its recursion end?",
                                          definition.name, most_derived_atoms));
    }
    solving.atom = solving.pending.back();
    solving.pending.pop_back();
    if (atoms_.at(solving.atom).truth == yes || unfold(solving.atom) == no) continue;
    Atom& proved = atoms_.at(solving.atom);
    proved.truth = yes;
    solving.pending.insert(solving.pending.end(), proved.askers.begin(), proved.askers.end());
    proved.askers = {};
  }
  solving_ = outer;
}

}  // namespace retort::formulas
