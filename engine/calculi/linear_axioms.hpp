// The axioms as rewrite rules (section 6.2), so that a mutation can be treated much like a call.
#pragma once

#include <span>
#include <vector>

#include "engine/language/program/program.hpp"

namespace retort {

/// Each axiom gives a rule in each direction, or one rule if the two are variants. A variable that repeats
/// in a head becomes a joinability condition.
class LinearAxioms {
 public:
  explicit LinearAxioms(const Program& program);

  /// The rules of every constructor of this constructor's datatype.
  std::span<const Rule> of_datatype(Symbol constructor) const;

 private:
  const Program& program_;
  std::vector<std::vector<Rule>> by_datatype_;
};

}  // namespace retort
