"""The automatic mode against plain maximum-likelihood kriging, on every real variable at hand.

Each variable is drawn at several sizes, and the rest of it is predicted. Nothing is ever tuned on
the untouched half; set SOILKRIGE_HALF=working to leave it closed.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from scipy.linalg import cho_factor, cho_solve
from scipy.ndimage import uniform_filter
from scipy.optimize import minimize
from scipy.spatial.distance import cdist
from scipy.special import expit
from scipy.stats import skew
from surveys import UNTOUCHED, WORKING, variables

from harness import print_table
from soilkrige.core import Samples, fit_kriging
from support.calibration import Land

DRAWS = {30: 3, 60: 3, 120: 2, 400: 1}
FEWEST_HELD, MOST_HELD = 30, 400


def plain_kriging(learn: Samples, places: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Ordinary kriging's estimates and variances, with a nugget and an exponential fitted by ML."""
    lags, count = cdist(learn.points, learn.points) / learn.diagonal, len(learn)

    def fitted(vector: np.ndarray) -> tuple:
        factor = cho_factor(
            (1 - expit(vector[1])) * np.exp(-lags / np.exp(vector[0]))
            + expit(vector[1]) * np.eye(count)
        )
        ones = cho_solve(factor, np.ones(count))
        mean = ones @ learn.values / ones.sum()
        weights = cho_solve(factor, learn.values - mean)
        sill = weights @ (learn.values - mean) / count
        deviance = count * np.log(sill) + 2 * np.log(factor[0].diagonal()).sum()
        return deviance, factor, ones, mean, weights, sill

    start = min(([a, b] for a in (-4, -2.7, -1.4) for b in (-2, 0)), key=lambda v: fitted(v)[0])
    best = minimize(lambda v: fitted(v)[0], start, bounds=[(-6, 1), (-7, 5)], tol=1e-5).x
    _, factor, ones, mean, weights, sill = fitted(best)
    near = (1 - expit(best[1])) * np.exp(
        -cdist(learn.points, places) / learn.diagonal / np.exp(best[0])
    )
    variance = 1 - (near * cho_solve(factor, near)).sum(0) + (1 - ones @ near) ** 2 / ones.sum()
    return mean + weights @ near, sill * variance


def interval_score(lower: np.ndarray, upper: np.ndarray, truth: np.ndarray) -> float:
    return float(np.mean(upper - lower + 20 * np.abs(truth - truth.clip(lower, upper))))


def draws(surveys: tuple, folder: Path) -> Iterator[tuple[str, Samples, Samples, Samples]]:
    for number, (name, whole) in enumerate(variables(surveys, folder)):
        for size, repeats in DRAWS.items():
            for draw in range(repeats * (len(whole) >= size + FEWEST_HELD)):
                order = np.random.default_rng([number, size, draw]).permutation(len(whole))
                yield name, whole, whole.take(order[:size]), whole.take(order[size:][:MOST_HELD])


def compare(name: str, whole: Samples, learn: Samples, held: Samples) -> dict:
    kriger, truth = fit_kriging(learn), held.values
    found, (plain, variance) = kriger.predict(held.points), plain_kriging(learn, held.points)
    lower, upper = found.limits(90)
    half, inside = 1.6449 * np.sqrt(variance), (lower <= truth) & (truth <= upper)
    rmse = np.sqrt(np.mean((truth - found.estimate) ** 2))
    # The land is rough where the whole survey's neighbours, without the place itself, differ most.
    near = whole.values[whole.tree.query(held.points, 9)[1][:, 1:]]
    calm, _, rough = np.array_split(np.argsort(near.std(axis=1), kind="stable"), 3)
    everywhere = (found.estimate.mean() * (len(whole) - len(learn)) + learn.values.sum()) / len(
        whole
    )
    return {
        "name": name,
        "size": len(learn),
        "ratio": rmse / np.sqrt(np.mean((truth - plain) ** 2)),
        "score": interval_score(lower, upper, truth)
        / interval_score(plain - half, plain + half, truth),
        "cover": inside.mean(),
        "calm": inside[calm].mean(),
        "rough": inside[rough].mean(),
        "skewed": skew(whole.values) > 1,
        "map": everywhere / whole.values.mean() - 1,
        "samples": learn.values.mean() / whole.values.mean() - 1,
        "stated": kriger.assess().validation.expected_rmse / rmse,
    }


def summary(title: str, rows: list[dict]) -> list:
    column = {key: np.array([row[key] for row in rows]) for key in rows[0]}
    ratio, skewed = column["ratio"], column["skewed"]
    return [
        title,
        len(rows),
        f"{np.exp(np.log(ratio).mean()):.3f}",
        f"{100 * np.mean(ratio > 1.05):.1f}",
        f"{ratio.max():.2f} ({column['name'][ratio.argmax()]})",
        f"{np.exp(np.log(column['score']).mean()):.3f}",
        *(f"{100 * column[key].mean():.1f}" for key in ("cover", "calm", "rough")),
        f"{100 * column['map'][skewed].mean():+.1f}",
        " / ".join(f"{100 * np.abs(column[key][skewed]).mean():.1f}" for key in ("map", "samples")),
        f"{np.exp(np.log(column['stated']).mean()):.3f}",
    ]


def shares_row(name: str) -> list:
    """The cover in thirds of simulated land, by how much the truth varies within 50 m."""
    covers = []
    for seed in range(20_000, 20_000 + int(os.environ.get("SOILKRIGE_REPLICATES", "20"))):
        land = Land.of(name, False, False, seed)
        truth, found = land.predict(land.kriger(), "point")
        lower, upper = found.limits(90)
        spread = uniform_filter(land.truth**2, 11) - uniform_filter(land.truth, 11) ** 2
        thirds = np.array_split(np.argsort(spread.ravel()[land.probes]), 3)
        covers.append([((lower <= truth) & (truth <= upper))[each].mean() for each in thirds])
    return [name, *(100 * np.mean(covers, axis=0))]


def measure(folder: Path) -> None:
    lands = ("none", "automatic", "automatic, near 0", "automatic, near 100")
    print_table(["Simulated land", "Calm third", "Middle", "Rough third"], map(shares_row, lands))
    halves = {"working": WORKING, "untouched": UNTOUCHED}
    for half in os.environ.get("SOILKRIGE_HALF", "working untouched").split():
        rows = [compare(*each) for each in draws(halves[half], folder)]
        groups = {size: [row for row in rows if row["size"] == size] for size in DRAWS}
        print_table(
            [
                f"Samples, {half} half ({len({row['name'] for row in rows})} variables)",
                "Fits",
                "RMSE ratio",
                "Over 1.05 (%)",
                "Worst",
                "Interval score",
                "Cover (%)",
                "Calm third",
                "Rough third",
                "Bias of a skewed mean (%)",
                "Its error / the samples' (%)",
                "Stated / true RMSE",
            ],
            [summary(str(key), each) for key, each in {**groups, "All": rows}.items()],
        )
