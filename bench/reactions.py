#!/usr/bin/env python3
"""Times GAMMA's rules, priorities, rates and repeated stages beside C++ and gringo, as whole processes."""

import filecmp
import json
import math
import shlex
import shutil
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from gamma import PEERS, Bench, Workload, loops_beside, print_ratios, printing_to, steady
from harness import Command, Run, argument_parser, geometric_mean, hardware, table


def same_text(ours: Path, theirs: Path) -> bool:
    filecmp.clear_cache()
    return filecmp.cmp(ours, theirs, shallow=False)


def similar_drops(ours: Path, theirs: Path) -> bool:
    """Every order of merging conserves the mass, and leaves about as many drops."""
    def count_and_mass(path: Path) -> tuple[int, int]:
        with path.open() as lines:
            masses = [int(line.rpartition(",")[2].strip(" )\n")) for line in lines]
        return len(masses), sum(masses)

    (our_count, our_mass), (their_count, their_mass) = count_and_mass(ours), count_and_mass(theirs)
    return our_mass == their_mass and math.isclose(our_count, their_count, rel_tol=0.02)


def similar_means(ours: Path, theirs: Path, runs: int) -> bool:
    """Each mean is within four standard errors of the other's."""
    one, other = json.loads(ours.read_text()), json.loads(theirs.read_text())
    return all(abs(one["mean"][name] - mean)
               <= 4 * math.hypot(one["deviation"][name], other["deviation"][name]) / math.sqrt(runs)
               for name, mean in other["mean"].items())


def same_relation(ours: Path, theirs: Path, relation: str) -> bool:
    """gringo prints in its own order and spelling, and with the input, so sums of hashes are compared."""
    def digest(path: Path) -> int:
        start = f"{relation}(".encode()
        with path.open("rb") as lines:
            return sum(hash(line.lower().translate(None, b" ."))
                       for line in lines if line.lower().startswith(start))

    return digest(ours) == digest(theirs) != 0


@dataclass(frozen=True)
class Program(Workload):
    """`gamma_loops` knows it by its name, and so does bench/gamma unless `file` gives another."""

    file: str = ""
    # Further words for Retort, in which {size} stands for the size.
    options: str = ""

    def results_agree(self, ours: Path, loops: Path, size: int) -> bool:
        if self.name == "epidemic":
            return similar_means(ours, loops, size)
        return similar_drops(ours, loops) if self.name == "drops" else same_text(ours, loops)


# The sizes keep the loops busy for one to three tenths of a second.
TWELVE = [
    Program("closure", 1_500, inputs=("Edge=arcs",)),
    Program("pointers", 50_000, inputs=("Address=addresses", "Copy=copies", "Load=loads", "Store=stores")),
    Program("triangles", 50_000, inputs=("Edge=friends",)),
    Program("dijkstra", 200_000, inputs=("Edge=lengths",)),
    Program("life", 90_000, inputs=("Cell=soup",)),
    Program("epidemic", 400, options="--runs {size} --until 60 --json"),
    Program("heap", 10_000_000, parameter="n"),
    Program("philosophers", 1_000_000, parameter="n"),
    Program("enzyme", 100_000_000, parameter="n"),
    Program("inserts", 2_000_000, parameter="n"),
    Program("drops", 500_000, parameter="n"),
    Program("ram", 20_000_000, parameter="n"),
]
MORE = [
    Program("spanning", 100_000, inputs=("Edge=cables",)),
    Program("release", 300_000, inputs=("Task=tasks", "Waits=waits")),
    Program("jobs", 500_000, inputs=("Job=jobs", "Worker=workers")),
    Program("leaders", 1_000_000, inputs=("Score=scores",)),
    Program("names", 1_500, inputs=("Edge=named-arcs",), file="closure"),
    Program("forest", 300_000, inputs=("Edge=parents",), file="closure"),
    Program("generation", 8_000, inputs=("Parent=parents",)),
]
SUCCESSOR = Program("successor", 500_000, parameter="n", options="--schedule fair")
PROGRAMS = {program.name: program for program in [*TWELVE, *MORE, SUCCESSOR]}

GRINGO_RELATIONS = {"closure": "path", "pointers": "points"}
THREADED_SIZES = {"closure": 3_000, "pointers": 200_000}
# Their plain algorithms are linear in the size, but for a heap or the sorting of the result.
LINEAR = ["dijkstra", "life", "epidemic", "heap", "philosophers", "enzyme", "inserts", "drops", "ram",
          "spanning", "release", "jobs", "leaders", "forest", "generation", "successor"]


class Reactions:
    """Results go to files and are compared there: a child's peak memory would include this script's."""

    def __init__(self, bench: Bench, results: Path, names: list[str], scale: float, verbose: bool) -> None:
        self.bench, self.names, self.scale, self.verbose = bench, names, scale, verbose
        self.targets = bench.targets
        self.ours, self.theirs = results / "ours.txt", results / "theirs.txt"

    def chosen(self, programs: list[Program]) -> list[Program]:
        return [replace(program, size=max(2, round(program.size * self.scale)))
                for program in programs if program.name in self.names]

    def measure(self, command: Command, result: Path) -> Run:
        if self.verbose:
            print(shlex.join(map(str, command)), flush=True)
        return steady(self.bench.repeats, printing_to(result, command))

    def retort(self, program: Program, size: int, threads: int = 1) -> Run:
        command = self.bench.command(replace(program, name=program.file or program.name), size, threads)
        return self.measure([*command, *program.options.format(size=size).split()], self.ours)

    def loops(self, program: Program, size: int) -> Run:
        return self.measure([self.bench.loops, program.name, *self.bench.data(program, size)], self.theirs)

    def checked(self, program: Program, size: int, threads: int = 1) -> Run:
        """Retort's run, whose result must agree with the last one of the loops."""
        run = self.retort(program, size, threads)
        if not program.results_agree(self.ours, self.theirs, size):
            raise SystemExit(f"{program.name} at {size}: the loops and Retort have different results")
        return run

    def beside_loops(self, programs: list[Program]) -> list[float]:
        rows = []
        for program in programs:
            loops = self.loops(program, program.size)
            ours = self.checked(program, program.size)
            rows.append((program.name, program.size, ours.wall_seconds, loops.wall_seconds))
        return print_ratios("Loops", rows)

    def twelve(self, programs: list[Program]) -> None:
        ratios = self.beside_loops(programs)
        if len(programs) == len(TWELVE):
            self.targets.at_most("geometric mean of our time over the loops'", geometric_mean(ratios), 2.5)
        self.targets.at_most("greatest ratio to the loops", max(ratios), 6)

    def facts_file(self, program: Program) -> Path:
        path = self.bench.folder / f"{program.name}-{program.size}.lp"
        with path.open("w") as facts:
            for constructor, name in (entry.split("=") for entry in program.inputs):
                with self.bench.input_file(name, program.size).open() as rows:
                    facts.writelines(f"{constructor.lower()}({row.strip()}).\n" for row in rows)
        return path

    def gringo(self, programs: list[Program]) -> None:
        rows = []
        for program in programs:
            ours = self.retort(program, program.size)
            rules = PEERS / f"gringo/{program.name}.lp"
            theirs = self.measure(["gringo", "--text", rules, self.facts_file(program)], self.theirs)
            if not same_relation(self.ours, self.theirs, GRINGO_RELATIONS[program.name]):
                raise SystemExit(f"{program.name}: gringo and Retort have different results")
            rows.append((program.name, program.size, ours.wall_seconds, theirs.wall_seconds))
        for program, ratio in zip(programs, print_ratios("gringo", rows)):
            self.targets.at_least(f"gringo's time over ours, for {program.name}", 1 / ratio, 5)

    def threads(self, programs: list[Program]) -> None:
        rows = []
        for program in programs:
            self.loops(program, program.size)
            one, two = (self.checked(program, program.size, threads).wall_seconds for threads in (1, 2))
            rows.append((program.name, program.size, one, two, one / two))
        print(table(["Workload", "Size", "1 thread, s", "2 threads, s", "Speed-up"], rows), end="\n\n")
        for name, _, _, _, speed_up in rows:
            self.targets.at_least(f"speed-up of {name} on two threads", speed_up, 1.6)

    def growth(self, programs: list[Program]) -> None:
        """The loops' growth shows how much of ours the caches explain."""
        rows = []
        for program in programs:
            size = max(2, program.size // 5)
            (small_loops, small), (large_loops, large) = [
                (self.loops(program, each), self.checked(program, each)) for each in (size, 10 * size)]
            rows.append((program.name, size, small.wall_seconds, large.wall_seconds, large.peak_megabytes,
                         large.wall_seconds / small.wall_seconds, large.peak_megabytes / small.peak_megabytes,
                         large_loops.wall_seconds / small_loops.wall_seconds))
        print(table(["Workload", "Size", "Seconds", "Tenfold, s", "Tenfold, MB", "Time grows", "Memory grows",
                     "Loops' time grows"], rows), end="\n\n")
        for name, _, _, _, _, time, memory, _ in rows:
            self.targets.at_most(f"time of ten times {name}", time, 13)
            self.targets.at_most(f"memory of ten times {name}", memory, 11)


PARTS: dict[str, tuple[Callable[[Reactions, list[Program]], object], list[Program]]] = {
    "twelve": (Reactions.twelve, TWELVE),
    "more": (Reactions.beside_loops, MORE),
    "gringo": (Reactions.gringo, [PROGRAMS[name] for name in GRINGO_RELATIONS]),
    "threads": (Reactions.threads, [replace(PROGRAMS[name], size=n) for name, n in THREADED_SIZES.items()]),
    "growth": (Reactions.growth, [PROGRAMS[name] for name in LINEAR]),
}


def main() -> int:
    parser = argument_parser(__doc__)
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="the tables to make")
    parser.add_argument("--programs", nargs="+", choices=PROGRAMS, default=list(PROGRAMS), metavar="NAME",
                        help=f"the programs to run, of: {', '.join(PROGRAMS)}")
    parser.add_argument("--scale", type=float, default=1, help="a factor for every size")
    parser.add_argument("--keep", type=lambda path: Path(path).resolve(), metavar="FOLDER",
                        help="keep the inputs there, and print each command before it runs")
    arguments = parser.parse_args()
    loops = loops_beside(arguments.retort)
    print(hardware(), end="\n\n")
    with tempfile.TemporaryDirectory() as scratch:
        inputs = arguments.keep or Path(scratch)
        inputs.mkdir(parents=True, exist_ok=True)
        reactions = Reactions(Bench(arguments.retort, loops, arguments.repeats, inputs), Path(scratch),
                              arguments.programs, arguments.scale, verbose=bool(arguments.keep))
        for part, (make_table, programs) in PARTS.items():
            chosen = reactions.chosen(programs)
            if part not in arguments.only or not chosen:
                continue
            if part == "gringo" and not shutil.which("gringo"):
                print("gringo is not installed, so its table is left out")
            else:
                make_table(reactions, chosen)
            print(flush=True)
    return reactions.targets.exit_status()


if __name__ == "__main__":
    sys.exit(main())
