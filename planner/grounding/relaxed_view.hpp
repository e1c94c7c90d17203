// What formulas see while a problem is grounded: all the situations that hold only facts reached so far. A
// fact that never changes is known, one that is not reached is absent, and the rest stay open.
//
// An answer may be overtaken by a later fact. So the view notes who asked, and tells when they must ask
// again.
#pragma once

#include "planner/grounding/fact_table.hpp"
#include "planner/grounding/registers.hpp"

namespace retort::planner {

class RelaxedView final : public formulas::View {
 public:
  using Asker = std::uint32_t;

  RelaxedView(const Problem& problem, const Registers& registers, FactTable& facts, const Budget& budget)
      : problem_(problem),
        registers_(registers),
        facts_(facts),
        budget_(budget),
        algebra_(*problem.background) {}

  Term copies(Term fact) override;
  void list(Term pattern, std::vector<Term>& facts) override;
  void list_all(std::vector<Term>& facts) override;
  bool settles(const formulas::Definition& definition) const override { return definition.is_static; }

  /// Names who asks from now on, if anyone.
  void answer(std::optional<Asker> asker) {
    asker_ = asker;
    is_provisional_ = false;
  }
  /// Whether an answer since then may be overtaken.
  bool is_provisional() const { return is_provisional_; }

  /// Call it when a fact joins its relation. Adds those whose answers it overtakes.
  void announce(NumberedFact fact, std::vector<Asker>& overtaken);

 private:
  using Askers = absl::InlinedVector<Asker, 2>;

  void note(Askers& askers);
  bool is_reached(Term fact);
  void list_reached(Term pattern, std::vector<Term>& facts);
  Term with_values(Term key, Term pattern) const;
  Term copies_with_open_arguments(Term fact);
  Term are_alike(Term fact, Term other) const;

  const Problem& problem_;
  const Registers& registers_;
  FactTable& facts_;
  const Budget& budget_;
  const formulas::Algebra algebra_;

  std::optional<Asker> asker_;
  bool is_provisional_ = false;
  absl::flat_hash_map<FactId, Askers> of_facts_;
  absl::flat_hash_map<std::pair<const ColumnIndex*, std::uint64_t>, Askers> of_buckets_;
  absl::flat_hash_map<std::uint32_t, std::vector<const ColumnIndex*>> watched_;  // By `Symbol::index`.
  Askers of_everything_;
};

}  // namespace retort::planner
