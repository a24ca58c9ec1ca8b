"""Simulated nodes, and what a task costs on their GPUs."""

import re
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path

LINK_LATENCY = 10  # microseconds
LAUNCHES = 30  # microseconds for a task's handful of launches


@dataclass(frozen=True)
class Node:
    cores: int
    gpus: int

    @staticmethod
    def parse(text: str) -> "Node":
        """CORES, or CORES+GPUS"""
        cores, _, gpus = text.partition("+")
        node = Node(int(cores), int(gpus or 0))
        if not (0 <= node.cores <= 256 and 0 <= node.gpus <= 8 and node.cores + node.gpus):
            raise ValueError(text)
        return node

    def __str__(self) -> str:
        return f"{self.cores}+{self.gpus}" if self.gpus else str(self.cores)

    def describe(self, models: Path, link_speed: float, gpu_memory: float) -> None:
        """Writes the bus files of a host named `simulated`. Each pair of memories has a link, in GB/s each way."""
        memories = ["RAM", *(f"CUDA{gpu}" for gpu in range(self.gpus))]
        pairs = list(permutations(memories, 2))
        cores = self.cores + self.gpus  # one drives each GPU
        exact = {"TCP-gamma": -1, "latency-factor": 1, "bandwidth-factor": 1, "weight-S": 0, "crosstraffic": 0}
        gpu = f'<prop id="memsize" value="{gpu_memory * 1e9:.0f}"/><prop id="memcpy_peer" value="1"/>'
        lines = [
            '<?xml version="1.0"?>\n<!DOCTYPE platform SYSTEM "https://simgrid.org/simgrid.dtd">',
            '<platform version="4.1"><config>',
            *(f'<prop id="network/{name}" value="{value}"/>' for name, value in exact.items()),
            '</config><zone id="node" routing="Full">',
            *(f'<host id="{name}" speed="1Gf"/>' for name in ["MAIN", "RAM", *(f"CPU{n}" for n in range(cores))]),
            *(f'<host id="{name}" speed="1Gf">{gpu}</host>' for name in memories[1:]),
            *(f'<link id="{a}-{b}" bandwidth="{link_speed}GBps" latency="{LINK_LATENCY}us"/>' for a, b in pairs),
            *(f'<route src="{a}" dst="{b}" symmetrical="NO"><link_ctn id="{a}-{b}"/></route>' for a, b in pairs),
            "</zone></platform>",
        ]
        (models / "bus").mkdir(parents=True)
        (models / "bus" / "simulated.platform.v4.xml").write_text("\n".join(lines) + "\n")
        for name, value in (("bandwidth", 1e3 * link_speed), ("latency", LINK_LATENCY)):
            rows = ("\t".join(str(value if a != b else 0) for b in memories) + "\n" for a in memories)
            (models / "bus" / f"simulated.{name}").write_text("".join(rows))


def read_gpu_models(folder: Path) -> dict[tuple[str, int], float]:
    """The mean microseconds by model and footprint, on the first CUDA device in StarPU's history files."""
    means: dict[tuple[str, int], float] = {}
    for path in sorted(folder.rglob("brume_*")):
        for section in path.read_text().split("# Model for ")[1:]:
            for footprint, mean in re.findall(r"(?m)^([0-9a-f]{8})\s+\d+\s+\S+\s+(\S+)", section):
                if section.startswith("cuda"):
                    means.setdefault((path.name.split(".")[0], int(footprint, 16)), float(mean))
    return means


@dataclass(frozen=True)
class GpuCosts:
    bandwidth_ratio: float  # of a GPU's memory to what one core streams
    measured: dict[tuple[str, int], float] | None = None

    def of(self, model: str, footprint: int, on_cpu: float) -> float:
        if self.measured is None:
            return LAUNCHES + on_cpu / self.bandwidth_ratio
        if not self.measured.get((model, footprint)):  # StarPU writes 0 until it has a sample that it trusts
            raise SystemExit(
                f"--gpu-models has no CUDA time for {model} with footprint {footprint:08x}; run this case with the "
                "same tiles and --cpus 0 on your GPU, with STARPU_CALIBRATE=1; do so again if you have"
            )
        return self.measured[model, footprint]
