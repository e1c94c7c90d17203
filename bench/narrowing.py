#!/usr/bin/env python3
"""The narrowing machine beside SWI-Prolog on three workloads, and 12 queens on two threads."""

import shutil
import sys

import harness

RULES = harness.ROOT / "bench/narrowing/workloads.acrwl"
CLAUSES = harness.ROOT / "bench/peers/swi/workloads.pl"

# The name, our goal, Prolog's goal, and how many answers each prints.
WORKLOADS = [
    ("12 queens, all solutions", "queens(12) == q", "queens(12)", 14200),
    ("naive reverse, 400 elements, 1,000 times", "reverseOften(range(1, 400), 1000) == 400000",
     "reverse_often(400, 1000)", 1),
    ("every split of 3,000, with an inner search", "splits(3000) == x", "splits(3000)", 3000),
]


def main() -> int:
    options = harness.argument_parser(__doc__).parse_args()
    swipl = shutil.which("swipl")
    if swipl is None:
        raise SystemExit("SWI-Prolog is not installed (Debian: swi-prolog-nox)")

    def solve(goal: str, threads: int, answers: int) -> harness.Run:
        command = [options.retort, "solve", RULES, "--all", "--goal", goal]
        result = harness.best_of(options.repeats, [*command, "--threads", str(threads)])
        if len(result.out.splitlines()) != answers:
            raise SystemExit(f"{goal}: expected {answers} answers")
        return result

    rows = []
    for name, goal, prolog_goal, answers in WORKLOADS:
        ours = solve(goal, 1, answers).wall_seconds
        command = [swipl, "-O", "-g", prolog_goal, "-t", "halt", str(CLAUSES)]
        theirs = harness.best_of(options.repeats, command)
        if len(theirs.out.splitlines()) != answers:
            raise SystemExit(f"{prolog_goal}: expected {answers} answers")
        rows.append((name, ours, theirs.wall_seconds, ours / theirs.wall_seconds))
    _, goal, _, answers = WORKLOADS[0]
    speed_up = rows[0][1] / solve(goal, 2, answers).wall_seconds

    print(harness.hardware())
    print(harness.table(["Workload", "Retort, s", "SWI-Prolog, s", "Ratio"], rows))
    targets = harness.Targets()
    for name, _, _, ratio in rows:
        targets.at_most(f"time over SWI-Prolog's, {name}", ratio, 1)
    targets.at_least("speed-up of 12 queens on two threads", speed_up, 1.6)
    return targets.exit_status()


if __name__ == "__main__":
    sys.exit(main())
