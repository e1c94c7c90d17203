// Breadth-first search: a branch runs to its next choice, and each alternative goes to the back of the queue.

#include <algorithm>

#include "engine/narrowing/search/branch_queue.hpp"
#include "engine/narrowing/search/rounds.hpp"

namespace retort {
namespace {

struct Queued {
  Branch branch;
  std::size_t elder_siblings = 0;
};

struct alignas(64) Share {
  std::deque<Queued> parents;
  std::vector<Branch> children;
  Findings findings;
  Heap scratch;
};

void expand(Rounds& rounds, std::size_t worker, std::uint64_t quantum, Share& share) {
  while (quantum > 0 && !share.parents.empty() && !rounds.is_full(share.findings)) {
    auto [branch, elder_siblings] = std::move(share.parents.front());
    share.parents.pop_front();
    std::uint64_t left = std::min(quantum, tuning::longest_breadth_first_turn);
    quantum -= left;
    const bool alive = rounds.advance(worker, branch, left, share.findings);
    quantum += left;
    if (!alive) continue;
    // What is split off makes its choice when it next runs, so it is still at this level.
    while (branch.cost_of_split()) {
      if (elder_siblings < tuning::most_siblings) {
        share.parents.push_front({branch.split(), elder_siblings + 1});
      } else {
        share.children.push_back(branch.split());
      }
    }
    // A larger heap is left to the usual collections, whose cost is spread over the steps.
    if (branch.heap.size() < tuning::large_heap) branch.collect(share.scratch, rounds.budget());
    share.children.push_back(std::move(branch));
  }
}

}  // namespace

SolveResult::Status search_breadth_first(Rounds& rounds) {
  rounds.pause_at_choices();
  std::deque<Queued> unreached;  // These come before the queue.
  BranchQueue queue;
  const auto visit = [&](const Roots& roots) {
    for (Queued& parent : unreached) roots.branch(parent.branch);
    queue.visit(roots);
  };
  for (queue.push(rounds.root()); !unreached.empty() || !queue.empty();) {
    if (!rounds.may_go_on(visit)) return SolveResult::Status::limit;
    const std::size_t waiting = unreached.size() + queue.size();
    std::vector<Share> shares(std::clamp<std::size_t>(waiting / tuning::largest_share, 1, rounds.workers()));
    for (Share& share : shares) {
      for (; !unreached.empty() && share.parents.size() < tuning::largest_share; unreached.pop_front())
        share.parents.push_back(std::move(unreached.front()));
      while (!queue.empty() && share.parents.size() < tuning::largest_share)
        share.parents.push_back({queue.pop()});
    }
    rounds.run(shares.size(), [&](std::size_t worker, std::uint64_t quantum) {
      expand(rounds, worker, quantum, shares[worker]);
    });
    // A parent that was not reached keeps its place.
    for (auto share = shares.rbegin(); share != shares.rend(); ++share)
      std::move(share->parents.rbegin(), share->parents.rend(), std::front_inserter(unreached));
    for (Share& share : shares) {
      for (Branch& child : share.children) queue.push(std::move(child));
      if (!rounds.deliver(share.findings)) return SolveResult::Status::more;
    }
  }
  return SolveResult::Status::exhausted;
}

}  // namespace retort
