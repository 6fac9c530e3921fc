"""Surveys of a known truth in which values are censored, or held within bounds.

The land is that of `support.calibration`, with a tenth of its variance as a nugget.
"""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from scipy.special import expit, gammaincinv, ndtr

from soilkrige.core import FitOptions, Samples, Table, fit_depth, fit_kriging
from soilkrige.core.data.censoring import halved
from soilkrige.core.model.prediction import concatenate
from support import profiles
from support.calibration import GRID, Land, Raster, scores, unit_field


def land_of(value, seed, count=200, covariate=False, **options):
    """`value` gives the truth from the unit field."""
    generator, raster = np.random.default_rng(seed), None
    field = 0.9**0.5 * unit_field(generator) + 0.1**0.5 * generator.normal(size=(100, 100))
    if covariate:
        raster = Raster(generator.normal(size=(50, 50)))
        field = 0.6 * field + 0.8 * np.kron(raster.cells, np.ones((2, 2)))
    truth, cells = value(field), generator.permutation(GRID.cells)
    points = GRID.centres()[cells[:count]]
    samples = Samples(points, truth.ravel()[cells[:count]])
    if covariate == "learnt":
        samples = replace(samples, table=Table(("c",), raster(points), (False,)))
    elif covariate:
        samples, options["covariates"] = replace(samples, covariates=raster(points)), ("c",)
    return Land(truth, samples, raster, FitOptions(**options), cells[count : count + 600])


def lognormal(field):
    return np.exp(1.5 * field)


def censored(samples, shares=(0.35, 0.65), side=-1):
    """Laboratories take the samples in turn, with limits that hide these shares of the values."""
    limits = np.resize(
        np.quantile(samples.values, shares if side < 0 else 1 - np.array(shares)), len(samples)
    )
    hidden = side * (samples.values - limits) > 0
    return replace(
        samples, values=np.where(hidden, limits, samples.values), censoring=side * hidden
    )


def half_the_limit(samples):
    return samples.with_values(halved(samples.values, samples.censoring))


def log_error(truth, prediction):
    """The mean squared error of the logarithm of the estimates."""
    return np.mean(np.log(prediction.estimate.clip(truth.min()) / truth) ** 2)


def against_half_the_limit(seeds, value=lognormal, side=-1, **settings):
    """The ratio of the RMSEs of the logarithm; the coverage in % with each; the bias in %."""
    rows = []
    for seed in seeds:
        land = land_of(value, seed, **settings)
        samples = censored(land.samples, side=side)
        found = [
            land.predict(replace(land, samples=each).kriger(), "point")
            for each in (samples, half_the_limit(samples))
        ]
        rows.append([(log_error(*each), *scores(*each)) for each in found])
    (ours, truth, estimate, coverage), (halves, *_, theirs) = np.mean(rows, axis=0)
    return (ours / halves) ** 0.5, 100 * coverage, 100 * theirs, 100 * (estimate / truth - 1)


# The kind of land, and what makes many of its values zero.
ZEROS_IN_DEPTH = {
    "none in the subsoil": ("carbon", lambda values: np.maximum(values - 4.5, 0)),
    "a few": ("clay", lambda values: np.maximum(values - 22, 0)),
    "skewed": ("clay", lambda values: np.maximum(np.exp((values - 34) / 8) - 0.8, 0)),
}


def depth_with_zeros(name, seeds, options=None, count=60):
    """The bias and the coverage in per cent, for profiles with zeros."""
    (kind, cut), intervals, rows = ZEROS_IN_DEPTH[name], profiles.INTERVALS[:5], []
    for seed in seeds:
        land = profiles.Land(kind, seed)
        horizons, targets = land.survey(count), land.random.uniform(0, 1000, (200, 2))
        truth = cut(land.measured(land.means(targets, intervals))).T.ravel()
        kriger = fit_depth(replace(horizons, values=cut(horizons.values)), options)
        rows.append(scores(truth, concatenate(kriger.predict(targets, intervals))))
    truth, estimate, coverage = np.mean(rows, axis=0)
    return 100 * (estimate / truth - 1), 100 * coverage


def depth_against_half_the_limit(seeds, count=80):
    """The same for carbon in profiles, of which the poorer half of the horizons are non-detects."""
    rows = []
    for seed in seeds:
        land = profiles.Land("carbon", seed)
        horizons, targets = land.survey(count), land.random.uniform(0, 1000, (200, 2))
        hidden = censored(Samples(horizons.points, horizons.values))
        truth, row = land.measured(land.means(targets, profiles.INTERVALS[:5])).T.ravel(), []
        for each in (hidden, half_the_limit(hidden)):
            kriger = fit_depth(replace(horizons, values=each.values, censoring=each.censoring))
            found = concatenate(kriger.predict(targets, profiles.INTERVALS[:5]))
            row.append((log_error(truth, found), *scores(truth, found)))
        rows.append(row)
    (ours, truth, estimate, coverage), (halves, *_, theirs) = np.mean(rows, axis=0)
    return (ours / halves) ** 0.5, 100 * coverage, 100 * theirs, 100 * (estimate / truth - 1)


# The truth as a function of the unit field, and its bounds.
BOUNDED = {
    "depth, a third on 0": (lambda y: np.maximum(30 * y + 13, 0), 0, None),
    "stones, half on 0": (lambda y: np.maximum(np.exp(1.2 * y) - 1, 0), 0, None),
    "cover, on 0 and 100": (lambda y: np.clip(50 + 50 * y, 0, 100), 0, 100),
    "share, near 100": (lambda y: 100 * expit(2 + 1.3 * y), 0, 100),
    "content, near 0": (lambda y: gammaincinv(1.5, ndtr(y)), 0, None),
}


def against_clipping(name, seeds, formula=False, **settings):
    """Values outside; the RMSE over that of the clipped map; the coverage and the bias in %.

    With `formula`, the bounds are laid on the model that was fitted without them or a transform.
    """
    (value, low, high), rows = BOUNDED[name], []
    for seed in seeds:
        land = land_of(value, seed, **settings, **({"transform": "none"} if formula else {}))
        plain = land.kriger()
        model = (
            plain.model.within(low, high)
            if formula
            else replace(land.options, minimum=low, maximum=high)
        )
        truth, found = land.predict(
            fit_kriging(land.samples, model, covariates=land.covariates), "point"
        )
        clipped = land.predict(plain, "point")[1].estimate.clip(low, high)
        values = np.r_[found.estimate, np.ravel(found.limits(99))]
        errors = [np.mean((each - truth) ** 2) for each in (found.estimate, clipped)]
        rows.append([(values != values.clip(low, high)).sum(), *errors, *scores(truth, found)])
    outside, ours, theirs, truth, estimate, coverage = np.sum(rows, axis=0)
    return (
        int(outside),
        (ours / theirs) ** 0.5,
        100 * coverage / len(rows),
        100 * (estimate / truth - 1),
    )
