// Compiles goals and expressions, and with them the functions that they can reach.
#pragma once

#include <bitset>
#include <optional>
#include <span>
#include <tuple>
#include <vector>

#include <absl/container/flat_hash_set.h>

#include "engine/narrowing/bytecode/code.hpp"
#include "engine/narrowing/bytecode/delegate.hpp"
#include "engine/narrowing/bytecode/demand.hpp"

namespace retort::bytecode {

struct CompilerOptions {
  bool orders_patterns = false;  ///< Match the most selective element of a multiset pattern first.
  bool traces = false;
  MachineSwitches short_cuts;
  Delegate* delegate = nullptr;
};

class Compiler {
 public:
  Compiler(const Program& program, CompilerOptions options, const Budget& budget)
      : program_(program), options_(options), poller_(budget), demand_(program) {
    code_.short_cuts = options.short_cuts;
  }

  /// Where a function starts that takes the goal's variables and solves its statements.
  Address compile(const Goal& goal);
  /// Where a function starts that takes the first `parameters` variables and evaluates the expression.
  Address compile(Term expression, std::size_t parameters);

  const Code& code() const { return code_; }

 private:
  using Variables = absl::flat_hash_set<std::size_t>;
  /// Parameters whose argument is a suspension made for this call, so that the callee has the only reference.
  using Unshared = std::bitset<32>;

  /// What is known on one path through a function.
  struct Path {
    const Rule* rule = nullptr;
    absl::flat_hash_map<std::size_t, Slot> variables;  ///< Those made so far, by number.
    Slot next = 0;                                     ///< The first register that is still free.
    /// If set, the result is not returned but joined with this register. See `compile_joined`.
    std::optional<Slot> expected;
    Unshared unshared;  ///< By register.
  };
  /// Code that something calls: a function, some conditions, or an expression that is evaluated later than it
  /// is met.
  struct Unit {
    std::optional<Symbol> function;
    bool joins = false;        ///< The function takes one more argument, to join its result with.
    bool reads_table = false;  ///< It calls the function's table, and not its rules.
    std::span<const Joinability> conditions;  ///< Solved before the expression.
    Term expression;
    Path path;
    const Delegation* delegation = nullptr;
  };
  class Matcher;

  bool uses(MachineShortCut short_cut) const { return code_.short_cuts.is_on(short_cut); }

  // compiler.cpp
  std::uint32_t unit_of(Symbol function, bool joins, Unshared unshared);
  /// As `unit_of`, but the function's rules even if it is tabled.
  std::uint32_t rules_of(Symbol function);
  std::uint32_t function_unit(Unit unit);
  std::uint32_t add_unit(Unit unit);
  void finish_units(Address first);
  Instruction& emit(Instruction instruction, const Path& path);
  Address here() const { return static_cast<Address>(code_.instructions.size()); }
  Slot take_registers(Path& path, std::size_t count = 1);
  Path path_with_parameters(std::size_t count);
  Slot constant(Term term);

  // expressions.cpp
  void compile_table_call(Symbol function, bool joins);
  void compile_rule(const Rule& rule, Path path);
  void compile_conditions(std::span<const Joinability> conditions, const Variables& shared, Path& path);
  void compile_condition(const Joinability& condition, const Variables& shared, Path& path);
  void compile_result(Term expression, Path path);
  void compile_joined(Term expression, Path path);
  void emit_join(Term expression, Slot other, Path& path);
  Instruction call_of(Op op, Term call, std::optional<Slot> expected, Path& path);
  Instruction call_of_rules(Op op, Term call, std::optional<Slot> expected, Path& path);
  Unshared unshared_arguments(Term call);
  void compile_conditional(Term condition, Term when_true, Term when_false, Path path);
  Slot evaluated(Term expression, Path& path);
  Slot suspended(Term expression, Path& path);
  Slot constructed(Term expression, Path& path);
  Slot speculated(Term expression, Path& path);
  std::vector<Slot> suspended_all(std::span<const Term> expressions, Path& path);
  Slot emit_closure(Op op, Term expression, Path& path);
  Slot emit_unit(Op op, Unit unit, std::span<const std::size_t> variables, Path& path);
  void make_variable(std::size_t variable, Path& path);

  // delegation.cpp
  std::optional<Instruction> delegated_call(Op op, Term call, std::optional<Slot> expected, Path& path);
  void compile_delegation(const Delegation& delegation, bool joins);

  // matcher.cpp
  void compile_function(Symbol function, bool joins, Unshared unshared);

  const Program& program_;
  CompilerOptions options_;
  Poller poller_;
  Demand demand_;
  Code code_;
  Span goal_span_;
  std::vector<Unit> units_;
  std::vector<Address> entries_;  // Of the units compiled so far. Until then, a call's `jump` is a unit.
  absl::flat_hash_map<std::tuple<std::uint32_t, bool, bool, unsigned long>, std::uint32_t> function_units_;
  absl::flat_hash_map<std::pair<const Delegation*, bool>, std::uint32_t> delegated_units_;
  absl::flat_hash_map<std::uint32_t, Unshared> tested_parameters_;
  absl::flat_hash_map<Term, Slot> constant_slots_;
};

}  // namespace retort::bytecode
