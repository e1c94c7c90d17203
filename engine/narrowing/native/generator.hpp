// The code generator of native.hpp. Each function writes the code for the interpreter's function of its name.
#pragma once

#include <deque>
#include <functional>
#include <map>

#include <asmjit/x86.h>

#include "engine/narrowing/machine/machine.hpp"

namespace retort::native {

namespace x86 = asmjit::x86;
using asmjit::Label;
using bytecode::Address;
using bytecode::Instruction;
using bytecode::Op;
using bytecode::Slot;
using cell::Kind;
using x86::byte_ptr, x86::dword_ptr, x86::qword_ptr, x86::ptr, x86::CondCode, x86::Gpq, x86::Mem;
using x86::eax, x86::ecx, x86::edx, x86::r11d, x86::r11b;
using x86::rax, x86::rcx, x86::rdx, x86::rsi, x86::rdi, x86::rsp, x86::r8, x86::r9, x86::r10, x86::r11;

// The state that stays in processor registers. A cell's *place* is its word shifted right by two, which is
// its offset in bytes plus `place_bias`.
constexpr int place_bias = cell::at(0).word() >> 2;
constexpr Gpq machine = x86::rbp;
constexpr Gpq file = x86::rbx;  ///< The bytecode's registers.
constexpr Gpq heap = x86::r12;  ///< Its address, less the bias.
constexpr Gpq top = x86::r13;   ///< The place of the next cell.
constexpr Gpq continuation = x86::r14;
constexpr Gpq steps_left = x86::r15;  ///< Until the next pause.

/// Three registers that hold a resolved value, and if it is a cell, its place and header.
struct Value {
  Gpq word, place, header;
};
constexpr Value first{x86::rax, x86::rsi, x86::rcx};
constexpr Value second{x86::rdi, x86::r8, x86::r9};

/// The functions of assembly.cpp may change `rdx`, `r10` and `r11`, and no other that they are not given.
class Generator {
 public:
  /// Code for each kind of frame, or for a suspended call, by the payload of its header and its kind
  /// modulo 8.
  using Dispatch = std::vector<const void*>;

  Generator(const Machine& model, NativeCode& code, Dispatch& dispatch);
  void generate(x86::Assembler& assembler);
  /// Fills in the addresses, once the code has its place.
  void link(char* start);

 private:
  using Targets = std::vector<std::pair<std::int64_t, Label>>;

  // assembly.cpp
  Mem field(const void* member) const;
  template <typename Member>
  Mem field_of(const Member& member) const {
    return field(static_cast<const void*>(&member));
  }
  static Mem slot(Slot which) { return x86::qword_ptr(file, which * 8); }
  static Mem word(Gpq place, std::size_t i) {
    return x86::qword_ptr(heap, place, 0, static_cast<int>(8 * i));
  }
  std::optional<Term> constant_in(Slot which) const;
  /// Code that is seldom run goes after all the rest. Returns where it will be.
  Label aside(std::function<void()> emit);
  void store(const Mem& to, Term term);
  void copy(const Mem& to, const Mem& from);
  void compare_with(Gpq value, std::int64_t number);
  /// Jumps to the label of the number that the register holds, or else goes on.
  void jump_by(Gpq value, Targets targets);
  void jump_unless_cell(Gpq value, Label other);
  void jump_unless_kind(Gpq header, Kind kind, Label other);
  /// Goes on with a cell, or jumps to `ground`.
  void resolve(const Value& value, Label ground);
  void fetch(const Value& value, Slot from, Label ground);
  /// Puts the word of the cell at `top` in the register, and moves `top` past it.
  void finish_cell(Gpq word_register, std::size_t size);
  void build(Kind kind, std::uint32_t payload, const Instruction& at);
  /// Writes a frame at `top`, but for its `extra` values. Returns its size.
  std::size_t write_frame(Kind kind, const Instruction& at, std::size_t extra = 0);
  void restore(const Instruction& at);
  void unpack(Gpq place, std::size_t count);
  void require_steps_and_heap(Label otherwise);
  template <typename Item>
  void require_room(const Stack<Item>& stack, Label otherwise) {
    as_->mov(x86::r11, field(stack.fields()[1]));
    as_->cmp(x86::r11, field(stack.fields()[2]));
    as_->jae(otherwise);
  }
  /// Overwrites a cell's header. The trail must have room.
  void write(const Value& target, Gpq new_word);
  /// Into `rdx`.
  void age(Gpq target);
  void touch(Gpq target);
  /// `rax = rax op rcx`, for two small integers.
  void apply_to_small(Primitive primitive, Label otherwise);
  static x86::CondCode condition_of(Primitive comparison);

  // frames.cpp
  void enter_and_exit();
  /// Hands `rax` to the continuation.
  void resume();
  void evaluate();
  void finish_evaluation();
  void inherited_age();
  void copy_registers(Gpq choice, bool saves);
  void release_choices();
  void backtrack();
  /// Takes the frame of this size at `top` as the alternative.
  void push_choice(std::size_t frame_size);
  void retry_after(const Instruction& at);
  static std::size_t dispatch_index(std::size_t payload, Kind kind) {
    return 8 * payload + static_cast<std::size_t>(kind) % 8;
  }
  void add_frame_code(Address payload, Kind kind, Label code);
  void add_returns(const Instruction& at);
  void continue_after(const Instruction& at);
  void mark(const Instruction& at);
  void commit(const Instruction& at);

  // instructions.cpp
  /// Returns how many instructions it has translated.
  std::size_t translate(const Instruction& at);
  Label interpret(const Instruction& at);
  void call(const Instruction& at);
  void fetch_small(const Instruction& at, Label otherwise);
  void load_operands(const Instruction& at);
  std::size_t compare(const Instruction& at);
  void give(const Instruction& at);
  void join(const Instruction& at);

  // alternatives.cpp
  /// Jumps to a case's label with its arguments at `rdi`, to `open` with a variable or a suspension, or to
  /// `none`.
  void case_of(const Instruction& at, const std::function<Label(const bytecode::Case&)>& label_of, Label open,
               Label none);
  /// A member's displacement from the word of its node.
  static int node_field(std::size_t offset) { return static_cast<int>(offset) - 3; }
  void jump_unless_node(Gpq value, Label other);
  void compare_with_algebraic_constant(Gpq value);
  void take_arguments(const Instruction& at, const bytecode::Case& found);
  void select(const Instruction& at);
  void guess(const Instruction& at);
  void take_case(const Instruction& at, std::size_t which);
  void choose(const Instruction& at);
  void test_viable(const Instruction& alternative, Label not_viable);
  void peek(Term expression, std::size_t depth, Label unknown);
  void jump_if_plain(Gpq value, Label plain);

  // run_ahead.cpp
  /// The instruction that made the call which a `give_ahead` may run.
  static const Instruction& suspension_of(const Instruction& give);
  void give_ahead(const Instruction& at);
  void run_ahead(const Instruction& give);
  void run_to_result(Address from);

  // native.cpp
  void measure();

  const Machine& model_;
  const Branch& branch_;
  const std::vector<Instruction>& instructions_;
  NativeCode& code_;
  Dispatch& dispatch_;
  x86::Assembler* as_ = nullptr;

  std::vector<Label> entries_;
  std::vector<Label> offers_;  // Of a `choose`: makes the first viable alternative from there on the choice.
  std::vector<bool> is_interpreted_;
  // What the jump of a case runs before its instruction.
  std::map<Address, std::function<void()>> prologues_;
  std::map<Address, Label> ahead_;           // Of the functions that can be run ahead.
  std::map<std::size_t, Label> frame_code_;  // By index in the dispatch table.
  std::deque<std::function<void()>> asides_;
  Label exit_, exit_with_value_, evaluate_, evaluate_for_new_frame_, inherited_age_, backtrack_, stop_ahead_;

  std::vector<std::size_t> entry_offsets_;
  std::vector<std::size_t> dispatch_offsets_;
};

}  // namespace retort::native
