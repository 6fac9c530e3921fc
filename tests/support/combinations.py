"""Every mapper with every kind of knowledge: the source of a test and of the manual's table."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import combinations

import numpy as np
from osgeo import gdal, osr

from soilkrige.core import Grid
from support.data import gaussian_field
from support.runs import TEMPORARY, Result, box, make_layer, point_layer, run

SIDE, CELL, ORIGIN = 1000.0, 50.0, np.array([180_000.0, 330_000.0])
GRID = Grid(ORIGIN[0], ORIGIN[1] + SIDE, CELL, 20, 20)
CELLS = GRID.centres() - ORIGIN
_GENERATOR = np.random.default_rng(3)
SITES = np.sort(_GENERATOR.choice(len(CELLS), 64, replace=False))
SMOOTH = 20 + gaussian_field(CELLS, "exponential(9, 300)", _GENERATOR)
STRIPES = np.sin(CELLS[:, 1] / 37) * np.cos(CELLS[:, 0] / 61)
UNITS = (CELLS // 200).sum(axis=1) % 2
EAST = CELLS[:, 0] > SIDE / 2
QUARTERS = [(x, y, x + 500, y + 500) for x in (0, 500) for y in (0, 500)]

_HORIZONS = {"TOP_FIELD": "top", "BOTTOM_FIELD": "bottom", "DEPTHS": "0 30"}
# What each mapper needs beside the samples, the cells and the field z.
NEEDS = {
    "krige": {},
    "krigemany": {"FIELD": None, "FIELDS": ["z"], "OUTPUT_FOLDER": TEMPORARY, "EXTENT": None},
    "cokrige": {"COVARIABLES": ["helper"]},
    "krigesoilmap": {},
    "indicatorkrige": {},
    "disjunctivekrige": {"POLYNOMIALS": 8},
    "simulate": {"REALIZATIONS": 60, "ESTIMATE": TEMPORARY},
    "krigedepth": _HORIZONS,
    "stock": {**_HORIZONS, "DENSITY": 1.0, "CONTENT_UNIT": 1},
    "krigetexture": {"FIELD": None, "CLAY_FIELD": "z", "SILT_FIELD": "silt", "SAND_FIELD": "sand"},
}
PROBABILISTIC = ("indicatorkrige", "disjunctivekrige")


def mappers(provider):
    """Every algorithm that maps what was measured at samples."""
    outputs = {"ESTIMATE", "PROBABILITY", "OUTPUT_FOLDER"}
    return [
        each.name()
        for each in provider.algorithms()
        if any(
            e.name() in outputs and e.createByDefault()
            for e in each.destinationParameterDefinitions()
        )
        and each.parameterDefinition("CELL_SIZE")
        and each.parameterDefinition("INPUT")
    ]


def polygons(boxes, **columns):
    corners = np.tile(ORIGIN, 2)
    return make_layer("Polygon", [box(*(corners + each)) for each in boxes], **columns)


def soil_map():
    squares = [(x, y, x + 200, y + 200) for x in range(0, 1000, 200) for y in range(0, 1000, 200)]
    labels = ["ab"[(x + y) // 200 % 2] for x, y, _, _ in squares]
    return {"SOIL_MAP": polygons(squares, unit=labels), "UNIT_FIELD": "unit"}


def stripes(folder):
    path = str(folder / "stripes.tif")
    dataset = gdal.GetDriverByName("GTiff").Create(path, 20, 20, 1, gdal.GDT_Float32)
    dataset.SetGeoTransform((GRID.west, CELL, 0, GRID.north, 0, -CELL))
    dataset.SetProjection(osr.GetUserInputAsWKT("EPSG:28992"))
    dataset.GetRasterBand(1).WriteArray(STRIPES.reshape(20, 20))
    return {"COVARIATES": [path]}


def wall():
    x, south = ORIGIN[0] + SIDE / 2, ORIGIN[1]
    line = f"LINESTRING({x} {south - 3 * SIDE}, {x} {south + 4 * SIDE})"
    return {"BARRIERS": make_layer("LineString", [line])}


def plots():
    return {"SUPPORTS": polygons([(*each - 24, *each + 24) for each in CELLS[SITES[::2]]])}


@dataclass
class Land:
    """A field with the features that some kinds of knowledge are about, and its survey."""

    kinds: tuple[str, ...]
    truth: np.ndarray = field(init=False)

    def __post_init__(self):
        features = {"Covariates": 9 * STRIPES, "Soil map": 9 * UNITS, "Barriers": 12 * EAST}
        self.truth = SMOOTH + sum(features.get(each, 0) for each in self.kinds)
        if "Bounds" in self.kinds:
            self.truth = np.maximum(self.truth - np.quantile(self.truth, 0.25), 0)
        self.threshold = float(np.quantile(self.truth, 0.5).round(1))

    def samples(self, layers):
        values, noise = self.truth[SITES].copy(), np.zeros(len(SITES))
        if "Error field" in self.kinds:
            noise[1::5] = 150.0
            values[1::5] = np.abs(values[1::5] + 12 * (-1) ** np.arange(len(values[1::5])))
        texts = [f"{each:.4f}" for each in values]
        if "Non-detects" in self.kinds:
            limit = np.quantile(values, 0.7)
            for row in range(0, len(values), 2):
                texts[row] = f"<{limit:.2f}" if values[row] < limit else texts[row]
        helper = self.truth[SITES] + np.random.default_rng(1).normal(0, 2, len(SITES))
        columns = {"z": texts, "noise": noise, "helper": helper, "silt": 30 - 0.1 * helper}
        columns["sand"] = 100 - values - columns["silt"]
        columns = {name: list(np.asarray(each).tolist()) * layers for name, each in columns.items()}
        top = np.repeat(15.0 * np.arange(layers), len(SITES))
        depths = {"top": top, "bottom": top + 15} if layers > 1 else {}
        return point_layer(np.tile(ORIGIN + CELLS[SITES], (layers, 1)), **columns, **depths)

    def parameters(self, mapper, folder, *known):
        """To map it with the kinds of knowledge that are `known`."""
        (west, south), (east, north) = ORIGIN, ORIGIN + SIDE
        given = {
            "INPUT": self.samples(2 if "TOP_FIELD" in NEEDS[mapper] else 1),
            "FIELD": "z",
            "CELL_SIZE": CELL,
            "EXTENT": f"{west},{east},{south},{north}",
            "BELOW_LIMIT": 1,
            **NEEDS[mapper],
        }
        if mapper == "krigemany":
            given["PARCELS"] = polygons([(0, 0, SIDE, SIDE)])
        if mapper == "krigesoilmap":
            halves = polygons([(0, 0, SIDE, 500), (0, 500, SIDE, SIDE)], unit="ab")
            given.update(SOIL_MAP=halves, UNIT_FIELD="unit")
        if mapper in PROBABILISTIC:
            given["THRESHOLDS"] = str(self.threshold)
        for kind in known:
            given.update(KINDS[kind].inputs(self, mapper, folder))
        return given


class Mapped:
    """A run, with `cells` that rise with the field: its estimates, or else its probabilities."""

    def __init__(self, land, mapper, folder, *known):
        self.land, self.mapper = land, mapper
        self.result = run(mapper, REPORT=None, **land.parameters(mapper, folder, *known))
        self.cells = self.raster("PROBABILITY" if mapper in PROBABILISTIC else "ESTIMATE")

    def raster(self, name):
        """Of several bands the last, which for texture is clay."""
        result = self.result
        if self.mapper == "krigemany" and name == "LOWER":
            return result.column("lower")
        if self.mapper == "krigemany":
            ending = {"ESTIMATE": "", "PROBABILITY": "_probability"}[name]
            result = Result({name: result.column("file")[0].replace(".tif", f"{ending}.tif")})
        return result.raster(name).reshape(-1, len(CELLS))[-1]

    @property
    def skill(self):
        """The correlation with the truth, away from the samples."""
        others = np.setdiff1d(np.arange(len(CELLS)), SITES)
        cells, truth = self.cells[others], self.land.truth[others]
        return np.corrcoef(cells, truth)[0, 1] if np.ptp(cells) else 0.0


def nearer_the_truth(informed, blind):
    assert informed.skill > blind.skill


def sharper_at_the_wall(informed, blind):
    def step(mapped):
        cells = mapped.cells.reshape(20, 20)
        return (cells[:, 10] - cells[:, 9]).mean()

    if "Blocks" in informed.land.kinds:
        # Those beside the wall hold both sides of it.
        assert not np.allclose(informed.cells, blind.cells)
        assert informed.skill > blind.skill - 0.02
    else:
        assert step(informed) > step(blind)


def lower_than_at_the_limits(informed, blind):
    assert informed.cells.mean() < blind.cells.mean()


def inside_the_bounds(informed, blind):
    assert informed.raster("LOWER").min() >= 0
    assert informed.cells.min() >= 0
    assert not np.allclose(informed.cells, blind.cells)


def looser_at_the_plots(informed, blind):
    """A plot's mean is not the value at its centre, which the map therefore need not take."""
    assert np.abs(informed.cells - blind.cells)[SITES[::2]].max() > 1e-3 * blind.cells.std()
    assert informed.skill > blind.skill - 0.1


def smoother(informed, blind):
    def roughness(mapped):
        return np.abs(np.diff(mapped.cells.reshape(20, 20))).mean()

    assert roughness(informed) < 0.9 * roughness(blind)


def means_of_the_map(informed, _):
    if informed.mapper == "simulate":
        found = informed.result.column("above", "AREAS")
    else:
        names = {"krigetexture": "clay", **dict.fromkeys(PROBABILISTIC, "probability")}
        found = informed.result.column(names.get(informed.mapper, "estimate"))
    inside = [((each[:2] < CELLS) & (each[2:] > CELLS)).all(axis=1) for each in QUARTERS]
    assert np.corrcoef(found, [informed.cells[each].mean() for each in inside])[0, 1] > 0.8


def probable_where_high(informed, _):
    probabilities = informed.raster("PROBABILITY")
    assert 0 <= probabilities.min() < 0.2
    assert 0.8 < probabilities.max() <= 1
    assert np.corrcoef(probabilities, informed.land.truth)[0, 1] > 0.4


def _targets(land, mapper, _):
    above = {"THRESHOLDS": str(land.threshold)} if mapper == "simulate" else {}
    return {"TARGETS": polygons(QUARTERS), **above}


def _threshold(land, mapper, _):
    # A content of 1 % in 30 cm of density 1 is a stock of 30 t/ha.
    return {"THRESHOLDS": str(land.threshold * (30 if mapper == "stock" else 1))}


@dataclass(frozen=True)
class Kind:
    """Its `parameter`, all its `inputs`, and a `check` of a run with it against one without."""

    parameter: str
    inputs: Callable
    check: Callable


KINDS = {
    "Covariates": Kind("COVARIATES", lambda _, __, folder: stripes(folder), nearer_the_truth),
    "Soil map": Kind("SOIL_MAP", lambda *_: soil_map(), nearer_the_truth),
    "Non-detects": Kind("BELOW_LIMIT", lambda *_: {"BELOW_LIMIT": 3}, lower_than_at_the_limits),
    "Bounds": Kind("MINIMUM", lambda *_: {"MINIMUM": 0, "LOWER": TEMPORARY}, inside_the_bounds),
    "Barriers": Kind("BARRIERS", lambda *_: wall(), sharper_at_the_wall),
    "Error field": Kind("ERROR_FIELD", lambda *_: {"ERROR_FIELD": "noise"}, nearer_the_truth),
    "Bulked": Kind("SUPPORTS", lambda *_: plots(), looser_at_the_plots),
    "Targets": Kind("TARGETS", _targets, means_of_the_map),
    "Blocks": Kind("BLOCK_SIZE", lambda *_: {"BLOCK_SIZE": 200}, smoother),
    "Thresholds": Kind("THRESHOLDS", _threshold, probable_where_high),
}
# Declared for the sake of other choices or methods, and refused when the run is made.
REFUSED = {("krigetexture", "Non-detects")}
# Had by other means than the parameter.
OTHERWISE = {("krigemany", "Bounds"): "from the unit", ("krigemany", "Targets"): "parcels"}


def takes(provider, mapper, kind):
    declared = provider.algorithm(mapper).parameterDefinition(KINDS[kind].parameter)
    return declared is not None and (mapper, kind) not in REFUSED


def seeded_pairs(provider, mapper, count):
    pairs = list(combinations([each for each in KINDS if takes(provider, mapper, each)], 2))
    generator = np.random.default_rng(list(mapper.encode()))
    return [pairs[each] for each in generator.permutation(len(pairs))[:count]]


def manual_table(provider):
    def cell(mapper, kind):
        return "yes" if takes(provider, mapper, kind) else OTHERWISE.get((mapper, kind), "–")

    rows = [["Algorithm", *KINDS], ["---"] * (1 + len(KINDS))]
    rows += [[f"`{mapper}`", *(cell(mapper, kind) for kind in KINDS)] for mapper in NEEDS]
    return "".join(f"| {' | '.join(row)} |\n" for row in rows)
