"""Runs clang-tidy once on each source of some builds. Usage: tidy.py BUILD_FOLDER..."""

import json
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path


def main(builds: list[Path]) -> int:
    commands: dict[str, dict[str, str]] = {}
    for build in (build for build in builds if (build / "compile_commands.json").exists()):
        for command in json.loads((build / "compile_commands.json").read_text()):
            if "-DDIMS=2" not in command["command"] and "cmake_pch" not in command["file"]:  # 3D has the lines of 2D
                # A plain -include would make Clang load GCC's precompiled header.
                command["command"] = command["command"].replace(" -include ", " -Xclang -include -Xclang ")
                commands.setdefault(command["file"], command)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        (Path(folder) / "compile_commands.json").write_text(json.dumps(list(commands.values())))

        def tidy(source: str) -> int:
            done = subprocess.run(["clang-tidy", "-p", folder, "--quiet", source], capture_output=True, text=True)
            print(done.stdout + re.sub(r"\d+ warnings? generated.\n", "", done.stderr), end="", flush=True)
            return done.returncode

        return int(any(list(pool.map(tidy, commands))))


if __name__ == "__main__":
    sys.exit(main([Path(word) for word in sys.argv[1:]]))
