#include "planner/certificate/statement.hpp"

#include <algorithm>
#include <set>

#include <fmt/format.h>

#include "engine/base/limits/polling.hpp"
#include "engine/base/source/diagnostic.hpp"
#include "engine/base/source/reading.hpp"
#include "theories/dependent/lexer.hpp"

namespace retort::planner::certificate {
namespace {

/// Keeps the type of each part well within the kernel's depth. It is fixed by the certificate's form.
constexpr std::size_t facts_in_goal_part = 50;
/// How many implicit variables the type of one action may have. Each nests two deep in the kernel.
constexpr std::size_t most_implicit_variables = 1900;

/// The situations before and after some effects, with a variable for whatever the effects leave open.
class Frame {
 public:
  Frame(const Claim& claim, std::span<const Effect> effects) : claim_(claim) {
    write({0, claim.facts.size()}, effects);
  }

  std::string quantifiers;
  std::size_t variables = 0;
  std::string before;
  std::string after;

 private:
  void write(Range range, std::span<const Effect> effects) {
    if (effects.empty()) return write_both(quantify(fmt::format("rest{}", ++rests_), range.size()));
    if (range.size() == 1) return write_count(effects.front());
    const auto in_left = [&](const Effect& effect) { return effect.fact < range.left().end; };
    const std::size_t left = std::ranges::partition_point(effects, in_left) - effects.begin();
    write_both("<");
    write(range.left(), effects.first(left));
    write_both(", ");
    write(range.right(), effects.subspan(left));
    write_both(">");
  }

  void write_count(const Effect& effect) {
    const std::string more = effect.exactly ? "" : quantify("more " + claim_.facts[effect.fact], 1);
    before += plus(effect.least, more);
    after += plus(effect.after(effect.least), effect.cleared ? "" : more);
  }

  void write_both(std::string_view text) {
    before += text;
    after += text;
  }

  std::string quantify(const std::string& name, std::size_t facts) {
    std::string spelled = dependent::spelling(name);
    quantifiers +=
        fmt::format("{}forall {} : {}.", variables++ % 3 == 0 ? "\n  " : " ", spelled, counts_type(facts));
    return spelled;
  }

  static std::string plus(std::uint64_t count, const std::string& variable) {
    if (variable.empty()) return std::to_string(count);
    return count == 0   ? variable
           : count == 1 ? "succ " + variable
                        : fmt::format("succ^{} {}", count, variable);
  }

  const Claim& claim_;
  std::size_t rests_ = 0;
};

std::string assumption(const std::string& name, const Frame& frame, const std::string& premise,
                       const std::string& conclusion) {
  if (frame.variables > most_implicit_variables)
    refuse({}, fmt::format(
                   "no certificate can express {}: it touches too many facts for one type, which would need"
                   " {} implicit variables where {} are allowed",
                   name, frame.variables, most_implicit_variables));
  return fmt::format("\nassume {} : U ({}\n  Pi _ : {}.\n  F {})\n", name, frame.quantifiers, premise,
                     conclusion);
}

void declare_counts_type(std::size_t facts, std::set<std::size_t>& declared, std::string& text) {
  if (facts <= 1 || !declared.insert(facts).second) return;
  const Range range{0, facts};
  declare_counts_type(range.left().size(), declared, text);
  declare_counts_type(range.right().size(), declared, text);
  text += fmt::format("type {} = Sigma _ : {}. {}\n", counts_type(facts), counts_type(range.left().size()),
                      counts_type(range.right().size()));
}

std::string state_situations(const Claim& claim) {
  std::string text = "\n-- A situation says how many copies of each fact there are, in a tree of pairs.\n";
  std::set<std::size_t> declared;
  declare_counts_type(claim.facts.size(), declared, text);
  return text + fmt::format(
                    "type Truth = U (F Nat)\n"
                    "def yes : Truth = {{return 1}}\n"
                    "assume reachable : U (Pi situation : {}. F Nat)\n",
                    counts_type(claim.facts.size()));
}

std::string initial_count(const Claim& claim, std::size_t fact) {
  return dependent::spelling(std::string(fact_prefix) + claim.facts[fact]);
}

std::string initial_situation(const Claim& claim, Range range) {
  if (range.size() <= 1) return range.size() == 0 ? "0" : initial_count(claim, range.begin);
  return fmt::format("<{},{}{}>", initial_situation(claim, range.left()), range.size() > 3 ? "\n  " : " ",
                     initial_situation(claim, range.right()));
}

std::string state_initial(const Claim& claim, const Budget& budget) {
  std::string text = "\n-- The facts, in their order in the tree, and the initial situation.\n";
  for (const std::size_t fact : polled_below(claim.facts.size(), budget))
    text += fmt::format("def {} : Nat = {}\n", initial_count(claim, fact), claim.initial[fact]);
  return text +
         fmt::format("type Initial = {}\n", reached_type(initial_situation(claim, {0, claim.facts.size()})));
}

std::string state_goal(const Claim& claim, const Budget& budget) {
  const auto parts = goal_parts(claim);
  std::string text = "\n-- The goal is reached once a situation that fits it is.\ntype Goal\n";
  if (parts.size() > 1)
    text += fmt::format("assume meets : U (Pi parts : Nat. Pi situation : {}. F Nat)\n",
                        counts_type(claim.facts.size()));
  for (const std::size_t part : polled_below(parts.size(), budget)) {
    const Frame frame(claim, parts[part]);
    text += assumption(goal_name(part), frame, reached_type(frame.before, part),
                       part + 1 == parts.size() ? "Goal" : "(" + reached_type(frame.before, part + 1) + ")");
  }
  return text;
}

}  // namespace

void require_readable(std::size_t bytes) {
  if (bytes <= largest_source) return;
  refuse(
      {},
      fmt::format(
          "no certificate can express this plan: the file would be larger than {} MiB, and could not be read",
          largest_source >> 20));
}

std::string write_statement(const Claim& claim, const Budget& budget) {
  std::string text = fmt::format("def {} : Nat = {}\n", form_name, claim.goal_case ? 2 : 1);
  if (claim.goal_case)
    text +=
        fmt::format("def {} : Nat = 0\n", dependent::spelling(std::string(goal_prefix) + *claim.goal_case));
  text += state_situations(claim) + state_initial(claim, budget);
  text += "\n-- The actions that the plan uses. Each `rest` is a part of the situation that is left alone.\n";
  for (const Transition& action : polled(claim.actions, budget)) {
    require_readable(text.size());
    const Frame frame(claim, action.effects);
    text += assumption(action_name(action), frame, reached_type(frame.before),
                       "(" + reached_type(frame.after) + ")");
  }
  return text + state_goal(claim, budget);
}

std::string action_name(const Transition& action) {
  return dependent::spelling(std::string(action_prefix) + action.name);
}

std::string counts_type(std::size_t facts) {
  return facts <= 1 ? "Nat" : fmt::format("Counts{}", facts);
}

std::vector<std::span<const Effect>> goal_parts(const Claim& claim) {
  std::vector<std::span<const Effect>> parts;
  std::span<const Effect> left = claim.goal;
  do {
    parts.push_back(left.first(std::min(left.size(), facts_in_goal_part)));
    left = left.subspan(parts.back().size());
  } while (!left.empty());
  return parts;
}

std::string goal_name(std::size_t part) {
  return part == 0 ? "goal" : fmt::format("goal{}", part + 1);
}

std::string reached_type(std::string_view situation, std::size_t parts_met) {
  return parts_met == 0 ? fmt::format("Eq Truth {{force reachable {}}} yes", situation)
                        : fmt::format("Eq Truth {{force meets {} {}}} yes", parts_met, situation);
}

}  // namespace retort::planner::certificate
