#!/usr/bin/env python3
"""Runs every comparison with a peer that is installed, or whose path is given, and sums them up."""

import shutil
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import harness


@dataclass(frozen=True)
class Comparison:
    name: str
    script: str
    arguments: Sequence[str | Path] = ()
    lacks: str | None = None  # What it would need in order to run.


def unless_installed(program: str) -> str | None:
    return None if shutil.which(program) else f"{program} on the path"


def comparisons(downward: Path | None, tasks: Path | None, chrpp: Path | None) -> list[Comparison]:
    planning: list[str | Path] = ["--downward", downward, "--tasks", tasks] if downward and tasks else []
    no_planner = None if planning else "--downward and --tasks"
    return [
        Comparison("narrowing", "narrowing.py", lacks=unless_installed("swipl")),
        Comparison("explore", "explore.py", lacks=unless_installed("maude")),
        # Its plain C++ loops are always there, and it finds SWI-Prolog and Maude itself.
        Comparison("gamma", "gamma.py", ["--chrpp", chrpp] if chrpp else []),
        Comparison("reactions", "reactions.py"),
        Comparison("emitted", "emitted.py"),
        Comparison("optimal", "downward.py", ["optimal", *planning], no_planner),
        Comparison("quick", "downward.py", ["quick", *planning], no_planner),
    ]


def outcome_of(comparison: Comparison, shared: Sequence[str | Path]) -> tuple[str, bool]:
    if comparison.lacks:
        return f"skipped: needs {comparison.lacks}", True
    print(f"\n## {comparison.name}\n", flush=True)
    start = time.perf_counter()
    script = Path(__file__).with_name(comparison.script)
    status = subprocess.run([sys.executable, script, *comparison.arguments, *shared], check=False).returncode
    verdict = "met its targets" if status == 0 else "MISSED a target, or failed"
    return f"{verdict} ({time.perf_counter() - start:.0f} s)", status == 0


def main() -> int:
    parser = harness.argument_parser(__doc__)
    parser.add_argument("--downward", type=Path, default=shutil.which("fast-downward.py"),
                        help="the path of fast-downward.py, if it is not on the path")
    parser.add_argument("--tasks", type=Path, help="the folder of planning tasks for downward.py")
    parser.add_argument("--chrpp", type=Path, help="the folder of built CHR++ programs for gamma.py")
    parser.add_argument("--only", nargs="+", choices=[one.name for one in comparisons(None, None, None)])
    options = parser.parse_args()
    if not options.retort.is_file():
        parser.error(f"there is no program at {options.retort}; './run --version' builds it")

    shared = ["--retort", options.retort, "--repeats", str(options.repeats)]
    outcomes = {one.name: outcome_of(one, shared)
                for one in comparisons(options.downward, options.tasks, options.chrpp)
                if not options.only or one.name in options.only}
    print(f"\n## Summary ({harness.hardware()})\n")
    for name, (text, _) in outcomes.items():
        print(f"{name:<10} {text}")
    return 0 if all(is_fine for _, is_fine in outcomes.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
