#include "theories/reactions/compiler/lowering/kernel.hpp"

#include <algorithm>

#include "theories/reactions/compiler/code/worker.hpp"

namespace retort::compiled {
namespace {

// A call out of generated code is dear, so it comes only about once a millisecond.
constexpr Word tries_between_polls = 1 << 18;
constexpr Word steps_claimed_at_once = 1 << 14;

}  // namespace

void Kernel::poll(Label stopped) {
  const Service ask = [](Worker& worker, std::span<const Word> counts) {
    worker.poll();
    return counts[0] + tries_between_polls;
  };
  const Operand limit = code.global(stage.ports.tried_limit);
  code.serve_if(tried, Test::at_least, limit, ask, limit, stopped);
}

void Kernel::claim_step(Label stopped) {
  const Service claim = [&spent = stage.ports.spent](Worker& worker, std::span<const Word> counts) {
    worker.budget.spend(counts[0] - std::exchange(spent, counts[0]));
    worker.budget.allows_step();
    worker.poll();
    return counts[0] + std::min(worker.budget.steps_left(), steps_claimed_at_once);
  };
  const Operand limit = code.global(stage.ports.fired_limit);
  code.serve_if(fired, Test::at_least, limit, claim, limit, stopped);
}

void Kernel::leave(Op how) {
  code.move(code.global(stage.ports.tried), tried);
  code.move(code.global(stage.ports.fired), fired);
  code.emit({how});
}

void Kernel::tally(std::size_t form, Op sign) {
  const Ports::Tally& counts = stage.ports.tallies[stage.plan.forms[form].reaction];
  code.update(code.global(counts.tried), sign, tried);
  code.update(code.global(counts.fired), sign, fired);
}

}  // namespace retort::compiled
