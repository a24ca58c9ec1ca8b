"""Counts what a rank handles in a step on 2 to 32 ranks, and from that models thousands."""

import math
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from runs import Brume, print_table

STEPS = 8
CROWDED = {
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "OMPI_MCA_hwloc_base_binding_policy": "none",
    "OMPI_MCA_mpi_yield_when_idle": "1",
}

# A step of settling_3d.yaml with one or two vapour substeps.
HALOS = 12
HALO_DOUBLES = 36  # for each cell of a face, over all of those halos; 63 where the band fills the face
SOLVES = 2
FAN = 8

# The modelled machine, with one core to a rank. These three are from the codelets' times in release 3631443.
CELL_NS = 75
HALO_DOUBLE_NS = 2  # to pack and unpack it
MODE_NS = 6  # to couple one mode of one tile
# These are assumed.
MESSAGE_NS = 20e3  # StarPU-MPI's own time, at both ends
TASK_NS = 40e3
NODE_RANKS = 64
COPY_BYTES_PER_NS = 5  # between two ranks of a node
NETWORK_BYTES_PER_NS = 25  # out of a node


@dataclass(frozen=True)
class Tiling:
    """Of a periodic box, with every neighbour of a tile on another rank."""

    cells: tuple[int, int, int]
    abreast: int
    stacked: int

    @property
    def tile_cells(self) -> float:
        return math.prod(self.cells) / (self.abreast * self.stacked)

    @property
    def modes(self) -> float:
        return self.cells[0] * self.cells[1] / self.abreast

    @property
    def children(self) -> list[float]:
        """Of a node on each level of the Poisson solver's tree."""
        counts = [self.stacked]
        while counts[-1] > 1 or len(counts) == 1:
            counts.append(counts[-1] // FAN if counts[-1] >= 2 * FAN else 1)
        return [below / above for below, above in pairwise(counts)]

    @property
    def rim_doubles(self) -> tuple[float, float]:
        """That a tile sends along y, and along z."""
        line = 2 * HALO_DOUBLES * self.cells[0]
        return line * (self.cells[2] / self.stacked + 8) * (self.abreast > 1), line * self.cells[1] / self.abreast

    @property
    def poisson_doubles(self) -> tuple[float, float]:
        """That a tile sends to transpose along y, and to couple along z."""
        tree = 2 * self.modes * (1 + sum(self.children) / min(FAN, self.stacked))
        return SOLVES * 2 * self.tile_cells * (1 - 1 / self.abreast), SOLVES * tree

    @property
    def messages(self) -> float:
        """That the busiest tile sends."""
        tree = min(FAN, self.stacked) + sum(self.children) + len(self.children) - 1
        return HALOS * (8 if self.abreast > 1 else 2) + SOLVES * (tree + 2 * (self.abreast - 1))

    @property
    def bytes(self) -> float:
        return 8 * (sum(self.rim_doubles) + sum(self.poisson_doubles))

    @property
    def node_bytes(self) -> float:
        """That leave a node. Its ranks have consecutive tiles, which run along y first."""
        if self.abreast * self.stacked <= NODE_RANKS:
            return 0
        (rim_y, rim_z), (transposed, coupled) = self.rim_doubles, self.poisson_doubles
        along_y = NODE_RANKS * transposed + rim_y if self.abreast > NODE_RANKS else 0
        return 8 * (along_y + min(self.abreast, NODE_RANKS) * rim_z + NODE_RANKS * coupled)

    def step_ns(self) -> dict[str, float]:
        """With one tile to a rank. Nothing overlaps, and the interface is spread evenly."""
        passes = 2 * sum(self.children) - self.children[-1]
        return {
            "cells": CELL_NS * self.tile_cells,
            "halo copies": HALO_DOUBLE_NS * sum(self.rim_doubles),
            "coupling": SOLVES * MODE_NS * self.modes * passes / min(FAN, self.stacked),
            "tasks and messages": TASK_NS * 3 * HALOS + MESSAGE_NS * self.messages,
            "copies between ranks": self.bytes / COPY_BYTES_PER_NS,
            "the network": self.node_bytes / NETWORK_BYTES_PER_NS,
        }


def count(program: Path) -> None:
    """Each rank has two slabs of 32 × 32 × 16 cells."""
    rows = []
    for ranks in (2, 4, 8, 16, 32):
        cells = (32, 32, 32 * ranks)
        box = (f"domain.cells=[n,n,{ranks}*n]", f"domain.size=[5,5,{5 * ranks}]", f"runtime.tiles=[1,{2 * ranks}]")
        brume = Brume(program, "settling_3d", 32, ranks=ranks, settings=(*box, "initial.vapor=0"))
        most = {name: value / STEPS for name, value in brume.bench(STEPS, "-q", env=CROWDED)["most_on_a_rank"].items()}
        model = Tiling(cells, 1, 2 * ranks)
        rows.append(
            [
                str(ranks),
                f"{most['tasks']:.0f}",
                f"{most['operands']:.0f}",
                f"{1e3 * most['submission_seconds']:.2f}",
                f"{most['messages_sent']:.0f} ({2 * model.messages:.0f})",
                f"{most['bytes_sent'] / 1e6:.2f} ({2 * model.bytes / 1e6:.2f})",
            ]
        )
    print_table(["ranks", "tasks", "operands", "ms to submit", "messages (model)", "MB sent (model)"], rows)


def best_tiling(cells: tuple[int, int, int], ranks: int) -> Tiling:
    tilings = [Tiling(cells, abreast, ranks // abreast) for abreast in range(1, ranks + 1) if ranks % abreast == 0]
    fitting = [t for t in tilings if 4 * t.abreast <= cells[1] and 4 * t.stacked <= cells[2]]
    return min(fitting, key=lambda tiling: sum(tiling.step_ns().values()))


def count_and_model(program: Path) -> None:
    count(program)
    rows = []
    for ranks in (8, 64, 512, 4096):
        side = 128 * round(ranks ** (1 / 3))
        for kind, cells in (("weak", (side, side, side)), ("strong", (320, 320, 640))):
            tiling = best_tiling(cells, ranks)
            parts = tiling.step_ns()
            useful = parts.pop("cells")
            shape = "×".join(map(str, cells)), f"[{tiling.abreast}, {tiling.stacked}]"
            efficiency = f"{useful / (useful + sum(parts.values())):.0%}"
            rows.append(
                [kind, str(ranks), *shape, f"{tiling.messages:.0f}", efficiency, max(parts, key=parts.__getitem__)]
            )
    print_table(
        ["model", "ranks", "cells", "tiles", "messages", "efficiency", "most lost to"],
        sorted(rows, key=lambda row: row[0]),
    )
