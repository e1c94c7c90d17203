#include "engine/narrowing/native/native.hpp"

#include "engine/base/limits/polling.hpp"
#include "engine/base/native/code_memory.hpp"
#include "engine/narrowing/native/generator.hpp"

namespace retort::native {

Generator::Generator(const Machine& model, NativeCode& code, Dispatch& dispatch)
    : model_(model),
      branch_(model.branch),
      instructions_(model.code_.instructions),
      code_(code),
      dispatch_(dispatch),
      is_interpreted_(instructions_.size()) {
  dispatch.resize(8 * instructions_.size());
  measure();
}

// All jumps within a function go forward, so one pass from the end finds the most that any path makes.
void Generator::measure() {
  // Enough for a mark, or for the headers of two frames and their own values.
  constexpr std::size_t fixed_words = 8;
  std::vector<std::size_t> made(instructions_.size() + 1);
  for (std::size_t address = instructions_.size(); address-- > 0;) {
    const Instruction& at = instructions_[address];
    const bool ends = at.op == Op::tail_call || at.op == Op::call || at.op == Op::give ||
                      at.op == Op::give_ahead || at.op == Op::fail;
    std::size_t after = ends ? 0 : made[address + 1];
    if (at.op == Op::choose && at.jump != 0) after = std::max(after, made[at.jump]);
    for (const bytecode::Case& one :
         at.cases != nullptr ? std::span(at.cases->cases) : std::span<const bytecode::Case>())
      after = std::max(after, made[one.jump] + 2 * std::size_t{one.arity} + 1);
    made[address] = after + at.operands.size() + at.saved.size() + fixed_words;
    code_.largest_frame = std::max(code_.largest_frame, at.saved.size() + fixed_words);
  }
  std::size_t ahead = 0;
  for (const Instruction& at : instructions_)
    if (at.op == Op::give_ahead) ahead = std::max(ahead, made[suspension_of(at).jump]);
  code_.margin = std::ranges::max(made) + tuning::furthest_run_ahead * ahead;
}

void Generator::generate(x86::Assembler& assembler) {
  as_ = &assembler;
  for (Label* label : {&exit_, &exit_with_value_, &evaluate_, &evaluate_for_new_frame_, &inherited_age_,
                       &backtrack_, &stop_ahead_})
    *label = as_->newLabel();
  for (const Instruction& at : instructions_) {
    entries_.push_back(as_->newLabel());
    offers_.push_back(at.op == Op::choose ? as_->newLabel() : Label());
  }
  enter_and_exit();
  evaluate();
  finish_evaluation();
  inherited_age();
  backtrack();

  for (std::size_t address = 0; address < instructions_.size(); model_.budget.check()) {
    if (const auto prologue = prologues_.extract(address)) prologue.mapped()();
    as_->bind(entries_[address]);
    address += translate(instructions_[address]);
  }
  for (const Instruction& at : polled(instructions_, model_.budget)) add_returns(at);
  for (; !asides_.empty(); asides_.pop_front(), model_.budget.check()) asides_.front()();
  assert(prologues_.empty());

  const auto offset_of = [&](const Label& label) { return as_->code()->labelOffset(label); };
  std::ranges::transform(entries_, std::back_inserter(entry_offsets_), offset_of);
  dispatch_offsets_.assign(dispatch_.size(), offset_of(exit_with_value_));
  for (std::size_t address = 1; address < instructions_.size(); ++address)
    dispatch_offsets_[dispatch_index(address, Kind::call)] = 0;
  for (const auto& [index, label] : frame_code_) dispatch_offsets_[index] = offset_of(label);
}

void Generator::link(char* start) {
  code_.enter = reinterpret_cast<decltype(code_.enter)>(start);
  for (std::size_t address = 0; address < instructions_.size(); ++address)
    code_.entries.push_back(is_interpreted_[address] ? nullptr : start + entry_offsets_[address]);
  std::ranges::transform(dispatch_offsets_, dispatch_.begin(),
                         [&](std::size_t offset) { return offset == 0 ? nullptr : start + offset; });
}

std::shared_ptr<const NativeCode> translate(const Machine& model) {
  struct Owner : NativeCode {
    CodeMemory memory;
    Generator::Dispatch dispatch;
  };
  const auto code = std::make_shared<Owner>();
  Generator generator(model, *code, code->dispatch);
  char* start = code->memory.assemble([&](x86::Assembler& assembler) { generator.generate(assembler); });
  if (start == nullptr) return nullptr;
  generator.link(start);
  return code;
}

}  // namespace retort::native
