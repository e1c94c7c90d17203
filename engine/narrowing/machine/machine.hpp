// The narrowing machine: lazy evaluation with sharing, unbound variables, choices, and work that waits. It
// joins graph reduction to the choice points and trail of Warren's abstract machine (1983). Backtracking
// restores the heap as it was at the choice.
//
// Everything, the continuation included, is on the heap of a `Branch`, so nothing recurses as deep as the
// user's program. Rules run as bytecode. Joinability and the theories are routines: short steps that push
// what is left to do as further frames.
//
// An operator that meets an unbound variable parks itself on it and returns a pending cell, a promise.
// Whatever needs a promise parks in turn, and the rest of the goal goes on; binding the variable wakes them
// in order.
#pragma once

#include <functional>
#include <initializer_list>
#include <span>
#include <vector>

#include "engine/base/containers/large_map.hpp"
#include "engine/language/solving/answer.hpp"
#include "engine/narrowing/branch/branch.hpp"
#include "engine/narrowing/branch/sorted_tree.hpp"
#include "engine/narrowing/branch/subsearch.hpp"
#include "engine/narrowing/bytecode/code.hpp"
#include "engine/narrowing/machine/completed_tables.hpp"
#include "engine/narrowing/machine/native_code.hpp"
#include "engine/narrowing/machine/tracing.hpp"

namespace retort {

/// One worker's registers. It runs one branch at a time.
class Machine {
 public:
  Machine(const Program& program, const bytecode::Code& code, const MutationStrategy& strategy,
          Budget& budget);

  // Running.

  enum class Event { answer, exhausted, paused };

  /// Starts `branch` on compiled code. An answer to a goal holds its variables; to an expression, its value.
  /// The goal's last variables may be given their values.
  void start_goal(bytecode::Address entry, std::size_t variables, std::span<const Term> last_values = {});
  void start_expression(bytecode::Address entry, std::span<const Term> arguments);
  /// Runs until an event, or until `steps` has grown by about `quantum`. After an answer, the next call looks
  /// for another. Throws a runtime `Error` if an operation went wrong on a branch that does not fail.
  Event run(std::uint64_t quantum);
  /// Valid after `Event::answer`.
  Answer answer();
  /// As `answer`, for an expression: its value, canonical if it is ground. Nothing if work still waits.
  std::optional<Term> value();
  /// As `value`, for a table whose call was made at `site`. A term that is not ground stands for whatever
  /// went wrong.
  Term table_value(bytecode::Address site);
  /// Drops the terms that it has remembered to save work, so that they can be reclaimed.
  void forget_terms() { arrays_ = {}; }

  /// Whether `branch` works for a table, and so is not the one that the search knows.
  bool is_in_table() const { return branch.is_share || has_callers(); }
  bool uses(MachineShortCut short_cut) const { return switches_.is_on(short_cut); }

  mutable Branch branch;
  CompletedTables tables;
  std::uint64_t steps = 0;  ///< Calls and routines.
  /// The making of large terms and early evaluation, as a number of steps. It uses up a quantum, but does not
  /// count as steps.
  std::uint64_t term_work = 0;
  MutationCounters counters;
  bool pauses_at_choices = false;
  std::vector<std::uint64_t> countdowns;  ///< This worker's own, for the routines of a `Delegate`.

  MachineTrace trace;
  /// Call it after `start_goal`, if `trace` is set.
  void start_trace();
  /// Reports a rule with the registers of its variables, or else an answer.
  void trace_step(const Rule* rule, bytecode::Slots variables, const Answer* answer = nullptr);
  const NativeCode* native_code = nullptr;  ///< If set, it runs in place of the interpreter wherever it can.

  // Control, for routines. Frames run in the reverse of the order in which they are pushed.

  using Routine = void(Machine&, std::span<const Term> arguments);

  void then(Routine* routine, std::span<const Term> arguments);
  void then(Routine* routine, std::initializer_list<Term> arguments) { then(routine, std::span(arguments)); }
  void then_evaluate(Term value) { push_frame(cell::Kind::evaluate_frame, 0, {value}); }
  void then_normalise(Term value);
  void then_join(Term a, Term b) { then(join_step, {a, b}); }
  /// Runs the current routine again, with the same arguments.
  void then_repeat();
  /// On backtracking, runs this in place of whatever the routine does from here on. Call it before any
  /// `bind`.
  void or_else(Routine* routine, std::span<const Term> arguments);
  void or_else(Routine* routine, std::initializer_list<Term> arguments) {
    or_else(routine, std::span(arguments));
  }
  /// Resolves the value, and says whether it is in head normal form or unbound. If not, the routine must
  /// return; it runs again when the value is there.
  bool demand(Term& value);
  /// The routine's result, in head normal form. The next frame reads it as `result()`.
  void give(Term value) { branch.result = value; }
  Term result() const { return branch.result; }
  void fail() { branch.failed = true; }
  /// A step counts as short. One whose work grows with its values calls this as it goes.
  void poll(std::size_t work = 1) const { poller_.poll(work); }
  /// `value` is a data term without the variable.
  [[gnu::always_inline]] void bind(Term variable, Term value) {
    branch.touch(variable);
    update(variable, value);
  }
  /// Solves `variable == value` on the assumption that the variable has the constructor that `value` has.
  void imitate(Term variable, Term value);

  /// `commit` drops the choices above `depth`, provided that nothing since `mark` has chosen anything that
  /// older cells can reach; commit.cpp has the argument. Each mark needs its commit.
  Term mark(std::size_t depth);
  void commit(Term mark);

  // Values. All but `resolve` and `compare_now` take resolved ones, and all return resolved ones.

  [[gnu::always_inline]] Term resolve(Term value) const {
    while (cell::is_cell(value) && !cell::is_header(word(value))) value = word(value);
    return value;
  }
  [[gnu::always_inline]] bool is_free(Term value) const { return is(value, cell::Kind::free); }
  bool is_pending(Term value) const { return is(value, cell::Kind::pending); }
  /// Neither in head normal form nor unbound.
  [[gnu::always_inline]] bool is_suspended(Term value) const {
    return cell::is_cell(value) && cell::kind_of(word(value)) > cell::Kind::free;
  }
  [[gnu::always_inline]] std::optional<Symbol> head(Term value) const {
    if (cell::is_cell(value))
      return cell::kind_of(word(value)) <= cell::Kind::collection
                 ? std::optional(Symbol::from_bits(cell::payload_of(word(value))))
                 : std::nullopt;
    return value.is_application() ? std::optional(value.symbol()) : std::nullopt;
  }
  /// These two also read a record.
  [[gnu::always_inline]] std::size_t arity(Term value) const {
    return cell::is_cell(value) ? cell::size_of(word(value)) : value.arguments().size();
  }
  [[gnu::always_inline]] Term argument(Term value, std::size_t i) const {
    if (!cell::is_cell(value)) return value[i];
    if (is_tree(value)) [[unlikely]]
      return chain_of(value)[i];
    return resolve(word(value, i + 1));
  }

  [[gnu::always_inline]] Term fresh() { return make_cell(cell::Kind::free, 0, {}); }
  Term construct(Symbol head, std::span<const Term> arguments);
  Term construct(Symbol head, std::initializer_list<Term> arguments) {
    return construct(head, std::span(arguments));
  }
  /// The constructor on new variables.
  Term construct_open(Symbol head);
  Term record(std::span<const Term> values) { return make_cell(cell::Kind::record, 0, values); }
  Term record(std::initializer_list<Term> values) { return record(std::span(values)); }
  /// A value that the routine gives when it is demanded.
  Term suspend(Routine* routine, std::initializer_list<Term> arguments);

  enum class Likeness {
    same,    ///< One data term.
    shared,  ///< One term, with suspensions that may never give a value.
    unknown,
    different,  ///< Whatever is evaluated or bound later.
  };
  /// Evaluates nothing, and looks only near the top. A `Term` variable is a wildcard.
  Likeness compare_now(Term a, Term b) const;
  /// Whether no unbound variable can be reached from the value, through suspensions either.
  bool is_closed(Term value) const {
    std::uint64_t allowance = UINT64_MAX;
    return is_closed(value, allowance);
  }

  /// The value as an interned term, not yet canonical. Each unbound or suspended part becomes the variable
  /// numbered by its place in `leaves`, to which it is added if it is new.
  Term freeze(Term value, std::vector<Term>& leaves);
  /// The reverse. Variables past the leaves become new ones.
  Term thaw(Term term, std::vector<Term>& leaves);
  /// The canonical term, if the value is evaluated and ground.
  std::optional<Term> ground_term(Term value);

  /// Whether two canonical values may be equal though their words differ. See `Theory::is_decided`.
  bool may_be_equal(Term a, Term b) const { return has_general_axioms_ && !a.is_plain() && !b.is_plain(); }

  // Ground multisets and sets. See collections.cpp.

  /// Whether the value is one that stands as a tree. Asking for its arguments takes linear time.
  [[gnu::always_inline]] bool is_tree(Term value) const { return is(value, cell::Kind::collection); }
  /// The elements of a multiset or set, if it is evaluated and ground.
  std::optional<SortedTree> tree_of(Term collection);
  /// Also of the operands of an associative and commutative constructor.
  Term collection_of(Symbol cons, SortedTree tree);
  SortedTree tree_in(Term value) const;
  bool is_worth_a_tree(std::size_t elements) const {
    return uses(MachineShortCut::sorted_trees) &&
           (elements > tuning::longest_walked_collection || !uses(MachineShortCut::rare_trees));
  }

  const Program& program;
  const MutationStrategy& strategy;
  Budget& budget;

 private:
  friend class native::Generator;
  using Instruction = bytecode::Instruction;
  /// The instruction to run next; null to hand the result to the continuation.
  using Next = const Instruction*;
  struct Occurrences;

  [[gnu::always_inline]] Term& word(Term cell, std::size_t i = 0) const {
    return branch.heap[cell::offset_of(cell) + i];
  }
  [[gnu::always_inline]] bool is(Term value, cell::Kind kind) const {
    return cell::is_cell(value) && cell::kind_of(word(value)) == kind;
  }
  [[gnu::always_inline]] Term make_cell(cell::Kind kind, std::uint32_t payload,
                                        std::span<const Term> values) {
    const std::size_t place = branch.heap.allocate(values.size() + 1);
    Term* words = &branch.heap[place];
    *words = cell::header(kind, values.size(), payload);
    for (const Term value : values) *++words = value;
    return cell::at(place);
  }
  /// Returns where the frame's `size` values go.
  [[gnu::always_inline]] Term* push_frame(cell::Kind kind, std::uint32_t payload, std::size_t size) {
    const std::size_t place = branch.heap.allocate(size + 2);
    Term* words = &branch.heap[place];
    words[0] = cell::header(kind, size + 1, payload);
    words[1] = std::exchange(branch.registers.continuation, cell::at(place));
    return words + 2;
  }
  [[gnu::always_inline]] void push_frame(cell::Kind kind, std::uint32_t payload,
                                         std::initializer_list<Term> values) {
    Term* words = push_frame(kind, payload, values.size());
    for (const Term value : values) *words++ = value;
  }
  [[gnu::always_inline]] Term pop_frame() {
    return std::exchange(branch.registers.continuation, word(branch.registers.continuation, 1));
  }

  [[gnu::always_inline]] void update(Term target, Term value) {
    if (cell::size_of(word(target)) != 0) [[unlikely]]
      woken_.push_back(word(target, 1));
    branch.write(cell::offset_of(target), value);
  }
  /// Takes the top frame as the alternative.
  [[gnu::always_inline]] void push_choice(bool barrier = false) {
    branch.push_choice(pop_frame(), barrier);
    if (pauses_at_choices) pause_at_ = 0;
  }
  /// Solves or refutes `a == b` where that takes no frame: a ground term against another, or against a
  /// variable.
  enum class Settled { solved, failed, open };
  [[gnu::always_inline]] Settled settle(Term a, Term b) {
    if (cell::is_cell(b)) std::swap(a, b);
    if (!cell::is_cell(a))
      return a == b ? Settled::solved : may_be_equal(a, b) ? Settled::open : Settled::failed;
    if (cell::is_cell(b) || !is_free(a)) return Settled::open;
    bind(a, b);
    return Settled::solved;
  }

  // registers.hpp
  [[gnu::always_inline]] Term fetch(bytecode::Slot slot) const { return resolve(registers_[slot]); }
  Term build(cell::Kind kind, std::uint32_t payload, bytecode::Slots operands);
  Term* save(cell::Kind kind, const Instruction& at, std::size_t extra = 0);
  void unpack(Term value, bytecode::Slot first, std::size_t count);
  const bytecode::Case* case_of(const Instruction& at, Term value) const;

  // interpreter.cpp
  void interpret();
  Next execute(const Instruction& at);
  Next resume();
  Next run_natively(const Instruction& at);
  Next enter(bytecode::Address entry, std::size_t arguments);
  Next evaluate(Term value);
  void finish_evaluation(Term frame);
  Next call(const Instruction& at);
  Next compute(const Instruction& at, Primitive primitive);
  Next compute_slowly(const Instruction& at);
  Next compare(const Instruction& at);
  Next select(const Instruction& at);
  Next guess(const Instruction& at);
  Next take_case(const Instruction& at, std::size_t which);
  Next join(const Instruction& at);
  Next expose(const Instruction& at);
  Next retry_after(const Instruction& at, Term value);
  Next continue_after(const Instruction& at);

  // look_ahead.cpp
  void run_ahead(Term call);
  Next run_to_result(Term call);
  Next choose(const Instruction& first);
  bool is_viable(const Instruction& alternative) const;
  std::optional<Term> peek(Term expression) const;

  // look_ups.cpp
  /// Evaluates what it safely can of an `expose`'s collection and hint. The result is a key that is left, and
  /// that must be evaluated first.
  std::optional<Term> prepare_look_up(const Instruction& at);
  std::optional<Term> demanded_key(const Instruction& at);
  bool is_long_collection(Term value) const;
  /// The steps that it took to evaluate the value in full. Otherwise nothing, and the branch is as it was.
  std::optional<std::uint64_t> evaluate_eagerly(const Instruction& at, Term value);
  bool run_without_choice(Term value, std::uint64_t& allowance);

  // control.cpp
  void load_code();
  void push_copy(Term frame);
  void park(Term blocker);
  void wake();
  void run_routine(Term frame);
  void collect();

  // join.cpp
  static Routine join_step;
  static Routine normalise_step;
  void join_values(Term a, Term b);
  /// As `settle`, through any constructors without axioms. If it is `open`, `then_join_the_rest` must follow.
  Settled unify(Term a, Term b);
  Settled unify_parts(Term a, Term b, int& allowance);
  Settled unify_arguments(Term a, Term b, int& allowance);
  bool is_data_without(Term variable, Term value, int& allowance) const;
  void then_join_the_rest();
  void join_arguments(Term a, Term b);
  void join_variable(Term variable, Term value);
  Occurrences scan(Term variable, Term value);
  Term without_suspensions(Term value);

  // operators.cpp
  /// `wanted` is what a tabled call's result is about to be joined with, or `wildcard`.
  void then_operate(const Instruction& at, std::span<const Term> operands, Term wanted = bytecode::wildcard);
  std::optional<Term> search_argument(Term operand);
  static Routine operate_step;
  static Routine enclosed_step;
  std::vector<Term> waiting_operations(std::vector<Term>& leaves, LargeMap<Term, Term>& known);

  // collections.cpp
  /// Whether it is a multiset or set in head normal form, and not empty.
  bool is_collection(Term value) const;
  bool has_operands(Term value) const;
  /// Makes the value a tree of its operands, if they are many and ground.
  bool gather_operands(Term value);
  Term chain_of(Term collection) const;
  /// The canonical term of cells whose elements and tail are all terms already.
  std::optional<Term> merged_chain(Term collection) const;
  SortedTree tree_of_chain(Term chain);
  SortedTree with_elements(SortedTree tree, std::span<Term> elements, bool is_set);
  /// If the operands allow it, gives the result without interning a collection, and returns true.
  bool operate_on_tree(Primitive primitive, std::span<const Term> operands);
  bool compare_sizes(Primitive primitive, std::span<const Term> operands);

  // tabling.cpp
  bool has_callers() const { return subsearch_ && !subsearch_->callers.empty(); }
  void call_table(const Instruction& at, Term wanted, std::span<const Term> arguments);
  void read_table(const Instruction& at, Term wanted, Term array);
  void become_consumer(const Instruction& at, std::size_t table);
  /// Finds the next work for a table's branch that is exhausted.
  void schedule_tables();
  /// Completes the leader and the newer tables, and returns the leader's values.
  Term complete_tables();
  static Routine table_tried_step;
  static Routine next_value_step;
  static Routine consume_step;

  // tracing.cpp
  void start_table_trace(Term latest_step, std::size_t goal_variables);

  // commit.cpp
  /// The words of a mark. The last two are the registers of the enclosing condition.
  enum MarkField : std::size_t { depth_field = 1, parked_field, touched_field, condition_field };
  Term renew(Term argument);

  // faults.cpp
  /// The primitive's result on ground operands, or a promise if it goes wrong.
  Term apply(const Instruction& at, std::span<const Term> operands);
  void note_large_term(Term term);
  Term defer_fault(const Instruction& at, std::span<const Term> operands);
  void give_table_value(Term value);
  void watch_fault(std::uint64_t steps_taken);
  [[noreturn]] void raise_fault() const;

  // values.cpp
  /// False also if there are more cells than the allowance, from which it takes those that it visits.
  bool is_closed(Term value, std::uint64_t& allowance) const;
  /// `known` holds the leaves, and remembers the cells that are met.
  Term freeze(Term value, std::vector<Term>& leaves, LargeMap<Term, Term>& known);

  const bytecode::Code& code_;
  const MachineSwitches switches_;
  mutable Poller poller_;
  bool has_general_axioms_ = false;
  std::vector<Term> register_file_;
  Term* registers_ = nullptr;  // Into the file, after the constants.
  const Instruction* instructions_ = nullptr;
  std::size_t loaded_instructions_ = 0;
  std::vector<Term> arguments_;
  std::vector<Term> woken_;
  std::vector<Term> scanned_;
  std::vector<Joinability> unsettled_;  // What `unify` has left, in order.
  Term current_frame_;
  std::uint64_t pause_at_ = 0;
  std::int64_t native_limit_ = 0;  // The size of the heap past which native code hands over.
  std::uint64_t steps_in_fault_ = 0;
  std::uint64_t traced_steps_ = 0;
  Event event_ = Event::paused;
  /// See look_ups.cpp.
  struct Eagerness {
    bool is_running = false;
    std::uint64_t credit = tuning::eager_steps;
    std::uint64_t least_credit = tuning::least_eager_steps;  ///< For the next attempt.
    std::uint32_t idle_attempts = 0;
    std::uint32_t skipped = 0;  ///< How many look-ups still go without an attempt on their collection.
  } eagerness_;
  Heap scratch_heap_;
  Branch scratch_branch_;
  /// While a table's branch runs, the search that it is part of. Otherwise an empty one, or null.
  std::unique_ptr<Subsearch, Branch::DeleteSubsearch> subsearch_;
  absl::flat_hash_map<Term, Term> arrays_;  // Of long interned collections.
};

}  // namespace retort
