"""Cokriging and depth on as few samples as a farm has, with the worst case beside the mean.

Their priors were set on Meuse, Cook farm and simulations. Jura and Edgeroi played no part.
Cokriging is held against kriging alone, and the average over scales in depth against its leading
scale alone.
"""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from suites.depth import horizons_of, read_profiles

from harness import print_table
from soilkrige.core import Validation, fit_cokriging, fit_depth, fit_kriging
from soilkrige.core.assessment.cross_validation import validate_against
from soilkrige.core.methods.depth.validation import validate_against_profiles
from support.data import samples_from
from support.jura import jura

SIZES = (30, 60)
# Each field comes before its co-variables.
MEUSE = ("cadmium zinc", "zinc elev", "om copper", "lead dist", "copper om elev", "elev lead")
JURA = ("Cd Ni Zn", "Cu Pb", "Co Ni", "Pb Zn", "Cr Co", "Zn Cd")
PROFILES = (
    ("Cook farm", "cook_farm_horizons.csv", ("bulk_density", "pH")),
    ("Edgeroi", "edgeroi_horizons.csv", ("clay", "sand", "pH", "carbon")),
)


def row(title: str, pairs: list[tuple[Validation, Validation]]) -> list[object]:
    ratios = np.array([ours.rmse / rival.rmse for ours, rival in pairs])
    covered = np.mean([ours.coverage(90) for ours, _ in pairs])
    return [title, len(pairs), ratios.mean(), ratios.max(), (ratios > 1.05).sum(), 100 * covered]


def cokriging() -> Iterator[list[object]]:
    for title, read, cases in (
        ("Meuse", lambda field: samples_from("meuse.csv", field, "x", "y"), MEUSE),
        ("Jura", partial(jura, shared="some"), JURA),
    ):
        pairs = []
        for field, *others in map(str.split, cases):
            samples = read(field)
            for size in SIZES:
                order = np.random.default_rng([size, 0, len(field)]).permutation(len(samples))
                known, held = map(samples.take, np.split(order, [size]))
                both = fit_cokriging(known, {e: read(e) for e in others}), fit_kriging(known)
                pairs.append((validate_against(both[0], held), validate_against(both[1], held)))
        yield row(f"Cokriging, {title}", pairs)


def depth() -> Iterator[list[object]]:
    for title, name, fields in PROFILES if os.environ.get("SOILKRIGE_SURVEYS") else ():
        columns, pairs = read_profiles(name), []
        for field in fields:
            horizons = horizons_of(columns, columns[field]).ordered
            for size in SIZES:
                order = np.random.default_rng([size, 0]).permutation(len(horizons.sites))
                known, held = (
                    horizons.take(np.isin(horizons.profiles, each))
                    for each in (order[:size], order[size : size + 110])
                )
                ours = fit_depth(known)
                rival = fit_depth(known, replace(ours.model, average=()))
                pairs.append(
                    (validate_against_profiles(ours, held), validate_against_profiles(rival, held))
                )
        yield row(f"Depth, {title}", pairs)


def measure(folder: Path) -> None:
    header = ["", "Fits", "RMSE over the rival's", "Worst", "Over 1.05", "Covered (%)"]
    print_table(header, [*cokriging(), *depth()])
