// Numbers as sums of weighted terms, and how an operator changes such a sum. A term is a count, a register,
// or any gate that is not linear in those.
#pragma once

#include <map>

#include <absl/container/flat_hash_map.h>

#include "planner/encoding/encoding.hpp"

namespace retort::planner {

struct Linear {
  /// In the order of their gates. A weight of 0 stays only with a term that may be undefined.
  using Terms = std::vector<std::pair<Gate, Rational>>;

  Terms terms;
  Rational constant;
};

class LinearForms {
 public:
  LinearForms(const Encoding& encoding, const Budget& budget);

  Linear of(Gate number);
  /// `sum + weight * more`.
  Linear add(const Linear& sum, Rational weight, const Linear& more) const;

  /// Each operator that may change one of the terms, once. Nothing if a term reads a derived fact, so that
  /// any operator may.
  std::optional<std::vector<OperatorId>> changers_of(const Linear::Terms& terms);

  /// By the condition of its effects: how much they add to the sum. Nothing if that is not linear. The
  /// operator is among the last `changers_of` these terms.
  std::optional<std::map<Gate, Linear>> changes(OperatorId op, const Linear::Terms& terms);

 private:
  bool is_total(Gate term) const;
  Linear linearise(Gate number);
  bool add_update(const DynamicEffect& effect, Gate term, Rational weight, Linear& change);
  std::size_t quantity_of_register(RegisterId id) const { return encoding_.variables.size() + id; }

  const Encoding& encoding_;
  const StateDynamics& dynamics_ = *encoding_.dynamics;
  const Circuit& circuit_ = dynamics_.circuit();
  const Budget& budget_;
  Rows<OperatorId> changers_;  // By variable, and then by register.
  absl::flat_hash_map<Gate, Linear> known_;
  // By operator: the last call of `changers_of` that found it, and that found it under a term that is not
  // linear.
  std::vector<std::uint32_t> marks_;
  std::vector<std::uint32_t> opaque_marks_;
  std::uint32_t mark_ = 0;
};

}  // namespace retort::planner
