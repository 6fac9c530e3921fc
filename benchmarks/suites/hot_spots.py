"""Volumes and upper limits of means, on skewed sites whose hot spots were chased.

The plots are each site and its quarters. Their means are of each of five intervals in depth, and
of one of the upper three on flat land. SOILKRIGE_REPLICATES sets the number of sites of each kind.
"""

from __future__ import annotations

import os
from pathlib import Path

import numpy as np

from harness import outcome, print_table
from soilkrige.core import fit_simulation
from soilkrige.core.methods.simulation.summaries import mean_and_limits
from support.hot_spots import GRID, KINDS, RINGS, THRESHOLD, Site

# Apart from the seeds that the tests and the development used.
FIRST_SEED = 20_000
# Of these, the second and the second last are the 90 % limits.
REALIZATIONS = 39
METHODS = ("krige", "simulate", "krigedepth", "simulate in depth")


def surveyed(kind: str, seed: int) -> tuple[np.ndarray, list[float]]:
    """The true volumes, their estimates and limits; and how often each `ucl` is under the truth."""
    site, layer = Site(kind, seed), seed % 3
    flat = fit_simulation(site.samples(slice(layer, layer + 1)), count=REALIZATIONS, seed=seed)
    deep = fit_simulation(site.horizons(), [THRESHOLD], count=REALIZATIONS, seed=seed)
    volumes = mean_and_limits(deep.volumes(RINGS, GRID.cell_size)[:, 0], 90)
    truths = [site.means[:, layer]] * 2 + [site.means.ravel()] * 2
    under = [
        float(np.mean(each.predict_polygons(RINGS).limits(90)[1] < truth))
        for each, truth in zip((flat.kriger, flat, deep.kriger, deep), truths)
    ]
    return np.array([site.volumes, *volumes]), under


def measure(folder: Path) -> None:
    count = int(os.environ.get("SOILKRIGE_REPLICATES", "100"))
    found = {kind: [surveyed(kind, FIRST_SEED + each) for each in range(count)] for kind in KINDS}
    found["both"] = [each for kind in KINDS for each in found[kind]]
    volumes, limits = [], []
    for kind, sites in found.items():
        truth, mean, lower, upper = np.stack([each[0] for each in sites], axis=1)
        inside = 100.0 * ((lower <= truth) & (truth <= upper))
        figures = [100 * (mean.sum() / truth.sum() - 1), inside[:, 0].mean(), inside.mean()]
        volumes.append([kind, *figures, outcome(85 <= inside.mean() <= 95)])
        under = 100 * np.mean([each[1] for each in sites], axis=0)
        limits.append([kind, *under, outcome(under.max() <= 7)])
    print(f"\nOf {count} sites of each kind. Volumes, in per cent:")
    print_table(
        ["Sites", "Bias", "Cover of whole sites", "Cover of all plots", "85 to 95"], volumes
    )
    print("\nPlots whose `ucl` is under the true mean, in per cent:")
    print_table(["Sites", *METHODS, "At most 7"], limits)
