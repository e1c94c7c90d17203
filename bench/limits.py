#!/usr/bin/env python3
"""Runs inputs of many shapes at one size and at ten times that, and stops the larger at several moments."""

import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import harness

MOMENTS = (0.2, 0.4, 0.6, 0.8)  # As shares of the whole run.


@dataclass(frozen=True)
class Shape:
    """The file is the command's last argument. Its text has `{n}` for the size, and between each pair of `@`
    a part that is repeated for each `{i}` below the size; `{j}` is the next number."""

    name: str
    size: int
    command: Sequence[str | Path]
    ending: str
    text: str

    def write(self, path: Path, size: int) -> None:
        """Piece by piece, since a child's peak memory is at least this process's."""
        with path.open("w") as file:
            for number, part in enumerate(self.text.split("@")):
                file.writelines(part.format(n=size, i=i, j=i + 1) for i in range(size if number % 2 else 1))


SHAPES = [
    Shape("ACRWL functions", 10_000, ["solve"], "acrwl",
          "@f{i}(x) -> f{j}(x + 1)\n@f{n}(x) -> x\ngoal f0(0) == y"),
    Shape("ACRWL answers", 50_000, ["solve", "--all"], "acrwl",
          "from(i) -> i\nfrom(i) -> from(i + 1) <== i < {n}\ngoal from(1) == x"),
    Shape("items in one answer", 500_000, ["solve"], "acrwl", "goal range(1, {n}) == xs"),
    Shape("proofs", 5_000, ["check"], "cbpv",
          "@def e{i} : U (Pi x : Nat. F (Eq Nat x x)) = {{fun x : Nat. return refl}}\n@"),
    Shape("planning actions", 5_000, ["plan"], "yaml",
          "actions:\n@  a{i}: {{takes: f{i}, gives: f{j}}}\n@initial: f0\ngoal: f{n}"),
    Shape("PDDL objects and steps", 10_000, ["plan"], "pddl",
          "(define (domain d) (:predicates (at ?a) (road ?a ?b)) (:action go :parameters (?a ?b)"
          " :precondition (and (at ?a) (road ?a ?b)) :effect (and (not (at ?a)) (at ?b))))\n"
          "(define (problem p) (:domain d) (:objects p0@ p{j}@) (:init (at p0)@ (road p{i} p{j})@)"
          " (:goal (at p{n})))"),
    Shape("GAMMA reactions", 1_000, ["gamma"], "yaml",
          "reactions:\n@  r{i}: {{replace: K{i}(x), by: K{j}(x + 1)}}\n@multiset: K0(0)"),
    Shape("elements in YAML", 50_000, ["gamma"], "yaml", "reactions: {{}}\nmultiset:\n@  - {i}\n@"),
    Shape("rows of a table", 300_000, ["gamma", harness.ROOT / "configs/gamma/words.yaml", "--input"], "csv",
          "@w{i}\n@"),
]


def measure(shape: Shape, retort: Path, repeats: int, folder: Path) -> tuple[harness.Run, harness.Run, float]:
    """The two runs, and the longest time by which a stop was late."""
    path = folder / f"input.{shape.ending}"
    command = [retort, *shape.command, path, "-o", "/dev/null"]
    shape.write(path, shape.size)
    small = harness.best_of(repeats, command)
    shape.write(path, 10 * shape.size)
    large = harness.best_of(repeats, command)
    limits = [share * large.wall_seconds for share in MOMENTS]
    delay = max(harness.run([*command, "--timeout", str(limit)]).wall_seconds - limit for limit in limits)
    return small, large, delay


def main() -> int:
    options = harness.argument_parser(__doc__).parse_args()
    with tempfile.TemporaryDirectory() as folder:
        results = [measure(shape, options.retort, options.repeats, Path(folder)) for shape in SHAPES]

    print(harness.hardware())
    print(harness.table(["Input", "Size", "Seconds", "MB", "Tenfold, s", "Tenfold, MB", "Slowest stop, ms"],
                        [[shape.name, shape.size, small.wall_seconds, small.peak_megabytes,
                          large.wall_seconds, large.peak_megabytes, round(1000 * delay)]
                         for shape, (small, large, delay) in zip(SHAPES, results)]))
    targets = harness.Targets()
    targets.at_most("greatest growth of time",
                    max(large.wall_seconds / small.wall_seconds for small, large, _ in results), 13)
    targets.at_most("greatest growth of memory",
                    max(large.peak_megabytes / small.peak_megabytes for small, large, _ in results), 11)
    targets.at_most("slowest stop, in seconds", max(delay for _, _, delay in results), 0.2)
    return targets.exit_status()


if __name__ == "__main__":
    sys.exit(main())
