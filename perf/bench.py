"""Times the benchmark cases, and FluTAS beside them if it is given. Runs alternate, so that drift hits all alike."""

import argparse
import json
import os
import re
import resource
import statistics
import subprocess
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

CASES = Path(__file__).parents[1] / "cases"
FLUTAS_STEPS = 10
ONE_WORKER = "bubble, one worker"


def time_brume(program: Path, case: str, n: int, cpus: int = 1, ranks: int = 1) -> float:
    launcher = ["mpirun", "-n", str(ranks)] if ranks > 1 else []
    command = [*launcher, str(program), "bench", str(CASES / f"{case}.yaml"), "--json", "--cpus", str(cpus)]
    as_root = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1"}
    output = subprocess.check_output([*command, "--set", f"parameters.n={n}"], env=os.environ | as_root)
    return float(json.loads(output)["ns_per_cell_step"])


def time_flutas(program: Path, n: int) -> float:
    """Runs the 3D rising bubble from the examples beside that binary, on our grid, and reads its own timer."""
    example = program.parents[1] / "examples" / "two_phase_inc_isot" / "rising_bubble_3d"
    settings = (example / "dns.in").read_text().splitlines()
    settings[0], settings[10], settings[11] = f"{n} {n} {2 * n}", f"{FLUTAS_STEPS} 3. 0.1", "T F F"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        (folder / "data").mkdir()
        (folder / "dns.in").write_text("\n".join(settings) + "\n")
        (folder / "vof.in").write_text((example / "vof.in").read_text())
        stack = resource.getrlimit(resource.RLIMIT_STACK)[1]
        output = subprocess.check_output(
            [program],
            cwd=folder,
            text=True,
            preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_STACK, (stack, stack)),
        )
    timer = re.search(r"STEP\s*:\s*([\d.]+)s", output)
    if not timer:
        raise SystemExit(f"{program} printed no STEP timer; build it with its timing on")
    return 1e9 * float(timer[1]) / (FLUTAS_STEPS * 2 * n**3)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", type=Path)
    parser.add_argument("--flutas", type=Path, help="a FluTAS binary in the src folder of its checkout")
    parser.add_argument("--cells", type=int, default=64, help="across the box")
    parser.add_argument("--repeats", type=int, default=5)
    arguments = parser.parse_args()
    brume = partial(time_brume, arguments.program, n=arguments.cells)
    timers: dict[str, Callable[[], float]] = {
        ONE_WORKER: partial(brume, "rising_bubble_3d"),
        "bubble, two workers": partial(brume, "rising_bubble_3d", cpus=2),
        "bubble, two ranks": partial(brume, "rising_bubble_3d", ranks=2),
        "bubble with heat, one worker": partial(brume, "heated_bubble_3d"),
        "evaporating drop, one worker": partial(brume, "settling_3d"),
    }
    if arguments.flutas:
        timers["FluTAS, bubble, one core"] = partial(time_flutas, arguments.flutas.resolve(), arguments.cells)
    rounds = [{name: timer() for name, timer in timers.items()} for _ in range(arguments.repeats)]
    print("| run | ns per cell and step: median (range) | speed over the first row |\n|---|---|---|")
    for name in timers:
        times = [times[name] for times in rounds]
        ratio = statistics.median(times[ONE_WORKER] / times[name] for times in rounds)
        print(f"| {name} | {statistics.median(times):.0f} ({min(times):.0f} to {max(times):.0f}) | {ratio:.3g} |")


if __name__ == "__main__":
    main()
