"""Simulation: speed against gstat and memory. And whether stated probabilities come true.

We are timed through processing.run, from reading the GeoPackage to writing the realizations.
gstat is timed on its sequential simulation alone.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np

from harness import (
    outcome,
    print_speeds,
    print_table,
    run_r,
    seconds,
    time_and_memory,
    write_survey,
)
from soilkrige.core.methods.risk.reliability import Reliability
from soilkrige.core.space.grid import Grid
from support.data import gaussian_field
from support.runs import point_layer, run

GSTAT = """
samples <- read.csv("survey.csv"); coordinates(samples) <- ~x + y
centres <- seq(10, 10000, 20)
cells <- expand.grid(x = centres, y = centres); gridded(cells) <- ~x + y
timed(krige(z ~ 1, samples, cells, vgm(1, "Sph", 1500, 0.1), nmax = 24, nsim = 10, debug.level = 0))
"""
# The truth is drawn by Cholesky's method, which shares nothing with the simulation under test.
# Each kind: the variogram of the normal field, what is made of it, and any detection limit.
LANDSCAPES = {
    "Normal": ("nugget(0.2) + spherical(0.8, 300)", lambda field: 50 + 10 * field, None),
    "Lognormal, anisotropic": (
        "nugget(0.05) + exponential(0.95, 200, azimuth=40, ratio=0.4)",
        np.exp,
        None,
    ),
    "Lognormal, a third below detection": ("nugget(0.1) + exponential(0.9, 120)", np.exp, 0.65),
    "Normal, smooth": ("matern(1, 120, 1.5)", lambda field: 50 + 10 * field, None),
}
FIELDS, SAMPLES = 4, 200


def workload(folder: Path) -> dict[str, object]:
    random = np.random.default_rng(0)
    points, values = random.uniform(0, 10_000, (2000, 2)), random.normal(size=2000)
    return {
        "INPUT": write_survey(folder, "survey", points, z=values),
        "FIELD": "z",
        "FORMULA": "nugget(0.1) + spherical(1, 1500)",
        "NEIGHBOURS": 24,
        "EXTENT": "0,10000,0,10000",
        "CELL_SIZE": 20,
    }


def speeds(folder: Path) -> Iterator[tuple[str, float, str, float, float]]:
    simulate = partial(
        run, "simulate", **workload(folder), REALIZATIONS=10, OUTPUT=folder / "all.tif"
    )
    title = "10 realizations of 250,000 cells, 2,000 samples, 24 nearest"
    yield title, seconds(simulate), "gstat", run_r(GSTAT, folder)[0], 10


def memory(folder: Path) -> Iterator[tuple[object, ...]]:
    summaries = {
        name: folder / f"{name}.tif"
        for name in ("ESTIMATE", "STD_ERROR", "QUANTILES", "PROBABILITY")
    }
    given = {**workload(folder), **summaries, "CELL_SIZE": 40, "THRESHOLDS": "1", "OUTPUT": None}
    few, many = (time_and_memory("simulate", **given, REALIZATIONS=count) for count in (100, 1000))
    yield 100, *few, ""
    yield 1000, *many, f"no more: {outcome(many[1] <= few[1])}"


def calibration() -> Iterator[tuple[object, ...]]:
    centres = Grid(0, 1000, 40, 25, 25).centres()
    for seed, (title, (formula, shape, limit)) in enumerate(LANDSCAPES.items()):
        random = np.random.default_rng(seed)
        thresholds = shape(np.array([-0.3, 0.4, 1.0]))
        stated: dict[str, list[np.ndarray]] = {
            "indicatorkrige": [],
            "disjunctivekrige": [],
            "simulate": [],
        }
        outcomes = []
        for _ in range(FIELDS):
            sites = random.uniform(0, 1000, (SAMPLES, 2))
            truth = shape(gaussian_field(np.vstack([sites, centres]), formula, random))
            outcomes.append(truth[SAMPLES:] > thresholds[:, None])
            entries = [
                f"<{limit}" if limit and each < limit else f"{each:.5f}" for each in truth[:SAMPLES]
            ]
            for algorithm, results in stated.items():
                result = run(
                    algorithm,
                    INPUT=point_layer(sites, z=entries),
                    FIELD="z",
                    THRESHOLDS=" ".join(map(str, thresholds)),
                    EXTENT="0,1000,0,1000",
                    CELL_SIZE=40,
                )
                results.append(result.raster("PROBABILITY").reshape(len(thresholds), -1))
        for algorithm, results in stated.items():
            check = Reliability.of(np.array(results), np.array(outcomes))
            target = f"0.05: {outcome(check.gap() <= 0.05)}"
            yield title, algorithm, check.brier, check.gap(), target


def measure(folder: Path) -> None:
    print_speeds(speeds(folder))
    print_table(
        ["Realizations of 62,500 cells, summarised", "Seconds", "Peak (MB)", "Target"],
        memory(folder),
    )
    header = [
        "Simulated fields, at unsampled cells",
        "Algorithm",
        "Brier score",
        "Mean gap",
        "Target",
    ]
    print_table(header, calibration())
