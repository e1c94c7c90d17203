// Depth-first search. Spare workers run ahead on later alternatives, whose findings are held back until all
// that comes before them is over. The answers therefore come in the same order on any number of threads.

#include <list>

#include "engine/narrowing/search/rounds.hpp"

namespace retort {
namespace {

struct Stretch {
  Branch branch;
  Findings findings;
  bool alive = true;
  std::uint64_t unpaid = 0;
};

/// The leftmost stretches that have work, split if there are too few.
std::vector<Stretch*> pick_stretches(std::list<Stretch>& stretches, std::size_t wanted) {
  std::vector<Stretch*> picked;
  std::size_t held_back = 0;
  for (auto next = stretches.begin();
       next != stretches.end() && picked.size() < wanted && held_back < tuning::most_held_back; ++next) {
    held_back += next->findings.answers.size();
    if (next->alive) picked.push_back(&*next);
  }
  for (auto next = stretches.begin();
       next != stretches.end() && picked.size() < wanted && held_back < tuning::most_held_back; ++next) {
    if (!next->alive || !is_worth_splitting(next->branch, next->unpaid)) continue;
    next->unpaid = 0;
    picked.push_back(&*stretches.insert(std::next(next), {next->branch.split()}));
  }
  return picked;
}

}  // namespace

SolveResult::Status search_depth_first(Rounds& rounds) {
  std::list<Stretch> stretches;
  const auto visit = [&](const Roots& roots) {
    for (Stretch& stretch : stretches) {
      if (stretch.alive) roots.branch(stretch.branch);
      stretch.findings.visit(roots);
    }
  };
  for (stretches.push_back({rounds.root()}); !stretches.empty();) {
    if (!rounds.may_go_on(visit)) return SolveResult::Status::limit;
    const auto picked =
        pick_stretches(stretches, rounds.steps() < tuning::opening_steps ? 1 : rounds.workers());
    rounds.run(picked.size(), [&](std::size_t worker, std::uint64_t quantum) {
      Stretch& stretch = *picked[worker];
      Findings fresh;
      stretch.unpaid += quantum;
      stretch.alive = rounds.advance(worker, stretch.branch, quantum, fresh);
      std::ranges::move(fresh.answers, std::back_inserter(stretch.findings.answers));
      stretch.findings.error = fresh.error;
    });
    for (; !stretches.empty(); stretches.pop_front()) {
      if (!rounds.deliver(stretches.front().findings)) return SolveResult::Status::more;
      if (stretches.front().alive) break;
    }
  }
  return SolveResult::Status::exhausted;
}

}  // namespace retort
