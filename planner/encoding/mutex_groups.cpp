// Helmert's invariant synthesis, on ground actions with counts. A candidate names some predicates and, for
// each, the arguments that say which group a fact is in. If an action raises a group's total, the
// candidate is tried again with each predicate that the action uses up. Whether an action is balanced
// depends only on its predicates and on which arguments are equal, so one action of each shape is checked.
//
// The proof is by induction over a plan: if no action raises a total, it never passes the initial one. An
// action that needs two copies from a group may raise it, but only if the total is at most 1, as it then
// never applies.
#include "planner/encoding/mutex_groups.hpp"

#include <map>
#include <optional>
#include <set>

#include <absl/container/flat_hash_map.h>
#include <absl/container/flat_hash_set.h>

#include "planner/base/tuning.hpp"

namespace retort::planner {
namespace {

using Positions = std::vector<std::uint32_t>;
/// For each predicate, the positions of the arguments that name the group.
using Candidate = std::map<std::uint32_t, Positions>;

/// A predicate's seeds double with each argument, and then grow with their number. Past the second bound it
/// has none.
constexpr std::size_t few_arguments = 4;
constexpr std::size_t most_arguments = 32;

/// Every choice of positions for a few arguments. For many: none, all, and all but one.
std::vector<Positions> seed_positions(std::uint32_t arity) {
  const auto where = [&](const auto& chosen) {
    Positions positions;
    for (std::uint32_t position = 0; position < arity; ++position)
      if (chosen(position)) positions.push_back(position);
    return positions;
  };
  std::vector<Positions> seeds(1);
  if (arity <= few_arguments) {
    for (std::uint32_t bits = 1; bits < 1U << arity; ++bits)
      seeds.push_back(where([&](std::uint32_t position) { return (bits >> position & 1) != 0; }));
  } else {
    for (std::uint32_t omitted = 0; omitted <= arity; ++omitted)
      seeds.push_back(where([&](std::uint32_t position) { return position != omitted; }));
  }
  return seeds;
}

/// The ways to find these objects among the arguments, each at a position of its own.
std::vector<Positions> placements(const Objects& objects, const Objects& arguments) {
  std::vector<Positions> ways(1);
  for (const std::uint32_t object : objects) {
    std::vector<Positions> longer;
    for (const Positions& way : ways) {
      for (std::uint32_t at = 0; at < arguments.size() && longer.size() < tuning::most_placements; ++at) {
        if (arguments[at] != object || std::ranges::count(way, at) != 0) continue;
        longer.push_back(way);
        longer.back().push_back(at);
      }
    }
    ways = std::move(longer);
  }
  return ways;
}

/// Orders the parameters as the first predicate has them, so that equal candidates look the same.
Candidate canonical(Candidate candidate) {
  const Positions first = candidate.begin()->second;
  for (auto& [predicate, positions] : candidate) {
    const Positions before = positions;
    for (std::size_t i = 0; i < first.size(); ++i)
      positions[std::ranges::count_if(first, [&](auto other) { return other < first[i]; })] = before[i];
  }
  return candidate;
}

class Synthesis {
 public:
  Synthesis(const NormalTask& task, const std::vector<Atom>& atoms, const Budget& budget)
      : task_(task), atoms_(atoms), budget_(budget) {
    number_predicates();
    collect_shapes();
  }

  std::vector<MutexGroup> run() && {
    for (std::uint32_t predicate = 0; predicate < facts_of_.size(); ++predicate) {
      const std::size_t arity = arguments(facts_of_[predicate].front()).size();
      if (!is_eligible_[predicate] || (arity == 0 && covered_[predicate])) continue;
      for (Positions& positions : seed_positions(arity)) refine({{predicate, std::move(positions)}});
    }
    return std::move(groups_);
  }

 private:
  /// An action that raises the total of the group that `objects` names.
  struct Threat {
    std::uint32_t row;
    Objects objects;
  };
  struct Verdict {
    std::optional<Threat> threat;
    /// Some action is harmless only because it needs two facts of a group that has one.
    bool needs_exclusion = false;
  };

  const Objects& arguments(FactId fact) const {
    return atoms_.empty() ? no_arguments_ : atoms_[fact].arguments;
  }

  void number_predicates() {
    absl::flat_hash_map<std::pair<std::uint32_t, std::size_t>, std::uint32_t> numbers;
    for (const FactId fact : polled_below(task_.initial.size(), budget_)) {
      const std::pair name(atoms_.empty() ? fact : atoms_[fact].predicate, arguments(fact).size());
      predicates_.push_back(numbers.try_emplace(name, numbers.size()).first->second);
    }
    facts_of_ = Rows<FactId>::collect(numbers.size(), [&](const auto& put) {
      for (FactId fact = 0; fact < predicates_.size(); ++fact) put(predicates_[fact], fact);
    });
    raisers_.resize(numbers.size());
    covered_.resize(numbers.size());
    is_eligible_.resize(numbers.size());
    for (const Use& use : task_.uses.items())
      if (use.gain() != 0 && arguments(use.fact).size() <= most_arguments)
        is_eligible_[predicates_[use.fact]] = true;
  }

  /// The action with its objects numbered in the order in which they appear.
  void describe_shape(std::uint32_t row, Objects& objects, std::vector<Count>& shape) const {
    objects.clear();
    shape.clear();
    for (const Use& use : task_.uses[row]) {
      if (!is_eligible_[predicates_[use.fact]]) continue;
      shape.push_back(Count{predicates_[use.fact]} * 4 + std::min<Count>(use.least, 2));
      shape.push_back(use.gain());
      for (const std::uint32_t object : arguments(use.fact)) {
        const std::size_t place = std::ranges::find(objects, object) - objects.begin();
        shape.push_back(static_cast<Count>(place));
        if (place == objects.size()) objects.push_back(object);
      }
    }
  }

  void collect_shapes() {
    absl::flat_hash_set<std::vector<Count>> shapes;
    Objects objects;
    std::vector<Count> shape;
    for (const std::uint32_t row : polled_below(task_.uses.size(), budget_)) {
      describe_shape(row, objects, shape);
      if (!shapes.insert(shape).second) continue;
      for (const Use& use : task_.uses[row])
        if (use.gain() > 0) raisers_[predicates_[use.fact]].push_back(row);
    }
  }

  void read_group_name(FactId fact, const Positions& positions, Objects& objects) const {
    objects.clear();
    for (const std::uint32_t position : positions) objects.push_back(arguments(fact)[position]);
  }

  bool is_member(FactId fact, const Candidate& candidate, const Objects& objects) const {
    const auto part = candidate.find(predicates_[fact]);
    return part != candidate.end() &&
           std::ranges::equal(part->second, objects, {}, [&](auto at) { return arguments(fact)[at]; });
  }

  void check_action(const Candidate& candidate, std::uint32_t predicate, std::uint32_t row,
                    Verdict& verdict) {
    for (const Use& raised : task_.uses[row]) {
      if (predicates_[raised.fact] != predicate || raised.gain() <= 0) continue;
      read_group_name(raised.fact, candidate.at(predicate), name_);
      Count gain = 0;
      Count needed = 0;
      for (const Use& use : task_.uses[row]) {
        if (!is_member(use.fact, candidate, name_)) continue;
        gain += use.gain();
        needed += use.least;
      }
      work_ += task_.uses[row].size();
      if (gain > 0 && needed > 1) verdict.needs_exclusion = true;
      if (gain > 0 && needed <= 1) verdict.threat = {row, name_};
      if (verdict.threat || work_ > tuning::most_synthesis_work) return;
    }
  }

  Verdict check(const Candidate& candidate) {
    Verdict verdict;
    for (const auto& [predicate, positions] : candidate) {
      for (const std::uint32_t row : raisers_[predicate]) {
        check_action(candidate, predicate, row, verdict);
        if (verdict.threat || work_ > tuning::most_synthesis_work) return verdict;
      }
    }
    return verdict;
  }

  void push_repairs(const Candidate& candidate, const Threat& threat, std::vector<Candidate>& pending) {
    for (const Use& use : task_.uses[threat.row]) {
      if (use.gain() >= 0 || !is_eligible_[predicates_[use.fact]] ||
          candidate.contains(predicates_[use.fact]))
        continue;
      for (Positions& positions : placements(threat.objects, arguments(use.fact))) {
        if (work_ > tuning::most_synthesis_work) return;
        Candidate repaired = candidate;
        repaired.emplace(predicates_[use.fact], std::move(positions));
        pending.push_back(canonical(std::move(repaired)));
        constexpr std::size_t effects_per_copied_predicate = 10;
        work_ += effects_per_copied_predicate * candidate.size();
      }
    }
  }

  void refine(const Candidate& seed) {
    std::vector<Candidate> pending = {seed};
    for (std::size_t tried = 0; !pending.empty() && tried < tuning::most_candidates_from_a_seed; ++tried) {
      budget_.check();
      const auto [candidate, is_new] = seen_.insert(std::move(pending.back()));
      pending.pop_back();
      if (!is_new) continue;
      const Verdict verdict = check(*candidate);
      if (work_ > tuning::most_synthesis_work) return;
      if (verdict.threat)
        push_repairs(*candidate, *verdict.threat, pending);
      else
        add_groups(*candidate, verdict.needs_exclusion);
    }
  }

  void add_groups(const Candidate& invariant, bool needs_exclusion) {
    absl::flat_hash_map<Objects, std::size_t> numbers;
    std::vector<MutexGroup> groups;
    for (const auto& [predicate, positions] : invariant) {
      for (const FactId fact : polled(facts_of_[predicate], budget_)) {
        read_group_name(fact, positions, name_);
        const std::size_t number = numbers.try_emplace(name_, groups.size()).first->second;
        if (number == groups.size()) groups.emplace_back();
        groups[number].facts.push_back(fact);
        groups[number].total += task_.initial[fact];
      }
    }
    for (MutexGroup& group : polled(groups, budget_)) {
      if (needs_exclusion && group.total > 1) continue;
      if (group.total <= 1)
        for (const FactId fact : group.facts) covered_[predicates_[fact]] = true;
      groups_.push_back(std::move(group));
    }
  }

  const NormalTask& task_;
  const std::vector<Atom>& atoms_;
  const Budget& budget_;
  const Objects no_arguments_;
  std::vector<std::uint32_t> predicates_;  // By fact. One name with two arities is two predicates.
  Rows<FactId> facts_of_;                  // This and the next three are by predicate.
  std::vector<std::vector<std::uint32_t>> raisers_;
  std::vector<bool> is_eligible_;  // Its facts change, and have few enough arguments.
  std::vector<bool> covered_;
  std::set<Candidate> seen_;
  std::vector<MutexGroup> groups_;
  Objects name_;
  std::size_t work_ = 0;
};

}  // namespace

std::vector<MutexGroup> find_mutex_groups(const NormalTask& task, const std::vector<Atom>& atoms,
                                          const Budget& budget) {
  return Synthesis(task, atoms, budget).run();
}

}  // namespace retort::planner
