#include "theories/reactions/loops/loop_run.hpp"

#include <algorithm>

#include "engine/language/program/canonical.hpp"
#include "engine/language/terms/walk.hpp"
#include "engine/tables/sorted.hpp"
#include "theories/multiset/strategies.hpp"
#include "theories/reactions/ground_bindings.hpp"
#include "theories/reactions/loops/rule_order.hpp"
#include "theories/reactions/parts.hpp"
#include "theories/reactions/schedules/compiled.hpp"
#include "theories/reactions/schedules/stage_run.hpp"
#include "theories/reactions/store/transfer.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::loops {
namespace {

Term value_of(Term term, std::span<const Term> operands) {
  return term.is_variable() ? operands[term.variable_index()] : term;
}

/// The reaction for these arguments, with no labels. Nothing if they do not fit.
std::optional<Reaction> specialised(TermStore& terms, const Reaction& general,
                                    std::span<const Term> arguments) {
  GroundBindings bindings(general.variables.size());
  for (std::size_t i = 0; i < arguments.size(); ++i)
    if (!bindings.match(general.labels[i], arguments[i])) return std::nullopt;
  Reaction reaction{.rule = general.rule};
  std::vector<Term> values(bindings.values().begin(), bindings.values().end());
  for (std::size_t variable = 0; variable < values.size(); ++variable) {
    if (bindings.is_bound(variable)) continue;
    values[variable] = Term::variable(reaction.variables.size());
    reaction.variables.push_back(general.variables[variable]);
  }
  for (const ReactionPart part : rewriting_parts)
    for (const Term term : general.*part) (reaction.*part).push_back(substitute(terms, term, values));
  return reaction;
}

void run_pass(const Program& program, const Pass& pass, Contents& contents, Context& context,
              EnginesUsed& used) {
  if (!pass.keeps_order && can_compile(pass.reactions)) {
    used.compiled = true;
    const CompiledRun run = run_compiled(program, pass.reactions, contents, context);
    if (run.failure) throw Error(run.failure->cause);
    if (!run.stable) throw Stopped(context.budget.reason());
    return;
  }
  used.store = true;
  used.store_for_order = used.store_for_order || pass.keeps_order;
  StageRun run(program, pass.reactions, default_strategy(), {}, context);
  fill(run.store, std::exchange(contents, {}), program.terms, context.budget);
  pass.keeps_order ? run_in_order(run) : run_fairly(run);
  contents = contents_of(run.store, program.terms, context.budget);
}

}  // namespace

std::optional<Contents> contents_of(const Program& program, const Pipeline& pipeline,
                                    std::span<const Term> operands, const Budget& budget) {
  Contents contents;
  for (const Series& series : pipeline.series) {
    const Term first = value_of(series.first, operands);
    const Term last = value_of(series.last, operands);
    if (!first.is_small() || !last.is_small()) return std::nullopt;
    const Range range{series.shape, first.as_small() + series.first_offset,
                      last.as_small() + series.last_offset};
    if (range.rows() > tuning::longest_series) return std::nullopt;
    if (range.rows() == 0) continue;
    series.shape.is_value() ? contents.counted.push_back({series.shape, range.rows()})
                            : contents.ranges.push_back(range);
  }
  Term rest = value_of(pipeline.rest, operands);
  if (const std::optional<Symbol> wrapper = pipeline.stages.front().loop->wrapper) {
    if (!rest.has_head(*wrapper)) return std::nullopt;
    rest = rest[0];
  }
  Table table{Term::variable(0), std::vector<Table::Column>(1)};
  for (; rest.has_head(builtin::multiset_cons); rest = rest[1]) {
    budget.check();
    table.columns.front().push_back(pipeline.rest.is_variable() ? rest[0]
                                                                : canonical(program, rest[0], budget));
  }
  if (table.rows() != 0) contents.tables.push_back(std::move(table));
  return contents;
}

void run_stage(const Program& program, const Pipeline::Stage& stage, std::span<const Term> operands,
               bool keeps_ranks, Contents& contents, Context& context, EnginesUsed& used) {
  std::vector<Term> arguments;
  arguments.reserve(stage.labels.size());
  for (const Term label : stage.labels) arguments.push_back(value_of(label, operands));
  std::vector<Reaction> reactions;
  std::vector<std::size_t> ranks;
  for (const Step& step : polled(stage.loop->steps, context.budget)) {
    if (std::optional<Reaction> reaction = specialised(program.terms, *step.reaction, arguments)) {
      reactions.push_back(std::move(*reaction));
      ranks.push_back(keeps_ranks ? step.rank : 0);
    }
  }
  for (const Pass& pass : passes_of(program, reactions, ranks, context.budget))
    run_pass(program, pass, contents, context, used);
}

Term multiset_of(const Program& program, Contents contents, Workers& workers, Budget& budget) {
  constexpr std::uint64_t least_bytes_of_element = sizeof(Term::Node) + 3 * sizeof(Term);
  const std::uint64_t size = std::min(contents.size(), UINT64_MAX / least_bytes_of_element);
  budget.reserve(size * least_bytes_of_element);
  std::vector<Term> elements;
  elements.reserve(size);
  SortedContents(std::move(contents), workers, budget).visit([&](const Row& row) {
    budget.check();
    elements.insert(elements.end(), row.count, row.term(program.terms));
  });
  const Term multiset =
      program.terms.chain(builtin::multiset_cons, elements, Term::constant(builtin::multiset_nil), budget);
  assert(multiset == canonical(program, multiset));
  return multiset;
}

}  // namespace retort::loops
