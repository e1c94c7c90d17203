#include "theories/reactions/compiler/native/registers.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

namespace retort::compiled {
namespace {

std::vector<Lifetime> lifetimes_in(const Routine& routine) {
  std::vector<Lifetime> lifetimes(routine.locals);
  // For each instruction, the last one that jumps back to it.
  std::map<std::size_t, std::size_t> loop_ends;
  for (std::size_t position = 0; position < routine.code.size(); ++position) {
    const Instruction& instruction = routine.code[position];
    const auto note = [&](Operand operand) {
      if (!operand.is_local()) return;
      Lifetime& life = lifetimes[operand.value];
      life = {std::min(life.first, position), position, life.weight + std::exp2(instruction.heat)};
    };
    std::ranges::for_each(instruction.operands, note);
    note(instruction.result);
    if (instruction.target != no_label && routine.places[instruction.target] <= position)
      loop_ends[routine.places[instruction.target]] = position;
  }
  // What is set before a loop and used in it is needed until the loop's last turn.
  for (Lifetime& life : lifetimes)
    for (auto loop = loop_ends.upper_bound(life.first); loop != loop_ends.end() && loop->first <= life.last;
         ++loop)
      life.last = std::max(life.last, loop->second);
  return lifetimes;
}

}  // namespace

std::vector<Lifetime> allocate_registers(const Routine& routine, std::size_t registers) {
  std::vector<Lifetime> lifetimes = lifetimes_in(routine);
  std::vector<std::size_t> order(lifetimes.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t local) { return lifetimes[local].weight; });
  // For each register, the lifetimes that hold it: where each ends, and where it begins.
  std::vector<std::map<std::size_t, std::size_t>> holders(registers);
  for (const std::size_t local : order) {
    Lifetime& life = lifetimes[local];
    const auto is_free = [&](const auto& held) {
      const auto rival = held.lower_bound(life.first);
      return rival == held.end() || rival->second > life.last;
    };
    const auto free = std::ranges::find_if(holders, is_free);
    if (life.weight == 0 || free == holders.end()) continue;
    free->emplace(life.last, life.first);
    life.machine_register = free - holders.begin();
  }
  return lifetimes;
}

}  // namespace retort::compiled
