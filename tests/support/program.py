"""Runs the program as a user does."""

import itertools
import os
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path

import yaml

from analysis.results import Results

ROOT = Path(__file__).parents[2]
PROGRAM = os.environ.get("BRUME", str(ROOT / "build" / "brume"))
ENVIRONMENT = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "STARPU_WORKERS_NOBIND": "1",
    # Open MPI leaks from plug-ins that it has unloaded by the time of the report, so no rule could name them.
    "ASAN_OPTIONS": "detect_leaks=0",
}
# For a run whose files are limited in size. MPICH and UCX keep megabytes of shared memory in files.
WITHOUT_SHARED_FILES = {"UCX_TLS": "self,sysv", "MPIR_CVAR_CH4_SHM_POSIX_IQUEUE_NUM_CELLS": "1"}

PATIENCE = 1800 if os.environ.get("BRUME_SANITIZED") == "1" else 240


def wait_for(condition, process):
    """Returns whether the condition came true before the process ended."""
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline
        if process.poll() is not None:
            return False
        time.sleep(0.0005)
    return True


class Brume:
    """The program, in a folder of its own. A case is a shipped one's name, a path, or a dict."""

    def __init__(self, folder):
        self.folder = folder
        self.numbers = itertools.count()

    def launch(self, arguments, ranks, env, program):
        launcher = [os.environ.get("MPIEXEC", "mpirun"), "-n", str(ranks)] if ranks > 1 else []
        # Tests run side by side, and one mpirun that ends would remove the folder in which another starts.
        own = self.folder.parent
        folders = {"STARPU_PERF_MODEL_DIR": str(own / "models"), "OMPI_MCA_orte_tmpdir_base": str(own)}
        environment = os.environ | ENVIRONMENT | folders | (env or {})
        return dict(args=[*launcher, program, *map(str, arguments)], cwd=self.folder, env=environment, text=True)

    def command(self, *arguments, ranks=1, env=None, program=PROGRAM, **options):
        return subprocess.run(
            **self.launch(arguments, ranks, env, program), capture_output=True, timeout=PATIENCE, **options
        )

    def succeed(self, *arguments, **options):
        done = self.command(*arguments, **options)
        assert done.returncode == 0, done.stdout + done.stderr
        return done

    @contextmanager
    def background(self, *arguments, ranks=1):
        with subprocess.Popen(**self.launch(arguments, ranks, None, PROGRAM), stderr=subprocess.PIPE) as process:
            try:
                yield process
            finally:
                process.kill()

    def path_of(self, case):
        if isinstance(case, dict):
            path = self.folder / f"case{next(self.numbers)}.yaml"
            path.write_text(yaml.safe_dump(case, sort_keys=False))
            return path
        return case if isinstance(case, Path) else ROOT / "cases" / f"{case}.yaml"

    def run(self, case, *overrides, ranks=1, cpus=1, gpus=0, sched=None, env=None, **parameters):
        output = self.folder / f"run{next(self.numbers)}"
        settings = [*overrides, *(f"parameters.{name}={value}" for name, value in parameters.items())]
        arguments = ["run", self.path_of(case), "-o", output, "-q", "--cpus", cpus, "--gpus", gpus]
        arguments += [word for setting in settings for word in ("--set", setting)]
        done = self.command(*arguments, *(["--sched", sched] if sched else []), ranks=ranks, env=env)
        assert done.returncode == 0, done.stderr
        return Results(output)
