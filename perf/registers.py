"""Prints the registers and spills of each codelet's CUDA kernels, from ptxas. Run `make cuda` first.

Of a file with a form for stretched grids it takes that one, which needs more registers. Name a file to see both.
"""

import json
import os
import re
import shlex
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ARCHITECTURES = ["sm_75", "sm_80", "sm_90"]
ENTRY = re.compile(
    r"entry function '(\w+)' for '(\w+)'.*?(\d+) bytes stack frame, (\d+) bytes spill stores.*?Used (\d+) reg",
    re.DOTALL,
)


def report_of(command: dict[str, str]) -> str:
    words = shlex.split(command["command"])
    words[words.index("-c")] = "-fatbin"  # the device's code alone, in a third of the time
    with tempfile.NamedTemporaryFile() as output:
        words[words.index("-o") + 1] = output.name
        done = subprocess.run([*words, "-Xptxas=-v"], cwd=command["directory"], capture_output=True, text=True)
    if done.returncode:
        sys.exit(f"nvcc failed on {command['file']}:\n{done.stderr}")
    return done.stderr


def launcher_of(symbol: str) -> str:
    """The function that the kernel runs whole, or that holds its loop."""
    name = subprocess.check_output(["c++filt", "--no-recurse-limit", symbol], text=True)
    return str(
        (re.findall(r"whole_kernel<&\(?(?:\w+::)*(\w+)", name) or re.findall(r"(\w+)\([^()]*\)::\{lambda", name))[-1]
    )


def main(build: Path, sources: list[str]) -> None:
    print("| file | function | kernels | most registers | stack bytes | spilled bytes |")
    print("|---|---|---|---|---|---|")
    commands = [
        command
        for command in json.loads((build / "compile_commands.json").read_text())
        if "nvcc" in command["command"] and "-DDIMS=2" not in command["command"]
        if not sources or Path(command["file"]).name in sources
    ]
    if not sources:
        stretched_last = sorted(commands, key=lambda command: "-DSTRETCHED" in command["command"])
        commands = list({command["file"]: command for command in stretched_last}.values())
    if not commands:
        sys.exit(f"{build} compiles no such file with nvcc. Give file names, such as prediction.c, or none.")
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        reports = list(pool.map(report_of, commands))
    for command, report in zip(commands, reports, strict=True):
        source, kernels = Path(command["file"]).name, defaultdict(list)
        for symbol, architecture, stack, spilled, registers in ENTRY.findall(report):
            kernels[launcher_of(symbol)].append((architecture, int(registers), int(stack), int(spilled)))
        for function, rows in sorted(kernels.items()):
            built = [name for name in ARCHITECTURES if any(row[0] == name for row in rows)]
            most = ", ".join(f"{max(row[1] for row in rows if row[0] == name)} ({name})" for name in built)
            stack, spilled = (max(row[column] for row in rows) for column in (2, 3))
            print(
                f"| `{source}` | `{function}` | {len(rows) // len(built)} | {most} | {stack} | {spilled} |", flush=True
            )


if __name__ == "__main__":
    main(Path(__file__).parents[1] / "build-cuda", sys.argv[1:])
