"""Non-detects, bounds and bulked samples: error and coverage of 90 % limits on simulated truth.

Each survey is fitted anew in the automatic mode. The variable SOILKRIGE_REPLICATES sets the number
of surveys in a row.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from itertools import product
from pathlib import Path

from harness import outcome, print_table
from soilkrige.core import FitOptions, fit_kriging, fit_simulation
from support import bulks, combined, limits

# Apart from the seeds that the tests and the development used.
FIRST_SEED = 40_000
PLAIN, ROUGH = "exponential(1, 150)", "nugget(0.2) + spherical(0.8, 400)"
# The layout, the true model, the cores in a sample (0: its exact mean), and further point samples.
FARMS = (
    ("cells", PLAIN, 0, 0),
    ("zones", PLAIN, 0, 0),
    ("plots", PLAIN, 0, 0),
    ("cells", PLAIN, 15, 0),
    ("zones", ROUGH, 15, 0),
    ("zones", ROUGH, 15, 30),
)


def non_detects(seeds: range) -> Iterator[list[object]]:
    found = {
        "lognormal": limits.against_half_the_limit(seeds),
        "with a linear covariate": limits.against_half_the_limit(seeds, covariate=True),
        "with a learnt covariate": limits.against_half_the_limit(seeds, covariate="learnt"),
        "profiles": limits.depth_against_half_the_limit(seeds[::3]),
    }
    for name, (ratio, coverage, *rest) in found.items():
        yield [name, ratio, coverage, *rest, outcome(ratio <= 0.94 and 86 <= coverage <= 94)]


def bounds(seeds: range) -> Iterator[list[object]]:
    for name, covariate in [*product(limits.BOUNDED, [False]), ("stones, half on 0", "learnt")]:
        found = limits.against_clipping(name, seeds, covariate=covariate)
        outside, ratio, coverage, bias = found
        met = not outside and ratio <= 1 and coverage >= 86 and abs(bias) < 5
        yield [name + ", a covariate" * bool(covariate), *found, outcome(met)]


def zeros_in_depth(seeds: range) -> Iterator[list[object]]:
    for name, minimum in product(limits.ZEROS_IN_DEPTH, (None, 0)):
        bias, coverage = limits.depth_with_zeros(name, seeds, FitOptions(minimum=minimum))
        yield [name, str(minimum), coverage, bias, outcome(abs(bias) < 5 and 85 <= coverage <= 95)]


def bulked(seeds: range) -> Iterator[list[object]]:
    for farm in FARMS:
        ratio, coverage, _ = found = bulks.calibrate(seeds, *farm)
        yield [*farm, *found, outcome(ratio < 1 and 85 <= coverage <= 95)]


def bulked_with(seeds: range) -> Iterator[list[object]]:
    for kind in combined.KINDS:
        for fit, support in (
            (fit_kriging, "point"),
            (fit_kriging, "block"),
            (fit_simulation, "point"),
        ):
            _, bias, coverage = found = combined.calibrate(kind, seeds, fit, support)
            met = outcome(abs(bias) < 5 and 85 <= coverage <= 95)
            yield [kind, fit.__name__, support, *found, met]


def measure(folder: Path) -> None:
    count = int(os.environ.get("SOILKRIGE_REPLICATES", "30"))
    seeds = range(FIRST_SEED, FIRST_SEED + count)
    print(f"\n{count} surveys a row; coverage and bias in %.")
    header = ["Half censored", "RMSE of ln over half the limit's", "Coverage", "With half", "Bias"]
    print_table([*header, "Target"], non_detects(seeds))
    header = ["Bounded", "Outside", "RMSE over clipping's", "Coverage", "Bias", "Target"]
    print_table(header, bounds(seeds))
    print_table(["Zeros in depth", "Minimum", "Coverage", "Bias", "Target"], zeros_in_depth(seeds))
    header = ["Bulked", "Truth", "Cores", "Points", "RMSE over centroids'", "Coverage", "Centroids"]
    print_table([*header, "Target"], bulked(seeds))
    header = ["Bulked, with", "Method", "Support", "RMSE over that without", "Bias", "Coverage"]
    print_table([*header, "Target"], bulked_with(seeds[::3]))
