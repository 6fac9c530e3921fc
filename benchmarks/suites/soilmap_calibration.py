"""Bias and coverage of 90 % limits with a soil map, on the lands of `support.soil_calibration`.

The variable SOILKRIGE_REPLICATES sets the number of surveys in a cell.
"""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from harness import outcome, print_table
from support.soil_calibration import KNOWLEDGE, SOIL_SUPPORTS, calibrate_soil_map, exceedance_rates

# Apart from the seeds that the tests and the development used.
FIRST_SEED = 10_000
DISPLACEMENTS = (0, 70)


def rows(cells: Iterable[tuple[str, str | None]], first: int, count: int) -> Iterator[list[object]]:
    for number, ((land, knowledge), shift) in enumerate(itertools.product(cells, DISPLACEMENTS)):
        seeds = first + count * number + np.arange(count)
        found = calibrate_soil_map(land, shift, seeds, knowledge=knowledge)
        met = all(abs(bias) < 5 and 85 <= coverage <= 95 for bias, coverage in found.values())
        texts = [f"{bias:+.1f}, {coverage:.0f}" for bias, coverage in found.values()]
        yield [knowledge or land, shift, *texts, outcome(met)]


def probabilities(count: int) -> Iterator[list[object]]:
    for shift in DISPLACEMENTS:
        rates = 100 * exceedance_rates("ln", shift, 3 * FIRST_SEED + np.arange(count))
        texts = [f"{stated:.0f}, {found:.0f}" for stated, found in rates]
        yield [shift, *texts, outcome(np.abs(np.diff(rates)).max() < 5)]


def measure(folder: Path) -> None:
    count = int(os.environ.get("SOILKRIGE_REPLICATES", "30"))
    print(f"\nBias and coverage in %, of {count} surveys a cell.")
    header = ["Line off by (m)", *SOIL_SUPPORTS, "Target"]
    plain = [(land, None) for land in ("none", "ln", "sqrt")]
    print_table(["Transform", *header], rows(plain, FIRST_SEED, count))
    known = [(land, knowledge) for knowledge, land in KNOWLEDGE.items()]
    print_table(["Also known", *header], rows(known, 2 * FIRST_SEED, count))
    print("\nThe stated probability of exceeding a threshold, and how often it was, in %.")
    print_table([header[0], "2 to 30", "30 to 70", "70 to 98", "Target"], probabilities(count))
