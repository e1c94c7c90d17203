// A program as the narrowing machine runs it: definitional trees and expressions, over registers.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <vector>

#include <absl/container/flat_hash_map.h>

#include "engine/language/program/program.hpp"
#include "engine/narrowing/bytecode/short_cuts.hpp"
#include "engine/narrowing/tuning.hpp"

namespace retort::bytecode {

/// A register. A function's arguments arrive in the first ones; the constant `i` stands at `-1 - i`.
/// Each is written once on any path through a function.
using Slot = std::int32_t;
/// The place of an instruction. Nothing jumps to 0, which therefore means "none".
using Address = std::uint32_t;

/// Points into `Code::slots`.
using Slots = std::span<const Slot>;

/// An instruction evaluates the operands that it needs, and leaves the others suspended.
enum class Op : std::uint8_t {
  construct,  ///< target = symbol(operands)
  suspend,    ///< target = a suspended call of `jump` on the operands
  fresh,      ///< target = a new unbound variable
  compute,    ///< target = the primitive `symbol` on a and b
  add,        ///< These three are `compute` for the commonest primitives.
  subtract,
  compare,    ///< `table` has a bit for each of less, equal and greater that makes it true.
  speculate,  ///< As `compute` if a and b are small integers already; otherwise as `suspend`.
  call,       ///< target = the head normal form of a call of `jump` on the operands
  tail_call,  ///< As `call`, and that is the result.
  /// target = `fails`, `once` or `solutions` (`symbol`) of such a call, whose function is `table`. With that
  /// function as `symbol`, it is a tabled call, and b is what its result will be joined with.
  enclose,
  routine,     ///< target = what the routine that is the first operand gives on the others
  give,        ///< The head normal form of a is the result.
  give_ahead,  ///< As `give`, of a constructor just made around the suspended call b, which may be run early.
  force,       ///< Evaluates a, which every alternative needs, before they part.
  select,      ///< Goes to the case of `cases` that a's head picks; guesses if a is unbound.
  branch,      ///< A `select` on True, then False.
  choose,      ///< Goes on if the tests `table` allow; `jump` is the next alternative's `choose`.
  /// target, target + 1, ... = the arguments of each form of a that has `symbol` on top. b hints. `table` is
  /// 1 for a look-up, whose hint has a known part. The operands, if any, are a key and an element's pattern.
  expose,
  join,    ///< Solves a == b.
  mark,    ///< target = the state of the search before a condition
  renew,   ///< target = a copy of a if that is still a suspended call, which nothing else refers to; else a
  commit,  ///< Drops the condition's other proofs, if the one since mark a left no trace.
  count_match,  ///< For the counters.
  trace,        ///< Reports the rule. The operands are the variables of its patterns.
  fail,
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
  [[gnu::always_inline]] const Case* find(Term key) const {
    if (cases.size() > tuning::longest_scanned_switch) return look_up(key);
    for (const Case& candidate : cases)
      if (candidate.key == key) return &candidate;
    return nullptr;
  }
  [[gnu::noinline]] const Case* look_up(Term key) const {
    const auto found = index.find(key);
    return found == index.end() ? nullptr : &cases[found->second];
  }

  std::vector<Case> cases;
  absl::flat_hash_map<Term, std::uint32_t> index;
  /// The other arguments that all rules match on. They are evaluated before a variable is guessed.
  std::vector<Slot> also_demanded;
};

/// Conditions of a rule with registers for variables. Where evaluated operands already show one false, the
/// rule is passed over and leaves no choice point.
using Tests = std::vector<Joinability>;

struct Instruction {
  Op op;
  Slot target = 0;
  Slot a = 0;
  Slot b = 0;
  Symbol symbol;
  Address jump = 0;
  std::uint32_t table = 0;
  Address address = 0;  ///< Its own.
  Slots operands;
  /// The registers to keep while the instruction waits for other work.
  Slots saved;
  const Switch* cases = nullptr;
  const Rule* rule = nullptr;  ///< Null in a goal.

  Span span;  ///< Of the rule or the goal.
};

struct Code {
  Slots store(std::vector<Slot> run) { return run.empty() ? Slots() : slots.emplace_back(std::move(run)); }

  std::vector<Instruction> instructions{{Op::fail}};
  std::deque<std::vector<Slot>> slots;
  std::vector<Term> constants;
  std::deque<Switch> switches;
  std::vector<Tests> tests;
  std::size_t registers = 0;
  MachineSwitches short_cuts;
};

}  // namespace retort::bytecode
