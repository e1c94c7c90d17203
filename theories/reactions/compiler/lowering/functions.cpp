#include "theories/reactions/compiler/lowering/functions.hpp"

#include <algorithm>

#include "theories/reactions/compiler/code/worker.hpp"
#include "theories/reactions/compiler/columns/shapes.hpp"
#include "theories/reactions/compiler/lowering/expressions.hpp"

namespace retort::compiled {
namespace {

constexpr Word calls_between_polls = 1 << 16;
/// As for the `Evaluator`: with --max-steps, an evaluation may apply this many rules beside the steps left.
constexpr Word free_calls = 10'000'000;
/// What a back end needs for a call beside its locals.
constexpr Word frame_overhead = 16;

class FunctionLowering {
 public:
  FunctionLowering(const Program& program, Ports& ports, Functions& functions, const Specialisation& call,
                   Routine& routine)
      : program_(program),
        ports_(ports),
        functions_(functions),
        call_(call),
        routine_(routine),
        code_(routine, ports.globals) {}

  void lower() {
    const Operand frame = code_.copy(constant(0));
    code_.branch(code_.global(ports_.stack_left), Test::less, frame, failure_);
    stack_left_ = code_.compute(Op::minus, code_.global(ports_.stack_left), frame);
    for (std::size_t i = 0; i < call_.arguments.size(); ++i)
      parameters_.push_back(code_.copy(code_.global(ports_.argument(i))));
    start_ = code_.here();
    count_call();
    const std::vector<Rule>& rules = program_[call_.function].rules;
    for (auto rule = rules.begin(); rule != rules.end(); ++rule) lower_rule(*rule, {rule + 1, rules.end()});
    code_.place(failure_);
    code_.emit({Op::fail});
    routine_.code.front().operands[0] = constant(routine_.locals + frame_overhead);
  }

 private:
  void count_call() {
    const Service poll = [before = ports_.globals.index_of(ports_.calls_before)](
                             Worker& worker, std::span<const Word> calls) {
      const Word made = calls[0] - worker.globals[before];
      if (made > free_calls && made - free_calls > worker.budget.steps_left())
        worker.budget.stop(StopReason::steps);
      worker.poll();
      return calls[0] + calls_between_polls;
    };
    const Operand limit = code_.global(ports_.calls_limit);
    code_.increment(code_.global(ports_.calls));
    code_.serve_if(code_.global(ports_.calls), Test::at_least, limit, poll, limit, failure_);
  }

  /// Goes on with the rule's variables bound if it applies.
  Expressions try_rule(const Rule& rule, Label otherwise) {
    Expressions scope(program_, ports_, functions_, code_, std::vector<Kind>(rule.variables.size()));
    scope.enter_function(stack_left_, call_.exclusive, failure_);
    for (std::size_t i = 0; i < parameters_.size(); ++i)
      call_.takes_handle[i] ? scope.match_held(rule.head[i], parameters_[i], otherwise)
                            : scope.match(rule.head[i], parameters_[i], call_.arguments[i], otherwise);
    const std::vector<Guard> guards = *guards_of(rule);
    for (const auto& [pattern, value] : guards) {
      if (pattern == Term::boolean(true)) {
        scope.branch_if(value, false, otherwise);
      } else if (scope.may_be_handle(value)) {
        scope.match_held(pattern, scope.held(value), otherwise);
      } else {
        scope.match(pattern, scope.value(value), scope.kind_of(value), otherwise);
      }
    }
    return scope;
  }

  void lower_rule(const Rule& rule, std::span<const Rule> later_rules) {
    const Label next_rule = code_.label();
    Expressions scope = try_rule(rule, next_rule);
    for (const Rule& later : later_rules) {
      if (!call_.exclusive || !std::ranges::equal(rule.head.arguments(), later.head.arguments(), overlap))
        continue;
      const Label excluded = code_.label();
      try_rule(later, excluded);
      code_.jump(failure_);
      code_.place(excluded);
    }
    lower_result(scope, rule.body);
    code_.place(next_rule);
  }

  /// A call of the function itself in last place becomes a jump.
  void lower_result(Expressions& scope, Term body) {
    if (body.has_head(builtin::if_then_else)) {
      lower_choice(scope, body[0], body[1], body[2]);
    } else if (body.has_head(builtin::conjunction)) {
      lower_choice(scope, body[0], body[1], Term::boolean(false));
    } else if (body.has_head(builtin::disjunction)) {
      lower_choice(scope, body[0], Term::boolean(true), body[1]);
    } else if (body.has_head(call_.function) && scope.specialisation_of(body, call_.gives_handle) == call_) {
      std::vector<Operand> arguments(parameters_.size());
      for (std::size_t i = 0; i < arguments.size(); ++i)
        arguments[i] = call_.takes_handle[i] ? code_.copy(scope.held(body[i])) : scope.own_value(body[i]);
      for (std::size_t i = 0; i < arguments.size(); ++i) code_.move(parameters_[i], arguments[i]);
      code_.jump(start_);
    } else {
      code_.move(code_.global(ports_.result), call_.gives_handle ? scope.held(body) : scope.value(body));
      code_.emit({Op::succeed});
    }
  }

  void lower_choice(Expressions& scope, Term condition, Term if_true, Term if_false) {
    const Label otherwise = code_.label();
    scope.branch_if(condition, false, otherwise);
    lower_result(scope, if_true);
    code_.place(otherwise);
    lower_result(scope, if_false);
  }

  const Program& program_;
  Ports& ports_;
  Functions& functions_;
  const Specialisation& call_;
  Routine& routine_;
  Builder code_;
  const Label failure_ = code_.label();
  Label start_ = no_label;
  Operand stack_left_;
  std::vector<Operand> parameters_;
};

}  // namespace

const Routine& Functions::routine_for(const Specialisation& call) {
  if (const auto known = known_.find(call); known != known_.end()) return *known->second;
  Routine& routine = routines_.emplace_back();
  known_[call] = &routine;
  FunctionLowering(program_, ports_, *this, call, routine).lower();
  return routine;
}

}  // namespace retort::compiled
