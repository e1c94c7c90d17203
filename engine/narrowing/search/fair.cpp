// The default search. Each worker follows one branch depth first, which is what finishes most searches
// soonest, and keeps a queue of alternatives that were split off. Part of its time goes to the queue,
// shallowest alternative first, so every one is reached whatever the others do.
//
// A depth-first search fails to end only by going ever deeper. While it does not, the queue gets little time,
// in long turns that keep it short. While it does, the queue gets most of the time, in turns so short that it
// is searched almost breadth first.

#include <algorithm>
#include <map>

#include "engine/narrowing/search/rounds.hpp"

namespace retort {
namespace {

struct alignas(64) Lane {
  std::optional<Branch> deep;
  std::uint64_t unpaid = 0;  ///< Steps since `deep` was last split.
  std::size_t deepest = 0;
  bool is_diving = false;
  std::multimap<std::size_t, Branch> queue;  ///< By level, raised for each turn that a branch has had.
  Findings findings;

  std::size_t load() const { return queue.size() + (deep ? 1 : 0); }
  void enqueue(Branch branch, std::size_t least_level = 0) {
    const std::size_t level = std::max(branch.shallowest_level(), least_level);
    queue.emplace(level, std::move(branch));
  }
};

class FairSearch {
 public:
  explicit FairSearch(Rounds& rounds) : rounds_(rounds), lanes_(rounds.workers()) {
    lanes_.front().deep = rounds.root();
  }

  SolveResult::Status run() {
    for (std::size_t busy = 1; busy > 0; busy = share_out(), ++round_) {
      if (!rounds_.may_go_on([&](const Roots& roots) { visit(roots); })) return SolveResult::Status::limit;
      const Lane& first = lanes_.front();
      is_opening_ = is_opening_ && rounds_.steps() < tuning::opening_steps && first.deep &&
                    first.deep->registers.level < tuning::deepest_opening;
      rounds_.run(
          busy, [&](std::size_t worker, std::uint64_t quantum) { work(worker, quantum); },
          longest_round(busy));
      for (Lane& lane : lanes_)
        if (!rounds_.deliver(lane.findings)) return SolveResult::Status::more;
    }
    return SolveResult::Status::exhausted;
  }

 private:
  void visit(const Roots& roots) {
    for (Lane& lane : lanes_) {
      if (lane.deep) roots.branch(*lane.deep);
      for (auto& entry : lane.queue) roots.branch(entry.second);
    }
  }

  /// A worker that runs out of work gets more only between rounds, so they are short while there is work to
  /// share. They must still pay for the branches that are copied in them.
  std::uint64_t longest_round(std::size_t busy) const {
    const std::optional<Branch>& first = lanes_.front().deep;
    const bool can_share = busy > 1 || (first && first->cost_of_split());
    if (lanes_.size() == 1 || is_opening_ || !can_share) return tuning::longest_round;
    std::uint64_t steps = tuning::longest_shared_round;
    for (const Lane& lane : lanes_)
      if (lane.deep) steps = std::max<std::uint64_t>(steps, lane.deep->heap.size());
    return std::min(steps, tuning::longest_round);
  }

  void work(std::size_t worker, std::uint64_t quantum) {
    Lane& lane = lanes_[worker];
    const auto has_time = [&] { return quantum > 0 && lane.load() > 0 && !rounds_.is_full(lane.findings); };
    const std::uint64_t deep_share =
        lane.is_diving ? quantum / tuning::diving_share : quantum - quantum / tuning::queue_share;
    // The two take turns at going first, or one that is full of answers could starve the other.
    const bool queue_first = round_ % 2 == 1;
    if (!queue_first) quantum -= go_deep(worker, deep_share);
    while (has_time() && !lane.queue.empty() && (!queue_first || quantum > deep_share))
      quantum -= std::min(quantum, take_turn(worker, quantum));
    while (has_time()) quantum -= go_deep(worker, quantum);
  }

  /// These two return the steps that they took.
  std::uint64_t go_deep(std::size_t worker, std::uint64_t allowed) {
    Lane& lane = lanes_[worker];
    if (!lane.deep) lane.deep = std::move(lane.queue.extract(std::prev(lane.queue.end())).mapped());
    Branch& deep = *lane.deep;
    const std::uint64_t choices = deep.choices_made;
    std::uint64_t left = allowed;
    const bool alive = rounds_.advance(worker, deep, left, lane.findings);
    lane.unpaid += allowed - left;
    if (!alive) {
      lane.deep.reset();
      return allowed - left;
    }
    if (left == 0) {
      lane.is_diving =
          deep.registers.level > lane.deepest + tuning::diving_levels || deep.choices_made == choices;
      lane.deepest = std::max(lane.deepest, deep.registers.level);
    }
    if (rounds_.splits_eagerly() ? deep.cost_of_split().has_value()
                                 : !is_opening_ && is_worth_splitting(deep, lane.unpaid)) {
      lane.enqueue(deep.split(lane.is_diving ? tuning::choices_per_dive : 1));
      lane.unpaid = 0;
    }
    return allowed - left;
  }

  std::uint64_t take_turn(std::size_t worker, std::uint64_t allowed) {
    Lane& lane = lanes_[worker];
    auto entry = lane.queue.extract(lane.queue.begin());
    Branch next = std::move(entry.mapped());
    const auto cost = next.cost_of_split();
    if (cost) {
      Branch oldest = next.split();
      lane.enqueue(std::exchange(next, std::move(oldest)), entry.key());
    }
    // A turn takes at least twice as long as its copy did.
    const std::size_t waiting = lane.queue.size();
    const std::size_t copied = cost ? next.heap.size() : 0;
    const std::uint64_t wanted =
        (lane.is_diving ? tuning::shortest_diving_turn + waiting / tuning::waiting_branches_per_diving_step
                        : tuning::shortest_turn + tuning::steps_per_waiting_branch * waiting) +
        2 * copied / tuning::words_per_step;
    const std::uint64_t turn = std::min(allowed, wanted);
    std::uint64_t left = turn;
    if (rounds_.advance(worker, next, left, lane.findings)) lane.enqueue(std::move(next), entry.key() + 1);
    return turn - left + cost.value_or(0) / tuning::words_per_step;
  }

  /// Gives each idle worker half of the longest queue, and returns how many have work. They come first.
  std::size_t share_out() {
    std::size_t busy = 0;
    for (Lane& lane : lanes_) {
      Lane& fullest = *std::ranges::max_element(lanes_, {}, &Lane::load);
      for (std::size_t taken = lane.load() == 0 ? fullest.load() / 2 : 0; taken > 0; --taken)
        lane.queue.insert(fullest.queue.extract(fullest.queue.begin()));
      if (lane.load() == 0) continue;
      if (Lane& place = lanes_[busy++]; &place != &lane) std::swap(place, lane);
    }
    return busy;
  }

  Rounds& rounds_;
  std::vector<Lane> lanes_;
  std::uint64_t round_ = 0;
  bool is_opening_ = true;
};

}  // namespace

SolveResult::Status search_fairly(Rounds& rounds) {
  return FairSearch(rounds).run();
}

}  // namespace retort
