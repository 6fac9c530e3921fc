"""What a soil map gains over kriging without it, on held-out points, and what a false one costs.

Everything is fitted anew to each training set, the types of the lines too.
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
from covariate_cases import Case, make_case, tuning_surveys, untouched_surveys
from osgeo import gdal, ogr

from harness import outcome, print_table, run_r
from soilkrige.core import Samples, Table, fit_kriging, fit_soil_map
from support.data import MEUSE_SOIL_MAP
from support.mosaics import Mosaic

SoilMap = dict[str, list[list[np.ndarray]]]
Mapped = tuple[Case, SoilMap]
# Apart from the seeds that the tests and the development used.
FIRST_SEED = 7000
JURA = "data(jura); cat(t(cbind(jura.grid$Xloc, jura.grid$Yloc, as.integer(jura.grid$Rock))))"


def read_map(source: ogr.DataSource, field: str, layer: str | int = 0) -> SoilMap:
    found: SoilMap = {}
    for feature in source.GetLayer(layer):
        for part in ogr.ForceToMultiPolygon(feature.GetGeometryRef().Clone()):
            rings = [np.array(ring.GetPoints())[:, :2] for ring in part]
            found.setdefault(str(feature[field]), []).append(rings)
    return found


def traced(raster: gdal.Dataset) -> SoilMap:
    source = ogr.GetDriverByName("Memory").CreateDataSource("")
    layer, band = source.CreateLayer("units"), raster.GetRasterBand(1)
    layer.CreateField(ogr.FieldDefn("unit", ogr.OFTInteger))
    gdal.Polygonize(band, band.GetMaskBand(), layer, 0)
    return read_map(source, "unit")


def jura_map(folder: Path) -> SoilMap:
    """gstat's grid of the rocks, whose cells are 0.05 km wide."""
    *places, rocks = np.reshape(run_r(JURA, folder), (-1, 3)).T
    columns, rows = (np.round((each - each.min()) / 0.05).astype(int) for each in places)
    cells = np.zeros((rows.max() + 1, columns.max() + 1))
    cells[rows, columns] = rocks
    raster = gdal.GetDriverByName("MEM").Create("", *cells.shape[::-1])
    raster.SetGeoTransform((places[0].min() - 0.025, 0.05, 0, places[1].min() - 0.025, 0, 0.05))
    raster.GetRasterBand(1).WriteArray(cells)
    raster.GetRasterBand(1).SetNoDataValue(0)
    return traced(raster)


def surveys(cases: Iterable[Case], folder: Path) -> Iterator[Mapped]:
    """Those that have a map, without their other covariates."""
    shared, (meuse, layer) = (
        os.environ.get("SOILKRIGE_SURVEYS"),
        MEUSE_SOIL_MAP.split("|layername="),
    )
    maps = {
        "Meuse": lambda: read_map(ogr.Open(meuse), "unit", layer),
        "Cook": lambda: traced(gdal.Open(f"{shared}/cook_farm_soil_units.tif")),
        "Jura": lambda: jura_map(folder),
        "Santa": lambda: read_map(ogr.Open(f"{shared}/santa_maria_soil_map.gpkg"), "unit"),
    }
    for case in cases:
        if read := maps.get(case.name.split()[0]):
            yield replace(case, columns={}), read()


def mosaic(seed: int, step: float, stray: float, slope: float, count: int = 300) -> Mapped:
    land = Mosaic(seed, step, stray, slope)
    drawn = land.drawn(count + 1000)
    columns = {"covariate": land.covariate(drawn.points)[:, 0]} if slope else {}
    name = f"Levels {step} apart, lines {stray} m off" + ", a covariate" * bool(slope)
    case = make_case(name, drawn.points, drawn.values, columns, np.arange(len(drawn)) >= count)
    return case, land.soil_map


def shuffled(case: Case, seed: int) -> SoilMap:
    """A mosaic over the survey, that has nothing to do with its soil."""
    low, sides = case.points.min(axis=0), np.ptp(case.points, axis=0)
    return {
        unit: [[low + (ring / 1000 * 1.02 - 0.01) * sides for ring in each] for each in polygons]
        for unit, polygons in Mosaic(seed).soil_map.items()
    }


def held_out(case: Case, soil_map: SoilMap | None, method: str | None = None) -> np.ndarray:
    """Rows of squared errors, and of those over their variances."""
    table, parts = Table.of(case.columns) if case.columns else None, []
    for held in case.splits:
        samples = Samples(case.points[~held], case.values[~held], table=table and table.take(~held))
        kriger = (
            fit_soil_map(samples, soil_map, method=method) if soil_map else fit_kriging(samples)
        )
        found = kriger.predict(case.points[held], covariates=table and table.take(held))
        squares = (case.values[held] - found.estimate) ** 2
        parts.append([squares, squares / found.variance])
    return np.hstack(parts)


def compare(case: Case, soil_map: SoilMap, seed: int) -> list[float]:
    plain, (ours, msdr) = held_out(case, None)[0].mean(), held_out(case, soil_map).mean(axis=1)
    # Stratified kriging cannot learn from covariates.
    bare = replace(case, columns={})
    rivals = held_out(bare, soil_map, "stratified"), held_out(case, shuffled(case, seed))
    stratified, false = (each[0].mean() for each in rivals)
    return [*np.sqrt(np.array([ours, stratified, false]) / plain).tolist(), float(msdr)]


def report(title: str, rows: Iterable[tuple[str, list[float]]]) -> None:
    found = []

    def lines() -> Iterator[list[object]]:
        for name, figures in rows:
            found.append(figures)
            yield [name, *figures, outcome(figures[2] <= 1.02)]
        means = np.exp(np.log(found).mean(axis=0)).tolist()
        yield ["Geometric mean", *means, outcome(means[2] <= 1.02)]

    header = ["Refined", "Stratified", "Refined, a shuffled map", "MSDR", "Shuffled ≤ 1.02"]
    print_table([f"{title}: RMSE over that without the map", *header], lines())


def mosaics(first_seed: int, repeats: int) -> Iterator[tuple[str, list[float]]]:
    for kind in ((0.5, 0, 0), (1, 0, 0), (3, 0, 0), (3, 30, 0), (1, 0, 1.5), (3, 30, 1.5)):
        lands = [(*mosaic(seed, *kind), seed + 500) for seed in first_seed + np.arange(repeats)]
        yield lands[0][0].name, np.mean([compare(*each) for each in lands], axis=0).tolist()


def small_mosaics(repeats: int) -> Iterator[list[object]]:
    """Maps that tell, that do not, and whose lines are misplaced, with the worst survey of each."""
    kinds = (
        ("Unequal units, levels as varied as the rest", {"unequal": True}, (60, 200)),
        ("A map that says nothing", {"step": 0}, (60, 200)),
        ("Levels 3 apart, lines 30 m off", {"step": 3, "stray": 30}, (300,)),
    )
    for name, kind, counts in kinds:
        for count in counts:
            found = []
            for seed in FIRST_SEED + count + np.arange(repeats):
                land = Mosaic(seed, **kind)
                kriger, held = fit_soil_map(land.drawn(count), land.soil_map), land.drawn(1000)
                ours, plain = (it.predict(held.points) for it in (kriger, kriger.without_map))
                squares, rival = ((held.values - it.estimate) ** 2 for it in (ours, plain))
                low, high = ours.limits(90)
                cover = 100 * np.mean((low <= held.values) & (held.values <= high))
                ratio = (squares.mean() / rival.mean()) ** 0.5
                found.append([ratio, np.mean(squares / ours.variance), cover])
            yield [name, count, max(found)[0], *np.mean(found, axis=0).tolist()]


def measure(folder: Path) -> None:
    for title, cases in (("Tuned on", tuning_surveys()), ("Untouched", untouched_surveys())):
        mapped = enumerate(surveys(cases, folder), FIRST_SEED)
        report(title, ((case.name, compare(case, it, seed)) for seed, (case, it) in mapped))
    report("Mosaics", mosaics(FIRST_SEED, 4))
    header = ["Samples", "Worst", "RMSE over that without the map", "MSDR", "Cover (%)"]
    print_table(["Mosaic", *header], small_mosaics(6))
