#include "theories/reactions/schedules/compiled.hpp"

#include <algorithm>
#include <map>

#include "engine/language/program/printer.hpp"
#include "engine/language/terms/walk.hpp"
#include "theories/multiset/strategies.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/batch.hpp"
#include "theories/reactions/collections/picks.hpp"
#include "theories/reactions/compiler/runtime/partition.hpp"
#include "theories/reactions/parts.hpp"
#include "theories/reactions/schedules/held_stage.hpp"
#include "theories/reactions/schedules/token_game.hpp"
#include "theories/reactions/store/matcher.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort {
namespace {

bool is_compilable_expression(Term expression) {
  return !is_larger_than(expression, tuning::largest_compiled_term);
}

bool is_compilable_pattern(Term pattern) {
  std::size_t size = 0;
  visit(pattern, [&](Term /*part*/) { return ++size <= tuning::largest_compiled_term; });
  return size <= tuning::largest_compiled_term && pattern.is_plain();
}

/// Many equal patterns are one loop, over counted rows.
std::size_t loops_in(const Reaction& reaction) {
  const std::vector<Term> patterns = reaction.patterns();
  std::map<Term, std::ptrdiff_t, TermLess> twins;
  for (const Term pattern : std::span(patterns).first(patterns.size() - reaction.present.size()))
    ++twins[pattern];
  std::size_t loops = reaction.present.size() + reaction.forbidden.size();
  for (const auto& [pattern, count] : twins) loops += count > tuning::most_uncounted_twins ? 1 : count;
  return loops;
}

bool is_compilable(const Reaction& reaction) {
  const auto is_compilable_absence = [](Term item) { return is_compilable_pattern(Absence(item).pattern); };
  std::size_t expressions = 0;
  for (const auto* part : {&reaction.conditions, &reaction.products, &reaction.forbidden, &reaction.batches,
                           &reaction.derived, &reaction.priority}) {
    expressions += part->size();
    if (!std::ranges::all_of(*part, is_compilable_expression)) return false;
  }
  return !unhandled_part(reaction, scheduled_parts) && loops_in(reaction) <= tuning::most_compiled_patterns &&
         expressions <= tuning::most_compiled_expressions &&
         std::ranges::all_of(reaction.patterns(), is_compilable_pattern) &&
         std::ranges::all_of(reaction.forbidden, is_compilable_absence);
}

/// Whether the reaction itself fails on those elements. If not, a condition overflowed out of its turn: ahead
/// of one that guards it, or for a partner that does not exist.
bool is_reactions_own(const ReactionFailure& failure, const compiled::Job& job) {
  const Reaction& reaction = job.reactions[failure.reaction];
  if (failure.elements.empty() || failure.elements.size() < reaction.patterns().size()) return false;
  CountedStore store;
  MatchContext matching(job.program, store, default_strategy(), job.budget);
  ReactionMatcher matcher(matching, reaction);
  matcher.start();
  for (std::size_t i = 0; i < failure.elements.size(); ++i)
    matcher.fix(i, store.add(failure.elements[i], reaction.copies_for(i)));
  try {
    if (ReactionEffect effect; matcher.next()) matcher.evaluate(effect);
  } catch (const Error&) {
    return true;
  } catch (const Stopped& stopped) {
    job.budget.stop(stopped.reason);
  }
  return false;
}

std::vector<Reaction> all_without_picks(const Program& program, std::span<const Reaction> reactions) {
  std::vector<Reaction> all;
  all.reserve(reactions.size());
  for (const Reaction& reaction : reactions) all.push_back(without_picks(program, reaction));
  return all;
}

/// Keeps the internal operators on collections out of a plan's text.
void hide_internal_operators(const Program& program, CompiledOptions& options) {
  options.describe = [&program, describe = options.describe](Reaction reaction, Term term) {
    const Term picked = Term::variable(reaction.variables.size());
    reaction.variables.emplace_back("picked");
    term = rewrite(program.terms, without_handles(program.terms, term), [&](Term part) {
      return part.has_head(internal::least) ? std::optional(picked) : std::nullopt;
    });
    return describe ? describe(reaction, term) : print(program, term, reaction.variables);
  };
}

}  // namespace

bool can_compile(std::span<const Reaction> reactions) {
  std::size_t loops = 0;  // Each pattern may drive a join.
  for (const Reaction& reaction : reactions) loops += loops_in(reaction) * loops_in(reaction);
  return loops <= tuning::most_compiled_loops && reactions.size() <= tuning::most_compiled_reactions &&
         std::ranges::all_of(reactions, is_compilable);
}

bool can_compile(const Program& program, std::span<const Reaction> reactions) {
  return can_compile(reactions) || can_compile(all_without_picks(program, reactions));
}

CompiledRun run_compiled(const Program& program, std::span<const Reaction> reactions, Contents& contents,
                         Context& context, const CompiledOptions& options) {
  return StageEngine(program, reactions, context, options).run(contents, false);
}

StageEngine::StageEngine(const Program& program, std::span<const Reaction> reactions, Context& context,
                         CompiledOptions options)
    : program_(program),
      reactions_(reactions),
      context_(context),
      options_(std::move(options)),
      without_picks_(all_without_picks(program, reactions)) {
  for (const Reaction& reaction : reactions)
    require_handled(reaction, scheduled_parts, "the compiled engine");
  hide_internal_operators(program, options_);
  if (!options_.switches.is_on(CompiledShortCut::hashed_collections)) return;
  if (std::optional<HeldFields> fields = hold_fields(program, without_picks_))
    held_ = std::make_unique<HeldStage>(program.terms, *std::move(fields), options_);
}

StageEngine::~StageEngine() = default;

CompiledRun StageEngine::run(Contents& contents, bool will_rerun) {
  will_rerun = will_rerun && options_.switches.is_on(CompiledShortCut::reuse);
  CompiledRun run = run_once(contents, will_rerun);
  if (!run.failure || run.is_own_failure ||
      is_reactions_own(*run.failure, {program_, reactions_, options_, context_.budget}))
    return run;

  // A firing happens whole or not at all, so the stage can go on from here, with every condition in its turn.
  using enum CompiledShortCut;
  for (const CompiledShortCut short_cut : {early_conditions, early_absences, equation_keys, ordered_indexes,
                                           computed_keys, grids, trees, leaders, saturation})
    options_.switches = options_.switches.without(short_cut);
  CompiledRun rest = run_once(contents, will_rerun);
  compiled::add_work(rest, run);
  return rest;
}

CompiledRun StageEngine::run_once(Contents& contents, bool will_rerun) {
  if (!held_) return run_engine(contents, will_rerun);
  return held_->run(contents, context_.budget, [&] { return run_engine(contents, will_rerun); });
}

CompiledRun StageEngine::run_engine(Contents& contents, bool will_rerun) {
  const compiled::Job job{program_, held_ ? held_->reactions() : without_picks_, options_, context_.budget};
  if (std::optional<CompiledRun> run = play_token_game(job.reactions, contents, options_, context_.budget))
    return *std::move(run);
  if (compiled::is_worth_partitioning(job, contents, context_.workers))
    return compiled::run_partitioned(job, contents, context_.workers);
  if (!engine_ || !engine_->suits(contents))
    engine_ = std::make_unique<compiled::Engine>(job, context_.workers);
  CompiledRun run = engine_->run(contents, will_rerun);
  if (!will_rerun || !run.stable) engine_.reset();
  return run;
}

}  // namespace retort
