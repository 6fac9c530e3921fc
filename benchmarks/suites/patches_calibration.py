"""Whether the errors of blended patches are as true as those of the nearest samples.

Surveys of about 600 samples are simulated in four layouts, and kriged with the true model. The
ratio is of the mean squared error to the stated variance, and coverage is of the 90 % limits.
"Stated" is the variance over that of the weights themselves, which it bounds. "Validation" is the
mean squared error that the verdict rests on, over that of the map.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from harness import print_table
from soilkrige.core import Grid, Kriger, Samples, Search, fit_kriging, parse_formula
from support import layouts
from support.calibration import GRID, unit_field

MODEL = parse_formula("nugget(0.2) + exponential(1, 150)")
BLOCKS = Grid.covering((0, 0, 1000, 1000), 50)
LAYOUTS = {
    "scattered": lambda generator: layouts.scattered(generator, 600),
    "grid": lambda generator: layouts.grid(generator, 40),
    "tracks": lambda generator: layouts.tracks(generator, 160, 10),
    "clusters": lambda generator: layouts.clusters(generator, 30, 25),
}


def variance_of_weights(kriger: Kriger, targets: np.ndarray) -> np.ndarray:
    found = kriger.finder.find(targets)
    solution = kriger.system.solve(found, targets, np.ones((len(targets), 1)), weights=True)
    used, weights = found.weight_matrix(solution.weights)
    points = kriger.samples.points[used]
    among, towards = (
        MODEL.semivariance(*(each[:, None] - points).transpose(2, 0, 1))
        for each in (points, targets)
    )
    return weights.multiply(2 * towards - weights @ among).sum(axis=1).A1


def survey(layout: str, seed: int) -> Iterator[list[float]]:
    """For each search, the figures of one survey, whose samples lie on cells of the truth."""
    generator = np.random.default_rng(seed)
    field = unit_field(generator)
    truth = (field + generator.normal(0, MODEL.nugget**0.5, field.shape)).ravel()
    columns, rows = (LAYOUTS[layout](generator) // GRID.cell_size).astype(int).clip(0, 99).T
    cells = np.unique(rows * 100 + columns)
    probes = generator.choice(np.setdiff1d(np.arange(GRID.cells), cells), 400, replace=False)
    samples, places = Samples(GRID.centres()[cells], truth[cells]), GRID.centres()[probes]
    means = field.reshape(20, 5, 20, 5).mean(axis=(1, 3)).ravel()
    for search in (None, Search(32)):
        kriger, figures = fit_kriging(samples, MODEL, search), []
        at_points = kriger.predict(places)
        for real, found in (
            (truth[probes], at_points),
            (means, kriger.predict(BLOCKS.centres(), 50)),
        ):
            squares, (lower, upper) = (real - found.estimate) ** 2, found.limits(90)
            covered = (lower <= real) & (real <= upper)
            figures += [squares.mean(), (squares / found.variance).mean(), 100 * covered.mean()]
        stated = at_points.variance[:100] / variance_of_weights(kriger, places[:100])
        yield [*figures, stated.mean(), kriger.assess(places).validation.mse]


def rows(count: int) -> Iterator[list[object]]:
    for layout in LAYOUTS:
        means = np.mean([list(survey(layout, 20_000 + seed)) for seed in range(count)], axis=0)
        for search, (mse, *figures, stated, validated) in zip(("patches", "32 nearest"), means):
            del figures[2]
            yield [layout, search, mse, *figures, f"{stated:.4f}", validated / mse]


def measure(folder: Path) -> None:
    count = int(os.environ.get("SOILKRIGE_REPLICATES", "100"))
    print(f"\nMeans of {count} surveys.")
    points, blocks = ["MSE", "Ratio", "Coverage"], ["Blocks: ratio", "Coverage"]
    print_table(["Layout", "Search", *points, *blocks, "Stated", "Validation"], rows(count))
