// Zhu and Givan's propagation finds the single propositions. From each landmark, what its first achievers
// all need is one too: a proposition, or one of a few that exclude each other, as in LAMA.
#include "planner/heuristics/landmarks.hpp"

#include <bit>
#include <deque>
#include <map>
#include <set>
#include <utility>

#include "planner/heuristics/bits.hpp"

namespace retort::planner {
namespace {

using Propositions = std::vector<Proposition>;

/// For each proposition, those that every relaxed plan for it achieves, itself among them.
class Labels {
 public:
  Labels(const Relaxation& relaxation, const Propositions& initial, const Budget& budget)
      : relaxation_(relaxation),
        labels_(relaxation.propositions()),
        reached_(labels_.size()),
        marks_(labels_.size()),
        queued_(labels_.size()) {
    for (OperatorId op = 0; op < relaxation.operators(); ++op)
      waiting_.push_back(relaxation.preconditions[op].size());
    for (const Proposition proposition : initial) reach(proposition);
    std::vector<bool> visited(labels_.size());
    while (!queue_.empty()) {
      const Proposition changed = queue_.front();
      queue_.pop_front();
      queued_[changed] = false;
      for (const OperatorId op : polled(relaxation.consumers[changed], budget)) {
        if (!visited[changed]) --waiting_[op];
        if (waiting_[op] == 0) propagate(op);
      }
      visited[changed] = true;
    }
    if (work_ > tuning::most_label_work) labels_.assign(labels_.size(), {});
  }

  /// Leaves out what is true at the start. Empty if the labels took too long to find.
  const Propositions& operator[](Proposition proposition) const { return labels_[proposition]; }

  /// Whether the operator may apply before any of these has been true.
  bool may_precede(OperatorId op, const Propositions& later) const {
    return waiting_[op] == 0 && std::ranges::none_of(relaxation_.preconditions[op], [&](Proposition needed) {
             return std::ranges::find_first_of(labels_[needed], later) != labels_[needed].end();
           });
  }

 private:
  void reach(Proposition proposition) {
    reached_[proposition] = true;
    if (!queued_[proposition]) queue_.push_back(proposition);
    queued_[proposition] = true;
  }

  void propagate(OperatorId op) {
    const auto is_final = [&](Proposition effect) { return reached_[effect] && labels_[effect].size() <= 1; };
    if (std::ranges::all_of(relaxation_.effects[op], is_final)) return;
    ++mark_;
    needed_.clear();
    for (const Proposition precondition : relaxation_.preconditions[op]) {
      work_ += labels_[precondition].size();
      if (work_ > tuning::most_label_work) break;
      for (const Proposition earlier : labels_[precondition])
        if (std::exchange(marks_[earlier], mark_) != mark_) needed_.push_back(earlier);
    }
    for (const Proposition effect : relaxation_.effects[op]) {
      const auto is_avoided = [&](Proposition other) { return other != effect && marks_[other] != mark_; };
      if (!reached_[effect]) {
        labels_[effect].reserve(needed_.size() + 1);
        labels_[effect] = needed_;
        labels_[effect].push_back(effect);
        reach(effect);
      } else if (std::erase_if(labels_[effect], is_avoided) > 0) {
        reach(effect);
      }
    }
  }

  const Relaxation& relaxation_;
  std::vector<Propositions> labels_;
  std::vector<bool> reached_;
  std::vector<std::uint32_t> waiting_;
  std::vector<std::uint64_t> marks_;
  std::uint64_t mark_ = 0;
  Propositions needed_;
  std::deque<Proposition> queue_;
  std::vector<bool> queued_;
  Work work_ = 0;
};

/// For each proposition, the sets of exclusive propositions that it is in: its variable, and mutexes.
Rows<std::uint32_t> find_kinds(const Relaxation& relaxation) {
  const Encoding& encoding = relaxation.encoding;
  return Rows<std::uint32_t>::collect(relaxation.propositions(), [&](const auto& put) {
    for (Proposition proposition = 0; proposition < relaxation.propositions(); ++proposition)
      put(proposition, encoding.mutexes.size() + relaxation.variable_of[proposition]);
    for (std::uint32_t row = 0; row < encoding.mutexes.size(); ++row)
      for (const Assignment& member : encoding.mutexes[row]) put(relaxation.of(member), row);
  });
}

class LandmarkFinder {
 public:
  LandmarkFinder(const Relaxation& relaxation, const Propositions& initial, const Budget& budget)
      : relaxation_(relaxation),
        budget_(budget),
        labels_(relaxation, initial, budget),
        kinds_(find_kinds(relaxation)),
        is_initial_(relaxation.propositions()),
        is_single_(relaxation.propositions()) {
    for (const Proposition proposition : initial) is_initial_[proposition] = true;
  }

  Landmarks run() && {
    for (const Proposition goal : relaxation_.preconditions[relaxation_.goal_operator()]) number({goal});
    result_.goals = result_.size();
    find_rivals();
    for (const Proposition proposition : labels_[Relaxation::goal])
      if (proposition != Relaxation::goal && !relaxation_.is_hidden(proposition) && has_room())
        number({proposition});
    for (std::size_t next = 0; next < result_.size(); ++next) {
      budget_.check();
      connect({result_.alternatives[next].begin(), result_.alternatives[next].end()});
    }
    return std::move(result_);
  }

 private:
  bool has_room() const { return result_.size() < result_.goals + tuning::most_landmarks; }

  std::uint32_t number(const Propositions& alternatives) {
    const auto [place, is_new] = numbers_.try_emplace(alternatives, result_.size());
    if (is_new) result_.alternatives.push_back(alternatives);
    if (alternatives.size() == 1) is_single_[alternatives[0]] = true;
    return place->second;
  }

  /// For each proposition, the goals that it excludes.
  void find_rivals() {
    const Encoding& encoding = relaxation_.encoding;
    rivals_.resize(relaxation_.propositions());
    std::vector<std::uint32_t> goal_of(rivals_.size(), UINT32_MAX);
    for (std::uint32_t goal = 0; goal < encoding.goal.size(); ++goal) {
      const auto [variable, wanted] = encoding.goal[goal];
      goal_of[relaxation_.of(encoding.goal[goal])] = goal;
      for (std::uint32_t value = 0; value <= encoding.variables[variable].largest; ++value)
        if (value != wanted) rivals_[relaxation_.of({variable, value})].push_back(goal);
    }
    for (std::size_t row = 0; row < encoding.mutexes.size(); ++row) {
      for (const Assignment& wanted : encoding.mutexes[row]) {
        const std::uint32_t goal = goal_of[relaxation_.of(wanted)];
        if (goal == UINT32_MAX) continue;
        budget_.check();
        for (const Assignment& other : encoding.mutexes[row])
          if (other.variable != wanted.variable) rivals_[relaxation_.of(other)].push_back(goal);
      }
    }
  }

  /// For each kind that all the first achievers have a condition of, the few propositions that they ask for.
  std::set<Propositions> shared_needs(const Propositions& landmark) const {
    std::map<std::uint32_t, Propositions> asked;
    bool is_first = true;
    for (const Proposition alternative : landmark) {
      for (const OperatorId op : polled(relaxation_.achievers[alternative], budget_)) {
        if (!labels_.may_precede(op, landmark)) continue;
        if (std::exchange(is_first, false))
          for (const Proposition needed : relaxation_.preconditions[op])
            for (const std::uint32_t kind : kinds_[needed]) asked[kind];
        for (auto place = asked.begin(); place != asked.end();)
          place = add_need(op, place->first, place->second) ? std::next(place) : asked.erase(place);
      }
    }
    std::set<Propositions> needs;
    for (auto& [kind, values] : asked) {
      std::ranges::sort(values);
      needs.insert(std::move(values));
    }
    return needs;
  }

  /// False if the operator has no condition of that kind, or there are now too many.
  bool add_need(OperatorId op, std::uint32_t kind, Propositions& values) const {
    for (const Proposition needed : relaxation_.preconditions[op]) {
      if (std::ranges::count(kinds_[needed], kind) == 0) continue;
      if (std::ranges::count(values, needed) == 0) values.push_back(needed);
      return values.size() <= tuning::most_landmark_alternatives;
    }
    return false;
  }

  void connect(const Propositions& landmark) {
    const auto is_initial = [&](Proposition proposition) -> bool { return is_initial_[proposition]; };
    const auto is_known = [&](Proposition value) { return is_initial_[value] || is_single_[value]; };
    std::vector<std::uint32_t> needs;
    std::vector<std::uint32_t> undoes;
    if (std::ranges::none_of(landmark, is_initial) && has_room()) {
      if (landmark.size() == 1) undoes = rivals_[landmark[0]];
      for (const Propositions& need : shared_needs(landmark)) {
        if ((need.size() > 1 && std::ranges::any_of(need, is_known)) || relaxation_.is_hidden(need[0]))
          continue;
        needs.push_back(number(need));
        if (need.size() == 1) undoes.insert(undoes.end(), rivals_[need[0]].begin(), rivals_[need[0]].end());
      }
    }
    result_.needs.push_back(needs);
    result_.undoes.push_back(undoes);
  }

  const Relaxation& relaxation_;
  const Budget& budget_;
  const Labels labels_;
  const Rows<std::uint32_t> kinds_;
  std::vector<bool> is_initial_;
  std::vector<bool> is_single_;
  std::vector<std::vector<std::uint32_t>> rivals_;
  std::map<Propositions, std::uint32_t> numbers_;
  Landmarks result_;
};

/// A path's words have a bit for each landmark that it has met.
class LandmarkCount final : public Heuristic {
 public:
  LandmarkCount(const Relaxation& relaxation, const Landmarks& landmarks)
      : relaxation_(relaxation),
        landmarks_(landmarks),
        landmarks_of_(transpose(landmarks.alternatives, relaxation.propositions())),
        true_(words_for(landmarks.size())),
        due_(true_.size()) {}

  std::unique_ptr<Heuristic> copy() const override { return std::make_unique<LandmarkCount>(*this); }
  bool is_admissible() const override { return false; }
  std::size_t path_words() const override { return due_.size(); }

  void extend_path(const Word* state, Word* path) override {
    relaxation_.list_true(state, holding_);
    std::ranges::fill(true_, 0);
    for (const Proposition proposition : holding_)
      for (const std::uint32_t landmark : landmarks_of_[proposition]) set_bit(true_.data(), landmark);
    for (std::size_t word = 0; word < true_.size(); ++word) path[word] |= true_[word];
    met_ = path;
    spend(work_of::landmark * holding_.size());
  }

  Cost estimate(const Word* /*state*/) override {
    assert(met_ != nullptr || due_.empty());
    std::ranges::fill(due_, 0);
    const auto require = [&](std::size_t landmark) {
      if (!has_bit(true_.data(), landmark)) set_bit(due_.data(), landmark);
    };
    for (std::size_t goal = 0; goal < landmarks_.goals; ++goal) require(goal);
    for (std::size_t word = 0; word < due_.size(); ++word) {
      for_each_bit(~met_[word], word, [&](std::size_t landmark) {
        if (landmark >= landmarks_.size()) return;
        set_bit(due_.data(), landmark);
        for (const std::uint32_t need : landmarks_.needs[landmark]) require(need);
        for (const std::uint32_t goal : landmarks_.undoes[landmark]) set_bit(due_.data(), goal);
      });
    }
    Cost count = 0;
    for (const Word bits : due_) count += std::popcount(bits);
    spend(work_of::landmark * count);
    return count;
  }

 private:
  const Relaxation& relaxation_;
  const Landmarks& landmarks_;
  Rows<std::uint32_t> landmarks_of_;
  Propositions holding_;
  std::vector<Word> true_;
  std::vector<Word> due_;
  const Word* met_ = nullptr;
};

}  // namespace

Landmarks find_landmarks(const Relaxation& relaxation, const Budget& budget) {
  Propositions initial;
  relaxation.list_true(relaxation.encoding.initial.data(), initial);
  return LandmarkFinder(relaxation, initial, budget).run();
}

std::unique_ptr<Heuristic> make_landmark_count(const Relaxation& relaxation, const Landmarks& landmarks) {
  return std::make_unique<LandmarkCount>(relaxation, landmarks);
}

}  // namespace retort::planner
