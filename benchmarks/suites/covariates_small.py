"""Covariates on surveys of 30 to 400 samples, with the tail beside the mean.

The peer is ranger on the covariates alone, tuned by its out-of-bag error. The variable
SOILKRIGE_REPLICATES sets the number of draws of each variable at each size.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
from covariate_cases import Case, class_cases, closed_half, drawn, working_half
from scipy.spatial import cKDTree
from suites.covariates import rms, write_case

from harness import outcome, print_table, run_r
from soilkrige.core import FitOptions, Samples, Table, fit_indicators, fit_kriging
from soilkrige.core.assessment.cross_validation import allowance, leave_one_out

PEER = f"source('{Path(__file__).parents[1] / 'tuned_forest.R'}')\n"
SIZES = (30, 60, 120, 400)
FEWEST_HELD = 30
OPTIONS = FitOptions(transform="none")


def draws(cases: Iterable[Case], sizes: Sequence[int], repeats: int) -> list[Case]:
    return [
        drawn(case, size, seed)
        for case in cases
        for size in sizes
        for seed in range(repeats if size < 400 else 1)
        if size + FEWEST_HELD <= len(case.values)
    ]


def forests(cases: Sequence[Case], folder: Path, classes: bool = False) -> list[np.ndarray]:
    """ranger's predictions of each case's held-out samples."""
    for number, case in enumerate(cases):
        write_case(case, folder / f"{number}.csv")
    calls = [f"tuned('{number}.csv', {str(classes).upper()})" for number in range(len(cases))]
    ends = np.cumsum([case.splits[0].sum() for case in cases])
    return np.split(np.array(run_r(PEER + "\n".join(calls), folder)), ends[:-1])


def parted(case: Case) -> tuple[Samples, np.ndarray, np.ndarray, np.ndarray]:
    """The samples with their table; and the held-out places, covariates and values."""
    held, table = case.splits[0], Table.of(case.columns)
    samples = Samples(case.points[~held], case.values[~held], table=table.take(~held))
    return samples, case.points[held], table.rows[held], case.values[held]


def scored(case: Case, forest: np.ndarray | None = None) -> list[float]:
    """The size; the RMSE over the forest's, plain kriging's and validation's; and the cover."""
    samples, points, rows, values = parted(case)
    kriger = fit_kriging(samples, OPTIONS)
    found = kriger.predict(points, covariates=rows)
    plain = fit_kriging(replace(samples, table=None), kriger.fitted.plain).predict(points).estimate
    rivals = np.nan if forest is None else rms(values - forest), rms(values - plain)
    stated = leave_one_out(kriger).rmse * allowance(len(samples)) ** 0.5
    ratios = rms(values - found.estimate) / np.array([*rivals, stated])
    low, high = found.limits(90)
    return [len(samples), *ratios, 100 * np.mean((low <= values) & (values <= high))]


def useless(case: Case) -> Case:
    """With ten covariates of noise, and a map that has nothing to do with the soil."""
    generator = np.random.default_rng([2, len(case.values), *case.name.encode()])
    columns = {f"noise {at}": generator.normal(size=len(case.values)) for at in range(10)}
    centres = generator.uniform(case.points.min(axis=0), case.points.max(axis=0), (60, 2))
    units = (cKDTree(centres).query(case.points)[1] % 12).astype(str)
    return replace(case, columns={**columns, "unit": units})


def summary(title: str, rows: Sequence[Sequence[float]]) -> None:
    found, lines = np.array(rows), []
    for name, low, high in (("30 to 60", 0, 60), ("120 to 400", 61, 400), ("All", 0, 400)):
        part = found[(found[:, 0] >= low) & (found[:, 0] <= high)]
        if len(part):
            forest, plain, stated = np.exp(np.log(part[:, 1:4]).mean(axis=0)).tolist()
            tail = 100 * np.mean(part[:, 2] > 1.05), part[:, 2].max()
            cover = part[:, 4].mean()
            lines.append([name, len(part), forest, part[:, 1].max(), plain, *tail, stated, cover])
    header = ["Fits", "RMSE over ranger's", "Worst", "Over plain kriging's", "Over 1.05 (%)"]
    print_table([title, *header, "Worst", "Over validation's", "Cover (%)"], lines)


def accuracies(case: Case, forest: np.ndarray) -> list[float]:
    samples, points, rows, values = parted(case)
    kriger = fit_indicators(samples, classes=samples.values.astype(int).tolist())
    likeliest = kriger.predict(points, covariates=rows).probabilities.argmax(axis=1)
    return [
        np.mean(np.array(kriger.classes, float)[likeliest] == values),
        np.mean(forest == values),
    ]


def classes(title: str, cases: Sequence[Case], folder: Path) -> None:
    found = np.array(list(map(accuracies, cases, forests(cases, folder, True))))
    names, lines = np.array([case.name for case in cases]), []
    for name in [*dict.fromkeys(names), "All"]:
        ours, theirs = found[(names == name) | (name == "All")].mean(axis=0).tolist()
        lines.append([name, ours, theirs, ours / theirs, outcome(ours >= theirs)])
    print_table([title, "Share right", "ranger's", "Ratio", "At least level"], lines)


def measure(folder: Path) -> None:
    repeats = int(os.environ.get("SOILKRIGE_REPLICATES", "2"))
    for closed, surveys in enumerate((working_half(), list(closed_half()))):
        title, cases = "Closed half" if closed else "Working half", draws(surveys, SIZES, repeats)
        summary(title, list(map(scored, cases, forests(cases, folder))))
        noise = map(useless, draws(surveys, SIZES[:3], 1))
        summary(f"{title}, useless covariates", list(map(scored, noise)))
        labelled = draws(class_cases(bool(closed)), SIZES[1:], repeats)
        classes(f"{title}, classes", labelled, folder)
