#!/usr/bin/env python3
"""Times `retort solve` on what `gamma --emit` prints, beside `retort gamma` itself, as whole processes."""

import json
import sys
import tempfile
from pathlib import Path

from gamma import CLASSICS, Bench, Workload, digest_of, steady
from harness import argument_parser, best_of, hardware, table

MOST_TIMES_GAMMA = 4


def compare(bench: Bench, workload: Workload) -> list[object]:
    """Reading a table as ACRWL text is left out: it is what an empty goal takes on the same file."""
    gamma = bench.command(workload, workload.size, 1)
    emitted = bench.folder / f"{workload.name}.acrwl"
    best_of(1, [*gamma, "--emit", "-o", emitted])
    solve: list[str | Path] = [bench.retort, "solve", emitted, "--threads", "1", "--timeout", "100"]
    if not json.loads(best_of(1, [*solve, "--json"], 120).out)["stats"]["engine"].startswith("compiled"):
        raise SystemExit(f"{workload.name}: solve did not run on the compiled reactions")
    direct, solved = steady(bench.repeats, gamma), steady(bench.repeats, solve)
    if digest_of(direct.out) != digest_of(solved.out):
        raise SystemExit(f"{workload.name}: gamma and solve have different results")
    reading = steady(bench.repeats, [*solve, "--goal", "True"]).wall_seconds if workload.inputs else 0.0
    ratio = (solved.wall_seconds - reading) / direct.wall_seconds
    bench.targets.at_most(f"time of solve over gamma's, for {workload.name}", ratio, MOST_TIMES_GAMMA)
    return [workload.name, workload.size, direct.wall_seconds, solved.wall_seconds, reading or "", ratio]


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--only", nargs="+", choices=list(CLASSICS), default=list(CLASSICS))
    arguments = parser.parse_args()
    workloads = [CLASSICS[name] for name in arguments.only]
    loops = arguments.retort.parent / "bench/gamma_loops"
    if any(workload.inputs for workload in workloads) and not loops.exists():
        raise SystemExit(f"{loops} is missing: build the target gamma_loops")
    print(hardware(), end="\n\n")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.retort, loops, arguments.repeats, Path(folder))
        rows = [compare(bench, workload) for workload in workloads]
    print("\n" + table(["Workload", "Size", "gamma, s", "solve, s", "Reading, s", "Ratio"], rows))
    return bench.targets.exit_status()


if __name__ == "__main__":
    sys.exit(main())
