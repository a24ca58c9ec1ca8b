"""Replays a case's step graph on simulated nodes, through StarPU's SimGrid mode, and writes simulated.csv.

Each tiling is first run here on one worker. Its trace gives the graph, and each task's cost on a core.
"""

import argparse
import csv
import hashlib
import math
import os
import re
import statistics
import subprocess
import tempfile
from collections.abc import Iterator
from itertools import groupby, pairwise, product
from pathlib import Path

from nodes import GpuCosts, Node, read_gpu_models
from runs import ROOT, list_schedulers
from traces import read_records

PERIOD = 4  # steps after which the same handles come round again
LAG = 2  # a step waits for the records of this many steps earlier
ROUNDS = 2  # of the recorded steps; the first is not timed
MODES = {"R": 1, "W": 2, "RW": 3}
Record = dict[str, str]


def record_graph(program: str, case: list[str], tiles: str, output: Path) -> list[Record]:
    """The tasks in the order of their submission. A trace of the same case and options is reused."""
    folder = output / hashlib.sha256(repr((Path(case[0]).read_bytes(), case[1:], tiles)).encode()).hexdigest()[:10]
    if not (folder / "trace" / "tasks.rec").exists():
        options = ["--cpus", "1", "--gpus", "0", "--steps", str(PERIOD), f"--set=runtime.tiles={tiles}", "--trace"]
        subprocess.run([program, "bench", *case, *options, "-o", folder], check=True, stdout=subprocess.DEVNULL)
    records = read_records(folder / "trace" / "tasks.rec")
    tasks = [task for task in records if "Model" in task and not task["Name"].startswith("measure")]
    if any(task["Name"] == "assemble_vapor" for task in tasks):
        raise SystemExit("HYPRE runs outside the graph; add --set numerics.vapor_diffusion=explicit")
    return sorted(tasks, key=lambda task: int(task["SubmitOrder"]))


def automatic_tiles(program: str, case: list[str], node: Node) -> str:
    checked = subprocess.run(
        [program, "check", *case, "--cpus", str(node.gpus or node.cores)], capture_output=True, text=True
    )
    if checked.returncode:
        raise SystemExit(checked.stderr.strip())
    return str(re.findall(r"(?m)^Tiles: (.*)", checked.stdout)[-1].replace(" ", ""))


def default_policy(node: Node) -> tuple[str, int]:
    """As the solver chooses: the policy, and the GPUs that tiles are pinned to."""
    return "dmdas" if node.gpus else "lws", node.gpus


def tiles_for_cores(node: Node, tiles: int, gpu_ratio: float) -> int:
    """The most that the cores finish no later than the GPUs do the rest. A core takes whole tiles."""
    fitting = (
        count
        for count in range(1, tiles if node.cores and node.gpus else 0)
        if math.ceil(count / node.cores) <= (tiles - count) / node.gpus / gpu_ratio
    )
    return max(fitting, default=0)


def operands(task: Record) -> list[tuple[str, str, int]]:
    each = zip(task["Handles"].split(), task["Modes"].split(), map(int, task["Sizes"].split()), strict=True)
    return [operand for operand in each if operand[1] in MODES]


def write_script(tasks: list[Record], gpu: GpuCosts, pinned_gpus: int = 0, on_cores: int = 0) -> Iterator[str]:
    """The input of replay.c. The first `on_cores` tiles are kept from the pinned GPUs."""
    tiles = len({task["Tag"] for task in tasks})
    sizes = {handle: size for task in tasks for handle, _, size in operands(task)}
    number = {handle: n for n, handle in enumerate(sizes)}
    yield str(len(sizes))
    yield from (f"h {size}" for size in sizes.values())
    as_run = sorted(tasks, key=lambda task: float(task["StartTime"]))
    pause = statistics.median(float(b["StartTime"]) - float(a["EndTime"]) for a, b in pairwise(as_run))
    steps = [list(step) for _, step in groupby(tasks, lambda task: task["Iteration"])] * ROUNDS
    for count, step in enumerate([*steps, []]):
        if count >= LAG:  # the record is the smallest operand of the geometry
            geometries = (task for task in steps[count - LAG] if task["Name"] == "geometry")
            yield from (f"w {number[min(operands(task), key=lambda each: each[2])[0]]}" for task in geometries)
        if count % PERIOD == 0:
            yield "m"
        for task in step:
            submission = (float(step[-1]["SubmitTime"]) - float(step[0]["SubmitTime"])) / len(step)
            on_cpu = 1e3 * (float(task["EndTime"]) - float(task["StartTime"]))
            on_gpu = gpu.of(task["Model"], int(task["Footprint"], 16), on_cpu)
            used = [f"{number[handle]} {MODES[mode]}" for handle, mode, _ in operands(task)]
            times = f"{1e3 * submission} {on_cpu + 1e3 * pause} {on_gpu}"
            place = int(task["Tag"], 16) - on_cores
            pin = -1 if not pinned_gpus else -2 if place < 0 else place * pinned_gpus // (tiles - on_cores)
            yield f"t {task['Priority']} {times} {pin} {len(used)} {' '.join(used)}"


def replay(arguments: argparse.Namespace, script: str, node: Node, scheduler: str) -> float | None:
    """Simulated milliseconds for a step, or None if the policy cannot run it."""
    with tempfile.TemporaryDirectory() as models:
        node.describe(Path(models), arguments.link_speed, arguments.gpu_memory)
        settings = {"PERF_MODEL_DIR": models, "HOSTNAME": "simulated", "SCHED": scheduler, "SILENT": "1"}
        settings |= {"NCPU": str(node.cores), "NCUDA": str(node.gpus), "SIMGRID_TASK_SUBMIT_COST": "0"}
        settings |= {"MINIMUM_CLEAN_BUFFERS": "0"}  # as the solver sets it
        environment = os.environ | {f"STARPU_{name}": value for name, value in settings.items()}
        try:
            done = subprocess.run(
                [arguments.replay],
                input=script,
                capture_output=True,
                text=True,
                env=environment,
                timeout=arguments.patience,
            )
        except subprocess.TimeoutExpired:
            return None
    marks = done.stdout.split()
    return (float(marks[-1]) - float(marks[1])) / (1e3 * PERIOD * (ROUNDS - 1)) if len(marks) == ROUNDS + 1 else None


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.ArgumentDefaultsHelpFormatter)
    parser.add_argument("case")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--nodes", nargs="+", type=Node.parse, default=[Node(8, 0)], metavar="CORES[+GPUS]")
    parser.add_argument(
        "--schedulers",
        nargs="+",
        default=["default"],
        help="or `all`; `default` is the solver's own, and `shared` also gives cores the tiles that they keep up with",
    )
    parser.add_argument("--tiles", nargs="+", default=["auto"], help="as runtime.tiles")
    parser.add_argument("--gpu-ratio", type=float, default=100, help="a GPU's bandwidth over what a core here streams")
    parser.add_argument("--gpu-models", type=Path, help="instead, StarPU's performance models from a real GPU")
    parser.add_argument("--gpu-memory", type=float, default=40, help="GB")
    parser.add_argument("--link-speed", type=float, default=25, help="GB/s to and between GPUs")
    parser.add_argument("--patience", type=float, default=600, help="seconds for one simulation")
    parser.add_argument("--program", default=str(ROOT / "build" / "brume"))
    parser.add_argument("--replay", type=Path, default=ROOT / "build-simgrid" / "replay")
    parser.add_argument("-o", "--output", type=Path, default=Path("out/simulated"), help="keeps the traces too")
    arguments = parser.parse_args()
    if not arguments.replay.exists():
        parser.error(f"there is no {arguments.replay}; run `make simulator`")
    listed = ["default", "shared", *list_schedulers(arguments.program)]
    arguments.schedulers = listed if arguments.schedulers == ["all"] else arguments.schedulers
    if unknown := set(arguments.schedulers) - set(listed):
        parser.error(f"no scheduler named {', '.join(sorted(unknown))}; `brume info` lists them")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    case = [arguments.case, *(f"--set={each}" for each in arguments.set)]
    modelled = GpuCosts(arguments.gpu_ratio)
    gpu = GpuCosts(arguments.gpu_ratio, read_gpu_models(arguments.gpu_models)) if arguments.gpu_models else modelled

    def prepare(node: Node, tiles: str) -> tuple[str, list[Record]]:
        tiles = automatic_tiles(arguments.program, case, node) if tiles == "auto" else tiles
        return tiles, record_graph(arguments.program, case, tiles, arguments.output)

    def on_one_core(tasks: list[Record]) -> float:
        lines = write_script(tasks, modelled)
        return sum(float(line.split()[3]) for line in lines if line[0] == "t") / (1e3 * PERIOD * ROUNDS)

    untiled = on_one_core(prepare(Node(1, 0), "auto")[1])
    rows = [
        [
            "cores",
            "gpus",
            "tiles",
            "scheduler",
            "simulated_ms_per_step",
            "simulated_speed_up",
            "simulated_speed_up_over_one_tile",
        ]
    ]
    for node, wanted in product(arguments.nodes, arguments.tiles):
        tiles, tasks = prepare(node, wanted)
        for scheduler in arguments.schedulers:
            policy, pinned_gpus = default_policy(node) if scheduler in ("default", "shared") else (scheduler, 0)
            count = len({task["Tag"] for task in tasks})
            on_cores = tiles_for_cores(node, count, arguments.gpu_ratio) if scheduler == "shared" else 0
            script = "\n".join(write_script(tasks, gpu if node.gpus else modelled, pinned_gpus, on_cores))
            step = replay(arguments, script, node, policy)
            figures = [f"{step:.5g}", f"{on_one_core(tasks) / step:.3g}", f"{untiled / step:.3g}"] if step else [""] * 3
            rows.append([str(node.cores), str(node.gpus), tiles, scheduler, *figures])
            result = "{} ms a step; {} times as fast as one core on these tiles, {} on one tile".format(*figures)
            print(
                f"Simulated node {node}, tiles {tiles}, {scheduler}: {result if step else 'did not finish'}", flush=True
            )
    with (arguments.output / "simulated.csv").open("w", newline="") as file:
        csv.writer(file).writerows(rows)


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as failure:
        raise SystemExit(failure.returncode) from None
