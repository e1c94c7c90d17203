#!/usr/bin/env python3
"""Times writing and checking the certificate of a blocksworld plan with about four steps for each block."""

import json
import sys
import tempfile
from pathlib import Path

import harness

# The planner moves a block at most twice, so a plan of 200 steps takes a few more blocks than 50.
TARGET_BLOCKS = 52
TARGET_STEPS = 200
TARGET_SECONDS = 2.0


def problem(blocks: int) -> str:
    """Two towers whose bottom blocks change places, so each of the others is moved aside and back."""
    left = [f"a{i}" for i in range(blocks // 2)]
    right = [f"b{i}" for i in range(blocks - len(left))]
    goal = [[tower[1], tower[0], *tower[2:]] for tower in (left, right)]
    return json.dumps({"domain": "blocksworld", "initial": [left, right], "goal": goal})


def main() -> int:
    parser = harness.argument_parser(__doc__)
    parser.add_argument("--blocks", type=int, nargs="+", default=[TARGET_BLOCKS, 502])
    arguments = parser.parse_args()
    targets = harness.Targets()
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        task, certificate = Path(folder, "towers.yaml"), Path(folder, "towers.cbpv")
        for blocks in arguments.blocks:
            task.write_text(problem(blocks))
            options = [str(task), "--certificate", str(certificate), "--json"]
            planned = harness.best_of(arguments.repeats, [arguments.retort, "plan", *options])
            checked = harness.best_of(arguments.repeats, [arguments.retort, "validate", *options])
            steps = len(json.loads(planned.out)["plans"][0]["steps"])
            rows.append([blocks, steps, certificate.stat().st_size / 1e6, planned.wall_seconds,
                         checked.wall_seconds, checked.peak_megabytes])
            if blocks == TARGET_BLOCKS:
                targets.at_least(f"steps for {blocks} blocks", steps, TARGET_STEPS)
                seconds = planned.wall_seconds + checked.wall_seconds
                targets.at_most("seconds to plan, certify and validate", seconds, TARGET_SECONDS)
    print(harness.hardware())
    print(harness.table(["Blocks", "Steps", "File, MB", "plan, s", "validate, s", "validate, peak MB"], rows))
    return targets.exit_status()


if __name__ == "__main__":
    sys.exit(main())
