#include "theories/reactions/loops/pipeline.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::loops {
namespace {

/// Its functions return the expression that they have read, with a variable for each operand.
class PipelineReader {
 public:
  PipelineReader(const Program& program, bool looks_inside, const LoopFinder& loop_of)
      : program_(program), looks_inside_(looks_inside), loop_of_(loop_of) {}

  Pipeline read(Term call) && {
    const Loop& loop = *loop_of_(call.symbol());
    const Term rebuilt = read_stage(call, loop);
    bytecode::Delegation& delegation = pipeline_.delegation;
    const Term given = Term::variable(delegation.operands.size());
    delegation.otherwise = with_value(program_.terms, rebuilt, written_rest, given);

    std::vector<Term> values(rebuilt.arguments().begin(), rebuilt.arguments().end());
    values[loop.state] = given;
    delegation.finish = {.head = loop.exit.rule->head, .span = loop.exit.rule->span};
    delegation.finish.variables.resize(given.variable_index() + 1);
    for (const std::string& name : std::span(loop.exit.variables).subspan(values.size())) {
      values.push_back(Term::variable(delegation.finish.variables.size()));
      delegation.finish.variables.push_back(name);
    }
    const auto renamed = [&](Term term) { return substitute(program_.terms, term, values); };
    delegation.finish.body = renamed(loop.exit.body);
    for (const auto& [left, right] : loop.exit.conditions)
      delegation.finish.conditions.push_back({renamed(left), renamed(right)});
    return std::move(pipeline_);
  }

 private:
  /// Stands for a written rest until the operands have been counted. The machine then need not sort a long
  /// one unless it gets the call back.
  static constexpr Term written_rest = Term::variable(UINT32_MAX);

  Term operand(Term expression, Pipeline::Operand use) {
    pipeline_.operands.push_back(use);
    pipeline_.delegation.operands.push_back(expression);
    return Term::variable(pipeline_.operands.size() - 1);
  }

  Term read_stage(Term call, const Loop& loop) {
    std::vector<Term> arguments;
    Pipeline::Stage stage{&loop};
    for (std::size_t i = 0; i < call.arguments().size(); ++i) {
      if (i != loop.state) {
        arguments.push_back(
            stage.labels.emplace_back(operand(call[i], {loop.is_needed[i], loop.is_read[i]})));
      } else if (looks_inside_ && !loop.wrapper) {
        arguments.push_back(read_state(call[i], loop.is_needed[i]));
      } else {
        arguments.push_back(pipeline_.rest = operand(call[i], {loop.is_needed[i], true}));
      }
    }
    pipeline_.stages.push_back(std::move(stage));
    return program_.terms.make(call.symbol(), arguments);
  }

  // If the multiset is needed in full, so are the bounds of a series and whatever an inner loop needs. If
  // not, a series whose bounds are at hand is still sure to have one full value.
  Term read_state(Term expression, bool is_needed) {
    if (expression.is_value()) {
      pipeline_.rest = expression;
      return written_rest;
    }
    if (const Loop* inner = is_needed && is_user_call(expression) ? loop_of_(expression.symbol()) : nullptr;
        inner != nullptr && inner->gives_its_state() && inner->is_needed[inner->state] && !inner->wrapper)
      return read_stage(expression, *inner);
    if (std::optional<Series> series = as_series(program_, expression)) {
      for (Term* bound : {&series->first, &series->last})
        if (!bound->is_value()) *bound = operand(*bound, {is_needed, true});
      pipeline_.series.push_back(*series);
      return series->rebuild(series->first, series->last, read_state(series->rest, is_needed));
    }
    if (const std::optional<Term> body = forwarded(program_, expression);
        body && (body->is_value() || is_user_call(*body)) && ++unfolded_ <= tuning::deepest_unfolding)
      return read_state(*body, is_needed);
    return pipeline_.rest = operand(expression, {is_needed, true});
  }

  const Program& program_;
  const bool looks_inside_;
  const LoopFinder& loop_of_;
  Pipeline pipeline_;
  int unfolded_ = 0;
};

}  // namespace

Pipeline pipeline_of(const Program& program, Term call, bool looks_inside, const LoopFinder& loop_of) {
  return PipelineReader(program, looks_inside, loop_of).read(call);
}

}  // namespace retort::loops
