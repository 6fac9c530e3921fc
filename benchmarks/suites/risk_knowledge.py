"""Whether probabilities come true with covariates, soil maps, non-detects, barriers and errors.

The Brier score is given with that knowledge and without it. The gap is the mean distance between
stated probability and frequency. Coverage is of 90 % limits, in per cent: for indicators, of the
share of each polygon. SOILKRIGE_REPLICATES sets the number of surveys in a cell.
"""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterator
from pathlib import Path

from harness import outcome, print_table
from support.risk_calibration import KNOWLEDGE, METHODS, come_true

# Apart from the seeds that the tests and the development used.
FIRST_SEED = 30_000


def rows(count: int) -> Iterator[list[object]]:
    seeds = range(FIRST_SEED, FIRST_SEED + count)
    for kind, method in itertools.product(KNOWLEDGE, METHODS):
        # Simulating polygons would take five times as long as all the rest.
        supports = ("point",) if method == "simulation" else ("point", "polygon")
        tally, (points, *polygons) = come_true(method, kind, seeds, supports=supports)
        blind = come_true(method, kind, seeds, blind=True)[0]
        figures = [f"{each:.3f}" for each in (tally.brier, blind.brier, tally.gap)]
        coverage = [
            "–" if method == "indicator" else f"{points:.0f}",
            f"{polygons[0]:.0f}" if polygons else "–",
        ]
        yield [kind, method, *figures, *coverage, outcome(tally.comes_true)]


def measure(folder: Path) -> None:
    count = int(os.environ.get("SOILKRIGE_REPLICATES", "50"))
    print(f"\nOf {count} surveys a cell.")
    header = ["Knowledge", "Method", "Brier", "Without", "Gap", "Points", "Polygons", "Target"]
    print_table(header, rows(count))
