#include "engine/narrowing/bytecode/liveness.hpp"

#include <set>

#include "engine/language/terms/walk.hpp"

namespace retort::bytecode {
namespace {

/// One pass from the end suffices, because a function's code is a tree whose jumps all go forward.
class Liveness {
 public:
  Liveness(const Program& program, Code& code) : program_(program), code_(code) {}

  void run(Address first, Poller& poller) {
    for (auto at = static_cast<Address>(code_.instructions.size()); at-- > first;) {
      Instruction& instruction = code_.instructions[at];
      if (ends_block(instruction.op)) at_block_[at + 1] = std::exchange(live_, {});
      step_back(instruction);
      poller.poll(1 + instruction.saved.size());
    }
  }

 private:
  static bool ends_block(Op op) {
    return op == Op::tail_call || op == Op::give || op == Op::give_ahead || op == Op::fail ||
           op == Op::select || op == Op::branch;
  }

  void use(std::span<const Slot> slots) {
    for (const Slot slot : slots)
      if (slot >= 0) live_.insert(slot);
  }
  void use(Slot slot) { use({&slot, 1}); }

  void define(Slot first, std::size_t count = 1) {
    live_.erase(live_.lower_bound(first), live_.lower_bound(first + static_cast<Slot>(count)));
  }

  void save(Instruction& instruction) { instruction.saved = code_.store({live_.begin(), live_.end()}); }

  void follow_cases(const Instruction& instruction) {
    const Switch& table = *instruction.cases;
    for (const Case& one : table.cases) {
      std::set<Slot> needed = std::move(at_block_.extract(one.jump).mapped());
      for (std::uint32_t i = 0; i < one.arity; ++i) needed.erase(instruction.target + static_cast<Slot>(i));
      live_.merge(needed);
    }
    use(table.also_demanded);
  }

  void follow_alternatives(const Instruction& instruction) {
    if (instruction.jump != 0) live_.merge(at_block_.extract(instruction.jump).mapped());
    for (const auto& [left, right] : code_.tests[instruction.table])
      for (const Term side : {left, right})
        for (const std::size_t slot : variables_of(side)) use(static_cast<Slot>(slot));
  }

  /// An instruction that goes on after waiting saves what the next one needs; one that starts again saves
  /// its operands too.
  void step_back(Instruction& instruction) {
    const Op op = instruction.op;
    switch (op) {
      case Op::construct:
      case Op::suspend:
      case Op::speculate:
      case Op::fresh:
      case Op::mark: define(instruction.target); break;
      case Op::renew:
        define(instruction.target);
        use(instruction.a);
        break;
      case Op::call:
      case Op::enclose:
      case Op::routine:
        define(instruction.target);
        save(instruction);
        if (op == Op::enclose) use(instruction.b);
        break;
      case Op::join:
        define(instruction.target);
        save(instruction);
        use(std::array{instruction.a, instruction.b});
        break;
      case Op::compute:
      case Op::add:
      case Op::subtract:
      case Op::compare:
      case Op::expose:
        define(instruction.target, op == Op::expose ? program_[instruction.symbol].arity : 1);
        use(std::array{instruction.a, instruction.b});
        use(instruction.operands);
        save(instruction);
        break;
      case Op::select:
      case Op::branch: follow_cases(instruction); [[fallthrough]];
      case Op::force:
        use(instruction.a);
        save(instruction);
        break;
      case Op::choose:
        follow_alternatives(instruction);
        save(instruction);
        break;
      case Op::give_ahead: use(instruction.b); [[fallthrough]];
      case Op::give:
      case Op::commit: use(instruction.a); break;
      case Op::tail_call:
      case Op::count_match:
      case Op::trace:
      case Op::fail: break;
    }
    use(instruction.operands);
  }

  const Program& program_;
  Code& code_;
  std::set<Slot> live_;
  absl::flat_hash_map<Address, std::set<Slot>> at_block_;
};

}  // namespace

void choose_saved_registers(const Program& program, Code& code, Address first, Poller poller) {
  Liveness(program, code).run(first, poller);
}

}  // namespace retort::bytecode
