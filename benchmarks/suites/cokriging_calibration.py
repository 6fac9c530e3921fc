"""Bias and coverage of cokriging's 90 % limits on simulated truth.

SOILKRIGE_REPLICATES sets the number of surveys in a row. With 2,000 readings the search is local.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from harness import outcome, print_table
from support.cokriging_calibration import calibrate

# Apart from the seeds that the tests and the development used.
FIRST_SEED = 20_000
SUPPORTS = ("point", "block", "polygon")
# The land, whether its samples have errors, the sensor's readings, and what else is known.
CASES = (
    ("none", False, 150, ""),
    ("ln", False, 150, ""),
    ("ln", True, 150, ""),
    ("sqrt, half zeros", False, 150, ""),
    ("normal score, half zeros", False, 150, ""),
    ("ln", False, 2000, ""),
    ("ln", False, 150, "covariate"),
    ("ln", False, 150, "non-detects"),
    ("sqrt, half zeros", False, 150, "bounds"),
    ("ln", False, 150, "barriers"),
    ("ln", False, 150, "bulked"),
)


def rows(count: int) -> Iterator[list[object]]:
    for number, (land, error, readings, knowledge) in enumerate(CASES):
        seeds = FIRST_SEED + count * number + np.arange(count)
        found = calibrate(land, error, seeds, readings, SUPPORTS, knowledge).values()
        met = all(abs(bias) < 5 and 85 <= coverage <= 95 for bias, coverage in found)
        texts = [f"{bias:+.1f}, {coverage:.0f}" for bias, coverage in found]
        yield [land, "yes" * error, readings, knowledge, *texts, outcome(met)]


def measure(folder: Path) -> None:
    count = int(os.environ.get("SOILKRIGE_REPLICATES", "200"))
    print(f"\nBias and coverage in %, of {count} surveys a row.")
    print_table(["Transform", "Error", "Readings", "With", *SUPPORTS, "Target"], rows(count))
