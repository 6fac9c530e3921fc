"""Validation against the map's true error, and the verdict's alarms, for validation.md."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from harness import print_table
from soilkrige.core import FitOptions, Kriger, Samples, fit_kriging, leave_one_out, parse_formula
from soilkrige.core.assessment.area import surveyed_places
from soilkrige.core.assessment.cross_validation import validate_as_mapped
from support import layouts
from support.data import gaussian_field

Layout = Callable[[np.random.Generator], np.ndarray]
Survey = Callable[[np.random.Generator], Samples]

LAYOUTS = (
    ("Tracks 200 m apart", layouts.tracks, 50),
    ("Tracks 200 m apart", layouts.tracks, 150),
    ("30 clusters of 10", layouts.clusters, 150),
    ("A 100 m grid of pairs 5 m apart", layouts.pairs, 15),
    ("A 100 m grid of pairs 5 m apart", layouts.pairs, 150),
    ("A 100 m grid", layouts.grid, 150),
)


def errors(layout: Layout, distance: float, seed: int) -> list[float]:
    """Mean squared: true, by leaving one out, and at the map's distances."""
    generator, formula = np.random.default_rng(seed), f"nugget(0.05) + exponential(1, {distance})"
    points = layout(generator)
    places = surveyed_places(Samples(points, np.zeros(len(points))))[:500]
    field = gaussian_field(np.vstack([points, places]), formula, generator)
    kriger = Kriger(Samples(points, field[: len(points)]), parse_formula(formula))
    true = np.mean((kriger.predict(places).estimate - field[len(points) :]) ** 2)
    return [true, leave_one_out(kriger).mse, validate_as_mapped(kriger, places).mse]


def survey(
    generator: np.random.Generator,
    power: float = 0,
    less: float = 0,
    layout: Layout = layouts.scattered,
) -> Samples:
    points = layout(generator)
    field = gaussian_field(points, "exponential(1, 150)", generator)
    return Samples(points, np.maximum(np.exp(power * field) - less, 0) if power else field)


def preferential(generator: np.random.Generator) -> Samples:
    land = survey(generator, 1, layout=partial(layouts.scattered, count=1200))
    return land.take(generator.choice(1200, 150, replace=False, p=land.values / land.values.sum()))


SKEWED, CLUSTERS = partial(survey, power=1.2), partial(layouts.clusters, size=5)
SURVEYS = (
    ("y", survey, "none", 0),
    ("exp(1.2y), logarithm", SKEWED, "ln", 0),
    ("exp(1.6y), logarithm", partial(survey, power=1.6), "ln", 0),
    ("exp(1.2y) in clusters, logarithm", partial(SKEWED, layout=CLUSTERS), "ln", 0),
    ("exp(1.2y), no transform", SKEWED, "none", 0),
    ("max(exp(1.2y) − 1, 0), logarithm, offset 0.01", partial(SKEWED, less=1), "ln", 0.01),
    ("exp(y), sites chosen in proportion to it, logarithm", preferential, "ln", 0),
)


def alarms(make: Survey, transform: str, offset: float, seed: int) -> list[bool]:
    options = FitOptions(transform, offset, trend=0, anisotropic=False, shapes="exponential")
    verdict = fit_kriging(make(np.random.default_rng(seed)), options).assess().verdict
    return ["do not match" in verdict.headline, any("crowd" in e.text for e in verdict.warnings)]


def measure(_: Path) -> None:
    print_table(
        ["Samples", "a (m)", "True", "Leave one out", "At the map's distances"],
        (
            (title, distance, *np.sqrt(np.mean(squares, axis=0)))
            for title, layout, distance in LAYOUTS
            for squares in [[errors(layout, distance, seed) for seed in range(20)]]
        ),
    )
    print_table(
        ["Survey", "Errors called wrong", "Crowding found"],
        (
            (title, *np.sum([alarms(*case, seed) for seed in range(100)], axis=0).tolist())
            for title, *case in SURVEYS
        ),
    )
