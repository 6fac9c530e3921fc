"""Cokriging: speed against gstat, and what the co-variables gain when all is automatic.

`races` says how each is timed. gstat estimates every variable: it cannot be asked for one.
"""

from __future__ import annotations

import time
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from races import SENSOR, Race, print_races

from harness import outcome, print_table, write_survey
from soilkrige.core import parse_formula
from soilkrige.core.methods.simulation.field import GaussianField
from support.jura import jura
from support.runs import point_layer, run

RACES = (
    Race("500 + 2,000 sites, 250,000 cells", 500, 20, 5, readings=2000, neighbours=16),
    SENSOR,
)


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
    print_races(folder, RACES)
    header = ["At independent points", "MAE", "MSE", "MSE of kriging", "MSDR", "Seconds", "Target"]
    print_table(header, gains(folder))
