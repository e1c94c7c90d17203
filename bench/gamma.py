#!/usr/bin/env python3
"""Times GAMMA programs beside plain C++ loops, CHR++, SWI-Prolog and Maude, as whole processes."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

from harness import (ROOT, Command, Run, Targets, argument_parser, best_of, geometric_mean, hardware, spread,
                     table)

HERE = ROOT / "bench/gamma"
PEERS = ROOT / "bench/peers"


@dataclass(frozen=True)
class Workload:
    """A program, and how it gets its data: by a parameter, or from files that `gamma_loops input` writes."""

    name: str
    size: int
    parameter: str = ""
    inputs: tuple[str, ...] = ()
    # The peers that cannot do the whole size in seconds get a smaller one.
    chrpp_size: int = 0
    swi_size: int = 0
    maude_size: int = 0

    def input_names(self) -> list[str]:
        return [entry.rpartition("=")[2] for entry in self.inputs]


# The sizes keep Retort busy for some tenths of a second, so that starting a process hardly counts.
CLASSICS = {workload.name: workload for workload in [
    Workload("sum", 200_000_000, parameter="n",
             chrpp_size=30_000_000, swi_size=1_000_000, maude_size=1_000_000),
    Workload("primes", 250_000, parameter="n", chrpp_size=100_000, swi_size=10_000, maude_size=300),
    Workload("sort", 15_000, inputs=("sequence",), chrpp_size=1_000, swi_size=400, maude_size=70),
    Workload("paths", 350, inputs=("roads",), chrpp_size=150, swi_size=50, maude_size=12),
    Workload("components", 1_000_000, inputs=("Label=labels", "Edge=edges"),
             chrpp_size=100_000, swi_size=30_000, maude_size=120),
    Workload("gcd", 900_000_001, parameter="b",
             chrpp_size=900_000_001, swi_size=3_000_001, maude_size=3_000_001),
]}
EXAMPLES = [
    Workload("words", 3_000_000, inputs=("words",)),
    Workload("averages", 3_000_000, inputs=("readings",)),
    Workload("collatz", 1_000_000, parameter="limit"),
    Workload("rising", 20_000, inputs=("sequence",)),
    Workload("hull", 50_000, inputs=("points",)),
]
MAUDE_CONSTRUCTORS = {"sequence": "item", "roads": "edge", "labels": "label", "edges": "link"}
THREADED_SIZES = {"primes": 700_000, "paths": 500, "components": 5_000_000}
GROWTH_SIZES = {"sum": 10_000_000, "components": 100_000}


def digest_of(output: str) -> tuple[int, int]:
    """How many numbers a result holds, and the sum of their whole parts, however it is spelled."""
    elements = output.rpartition("result Soup:")[2]  # Maude prints more than the result.
    numbers = [int(number) for number in re.findall(r"(-?\d+)(?:\.\d+)?", elements)]
    return len(numbers), sum(numbers)


def steady(repeats: int, command: Command) -> Run:
    """A run of a few hundredths of a second is mostly noise, so it is repeated more often."""
    run = best_of(repeats, command, timeout=120)
    return best_of(5 * repeats, command) if run.wall_seconds < 0.1 else run


def printing_to(path: Path, command: Command) -> Command:
    return ["sh", "-c", 'exec "$@" > "$0"', path, *command]


def loops_beside(retort: Path) -> Path:
    loops = retort.parent / "bench/gamma_loops"
    if not loops.exists():
        raise SystemExit(f"{loops} is missing: build the target gamma_loops")
    return loops


def print_ratios(peer: str, rows: list[tuple[str, int, float, float]]) -> list[float]:
    """Each row has a workload's name, its size, our seconds and the peer's. Returns ours over theirs."""
    ratios = [ours / theirs for _, _, ours, theirs in rows]
    print(table(["Workload", "Size", "Retort, s", f"{peer}, s", "Ratio"],
                [[*row, ratio] for row, ratio in zip(rows, ratios)]))
    print(f"Ratio: {spread(ratios)}", end="\n\n")
    return ratios


class Bench:
    def __init__(self, retort: Path, loops: Path, repeats: int, folder: Path) -> None:
        self.retort, self.loops, self.repeats, self.folder = retort, loops, repeats, folder
        self.targets = Targets()

    def input_file(self, name: str, size: int) -> Path:
        path = self.folder / f"{name}-{size}.csv"
        if not path.exists():
            with path.open("w") as file:
                subprocess.run([str(self.loops), "input", name, str(size)], stdout=file, check=True)
        return path

    def data(self, workload: Workload, size: int) -> list[str | Path]:
        """A peer's arguments: the files that Retort reads, or else the size."""
        return [self.input_file(name, size) for name in workload.input_names()] or [str(size)]

    def command(self, workload: Workload, size: int, threads: int) -> Command:
        program = HERE / f"{workload.name}.yaml"
        words: list[str | Path] = [
            self.retort, "gamma", program if program.exists() else ROOT / "configs/gamma" / program.name,
            "--threads", str(threads), "--timeout", "60"]
        if workload.parameter:
            words += ["--set", f"{workload.parameter}={size}"] + ["--set", "a=3"] * (workload.name == "gcd")
        for entry in workload.inputs:
            constructor, equals, name = entry.rpartition("=")
            words += ["--no-header", "--input", f"{constructor}{equals}{self.input_file(name, size)}"]
        return words

    def unread(self, workload: Workload, size: int, threads: int) -> Run:
        """A run whose result is printed, but not kept."""
        return best_of(self.repeats, printing_to(Path(os.devnull), self.command(workload, size, threads)))

    def beside(self, workload: Workload, size: int, peer: Command, repeats: int) -> tuple[float, float]:
        """Our seconds and the peer's, on one thread. Both must print the same elements."""
        ours = steady(self.repeats, self.command(workload, size, 1))
        theirs = steady(repeats, peer)
        if digest_of(theirs.out) != digest_of(ours.out):
            raise SystemExit(f"{workload.name}: {peer[0]} and Retort have different results")
        return ours.wall_seconds, theirs.wall_seconds

    def compare(self, peer: str, runs: list[tuple[Workload, int, Command]], repeats: int) -> list[float]:
        times = [self.beside(workload, size, command, repeats) for workload, size, command in runs]
        return print_ratios(peer, [(workload.name, size, *pair)
                                   for (workload, size, _), pair in zip(runs, times)])

    def beside_loops(self, workloads: list[Workload]) -> list[float]:
        return self.compare("Loops", [(each, each.size, [self.loops, each.name, *self.data(each, each.size)])
                                      for each in workloads], self.repeats)

    def classics(self) -> None:
        ratios = self.beside_loops(list(CLASSICS.values()))
        self.targets.at_most("geometric mean of our time over the loops'", geometric_mean(ratios), 3)

    def examples(self) -> None:
        ratios = self.beside_loops(EXAMPLES)
        self.targets.at_most("greatest ratio to the loops among the examples", max(ratios), 10)

    def chrpp(self, programs: Path) -> None:
        ratios = self.compare("CHR++", [
            (each, each.chrpp_size, [programs / each.name, *self.data(each, each.chrpp_size)])
            for each in CLASSICS.values()], self.repeats)
        self.targets.at_most("greatest ratio to CHR++", max(ratios), 1)

    def swi(self) -> None:
        self.compare("SWI-Prolog", [
            (each, each.swi_size, ["swipl", "-O", "-g", "main", "-t", "halt", PEERS / f"swi/{each.name}.pl",
                                   "--", *self.data(each, each.swi_size)])
            for each in CLASSICS.values()], 1)

    def maude(self) -> None:
        runs: list[tuple[Workload, int, Command]] = []
        for each in CLASSICS.values():
            elements = [f"{MAUDE_CONSTRUCTORS[name]}({row})" for name in each.input_names()
                        for row in self.input_file(name, each.maude_size).read_text().splitlines()]
            soup = " ".join(elements) or f"{each.name}({each.maude_size})"
            script = self.folder / f"{each.name}.maude"
            script.write_text(f"reduce {soup} .\nquit\n")
            command: list[str | Path] = ["maude", "-no-banner", PEERS / "maude/reactions.maude", script]
            runs.append((each, each.maude_size, command))
        self.compare("Maude", runs, 1)

    def threads(self) -> None:
        times = {name: [self.unread(CLASSICS[name], size, threads).wall_seconds for threads in (1, 2)]
                 for name, size in THREADED_SIZES.items()}
        rows = [[name, THREADED_SIZES[name], one, two, one / two] for name, (one, two) in times.items()]
        print(table(["Workload", "Size", "1 thread, s", "2 threads, s", "Speed-up"], rows), end="\n\n")
        for name, (one, two) in times.items():
            self.targets.at_least(f"speed-up of {name} on two threads", one / two, 1.6)

    def growth(self) -> None:
        runs = {name: [self.unread(CLASSICS[name], size * factor, 1) for factor in (1, 10)]
                for name, size in GROWTH_SIZES.items()}
        rows = [[name, GROWTH_SIZES[name] * factor, run.wall_seconds, run.peak_megabytes]
                for name, pair in runs.items() for factor, run in zip((1, 10), pair)]
        print(table(["Workload", "Size", "Seconds", "MB"], rows), end="\n\n")
        for name, (small, large) in runs.items():
            self.targets.at_most(f"time of ten times {name}", large.wall_seconds / small.wall_seconds, 13)
            self.targets.at_most(f"memory of ten times {name}",
                                 large.peak_megabytes / small.peak_megabytes, 11)
        from_file = Workload("sum", 10_000_000, inputs=("integers",))
        megabytes = self.unread(from_file, from_file.size, 1).peak_megabytes
        self.targets.at_most("MB for ten million integers from a file", megabytes, 200)


def main() -> int:
    parts = ["growth", "threads", "classics", "examples", "chrpp", "swi", "maude"]
    parser = argument_parser(__doc__)
    parser.add_argument("--chrpp", type=Path, help="a folder with the programs of bench/peers/chrpp, built")
    parser.add_argument("--only", nargs="+", choices=parts, default=parts, help="the tables to make")
    arguments = parser.parse_args()
    loops = loops_beside(arguments.retort)
    peers = {"chrpp": arguments.chrpp, "swi": shutil.which("swipl"), "maude": shutil.which("maude")}
    print(hardware(), end="\n\n")
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(arguments.retort, loops, arguments.repeats, Path(folder))
        steps = [bench.growth, bench.threads, bench.classics, bench.examples,
                 lambda: bench.chrpp(arguments.chrpp.resolve()), bench.swi, bench.maude]
        for part, step in zip(parts, steps):
            if part in arguments.only and peers.get(part, True):
                step()
                print(flush=True)
    return bench.targets.exit_status()


if __name__ == "__main__":
    sys.exit(main())
