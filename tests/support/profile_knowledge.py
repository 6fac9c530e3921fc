"""Depth, stocks and texture with each kind of knowledge, on land of a known truth.

Each case maps the same survey twice: with what the surveyor knows, and blind to it.
"""

from dataclasses import replace

import numpy as np

from soilkrige.core import (
    Barriers,
    FitOptions,
    Horizons,
    Samples,
    fit_depth,
    fit_stock,
    fit_texture,
)
from support.calibration import square
from support.profiles import Land

KNOWLEDGE = ("covariates", "non-detects", "bounds", "barriers", "errors", "bulks")
CASES = [
    *((method, kind) for method in ("depth", "stock") for kind in KNOWLEDGE),
    *(
        (method, kind)
        for method in ("texture", "texture in depth")
        for kind in ("covariates", "barriers", "bulks")
    ),
]
EDGES = np.array([0, 15, 40, 80])
INTERVALS = np.column_stack([EDGES[:-1], EDGES[1:]])
_WALL = np.array([(430, -3000), (430, 4000)], dtype=float)
_BLOCK, _BULK = 200, 120
_CENTRES = np.array([(x, y) for x in range(100, 1000, 200) for y in range(100, 1000, 200)], float)


def _stripes(points):
    return (np.sin(points[:, 1] / 37) * np.cos(points[:, 0] / 61))[:, None]


class _Field:
    def __init__(self, method, kind, seed):
        self.land, self.method, self.kind = Land("carbon", seed), method, kind

    def at(self, points):
        """By place, interval and component: carbon, or else the three fractions."""
        feature = {"covariates": 0.6 * _stripes(points), "barriers": 0.7 * (points[:, :1] > 430)}
        carbon = self.land.means(points, INTERVALS) * np.exp(feature.get(self.kind, 0))
        if not self.method.startswith("texture"):
            return (carbon - 5 * (self.kind == "bounds") * np.array([4, 2, 0.6])).clip(0)[..., None]
        own = self.land.factors(points)[4] + 0.4 * self.land.random.normal(size=len(points))
        parts = np.stack([np.exp(0.5 * own)[:, None] + 0 * carbon, 1 + 0 * carbon, carbon / 12], -1)
        return 100 * parts / parts.sum(axis=2, keepdims=True)

    def over(self, centres, side):
        steps = side * ((np.arange(7) + 0.5) / 7 - 0.5)
        offsets = np.stack(np.meshgrid(steps, steps), axis=-1).reshape(-1, 2)
        found = self.at((centres[:, None] + offsets).reshape(-1, 2))
        return found.reshape(len(centres), len(offsets), *found.shape[1:]).mean(axis=1)

    def survey(self, count):
        """The horizons with their knowledge and without, and their values by component."""
        random, kind = self.land.random, self.kind
        sites = random.uniform(0, 1000, (count, 2))
        values, points = self.at(sites), sites.repeat(3, axis=0)
        rows = Samples(points, np.zeros(len(points)))
        if kind == "bulks":
            # A third of the profiles are single cores, which tell the nugget.
            bulked = np.arange(count) % 3 > 0
            values[bulked] = self.over(sites[bulked], _BULK)
            areas = [square(e, _BULK) if b else e for e, b in zip(points, bulked.repeat(3))]
            rows = Samples.bulked(areas, rows.values)
        values = self.land.measured(values).reshape(len(points), -1)
        known, seen = {}, values[:, 0]
        if kind == "errors":
            poor = (np.arange(count) % 3 == 0)[:, None] * 0.35 * seen.reshape(-1, 3).mean(axis=0)
            seen = np.abs(seen + poor.ravel() * random.normal(size=len(seen)))
            known["errors"] = poor.ravel() ** 2
        elif kind == "non-detects":
            limit = np.quantile(seen, 0.45)
            seen, known["censoring"] = seen.clip(limit), -1 * (seen < limit)
        elif kind == "barriers":
            known["barriers"] = Barriers(sites, [_WALL])
        depths = np.tile(INTERVALS, (count, 1)).T
        informed = Horizons.of(replace(rows, values=seen, **known), *depths)
        return informed, Horizons(points, *depths, informed.rows.substituted), values

    def fit(self, horizons, values, informed):
        covariates = _stripes if informed and self.kind == "covariates" else None
        options = FitOptions(minimum=0 if informed and self.kind == "bounds" else None)
        if self.method == "depth":
            return fit_depth(horizons, options, covariates=covariates, intervals=INTERVALS)
        if self.method == "stock":
            density = Horizons(horizons.points, horizons.top, horizons.bottom, 1 + 0 * horizons.top)
            return fit_stock(horizons, density, None, (0, 80), model=options, covariates=covariates)
        if self.method == "texture":
            top = horizons.top == 0
            return fit_texture(horizons.rows.take(top), *values[top].T, covariates=covariates)
        return fit_texture(horizons, *values.T, covariates=covariates, intervals=INTERVALS)

    def mapped(self, truth):
        """Of the values by place, interval and component, what the method estimates."""
        if self.method == "stock":
            return truth[:, :, 0] @ np.diff(EDGES) / 10
        return (truth[:, 0] if self.method == "texture" else truth).ravel()


def surveyed(kind, seed):
    """The horizons of 60 profiles with their knowledge, and some other places."""
    field = _Field("depth", kind, seed)
    return field.survey(60)[0], field.land.random.uniform(0, 1000, (400, 2))


def outcomes(method, kind, seeds, count=60):
    """The RMSE over that of the blind map; and the bias and the coverage of 90 % limits in %, at
    points and over blocks.
    """
    rows = []
    for seed in seeds:
        field = _Field(method, kind, seed)
        informed, blind, values = field.survey(count)
        targets = field.land.random.uniform(0, 1000, (200, 2))
        truths = field.land.measured(field.at(targets)), field.over(_CENTRES, _BLOCK)
        predictor, (truth, means) = field.fit(informed, values, True), map(field.mapped, truths)
        found, blocks = predictor.predict(targets), predictor.predict(_CENTRES, block_size=_BLOCK)
        rival = field.fit(blind, values, False).predict(targets)
        row = [np.mean((each.estimate.ravel() - truth) ** 2) for each in (found, rival)]
        for each, true in ((found, truth), (blocks, means)):
            lower, upper = map(np.ravel, each.limits())
            # Of texture the last component, clay, since the three always sum to 100.
            last = slice(2, None, 3) if predictor.components else slice(None)
            inside = np.mean((lower <= true) & (true <= upper))
            row += [each.estimate.ravel()[last].mean(), true[last].mean(), inside]
        rows.append(row)
    ours, theirs, *rest = np.mean(rows, axis=0)
    estimates, truths, inside = np.reshape(rest, (2, 3)).T
    return np.sqrt(ours / theirs), 100 * (estimates / truths - 1), 100 * inside
