#include "theories/reactions/compiler/runtime/partition.hpp"

#include <algorithm>
#include <atomic>
#include <limits>

#include "engine/language/terms/walk.hpp"
#include "theories/reactions/algebra.hpp"
#include "theories/reactions/parts.hpp"
#include "theories/reactions/tuning.hpp"

namespace retort::compiled {
namespace {

/// With only these, a firing reads no element but those that it holds.
constexpr std::array local_parts = {&Reaction::taken,    &Reaction::kept,    &Reaction::conditions,
                                    &Reaction::products, &Reaction::batches, &Reaction::rate};

bool meets_one_element(const Reaction& reaction) {
  return reaction.taken.size() + reaction.kept.size() == 1;
}

/// Any elements of the right shapes will do, and fewer come out: so little is left for the parts to do
/// together.
bool is_reduction(const Reaction& reaction) {
  std::size_t variables = 0;
  for (const Term pattern : reaction.taken) variables += variables_of(pattern).size();
  return reaction.conditions.empty() && reaction.kept.empty() &&
         reaction.products.size() < reaction.taken.size() && variables == reaction.variables.size();
}

Contents part_of(const Contents& whole, std::size_t part, std::size_t parts) {
  const auto cut = [&](std::uint64_t size, std::size_t i) {
    return size / parts * i + size % parts * i / parts;
  };
  Contents piece;
  for (const Table& table : whole.tables) {
    piece.tables.push_back({table.shape});
    for (const Table::Column& column : table.columns)
      piece.tables.back().columns.emplace_back(column.begin() + cut(column.size(), part),
                                               column.begin() + cut(column.size(), part + 1));
  }
  for (const Range& range : whole.ranges) {
    const auto at = [&](std::size_t i) {
      return static_cast<std::int64_t>(range.first + cut(range.rows(), i));
    };
    piece.ranges.push_back({range.shape, at(part), at(part + 1) - 1});
  }
  piece.counted.assign(whole.counted.begin() + cut(whole.counted.size(), part),
                       whole.counted.begin() + cut(whole.counted.size(), part + 1));
  return piece;
}

void absorb(CompiledRun& total, CompiledRun more) {
  total.stable = total.stable && more.stable;
  add_work(total, more);
  total.needs_store = total.needs_store || more.needs_store;
  if (total.failure) return;
  total.failure = std::move(more.failure);
  total.is_own_failure = more.is_own_failure;
}

}  // namespace

bool is_worth_partitioning(const Job& job, const Contents& contents, const Workers& workers) {
  // Which part got the last step of a limit would be a matter of timing.
  const bool counts_steps = job.counts_steps();
  const auto is_independent = [](const Reaction& reaction) {
    return !unhandled_part(reaction, local_parts) && (meets_one_element(reaction) || is_reduction(reaction));
  };
  const CompiledSwitches switches = job.options.switches;
  if (!switches.is_on(CompiledShortCut::partitions) || counts_steps || job.options.monitor.on_firing ||
      job.options.monitor.wants_each_step || !std::ranges::all_of(job.reactions, is_independent))
    return false;
  if (!switches.is_on(CompiledShortCut::sharing_threshold)) return true;
  if (workers.count() == 1) return false;
  const auto stays_a_call = [&](Term expression) {
    return calls_function(inline_calls(job.program, expression));
  };
  const bool calls = std::ranges::any_of(job.reactions, [&](const Reaction& reaction) {
    return std::ranges::any_of(reaction.conditions, stays_a_call) ||
           std::ranges::any_of(reaction.products, stays_a_call);
  });
  // To copy a table into parts takes as long as simple arithmetic on its rows.
  return calls ? contents.size() >= tuning::least_partitioned_with_calls
               : contents.size() >= tuning::least_partitioned && contents.tables.empty() &&
                     !contents.ranges.empty();
}

CompiledRun run_partitioned(const Job& job, Contents& contents, Workers& workers) {
  const std::size_t count = tuning::parts_per_thread * workers.count();
  std::vector<Contents> parts(count);
  std::vector<CompiledRun> runs(count);
  // The failure that is reported is the first part's, so only later parts may give up.
  std::atomic<std::size_t> first_failed = count;
  workers.run(count, [&](std::size_t part) {
    Workers alone(1);
    parts[part] = part_of(contents, part, count);
    runs[part] = Engine(job, alone, [&] { return first_failed < part; }).run(parts[part]);
    for (std::size_t known = first_failed; runs[part].failure && part < known;)
      first_failed.compare_exchange_weak(known, part);
  });
  contents = {};
  for (Contents& part : parts) contents.add(std::move(part));
  CompiledRun total = std::move(runs.front());
  for (std::size_t part = 1; part < count; ++part) absorb(total, std::move(runs[part]));
  for (ReactionReport& report : total.reactions) report.seconds /= static_cast<double>(workers.count());
  if (total.stable && !std::ranges::all_of(job.reactions, meets_one_element))
    absorb(total, Engine(job, workers).run(contents));
  return total;
}

}  // namespace retort::compiled
