#!/usr/bin/env python3
"""Times `retort plan` on large random blocksworlds: reading, planning, replay on the rules and printing."""

import random
import sys
import tempfile
from pathlib import Path

import harness

Towers = list[list[str]]
SIZES = (1_000, 10_000, 100_000)


def random_towers(blocks: int, chance: random.Random) -> Towers:
    """About as many towers as a tower has blocks, which is what a uniformly random arrangement has."""
    names = [f"b{number}" for number in range(blocks)]
    chance.shuffle(names)
    cuts = [0, *sorted(chance.sample(range(1, blocks), int(blocks ** 0.5))), blocks]
    return [names[begin:end] for begin, end in zip(cuts, cuts[1:])]


def problem_text(initial: Towers, goal: Towers) -> str:
    def listed(towers: Towers) -> str:
        return "".join(f"  - [{', '.join(tower)}]\n" for tower in towers)

    return f"domain: blocksworld\ninitial:\n{listed(initial)}goal:\n{listed(goal)}"


def fewest_moves_at_least(initial: Towers, goal: Towers) -> int:
    """A block must move unless it and all below it are in place, and must move twice if it is above a block
    that it also has to end above."""
    places = {block: (number, height)
              for number, tower in enumerate(goal) for height, block in enumerate(tower)}
    moves = 0
    for tower in initial:
        in_place = True
        lowest: dict[int, int] = {}
        for height, block in enumerate(tower):
            goal_tower, goal_height = places[block]
            in_place = in_place and places[block] == (places[tower[0]][0], height)
            lowest[goal_tower] = min(goal_height, lowest.get(goal_tower, goal_height))
            moves += 0 if in_place else 2 if lowest[goal_tower] < goal_height else 1
    return moves


def main() -> int:
    options = harness.argument_parser(__doc__).parse_args()
    chance = random.Random(0)
    runs: dict[int, harness.Run] = {}
    ratios: dict[int, float] = {}
    with tempfile.TemporaryDirectory() as folder:
        for blocks in SIZES:
            initial, goal = random_towers(blocks, chance), random_towers(blocks, chance)
            path = Path(folder) / "blocks.yaml"
            path.write_text(problem_text(initial, goal))
            runs[blocks] = harness.best_of(options.repeats, [options.retort, "plan", path])
            ratios[blocks] = len(runs[blocks].out.splitlines()) / 2 / fewest_moves_at_least(initial, goal)

    print(harness.hardware())
    print(harness.table(["Blocks", "Seconds", "MB", "Steps", "Moves over a lower bound"],
                        [[blocks, run.wall_seconds, run.peak_megabytes, len(run.out.splitlines()),
                          ratios[blocks]] for blocks, run in runs.items()]))
    targets = harness.Targets()
    targets.at_most("seconds for 10,000 blocks", runs[10_000].wall_seconds, 1)
    targets.at_most("moves over the fewest", max(ratios.values()), 2)
    return targets.exit_status()


if __name__ == "__main__":
    sys.exit(main())
