"""Prescriptions: whether needs are unbiased and their limits hold, and how long a farm takes.

`support.prescriptions` describes the farms and the rules. SOILKRIGE_REPLICATES sets the number of
farms of ten parcels in a row.
"""

from __future__ import annotations

import os
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from qgis.core import QgsExpressionContext

from harness import outcome, print_table, write_survey
from soilkrige.core import Grid, Samples, fit_kriging
from soilkrige.core.farm.rate_needs import ParcelMaps
from soilkrige.core.farm.rates import prescribe_rates
from soilkrige.core.runtime import SILENT
from soilkrige.processing_provider.algorithms.farm.rule_expression import ExpressionRule
from support.farms import KINDS, SIDE, SimulatedFarm
from support.prescriptions import RULES, mapped_farm, scores
from support.runs import box, make_layer, run

# Apart from the seeds that the tests and the development used.
FIRST_SEED = int(os.environ.get("SOILKRIGE_FIRST_SEED", "30000"))
LIME = "max(0, (21 - a) * (4 + 0.15 * b))"


def calibration(count: int) -> Iterator[list[object]]:
    for number, kind in enumerate(KINDS):
        seeds = FIRST_SEED + 1000 * number + np.arange(count)
        farms = [mapped_farm(kind, (15, 40)[seed % 2], seed) for seed in seeds.tolist()]
        for rule, bare in (*((each, False) for each in RULES), ("hinge", True)):
            rows = np.vstack([scores(*each, rule, bare) for each in farms])
            covered, need, plain, truth, expected, misdosed = rows.mean(axis=0)
            errors = (100 * (each / truth - 1) for each in (need, plain))
            figures = (
                f"{e:.1f}" for e in (100 * covered, *errors, 100 * (expected / misdosed - 1))
            )
            name = f"{rule}, no model" if bare else rule
            yield [kind, name, len(rows), *figures, outcome(0.85 <= covered <= 0.95)]


def brooms_barn(path: Path, count: int) -> Iterator[list[object]]:
    """Maps from 50 of its 435 samples; the truth is the rule's mean over them all."""
    table = np.genfromtxt(path, delimiter=",", names=True)
    for name, target in (("K", 25), ("P", 4), ("pH", 7.5)):
        known = table[np.isfinite(table[name])]
        points, rows = np.column_stack([known["x"], known["y"]]), []
        grid = Grid.covering((*points.min(axis=0) - 20, *points.max(axis=0) + 20), 20)
        centres = grid.centres()
        inside = Samples(points, known[name]).tree.query(centres)[0] < 20

        def rule(values: np.ndarray, target: float = target) -> np.ndarray:
            return np.maximum(target - values, 0)

        for seed in range(FIRST_SEED, FIRST_SEED + count):
            chosen = np.random.default_rng(seed).permutation(len(points))[:50]
            kriger = fit_kriging(Samples(points[chosen], known[name][chosen]))
            found = kriger.predict(centres)
            estimate, variance = (
                np.where(inside, each, np.nan).reshape(grid.rows, grid.columns)
                for each in (found.estimate, found.variance)
            )
            maps = ParcelMaps(grid, [estimate], [variance], None, [points[chosen]], [kriger.model])
            own = prescribe_rates({"": maps}, rule, 20).parcels[""]
            truth = rule(known[name]).mean() * own.hectares
            rows.append(
                [own.lower <= truth <= own.upper, own.need / truth - 1, own.plain / truth - 1]
            )
        yield [name, count, *(f"{100 * each:.1f}" for each in np.mean(rows, axis=0))]


def speed(folder: Path) -> list[object]:
    farms = [SimulatedFarm.of([40] * 30, "alike", FIRST_SEED + n, 0) for n in range(2)]
    origin, columns = np.array([5e5, 5e6]), {n: e.samples.values for n, e in zip("pq", farms)}
    boxes = [box(*each, *each + SIDE) for each in origin + farms[0].corners]
    run(
        "krigemany",
        INPUT=write_survey(folder, "farm", origin + farms[0].samples.points, **columns),
        FIELDS=list(columns),
        PARCELS=make_layer("Polygon", boxes, "EPSG:32631"),
        OUTPUT_FOLDER=folder,
    )
    start = time.process_time()
    maps = [str(folder / f"{name}.vrt") for name in columns]
    run("prescribe", RASTERS=maps, RULE=LIME, PDF=folder / "a.pdf", REPORT=folder / "a.html")
    times, rule = (
        [time.process_time() - start],
        ExpressionRule(LIME, QgsExpressionContext(), SILENT),
    )
    values = np.random.default_rng(0).normal(20, 2, (2, 200_000))
    for work in (lambda: rule(*values), lambda: rule.by_qgis(values.T)):
        start = time.process_time()
        work()
        times.append((time.process_time() - start) * 1e6 / values.shape[1])
    return [len(boxes), *times]


def measure(folder: Path) -> None:
    count = int(os.environ.get("SOILKRIGE_REPLICATES", "20"))
    figures = ["90 % limits cover (%)", "Bias of the need (%)", "Of the rule at the estimates (%)"]
    header = ["Farms", "Rule", "Parcels", *figures, "Of the misdosed area (%)", "Target"]
    print_table(header, calibration(count))
    if surveys := os.environ.get("SOILKRIGE_SURVEYS"):
        rows = brooms_barn(Path(surveys, "brooms_barn.csv"), 2 * count)
        print_table(["Broom's Barn", "Surveys", *figures], rows)
    print_table(["Parcels", "CPU s", "µs a value, arrays", "µs a value, QGIS"], [speed(folder)])
