"""Kriging with a soil map: types, errors in the zones, two real surveys, and speed.

The landscapes are those of tests/support/landscapes.py, with everything fitted automatically. Their
zones are the true ones, and their errors are taken at independent points.
"""

from __future__ import annotations

import os
import re
from collections import Counter
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
from qgis.core import QgsGeometry, QgsPointXY, QgsRectangle, QgsVectorLayer
from scipy.spatial import cKDTree

from harness import outcome, print_table, seconds, write_survey
from soilkrige.core import classify_delineations, fit_soil_map
from soilkrige.core.assessment.cross_validation import Validation
from support.data import MEUSE, MEUSE_SOIL_MAP
from support.landscapes import (
    DESIGNED_ON,
    KINDS,
    SET_ASIDE,
    SIDE,
    Straying,
    landscape,
    random_field,
)
from support.runs import make_layer, run

FIRST_SEED = 5000
CLASSIFIED, KRIGED = 36, 8
THRESHOLD = 50 * 2**0.5
# Contrasts in standard deviations, with samples a square kilometre.
SETTINGS, REPEATS = tuple(product((3, 8), (4, 15))), 5
RIVALS = ("ordinary", "stratified", "published", "refined")


def types() -> None:
    counts: Counter[tuple[str, str]] = Counter()
    for seed in range(FIRST_SEED, FIRST_SEED + CLASSIFIED):
        land = landscape(seed, checks=1)
        for each in classify_delineations(
            land.samples, land.soil_map, threshold=THRESHOLD
        ).delineations:
            counts[land.types[each.unit_a, each.unit_b], each.type] += 1
    rows = []
    for kind in KINDS:
        found = [counts[kind, each] for each in KINDS]
        share = counts[kind, kind] / sum(found)
        rows.append([kind, *found, 100 * share, f"90: {outcome(share >= 0.9)}"])
    print_table(["True type", *KINDS, "Right (%)", "Target"], rows)


def calibrated(msdr: float) -> str:
    return f"0.8 to 1.25: {outcome(0.8 <= msdr <= 1.25)}"


def courses(title: str, kinds: tuple[tuple[str, int], ...]) -> None:
    """Points and blocks by the boundary's course, and points by contrast and density too."""
    found = np.empty((len(kinds), len(SETTINGS), REPEATS, 4))
    for seed, place in enumerate(np.ndindex(found.shape[:3]), FIRST_SEED):
        land = Straying(seed, *kinds[place[0]], *SETTINGS[place[1]])
        kriger = land.kriger()
        found[place] = *land.point_errors(kriger), *land.block_errors(kriger, 300)
    names = [f"{course}, {period} m" if period > 1 else course for course, period in kinds]
    rows = []
    for name, each in zip([*names, "All"], [*found.mean(axis=2), found.mean(axis=(0, 2))]):
        mse, msdr, _, blocks = each.mean(axis=0).tolist()
        rows.append([name, mse, *each[:, 1].tolist(), msdr, calibrated(msdr), blocks])
    settings = [f"MSDR: step {step}, {density}/km²" for step, density in SETTINGS]
    print_table([title, "Zone MSE", *settings, "MSDR", "Target", "MSDR of 300 m blocks"], rows)


def errors() -> None:
    """Means over the landscapes of each one's figures, so that no strong contrast dominates."""
    rows = []
    for number in range(KRIGED):
        others = np.random.default_rng(number).choice(KINDS, number % 4).tolist()
        land = landscape(FIRST_SEED + number, [*others, "inaccurate"], checks=8000)
        kriger = fit_soil_map(land.samples, land.soil_map, threshold=THRESHOLD)
        krigers = [kriger.without_map, *map(kriger.methods.build, RIVALS[1:3]), kriger]
        points = land.validation.points
        predictions = [each.krige(points) for each in krigers]
        inside, outside = (
            [Validation(land.validation.take(part), each.take(part)) for each in predictions]
            for part in (land.in_zone, ~land.in_zone)
        )
        plain, stratified, published, refined = (each.mse for each in inside)
        elsewhere = outside[3].mse / min(outside[0].mse, outside[1].mse)
        rows.append(
            [
                *(plain, stratified, published, refined),
                *(each.msdr for each in inside[1:]),
                *(refined / stratified, refined / plain, elsewhere),
            ]
        )
    header = ["Zone MSE: ordinary", *RIVALS[1:], "MSDR: stratified", *RIVALS[2:]]
    header += ["Refined / stratified", "Refined / ordinary", "Elsewhere: refined / the better"]
    means = np.mean(rows, axis=0).tolist()
    print_table(
        ["Landscape", *header], [*([n, *row] for n, row in enumerate(rows, 1)), ["Mean", *means]]
    )
    msdr, to_stratified, to_plain, elsewhere = means[-4:]
    print_table(
        ["Refined, mean of the landscapes", "Value", "Target"],
        [
            ("Zone MSE over stratified", to_stratified, f"≤ 0.8: {outcome(to_stratified <= 0.8)}"),
            ("Zone MSE over ordinary", to_plain, f"< 1: {outcome(to_plain < 1)}"),
            ("Zone MSDR", msdr, calibrated(msdr)),
            ("MSE elsewhere over the better", elsewhere, f"≤ 1.05: {outcome(elsewhere <= 1.05)}"),
        ],
    )


def real_survey(title: str, folder: Path, **parameters: object) -> None:
    """The table of the algorithm's own report."""
    result = run("krigesoilmap", REPORT=folder / "report.html", **parameters)
    page = Path(result["REPORT"]).read_text("utf-8")
    table = page.split("Does the soil map help?")[1].split("</table>")[0]
    header, *rows = (re.findall(r"<t[dh]\b[^>]*>([^<]*)<", row) for row in table.split("<tr")[1:])
    print_table([title, *header[1:]], rows)
    print("\n" + re.search(r"The soil map (does not|may|helps).*", result.log)[0])


def speed(folder: Path) -> None:
    """A mosaic of 1,000 polygons in 8 units, drawn up to some tens of metres from the truth."""
    random = np.random.default_rng(FIRST_SEED)
    centres, points = random.uniform(0, SIDE, (1000, 2)), random.uniform(0, SIDE, (2500, 2))
    units, tree = random.integers(8, size=len(centres)), cKDTree(centres)
    square = QgsGeometry.fromRect(QgsRectangle(0, 0, SIDE, SIDE))
    mosaic = QgsGeometry.fromMultiPointXY([QgsPointXY(*each) for each in centres.tolist()])
    cells = [
        cell.intersection(square) for cell in mosaic.voronoiDiagram(square).asGeometryCollection()
    ]
    inside = [cell.pointOnSurface().asPoint() for cell in cells]
    labels = [f"U{units[tree.query((each.x(), each.y()))[1]]}" for each in inside]
    soil_map, rows = make_layer("Polygon", cells, "EPSG:32631", unit=labels), []
    for stray in (0, 40):
        moved = points + stray * np.column_stack(
            [random_field(random, 300, 5)(points) for _ in "xy"]
        )
        values = 30 + 12 * units[tree.query(moved)[1]] + 4 * random_field(random, 600)(points)
        values += random.normal(0, 2, len(points))
        common = {
            "INPUT": write_survey(folder, "survey", points, z=values),
            "FIELD": "z",
            "EXTENT": f"0,{SIDE},0,{SIDE}",
            "CELL_SIZE": 10,
        }
        plain = seconds(partial(run, "krige", **common), 1)
        ours = seconds(
            partial(run, "krigesoilmap", SOIL_MAP=soil_map, UNIT_FIELD="unit", **common), 1
        )
        title = f"2,500 samples, 1,000 polygons, 10⁶ cells; lines off by {stray} m"
        rows.append([title, ours, plain, ours / plain, f"≤ 4: {outcome(ours <= 4 * plain)}"])
    print_table(["Work", "krigesoilmap (s)", "krige (s)", "Ratio", "Target"], rows)


def measure(folder: Path) -> None:
    types()
    errors()
    courses("Courses designed on", DESIGNED_ON)
    courses("Courses set aside", SET_ASIDE)
    courses("An exact line", (("exact", 1),))
    surveys = os.environ.get("SOILKRIGE_SURVEYS")
    if surveys:
        table = Path(surveys, "santa_maria_points.csv").resolve().as_uri()
        points = QgsVectorLayer(f"{table}?xField=x&yField=y&crs=EPSG:32722", "", "delimitedtext")
        soil_map = f"{surveys}/santa_maria_soil_map.gpkg"
        real_survey(
            "Santa Maria clay",
            folder,
            INPUT=points,
            FIELD="CLAY",
            SOIL_MAP=soil_map,
            UNIT_FIELD="um",
        )
    real_survey(
        "Meuse zinc", folder, INPUT=MEUSE, FIELD="zinc", SOIL_MAP=MEUSE_SOIL_MAP, UNIT_FIELD="unit"
    )
    speed(folder)
