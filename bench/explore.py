#!/usr/bin/env python3
"""Visits every state of a blocksworld with `retort plan --explore`, and with Maude where it is installed."""

import json
import re
import shutil
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import harness


@dataclass(frozen=True)
class Exploration:
    name: str
    blocks: int
    states: int
    run: harness.Run

    def states_a_second(self) -> float:
        return self.states / self.run.wall_seconds


def explore_with_retort(retort: Path, blocks: int, threads: int, repeats: int, folder: Path) -> Exploration:
    tower = [f"b{number}" for number in range(blocks)]
    problem = folder / "blocks.yaml"
    problem.write_text(json.dumps({"domain": "blocksworld", "initial": [tower], "goal": [tower[::-1]]}))
    command: harness.Command = [retort, "plan", problem, "--explore", "--json", "--threads", str(threads)]
    run = harness.best_of(repeats, command, timeout=600)
    return Exploration(f"Retort, --threads {threads}", blocks, json.loads(run.out)["stats"]["states"], run)


def explore_with_maude(blocks: int, folder: Path) -> Exploration:
    tower = " ".join(f"on({number + 1}, {number})" for number in range(1, blocks))
    program = folder / "blocks.maude"
    program.write_text((harness.ROOT / "bench/peers/maude/blocks.maude").read_text()
                       + f"search empty table(1) {tower} clear({blocks}) =>* never .\nquit\n")
    run = harness.best_of(1, ["maude", "-no-banner", program], timeout=3600)
    return Exploration("Maude", blocks, int(re.findall(r"states: (\d+)", run.out)[-1]), run)


def main() -> int:
    parser = harness.argument_parser(__doc__)
    parser.add_argument("--blocks", type=int, default=9, help="for one thread beside two")
    parser.add_argument("--maude-blocks", type=int, default=8,
                        help="for Retort beside Maude, which needs about 10 GB for nine")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        pair = [explore_with_maude(options.maude_blocks, folder),
                explore_with_retort(options.retort, options.maude_blocks, 1, options.repeats, folder)
                ] if shutil.which("maude") else []
        one, two = (explore_with_retort(options.retort, options.blocks, threads, options.repeats, folder)
                    for threads in (1, 2))

    print(harness.hardware())
    print(harness.table(["Program", "Blocks", "States", "Seconds", "States a second", "MB"],
                        [[row.name, row.blocks, row.states, row.run.wall_seconds, row.states_a_second(),
                          row.run.peak_megabytes] for row in (*pair, one, two)]))
    targets = harness.Targets()
    if pair:
        maude, ours = pair
        if maude.states != ours.states:
            raise SystemExit(f"Maude visits {maude.states} states, and Retort {ours.states}")
        targets.at_least("Maude's time over ours", maude.run.wall_seconds / ours.run.wall_seconds, 30)
    targets.at_most("MB on one thread", one.run.peak_megabytes, 390)
    targets.at_least("gain from a second thread", two.states_a_second() / one.states_a_second(), 1.5)
    return targets.exit_status()


if __name__ == "__main__":
    sys.exit(main())
