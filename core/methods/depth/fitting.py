"""Fits the model in depth by REML, with weak priors that hold what the horizons cannot tell."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache, partial

import numpy as np

from ...assessment.cross_validation import allowance
from ...inference.optimum import optimum
from ...model.covariance import Covariance
from ...model.variogram import Structure
from ...runtime import Progress
from .horizons import Horizons
from .knots import evenly_warped, point_weights
from .likelihood import ProfileLikelihood
from .mean import MeanBasis, resolution
from .model import DepthModel, DepthTerm

_ANCHORS = 5
_SHAPES = (("nugget", None), ("exponential", None), ("matern", 1.5))
_USUAL_STEPS = 30
# Judgement: in depth, the nugget, the two structures and a sample's own noise have about these
# shares of the standard deviation, since no one of them usually dominates.
_SHARES = np.c_[[0.5, 0.55, 0.45, 0.35]]
# Judgement: the prior standard deviations of the logarithms of those shares, for what all terms
# share at a depth, for a term's size and for its own change with depth, so that the deep layers
# borrow from the upper ones.
_SPREADS = (0.3, 0.9, 0.45)
# Judgement: the prior standard deviation of the logarithm of the anisotropy ratio in depth, since
# most soil is nearly isotropic.
_STRETCH = 0.3
# Judgement: about so many of the fitted parameters bear on the errors at any one depth, and the
# variances are raised for those.
_PARAMETERS_A_DEPTH = 5


class _Parameters:
    """Makes a model from a vector whose prior is standard normal."""

    size = 5 + _ANCHORS + 4 * (1 + 3) + 2 * len(_SHAPES)

    def __init__(self, horizons: Horizons, scores: np.ndarray) -> None:
        middles = (horizons.top + horizons.bottom) / 2
        top, bottom = np.quantile(middles, (0.01, 0.99))
        self._depths = evenly_warped(top, max(bottom, top + 10), _ANCHORS)
        self._start = np.log(spread_by_depth(self._depths, middles, scores)[1])
        self._three = point_weights(np.linspace(0, 1, 3), np.linspace(0, 1, _ANCHORS))
        self._confounding, sites = horizons.confounding, horizons.sites
        # Bulks are too coarse to show a direction.
        self._anisotropy = 0.0 if sites.supports else _STRETCH
        self._far = sites.diagonal / 8
        self._near = math.sqrt(min(sites.spacing, self._far) * self._far)

    def model(self, vector: np.ndarray, variance: float = 1.0) -> DepthModel:
        near, far, stretch, turn, bend = vector[:5]
        common, own, shapes = np.split(vector[5:], [_ANCHORS, _ANCHORS + 16])
        own, shapes = own.reshape(4, 4), shapes.reshape(2, -1)
        parts = common, own[:, :1], own[:, 1:] @ self._three.T
        logs = self._start + sum(map(np.multiply, _SPREADS, parts))
        level, resolved = logs.mean(axis=1, keepdims=True), resolution(self._confounding)
        deviations = np.exp(level + resolved * (logs - level)) * math.sqrt(variance) * _SHARES
        ranges = self._near * math.exp(near), self._far * math.exp(far)
        structures = _structures(ranges, self._anisotropy * stretch, self._anisotropy * turn)
        vertical = np.exp(shapes[0]) * (0.5, 1, 1) / resolved
        exponents = 1 + 1 / (1 + np.exp(-1.5 * shapes[1]))
        rows = [tuple(row) for row in deviations.tolist()]
        terms = map(DepthTerm, structures, rows, vertical.tolist(), exponents.tolist())
        depths, bend = tuple(self._depths.tolist()), 20 * math.exp(bend)
        return DepthModel(depths, tuple(terms), rows[-1], bend, confounding=self._confounding)


@lru_cache(maxsize=8)
def _structures(ranges: tuple[float, float], stretch: float, turn: float) -> list[Structure]:
    """The logarithm of the ratio is a vector, at twice the azimuth. Few steps move any of them."""
    ratio = math.exp(-math.hypot(stretch, turn))
    azimuth = math.degrees(math.atan2(turn, stretch)) / 2 % 180 * (ratio < 1)
    return [Structure("nugget", 1.0)] + [
        Structure(shape, 1.0, distance / math.sqrt(ratio), parameter, azimuth, ratio)
        for (shape, parameter), distance in zip(_SHAPES[1:], ranges)
    ]


def spread_by_depth(
    depths: np.ndarray, middles: np.ndarray, scores: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """Departures from a rough mean curve, and their standard deviations near these depths."""
    shares = point_weights(depths, middles)
    design = point_weights(evenly_warped(depths[0], depths[-1], 2 * len(depths) - 1), middles)
    centred = scores - scores.mean()
    steps = np.diff(np.eye(design.shape[1]), axis=0)
    curve = np.linalg.solve(design.T @ design + steps.T @ steps, design.T @ centred)
    departures = centred - design @ curve
    squares = departures**2 + 1e-8 * scores.var()
    # As if three more horizons of the usual spread lay at each depth.
    return departures, np.sqrt((squares @ shares + 3 * squares.mean()) / (shares.sum(axis=0) + 3))


def fit_covariance(
    horizons: Horizons,
    first: np.ndarray,
    scores: np.ndarray,
    errors: np.ndarray,
    features: np.ndarray,
    progress: Progress,
) -> DepthModel:
    """For `ordered` horizons, their values on the model's scale, and the profiles' features.

    `errors` are the variances of measurement, and of the pseudo-observations that stand for limits.
    Those vary too little to centre the priors on, so that is done on the `first` scores.
    """
    parameters, likelihood = _Parameters(horizons, first), ProfileLikelihood(horizons)
    design = MeanBasis(horizons, scores, features, horizons.confounding).marginal
    columns, precisions = (
        np.column_stack([design, scores - scores.mean()]),
        np.ones(design.shape[1]),
    )

    def build(vector: np.ndarray) -> tuple[Covariance, float]:
        progress.advance(1 / (_USUAL_STEPS * parameters.size))
        terms = parameters.model(vector).covariance_terms(horizons.knots)
        return Covariance(terms), vector @ vector

    criterion = partial(likelihood.slopes, columns=columns, noise=errors, precisions=precisions)
    start, bounds = np.zeros(parameters.size), [(-5, 5)] * parameters.size
    best = optimum(criterion, build, [start], bounds, 0.1, progress, stride=1.0)[0]
    model = parameters.model(best, allowance(len(horizons.sites), _PARAMETERS_A_DEPTH))
    return replace(model, fitting=likelihood.describe())
