// What the joins in one routine share while they are lowered.
#pragma once

#include "theories/reactions/compiler/columns/store.hpp"
#include "theories/reactions/compiler/lowering/functions.hpp"
#include "theories/reactions/compiler/lowering/rows.hpp"
#include "theories/reactions/compiler/plan/plan.hpp"

namespace retort::compiled {

/// All that code is generated from and for.
struct Stage {
  const Program& program;
  const Plan& plan;
  Store& store;
  Ports& ports;
  Functions& functions;
  Workers& workers;
  Budget& budget;
};

/// A routine that runs joins. It keeps the running totals in locals.
struct Kernel {
  Kernel(const Stage& lowered, Routine& routine) : stage(lowered), code(routine, lowered.ports.globals) {}

  Rows rows(std::size_t relation) {
    return {code, stage.store[relation], stage.plan.relations[relation].loses_rows};
  }

  bool is_on(CompiledShortCut short_cut) const { return stage.plan.switches.is_on(short_cut); }

  /// What is tried and fired between these two is the form's doing.
  void open_tally(std::size_t form) { tally(form, Op::minus); }
  void close_tally(std::size_t form) { tally(form, Op::plus); }
  /// Fails if the work should end. Cheap, as it asks only now and then.
  void poll(Label stopped);
  /// Fails unless the budget has room for one more firing.
  void claim_step(Label stopped);
  void leave(Op how);

  const Stage& stage;
  Builder code;
  const Operand tried = code.copy(code.global(stage.ports.tried));
  const Operand fired = code.copy(code.global(stage.ports.fired));

 private:
  void tally(std::size_t form, Op sign);
};

}  // namespace retort::compiled
