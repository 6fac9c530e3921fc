"""Cokriging: speed against gstat, and what the co-variables gain when all is automatic.

We are timed through processing.run, from reading the GeoPackages to writing both rasters, with the
cross-validation that every run makes. gstat is timed on its prediction alone, which estimates
every variable: it cannot be asked for one.
"""

from __future__ import annotations

import time
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from harness import outcome, print_speeds, print_table, run_r, seconds, write_survey
from soilkrige.core import parse_formula
from soilkrige.core.methods.simulation.field import GaussianField
from support.jura import jura
from support.runs import point_layer, run

SIDE = 10_000
# Samples, readings of the co-variable, neighbours of each, the cell size, and the ratio aimed at.
WORKLOADS = ((500, 2000, 16, 20, 5), (2000, 20_000, 24, 40, 8))
GSTAT = """
spatial <- function(name) {{ rows <- read.csv(name); coordinates(rows) <- ~x + y; rows }}
centres <- seq({cell} / 2, {side}, {cell})
cells <- expand.grid(x = centres, y = centres); coordinates(cells) <- ~x + y
joint <- gstat(NULL, "u", u ~ 1, spatial("samples.csv"), nmax = {most},
               model = vgm(1, "Sph", 1500, 0.1))
joint <- gstat(joint, "v", v ~ 1, spatial("sensor.csv"), nmax = {most},
               model = vgm(2, "Sph", 1500, 0.2))
joint <- gstat(joint, c("u", "v"), model = vgm(1.1, "Sph", 1500, 0.05))
timed(predict(joint, cells, debug.level = 0))
"""


def speeds(folder: Path) -> Iterator[tuple[str, float, str, float, float]]:
    for samples, readings, neighbours, cell, target in WORKLOADS:
        random = np.random.default_rng(0)
        sites, track = (random.uniform(0, SIDE, (count, 2)) for count in (samples, readings))
        cokrige = partial(
            run,
            "cokrige",
            INPUT=write_survey(folder, "samples", sites, u=random.normal(size=samples)),
            FIELD="u",
            CO_INPUT=write_survey(folder, "sensor", track, v=random.normal(size=readings)),
            CO_FIELDS=["v"],
            FORMULA="nugget([0.1 0.05; 0.05 0.2]) + spherical([1 1.1; 1.1 2], 1500)",
            NEIGHBOURS=neighbours,
            EXTENT=f"0,{SIDE},0,{SIDE}",
            CELL_SIZE=cell,
            ESTIMATE=folder / "estimate.tif",
            VARIANCE=folder / "variance.tif",
        )
        cells = (SIDE // cell) ** 2
        title = f"{samples:,} + {readings:,} sites, {neighbours} nearest of each, {cells:,} cells"
        theirs = run_r(GSTAT.format(cell=cell, side=SIDE, most=neighbours), folder)[0]
        yield title, seconds(cokrige), "gstat", theirs, target


def gains(folder: Path) -> Iterator[tuple[object, ...]]:
    def row(title: str, most: float | None = None, **given: object) -> tuple[object, ...]:
        start = time.perf_counter()
        result = run("cokrige", **given)
        target = f"MAE {most}: {outcome(result['MAE'] <= most)}" if most else ""
        errors = (result[name] for name in ("MAE", "MSE", "KRIGING_MSE", "MSDR"))
        return title, *errors, time.perf_counter() - start, target

    for field, others in (("Cd", ["Ni", "Zn"]), ("Cu", ["Pb", "Ni", "Zn"]), ("Co", ["Ni"])):
        samples, held = jura(field), jura(field, "none")
        columns = {name: jura(name, "some").values for name in others}
        yield row(
            f"Jura, {field} with {', '.join(others)}",
            0.53 if field == "Cd" else None,
            INPUT=point_layer(samples.points, None, z=samples.values),
            FIELD="z",
            CO_INPUT=point_layer(jura(field, "some").points, None, **columns),
            CO_FIELDS=others,
            VALIDATION=point_layer(held.points, None, z=held.values),
            CELL_SIZE=0.1,
        )
    random = np.random.default_rng(0)
    points = random.uniform(0, 1000, (101_080, 2))
    fields = GaussianField(parse_formula("spherical(1, 200)"), 1500, 1)
    common, own = (fields.realization(each).at(points, np.arange(len(points))) for each in (0, 1))
    clay = 30 + 5 * (0.9 * common + 0.4 * own + 0.2 * random.normal(size=len(points)))
    sensed = 100 + 20 * (common + 0.3 * random.normal(size=len(points)))
    yield row(
        "Simulated, 80 samples with 100,000 readings",
        INPUT=write_survey(folder, "samples", points[:80], clay=clay[:80]),
        FIELD="clay",
        CO_INPUT=write_survey(folder, "sensor", points[1080:], ec=sensed[1080:]),
        CO_FIELDS=["ec"],
        VALIDATION=write_survey(folder, "held", points[80:1080], clay=clay[80:1080]),
    )


def measure(folder: Path) -> None:
    print_speeds(speeds(folder))
    header = ["At independent points", "MAE", "MSE", "MSE of kriging", "MSDR", "Seconds", "Target"]
    print_table(header, gains(folder))
