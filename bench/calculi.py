#!/usr/bin/env python3
"""The paper's Examples 3.3 and 3.4 on its own calculi: goals and time, by calculus and mutation strategy."""

import json
import sys
from itertools import permutations

import harness

EXAMPLES = harness.ROOT / "configs/acrwl"
FIVE_EDGES = "Edge(1, 2, 1), Edge(2, 3, 2), Edge(1, 3, 9), Edge(3, 4, 1), Edge(1, 4, 20)"
TWELVE_EDGES = ", ".join(f"Edge({u}, {v}, {(u - v) ** 2})" for u, v in permutations(range(1, 5), 2))

# The name, the program, and a goal whose first answer is sought.
WORKLOADS = [
    ("3.3, three blocks", "blocks.acrwl", "execPlan(plan, start) == tower"),
    ("3.4, 5 edges", "paths.acrwl", f"minimizePaths(Graph({{[{FIVE_EDGES}]}})) == g"),
    ("3.4, 12 edges", "paths.acrwl", f"minimizePaths(Graph({{[{TWELVE_EDGES}]}})) == g"),
]
STRATEGIES = ["swap", "scan", "distinct", "indexed"]


def main() -> int:
    options = harness.argument_parser(__doc__).parse_args()
    rows = []
    slowest = 0.0
    for name, program, goal in WORKLOADS:
        command = [options.retort, "solve", EXAMPLES / program, "--goal", goal, "--answers", "1", "--json"]
        expected = json.loads(harness.best_of(1, command).out)["answers"]
        for calculus in ["lncec", "binding"]:
            for strategy in STRATEGIES:
                choice = ["--engine", calculus, "--mutation", strategy]
                run = harness.best_of(options.repeats, [*command, *choice])
                result = json.loads(run.out)
                if result["answers"] != expected:
                    raise SystemExit(f"{name}: {calculus} by {strategy} differs from the narrowing machine")
                goals, mutations = result["stats"]["steps"], result["stats"]["mutations"]
                rows.append((name, calculus, strategy, goals, mutations, 1000 * run.cpu_seconds))
                slowest = max(slowest, run.cpu_seconds)

    print(harness.hardware())
    print(harness.table(["Example", "Calculus", "Strategy", "Goals", "Mutations", "CPU, ms"], rows))
    targets = harness.Targets()
    targets.at_most("processor seconds of the slowest", slowest, 1)
    return targets.exit_status()


if __name__ == "__main__":
    sys.exit(main())
