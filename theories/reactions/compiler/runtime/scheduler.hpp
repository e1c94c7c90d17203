// The order of work: hands waiting and dirty rows to the kernels, oldest first, until there are none.
#pragma once

#include <map>

#include "theories/reactions/compiler/runtime/cost_model.hpp"
#include "theories/reactions/compiler/runtime/kernel_cache.hpp"
#include "theories/reactions/compiler/runtime/speculation.hpp"
#include "theories/reactions/compiler/runtime/stopwatch.hpp"

namespace retort::compiled {

class Scheduler {
 public:
  Scheduler(const Plan& plan, Store& store, Ports& ports, Worker& worker, Workers& workers,
            Stopwatch& stopwatch, bool portable);

  /// Returns when the multiset is stable. Otherwise it throws, and the store holds what there is.
  void run_until_stable();
  std::size_t instructions() const { return kernels_.instructions(); }

 private:
  bool is_on(CompiledShortCut short_cut) const { return plan_.switches.is_on(short_cut); }
  void prepare(std::size_t relation);
  void give_head_start(std::size_t relation);
  void work_off();
  void execute(const Routine& kernel);
  Word effort() const { return ports_.tried + ports_.calls; }

  void admit(std::size_t relation);
  /// How many waiting rows the scouts should take next. None if they would not pay.
  std::size_t rows_to_hint(std::size_t relation, const CostModel& model) const;
  bool admit_with_scouts(std::size_t relation, CostModel& model);

  void revisit(std::size_t relation);
  bool is_sweep_cheaper(std::size_t relation, std::size_t form) const;
  void sweep(const Join& join);
  /// If `cleans`, the rows are dirty, and each ceases to be just before its visit.
  void visit(const Join& join, std::span<const RowNumber> rows, bool cleans);
  bool is_worth_recording(const CostModel& model, std::size_t drivers) const;
  bool visit_with_scouts(const Join& join, std::size_t drivers, CostModel& model);

  const Plan& plan_;
  Store& store_;
  Ports& ports_;
  Worker& worker_;
  Workers& workers_;
  Stopwatch& stopwatch_;
  KernelCache kernels_;
  Speculation speculation_;
  std::map<const void*, CostModel>
      cost_models_;  // Of each streamed relation, and each join of a resident one.
  Buffer<RowNumber> dirty_rows_;
  Buffer<RowNumber> swept_rows_;
};

}  // namespace retort::compiled
