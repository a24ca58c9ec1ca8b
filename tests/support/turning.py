"""Poses a plane case along other axes, so that a test of a fault covers its whole kind."""

import copy
import re
from dataclasses import dataclass

import numpy as np


@dataclass(frozen=True)
class Pose:
    """The old x and y become `axes`, reversed if `mirrored`. With a z among them, the case is 4 periodic cells deep."""

    axes: str
    mirrored: bool = False

    def __str__(self):
        return "-" * self.mirrored + self.axes

    @property
    def names(self):
        return "xyz" if "z" in self.axes else "xy"

    def vector(self, values, across=0):
        return [values[self.axes.index(name)] if name in self.axes else across for name in self.names]

    def formula(self, text):
        """Mirroring turns the box through its origin."""
        sign = "-" * self.mirrored
        return re.sub(r"\b[xy]\b", lambda old: f"({sign}{self.axes['xy'.index(old[0])]})", str(text))

    def directed(self, values):
        return self.vector([f"{'-' * self.mirrored}({self.formula(value)})" for value in values])

    def face(self, name):
        if name == "all":
            return name
        side = {"_min": "_max", "_max": "_min", "": ""}[name[1:]] if self.mirrored else name[1:]
        return self.axes["xy".index(name[0])] + side

    def case(self, plane):
        case = copy.deepcopy(plane)
        cells, size, origin = (case["domain"].get(key, [0, 0]) for key in ("cells", "size", "origin"))
        if self.mirrored:
            origin = [f"-({low}) - ({length})" for low, length in zip(origin, size, strict=True)]
        depth = f"4*({size[0]})/({cells[0]})"
        case["domain"] = dict(cells=self.vector(cells, 4), size=self.vector(size, depth), origin=self.vector(origin))
        case["boundaries"] = {self.face(name): face for name, face in case.get("boundaries", {}).items()}
        case["boundaries"] |= {name: {"flow": "periodic"} for name in self.names if name not in self.axes}
        initial = case["initial"]
        for section in [
            case,
            initial,
            *case["boundaries"].values(),
            *initial.get("drops", []),
            *initial.get("bubbles", []),
        ]:
            for key in section.keys() & {"gravity", "velocity", "center"}:
                section[key] = self.directed(section[key])
        for section, key in [(initial, "liquid"), *((face, "phase") for face in case["boundaries"].values())]:
            if key in section:
                section[key] = self.formula(section[key])
        return case

    def series(self, run):
        """The run's series, as the plane case would have it."""
        series = dict(run.series)
        sign = -1 if self.mirrored else 1
        for old, new in enumerate(map("xyz".index, self.axes)):
            for prefix, letters in [("liquid_", "xyz"), ("liquid_", "uvw"), ("momentum_", "xyz")]:
                series[prefix + letters[old]] = sign * run.series[prefix + letters[new]]
        if "z" in self.axes:
            cells = run.summary["cells"]
            depth = 4 * np.cbrt((series["liquid_volume"][0] + series["gas_volume"][0]) / cells)
            for name in series.keys() & {"liquid_volume", "gas_volume", "interface_area", "evaporation_rate"}:
                series[name] = series[name] / depth
            series["kinetic_energy"] = series["kinetic_energy"] / depth
        return series

    def field(self, values):
        """A snapshot's scalar, as the plane case would have it."""
        along = dict(zip(self.names[::-1], range(values.ndim), strict=True))
        plane = np.moveaxis(values, [along[self.axes[1]], along[self.axes[0]]], [-2, -1])
        plane = plane[0] if plane.ndim == 3 else plane
        return plane[::-1, ::-1] if self.mirrored else plane


PLANE = [Pose("xy"), Pose("yx", mirrored=True)]
EVERY = [*PLANE, Pose("xy", mirrored=True), Pose("yz"), Pose("zx", mirrored=True)]
