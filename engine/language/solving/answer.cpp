#include "engine/language/solving/answer.hpp"

#include <algorithm>

#include "engine/language/program/canonical.hpp"
#include "engine/language/terms/walk.hpp"

namespace retort {
namespace {

Term rename_variables(const Program& program, Term term, const Budget& budget,
                      const std::function<Term(std::size_t)>& name) {
  const auto rename = [&](Term part) -> std::optional<Term> {
    if (part.is_variable()) return name(part.variable_index());
    return part.is_ground() ? std::optional(part) : std::nullopt;
  };
  return canonical(program, rewrite(program.terms, term, rename, budget), budget);
}

/// The term's variables in an order that does not depend on their names. Inside a multiset the order of
/// occurrence does, so each variable is ranked by how the term looks with it alone marked; then the first is
/// fixed, which tells apart those that were alike, and so on.
std::vector<std::size_t> order_variables(const Program& program, Term term, const Budget& budget) {
  constexpr std::size_t most_to_rank = 12;
  std::vector<std::size_t> order = variables_of(term, budget);
  if (term.is_plain() || order.size() > most_to_rank) return order;
  for (std::size_t fixed = 0; fixed + 1 < order.size(); ++fixed) {
    const auto with_marked = [&](std::size_t marked) {
      return rename_variables(program, term, budget, [&](std::size_t variable) {
        const std::size_t place = std::ranges::find(order, variable) - order.begin();
        return Term::variable(place < fixed ? place : variable == marked ? fixed : fixed + 1);
      });
    };
    std::vector<Term> looks(order.size() - fixed);
    std::transform(order.begin() + fixed, order.end(), looks.begin(), with_marked);
    const auto least = order.begin() + fixed + (std::ranges::min_element(looks, TermLess()) - looks.begin());
    std::rotate(order.begin() + fixed, least, least + 1);
  }
  return order;
}

}  // namespace

bool AnswerSet::insert(Answer& answer) {
  const auto shown = [&] {
    std::vector<Term> terms;
    for (std::size_t i = 0; i < answer.values.size(); ++i)
      if (!goal_.variables[i].starts_with('_')) terms.push_back(answer.values[i]);
    terms.insert(terms.end(), answer.waiting.begin(), answer.waiting.end());
    return program_.terms.list(terms);
  };
  const auto transform = [&](const std::function<Term(Term)>& change) {
    std::ranges::transform(answer.values, answer.values.begin(), change);
    std::ranges::transform(answer.waiting, answer.waiting.begin(), change);
  };

  transform([&](Term term) { return canonical(program_, term, budget_); });
  if (!std::ranges::all_of(answer.values, &Term::is_ground) || !answer.waiting.empty()) {
    // Variables that only hidden values hold get the numbers after the rest.
    absl::flat_hash_map<std::size_t, std::size_t> numbers;
    for (const std::size_t variable : order_variables(program_, shown(), budget_))
      numbers.try_emplace(variable, numbers.size());
    transform([&](Term term) {
      return rename_variables(program_, term, budget_, [&](std::size_t variable) {
        return Term::variable(numbers.try_emplace(variable, numbers.size()).first->second);
      });
    });
  }
  return seen_.insert(shown());
}

}  // namespace retort
