// What the joins in one routine share while they are lowered.
#pragma once

#include "theories/reactions/compiler/columns/store.hpp"
#include "theories/reactions/compiler/lowering/functions.hpp"
#include "theories/reactions/compiler/lowering/rows.hpp"
#include "theories/reactions/compiler/plan/plan.hpp"

namespace retort::compiled {

struct Stage;

/// The routines of entry.hpp, each made when it is first called.
class Entries {
 public:
  explicit Entries(std::deque<Routine>& routines) : routines_(routines) {}

  const Routine& routine_for(const Stage& stage, std::size_t relation);

 private:
  std::deque<Routine>& routines_;
  std::map<std::size_t, const Routine*> known_;
};

/// All that code is generated from and for.
struct Stage {
  const Program& program;
  const Plan& plan;
  Store& store;
  Ports& ports;
  Functions& functions;
  Entries& entries;
  Workers& workers;
  Budget& budget;
  bool is_traced;
  bool is_observed;
};

/// What a join does with a combination that could fire. All but the first two change nothing.
enum class Purpose {
  fire,
  fire_at_priority,  ///< Only if it has the priority in the ports.
  record,            ///< Appends its rows to the notes.
  hint,              ///< For the first one, stores the first partner's row at `hint`.
  /// Hands its leader's row to the worker, after the tests that cannot fail. With no leader, its priority and
  /// its rows, unless the ports have a priority that is no greater.
  offer,
};

/// A routine that runs joins. It keeps the running totals in locals.
struct Kernel {
  Kernel(const Stage& lowered, Routine& routine) : stage(lowered), code(routine, lowered.ports.globals) {}

  Rows rows(std::size_t relation) {
    return {code, stage.store[relation], stage.plan.relations[relation].loses_rows};
  }

  bool is_on(CompiledShortCut short_cut) const { return stage.plan.switches.is_on(short_cut); }

  /// What is tried between these two is the form's doing. Each way out of a join closes its tally.
  void open_tally(std::size_t form);
  void close_tally();
  /// After the last of those.
  void end_join() { reaction_.reset(); }
  void count_firings(Operand times);
  /// Lets lesser priorities fire, and goes to `cut_short` if the kernel must return.
  void yield(Label cut_short);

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
  /// For a service that reports progress: the reaction at work, and its tries since the tally was opened.
  std::optional<std::size_t> reaction_;
  const Operand tried_before_ = code.copy(tried);
};

}  // namespace retort::compiled
