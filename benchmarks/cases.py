"""Real surveys and simulated fields, parted into samples to learn from and samples to predict."""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from harness import run_r
from soilkrige.core import Grid, Samples
from soilkrige.core.assessment.folds import random_folds
from soilkrige.core.data.samples import merge_coincident, seeded_subset
from support.data import gaussian_field, samples_from

Case = tuple[str, list[tuple[Samples, Samples]]]

FOLDS = 4
EXPORT = """
data(coalash); data(oxford); data(sic97); data(sic2004); data(walker)
save <- function(table, name) write.csv(as.data.frame(table), name, row.names = FALSE, na = "")
save(coalash, "coalash.csv"); save(oxford, "oxford.csv"); save(sic_full, "sic97.csv")
save(rbind(sic.val, sic.test), "sic2004.csv"); save(walker, "walker.csv")
"""
# Name, model, and what is done to the Gaussian field.
FIELDS = (
    ("spherical", "nugget(0.2) + spherical(0.8, 300)", ""),
    ("exponential, large nugget", "nugget(0.5) + exponential(0.5, 100)", ""),
    ("smooth", "nugget(0.02) + matern(1, 60, 2.5)", ""),
    ("short range", "nugget(0.1) + spherical(0.9, 110)", ""),
    ("nested", "nugget(0.1) + spherical(0.4, 80) + spherical(0.5, 500)", ""),
    ("anisotropic", "nugget(0.1) + exponential(0.9, 220, azimuth=60, ratio=0.3)", ""),
    ("linear trend", "nugget(0.2) + exponential(0.8, 60)", "trend"),
    ("lognormal", "nugget(0.1) + exponential(0.7, 130)", "lognormal"),
    ("with outliers", "nugget(0.1) + spherical(0.9, 300)", "outliers"),
    ("clustered", "nugget(0.15) + matern(0.85, 80, 1)", "clustered"),
    ("on a grid", "nugget(0.2) + spherical(0.8, 250)", "grid"),
)


def real_surveys(folder: Path) -> Iterator[Case]:
    run_r(EXPORT, folder)
    surveys = [
        ("Meuse", "meuse.csv", "x", "y", ("zinc", "copper", "cadmium", "om", "elev")),
        ("Jura", "jura_prediction.csv", "Xloc", "Yloc", ("Cd", "Co", "Cr", "Cu", "Ni", "Pb")),
        ("Coal ash", folder / "coalash.csv", "x", "y", ("coalash",)),
        ("Oxford", folder / "oxford.csv", "XCOORD", "YCOORD", ("MG1", "OM1", "PHOS1")),
        ("Swiss rain", folder / "sic97.csv", "X", "Y", ("rainfall",)),
        ("German radiation", folder / "sic2004.csv", "x", "y", ("dayx",)),
        ("Walker Lake", folder / "walker.csv", "X", "Y", ("V",)),
    ]
    if shared := os.environ.get("SOILKRIGE_SURVEYS"):
        surveys += [
            ("Broom's Barn", f"{shared}/brooms_barn.csv", "x", "y", ("K", "P", "pH")),
            ("Santa Maria", f"{shared}/santa_maria_points.csv", "x", "y", ("CLAY", "SAND", "ORCA")),
        ]
    for title, path, x, y, fields in surveys:
        for field in fields:
            samples = merge_coincident(samples_from(path, field, x, y))[0]
            samples = samples.take(seeded_subset(len(samples), 470))
            folds = random_folds(len(samples), FOLDS)
            yield (
                f"{title} {field}",
                [
                    (samples.take(folds != fold), samples.take(folds == fold))
                    for fold in range(FOLDS)
                ],
            )


def simulated_fields() -> Iterator[Case]:
    for number, (title, formula, twist) in enumerate(FIELDS):
        yield (
            title,
            [_simulate(formula, twist, count, [number, count]) for count in (64, 100, 144, 256)],
        )


def _simulate(formula: str, twist: str, count: int, seed: list[int]) -> tuple[Samples, Samples]:
    random = np.random.default_rng(seed)
    points = random.uniform(0, 1000, (count + 500, 2))
    if twist == "clustered":
        points[:count] = points[random.integers(0, count // 4, count)] + random.normal(
            0, 25, (count, 2)
        )
    if twist == "grid":
        points[:count] = Grid.covering((0, 0, 1000, 1000), 1000 / count**0.5).centres()
    values = gaussian_field(points, formula, random)
    if twist == "trend":
        values += points @ (0.004, -0.002)
    if twist == "outliers":
        values += 6 * (random.random(len(values)) < 0.02)
    samples = Samples(points, np.exp(values) if twist == "lognormal" else values + 10)
    learning = np.arange(len(points)) < count
    return samples.take(learning), samples.take(~learning)


def large_field(count: int) -> tuple[np.ndarray, np.ndarray]:
    """Points on 10 × 10 km, and values close to nugget(0.1) + exponential(1, 500), from waves."""
    random = np.random.default_rng(count)
    points = random.uniform(0, 10_000, (count, 2))
    values = random.normal(0, 0.1**0.5, count)
    for _ in range(400):
        frequency = random.normal(size=2) / abs(random.normal()) / 500
        values += (2 / 400) ** 0.5 * np.cos(points @ frequency + random.uniform(0, 2 * np.pi))
    return points, values
