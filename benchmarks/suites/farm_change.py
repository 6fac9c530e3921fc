"""The limits of a resurveyed farm's parcels and of their changes, on simulated truth.

`support.resurveys` describes the land. SOILKRIGE_REPLICATES sets the number of farms in a row.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from harness import outcome, print_table
from support.resurveys import scores

FIRST_SEED = int(os.environ.get("SOILKRIGE_FIRST_SEED", "20000"))
# Six parcels stay as they were, and two move by one and two standard deviations of their cells.
_CHANGES = np.array([0, 0, 2, 0, 0, -4, 0, 0])


def rows(count: int) -> Iterator[list[object]]:
    for kind, sizes, revisited in (
        ("alike", (20, 20), True),
        ("alike", (30, 8), False),
        ("unlike", (20, 20), False),
        ("lognormal", (20, 20), False),
    ):
        # A skewed parcel has a larger spread, and no room to fall.
        changes = 5 * np.abs(_CHANGES) if kind == "lognormal" else _CHANGES
        seeds = range(FIRST_SEED, FIRST_SEED + count)
        found = 100 * np.array([scores(each, sizes, changes, kind, revisited) for each in seeds])
        covered, still = found[..., :4].mean(axis=(0, 1)), found[:, changes == 0, 4:].mean((0, 1))
        met = bool((np.abs(covered - 90) <= 5).all() and still[0] <= 7)
        shown = found[:, changes != 0, 5].mean()
        yield [kind, "{} and {}".format(*sizes), revisited, *covered, *still, shown, outcome(met)]


def measure(folder: Path) -> None:
    count = int(os.environ.get("SOILKRIGE_REPLICATES", "20"))
    print(f"In %, on {count} farms of 8 parcels a row. The limits are of 90 %.")
    covered = ["Means covered", "Their changes", "Cells covered", "Their changes"]
    false = ["False changes at 5 %", "At 10 %", "True changes shown"]
    print_table(["Parcels", "Samples", "Same sites", *covered, *false, "Target"], rows(count))
