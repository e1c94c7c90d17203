// Hands rows to the kernels until the multiset is stable. This is semi-naive evaluation (Bancilhon, 1986) in
// the form that CHR uses (Duck and others, 2004): only a row that is new or has changed *drives* a join, and
// looks for partners among the rest. It keeps the invariant of plan/plan.hpp, so when no row is waiting or
// dirty, no reaction applies.
//
// A streamed relation's waiting rows are *admitted*, oldest first: each drives its joins, and settles if it
// survives. A resident relation is first *swept*: all its rows drive a join. Afterwards only the dirty ones
// are *revisited*. So it is with an eager relation, but while few of its rows are dirty, as when each firing
// enables the next, one kernel *pursues* them.
//
// Either goes by batches. Where the `CostModel` expects a batch to pay for threads, they search it ahead: see
// speculation.hpp.
#pragma once

#include <map>

#include "theories/reactions/compiler/runtime/cost_model.hpp"
#include "theories/reactions/compiler/runtime/kernel_runner.hpp"
#include "theories/reactions/compiler/runtime/speculation.hpp"

namespace retort::compiled {

class Scheduler {
 public:
  explicit Scheduler(KernelRunner& runner);

  /// Returns when the multiset is stable. Otherwise it throws, and the store holds what there is.
  void run_until_stable();

 private:
  bool is_on(CompiledShortCut short_cut) const { return plan_.switches.is_on(short_cut); }
  void give_head_start(std::size_t relation);
  void run_to_fixpoint();
  void execute(const Routine& kernel) { runner_.execute(kernel); }
  Word effort() const { return ports_.tried + ports_.calls; }

  /// One batch of the waiting rows.
  void admit(std::size_t relation);
  /// How many waiting rows the threads should find hints for. None if that would not pay.
  std::size_t rows_to_hint(std::size_t relation, const CostModel& model) const;
  /// These `_with_` functions return false if they have fired nothing, and the batch is still to be done.
  bool admit_with_hints(std::size_t relation, CostModel& model);

  void pursue(std::size_t relation);
  void revisit(std::size_t relation);
  bool is_sweep_cheaper(std::size_t relation, std::size_t form) const;
  void sweep(const Join& join);
  /// If `cleans`, the rows are dirty, and each ceases to be just before its visit.
  void visit(const Join& join, std::span<const RowNumber> rows, bool cleans);
  bool is_worth_recording(const CostModel& model, std::size_t drivers) const;
  bool visit_with_records(const Join& join, std::size_t drivers, CostModel& model);

  const Plan& plan_;
  Store& store_;
  Ports& ports_;
  Worker& worker_;
  Workers& workers_;
  KernelRunner& runner_;
  KernelCache& kernels_;
  Speculation speculation_;
  // Of each streamed relation, and each join of a resident one.
  std::map<const void*, CostModel> cost_models_;
  Buffer<RowNumber> dirty_rows_;
  Buffer<RowNumber> swept_rows_;
  Buffer<RowNumber> moved_rows_;
};

}  // namespace retort::compiled
