"""Real surveys with their covariates, and simulated landscapes, parted into folds."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from osgeo import gdal, ogr

from support.data import gaussian_field, table

FOLDS = 5
Columns = dict[str, np.ndarray]


@dataclass(frozen=True)
class Case:
    """Columns of text are classes. Samples of fold -1 are never held out."""

    name: str
    points: np.ndarray
    values: np.ndarray
    columns: Columns
    folds: np.ndarray

    @property
    def splits(self) -> list[np.ndarray]:
        """Masks of the samples held out in turn."""
        return [self.folds == fold for fold in range(self.folds.max() + 1)]


def make_case(
    name: str,
    points: np.ndarray,
    values: np.ndarray,
    columns: Columns,
    held: np.ndarray | None = None,
) -> Case:
    """One sample with a value at each site, in random folds unless some are marked as `held`."""
    rows = np.flatnonzero(np.isfinite(values))
    rows = rows[np.unique(points[rows], axis=0, return_index=True)[1]]
    folds = np.random.default_rng(0).permutation(len(rows)) % FOLDS
    columns = {key: column[rows] for key, column in columns.items()}
    return Case(
        name, points[rows], values[rows], columns, folds if held is None else held[rows] - 1
    )


def tuning_surveys() -> Iterator[Case]:
    """The surveys on which the learner's design and constants were chosen."""
    meuse = table("meuse.csv")
    columns = {name: meuse[name] for name in ("dist", "elev")}
    columns |= {name: meuse[name].astype(str) for name in ("ffreq", "soil", "landuse")}
    for field in ("zinc", "copper", "cadmium"):
        yield make_case(f"Meuse ln {field}", _points(meuse), np.log(meuse[field]), columns)
    yield make_case("Meuse organic matter", _points(meuse), meuse["om"], columns)
    if not _shared():
        return
    cook = table(_shared() / "cook_farm_horizons.csv")
    columns = _bands("cook_farm_covariates.tif", _points(cook))
    units = _bands("cook_farm_soil_units.tif", _points(cook))["MUSYM"]
    columns["unit"] = np.where(np.isnan(units), "", units.astype(str))
    for depth in (5, 60):
        inside = (cook["top"] <= depth) & (depth < cook["bottom"])
        for field in ("bulk_density", "pH"):
            values = np.where(inside, cook[field], np.nan)
            yield make_case(f"Cook farm {field}, {depth} cm", _points(cook), values, columns)
    berne, columns = _berne()
    for field in ("ph.0.10", "ph.10.30"):
        values = np.where(berne["dataset"] == "calibration", berne[field], np.nan)
        yield make_case(f"Berne {field}, calibration", _points(berne), values, columns)


def untouched_surveys() -> Iterator[Case]:
    """Surveys and variables that played no part in the design."""
    parts = table("jura_prediction.csv"), table("jura_validation.csv")
    jura = {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}
    points = np.column_stack([jura["Xloc"], jura["Yloc"]])
    columns = {name: jura[name] for name in ("Landuse", "Rock")}
    for field in ("Cd", "Co", "Cr", "Cu", "Ni", "Pb", "Zn"):
        yield make_case(f"Jura ln {field}", points, np.log(jura[field]), columns)
    if not _shared():
        return
    amhara = table(_shared() / "amhara_points.csv")
    columns = _bands("amhara_covariates.tif", _points(amhara))
    yield make_case("Amhara organic matter", _points(amhara), amhara["SOM"], columns)
    maria = table(_shared() / "santa_maria_points.csv")
    columns = {"unit": _units("santa_maria_soil_map.gpkg", _points(maria)), "land": maria["LAND"]}
    for field in ("CLAY", "SAND", "ORCA"):
        yield make_case(f"Santa Maria {field}", _points(maria), maria[field], columns)
    berne, columns = _berne()
    for field in ("ph.30.50", "ph.50.100"):
        yield make_case(f"Berne {field}", _points(berne), berne[field], columns)
    for field in ("ph.0.10", "ph.10.30"):
        held = berne["dataset"] == "validation"
        yield make_case(f"Berne {field}, validation", _points(berne), berne[field], columns, held)


def working_half() -> list[Case]:
    """For small surveys and classes, the rule was worked out on these alone."""
    names = ("Meuse", "Cook", "Santa")
    return [c for c in (*tuning_surveys(), *untouched_surveys()) if c.name.startswith(names)]


def closed_half() -> Iterator[Case]:
    """Opened once that rule was settled. Edgeroi has no rasters, so texture stands in for them."""
    names = ("Jura", "Amhara", "Berne ph.30", "Berne ph.50")
    yield from (case for case in untouched_surveys() if case.name.startswith(names))
    if not _shared():
        return
    berne, columns = _berne()
    yield make_case("Berne ph.0.10", _points(berne), berne["ph.0.10"], columns)
    edgeroi = table(_shared() / "edgeroi_horizons.csv")
    points = np.column_stack([96.3e3 * edgeroi["lon"], 110.9e3 * edgeroi["lat"]])
    columns = {name: edgeroi[name] for name in ("clay", "sand", "silt")}
    for name, values in (("pH", edgeroi["pH"]), ("root of carbon", np.sqrt(edgeroi["carbon"]))):
        top = np.where(edgeroi["top"] == 0, values, np.nan)
        yield make_case(f"Edgeroi {name}", points, top, columns)


def class_cases(closed: bool) -> Iterator[Case]:
    """The values are the codes of classes."""

    def coded(name: str, points: np.ndarray, labels: np.ndarray, columns: Columns) -> Case:
        codes = np.unique(labels, return_inverse=True)[1]
        return make_case(name, points, np.where(labels == "", np.nan, codes), columns)

    if closed:
        jura = table("jura_prediction.csv")
        points = np.column_stack([jura["Xloc"], jura["Yloc"]])
        columns = {name: jura[name] for name in ("Cd", "Co", "Cr", "Cu", "Ni", "Pb", "Zn")}
        yield from (coded(f"Jura {it}", points, jura[it], columns) for it in ("Landuse", "Rock"))
    else:
        meuse = table("meuse.csv")
        columns = {name: meuse[name] for name in ("dist", "elev")}
        for field in ("soil", "ffreq", "lime"):
            yield coded(f"Meuse {field}", _points(meuse), meuse[field].astype(str), columns)
    if _shared() and closed:
        berne, columns = _berne()
        for field in ("dclass", "waterlog.100"):
            labels = np.char.replace(berne[field].astype(str), "nan", "")
            yield coded(f"Berne {field}", _points(berne), labels, columns)
    elif _shared():
        cook = table(_shared() / "cook_farm_horizons.csv")
        columns = _bands("cook_farm_covariates.tif", _points(cook))
        yield coded("Cook farm series", _points(cook), cook["series"], columns)


def drawn(case: Case, size: int, seed: int, most_held: int = 400) -> Case:
    """So many samples at random to learn from, and others held out."""
    rows = np.random.default_rng([seed, size, *case.name.encode()]).permutation(len(case.values))
    rows = rows[: size + most_held]
    columns = {key: column[rows] for key, column in case.columns.items()}
    held = np.arange(len(rows)) >= size
    return Case(case.name, case.points[rows], case.values[rows], columns, held - 1)


def landscape(kind: str, count: int, seed: int, held: int = 500) -> Case:
    """Eight covariates of several scales and a map of 12 units, acting in one of several ways."""
    generator = np.random.default_rng([seed, count, *kind.encode()])
    points = generator.uniform(0, 1000, (count + held, 2))

    def field(formula: str, columns: int | None = None) -> np.ndarray:
        return gaussian_field(points, formula, generator, columns)

    broad, fine = field("exponential(1, 250)", 4).T, field("exponential(1, 40)", 4).T
    centres = generator.uniform(0, 1000, (60, 2))
    units = np.linalg.norm(points[:, None] - centres, axis=2).argmin(axis=1) % 12
    effects = generator.normal(size=12)[units]
    signal = {
        "linear": broad[0] + 0.7 * fine[0] - 0.5 * fine[1],
        "curved": np.sin(2 * broad[0]) + np.abs(fine[0]) + 0.6 * fine[1] * broad[1],
        "stepped": (fine[0] > 0.3) * 1.5 + (broad[0] > 0) * (fine[1] > 0) * 1.5 + 0.4 * effects,
        "units": effects + 0.3 * fine[0] * (units % 2),
        "weak": 0.3 * np.tanh(2 * fine[0]) + 0.15 * effects,
    }[kind]
    values = signal + field("nugget(0.25) + spherical(0.5, 300)")
    columns = {f"band {band}": column for band, column in enumerate([*broad, *fine])}
    columns["band 4"] = np.exp(columns["band 4"])
    columns["unit"] = units.astype(str)
    return make_case(f"{kind}, {count}", points, values, columns, np.arange(len(points)) >= count)


def _shared() -> Path | None:
    folder = os.environ.get("SOILKRIGE_SURVEYS")
    return Path(folder) if folder else None


def _points(survey: Columns) -> np.ndarray:
    return np.column_stack([survey["x"], survey["y"]])


def _berne() -> tuple[Columns, Columns]:
    berne = table(_shared() / "berne_points.csv")
    names = list(berne)
    return berne, {name: berne[name] for name in names[names.index("timeset") :]}


def _bands(name: str, points: np.ndarray) -> Columns:
    raster = gdal.Open(str(_shared() / name))
    west, width, _, north, _, height = raster.GetGeoTransform()
    column, row = np.floor((points - (west, north)) / (width, height)).astype(int).T
    inside = (column >= 0) & (column < raster.RasterXSize) & (row >= 0) & (row < raster.RasterYSize)
    bands = {}
    for number in range(raster.RasterCount):
        band = raster.GetRasterBand(number + 1)
        values = band.ReadAsArray().astype(float)[row * inside, column * inside]
        known = inside & (values != band.GetNoDataValue())
        bands[band.GetDescription()] = np.where(known, values, np.nan)
    return bands


def _units(name: str, points: np.ndarray) -> np.ndarray:
    source = ogr.Open(str(_shared() / name))
    polygons = [(each["unit"], each.GetGeometryRef().Clone()) for each in source.GetLayer()]
    places = (ogr.CreateGeometryFromWkt(f"POINT ({x} {y})") for x, y in points)
    return np.array(
        [next((unit for unit, shape in polygons if shape.Contains(each)), "") for each in places]
    )
