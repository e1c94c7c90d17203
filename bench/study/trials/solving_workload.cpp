// Cells must agree on whether there is an answer, and on the answers themselves where these are ground. With
// unbound variables, different lists of answers can cover the same solutions.

#include <fmt/format.h>

#include "bench/study/trials/workload.hpp"
#include "engine/base/source/wording.hpp"
#include "engine/language/elaboration/elaborate.hpp"
#include "engine/language/syntax/binding.hpp"
#include "engine/language/syntax/parser.hpp"
#include "engine/solve.hpp"
#include "theories/compile.hpp"

namespace retort::measuring {
namespace {

using syntax::Expression;

syntax::Module module_with_goal(const Source& file, const Grid& grid, Context& context) {
  syntax::Module module = syntax::parse_module(Excerpt(file), context);
  if (grid.goal)
    module.goal = syntax::parse_expressions(Excerpt(context.sources.add_bytes("--goal", *grid.goal)));
  if (!module.goal)
    refuse({}, fmt::format("'{}' has no goal: add a line 'goal f(1) == x', or give --goal", file.name));
  return module;
}

void visit_names(std::vector<Expression>& expressions, const std::function<void(Expression&)>& visitor) {
  std::vector<Expression*> names;
  for (Expression& expression : expressions) {
    syntax::walk_free(expression, [&](Expression& part) {
      if (part.kind == Expression::Kind::name && part.text != "_") names.push_back(&part);
    });
  }
  for (Expression* name : names) visitor(*name);
}

void apply_setting(syntax::Module& module, const Setting& setting, Context& context) {
  const Expression value =
      syntax::parse_expression(Excerpt(context.sources.add_bytes("--set", setting.value)));
  const auto defines_it = [&](const syntax::Rule& rule) {
    return rule.name == setting.parameter && rule.patterns.empty();
  };
  if (std::erase_if(module.rules, defines_it) > 0) {
    module.rules.push_back({setting.parameter, {}, value, {}, value.span});
    return;
  }
  visit_names(*module.goal, [&](Expression& name) {
    if (name.text == setting.parameter) name = value;
  });
}

class SolvingWorkload final : public Workload {
 public:
  SolvingWorkload(std::unique_ptr<Program> program, const Grid& grid)
      : program_(std::move(program)), goal_(*program_->goal), grid_(grid) {}

  void run(const Cell& cell, const MutationStrategy* strategy, Context& context) override {
    const AnswerSink sink = [this](const Answer& answer) { return take(answer); };
    const auto engine = named<Engine>(engine_names, cell.engine);
    result_ = solve_goal(*program_, goal_, {*strategy, engine}, context, sink);
  }

  void examine(Measurement& measured, const Limits& /*limits*/) override {
    const bool is_exhausted = result_.status == SolveResult::Status::exhausted;
    const std::string count = counted(answers_, "answer");
    measured.method = measured.cell.engine;
    record(result_.counters, measured.work);
    measured.result = (is_exhausted ? "" : "first ") + count + (has_waiting_ ? ", and some wait" : "");
    if (answers_ > 0 || !has_waiting_)
      measured.claims.push_back({"whether there is an answer", answers_ > 0 ? "yes" : "no"});
    if (!are_ground_ || has_waiting_) return;
    if (!grid_.all) measured.claims.push_back({"the number of answers", measured.result});
    if (is_exhausted)
      measured.claims.push_back({"the answers", fmt::format("{} with the digest {:016x}", count, digest_)});
  }

 private:
  bool take(const Answer& answer) {
    has_waiting_ = has_waiting_ || !answer.waiting.empty();
    if (!answer.waiting.empty()) return true;
    std::uint64_t hash = 1;
    for (std::size_t i = 0; i < goal_.variables.size(); ++i) {
      if (goal_.variables[i].starts_with('_')) continue;
      hash = Term::mix(hash + answer.values[i].hash());
      are_ground_ = are_ground_ && answer.values[i].is_ground();
    }
    digest_ += hash;
    return ++answers_ < grid_.answers || grid_.all;
  }

  std::unique_ptr<Program> program_;
  const Goal& goal_;
  const Grid& grid_;
  SolveResult result_;
  std::uint64_t answers_ = 0;
  std::uint64_t digest_ = 0;  // A sum, so the order of the answers makes no difference.
  bool are_ground_ = true;
  bool has_waiting_ = false;
};

}  // namespace

std::vector<std::string> parameters_of_acrwl(const Source& file, const Grid& grid, Context& context) {
  syntax::Module module = module_with_goal(file, grid, context);
  std::vector<std::string> names;
  for (const syntax::Rule& rule : module.rules)
    if (rule.patterns.empty()) names.push_back(rule.name);
  visit_names(*module.goal, [&](const Expression& name) { names.push_back(name.text); });
  return names;
}

std::unique_ptr<Workload> load_solving(const Job& job, const Grid& grid, Context& context) {
  syntax::Module module = module_with_goal(context.sources.load(job.file), grid, context);
  for (const Setting& setting : job.settings) apply_setting(module, setting, context);
  return std::make_unique<SolvingWorkload>(compile(module, context), grid);
}

}  // namespace retort::measuring
