"""Runs of Brume and of FluTAS, for the benchmarks."""

import json
import os
import re
import resource
import statistics
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[1]
Summary = dict[str, Any]


@dataclass(frozen=True)
class Brume:
    program: Path
    case: str
    n: int
    cpus: int = 1
    ranks: int = 1
    settings: tuple[str, ...] = ()
    mpirun: str = "mpirun"

    def call(self, command: str, *options: str | Path, env: dict[str, str] | None = None) -> str:
        launcher = [self.mpirun, "-n", str(self.ranks)] if self.ranks > 1 else []
        settings = [f"--set={each}" for each in (f"parameters.n={self.n}", *self.settings)]
        words = [self.program, command, ROOT / "cases" / f"{self.case}.yaml", "--cpus", str(self.cpus), *settings]
        as_root = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
        return subprocess.check_output(
            [*launcher, *map(str, [*words, *options])], env=os.environ | as_root | (env or {}), text=True
        )

    def bench(self, steps: int, *options: str | Path, env: dict[str, str] | None = None) -> Summary:
        return dict(json.loads(self.call("bench", "--json", "--steps", str(steps), *options, env=env)))

    def longest_step(self) -> float:
        """That the case allows once it is under way."""
        return float(re.findall(r"(\S+) +<- binds", self.call("check"))[0])

    def predicted_bytes_per_cell(self) -> float:
        return float(re.findall(r"(\d+) bytes per cell", self.call("check"))[0])


@dataclass(frozen=True)
class Flutas:
    """A binary in the src folder of its checkout. Its file's name says whether it solves for heat."""

    program: Path

    @property
    def case(self) -> str:
        return "B" if self.program.name.endswith("two_phase_ht") else "A"

    def bench(self, n: int, steps: int) -> Summary:
        """Runs the 3D rising bubble from its examples on our grid, and reads its own timer."""
        example = self.program.parents[1] / "examples" / "two_phase_inc_isot" / "rising_bubble_3d"
        settings = (example / "dns.in").read_text().splitlines()
        settings[0], settings[10], settings[11] = f"{n} {n} {2 * n}", f"{steps} 3. 0.1", "T F F"
        heat = [
            "sin F 0",
            "350 300",
            "1000 4000",
            "1000 4000",
            "1000 40000",
            "N N N N D D",
            "0 0 0 0 300 300",
            "300 0 0",
        ]
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "data").mkdir()
            (folder / "dns.in").write_text("\n".join(settings) + "\n")
            (folder / "vof.in").write_text((example / "vof.in").read_text())
            (folder / "heat_transfer.in").write_text("\n".join(heat) + "\n")
            stack = resource.getrlimit(resource.RLIMIT_STACK)[1]
            with subprocess.Popen(
                [self.program],
                cwd=folder,
                text=True,
                stdout=subprocess.PIPE,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_STACK, (stack, stack)),
            ) as process:
                output = "".join(process.stdout or ())
                usage = os.wait4(process.pid, 0)[2]
        timer = re.search(r"STEP\s*:\s*([\d.]+)s", output)
        if not timer:
            raise SystemExit(f"{self.program} printed no STEP timer; build it with its timing on")
        cells = 2 * n**3
        return {
            "ns_per_cell_step": 1e9 * float(timer[1]) / (steps * cells),
            "peak_bytes_per_cell": 1024 * usage.ru_maxrss / cells,
        }


def list_schedulers(program: str) -> list[str]:
    return str(re.findall(r"Schedulers:(.*)", subprocess.check_output([program, "info"], text=True))[0]).split()


def spread(values: list[float]) -> str:
    low, middle, high = (f"{float(f'{pick(values):.3g}'):g}" for pick in (min, statistics.median, max))
    return f"{middle} ({low} to {high})"


def print_table(heading: list[str], rows: list[list[str]]) -> None:
    print(
        "\n".join("| " + " | ".join(row) + " |" for row in [heading, ["---"] * len(heading), *rows]) + "\n", flush=True
    )
