"""Repeated surveys: against mapping each date alone, the cover of limits, and speed against gstat.

`support.repeated` describes the simulated fields, whose number in each design SOILKRIGE_REPLICATES
sets. Cook Farm's moisture is read from SOILKRIGE_SURVEYS. Agreement with gstat is also a test.
"""

from __future__ import annotations

import csv
import os
import time
import tracemalloc
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.spatial.distance import cdist

from harness import outcome, print_table, run_r
from soilkrige.core import (
    FitOptions,
    Grid,
    Samples,
    TimeModel,
    TimeTerm,
    fit_in_time,
    fit_kriging,
    parse_formula,
)
from support.data import DATA
from support.repeated import NODES, PARCELS, Field, covered

# Apart from the seeds that the tests and the development used.
FIRST_SEED, HELD, FOLDS = 60_000, 40, 5
DESIGNS = {
    "30 of 150 sites revisited": {},
    "30 new sites after 150": {"revisited": False},
    "30 revisited, lognormal": {"skewed": True},
}
RATIOS = ["Held-out visits: RMSE over each date alone", "Held-out sites", "Target 0.80, 1.02"]


def on_a_field(seed: int, design: dict[str, bool]) -> list[float]:
    """Squared errors at old sites that were not revisited, and at new places; then the covers."""
    field = Field(seed, **design)
    kriger, alone = fit_in_time(field.samples, field.times), fit_kriging(field.surveys[1])
    new, change, parcels = kriger.at([2024]), kriger.change(), np.diff(field.means)[:, 0]
    held = (field.surveys[0].points[-HELD:], field.unvisited[-HELD:]), (NODES, field.truth[1])
    return [
        *(np.mean((e.predict(at).estimate - true) ** 2) for at, true in held for e in (new, alone)),
        covered(new.predict(NODES), field.truth[1]),
        covered(change.predict(NODES), field.truth[1] - field.truth[0]),
        covered(new.predict_polygons(PARCELS), field.means[:, 1]),
        covered(change.predict_polygons(PARCELS), parcels),
    ]


def false_alarms(seed: int, design: dict[str, bool]) -> float:
    field = Field(seed, changed=False, **design)
    lower, upper = (
        fit_in_time(field.samples, field.times).change().predict_polygons(PARCELS).limits(95)
    )
    return np.mean((lower > 0) | (upper < 0))


def simulated(count: int, first: int = FIRST_SEED) -> Iterator[list[object]]:
    for number, (name, design) in enumerate(DESIGNS.items()):
        seeds = first + number * 1000 + np.arange(count)
        found = np.mean([on_a_field(each, design) for each in seeds], axis=0)
        visits, sites = np.sqrt(found[[0, 2]] / found[[1, 3]])
        alarms = 100 * np.mean([false_alarms(each + 500, design) for each in seeds])
        true = (np.abs(found[4:] - 0.9) <= 0.05).all() and alarms <= 7
        gains = visits, sites, outcome(visits <= 0.8 and sites <= 1.02)
        yield [name, *gains, *(100 * found[4:]), alarms, outcome(true)]


def cook_farm(path: Path, column: str) -> list[object]:
    """A fifth of the visits is held out twice, and of the sites five times. Every 4th date counts.

    All models are fitted without what is held out. Changes are from the scored date before.
    """
    rows = [each for each in csv.DictReader(path.read_text().splitlines()) if each[column]]
    x, y, values = (np.array([float(each[name]) for each in rows]) for name in ("x", "y", column))
    samples, dates = Samples(np.column_stack([x, y]), values), np.array([e["date"] for e in rows])
    random, scored, sites = np.random.default_rng(0), np.unique(dates)[::4], samples.site_numbers
    ratios, covers, changes = [], [], []
    schemes = (
        (random.permutation(len(rows)), 2),
        (random.permutation(sites.max() + 1)[sites], FOLDS),
    )
    for folds, turns in schemes:
        errors, inside = [], []
        for out in (folds % FOLDS == each for each in range(turns)):
            kriger = fit_in_time(samples.take(~out), dates[~out])
            for before, date in zip([None, *scored], scored):
                held, rest = (samples.take(each & (dates == date)) for each in (out, ~out))
                if not len(held) or len(rest) < 5:
                    continue
                found, alone = (
                    e.predict(held.points) for e in (kriger.at([date]), fit_kriging(rest))
                )
                errors += [
                    *np.transpose([found.estimate - held.values, alone.estimate - held.values])
                ]
                inside += [covered(found, held.values)] * len(held)
                old = samples.take(out & (dates == before))
                one, two = np.nonzero(cdist(old.points, held.points) == 0)
                if len(one):
                    change = kriger.at([before, date]).change().predict(held.points[two])
                    changes += [covered(change, held.values[two] - old.values[one])] * len(one)
        ratios.append(np.sqrt(np.divide(*np.mean(np.square(errors), axis=0))))
        covers.append(100 * np.mean(inside))
    covers.append(100 * np.mean(changes))
    met = ratios[0] <= 0.8 and ratios[1] <= 1.02
    return [column, *ratios, outcome(met), *covers, outcome(all(85 <= e <= 95 for e in covers))]


def against_gstat() -> float:
    visits = np.genfromtxt(DATA / "space_time_samples.csv", delimiter=",", names=True)
    theirs = np.genfromtxt(DATA / "gstat_space_time.csv", delimiter=",", names=True).reshape(4, 8)
    formulas = "nugget(0.2) + exponential(0.8, 30)", "nugget(0.1) + spherical(0.9, 20)"
    model = TimeModel([TimeTerm(*map(parse_formula, formulas), sill=1.5)])
    samples = Samples(np.column_stack([visits["x"], visits["y"]]), visits["value"])
    kriger = fit_in_time(samples, visits["day"], model, at=theirs["day"][:, 0])
    ours = kriger.predict(np.column_stack([theirs["x"][0], theirs["y"][0]]))
    return np.abs(ours.estimate - theirs["separable"].T.ravel()).max()


def speed(folder: Path) -> Iterator[list[object]]:
    """200 sites × 365 days, mapped on 2,500 cells for 4 days. Times are of the processor."""
    random, days = np.random.default_rng(0), np.arange(365.0)
    points, cells = (
        random.uniform(0, 1000, (200, 2)),
        Grid.covering((0, 0, 1000, 1000), 20).centres(),
    )
    space = np.linalg.cholesky(0.8 * np.exp(-cdist(points, points) / 200) + 0.2 * np.eye(200))
    clock = np.linalg.cholesky(np.exp(-np.abs(days[:, None] - days) / 20))
    values = (
        space @ random.normal(size=(200, 365)) @ clock.T
        + (space @ random.normal(size=200))[:, None]
    )
    values += clock @ random.normal(size=365)
    samples, times = Samples(points.repeat(365, axis=0), values.ravel()), np.tile(days, 200)
    tracemalloc.start()
    start = time.process_time()
    kriger = fit_in_time(samples, times, FitOptions(), at=[0, 120, 240, 364])
    fitted = time.process_time() - start
    kriger.predict(cells)
    ours, peak = time.process_time() - start, tracemalloc.get_traced_memory()[1] / 2**20
    tracemalloc.stop()
    np.savetxt(folder / "visits.txt", np.column_stack([samples.points, times, samples.values]))
    np.savetxt(folder / "cells.txt", cells[::25])
    # Its time grows with the targets, so a twenty-fifth of them is timed.
    (theirs,) = run_r(_KRIGE_ST, folder)
    yield [fitted, ours, peak, 25 * theirs, outcome(ours < 25 * theirs)]


_KRIGE_ST = """
suppressMessages(library(spacetime))
v <- read.table("visits.txt"); start <- as.POSIXct("2024-01-01", tz = "UTC")
samples <- STIDF(SpatialPoints(v[1:2]), start + 86400 * v$V3, v[4])
cells <- STF(SpatialPoints(read.table("cells.txt")), start + 86400 * c(0, 120, 240, 364))
model <- vgmST("sumMetric", space = vgm(0.8, "Exp", 200, 0.2), time = vgm(1, "Exp", 20, 0),
               joint = vgm(0.8, "Exp", 200, 0.2), stAni = 10)
attr(model, "temporal unit") <- "days"
run <- function(targets) system.time(krigeST(V4 ~ 1, samples, targets, model, nmax = 64,
  stAni = 10 / 86400, computeVar = TRUE, progress = FALSE))[["user.self"]]
few <- run(cells[1:2, ])
cat(run(cells) - few, "\\n")
"""


def measure(folder: Path) -> None:
    print(f"\nGreatest difference from gstat's krigeST: {against_gstat():.1e}")
    count = int(os.environ.get("SOILKRIGE_REPLICATES", "100"))
    covers = [
        f"{each} covered (%)" for each in ("Points", "Their changes", "Parcels", "Their changes")
    ]
    print_table(
        [f"{count} fields", *RATIOS, *covers, "False changes (%)", "Target"], simulated(count)
    )
    if (path := Path(os.environ.get("SOILKRIGE_SURVEYS", ""), "cook_farm_moisture.csv")).exists():
        covers = [f"{each} covered (%)" for each in ("Visits", "Sites", "Changes")]
        rows = (cook_farm(path, f"water_{each}") for each in (30, 60, 90))
        print_table(["Cook Farm", *RATIOS, *covers, "Target"], rows)
    print_table(["Fit (s)", "Fit and map (s)", "Peak (MB)", "krigeST (s)", "Target"], speed(folder))
