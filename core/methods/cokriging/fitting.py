"""Fits a linear model of coregionalization.

Each matrix of sills is searched as L·Lᵀ, so every step of the fit is a valid model. Unless shapes
are asked for, a matrix Dirichlet prior draws the matrices weakly towards equal shares of their sum.
So a structure gets correlations of its own only as far as the samples show them.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, partial

import numpy as np
from scipy.linalg import block_diag
from scipy.sparse.csgraph import connected_components

from ...data.bounds import on_bounds
from ...data.observations import Observations
from ...data.samples import Samples, mean_error_variance, require_variation, seeded_subset
from ...data.trend import Drift
from ...inference.family import Family, Geometry, no_family_holds
from ...inference.likelihood import Likelihood
from ...inference.optimum import Slopes, optimum
from ...inference.reml import Restraint
from ...kriging.censored_fit import depend_on_model, first_scores, held_by, require_measured
from ...model.covariance import Covariance, require_support
from ...model.pairs import Sets
from ...model.shapes import SHAPES
from ...model.terms import Between, Term
from ...model.variogram import Structure
from ...runtime import SILENT, InputError, ModelError, Note, Progress, tr
from ...space.bulks import not_with_bulks
from ...space.search import Search
from ..kriging.choosing.trial import FOUR_DIRECTIONS
from ..kriging.options import FitOptions
from .cokriger import Cokriger
from .experimental import variogram_matrix
from .model import VARIABLE, Coregionalization, Variable, term_of
from .search import choose_searches
from .sites import aligned, partners
from .squares import JointSquares

# Keeps the systems solvable when two variables are all but the same.
_LEAST_NUGGET = 1e-5
# Judgement: most soil is nearly isotropic, so the logarithm of a common ratio has a prior with a
# sharp peak at 0 and exponential tails of this scale.
_STRETCH = 0.2
_EXACT_UP_TO, _MOST_TERMS = 480, 1200
_MOST_READINGS_A_SAMPLE = 5
# Judgement: a sill far above the samples' variance extrapolates wildly, so the logarithm of that
# excess has a normal prior with this standard deviation.
_EXCESS_DEVIATION = 0.15
_MOST_ROUNDS = 4
# Judgement: the effective ranges of the rough and the smooth structure are about a sixth and a
# third of the survey's diagonal, within a factor e; these are their logarithms over that third.
_USUAL_RANGES = (-0.7, 0.0)
_NUGGET = Structure("nugget", 1.0)

_Criterion = Callable[[Covariance], "Slopes | None"]


@dataclass(frozen=True, eq=False)
class _Fit:
    family: Family
    structures: list[Structure]
    # A matrix for the nugget, one for each structure, and one for the levels of any barriers.
    roots: np.ndarray
    matrices: np.ndarray
    aic: float


class _Survey:
    """The variables, standardised and pooled for the likelihood, which needs no shared sites.

    Left to itself it follows the short lags to any sill. Unless plain REML is asked for, there is
    a cost for expecting far more variance over the survey than the samples have.
    """

    def __init__(self, scores: list[Samples], drifts: list[Drift], options: FitOptions) -> None:
        self._levels, self._columns, self.standard, self.scales = [], [], [], np.zeros(len(scores))
        for number, (each, drift) in enumerate(zip(scores, drifts)):
            residuals = drift.residuals(each)
            self.scales[number] = scale = residuals.std()
            self._levels.append(each.values - residuals)
            self._columns.append(drift.at_samples(each)[:, : drift.unknown])
            self.standard.append(
                each.read_as(each.observations.read_as(residuals).scaled(1 / scale, 0))
            )
        self._chosen = [_beside(each, scores[0]) for each in scores]
        neighbours = 16 + 2 * len(scores)
        self.likelihood = Likelihood(self._pooled(scores), _EXACT_UP_TO, _MOST_TERMS, neighbours)
        self.restraints = [
            Restraint(Sets(each.observations, seeded_subset(len(each), 40)), columns, 1.0)
            for each, columns in zip(scores, self._columns)
            if options.method != "reml"
        ]

    def criterion(self, scores: Sequence[Samples]) -> _Criterion:
        """For these values at the same sites."""
        pooled = self._pooled(scores)
        drift = block_diag(*(each[rows] for each, rows in zip(self._columns, self._chosen)))
        return partial(
            self.likelihood.slopes, columns=np.c_[drift, pooled.values], noise=pooled.noise
        )

    def _pooled(self, scores: Sequence[Samples]) -> Observations:
        parts = [
            each.observations.read_as(each.values - level).scaled(1 / scale, 0).take(rows)
            for each, level, scale, rows in zip(scores, self._levels, self.scales, self._chosen)
        ]
        return Observations.join(parts, VARIABLE)


def fit_coregionalization(
    samples: Sequence[Samples],
    variables: Sequence[Variable],
    options: FitOptions | None = None,
    progress: Progress = SILENT,
    learnt: Drift | None = None,
) -> tuple[Coregionalization, list[Note]]:
    """The transforms are the `variables`'. Of several shapes that are asked for, AIC takes one.

    `learnt` is the first variable's mean, if that is known.
    """
    options = options or FitOptions()
    if any(key.startswith(("nugget", "sill")) for key in options.held):
        raise ModelError(
            tr("A nugget or sill cannot be held fixed in cokriging, where each is a matrix."),
            tr("Hold only ranges and the anisotropy, or give the whole model as a formula."),
        )
    transforms, trend = [each.transform for each in variables], options.trend or 0
    samples = [on_bounds(e.take(~e.strays), t) for e, t in zip(aligned(samples), transforms)]
    for each in samples:
        require_variation(each)
        require_measured(each)
        if each.supports and options.by_least_squares:
            raise not_with_bulks(tr("a fit by least squares"), tr("Fit by REML."))
    scores = list(map(first_scores, samples, transforms))
    drifts = [learnt or Drift.of(scores[0], trend), *(Drift.of(each, trend) for each in scores[1:])]
    survey, fitting = _Survey(scores, drifts, options), ""
    turns = options.asked_anisotropy
    if turns is None:
        # A line has one direction, and bulks are too coarse for any.
        turns = not (samples[0].on_one_line or any(each.supports for each in samples))
    families = _families(options, survey.likelihood.observed, turns)
    fit, criterion = partial(_fit, survey, options, progress), survey.criterion(scores)

    def model_of(found: _Fit) -> Coregionalization:
        matrices = found.matrices * np.outer(survey.scales, survey.scales)
        # Without shared sites nothing tells of a cross nugget, and without points of any.
        sharing = [[(partners(one, two) >= 0).any() for two in samples] for one in samples]
        groups = connected_components(np.array(sharing), directed=False)[1]
        points = np.array([not held_by(each) for each in samples])
        matrices[0] *= (groups[:, None] == groups) & points & points[:, None]
        return Coregionalization(
            tuple(variables),
            (_NUGGET, *found.structures),
            tuple((each + each.T) / 2 for each in matrices[: 1 + len(found.structures)]),
            trend,
            options.covariates,
            fitting=fitting,
            even_errors=any(map(mean_error_variance, samples)),
            censored=any(len(each.observations.intervals) for each in samples),
        )

    pilot = None
    for _ in range(_MOST_ROUNDS * any(map(depend_on_model, samples, transforms))):
        # By turns, as `censored_fit.settle` does for one variable.
        pilot = fit(criterion, families[0], pilot)
        model = model_of(pilot)
        searches = choose_searches(samples, Search(), model.drift_terms)
        criterion = survey.criterion(Cokriger(samples, model, *searches, drift=learnt).all_scores)
    start = None if options.candidates else pilot
    fits = [fit(criterion, each, start) for each in progress.part(0.7).each(families)]
    best = min(fits, key=lambda each: each.aic)
    if options.candidates and best.family.shapes and turns:
        best = fit(criterion, replace(best.family, anisotropic=True), best)
    fitting = survey.likelihood.describe()
    if options.by_least_squares:
        fitting, survey.restraints = tr("weighted least squares on all the variograms at once"), []
        # Four directions' variograms can give a far wilder ratio, so unasked it stays REML's.
        first = [] if options.asked_anisotropy else best.structures[:1]
        held = {name: getattr(each, name) for each in first for name in ("azimuth", "ratio")}
        family = replace(best.family, fixed={**best.family.fixed, **held})
        best = fit(_squares(survey.standard, options, progress.part(0.1)), family, best, 1e-4)
    text = tr("The coregionalization was fitted by {method}: {shape}.")
    progress.update(1)
    return model_of(best), [Note(text.format(method=fitting, shape=best.family.title))]


def _beside(other: Samples, primary: Samples) -> np.ndarray:
    """The rows to fit to. A dense variable would crowd the samples out of the likelihood."""
    most = _MOST_READINGS_A_SAMPLE * len(primary)
    if len(other) <= max(most, _EXACT_UP_TO - len(primary)):
        return np.arange(len(other))
    # The readings nearest the samples carry the cross-correlation and the nugget.
    near = np.unique(other.tree.query(primary.points, [1, 2, 12])[1])
    return np.union1d(near, seeded_subset(len(other), most - len(near)))


def _families(options: FitOptions, observed: Observations, turns: bool) -> list[Family]:
    """Those that are asked for. Otherwise there is one, with a rough and a smooth structure."""
    held = options.held
    nested = max((int(key[-1]) for key in held if key[-1].isdigit()), default=0)
    require_support(observed, all(SHAPES[e].bounded for each in options.candidates for e in each))
    asked = [Family(each, False, held) for each in options.candidates if len(each) >= nested]
    if options.candidates and not asked:
        raise no_family_holds()
    shapes = ("matern" if "parameter1" in held else "exponential", "matern", "exponential")
    usual = Family(shapes[: nested or 2], turns, {"parameter2": 1.5, **held})
    return [variant for each in asked or [usual] for variant in each.variants()]


def _squares(variables: Sequence[Samples], options: FitOptions, progress: Progress) -> JointSquares:
    count = len(variables)
    directions = FOUR_DIRECTIONS if options.asked_anisotropy else (None,)
    lags = options.lags(variables[0])
    matrix = variogram_matrix(variables, lags, options.estimator, directions, progress)
    if len(matrix) < count * (count + 1) // 2:
        raise InputError(
            tr("No two samples are separated by a distance within the lag classes."),
            tr("Raise the greatest lag, or fit by REML."),
        )
    return JointSquares(matrix, options.weighting, mean_error_variance(variables[0]))


def _fit(
    survey: _Survey,
    options: FitOptions,
    progress: Progress,
    criterion: _Criterion,
    family: Family,
    start: _Fit | None,
    tolerance: float = 0.01,
) -> _Fit:
    diameter, count = survey.standard[0].diagonal, len(survey.scales)
    geometry = Geometry(family, min(each.spacing for each in survey.standard), diameter / 3)
    size, lower = len(geometry.names), np.tril_indices(count)
    sides = [Term(None, (), 1.0)] * bool(survey.standard[0].barriers)
    terms = 1 + len(family.shapes) + len(sides)

    def unit(structure: Structure) -> float:
        # Sills are searched as semivariances at a middling lag, which hardly move with the range.
        lag = np.array([diameter / 9 / math.sqrt(structure.ratio)])
        return 1.0 if structure.shape == "periodic" else float(structure.at_distance(lag)[0])

    @lru_cache(maxsize=size + 1)
    def shaped(*vector: float) -> tuple[list[Term], np.ndarray]:
        """The terms without their matrices, and each one's part in each restraint."""
        structures = [
            _NUGGET,
            *(each.scaled(1 / unit(each)) for each in geometry.structures(vector)),
        ]
        plain = [
            replace(term_of(each, np.ones(1), 2 * diameter), factors=()) for each in structures
        ]
        parts = [[each.excess(term) for each in survey.restraints] for term in plain]
        return plain + sides, np.array(parts)

    def unpack(vector: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        roots = np.zeros((terms, count, count))
        roots[:, lower[0], lower[1]] = vector[size:].reshape(terms, -1)
        matrices = roots @ roots.transpose(0, 2, 1)
        matrices[0] += _LEAST_NUGGET * np.eye(count)
        return roots, matrices

    def prior(vector: np.ndarray, matrices: np.ndarray) -> float:
        """−2 ln of that on whatever was left open."""
        free, own = dict(zip(geometry.names, vector)), matrices[: terms - len(sides)]
        stretch = math.hypot(free.get("cosine", 0), free.get("sine", 0), _STRETCH / 2)
        cost = 2 * stretch / _STRETCH * (options.asked_anisotropy is None)
        if options.candidates:
            return cost
        sizes = np.linalg.slogdet([own.sum(axis=0), *(own + _LEAST_NUGGET * np.eye(count))])[1]
        ranges = [free.get(f"range{n}", usual) - usual for n, usual in enumerate(_USUAL_RANGES, 1)]
        return cost + np.sum(sizes[0] - sizes[1:]) + np.dot(ranges, ranges)

    def build(vector: np.ndarray) -> tuple[Covariance, float]:
        (plain, parts), matrices = shaped(*vector[:size]), unpack(vector)[1]
        sills = matrices.diagonal(axis1=1, axis2=2)[: parts.shape[0], : parts.shape[1]]
        excess = np.log((sills * parts).sum(axis=0).clip(1)) / _EXCESS_DEVIATION
        pairs = zip(plain, matrices)
        made = [Term(t.variogram, (Between(VARIABLE, each),), t.constant) for t, each in pairs]
        return Covariance(made), excess @ excess + prior(vector, matrices)

    if start is None:
        roots = np.tile(np.eye(count) / math.sqrt(terms), (terms, 1, 1))
        usual = dict(zip(("range1", "range2"), _USUAL_RANGES), ratio=0.5)
        shapes = [np.array([usual.get(name, 0.0) for name in geometry.names])]
        shapes = (
            geometry.starts(5 if len(family.shapes) < 2 else 4) if options.candidates else shapes
        )
    else:
        # Away from zero, where a root has no gradient.
        roots = start.roots + 0.02 * np.eye(count)
        shapes = [geometry.vector(start.structures) if start.structures else np.zeros(0)]
    starts = [np.r_[each, roots[:, lower[0], lower[1]].ravel()] for each in shapes]
    bounds = [*geometry.bounds, *[(-10, 10)] * (len(starts[0]) - size)]
    vector, deviance = optimum(criterion, build, starts, bounds, tolerance, progress)
    (roots, matrices), structures = unpack(vector), geometry.structures(vector[:size])
    matrices[1 : 1 + len(structures)] /= np.reshape(list(map(unit, structures)), (-1, 1, 1))
    return _Fit(family, structures, roots, matrices, deviance + 2 * len(vector))
