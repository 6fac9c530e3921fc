"""Every algorithm with random options: a run must give sound results or a clear refusal.

SOILKRIGE_REPLICATES sets the number of runs, and SOILKRIGE_FIRST_SEED the first. A seed repeats
its run.
"""

from __future__ import annotations

import os
import time
from collections import Counter
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import numpy as np
from qgis.core import QgsApplication, QgsProcessingAlgorithm, QgsProcessingException

from harness import print_table
from support import layouts
from support.combinations import KINDS, NEEDS, ORIGIN, Land, takes
from support.data import gaussian_field
from support.runs import TEMPORARY, Result, point_layer, run
from support.typical import FORMULA, typical_runs

# For parameters whose type does not say what a user might give.
VALUES = {
    "AZIMUTH": [0, 30, 135],
    "BLOCK_SIZE": [10, 50, 300],
    "CELL_SIZE": [70, 200],
    "CONFIDENCE": [50, 80, 99],
    "COUNT": [1, 2, 5],
    "CO_NEIGHBOURS": [1, 8, 200],
    "DEPTHS": ["0 10 30", "5 20", "0 15 30 60"],
    "DIRECTIONS": ["0 90", "45"],
    "FOLDS": [2, 5],
    "FORMULA": [FORMULA, "nugget(3)", "gaussian(5, 300)", "exponential(0.1, 200)"],
    "LAG": [40, 150],
    "MARGIN": [0, 30],
    "MAXIMUM": [60, 100],
    "MAX_LAG": [300, 900],
    "MEAN": [3, 20],
    "MINIMUM": [0, -5],
    "MIN_AREA": [0, 30_000],
    "MIN_NEIGHBOURS": [1, 3],
    "NEIGHBOURS": [0, 1, 4, 16, 200],
    "OFFSET": [0.5, 10],
    "PAIR_SHARE": [10, 50],
    "PERCENTILES": ["5 50 95"],
    "RADIUS": [120, 400, 5000],
    "RATE_STEP": [0.5, 10],
    "SEED": [1, 2],
    "SHAPES": ["spherical", "gaussian matern", "power", "exponential+spherical"],
    "THRESHOLDS": ["20", "18 22", "500"],
    "WHOLE": [100],
}
LAYOUTS = (
    *(partial(layouts.scattered, count=count) for count in (12, 30, 100, 600)),
    partial(layouts.tracks, step=12),
    partial(layouts.clusters, size=15),
    layouts.grid,
    layouts.pairs,
)
# Of a unit Gaussian field: normal, lognormal, with zeros, percentages near 100, and counts.
VARIABLES = (
    lambda field: 20 + 3 * field,
    lambda field: np.minimum(15 * np.exp(0.8 * field), 95),
    lambda field: np.maximum(20 * field, 0),
    lambda field: 100 / (1 + np.exp(-2.5 - 1.5 * field)),
    lambda field: np.round(np.abs(20 + 1.2 * field)),
)


def options(algorithm: QgsProcessingAlgorithm, generator: np.random.Generator) -> dict[str, object]:
    """A few of its settings, and half of its outputs."""
    choices, given = {}, {}
    for each in algorithm.parameterDefinitions():
        if each.isDestination():
            if generator.random() < (0.15 if each.name() in ("REPORT", "PDF") else 0.5):
                given[each.name()] = TEMPORARY
        elif each.type() == "enum" and each.name() != "DECIMAL_SEPARATOR":
            choices[each.name()] = range(len(each.options()))
        elif each.type() == "boolean":
            choices[each.name()] = [False, True]
        elif each.name() in VALUES:
            choices[each.name()] = VALUES[each.name()]
    for name in generator.permutation(list(choices))[: generator.integers(6)].tolist():
        given[name] = choices[name][generator.integers(len(choices[name]))]
    return given


def other_survey(name: str, generator: np.random.Generator) -> tuple[dict[str, object], str]:
    """Another layout and variable, perhaps sampled in several years, and words for them."""
    layout, variable = generator.integers([len(LAYOUTS), len(VARIABLES)])
    dated = name in ("krige", "krigemany", "krigedepth", "stock") and generator.random() < 0.4
    sites = LAYOUTS[layout](generator)
    shape = len(sites), 1 + ("TOP_FIELD" in NEEDS[name]), 1 + dated * generator.integers(1, 4)
    rows = np.indices(shape).reshape(3, -1)
    site, layer, year = rows[:, generator.random(rows.shape[1]) < 0.9]
    field = gaussian_field(sites, "exponential(0.8, 200)", generator)[site]
    field += generator.normal(0, 0.4, len(site)) - 0.3 * layer + 0.1 * year
    columns = {"z": VARIABLES[variable](field), "noise": generator.uniform(0, 1, len(site))}
    columns["helper"] = field + generator.normal(0, 0.5, len(site))
    columns["silt"] = (100 - columns["z"]) * generator.uniform(0.2, 0.6, len(site))
    columns["sand"] = 100 - columns["z"] - columns["silt"]
    columns.update({"top": 15.0 * layer, "bottom": 15.0 * layer + 15} if shape[1] > 1 else {})
    columns.update({"year": 2010 + 3 * year} if dated else {})
    given = {"INPUT": point_layer(ORIGIN + sites[site], **columns)}
    given.update({"TIME_FIELD": "year"} if dated else {})
    return given, f"layout {layout}, variable {variable}, {shape[2]} dates"


def draw(seed: int, folder: Path) -> tuple[str, dict[str, object], dict[str, object]]:
    """An algorithm, its parameters, and what was drawn."""
    generator = np.random.default_rng(seed)
    provider = QgsApplication.processingRegistry().providerById("soilkrige")
    if generator.random() < 0.75:
        name = str(generator.choice(list(NEEDS)))
        taken = [each for each in KINDS if takes(provider, name, each)]
        kinds = tuple(generator.permutation(taken)[: generator.integers(4)].tolist())
        given = Land(kinds).parameters(name, folder, *kinds)
        if generator.random() < 0.6:
            survey, words = other_survey(name, generator)
            given, kinds = {**given, **survey}, (*kinds, words)
    else:
        runs = typical_runs(folder, generator.uniform(-170, 170), generator.uniform(-60, 60))
        name, kinds = str(generator.choice(list(runs))), ()
        given = {**runs[name], **({"OUTPUT_FOLDER": TEMPORARY} if name == "krigemany" else {})}
    drawn = options(provider.algorithm(name), generator)
    return name, {**given, **drawn}, {"with": kinds, **drawn}


def broken_laws(result: Result, greatest: float) -> Iterator[str]:
    names = ("ESTIMATE", "VARIANCE", "STD_ERROR", "LOWER", "UPPER", "PROBABILITY")
    maps = {name: result.raster(name) for name in names if Path(str(result.get(name))).is_file()}
    for name, cells in maps.items():
        if np.isinf(cells).any() or (np.isnan(cells).all() and not result.warnings):
            yield f"{name} is not finite"
        if name in ("VARIANCE", "STD_ERROR", "PROBABILITY") and (cells < 0).any():
            yield f"{name} is negative"
    if (maps.get("PROBABILITY", np.zeros(1)) > 1).any():
        yield "a probability exceeds 1"
    if (np.abs(maps.get("ESTIMATE", 0)) > greatest).any() and not result.warnings:
        yield "wild estimates without a warning"
    if {"LOWER", "UPPER"} <= set(maps) and (maps["LOWER"] > maps["UPPER"]).any():
        yield "the limits cross"


def measure(folder: Path) -> None:
    first, outcomes = int(os.environ.get("SOILKRIGE_FIRST_SEED", "0")), Counter()
    for seed in range(first, first + int(os.environ.get("SOILKRIGE_REPLICATES", "500"))):
        (folder / str(seed)).mkdir()
        name, parameters, drawn = draw(seed, folder / str(seed))
        start = time.perf_counter()
        try:
            # Values stay under about 100, and a stock is thirty to a hundred times its content.
            said = ", ".join(broken_laws(run(name, **parameters), 1e4 if name == "stock" else 150))
            outcome = "fault" if said else "sound"
        except (QgsProcessingException, AssertionError) as error:
            said = str(error)
            unclear = "Traceback" in said or isinstance(error, AssertionError)
            outcome = "fault" if unclear else "refused"
        outcomes[outcome] += 1
        drawn = {key: value for key, value in drawn.items() if value != TEMPORARY}
        print(seed, outcome, f"{time.perf_counter() - start:.1f} s", name, drawn, said, flush=True)
    print_table(["Outcome", "Runs"], outcomes.items())
