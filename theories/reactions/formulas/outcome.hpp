// What a reaction's guards and effects come to, once its variables have values.
#pragma once

#include "theories/reactions/formulas/interpreter.hpp"
#include "theories/reactions/reaction.hpp"

namespace retort::formulas {

/// One effect from `Op::need` to `Op::assign`, on one element.
struct Change {
  Op kind;
  Term condition;
  Term target;
  Term amount;
};

/// Each part is a value if the interpreter's view is of one multiset.
struct Outcome {
  Term applies = no;  ///< If it is `no`, the rest may be incomplete.
  std::vector<Change> changes;
  Term cost = Term::small(0);
};

/// The interpreter has the reaction's bindings. Its patterns are taken to match.
Outcome fire(const Reaction& reaction, Interpreter& interpreter);

/// The first part of `fire`: it evaluates the guards, and the effects' conditions and operands, and no more.
std::vector<Change> changes_of(const Reaction& reaction, Interpreter& interpreter);

struct Difference {
  Term element;
  std::int64_t copies;  ///< Not 0.
};

/// What the changes of a firing that applies do to one multiset. Throws a runtime `Error` at a count above
/// `most_copies`.
std::vector<Difference> differences(std::span<const Change> changes, std::int64_t most_copies,
                                    Interpreter& interpreter);

/// How many copies of an element the changes need and take in all.
struct Demand {
  Term element;
  std::vector<const Change*> changes;
};
std::vector<Demand> demands_of(std::span<const Change> changes);

/// The numbers that the changes leave, by the pattern that finds each. Those on one number apply in order.
absl::flat_hash_map<Term, Term> updated_values(std::span<const Change> changes, Interpreter& interpreter);

inline bool is_update(Op kind) {
  return kind >= Op::increase && kind <= Op::assign;
}

/// Visits each effect from `Op::need` to `Op::worsen` in a tree of them.
void for_each_leaf(Term effect, absl::FunctionRef<void(Op, Term)> visit);

}  // namespace retort::formulas
