"""Maps from a given model, timed against gstat's and compared with its kriging of 200 neighbours.

We are timed through processing.run, from reading the GeoPackage to the styled rasters, with the
cross-validation that every run makes. gstat is timed on its kriging call alone. A distance is the
root mean square of the differences at random cells, in standard errors.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np
from osgeo import gdal

from harness import outcome, print_table, run_r, seconds, write_survey
from soilkrige.core import parse_formula
from soilkrige.core.methods.simulation.field import GaussianField
from support.runs import run

SIDE = 10_000
FORMULA = "nugget(0.1) + spherical(1, 1500)"
JOINT_FORMULA = "nugget([0.1 0.05; 0.05 0.2]) + spherical([1 1.1; 1.1 2], 1500)"
GSTAT = """
spatial <- function(name) {{ rows <- read.csv(name); coordinates(rows) <- ~x + y; rows }}
centres <- seq({cell} / 2, {side}, {cell})
cells <- expand.grid(x = centres, y = rev(centres)); coordinates(cells) <- ~x + y
model <- function(most) {{
  joint <- gstat(NULL, "z", z ~ 1, spatial("samples.csv"), nmax = most,
                 model = vgm(1, "Sph", 1500, 0.1))
  if ({readings} == 0) return(joint)
  joint <- gstat(joint, "v", v ~ 1, spatial("sensor.csv"), nmax = most,
                 model = vgm(2, "Sph", 1500, 0.2))
  gstat(joint, c("z", "v"), model = vgm(1.1, "Sph", 1500, 0.05))
}}
near <- model({neighbours}); probes <- scan("probes.txt", quiet = TRUE) + 1
timed(map <- predict(near, cells, debug.level = 0{block}))
wide <- predict(model(200), cells[probes, ], debug.level = 0{block})
cat(map$z.pred[probes], wide$z.pred, wide$z.var)
"""


@dataclass(frozen=True)
class Race:
    """`target` is the ratio to gstat that the automatic search aims at."""

    title: str
    samples: int
    cell: int
    target: float
    block: int = 0
    readings: int = 0
    neighbours: int = 24

    def inputs(self, folder: Path) -> dict[str, object]:
        """Writes a survey that follows the model, and returns the parameters of its map."""
        random, count = np.random.default_rng(0), self.samples
        points = random.uniform(0, SIDE, (count + self.readings, 2))
        fields = GaussianField(parse_formula("spherical(1, 1500)"), 1.5 * SIDE, 1)
        common = fields.realization(0).at(points, np.arange(len(points)))
        values = common[:count] + random.normal(0, 0.1**0.5, count)
        given = {
            "INPUT": write_survey(folder, "samples", points[:count], z=values),
            "FIELD": "z",
            "FORMULA": JOINT_FORMULA if self.readings else FORMULA,
            "EXTENT": f"0,{SIDE},0,{SIDE}",
            "CELL_SIZE": self.cell,
            "BLOCK_SIZE": self.block or None,
            "ESTIMATE": folder / "estimate.tif",
            "VARIANCE": folder / "variance.tif",
        }
        if not self.readings:
            return given
        own = fields.realization(1).at(points, np.arange(len(points)))
        sensed = (1.1 * common + 0.79**0.5 * own + random.normal(0, 0.2**0.5, len(points)))[count:]
        sensor = write_survey(folder, "sensor", points[count:], v=sensed)
        return {**given, "CO_INPUT": sensor, "CO_FIELDS": ["v"]}

    def row(self, folder: Path) -> list[object]:
        work = partial(run, "cokrige" if self.readings else "krige", **self.inputs(folder))
        count = 300 if self.readings else 1500
        probes = np.random.default_rng(1).choice((SIDE // self.cell) ** 2, count, replace=False)
        np.savetxt(folder / "probes.txt", probes, "%d")
        block = f", block = c({self.block}, {self.block})" if self.block else ""
        peer, *found = run_r(GSTAT.format(**{**vars(self), "side": SIDE, "block": block}), folder)
        theirs, wide, variance = np.reshape(found, (3, -1))
        nearest = seconds(partial(work, NEIGHBOURS=self.neighbours))
        automatic = seconds(work, 5)
        ours = gdal.Open(str(folder / "estimate.tif")).ReadAsArray().ravel()[probes]
        distances = [
            float(np.mean((each - wide) ** 2 / variance) ** 0.5) for each in (ours, theirs)
        ]
        return [
            self.title,
            peer,
            automatic,
            peer / automatic,
            f"{self.target:g}: {outcome(peer >= self.target * automatic)}",
            peer / nearest,
            *distances,
            outcome(distances[0] <= distances[1]),
        ]


MAIN = Race("2,000 samples, 10⁶ cells", 2000, 10, 35)
SENSOR = Race("Cokriging, 2,000 + 20,000 sites, 62,500 cells", 2000, 40, 12, readings=20_000)


def print_races(folder: Path, races: Iterable[Race]) -> None:
    header = ["Work", "gstat (s)", "Automatic (s)", "Ratio", "Target", "Ratio with NEIGHBOURS"]
    rows: Iterator[list[object]] = (each.row(folder) for each in races)
    print_table([*header, "Distance", "gstat's distance", "As near"], rows)
