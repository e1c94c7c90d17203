#include "cli/report/numeric_variables.hpp"

#include <algorithm>

#include <absl/container/flat_hash_set.h>
#include <fmt/format.h>

#include "cli/report/page.hpp"
#include "theories/reactions/formulas/numbers.hpp"

namespace retort::cli {
namespace {

bool has_number_at(Term fact, std::size_t column) {
  return formulas::is_number(formulas::unwrapped(fact[column]));
}

}  // namespace

NumericVariables::NumericVariables(const planner::Problem& problem, std::span<const Occurrences> steps)
    : problem_(problem) {
  absl::flat_hash_map<std::uint32_t, Uses> uses;
  std::vector<Term> examples;
  for (const Occurrences& each : steps) {
    for (const auto* facts : {&each.step->takes, &each.step->gives}) {
      for (const planner::Copies copies : *facts) {
        std::vector<const planner::Step*>& known = uses[copies.fact.symbol().index()].steps;
        if (known.empty()) examples.push_back(copies.fact);
        if (known.empty() || known.back() != each.step) known.push_back(each.step);
      }
    }
  }
  for (const planner::Copies copies : problem.initial) {
    const auto used = uses.find(copies.fact.symbol().index());
    if (used != uses.end()) used->second.initial.push_back(copies);
  }
  for (const Term example : examples) choose_columns(example, uses.at(example.symbol().index()));
}

/// Numbers may also be part of the key, as in `level(2, litres)`, so the fewest columns that serve are
/// chosen: any one, or else the last few, as in `at(robot, x, y)`.
void NumericVariables::choose_columns(Term example, const Uses& uses) {
  Columns numeric;
  for (std::size_t column = example.arguments().size(); column-- > 0;) {
    if (!has_number_at(example, column)) continue;
    if (try_columns(example.symbol(), {column}, uses)) return;
    numeric.insert(numeric.begin(), column);
  }
  for (std::size_t count = 2; count <= numeric.size(); ++count)
    if (try_columns(example.symbol(), Columns(numeric.end() - count, numeric.end()), uses)) return;
}

bool NumericVariables::try_columns(Symbol predicate, const Columns& columns, const Uses& uses) {
  const bool is_fluent = problem_.vocabulary.role(predicate) == planner::Role::function;
  absl::flat_hash_map<Term, std::optional<Term>> initial;
  const auto add_keys = [&](const planner::Step::Facts& facts, absl::flat_hash_set<Term>& keys) {
    return std::ranges::all_of(facts, [&](planner::Copies copies) {
      if (copies.fact.symbol() != predicate) return true;
      const auto has_number = [&](std::size_t column) { return has_number_at(copies.fact, column); };
      return copies.count == 1 && std::ranges::all_of(columns, has_number) &&
             keys.insert(with(copies.fact, columns, planner::Vocabulary::any_number)).second;
    });
  };
  for (const planner::Step* step : uses.steps) {
    absl::flat_hash_set<Term> taken;
    absl::flat_hash_set<Term> given;
    if (!add_keys(step->takes, taken) || !add_keys(step->gives, given)) return false;
    if (!is_fluent && taken != given) return false;
    for (const Term key : given) initial.try_emplace(key);
  }
  for (const auto [fact, count] : uses.initial) {
    const auto known = initial.find(with(fact, columns, planner::Vocabulary::any_number));
    if (known == initial.end()) continue;
    if (known->second || count > 1) return false;
    known->second = fact;
  }
  columns_[predicate.index()] = columns;
  initial_.insert(initial.begin(), initial.end());
  return true;
}

Term NumericVariables::with(Term fact, const Columns& columns, Term number) const {
  std::vector<Term> arguments(fact.arguments().begin(), fact.arguments().end());
  for (const std::size_t column : columns) arguments[column] = number;
  return problem_.program->terms.make(fact.symbol(), arguments);
}

std::optional<Term> NumericVariables::key_of(Term fact) const {
  const auto columns = columns_.find(fact.symbol().index());
  if (columns == columns_.end()) return std::nullopt;
  const Term key = with(fact, columns->second, planner::Vocabulary::any_number);
  return initial_.contains(key) ? std::optional(key) : std::nullopt;
}

std::vector<mpq_class> NumericVariables::numbers_in(Term fact) const {
  std::vector<mpq_class> numbers;
  for (const std::size_t column : columns_.at(fact.symbol().index()))
    numbers.push_back(formulas::to_mpq(formulas::unwrapped(fact[column])));
  return numbers;
}

std::vector<std::string> NumericVariables::names_of(Term key) const {
  const Columns& columns = columns_.at(key.symbol().index());
  std::vector<std::string> names(columns.size(), abridged(problem_.vocabulary.spell(key)));
  for (std::size_t i = 0; columns.size() > 1 && i < columns.size(); ++i)
    names[i] += fmt::format(", argument {}", columns[i] + 1);
  return names;
}

/// The numbers stand where the texts of two such facts differ, whatever the notation and the names.
std::vector<std::string> NumericVariables::text_around_numbers(Term key) const {
  const Columns& columns = columns_.at(key.symbol().index());
  const std::string zeros = problem_.vocabulary.spell(with(key, columns, Term::small(0)));
  const std::string ones = problem_.vocabulary.spell(with(key, columns, Term::small(1)));
  std::vector<std::string> pieces(1);
  for (std::size_t at = 0; at < zeros.size(); ++at) {
    if (zeros[at] == ones[at]) {
      pieces.back() += zeros[at];
    } else {
      pieces.emplace_back();
    }
  }
  for (std::string& piece : pieces) piece = abridged(piece);
  return pieces;
}

Json number_as_json(const mpq_class& number) {
  constexpr std::size_t bits_of_a_double = 53;
  constexpr std::size_t longest_fraction = 24;
  if (number.get_den() == 1 && mpz_sizeinbase(number.get_num_mpz_t(), 2) <= bits_of_a_double)
    return number.get_num().get_si();
  const std::string exact = formulas::spell_number(number);
  return exact.size() <= longest_fraction ? exact : abridged(formulas::spell_decimal(number));
}

}  // namespace retort::cli
