"""What the benchmark scripts share: timing whole processes, tables, and targets."""

import argparse
import math
import os
import platform
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

Command = Sequence[str | Path]


@dataclass(frozen=True)
class Run:
    """One run of a program. Processor time and memory include the children that it waited for."""

    status: int
    wall_seconds: float
    cpu_seconds: float
    peak_megabytes: float
    out: str
    err: str
    timed_out: bool


def run(command: Command, timeout: float = 60, cwd: Path | None = None) -> Run:
    """Runs the command with no input. After the timeout it is killed, with its children."""
    with tempfile.TemporaryFile() as out, tempfile.TemporaryFile() as err:
        start = time.perf_counter()
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=out, stderr=err, cwd=cwd,
                                   start_new_session=True)
        timer = threading.Timer(timeout, os.killpg, (process.pid, signal.SIGKILL))
        timer.start()
        try:
            _, status, usage = os.wait4(process.pid, 0)
        except KeyboardInterrupt:
            os.killpg(process.pid, signal.SIGKILL)
            raise
        finally:
            timer.cancel()
        wall = time.perf_counter() - start
        process.returncode = os.waitstatus_to_exitcode(status)
        out.seek(0)
        err.seek(0)
        return Run(process.returncode, wall, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6,
                   out.read().decode(errors="replace"), err.read().decode(errors="replace"), wall >= timeout)


def best_of(repeats: int, command: Command, timeout: float = 60, cwd: Path | None = None) -> Run:
    """The run with the least wall time. A run that fails ends the script."""
    runs = []
    for _ in range(repeats):
        runs.append(run(command, timeout, cwd))
        if runs[-1].status != 0:
            cause = "timed out" if runs[-1].timed_out else f"exit status {runs[-1].status}"
            raise SystemExit(f"{' '.join(map(str, command))}: {cause}\n{runs[-1].err}")
    return min(runs, key=lambda result: result.wall_seconds)


def geometric_mean(values: Iterable[float]) -> float:
    logarithms = [math.log(value) for value in values]
    return math.exp(sum(logarithms) / len(logarithms))


def spread(values: Sequence[float]) -> str:
    """A mean says little without its range and the size of its sample."""
    return (f"geometric mean {_cell(geometric_mean(values))}, from {_cell(min(values))} to "
            f"{_cell(max(values))}, over {len(values)}")


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """An aligned Markdown table. The first column is text, the others are figures."""
    lines = [list(header), *([_cell(value) for value in row] for row in rows)]
    widths = [max(3, *map(len, column)) for column in zip(*lines)]
    lines.insert(1, ["-" * widths[0], *("-" * (width - 1) + ":" for width in widths[1:])])
    return "\n".join(
        "| " + " | ".join([line[0].ljust(widths[0]), *map(str.rjust, line[1:], widths[1:])]) + " |"
        for line in lines)


def _cell(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if abs(value) >= 100 else f"{value:#.3g}"
    return f"{value:,}" if isinstance(value, int) else str(value)


class Targets:
    """Prints each figure beside its target, and remembers whether all were met."""

    def __init__(self) -> None:
        self.all_met = True

    def at_most(self, name: str, figure: float, target: float) -> None:
        self._report(name, figure, f"at most {target:.3g}", figure <= target)

    def at_least(self, name: str, figure: float, target: float) -> None:
        self._report(name, figure, f"at least {target:.3g}", figure >= target)

    def exit_status(self) -> int:
        return 0 if self.all_met else 1

    def _report(self, name: str, figure: float, target: str, met: bool) -> None:
        self.all_met = self.all_met and met
        print(f"{'met   ' if met else 'MISSED'}  {name}: {_cell(figure)} ({target})")


def hardware() -> str:
    """The processor and the number of cores that this process may use."""
    lines = Path("/proc/cpuinfo").read_text().splitlines()
    models = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return f"{models[0] if models else platform.machine()}, {len(os.sched_getaffinity(0))} cores"


def argument_parser(description: str | None) -> argparse.ArgumentParser:
    """A parser with the options that every script has: --retort and --repeats."""
    # As on Ctrl-C, so that a script that is told to end takes the program that it is timing with it.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--retort", type=lambda path: Path(path).resolve(),
                        default=ROOT / "build/release/retort", help="the program to measure")
    parser.add_argument("--repeats", type=int, default=3, help="runs of each measurement; the best counts")
    return parser
