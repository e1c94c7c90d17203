// Native code that makes a list's next cells early, as in machine/look_ahead.cpp. A function that can be run
// ahead gets a second translation, of its harmless instructions alone.

#include "engine/narrowing/native/generator.hpp"

namespace retort::native {
namespace {

Mem running_call() {
  return qword_ptr(rsp);
}
Mem calls_left() {
  return qword_ptr(rsp, 8);
}

}  // namespace

const Instruction& Generator::suspension_of(const Instruction& give) {
  const Instruction* at = &give;
  while (at->op != Op::suspend || at->target != give.b) --at;
  return *at;
}

void Generator::give_ahead(const Instruction& at) {
  if (ahead_.empty()) {
    asides_.emplace_back([this] {
      as_->bind(stop_ahead_);
      as_->mov(rax, field_of(branch_.result));
      resume();
    });
  }
  copy(field_of(branch_.result), slot(at.a));
  as_->mov(calls_left(), tuning::furthest_run_ahead);
  run_ahead(at);
}

void Generator::run_ahead(const Instruction& give) {
  const Instruction& suspension = suspension_of(give);
  const auto [entry, is_new] = ahead_.try_emplace(suspension.jump);
  if (is_new) {
    entry->second = aside([this, &suspension] {
      as_->shr(rsi, 2);
      as_->mov(running_call(), rsi);
      unpack(rsi, suspension.operands.size());
      run_to_result(suspension.jump);
    });
  }
  as_->mov(rsi, slot(give.b));
  as_->jmp(entry->second);
}

void Generator::run_to_result(Address from) {
  const Instruction* at = &instructions_[from];
  for (; at->op <= Op::speculate && at->op != Op::fresh; ++at) {
    if (at->op == Op::construct || at->op == Op::suspend) {
      translate(*at);
      continue;
    }
    fetch_small(*at, stop_ahead_);
    apply_to_small(builtin::primitive_of(at->symbol), stop_ahead_);
    as_->mov(slot(at->target), rax);
  }
  if (at->op == Op::select || at->op == Op::branch) {
    const auto label_of = [&](const bytecode::Case& one) {
      return aside([this, at, &one] {
        take_arguments(*at, one);
        run_to_result(one.jump);
      });
    };
    return case_of(*at, label_of, stop_ahead_, stop_ahead_);
  }
  if (at->op == Op::give || at->op == Op::give_ahead) {
    as_->dec(steps_left);
    as_->mov(rsi, running_call());
    copy(word(rsi, 0), slot(at->a));
  }
  if (at->op != Op::give_ahead) {
    as_->jmp(stop_ahead_);
    return;
  }
  as_->dec(calls_left());
  as_->jz(stop_ahead_);
  run_ahead(*at);
}

}  // namespace retort::native
