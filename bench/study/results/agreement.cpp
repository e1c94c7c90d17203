#include "bench/study/results/agreement.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "bench/study/results/wording.hpp"
#include "engine/base/source/wording.hpp"

namespace retort::measuring {
namespace {

/// The cells that claim each value for one subject.
struct Vote {
  bool is_binding = true;
  std::map<std::string, std::vector<Measurement*>> sides;
};

std::string describe_sides(const Vote& vote) {
  std::string text;
  for (const auto& [value, side] : vote.sides) {
    std::vector<std::string> cells(side.size());
    std::ranges::transform(side, cells.begin(), [](const Measurement* one) { return describe(one->cell); });
    text += fmt::format("{}{} by {}", text.empty() ? "" : "; ", value, listed(cells));
  }
  return text;
}

/// A side is spared only if it is larger than every other.
void mark_outvoted(const Vote& vote) {
  for (const auto& side : vote.sides) {
    const auto is_as_large = [&](const auto& other) { return other.second.size() >= side.second.size(); };
    if (std::ranges::count_if(vote.sides, is_as_large) == 1) continue;
    for (Measurement* measured : side.second) measured->disagrees = true;
  }
}

}  // namespace

void compare_results(Study& study) {
  std::map<std::pair<Job, std::string>, Vote> votes;
  for (Measurement& measured : study.measurements) {
    const Cell& cell = measured.cell;
    if (!measured.flaw.empty()) {
      measured.disagrees = true;
      study.disagreements.push_back(
          fmt::format("{}: with {}, {}", describe(cell.job), describe(cell), measured.flaw));
      continue;
    }
    for (const Claim& claim : measured.claims) {
      Vote& vote = votes[{cell.job, claim.subject}];
      vote.is_binding = claim.is_binding;
      vote.sides[claim.value].push_back(&measured);
    }
  }
  for (const auto& [question, vote] : votes) {
    const auto& [job, subject] = question;
    if (vote.sides.size() == 1) continue;
    if (vote.is_binding) {
      mark_outvoted(vote);
      study.disagreements.push_back(
          fmt::format("{}: the cells disagree on {}: {}", describe(job), subject, describe_sides(vote)));
    } else {
      study.notes.push_back(fmt::format("{}: the cells differ in {}", describe(job), subject));
    }
  }
}

}  // namespace retort::measuring
