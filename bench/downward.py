#!/usr/bin/env python3
"""Plans competition tasks with Retort and with Fast Downward, on one thread, and compares processor times."""

import argparse
import json
import random
import re
import sys
import tempfile
from dataclasses import dataclass
from operator import attrgetter
from pathlib import Path

import harness

ALIASES = {"optimal": "seq-opt-lmcut", "quick": "lama-first"}
TRACKS = {"optimal": "opt", "quick": "sat"}
HARD_SECONDS = 2
DOWNWARD_UNSUPPORTED = 34  # Its exit status, as for conditional effects under LM-cut.


@dataclass(frozen=True)
class Attempt:
    """With no plan in time, the cost is None and the time is the limit."""

    seconds: float
    cost: float | None
    refused: bool = False


@dataclass(frozen=True)
class Comparison:
    task: str
    ours: Attempt
    theirs: Attempt

    def time_ratio(self) -> float:
        return self.ours.seconds / self.theirs.seconds


def domain_of(problem: Path) -> Path:
    """The competition's folders have one domain file, or one for each problem."""
    names = ["domain.pddl", f"{problem.stem}-domain.pddl", f"{problem.name[:3]}-domain.pddl",
             f"domain_{problem.name}", f"domain-{problem.name}"]
    for name in names:
        if (problem.parent / name).exists():
            return problem.parent / name
    raise SystemExit(f"{problem}: found no domain file beside it")


def run_retort(options: argparse.Namespace, problem: Path) -> Attempt:
    command = [options.retort, "plan", domain_of(problem), problem, "--json", "--threads", "1",
               "--timeout", str(options.timeout), *(["--optimal"] if options.mode == "optimal" else [])]
    run = harness.run(command, 2 * options.timeout)
    if run.status in (2, 3):
        return Attempt(options.timeout, None, refused=run.status == 2)
    if run.status not in (0, 1):
        raise SystemExit(f"{problem}: Retort's exit status is {run.status}\n{run.err}")
    plans = json.loads(run.out).get("plans")
    return Attempt(run.cpu_seconds, plans[0]["cost"] if plans else None)


def run_downward(options: argparse.Namespace, problem: Path) -> Attempt:
    command = [options.downward.resolve(), "--alias", ALIASES[options.mode], domain_of(problem), problem]
    with tempfile.TemporaryDirectory() as folder:
        run = harness.run(command, options.timeout, Path(folder))
    if run.timed_out or run.status == DOWNWARD_UNSUPPORTED:
        return Attempt(options.timeout, None, refused=not run.timed_out)
    if run.status not in (0, 10, 11, 12):  # A plan, or one of its ways to say that there is none.
        raise SystemExit(f"{problem}: Fast Downward's exit status is {run.status}\n{run.err}")
    cost = re.search(r"Plan cost: (\d+)", run.out)
    return Attempt(run.cpu_seconds, int(cost[1]) if cost else None)


def compare(options: argparse.Namespace, task: str) -> Comparison:
    problem = (options.tasks / task).resolve()
    pairs = [(run_retort(options, problem), run_downward(options, problem)) for _ in range(options.repeats)]
    ours, theirs = (min(attempts, key=attrgetter("seconds")) for attempts in zip(*pairs))
    if options.mode == "optimal" and None not in (ours.cost, theirs.cost) and ours.cost != theirs.cost:
        raise SystemExit(f"{task}: the cheapest costs differ: {ours.cost} and {theirs.cost}")
    return Comparison(task, ours, theirs)


def tasks_of(options: argparse.Namespace) -> list[str]:
    """Those of the list, or a seeded draw of one from each domain of the tracks from 2011 on."""
    if options.sample is None:
        lines = [line.partition("#")[0].strip() for line in options.list.read_text().splitlines()]
        return [line for line in lines if line]
    track = re.compile(rf"(.*)-{TRACKS[options.mode]}(11|14|18|23)-\w+")
    newest = {match[1]: folder for folder in sorted(options.tasks.iterdir())
              if (match := track.fullmatch(folder.name))}
    draw = random.Random(options.sample)
    return [draw.choice(sorted(f"{folder.name}/{problem.name}" for problem in folder.glob("*.pddl")
                               if "domain" not in problem.name)) for folder in newest.values()]


def compare_all(options: argparse.Namespace) -> list[Comparison]:
    record = json.loads(options.record.read_text()) if options.record and options.record.exists() else {}
    comparisons = []
    for task in tasks_of(options):
        key = f"{options.mode} {task}"
        if key not in record:
            result = compare(options, task)
            record[key] = [vars(result.ours), vars(result.theirs)]
            if options.record:
                options.record.write_text(json.dumps(record))
        comparisons.append(Comparison(task, *(Attempt(**attempt) for attempt in record[key])))
    return comparisons


def report(mode: str, rows: list[Comparison]) -> int:
    print(harness.hardware())
    print(harness.table(["Task", "Retort", "Cost", ALIASES[mode], "Cost", "Time ratio"],
                        [[row.task, row.ours.seconds, row.ours.cost, row.theirs.seconds, row.theirs.cost,
                          row.time_ratio()] for row in rows]))
    both = [row for row in rows if row.ours.cost is not None and row.theirs.cost is not None]
    print(f"Of {len(rows)} tasks, Retort refused {sum(row.ours.refused for row in rows)}",
          f"and solved {sum(row.ours.cost is not None for row in rows)}.",
          f"Fast Downward refused {sum(row.theirs.refused for row in rows)}",
          f"and solved {sum(row.theirs.cost is not None for row in rows)}. Both solved {len(both)}.")
    targets = harness.Targets()

    def judge(name: str, ratios: list[float], target: float) -> None:
        if ratios:
            print(f"{name}: {harness.spread(ratios)}")
            targets.at_most(name, harness.geometric_mean(ratios), target)

    judge("time ratio where both solved", [row.time_ratio() for row in both], 1 / 3)
    judge(f"time ratio where it took over {HARD_SECONDS} s",
          [row.time_ratio() for row in both if row.theirs.seconds > HARD_SECONDS], 1 / 2)
    if mode == "quick":
        judge("cost ratio",
              [row.ours.cost / row.theirs.cost for row in both if row.ours.cost and row.theirs.cost], 1)
    return targets.exit_status()


def main() -> int:
    parser = harness.argument_parser(__doc__)
    parser.add_argument("mode", choices=ALIASES)
    parser.add_argument("--downward", type=Path, required=True, help="the path of fast-downward.py")
    parser.add_argument("--tasks", type=Path, required=True,
                        help="a folder laid out like the repository aibasel/downward-benchmarks")
    parser.add_argument("--list", type=Path, help="a file that names a problem below that folder on each line"
                        " (default: bench/planning/MODE.txt)")
    parser.add_argument("--sample", type=int, metavar="SEED",
                        help="in place of a list, draw one task from each domain of the recent competitions")
    parser.add_argument("--timeout", type=float, default=30, help="seconds for each run")
    parser.add_argument("--record", type=Path, help="keep the results in this file, and resume from it")
    parser.set_defaults(repeats=1)
    options = parser.parse_args()
    options.list = options.list or harness.ROOT / f"bench/planning/{options.mode}.txt"
    return report(options.mode, compare_all(options))


if __name__ == "__main__":
    sys.exit(main())
