// Stochastic runs of random programs against their master equation, which is solved on the naive reference's
// states by uniformisation.

#include <cmath>

#include <fmt/format.h>
#include <gtest/gtest.h>

#include "tests/gamma/agreement/cases.hpp"
#include "tests/gamma/reference/text.hpp"

namespace retort::gamma::reference {
namespace {

/// A reaction's rate follows from its place in the text.
int rate_of(std::size_t rule) {
  return static_cast<int>(1 + rule * 2 % 5);
}

double ways_to_choose(const Move& move, const Multiset& multiset) {
  Multiset uses = move.replaced;
  for (const auto& [element, count] : move.kept) uses[element] += count;
  double ways = 1;
  for (const auto& [element, count] : uses)
    for (long i = 0; i < count; ++i)
      ways *= static_cast<double>(count_in(multiset, element) - i) / static_cast<double>(i + 1);
  return ways;
}

class Chain {
 public:
  explicit Chain(const Sketch& sketch) {
    std::vector<const Rule*> rules;
    collect_rules(sketch.blocks, rules);
    number_of(State(sketch));
    for (std::size_t from = 0; from < states_.size(); ++from) {
      const State& state = *states_[from];
      double total = 0;
      for (const Move& move : state.moves()) {
        const double rate = rate_of(std::ranges::find(rules, move.rule) - rules.begin()) *
                            ways_to_choose(move, state.multiset());
        jumps_.push_back({from, number_of(state.next(move)), rate});
        total += rate;
      }
      fastest_ = std::max(fastest_, total);
    }
  }

  double fastest() const { return fastest_; }
  const Multiset& multiset(std::size_t state) const { return states_[state]->multiset(); }

  /// Of each state at that time.
  std::vector<double> probabilities(double time) const {
    std::vector<double> now(states_.size());
    std::vector<double> sum(states_.size());
    now[0] = 1;
    const double mean = fastest_ * time;
    double poisson = std::exp(-mean);
    const int most_jumps = static_cast<int>(3 * mean) + 30;
    for (int steps = 1; steps <= most_jumps; ++steps) {
      for (std::size_t i = 0; i < now.size(); ++i) sum[i] += poisson * now[i];
      const std::vector<double> before = now;
      for (const auto& [from, to, rate] : jumps_) {
        now[from] -= before[from] * rate / fastest_;
        now[to] += before[from] * rate / fastest_;
      }
      poisson *= mean / steps;
    }
    return sum;
  }

 private:
  struct Jump {
    std::size_t from;
    std::size_t to;
    double rate;
  };

  std::size_t number_of(const State& state) {
    const auto [place, is_new] = numbers_.try_emplace(state, states_.size());
    if (is_new) states_.push_back(&place->first);
    return place->second;
  }

  std::map<State, std::size_t> numbers_;
  std::vector<const State*> states_;
  std::vector<Jump> jumps_;
  double fastest_ = 1;
};

/// The reference lists such a binding once for each rule that gives the value.
bool has_several_values(const Sketch& sketch) {
  std::vector<const Rule*> rules;
  collect_rules(sketch.blocks, rules);
  return std::ranges::any_of(rules, [](const Rule* rule) {
    return std::ranges::any_of(rule->lets,
                               [](const Let& let) { return let.value.operation->second != nullptr; });
  });
}

void check_means(const Sketch& sketch, StochasticSwitches switches, std::uint64_t seed) {
  constexpr double runs = 1500;
  constexpr double margin = 5.5;  // In standard errors. The test makes some 20,000 comparisons.
  if (has_several_values(sketch)) return;
  const Chain chain(sketch);
  const double until = std::min(1.0, 20 / chain.fastest());
  std::map<Element, long> greatest;
  for (std::size_t state = 0, states = chain.probabilities(0).size(); state < states; ++state)
    for (const auto& [element, count] : chain.multiset(state))
      greatest[element] = std::max(greatest[element], count);
  if (greatest.empty()) return;
  std::string yaml = as_yaml(sketch) + "watch:\n";
  for (const auto& [element, count] : greatest)
    yaml += fmt::format("  w{}: '{}'\n", yaml.size(), text_of({{element, 1}}));

  Context context({.seconds = 20}, 1, seed);
  Loaded loaded = load(context.sources.add("test.yaml", yaml), {}, context);
  for (Stage& stage : loaded.translation.stages)
    for (std::size_t i = 0; i < stage.reactions.size(); ++i)
      stage.reactions[i].rate = {Term::small(rate_of(stage.origins[i]))};
  const RunOptions options{.sampling = {until, static_cast<std::uint64_t>(runs), until / 4},
                           .stochastic_switches = switches};
  const Outcome outcome = run(loaded.translation, loaded.contents, options, context);
  if (!outcome.finished) throw Mismatch("it does not end");

  auto found = outcome.statistics->series.begin();
  for (const double time : outcome.statistics->times) {
    const std::vector<double> chances = chain.probabilities(time);
    for (const auto& [element, most] : greatest) {
      double mean = 0;
      double square = 0;
      for (std::size_t state = 0; state < chances.size(); ++state) {
        const auto count = static_cast<double>(count_in(chain.multiset(state), element));
        mean += chances[state] * count;
        square += chances[state] * count * count;
      }
      // The last term allows for a few rare events, whose number is far from normal.
      const double error =
          margin * std::sqrt(std::abs(square - mean * mean) / runs) + 3 * static_cast<double>(most) / runs;
      if (const double sampled = (found++)->mean; std::abs(sampled - mean) > error)
        throw Mismatch(fmt::format("with the short cuts {:#x} off, {} at time {} has the mean {}, and not {}",
                                   switches.off_bits(), text_of({{element, 1}}), time, sampled, mean));
    }
  }
}

TEST(Rates, RandomProgramsFollowTheirMasterEquation) {
  check_small_cases(120, [](Subject& subject, const Behaviour& /*behaviour*/, Dice& dice) {
    check_means(subject.sketch(), {}, dice.below(1000));
  });
}

TEST(Rates, SoTheyDoWhenFactored) {
  check_small_cases(120, [](Subject& subject, const Behaviour& /*behaviour*/, Dice& dice) {
    check_means(subject.sketch(), StochasticSwitches().without(StochasticShortCut::late_factoring),
                dice.below(1000));
  });
}

TEST(Rates, SoTheyDoWithoutEachShortCut) {
  check_small_cases(120, [](Subject& subject, const Behaviour& /*behaviour*/, Dice& dice) {
    check_means(subject.sketch(), dice.pick(StochasticSwitches::variants()), dice.below(1000));
  });
}

}  // namespace
}  // namespace retort::gamma::reference
