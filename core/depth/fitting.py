"""Fits the model in depth by REML, with weak priors that hold what the horizons cannot tell.

Standard deviations that follow depth are not weights of fixed components, and thirty parameters
are too many to difference a likelihood by. So the gradient is exact as far as the small matrices
down the profile and across the land, and only those are differenced.
"""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.linalg import lapack
from scipy.optimize import minimize

from ..runtime import Progress, cholesky, map_in_threads, tr
from ..variogram.model import Structure
from .blocks import blocks_of
from .horizons import Horizons
from .knots import evenly_warped, knots_to, mean_weights, point_weights
from .mean import MeanBasis, resolution
from .model import DepthModel, Term

_BLOCK_HORIZONS, _MOST_TILES = 360, 10
_ANCHORS = 5
_SHAPES = (("nugget", None), ("exponential", None), ("matern", 1.5))
_STEP = 1e-5
_MOST_STEPS = 60
# Of all parameters, about so many bear on the errors at any one depth.
_PARAMETERS_A_DEPTH = 5


class _Parameters:
    """Makes a model from a vector whose prior is standard normal."""

    SPATIAL = 4
    size = SPATIAL + 1 + _ANCHORS + 4 * (1 + 3) + 2 * len(_SHAPES)

    def __init__(self, horizons: Horizons, scores: np.ndarray) -> None:
        middles = (horizons.top + horizons.bottom) / 2
        top, bottom = np.quantile(middles, (0.01, 0.99))
        self._depths = evenly_warped(top, max(bottom, top + 10), _ANCHORS)
        self._start = np.log(spread_by_depth(self._depths, middles, scores)[1])
        self._three = point_weights(np.linspace(0, 1, 3), np.linspace(0, 1, _ANCHORS))
        self._confounding, sites = horizons.confounding, horizons.sites
        self._far = sites.diagonal / 8
        self._near = math.sqrt(min(sites.spacing, self._far) * self._far)

    def model(self, vector: np.ndarray, variance: float = 1.0) -> DepthModel:
        near, far, stretch, turn, bend = vector[:5]
        common, own, shapes = np.split(vector[5:], [_ANCHORS, _ANCHORS + 16])
        own, shapes = own.reshape(4, 4), shapes.reshape(2, -1)
        logs = self._start + 0.3 * common + 0.9 * own[:, :1] + 0.45 * own[:, 1:] @ self._three.T
        level, resolved = logs.mean(axis=1, keepdims=True), resolution(self._confounding)
        deviations = (
            np.exp(level + resolved * (logs - level))
            * math.sqrt(variance)
            * [[0.5], [0.55], [0.45], [0.35]]
        )
        # The logarithm of the ratio is a vector, at twice the azimuth.
        ratio = math.exp(-0.3 * math.hypot(stretch, turn))
        azimuth = math.degrees(math.atan2(turn, stretch)) / 2 % 180
        ranges = np.array([self._near, self._far]) * np.exp([near, far]) / math.sqrt(ratio)
        structures = [Structure("nugget", 1.0)] + [
            Structure(shape, 1.0, distance, parameter, azimuth, ratio)
            for (shape, parameter), distance in zip(_SHAPES[1:], ranges)
        ]
        vertical = np.exp(shapes[0]) * (0.5, 1, 1) / resolved
        exponents = 1 + 1 / (1 + np.exp(-1.5 * shapes[1]))
        rows = [tuple(row) for row in deviations.tolist()]
        terms = map(Term, structures, rows, vertical.tolist(), exponents.tolist())
        depths, bend = tuple(self._depths.tolist()), 20 * math.exp(bend)
        return DepthModel(depths, tuple(terms), rows[-1], bend, confounding=self._confounding)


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


@dataclass(frozen=True, eq=False)
class _Block:
    count: int
    weights: np.ndarray
    # The columns of the mean, and then the scores.
    columns: np.ndarray
    profiles: np.ndarray
    starts: np.ndarray
    lags: np.ndarray
    openness: np.ndarray | float
    errors: np.ndarray


class _Likelihood:
    def __init__(
        self, horizons: Horizons, scores: np.ndarray, features: np.ndarray, errors: np.ndarray
    ) -> None:
        self._knots = knots_to(horizons.deepest)
        weights = mean_weights(self._knots, horizons.intervals)
        design = MeanBasis(horizons, scores, features, horizons.confounding).marginal
        columns = np.column_stack([design, scores - scores.mean()])
        self.blocks = []
        for members, count in blocks_of(horizons, _BLOCK_HORIZONS, _MOST_TILES):
            rows, points = horizons.rows_of(members), horizons.sites.points[members].T
            _, starts, own = np.unique(horizons.profiles[rows], True, True)
            lags = points[:, :, None] - points[:, None, :]
            shares = horizons.openness(points.T, points.T)
            self.blocks.append(
                _Block(count, weights[rows], columns[rows], own, starts, lags, shares, errors[rows])
            )

    def down(self, model: DepthModel) -> np.ndarray:
        """The terms' matrices, and a last one with the noise on its diagonal."""
        return np.concatenate([model.down(self._knots), [np.diag(model.noise_at(self._knots))]])

    def across(self, model: DepthModel) -> list[np.ndarray]:
        return [
            np.array([term.correlation(*block.lags) for term in model.terms]) * block.openness
            for block in self.blocks
        ]

    def deviance(
        self, down: np.ndarray, across: list[np.ndarray]
    ) -> tuple[float, np.ndarray, list[np.ndarray]]:
        """With its slopes along every entry of the arguments."""
        threads = len(self.blocks) > 1

        def inverted(number: int) -> tuple[np.ndarray, ...]:
            block = self.blocks[number]
            vertical = block.weights @ down[:-1] @ block.weights.T
            horizontal = across[number].take(block.profiles, 1).take(block.profiles, 2)
            matrix = np.einsum("kij,kij->ij", vertical, horizontal, order="C")
            matrix[np.diag_indices(len(matrix))] += (
                block.weights @ down[-1].diagonal() + block.errors
            )
            if not cholesky(matrix.T):
                raise np.linalg.LinAlgError
            determinant = 2 * block.count * np.log(matrix.diagonal()).sum()
            inverse = np.tril(lapack.dpotri(matrix.T, lower=True, overwrite_c=True)[0])
            inverse = inverse + inverse.T
            inverse[np.diag_indices(len(inverse))] /= 2
            return determinant, vertical, horizontal, inverse, inverse @ block.columns

        numbers = range(len(self.blocks))
        kept = list(map_in_threads(inverted, numbers, threads=threads))
        deviance, normal = sum(each[0] for each in kept), np.zeros(())
        for block, each in zip(self.blocks, kept):
            normal = normal + block.count * block.columns.T @ each[-1]
        factor = np.linalg.cholesky(normal[:-1, :-1] + np.eye(len(normal) - 1))
        root = np.linalg.inv(factor).T
        mean = root @ (root.T @ normal[:-1, -1])
        deviance += 2 * np.log(factor.diagonal()).sum() + normal[-1, -1] - mean @ normal[:-1, -1]

        def sloped(number: int) -> tuple[np.ndarray, np.ndarray]:
            block, (_, vertical, horizontal, inverse, solved) = self.blocks[number], kept[number]
            taken = np.column_stack([solved[:, :-1] @ root, solved @ np.r_[-mean, 1]])
            slopes = block.count * (inverse - taken @ taken.T)
            horizontal *= slopes
            vertical *= slopes
            terms = block.weights.T @ horizontal @ block.weights
            noise = np.diag(slopes.diagonal() @ block.weights)
            sums = np.add.reduceat(vertical, block.starts, axis=1)
            return np.concatenate([terms, [noise]]), np.add.reduceat(sums, block.starts, axis=2)

        down_slopes, across_slopes = zip(*map_in_threads(sloped, numbers, threads=threads))
        return float(deviance), np.sum(down_slopes, axis=0), list(across_slopes)


def fit_covariance(
    horizons: Horizons,
    scores: np.ndarray,
    features: np.ndarray,
    progress: Progress,
    errors: np.ndarray | None = None,
) -> DepthModel:
    """For `ordered` horizons, their values on the model's scale, and the profiles' features.

    `errors` are the variances of the readings that stand for limits.
    """
    errors = np.zeros(len(scores)) if errors is None else errors
    parameters = _Parameters(horizons, scores)
    likelihood = _Likelihood(horizons, scores, features, errors)
    # The deviance's constant depends on the unit of the values, which must not steer the search.
    first: list[float] = []

    def cost(vector: np.ndarray) -> tuple[float, np.ndarray]:
        progress.advance(1 / _MOST_STEPS)
        model = parameters.model(vector)
        down, across = likelihood.down(model), likelihood.across(model)
        try:
            deviance, down_slopes, across_slopes = likelihood.deviance(down, across)
        except np.linalg.LinAlgError:
            return 1e9 + vector @ vector, 2 * vector
        slopes = np.empty(len(vector))
        for place, step in enumerate(_STEP * np.eye(len(vector))):
            moved = parameters.model(vector + step)
            if place < parameters.SPATIAL:
                changes = zip(likelihood.across(moved), across, across_slopes)
                slopes[place] = sum(np.vdot(new - old, slope) for new, old, slope in changes)
            else:
                slopes[place] = np.vdot(likelihood.down(moved) - down, down_slopes)
        first.append(first[0] if first else deviance)
        return deviance - first[0] + vector @ vector, slopes / _STEP + 2 * vector

    # Scaled so that the first step is modest, and the search ends when one gains next to nothing.
    scale = 4 * math.sqrt(len(horizons))

    def scaled(vector: np.ndarray) -> tuple[float, np.ndarray]:
        value, slopes = cost(vector)
        return value / scale, slopes / scale

    found = minimize(
        scaled,
        np.zeros(parameters.size),
        jac=True,
        method="L-BFGS-B",
        bounds=[(-5, 5)] * parameters.size,
        options={"ftol": 0.02 / scale, "maxfun": _MOST_STEPS, "maxcor": 30},
    )
    model = parameters.model(found.x, 1 + 2 * _PARAMETERS_A_DEPTH / max(len(horizons.sites) - 1, 5))
    return replace(model, fitting=_described(likelihood, horizons))


def _described(likelihood: _Likelihood, horizons: Horizons) -> str:
    if len(likelihood.blocks) == 1:
        return tr("REML")
    used = sum(block.count * len(block.starts) for block in likelihood.blocks)
    text = tr("REML with Vecchia's approximation ({used} of {total} profiles, in blocks)")
    return text.format(used=used, total=len(horizons.sites))
