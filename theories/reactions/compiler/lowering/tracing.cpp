// Tells a monitor of each firing. No row is updated in place while it listens, so each product is an
// addition.

#include "theories/reactions/compiler/code/worker.hpp"
#include "theories/reactions/compiler/lowering/joins.hpp"

namespace retort::compiled {

void JoinLowering::trace_product(Term shape, std::span<const Operand> cells, Operand copies) {
  const Service note = [shape](Worker& worker, std::span<const Word> words) {
    if (words[0] != 0)
      worker.products.push_back(
          {Row{shape, as_terms(words.subspan(1))}.term(worker.program.terms), words[0] / 2});
    return Word{0};
  };
  std::vector<Operand> operands{copies};
  operands.insert(operands.end(), cells.begin(), cells.end());
  code_.serve(note, std::move(operands), site_.failure);
}

// A removed row keeps its cells until its relation is compacted.
void JoinLowering::trace_firing() {
  std::vector<Operand> operands{kernel_.fired};
  for (const Step& step : steps_) operands.push_back(step.row);
  const Service tell = [&stage = kernel_.stage, &form = form_, &join = join_](Worker& worker,
                                                                              std::span<const Word> words) {
    std::vector<Counted> met(form.source->patterns().size());
    for (std::size_t level = 0; level < join.levels.size(); ++level) {
      const Slot& filled = stage.plan.slot_of(join, level);
      for (const std::size_t pattern : filled.origins)
        met[pattern] = {stage.store[filled.relation].element(words[1 + level], worker.program.terms),
                        form.source->copies_for(pattern)};
    }
    worker.budget.spend(words[0] - std::exchange(stage.ports.spent, words[0]));
    const std::size_t taken = form.source->taken.size();
    worker.on_firing({form.reaction, std::span(met).first(taken), std::span(met).subspan(taken),
                      std::exchange(worker.products, {})});
    return Word{0};
  };
  code_.serve(tell, std::move(operands), site_.failure);
}

}  // namespace retort::compiled
