#include "theories/reactions/schedules/compiled.hpp"

#include <algorithm>

#include "engine/language/terms/walk.hpp"
#include "theories/multiset/strategies.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/compiler/runtime/partition.hpp"
#include "theories/reactions/parts.hpp"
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

std::size_t patterns_in(const Reaction& reaction) {
  return reaction.taken.size() + reaction.kept.size();
}

bool is_compilable(const Reaction& reaction) {
  const std::size_t patterns = patterns_in(reaction);
  return !unhandled_part(reaction, rewriting_parts) && patterns != 0 &&
         patterns <= tuning::most_compiled_patterns &&
         reaction.conditions.size() + reaction.products.size() <= tuning::most_compiled_expressions &&
         std::ranges::all_of(reaction.taken, is_compilable_pattern) &&
         std::ranges::all_of(reaction.kept, is_compilable_pattern) &&
         std::ranges::all_of(reaction.conditions, is_compilable_expression) &&
         std::ranges::all_of(reaction.products, is_compilable_expression);
}

CompiledRun run_job(const compiled::Job& job, Contents& contents, Workers& workers) {
  if (compiled::is_worth_partitioning(job, contents, workers))
    return compiled::run_partitioned(job, contents, workers);
  return compiled::run_engine(job, contents, workers);
}

/// Whether the reaction itself fails on those elements. If not, a condition overflowed out of its turn: ahead
/// of one that guards it, or for a partner that does not exist.
bool is_reactions_own(const ReactionFailure& failure, const compiled::Job& job) {
  const Reaction& reaction = job.reactions[failure.reaction];
  if (failure.elements.size() < patterns_in(reaction)) return false;
  CountedStore store;
  MatchContext matching(job.program, store, default_strategy(), job.budget);
  ReactionMatcher matcher(matching, reaction);
  matcher.start();
  for (std::size_t i = 0; i < failure.elements.size(); ++i) matcher.fix(i, store.add(failure.elements[i]));
  try {
    if (ReactionEffect effect; matcher.next()) matcher.evaluate(effect);
  } catch (const Error&) {
    return true;
  } catch (const Stopped& stopped) {
    job.budget.stop(stopped.reason);
  }
  return false;
}

}  // namespace

bool can_compile(std::span<const Reaction> reactions, const Contents& contents) {
  std::uint64_t repeats = 0;
  for (const Counted& copies : contents.counted)
    repeats += copies.count > 1 ? std::min(copies.count - 1, tuning::most_compiled_repeats) : 0;
  std::size_t loops = 0;  // Each pattern may drive a join.
  for (const Reaction& reaction : reactions) loops += patterns_in(reaction) * patterns_in(reaction);
  return repeats < tuning::most_compiled_repeats && loops <= tuning::most_compiled_loops &&
         reactions.size() <= tuning::most_compiled_reactions && std::ranges::all_of(reactions, is_compilable);
}

CompiledRun run_compiled(const Program& program, std::span<const Reaction> reactions, Contents& contents,
                         Context& context, const CompiledOptions& options) {
  for (const Reaction& reaction : reactions)
    require_handled(reaction, rewriting_parts, "the compiled engine");
  const compiled::Job job{program, reactions, options, context.budget};
  CompiledRun run = run_job(job, contents, context.workers);
  if (!run.failure || is_reactions_own(*run.failure, job)) return run;
  // A firing happens whole or not at all, so the stage can go on from here, with every condition in its turn.
  CompiledOptions in_turn = options;
  in_turn.switches = options.switches.without(CompiledShortCut::early_conditions)
                         .without(CompiledShortCut::equation_keys)
                         .without(CompiledShortCut::ordered_indexes);
  CompiledRun rest = run_job({program, reactions, in_turn, context.budget}, contents, context.workers);
  compiled::add_work(rest, run);
  return rest;
}

}  // namespace retort
