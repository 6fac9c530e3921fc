"""Surveys, real and simulated."""

import csv
import os
import re
from pathlib import Path

import numpy as np
import pytest
from scipy.linalg import cholesky

from soilkrige.core import Samples, parse_formula

ROOT = Path(__file__).resolve().parents[2]
DATA = ROOT / "tests" / "data"
MEUSE = f"{ROOT}/examples/meuse.gpkg|layername=samples"
MEUSE_AREA = f"{ROOT}/examples/meuse.gpkg|layername=area"
MEUSE_SOIL_MAP = f"{ROOT}/examples/meuse.gpkg|layername=soil_map"
MEUSE_DISTANCE = f"{ROOT}/examples/meuse_distance.tif"
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def snippets(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```$", page.read_text("utf-8"), re.MULTILINE | re.DOTALL
    )


def survey_path(name):
    """A file of other people's data; the test is skipped where those are not at hand."""
    folder = os.environ.get("SOILKRIGE_SURVEYS")
    if not folder:
        pytest.skip("SOILKRIGE_SURVEYS is not set")
    return Path(folder) / name


def table(path):
    """A CSV file's columns: floats, with NaN for blanks, where they are numbers."""
    with open(DATA / path, encoding="latin-1") as file:
        rows = list(csv.DictReader(file))
    columns = {}
    for name in rows[0]:
        try:
            columns[name] = np.array([float(row[name] or "nan") for row in rows])
        except ValueError:
            columns[name] = np.array([row[name] for row in rows])
    return columns


def samples_from(path, field, x="x", y="y"):
    columns = table(path)
    known = np.isfinite(columns[field])
    return Samples(np.column_stack([columns[x], columns[y]])[known], columns[field][known])


def meuse(field="zinc", log=False):
    samples = samples_from("meuse.csv", field)
    return samples.with_values(np.log(samples.values)) if log else samples


def gaussian_field(points, formula, random, count=None):
    """Exact zero-mean values of a bounded model; with `count`, a column for each realization."""
    model = parse_formula(formula)
    lags = points[:, None] - points
    covariance = model.sill * (1 + 1e-10 * np.eye(len(points))) - model.semivariance(
        lags[..., 0], lags[..., 1]
    )
    return cholesky(covariance, lower=True) @ random.normal(
        size=(len(points), count) if count else len(points)
    )


def simulated(count, formula, seed=0, side=1000.0):
    random = np.random.default_rng(seed)
    points = random.uniform(0, side, (count, 2))
    return Samples(points, gaussian_field(points, formula, random))
