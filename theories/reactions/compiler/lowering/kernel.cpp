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
  const Service ask = [reaction = reaction_](Worker& worker, std::span<const Word> counts) {
    worker.poll();
    if (worker.on_progress) worker.on_progress(reaction, counts[0] - counts[2]);
    return counts[0] + tries_between_polls;
  };
  const Operand limit = code.global(stage.ports.tried_limit);
  code.serve_if(tried, Test::at_least, limit, ask, limit, stopped, {&tried_before_, 1});
}

void Kernel::claim_step(Label stopped) {
  const Service claim = [&spent = stage.ports.spent](Worker& worker, std::span<const Word> counts) {
    worker.budget.spend(counts[0] - std::exchange(spent, counts[0]));
    worker.budget.allows_step();
    worker.poll();
    const Word wanted = worker.wants_each_step ? worker.on_progress(std::nullopt, 0) : steps_claimed_at_once;
    return counts[0] + std::min(worker.budget.steps_left(), wanted);
  };
  const Operand limit = code.global(stage.ports.fired_limit);
  code.serve_if(fired, Test::at_least, limit, claim, limit, stopped);
}

void Kernel::leave(Op how) {
  code.move(code.global(stage.ports.tried), tried);
  code.move(code.global(stage.ports.fired), fired);
  code.emit({how});
}

void Kernel::open_tally(std::size_t form) {
  reaction_ = stage.plan.forms[form].reaction;
  code.move(tried_before_, tried);
}

void Kernel::close_tally() {
  code.update(code.global(stage.ports.tallies[*reaction_].tried), Op::plus,
              code.compute(Op::minus, tried, tried_before_));
}

void Kernel::count_firings(Operand times) {
  code.update(fired, Op::plus, times);
  code.update(code.global(stage.ports.tallies[*reaction_].fired), Op::plus, times);
}

void Kernel::yield(Label cut_short) {
  close_tally();
  code.move(code.global(stage.ports.tried), tried);
  code.move(code.global(stage.ports.fired), fired);
  const Operand must_return = code.serve(
      [](Worker& worker, std::span<const Word> /*none*/) { return worker.on_yield(); }, {}, cut_short);
  code.move(tried, code.global(stage.ports.tried));
  code.move(fired, code.global(stage.ports.fired));
  code.move(tried_before_, tried);
  code.branch(must_return, Test::unequal, constant(0), cut_short);
}

}  // namespace retort::compiled
