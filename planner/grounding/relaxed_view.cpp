#include "planner/grounding/relaxed_view.hpp"

namespace retort::planner {

void RelaxedView::note(Askers& askers) {
  is_provisional_ = true;
  if (asker_ && (askers.empty() || askers.back() != *asker_)) askers.push_back(*asker_);
}

bool RelaxedView::is_reached(Term fact) {
  const FactId id = facts_.number(fact);
  if (!facts_.entries[id].is_reached) note(of_facts_[id]);
  return facts_.entries[id].is_reached;
}

Term RelaxedView::copies(Term fact) {
  if (formulas::is_open(fact) || registers_.has(fact.symbol())) return copies_with_open_arguments(fact);
  if (problem_.is_changing(fact.symbol()))
    return is_reached(fact) ? algebra_.make(formulas::Op::count, {fact}) : Term::small(0);
  const FactId* id = facts_.ids.find(fact);
  return Term::small(id == nullptr ? 0 : facts_.entries[*id].initial);
}

/// Those of each fact that it may turn out to be.
Term RelaxedView::copies_with_open_arguments(Term fact) {
  const bool has_registers = registers_.has(fact.symbol());
  Term pattern = has_registers ? registers_.key_of(fact) : fact;
  for (std::size_t i = 0; i < fact.arguments().size(); ++i)
    if (formulas::is_open(pattern[i])) pattern = algebra_.with_argument(pattern, i, formulas::wildcard);
  std::vector<Term> parts;
  list(pattern, parts);
  for (Term& part : parts)
    part =
        algebra_.choose(are_alike(fact, part), has_registers ? Term::small(1) : copies(part), Term::small(0));
  return algebra_.sum(parts);
}

Term RelaxedView::are_alike(Term fact, Term other) const {
  Term condition = formulas::yes;
  for (std::size_t i = 0; i < fact.arguments().size(); ++i) {
    if (fact[i] == other[i]) continue;
    condition = algebra_.both(condition, algebra_.compare(formulas::Op::equal, formulas::unwrapped(other[i]),
                                                          formulas::unwrapped(fact[i])));
  }
  return condition;
}

void RelaxedView::list(Term pattern, std::vector<Term>& facts) {
  if (!registers_.has(pattern.symbol())) return list_reached(pattern, facts);
  // A function's key is reached once a step changes it. Until then it has its first value.
  if (problem_.vocabulary.role(pattern.symbol()) == Role::function) {
    const std::optional<Term> fact =
        is_reached(pattern) ? with_values(pattern, pattern) : registers_.initial_fact(pattern);
    if (fact) facts.push_back(*fact);
    return;
  }
  const std::size_t first = facts.size();
  list_reached(registers_.key_of(pattern), facts);
  for (Term& key : std::span(facts).subspan(first)) key = with_values(key, pattern);
}

/// The key with the pattern's numbers, or where that has wildcards, with the registers.
Term RelaxedView::with_values(Term key, Term pattern) const {
  Term fact = key;
  for (const std::size_t column : registers_.columns_of(key.symbol())) {
    const bool is_any = pattern[column] == formulas::wildcard;
    fact = algebra_.with_argument(fact, column, is_any ? registers_.value_of(key, column) : pattern[column]);
  }
  return fact;
}

void RelaxedView::list_reached(Term pattern, std::vector<Term>& facts) {
  if (formulas::is_open(pattern)) throw formulas::NeedsValue();
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < pattern.arguments().size(); ++column)
    if (pattern[column] != formulas::wildcard) columns.push_back(column);
  const ColumnIndex& index = facts_.relations[pattern.symbol().index()].index(columns, budget_);
  const std::uint64_t key = index.key_of(pattern);
  for (const NumberedFact row : index.find(key))
    if (formulas::fits(pattern, row.fact)) facts.push_back(row.fact);
  if (!problem_.is_changing(pattern.symbol()) || registers_.has(pattern.symbol())) return;
  std::vector<const ColumnIndex*>& watched = watched_[pattern.symbol().index()];
  if (std::ranges::count(watched, &index) == 0) watched.push_back(&index);
  note(of_buckets_[{&index, key}]);
}

void RelaxedView::list_all(std::vector<Term>& facts) {
  if (registers_.has_facts()) throw formulas::NeedsValue();
  for (const FactEntry& entry : facts_.entries)
    if (entry.is_reached) facts.push_back(entry.fact);
  note(of_everything_);
}

void RelaxedView::announce(NumberedFact fact, std::vector<Asker>& overtaken) {
  const auto release = [&](auto& table, const auto& key) {
    if (const auto entry = table.extract(key))
      overtaken.insert(overtaken.end(), entry.mapped().begin(), entry.mapped().end());
  };
  release(of_facts_, fact.id);
  if (const auto indexes = watched_.find(fact.fact.symbol().index()); indexes != watched_.end())
    for (const ColumnIndex* index : indexes->second)
      release(of_buckets_, std::pair(index, index->key_of(fact.fact)));
  overtaken.insert(overtaken.end(), of_everything_.begin(), of_everything_.end());
  of_everything_.clear();
}

}  // namespace retort::planner
