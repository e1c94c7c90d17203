// A program as the narrowing machine runs it: definitional trees and expressions, over registers.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/program/program.hpp"

namespace retort::bytecode {

/// A register. A function's arguments arrive in the first ones; the constant `i` stands at `-1 - i`.
/// Each is written once on any path through a function.
using Slot = std::int32_t;
/// The place of an instruction. Nothing jumps to 0, which therefore means "none".
using Address = std::uint32_t;

/// A run of `Code::slots`.
struct Slots {
  std::uint32_t begin = 0;
  std::uint32_t size = 0;
};

/// An instruction evaluates the operands that it needs, and leaves the others suspended.
enum class Op : std::uint8_t {
  construct,  ///< target = symbol(operands)
  suspend,    ///< target = a suspended call of `jump` on the operands
  fresh,      ///< target = a new unbound variable
  compute,    ///< target = the primitive `symbol` on a and b
  speculate,  ///< As `compute` if a and b are small integers already; otherwise as `suspend`.
  call,       ///< target = the head normal form of a call of `jump` on the operands
  tail_call,  ///< As `call`, and that is the result.
  enclose,    ///< target = `fails` or `once` (`symbol`) of such a call. `table` is the function.
  give,       ///< The head normal form of a is the result.
  force,      ///< Evaluates a, which every alternative needs, before they part.
  select,     ///< Goes to the case of switch `table` that a's head picks; guesses if a is unbound.
  branch,     ///< A `select` on True, then False.
  choose,     ///< Goes on if the tests `table` allow; `jump` is the next alternative's `choose`.
  expose,  ///< target, target + 1, ... = the arguments of each form of a that has `symbol` on top. b hints.
  join,    ///< Solves a == b.
  mark,    ///< target = the state of the search before a condition
  commit,  ///< Drops the condition's other proofs, if the one since mark a left no trace.
  count_match,  ///< For the counters.
  trace,        ///< Reports the rule.
  fail,
};

struct Instruction {
  Op op;
  Slot target = 0;
  Slot a = 0;
  Slot b = 0;
  Symbol symbol;
  Address jump = 0;
  std::uint32_t table = 0;
  Slots operands;
  /// The registers to keep while the instruction waits for other work.
  Slots saved;
  const Rule* rule = nullptr;  ///< Null in a goal.
};

/// Stands for any term in a hint, and for any algebraic constructor as the key of a case.
constexpr Term wildcard = Term::variable(0);

struct Case {
  Term key;  ///< A literal, a constructor as a constant, or `wildcard`.
  std::uint32_t arity = 0;
  Address jump = 0;
};

/// A case finds the constructor's arguments from the instruction's `target` on.
struct Switch {
  static constexpr std::size_t longest_scanned = 8;

  const Case* find(Term key) const {
    if (cases.size() > longest_scanned) {
      const auto found = index.find(key);
      return found == index.end() ? nullptr : &cases[found->second];
    }
    for (const Case& candidate : cases)
      if (candidate.key == key) return &candidate;
    return nullptr;
  }

  std::vector<Case> cases;
  absl::flat_hash_map<Term, std::uint32_t> index;
  /// The other arguments that all rules match on. They are evaluated before a variable is guessed.
  std::vector<Slot> also_demanded;
};

/// Conditions of a rule with registers for variables. Where evaluated operands already show one false, the
/// rule is passed over and leaves no choice point.
using Tests = std::vector<Joinability>;

struct Code {
  std::span<const Slot> operator[](Slots run) const { return {slots.data() + run.begin, run.size}; }

  std::vector<Instruction> instructions{{Op::fail}};
  std::vector<Slot> slots;
  std::vector<Term> constants;
  std::vector<Switch> switches;
  std::vector<Tests> tests;
  std::size_t registers = 0;
};

}  // namespace retort::bytecode
