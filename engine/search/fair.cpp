// The default search. Half of each worker's time goes to one branch, depth first, which is what finishes most
// searches soonest. The other half goes round a queue of the alternatives that were split off, each of which
// gives up its own oldest choice after its turn. So every alternative is reached, whatever the others do.

#include <algorithm>

#include "engine/search/rounds.hpp"

namespace retort {
namespace {

/// A branch with this many open choices is probably in an endless recursion. It is split at once, many
/// choices at a time, and gets the less of its worker's time the deeper it is.
constexpr std::size_t suspicious_depth = 4096;

struct Waiting {
  Branch branch;
  std::uint64_t unpaid = 0;  ///< Steps since the branch was last split.
};

struct alignas(64) Lane {
  std::deque<Waiting> branches;  ///< The last is the deep one; the rest take turns from the front.
  Findings findings;
};

class FairSearch {
 public:
  explicit FairSearch(Rounds& rounds) : rounds_(rounds), lanes_(rounds.workers()) {
    lanes_.front().branches.push_back({rounds.root()});
  }

  SolveResult::Status run() {
    for (std::size_t busy = 1; busy > 0; busy = share_out()) {
      if (!rounds_.may_go_on()) return SolveResult::Status::limit;
      rounds_.run(busy, [&](std::size_t worker, std::uint64_t quantum) { work(worker, quantum); });
      for (Lane& lane : lanes_)
        if (!rounds_.deliver(lane.findings)) return SolveResult::Status::more;
    }
    return SolveResult::Status::exhausted;
  }

 private:
  void work(std::size_t worker, std::uint64_t quantum) {
    Lane& lane = lanes_[worker];
    const auto has_time = [&] {
      return quantum > 0 && !lane.branches.empty() && !rounds_.is_full(lane.findings);
    };
    // The queue goes first in every other round, or a deep branch full of answers could starve it.
    const bool queue_first = round_ % 2 == 1;
    const std::size_t suspicion =
        std::min<std::size_t>(lane.branches.back().branch.open_choices() / suspicious_depth, 30);
    const std::uint64_t deep_share = quantum / (2 + suspicion);
    if (!queue_first) quantum -= go_deep(worker, deep_share);
    while (has_time() && lane.branches.size() > 1 && (!queue_first || quantum > deep_share))
      quantum -= take_turn(worker, quantum);
    while (has_time()) quantum -= go_deep(worker, quantum);
  }

  std::uint64_t go_deep(std::size_t worker, std::uint64_t allowed) {
    Waiting deep = std::move(lanes_[worker].branches.back());
    lanes_[worker].branches.pop_back();
    const auto [alive, used] = advance(worker, deep, allowed);
    if (alive) lanes_[worker].branches.push_back(std::move(deep));
    return used;
  }

  std::uint64_t take_turn(std::size_t worker, std::uint64_t allowed) {
    std::deque<Waiting>& branches = lanes_[worker].branches;
    Waiting next = std::move(branches.front());
    branches.pop_front();
    Waiting deep = std::move(branches.back());
    branches.pop_back();
    // Turns lengthen with the queue, which keeps it to about the square root of the work done.
    const auto [alive, used] =
        advance(worker, next, std::min<std::uint64_t>(allowed, 1024 + 8 * branches.size()));
    if (alive) branches.push_back(std::move(next));
    branches.push_back(std::move(deep));
    return used;
  }

  /// Runs the branch, and queues its oldest alternative. Says whether it is alive, and the steps that it
  /// took.
  std::pair<bool, std::uint64_t> advance(std::size_t worker, Waiting& waiting, std::uint64_t allowed) {
    std::uint64_t left = allowed;
    const bool alive = rounds_.advance(worker, waiting.branch, left, lanes_[worker].findings);
    waiting.unpaid += allowed - left;
    const bool is_suspect = waiting.branch.open_choices() > suspicious_depth;
    if (alive && (is_suspect || rounds_.steps() >= Rounds::opening_steps) &&
        is_worth_splitting(waiting.branch, waiting.unpaid)) {
      lanes_[worker].branches.push_back({waiting.branch.split(is_suspect ? 256 : 1)});
      waiting.unpaid = 0;
    }
    return {alive, allowed - left};
  }

  /// Gives each idle worker half of the longest queue, and returns how many have work. They come first.
  std::size_t share_out() {
    ++round_;
    const auto load = [](const Lane& lane) { return lane.branches.size(); };
    std::size_t busy = 0;
    for (Lane& lane : lanes_) {
      std::deque<Waiting>& fullest = std::ranges::max_element(lanes_, {}, load)->branches;
      for (std::size_t taken = lane.branches.empty() ? fullest.size() / 2 : 0; taken > 0; --taken) {
        lane.branches.push_back(std::move(fullest.front()));
        fullest.pop_front();
      }
      if (!lane.branches.empty()) lanes_[busy++].branches.swap(lane.branches);
    }
    return busy;
  }

  Rounds& rounds_;
  std::vector<Lane> lanes_;
  std::uint64_t round_ = 0;
};

}  // namespace

SolveResult::Status search_fairly(Rounds& rounds) {
  return FairSearch(rounds).run();
}

}  // namespace retort
