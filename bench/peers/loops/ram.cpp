// An interpreter for the RAM machine, and the program that adds up 1..n.

#include <vector>

#include "bench/peers/loops/text.hpp"
#include "bench/peers/loops/workloads.hpp"

namespace retort::loops {
namespace {

enum class Operation { add, subtract, jump, jump_if_zero, halt };

struct Instruction {
  Operation operation;
  Number source;
  /// A cell of the memory, or for a jump a label.
  Number target;
};

// Not inlined, so that the compiler cannot specialise it for the one program.
[[gnu::noinline]] void interpret(const std::vector<Instruction>& program, std::vector<Number>& memory) {
  for (Number label = 1;;) {
    const auto& [operation, source, target] = program[label - 1];
    ++label;
    switch (operation) {
      case Operation::add: memory[target] += memory[source]; break;
      case Operation::subtract: memory[target] -= memory[source]; break;
      case Operation::jump: label = target; break;
      case Operation::jump_if_zero:
        if (memory[source] == 0) label = target;
        break;
      case Operation::halt: return;
    }
  }
}

}  // namespace

void ram(Number size) {
  using enum Operation;
  std::vector<Number> memory{0, 1, size, 0};
  interpret({{jump_if_zero, 2, 5}, {add, 2, 3}, {subtract, 1, 2}, {jump, 0, 1}, {halt, 0, 0}}, memory);
  Lines lines;
  for (std::size_t cell = 1; cell < memory.size(); ++cell)
    lines.add(FMT_COMPILE("Mem({}, {})"), cell, memory[cell]);
}

}  // namespace retort::loops
