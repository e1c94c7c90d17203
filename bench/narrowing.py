#!/usr/bin/env python3
"""The narrowing machine beside SWI-Prolog on ten classic programs, and 12 queens on two threads."""

import shutil
import sys

import harness

RULES = harness.ROOT / "bench/narrowing/workloads.acrwl"
CLAUSES = harness.ROOT / "bench/peers/swi/workloads.pl"
QUEENS_TURNS = 7

# The name, our goal, and Prolog's goal.
WORKLOADS = [
    ("12 queens, all solutions", "queens(12) == x", "queens(12)"),
    ("naive reverse, 400 elements, 1,000 times", "reverseOften(range(1, 400), 1000) == x",
     "reverse_often(400, 1000)"),
    ("every split of 3,000, with an inner search", "splits(3000) == x", "splits(3000)"),
    ("the zebra puzzle, 500 times", "zebra(500) == x", "zebra(500)"),
    ("every colouring of 16 countries, 10 times", "colourings(10) == x", "colourings(10)"),
    ("Takeuchi's function", "tak(30, 20, 10) == x", "tak(30, 20, 10)"),
    ("fifth derivatives, 300 times", "deriveOften(300) == x", "derive_often(300)"),
    ("quicksort of 500,000", "last(quicksort(randoms(500000, 1), [])) == x", "largest(500000)"),
    ("sieve up to 40,000", "length(sift(range(2, 40000))) == x", "primes(40000)"),
    ("SEND + MORE, generate and test", "money == x", "money"),
]


def answers(run: harness.Run) -> list[str]:
    """The values that either program printed, in one spelling and order."""
    return sorted(line.removeprefix("x = ").replace(" ", "") for line in run.out.splitlines())


def main() -> int:
    options = harness.argument_parser(__doc__).parse_args()
    swipl = shutil.which("swipl")
    if swipl is None:
        raise SystemExit("SWI-Prolog is not installed (Debian: swi-prolog-nox)")

    def solve(goal: str, threads: int) -> harness.Run:
        command = [options.retort, "solve", RULES, "--all", "--goal", goal, "--threads", str(threads)]
        return harness.best_of(options.repeats, command)

    rows = []
    for name, goal, prolog_goal in WORKLOADS:
        ours = solve(goal, 1)
        theirs = harness.best_of(options.repeats, [swipl, "-O", "-g", prolog_goal, "-t", "halt", CLAUSES])
        if answers(ours) != answers(theirs):
            raise SystemExit(f"{name}: the answers differ")
        rows.append((name, ours.wall_seconds, theirs.wall_seconds, ours.wall_seconds / theirs.wall_seconds))
    # The two take turns, so that a machine whose speed drifts treats them alike.
    queens = WORKLOADS[0][1]
    speed_ups = [solve(queens, 1).wall_seconds / solve(queens, 2).wall_seconds for _ in range(QUEENS_TURNS)]

    print(harness.hardware())
    print(harness.table(["Workload", "Retort, s", "SWI-Prolog, s", "Ratio"], rows))
    ratios = [row[3] for row in rows]
    print(f"Ratio: {harness.spread(ratios)}")
    print(f"Speed-up of 12 queens on two threads: {harness.spread(speed_ups)}")
    targets = harness.Targets()
    targets.at_most("time over SWI-Prolog's, geometric mean", harness.geometric_mean(ratios), 0.5)
    targets.at_most("time over SWI-Prolog's, worst", max(ratios), 1)
    targets.at_least("speed-up of 12 queens on two threads", harness.geometric_mean(speed_ups), 1.7)
    return targets.exit_status()


if __name__ == "__main__":
    sys.exit(main())
