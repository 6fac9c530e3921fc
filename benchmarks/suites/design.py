"""Infill sampling against random designs and a regular grid, and its time.

Each clustered survey gets the model that `infill` fits by default. Every design is judged alike, by
kriging the cells of the map from the old and the new samples. The grid is the best-placed one with
exactly as many points. The time runs from reading the layers to writing the points and both maps.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from scipy.spatial import ConvexHull

from harness import outcome, print_table, run_r, seconds, write_survey
from soilkrige.core import Samples
from soilkrige.core.methods.kriging.choosing.automatic import fit_model
from soilkrige.core.model.kriging_model import KrigingModel
from soilkrige.core.surveys.design.lattice import Lattice
from soilkrige.core.surveys.design.layout import lay_by_count
from soilkrige.core.surveys.design.planning import planned_kriger, planning_model, sites
from soilkrige.core.surveys.design.region import Region
from soilkrige.core.surveys.design.rounds import extended
from support.data import meuse, samples_from, survey_path, table
from support.runs import box, make_layer, point_layer, run

NEW, RANDOM_DESIGNS, CRS = 30, 100, "EPSG:32631"
CRITERIA = ((1, "mean", np.mean), (2, "greatest", np.max))
# The yardstick: one variance map of the candidates. A plain greedy search needs at least 50.
GSTAT = """
samples <- read.csv("survey.csv"); coordinates(samples) <- ~x + y
cells <- read.csv("candidates.csv"); coordinates(cells) <- ~x + y
timed(krige(z ~ 1, samples, cells, vgm(1, "Sph", 1500, 0.1), debug.level = 0, nmax = 32))
"""


def surveys() -> Iterator[tuple[str, Samples, np.ndarray | None]]:
    outline = table("meuse_area.csv")
    yield "Meuse, zinc", meuse(), np.column_stack([outline["x"], outline["y"]])
    jura = samples_from("jura_prediction.csv", "Ni", "Xloc", "Yloc")
    yield "Jura, nickel", Samples(1000 * jura.points, jura.values), None
    if os.environ.get("SOILKRIGE_SURVEYS"):
        yield "Santa Maria, clay", samples_from(survey_path("santa_maria_points.csv"), "CLAY"), None


def variances(
    samples: Samples, model: KrigingModel, cells: np.ndarray, new: np.ndarray
) -> np.ndarray:
    return planned_kriger(extended(samples, new), model).predict(cells).variance


def gains(folder: Path) -> Iterator[tuple[object, ...]]:
    for title, survey, ring in surveys():
        ring = survey.points[ConvexHull(survey.points).vertices] if ring is None else ring
        region, model = Region([[ring]]), planning_model(fit_model(survey).model)[0]
        (folder / "model.json").write_text(model.to_json())
        corners = ", ".join(f"{x} {y}" for x, y in [*ring, ring[0]])
        mask = make_layer("Polygon", [f"POLYGON(({corners}))"], CRS)
        judge = partial(variances, sites(survey.points), model, region.cover(4000))
        random, places = np.random.default_rng(0), region.cover(100_000)
        chance = [judge(random.choice(places, NEW, replace=False)) for _ in range(RANDOM_DESIGNS)]
        before = judge(np.zeros((0, 2)))
        grid = judge(lay_by_count(region, Lattice.suiting(model.variogram), NEW).points)
        for criterion, name, value in CRITERIA:
            layer = run(
                "infill",
                INPUT=point_layer(survey.points, CRS),
                MODEL=folder / "model.json",
                MASK=mask,
                COUNT=NEW,
                CRITERION=criterion,
            ).layer()
            ours = judge(
                np.array([list(each.geometry().asPoint()) for each in layer.getFeatures()])
            )
            left = value(ours), min(map(value, chance)), value(grid)
            cuts = [float(100 * (1 - each / value(before))) for each in left]
            yield title, name, *cuts, outcome(left[0] < min(left[1:]))


def times(folder: Path) -> Iterator[tuple[object, ...]]:
    random = np.random.default_rng(0)
    points, places = (random.uniform(0, 10_000, (count, 2)) for count in (1000, 10_000))
    plan = partial(
        run,
        "infill",
        INPUT=write_survey(folder, "survey", points, z=random.normal(size=1000)),
        CANDIDATES=write_survey(folder, "candidates", places),
        MASK=make_layer("Polygon", [box(0, 0, 10_000, 10_000)], CRS),
        FORMULA="nugget(0.1) + spherical(1, 1500)",
        COUNT=50,
    )
    peer = run_r(GSTAT, folder)[0]
    for criterion, name, _ in CRITERIA:
        ours = seconds(partial(plan, CRITERION=criterion))
        yield name, ours, ours / peer, f"10 s: {outcome(ours <= 10)}"


def measure(folder: Path) -> None:
    cuts = [f"{name} (% cut)" for name in (f"{NEW} by infill", "Best of 100 random", "Grid")]
    print_table(["Survey", "Variance", *cuts, "Target"], gains(folder))
    work = "50 of 10,000 candidates, 1,000 samples"
    print_table(
        [work, "SoilKrige (s)", "In gstat's maps of the candidates", "Target"], times(folder)
    )
