"""Fits a linear model of coregionalization.

Each matrix of sills is searched as L·Lᵀ, so every step of the fit is a valid model.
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
from ...runtime import SILENT, InputError, ModelError, Note, Progress, figure, tr
from ...space.bulks import not_with_bulks
from ...space.search import Search
from ..kriging.choosing.evidence import MILDEST_RATIO
from ..kriging.choosing.trial import FOUR_DIRECTIONS
from ..kriging.options import FitOptions
from .cokriger import Cokriger
from .experimental import variogram_matrix
from .model import VARIABLE, Coregionalization, Variable, term_of
from .search import choose_searches
from .sites import aligned, partners
from .squares import JointSquares

_FAMILIES = (("exponential",), ("spherical",), ("matern",), ("spherical", "spherical"))
# Keeps the systems solvable when two variables are all but the same.
_LEAST_NUGGET = 1e-5
# The deviance that anisotropy must save: χ² with two degrees of freedom at p = 0.001.
_ANISOTROPY_GAIN = 13.8
_EXACT_UP_TO, _MOST_TERMS = 480, 1200
_MOST_READINGS_A_SAMPLE = 5
_EXCESS_DEVIATION = 0.15
_MOST_ROUNDS = 4
_NUGGET = Structure("nugget", 1.0)

_Criterion = Callable[[Covariance], "Slopes | None"]


@dataclass(frozen=True, eq=False)
class _Fit:
    family: Family
    structures: list[Structure]
    # A matrix for the nugget, one for each structure, and one for the levels of any barriers.
    roots: np.ndarray
    matrices: np.ndarray
    deviance: float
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
    """Choose the shapes and a common anisotropy, and fit. The transforms are the `variables`'.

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
    families = _families(options, survey.likelihood.observed)
    fit, criterion = partial(_fit, survey, progress), survey.criterion(scores)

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
    fits = [fit(criterion, each, None) for each in progress.part(0.7).each(families)]
    best, asked = min(fits, key=lambda each: each.aic), options.asked_anisotropy
    text = tr("Coregionalization: {shape}, chosen by AIC from {count} candidates.")
    notes = [Note(text.format(shape=best.family.title, count=len(fits)))]
    open_to_it = asked is None and not (samples[0].on_one_line or any(e.supports for e in samples))
    if best.family.shapes and (asked or open_to_it):
        turned = fit(criterion, replace(best.family, anisotropic=True), best)
        gain, structure = best.deviance - turned.deviance, turned.structures[0]
        if asked or (gain > _ANISOTROPY_GAIN and structure.ratio < MILDEST_RATIO):
            best = turned
            text = tr(
                "The variables share an anisotropy, which raises the log-likelihood by {gain}."
            )
        else:
            text = tr("No common anisotropy: it would raise the log-likelihood by only {gain}.")
        notes.append(Note(text.format(gain=figure(max(gain, 0) / 2, 2))))
    fitting = survey.likelihood.describe()
    if options.by_least_squares:
        fitting, survey.restraints = tr("weighted least squares on all the variograms at once"), []
        squares = _squares(survey.standard, options, best.family.anisotropic, progress.part(0.1))
        best = fit(squares, best.family, best, 1e-4)
    notes.append(Note(tr("The coregionalization was fitted by {method}.").format(method=fitting)))
    progress.update(1)
    return model_of(best), notes


def _beside(other: Samples, primary: Samples) -> np.ndarray:
    """The rows to fit to. A dense variable would crowd the samples out of the likelihood."""
    most = _MOST_READINGS_A_SAMPLE * len(primary)
    if len(other) <= max(most, _EXACT_UP_TO - len(primary)):
        return np.arange(len(other))
    # The readings nearest the samples carry the cross-correlation and the nugget.
    near = np.unique(other.tree.query(primary.points, [1, 2, 12])[1])
    return np.union1d(near, seeded_subset(len(other), most - len(near)))


def _families(options: FitOptions, observed: Observations) -> list[Family]:
    held = options.held
    nested = max((int(key[-1]) for key in held if key[-1].isdigit()), default=0)
    families = []
    for shapes in options.candidates or _FAMILIES:
        require_support(observed, all(SHAPES[each].bounded for each in shapes))
        family = Family(shapes, False, held)
        if len(shapes) >= nested:
            # Unasked, one Matérn stands for the smooth shapes.
            families += family.variants() if options.candidates else family.variants()[-2:][:1]
    if not families:
        raise no_family_holds()
    return families


def _squares(
    variables: Sequence[Samples], options: FitOptions, directional: bool, progress: Progress
) -> JointSquares:
    count = len(variables)
    directions = FOUR_DIRECTIONS if directional else (None,)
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

    def build(vector: np.ndarray) -> tuple[Covariance, float]:
        (plain, parts), matrices = shaped(*vector[:size]), unpack(vector)[1]
        sills = matrices.diagonal(axis1=1, axis2=2)[: parts.shape[0], : parts.shape[1]]
        excess = np.log((sills * parts).sum(axis=0).clip(1)) / _EXCESS_DEVIATION
        pairs = zip(plain, matrices)
        made = [Term(t.variogram, (Between(VARIABLE, each),), t.constant) for t, each in pairs]
        return Covariance(made), excess @ excess

    if start is None:
        roots = np.tile(np.eye(count) / math.sqrt(terms), (terms, 1, 1))
        shapes = geometry.starts(5 if len(family.shapes) < 2 else 4)
    else:
        # Away from zero, where a root has no gradient.
        roots = start.roots + 0.02 * np.eye(count)
        shapes = [geometry.vector(start.structures) if start.structures else np.zeros(0)]
    starts = [np.r_[each, roots[:, lower[0], lower[1]].ravel()] for each in shapes]
    bounds = [*geometry.bounds, *[(-10, 10)] * (len(starts[0]) - size)]
    vector, deviance = optimum(criterion, build, starts, bounds, tolerance, progress)
    (roots, matrices), structures = unpack(vector), geometry.structures(vector[:size])
    matrices[1 : 1 + len(structures)] /= np.reshape(list(map(unit, structures)), (-1, 1, 1))
    return _Fit(family, structures, roots, matrices, deviance, deviance + 2 * len(vector))
