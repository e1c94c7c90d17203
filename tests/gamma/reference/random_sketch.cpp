#include "tests/gamma/reference/random_sketch.hpp"

#include <algorithm>

#include "tests/gamma/reference/behaviour.hpp"
#include "tests/gamma/reference/random_rule.hpp"

namespace retort::gamma::reference {
namespace {

Odds draw_odds(Dice& dice) {
  const int density = dice.pick(std::array{0, 25, 25, 50, 50, 50, 90});
  const auto often = [&](int percent) { return dice.chance(density) ? percent : 0; };
  return {.given = often(45),
          .unless = std::max(often(60), often(35)),
          .ensure = often(35),
          .derivation = often(35),
          .source = often(25),
          .fixed_priority = often(75),
          .computed_priority = often(60),
          .let = often(45),
          .computed_field = often(25),
          .batch = often(35),
          .copies = often(25),
          .closeness = dice.chance(20) ? 70 : 0,
          .calls = dice.chance(50) ? 100 : 0};
}

Kinds draw_kinds(Dice& dice, std::size_t count) {
  using enum Element::Kind;
  Kinds drawn;
  while (drawn.size() < count)
    if (const Element::Kind kind =
            dice.pick(std::array{integer, pair, a, a, b, b, b, c, d, d, d, e, f, f, g, h});
        std::ranges::count(drawn, kind) == 0)
      drawn.push_back(kind);
  return drawn;
}

std::vector<Block> draw_blocks(Dice& dice, const Odds& odds, const Kinds& kinds, int depth) {
  std::vector<Block> blocks(dice.chance(depth == 0 ? 25 : 70) ? 2 : 1);
  for (Block& block : blocks) {
    if (depth < 2 && dice.chance(depth == 0 ? 12 : 25)) {
      block.body = draw_blocks(dice, odds, kinds, depth + 1);
      if (dice.chance(50)) block.times = dice.below(4);
      continue;
    }
    for (int i = dice.below(depth == 0 ? 4 : 2); i >= 0; --i)
      block.rules.push_back(draw_rule(dice, odds, kinds));
  }
  return blocks;
}

/// The first kind is never derived. Either only that is negated, or each kind is a stratum.
std::vector<Block> draw_datalog(Dice& dice, const Odds& odds, const Kinds& kinds) {
  enum { together, by_stages, by_priorities };
  const int layout = dice.below(3);
  std::vector<Block> blocks(1);
  for (auto head = kinds.begin() + 1; head != kinds.end(); ++head) {
    if (layout == by_stages && !blocks.back().rules.empty()) blocks.emplace_back();
    const Kinds present(kinds.begin(), layout == together ? kinds.end() : head + 1);
    const Kinds absent(kinds.begin(), layout == together ? kinds.begin() + 1 : head);
    for (int i = dice.below(3); i >= 0; --i) {
      std::vector<Rule>& rules = blocks.back().rules;
      const auto rule = rules.insert(rules.begin() + dice.below(rules.size() + 1),
                                     draw_derivation(dice, odds, *head, present, absent));
      if (layout == by_priorities) rule->priority = constant(static_cast<int>(head - kinds.begin()));
    }
  }
  return blocks;
}

Sketch draw_sketch(Dice& dice, const Odds& odds, bool is_datalog, bool is_large) {
  const Kinds kinds = draw_kinds(dice, (is_datalog ? 2 : 1) + dice.below(3));
  Sketch sketch{is_datalog ? draw_datalog(dice, odds, kinds) : draw_blocks(dice, odds, kinds, 0)};
  sketch.is_datalog = is_datalog;
  const int values = is_large ? 4 + dice.below(7) : 4;
  const bool has_crowds = odds.copies > 0 || dice.chance(15);
  for (int i = is_large ? 12 + dice.below(40) : 2 + dice.below(5); i > 0; --i) {
    Element element{is_datalog && dice.chance(70) ? kinds.front() : dice.pick(kinds)};
    for (std::size_t field = 0; field < Element::arity(element.kind); ++field)
      element.fields[field] = dice.below(values);
    sketch.multiset[element] +=
        has_crowds && dice.chance(15) ? dice.pick(std::array{2, 3, 9, crowd + 1, 2 * crowd}) : 1;
  }
  for (int i = 0; !is_large && i < 2 && dice.chance(20); ++i)
    sketch.output.push_back(draw_selection(dice, odds, kinds));
  return sketch;
}

/// The forms are drawn once, so that those which seldom give a good case are no rarer for it.
template <typename Test>
Sketch draw_until(Dice& dice, bool is_large, const Test& is_good) {
  const Odds odds = draw_odds(dice);
  const bool is_datalog = dice.chance(is_large ? 25 : 12);
  for (;;)
    if (Sketch sketch = draw_sketch(dice, odds, is_datalog, is_large); is_good(sketch)) return sketch;
}

}  // namespace

Sketch draw_small_sketch(Dice& dice) {
  return draw_until(dice, false, [&](const Sketch& sketch) {
    const std::optional<Behaviour> behaviour = behaviour_of(sketch);
    return behaviour && (behaviour->reachable.size() > 2 || dice.chance(8)) &&
           (!behaviour->can_loop || dice.chance(25));
  });
}

Sketch draw_large_sketch(Dice& dice) {
  return draw_until(dice, true, [&](const Sketch& sketch) {
    const bool may_go_on = dice.chance(10);
    const SampleRun run = sample_run(sketch, may_go_on ? most_steps : most_steps / 2);
    return !run.is_too_large && run.steps >= 8 && (run.end || may_go_on);
  });
}

}  // namespace retort::gamma::reference
