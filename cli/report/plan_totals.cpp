#include "cli/report/plan_totals.hpp"

#include <algorithm>

#include "cli/report/page.hpp"
#include "planner/lifted/costs.hpp"
#include "theories/reactions/formulas/numbers.hpp"

namespace retort::cli {
namespace {

using planner::Count;

/// A row for each key, in the order in which the keys were first asked for.
template <typename Key, typename Row>
class Ledger {
 public:
  Row& operator[](Key key) {
    const auto [place, is_new] = places_.try_emplace(key, rows_.size());
    if (is_new) rows_.emplace_back(key, Row());
    return rows_[place->second].second;
  }

  bool contains(Key key) const { return places_.contains(key); }

  /// The rows with the greatest `weight(row)`, each as `spell(key, row)`.
  template <typename Weight, typename Spell>
  Json as_table(std::size_t most_rows, const Weight& weight, const Spell& spell) && {
    std::ranges::stable_sort(rows_, std::greater(), [&](const auto& each) { return weight(each.second); });
    Json listed = Json::array();
    for (const auto& [key, row] : std::span(rows_).first(std::min(rows_.size(), most_rows)))
      listed.push_back(spell(key, row));
    return {{"count", rows_.size()}, {"rows", std::move(listed)}};
  }

 private:
  absl::flat_hash_map<Key, std::size_t> places_;
  std::vector<std::pair<Key, Row>> rows_;
};

/// A fact that one step takes and gives back is neither used up nor made.
Json fact_totals(const planner::Problem& problem, std::span<const Occurrences> steps,
                 const NumericVariables& variables, std::size_t most_rows) {
  struct Row {
    Count first = 0;
    Count made = 0;
    Count used = 0;
  };
  Ledger<Term, Row> ledger;
  for (const auto& [step, times, first] : steps) {
    absl::flat_hash_map<Term, Count> gains;
    for (const auto [fact, count] : step->takes) gains[fact] -= count;
    for (const auto [fact, count] : step->gives) gains[fact] += count;
    for (const auto* facts : {&step->takes, &step->gives}) {
      for (const planner::Copies copies : *facts) {
        const Count gain = std::exchange(gains[copies.fact], 0);
        if (gain == 0 || variables.key_of(copies.fact)) continue;
        Row& row = ledger[copies.fact];
        (gain > 0 ? row.made : row.used) += std::abs(gain) * times;
      }
    }
  }
  for (const auto [fact, count] : problem.initial)
    if (ledger.contains(fact)) ledger[fact].first = count;
  return std::move(ledger).as_table(
      most_rows, [](const Row& row) { return std::pair(row.made != row.used, row.made + row.used); },
      [&](Term fact, const Row& row) {
        return Json::array({abridged(problem.vocabulary.spell(fact)), row.first, row.made, row.used,
                            row.first + row.made - row.used});
      });
}

Json number_totals(std::span<const Occurrences> steps, const NumericVariables& variables,
                   std::size_t most_rows) {
  struct Row {
    Count updates = 0;
    mpq_class assigned;  // The first value of a fluent that had none.
    mpq_class up;
    mpq_class down;
  };
  using Number = std::pair<Term, std::size_t>;  // A key, and one of its wildcards.
  Ledger<Number, Row> ledger;
  for (const auto& [step, times, first] : steps) {
    absl::flat_hash_map<Term, std::vector<mpq_class>> before;
    for (const planner::Copies taken : step->takes)
      if (const auto key = variables.key_of(taken.fact)) before[*key] = variables.numbers_in(taken.fact);
    for (const planner::Copies given : step->gives) {
      const std::optional<Term> key = variables.key_of(given.fact);
      if (!key) continue;
      const std::vector<mpq_class> after = variables.numbers_in(given.fact);
      for (std::size_t i = 0; i < after.size(); ++i) {
        Row& row = ledger[{*key, i}];
        row.updates += times;
        if (before.contains(*key)) {
          const mpq_class gain = (after[i] - before[*key][i]) * times;
          (gain > 0 ? row.up : row.down) += abs(gain);
        } else {
          row.assigned = after[i];
        }
      }
    }
  }
  return std::move(ledger).as_table(
      most_rows, [](const Row& row) { return row.updates; },
      [&](Number number, const Row& row) {
        const auto [key, i] = number;
        const std::optional<Term> initial = variables.initial_fact(key);
        const mpq_class first = initial ? variables.numbers_in(*initial)[i] : row.assigned;
        return Json::array({variables.names_of(key)[i], initial ? number_as_json(first) : Json(),
                            number_as_json(row.up), number_as_json(row.down),
                            number_as_json(first + row.up - row.down)});
      });
}

/// Steps with the same `group(label)` share a row, which is called `name(group)`.
template <typename Group, typename Name>
Json step_totals(const planner::Problem& problem, std::span<const Occurrences> steps, const Group& group,
                 const Name& name, std::size_t most_rows) {
  struct Row {
    Count times = 0;
    mpq_class cost;
    std::size_t first = 0;
  };
  Ledger<std::invoke_result_t<Group, Term>, Row> ledger;
  for (const auto& [step, times, first] : steps) {
    Row& row = ledger[group(step->label)];
    if (row.times == 0) row.first = first;
    row.times += times;
    row.cost += formulas::to_mpq(step->exact_cost) * times;
  }
  return std::move(ledger).as_table(
      most_rows, [](const Row& row) { return row.times; },
      [&](auto key, const Row& row) {
        return Json::array(
            {abridged(name(key)), row.times, planner::spell_cost(problem, row.cost), row.first});
      });
}

}  // namespace

Json totals_of(const planner::Problem& problem, std::span<const Occurrences> steps,
               const NumericVariables& variables, std::size_t most_rows) {
  const auto action_of = [&](Term label) { return problem.action_of(label); };
  const auto action_name = [&](std::size_t action) { return problem.name_of(problem.actions[action]); };
  const auto itself = [](Term label) { return label; };
  const auto step_name = [&](Term label) { return problem.vocabulary.spell(label); };
  return {{"facts", fact_totals(problem, steps, variables, most_rows)},
          {"numbers", number_totals(steps, variables, most_rows)},
          {"actions", step_totals(problem, steps, action_of, action_name, most_rows)},
          {"steps", step_totals(problem, steps, itself, step_name, most_rows)}};
}

}  // namespace retort::cli
