#include "planner/certificate/proof.hpp"

#include <algorithm>
#include <map>

#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"
#include "planner/certificate/statement.hpp"

namespace retort::planner::certificate {
namespace {

/// Writes one situation after another. A large one refers by name to the parts that have not changed, so a
/// step adds little to the file however many facts there are.
class Situations {
 public:
  Situations(const Claim& claim, std::string& declarations)
      : counts_(claim.initial), declarations_(declarations) {}

  std::string after(std::span<const Effect> effects) {
    for (const Effect& effect : effects) counts_[effect.fact] = effect.after(counts_[effect.fact]);
    changed_ = effects;
    return counts_.empty() ? "0" : write({0, counts_.size()}, 0);
  }

 private:
  std::string write(Range range, std::size_t depth) {
    // A name lets later situations share a subtree, and pays only for one that is not tiny.
    constexpr std::size_t levels_between_names = 4;
    constexpr std::size_t smallest_named = 8;
    if (range.size() == 1) return std::to_string(counts_[range.begin]);
    if (depth == 0 || depth % levels_between_names != 0 || range.size() < smallest_named)
      return pair(range, depth);
    std::string& name = names_[{range.begin, range.end}];
    if (name.empty() || has_changed(range)) {
      const std::string value = pair(range, depth);
      name = fmt::format("part{}", ++parts_);
      declarations_ += fmt::format("def {} : {} = {}\n", name, counts_type(range.size()), value);
    }
    return name;
  }

  std::string pair(Range range, std::size_t depth) {
    const std::string left = write(range.left(), depth + 1);
    return fmt::format("<{}, {}>", left, write(range.right(), depth + 1));
  }

  bool has_changed(Range range) const {
    return std::ranges::any_of(changed_, [&](const Effect& effect) {
      return range.begin <= effect.fact && effect.fact < range.end &&
             (effect.cleared || effect.taken != effect.given);
    });
  }

  std::vector<std::uint64_t> counts_;
  std::string& declarations_;
  std::span<const Effect> changed_;
  std::map<std::pair<std::size_t, std::size_t>, std::string> names_;
  std::size_t parts_ = 0;
};

/// A thunk that leads from one type to another.
struct Link {
  std::string name;
  std::string from;
  std::string to;
};

/// The annotation on each link is what makes the kernel solve its implicit variables.
std::string chain(std::span<const Link> links) {
  std::string text = fmt::format("  {{fun now : {}.\n", links.front().from);
  for (const Link& link : links)
    text += fmt::format("    let now : {2} := (force {0} : Pi _ : {1}. F {2}) now in\n", link.name, link.from,
                        link.to);
  return text + "    return now}\n";
}

/// Defines legs of the journey, until few enough links are left to nest in one term.
std::vector<Link> shorten(std::vector<Link> links, std::string& text, const Budget& budget) {
  constexpr std::size_t longest_chain = 1000;
  for (std::size_t legs_so_far = 0; links.size() > longest_chain;) {
    std::vector<Link> legs;
    for (std::size_t first = 0; first < links.size(); first += longest_chain) {
      budget.check();
      const auto leg = std::span(links).subspan(first, std::min(longest_chain, links.size() - first));
      legs.push_back({fmt::format("leg{}", ++legs_so_far), leg.front().from, leg.back().to});
      text += fmt::format("\ndef {} : U (Pi _ : {}. F {}) =\n{}", legs.back().name, legs.back().from,
                          legs.back().to, chain(leg));
    }
    links = std::move(legs);
  }
  return links;
}

}  // namespace

std::string write_proof(const Claim& claim, std::span<const std::size_t> steps, const Budget& budget) {
  std::size_t bytes_of_names = 0;
  for (const std::size_t step : steps) bytes_of_names += claim.actions[step].name.size();
  std::string text = "\n-- All that follows is checked, and nothing more is assumed.\n";
  std::vector<Link> links;
  const auto lead_to = [&](std::string name, const std::string& type) {
    links.push_back({std::move(name), links.empty() ? "Initial" : links.back().to, type});
  };

  Situations situations(claim, text);
  for (const std::size_t step : polled(steps, budget)) {
    require_readable(text.size() + bytes_of_names);
    const std::string situation = situations.after(claim.actions[step].effects);
    lead_to(action_name(claim.actions[step]), fmt::format("After{}", links.size() + 1));
    text += fmt::format("type {} = {}\n", links.back().to, reached_type(situation));
  }
  const std::string last = situations.after({});
  const std::size_t parts = goal_parts(claim).size();
  for (std::size_t part = 1; part < parts; ++part) {
    lead_to(goal_name(part - 1), fmt::format("Meets{}", part));
    text += fmt::format("type {} = {}\n", links.back().to, reached_type(last, part));
  }
  lead_to(goal_name(parts - 1), "Goal");

  links = shorten(std::move(links), text, budget);
  return text + fmt::format("\ndef {} : {} =\n{}", plan_name, plan_type, chain(links));
}

}  // namespace retort::planner::certificate
