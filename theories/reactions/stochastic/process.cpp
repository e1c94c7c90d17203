// The loop of a `Process`. What a draw needs beyond a remembered firing is in firing.cpp.

#include "theories/reactions/stochastic/process.hpp"

#include <utility>

#include "engine/base/limits/polling.hpp"
#include "theories/reactions/stochastic/tuning.hpp"

namespace retort {

Process::Process(const StagePlan& plan, Classifier classify, const MutationStrategy& strategy,
                 StoreSwitches switches, Budget& budget)
    : plan_(plan),
      budget_(budget),
      network_(plan.switches),
      finder_(plan, network_, std::move(classify), strategy, switches, budget),
      witnesses_(plan, network_, strategy, switches, budget),
      batch_matchers_(plan.reactions.size()),
      fired_(plan.reactions.size()) {}

void Process::load(std::span<const Counted> elements) {
  needs_.clear();
  needs_.reserve(elements.size());
  if (network_.species_bound() == 1) network_.reserve(elements.size());
  for (const auto& [element, count] : polled(elements, budget_))
    if (count != 0) needs_.push_back({finder_.intern(element), count});
  network_.assign(needs_);
  needs_.clear();
}

bool Process::run(Course& course) {
  try {
    finder_.find_new_ways();
    return fire_all(course);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::runtime) throw;
    ReactionFailure failure{reaction_, {}, error};
    failure.elements.reserve(needs_.size());
    for (const Need& need : needs_) failure.elements.push_back(network_.species(need.species).element);
    throw failure;  // NOLINT(misc-throw-by-value-catch-by-reference)
  }
}

bool Process::fire_all(Course& course) {
  double time = course.time;
  Term timed_priority;
  for (;;) {
    if (--draws_to_upkeep_ == 0) upkeep();
    const Pool* const level = network_.least_level();
    if (level == nullptr) return true;
    const WayId drawn = level->draw(course.random.uniform());
    if (level == &network_.pending()) {
      resolve(drawn);
      continue;
    }
    // One way that saturates fires at once, as it all but would. Of two, the odds are not known.
    if (level->total() > 1.5 * greatest_propensity) fail_on_saturation(drawn);
    if (std::exchange(timed_priority, level->priority) != level->priority) time = course.time;
    time += course.random.exponential() / level->total();

    const bool is_remembered = network_.way(drawn).epoch == network_.epoch();
    const Network::Kind& kind = network_.kind(network_.way(drawn).kind);
    if ((!is_remembered || kind.is_guarded) && !prepare(drawn, course, time > course.until)) continue;
    if (time > course.alarm || course.steps >= course.quota) [[unlikely]] {
      course.on_alarm(time);
      if (time > course.until) return false;
    }
    course.time = time;
    ++course.steps;
    ++firings_;
    if (!is_remembered) {
      commit(drawn, course);
      continue;
    }
    const Network::Way& way = network_.way(drawn);
    ++fired_[kind.reaction];
    try {
      for (const Change& change : std::span(changes_.data() + way.first_change, way.changes))
        network_.change(change.species, change.difference);
    } catch (const Error&) {
      read(drawn);
      throw;
    }
  }
}

void Process::upkeep() {
  draws_to_upkeep_ =
      plan_.switches.is_on(StochasticShortCut::extinct_species) ? tuning::draws_between_upkeeps : 1;
  budget_.check();
  witnesses_.catch_up();
  finder_.collect_garbage(draws_to_upkeep_);
}

// An absence guards the rate as a condition would.
void Process::resolve(WayId pending) {
  read(pending);
  try {
    finder_.resolve(pending, bindings_);
  } catch (const Error&) {
    const std::optional<Witnesses::Found> witness = witnesses_.find(reaction_, bindings_);
    if (!witness) throw;
    network_.sleep_until_gone(pending, witness->species);
  }
}

void Process::fail_on_saturation(WayId way) {
  read(way);
  fail_running({},
               "its rate times the ways to choose its copies is above 1e280, and so is another's: too "
               "large to compare");
}

void Process::read(WayId way) {
  const Network::Kind& kind = network_.kind(network_.way(way).kind);
  reaction_ = kind.reaction;
  needs_.resize(kind.patterns);
  for (std::size_t pattern = 0; pattern < needs_.size(); ++pattern)
    needs_[pattern] = {network_.species_at(way, pattern), plan_.reactions[reaction_].uses[pattern]};
  bindings_.clear();
  if (kind.factors == 0) bindings_.assign(network_.values_of(way).begin(), network_.values_of(way).end());
}

}  // namespace retort
