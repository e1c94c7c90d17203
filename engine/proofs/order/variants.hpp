// The forms that mutations at the top can give a partial data term, under any strongly regular axioms.
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "engine/base/limits/budget.hpp"
#include "engine/calculi/linear_axioms.hpp"

namespace retort::proofs {

/// An instance of an axiom, in the direction of the approximation order.
struct Mutation {
  Term from;
  Term to;
};

struct Variant {
  Term term;
  Mutation first;  ///< On a shortest way here. It may need the arguments to be mutated beforehand.
};

class Variants {
 public:
  /// Some axioms give a term no end of variants. This many of the nearest are found.
  static constexpr std::size_t most = 4096;

  Variants(const Program& program, const LinearAxioms& axioms, const Budget& budget)
      : program_(program), axioms_(axioms), budget_(budget) {}

  /// The term itself comes first. Variants that differ only by equal total arguments count as one.
  const std::deque<Variant>& of(Term term);

 private:
  using Bindings = std::vector<Term>;

  std::vector<Mutation> mutations_of(Term term);
  std::vector<Bindings> match_arguments(Term term, Term pattern, std::vector<Bindings> so_far);
  std::vector<Bindings> match(Term term, Term pattern, std::vector<Bindings> so_far);
  bool equate(const Joinability& condition, Bindings& bindings) const;
  Term key_of(Term term) const;

  const Program& program_;
  const LinearAxioms& axioms_;
  const Budget& budget_;
  std::map<std::uint64_t, std::deque<Variant>> known_;  // By the term's word.
  std::size_t nesting_ = 0;
};

/// Counts one level of a recursion through algebraic constructors, and throws `TooLarge` past a safe depth.
class Nesting {
 public:
  explicit Nesting(std::size_t& depth);
  Nesting(const Nesting&) = delete;
  Nesting& operator=(const Nesting&) = delete;
  ~Nesting() { --depth_; }

 private:
  std::size_t& depth_;
};

}  // namespace retort::proofs
