"""Many parcels, management zones and cleaned tracks, on simulated truth.

`support.farms` describes the land. SOILKRIGE_REPLICATES sets the number of farms in a row of the
table of errors; the other tables take five times as many fields.
"""

from __future__ import annotations

import os
import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from harness import outcome, print_table, write_survey
from soilkrige.core import CleaningRules, clean_readings, clean_track, find_zones
from support.farms import (
    KINDS,
    KNOWLEDGE,
    SIDE,
    SimulatedFarm,
    kriged_zones,
    logged_track,
    with_knowledge,
    zoned_field,
)
from support.harvests import harvest
from support.runs import box, make_layer, run

# Apart from the seeds that the tests and the development used.
FIRST_SEED = int(os.environ.get("SOILKRIGE_FIRST_SEED", "20000"))


def batch(folder: Path) -> list[object]:
    farms = [SimulatedFarm.of([40] * 30, KINDS[n % 3], FIRST_SEED + n, 0) for n in range(12)]
    columns = {f"p{n}": each.samples.values for n, each in enumerate(farms)}
    origin = np.array([5e5, 5e6])
    samples = write_survey(folder, "farm", origin + farms[0].samples.points, **columns)
    boxes = [box(*each, *each + SIDE) for each in origin + farms[0].corners]
    wall, processor = time.perf_counter(), time.process_time()
    result = run(
        "krigemany",
        INPUT=samples,
        PARCELS=make_layer("Polygon", boxes, "EPSG:32631"),
        OUTPUT_FOLDER=folder / "maps",
        OUTPUT=folder / "means.gpkg",
        REPORT=folder / "farm.html",
    )
    wall, processor = time.perf_counter() - wall, time.process_time() - processor
    return [result["MAP_COUNT"], processor, wall, outcome(processor < 60)]


def errors(seeds: range) -> Iterator[list[object]]:
    for kind in KINDS:
        for size in (8, 15, 40):
            farms = [SimulatedFarm.of([size] * 10, kind, seed + 1000 * size) for seed in seeds]
            pooled = np.vstack([each.scores(each.pooled()) for each in farms])
            alone = np.vstack([each.scores(each.alone()) for each in farms])
            ratio = float(np.sqrt(pooled[:, 0].mean() / alone[:, 0].mean()))
            percentages = (*pooled.mean(axis=0)[[1, 3, 2]], *alone.mean(axis=0)[[1, 3]])
            figures = (f"{100 * each:.1f}" for each in percentages)
            yield [kind, size, ratio, *figures, outcome(ratio < 1)]


def knowledge(seeds: range) -> Iterator[list[object]]:
    for kind in KNOWLEDGE:
        ratio, cells, _, means = with_knowledge(kind, seeds)
        yield [kind, ratio, 100 * cells, 100 * means, outcome(ratio < 1.02 and cells > 0.86)]


def planted_zones(seeds: range) -> Iterator[list[object]]:
    for count in (2, 3, 4, 5):
        fields = [zoned_field(count, seed) for seed in seeds]
        advised = np.mean([find_zones(maps).count == count for _, maps in fields])
        right = np.mean([find_zones(maps, count).classes == truth for truth, maps in fields])
        yield [count, 100 * advised, 100 * right]


def zone_errors(seeds: range) -> Iterator[list[object]]:
    for sites, nugget in ((50, 0.2), (150, 0.2), (150, 0.6), (50, 1.0), (150, 1.0)):
        found = [each for seed in seeds if (each := kriged_zones(seed, sites, nugget, 3))]
        scores = [(z.means[:, 0] - truth) / z.standard_errors[:, 0] for z, truth in found]
        covered = np.mean(np.abs(np.concatenate(scores)) < 1.645)
        differ = sum(zones.verdict.level != "poor" for zones, _ in found) / len(seeds)
        yield [sites, nugget, len(found), 100 * covered, 100 * differ]


def cleaning(seeds: range) -> Iterator[list[object]]:
    tracks = [logged_track(seed) for seed in seeds]
    planted = np.concatenate([faults for _, faults in tracks])
    removed = np.concatenate([clean_readings(readings) != "" for readings, _ in tracks])
    for fault in np.unique(planted):
        yield [fault or "sound", (planted == fault).sum(), 100 * removed[planted == fault].mean()]


def harvests(seeds: range) -> Iterator[list[object]]:
    """Without the outliers, which `cleaning` measures."""
    rules = CleaningRules(outliers=False)
    for title, faulty in (("faulty", True), ("sound", False)):
        logs = [harvest(seed, faulty=faulty) for seed in seeds]
        planted = np.array([faults for _, _, faults in logs])
        removed = np.array([clean_track(each, rules).reasons != "" for each, _, _ in logs])
        for fault in np.unique(planted):
            shares = (
                100 * (removed & (planted == fault)).sum(axis=1) / (planted == fault).sum(axis=1)
            )
            worst = shares.min() if fault else shares.max()
            yield [title, fault or "sound", (planted == fault).sum(), shares.mean(), worst]


def measure(folder: Path) -> None:
    count = int(os.environ.get("SOILKRIGE_REPLICATES", "10"))
    few, many = (range(FIRST_SEED, FIRST_SEED + each) for each in (count, 5 * count))
    print_table(["Maps", "CPU s", "Wall s", "Under a minute"], [batch(folder)])
    print(f"\nCoverage of 90 % limits and bias in %, on {count} farms of 10 parcels a row.")
    pooled = ["RMSE, pooled / alone", "Cells covered", "Means covered", "Bias of the means"]
    alone = ["Alone: cells covered", "Alone: means covered"]
    print_table(["Parcels", "Samples", *pooled, *alone, "Target"], errors(few))
    told = ["Knowledge", "RMSE, with / without", "Cells covered", "Means covered", "Target"]
    print_table(told, knowledge(few))
    print_table(["Planted zones", "Number advised (%)", "Cells right (%)"], planted_zones(many))
    print_table(
        ["Sites", "Nugget", "Fields zoned", "Means covered (%)", "Said to differ (%)"],
        zone_errors(many),
    )
    print_table(["Readings", "Count", "Removed (%)"], cleaning(few))
    print_table(["Logs", "Readings", "Count", "Removed (%)", "Worst log (%)"], harvests(many))
