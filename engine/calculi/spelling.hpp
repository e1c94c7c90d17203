// The run of the paper's rules that each derived step stands for.
#pragma once

#include <functional>

#include "engine/calculi/step.hpp"

namespace retort::calculi {

/// A derived step that is being spelled out. A rule puts its new statements where the old one stood, so a run
/// goes from left to right through the statements that it has made.
struct Run {
  const Move move;
  const AdmissibleGoal& goal;
  const Setting& setting;
  /// Transforms `goal` by one of the paper's rules.
  const std::function<void(const Move&)> take;
  std::uint32_t place = move.place;

  const Statement& statement() const { return goal.statements[place]; }
  void apply(const Transformation& transformation, bool flipped = false, const Rule* rule = nullptr) const {
    take({&transformation, rule, place, flipped});
  }
};

void spell_pass(Run& run);
void spell_apply_rule(Run& run);
void spell_bind_join(Run& run);
void spell_bind_approx(Run& run);
void spell_settle(Run& run);
void spell_pick(Run& run);
void spell_pick_and_keep(Run& run);
void spell_merge(Run& run);

}  // namespace retort::calculi
