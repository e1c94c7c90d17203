#include "theories/reactions/schedules/stage_matchers.hpp"

#include <numeric>
#include <utility>

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/parts.hpp"
#include "theories/reactions/vacancies.hpp"

namespace retort {

StageMatchers::StageMatchers(const Program& program, std::span<const Reaction> reactions, CountedStore& store,
                             const MutationStrategy& strategy, StoreSwitches switches, Budget& budget)
    : matching_(program, store, strategy, budget, switches),
      size_(reactions.size()),
      variants_(make_variants(program, reactions)),
      index_(reactions, switches),
      variant_index_(variants_, switches),
      times_(size_ + 1),
      current_(size_ + variants_.size()) {
  matchers_.reserve(current_);
  for (const Reaction& reaction : polled(reactions, budget)) matchers_.emplace_back(matching_, reaction);
  for (const Reaction& variant : polled(variants_, budget)) matchers_.emplace_back(matching_, variant);
}

std::vector<Reaction> StageMatchers::make_variants(const Program& program,
                                                   std::span<const Reaction> reactions) {
  origins_.resize(size_);
  std::iota(origins_.begin(), origins_.end(), 0);
  std::vector<Reaction> variants;
  for (const std::size_t reaction : polled_below(size_, matching_.budget)) {
    require_handled(reactions[reaction], scheduled_parts, "this schedule");
    for (Reaction& variant : vacancy_variants(program, reactions[reaction])) {
      variants.push_back(std::move(variant));
      origins_.push_back(reaction);
    }
  }
  origins_.push_back(size_);
  return variants;
}

std::vector<std::size_t> StageMatchers::variants_of(std::size_t reaction) const {
  std::vector<std::size_t> searches;
  for (std::size_t search = size_; search < matchers_.size(); ++search)
    if (origins_[search] == reaction) searches.push_back(search);
  return searches;
}

void StageMatchers::add_vacancies(Term element, std::vector<Seed>& seeds) {
  for (const std::size_t variant : variant_index_.reactions_for(element))
    if (match_with(variants_[variant].labels.front(), element, [](std::size_t, Term) { return true; }))
      seeds.push_back({size_ + variant, Seed::no_pattern, element});
}

void StageMatchers::switch_to(std::size_t search) {
  const auto now = std::chrono::steady_clock::now();
  times_[origins_[std::exchange(current_, search)]] += now - std::exchange(since_, now);
}

bool StageMatchers::next(std::size_t search, ReactionEffect& effect) {
  ReactionMatcher& matcher = turn_to(search);
  while (matcher.next())
    if (matcher.evaluate(effect)) return true;
  return false;
}

bool StageMatchers::start_from(std::size_t reaction, std::size_t pattern, StoreSlot slot) {
  ReactionMatcher& matcher = matchers_[reaction];
  if (!matcher.may_fill(pattern, matching_.store[slot].element) || matcher.repeats_earlier(pattern))
    return false;
  matcher.start();
  matcher.fix(pattern, slot);
  return true;
}

bool StageMatchers::start_from(const Seed& seed) {
  if (seed.pattern != Seed::no_pattern) {
    const StoreSlot slot = matching_.store.find(seed.element);
    return slot != no_slot && start_from(seed.search, seed.pattern, slot);
  }
  seed.search < size_ ? matchers_[seed.search].start()
                      : matchers_[seed.search].start_with_labels({&seed.element, 1});
  return true;
}

void StageMatchers::add_tried(std::span<std::uint64_t> counts) const {
  for (std::size_t search = 0; search < matchers_.size(); ++search)
    counts[origins_[search]] += matchers_[search].tried();
}

std::uint64_t StageMatchers::tried() const {
  std::uint64_t sum = 0;
  for (const ReactionMatcher& matcher : matchers_) sum += matcher.tried();
  return sum;
}

void StageMatchers::report(std::span<ReactionReport> reports, MutationCounters& counters) {
  rest();
  for (std::size_t search = 0; search < matchers_.size(); ++search)
    reports[origins_[search]].tried += matchers_[search].tried();
  for (std::size_t reaction = 0; reaction < size_; ++reaction)
    reports[reaction].seconds += std::chrono::duration<double>(times_[reaction]).count();
  counters += matching_.counters;
}

}  // namespace retort
