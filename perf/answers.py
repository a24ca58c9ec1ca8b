"""The time to an answer: whole runs on one core, from the program's start to its end, each with its error."""

import argparse
import re
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from runs import ROOT, print_table, spread

sys.path.append(str(ROOT))


# The studies need plotting libraries, which the other benchmarks can do without.
def rise_error(folder: Path) -> str:
    from analysis.results import Results
    from analysis.studies.flows import featflow_errors

    return f"{max(featflow_errors(Results(folder)), key=abs):+.2%} of the rise speed"


def momentum_error(folder: Path) -> str:
    from analysis.results import Results
    from analysis.studies.real_fluids import momentum_drift

    return f"{momentum_drift(Results(folder)).max():.2%} of the momentum"


def size_error(folder: Path) -> str:
    from analysis.results import Results
    from analysis.studies.single_drops import heptane_errors

    return f"{heptane_errors(Results(folder))[0]:+.3f} in (d/d₀)²"


@dataclass(frozen=True)
class Runner:
    command: list[str | Path]
    judge: Callable[[Path], str] | None = None  # for Brume's folder. A peer may print a line `error: ...` instead.

    def run(self) -> tuple[float, str]:
        """Its seconds, and its error in words."""
        with tempfile.TemporaryDirectory() as folder:
            start = time.perf_counter()
            done = subprocess.run(self.command, check=True, cwd=folder, capture_output=True, errors="replace")
            seconds = time.perf_counter() - start
            stated = re.findall(r"(?m)^error: (.*)", done.stdout)
            return seconds, self.judge(Path(folder) / "out") if self.judge else stated[-1] if stated else "not stated"


def brume(program: Path, case: str, n: int, judge: Callable[[Path], str]) -> Runner:
    options = ["--set", f"parameters.n={n}", "--cpus", "1", "-o", "out", "-q"]
    return Runner([program.resolve(), "run", ROOT / "cases" / f"{case}.yaml", *options], judge)


def peer(program: Path | None) -> Runner | None:
    return Runner([program.resolve()]) if program else None


def race(ours: dict[str, Runner], rivals: dict[str, Runner | None], repeats: int) -> None:
    """Each of our runs against each rival that was given, in alternating rounds."""
    given = {name: rival for name, rival in rivals.items() if rival}
    rounds = [{name: runner.run() for name, runner in (ours | given).items()} for _ in range(repeats)]
    rows = []
    for name in ours | given:
        ratios = [spread([each[rival][0] / each[name][0] for each in rounds]) * (name in ours) for rival in given]
        rows.append([name, rounds[0][name][1], spread([each[name][0] for each in rounds]), *ratios])
    print_table(["run", "worst error", "seconds", *(f"times as fast as {rival}" for rival in given)], rows)


def answer(arguments: argparse.Namespace) -> None:
    bubbles = {f"A {n}": brume(arguments.program, "rising_bubble_3d", n, rise_error) for n in (32, 64)}
    release = brume(arguments.release, "rising_bubble_3d", 64, rise_error) if arguments.release else None
    race(bubbles, {"the peer": peer(arguments.peer_of_a), "the other release": release}, arguments.repeats)
    drop = brume(arguments.program, "thrown_drop", 128, momentum_error)
    race({"W": drop}, {"the peer": peer(arguments.peer_of_w)}, arguments.repeats)


def heptane(arguments: argparse.Namespace) -> None:
    """The coarsest grid that is within 0.02 of Pathak and Raessi's d^2, and one that is within 0.002."""
    drops = {f"heptane {n}": brume(arguments.program, "heptane_drop", n, size_error) for n in (15, 30)}
    race(drops, {"the peer": peer(arguments.peer_of_heptane)}, arguments.repeats)
