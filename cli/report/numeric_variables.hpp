// The numbers that a plan changes inside facts: the values of PDDL's fluents, and arguments such as `f` in
// `fuel(truck, f)`. The *key* of such a fact has wildcards for these numbers. An argument counts if each key
// has one fact at first, and every step that takes it gives another with the same key.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "cli/report/occurrences.hpp"
#include "cli/shell/json.hpp"
#include "planner/lifted/problem.hpp"

namespace retort::cli {

class NumericVariables {
 public:
  NumericVariables(const planner::Problem& problem, std::span<const Occurrences> steps);

  /// Nothing for an ordinary fact, and for one whose key no step touches.
  std::optional<Term> key_of(Term fact) const;
  /// A fluent may have no value at first.
  std::optional<Term> initial_fact(Term key) const { return initial_.at(key); }
  /// What the fact has in place of its key's wildcards.
  std::vector<mpq_class> numbers_in(Term fact) const;
  /// One for each wildcard.
  std::vector<std::string> names_of(Term key) const;
  /// The text of a fact with this key, before, between and after its numbers.
  std::vector<std::string> text_around_numbers(Term key) const;

 private:
  using Columns = std::vector<std::size_t>;
  /// What concerns one predicate.
  struct Uses {
    std::vector<const planner::Step*> steps;
    std::vector<planner::Copies> initial;
  };

  void choose_columns(Term example, const Uses& uses);
  bool try_columns(Symbol predicate, const Columns& columns, const Uses& uses);
  Term with(Term fact, const Columns& columns, Term number) const;

  const planner::Problem& problem_;
  absl::flat_hash_map<std::uint32_t, Columns> columns_;     // By `Symbol::index`.
  absl::flat_hash_map<Term, std::optional<Term>> initial_;  // By key.
};

/// An integer that a script can hold exactly. Any other number is text, such as `0.25` or `1/3`.
Json number_as_json(const mpq_class& number);

}  // namespace retort::cli
