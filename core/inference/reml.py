"""Residual maximum likelihood: the variogram and the drift estimated together."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ..data.samples import Samples
from ..model.covariance import Covariance
from ..model.pairs import Sets
from ..model.terms import Factor, Term
from ..model.variogram import Structure, VariogramModel
from ..runtime import SILENT, ModelError, Progress, map_in_threads, tr
from ..runtime.elimination import lower_pairs
from .family import Family, Fit, Geometry, assemble, effective_factor
from .likelihood import Likelihood
from .scoring import Terms, climb

# A variance v is searched as ln(v + floor): even-handed over magnitudes, yet able to reach zero.
_FLOOR = 0.02
_VARIANCE_BOUNDS = (math.log(_FLOOR), math.log(1e3))
# Keeps a smooth model's matrix factorisable, as a share of the semivariance at short lags.
_LEAST_SMOOTH_NUGGET = 1e-4
_FEWEST_FOR_THREADS = 350
# Judgement: a model may expect 1.2 times the residuals' variance at no cost, and more only against
# a normal prior on the logarithm, since a sill far above it extrapolates wildly.
_EXCESS_PRIOR = (1.2, 0.2)
# Judgement: the standard deviation of a normal prior on the logarithm of the anisotropy ratio,
# which small surveys exaggerate.
_RATIO_DEVIATION = 0.8
# Judgement: the median effective range as a share of the survey's diagonal, and the standard
# deviation of its logarithm, since people sample an area a few times as wide as its patches.
_RANGE_PRIOR = (0.3, 1.0)
# Judgement: the median ratio of the nugget to the rest of the sill, and the standard deviation of
# its logarithm, since few soils have no nugget and few have nothing else.
_NUGGET_PRIOR = (1 / 3, 1.2)
# These give the likelihood several peaks along the range.
_RUGGED = {
    "spherical",
    "circular",
    "pentaspherical",
    "linear_with_sill",
    "wave",
    "hole",
    "periodic",
}


@dataclass(frozen=True, eq=False)
class _Evaluation(Terms):
    scale: float
    triangle: np.ndarray


class Restraint:
    """Compares the variance that a model expects of the residuals with the variance they have."""

    def __init__(self, probe: Sets, drift: np.ndarray, variance: float) -> None:
        columns, self._probe, self._variance = drift[probe.members], probe, variance
        projector = np.eye(len(columns)) - columns @ np.linalg.pinv(columns)
        weights = np.r_[2 * projector[lower_pairs(len(columns))], projector.diagonal()]
        self._weights = weights / projector.trace()

    def excess(self, term: Term) -> float:
        """What it expects, over the most that is free of cost."""
        expected = self._weights @ Covariance([term]).over(self._probe)
        return float(expected / (_EXCESS_PRIOR[0] * self._variance or 1.0))

    def penalties(self, term: Term, anisotropy: tuple[float, float], scale: float) -> np.ndarray:
        """Their squares add to the deviance."""
        # In two parts, so that they change smoothly through isotropy.
        stretch, angle = math.log(anisotropy[1]) / _RATIO_DEVIATION, math.radians(2 * anisotropy[0])
        excess = math.log(max(scale * self.excess(term), 1.0)) / _EXCESS_PRIOR[1]
        return np.array([excess, stretch * math.cos(angle), stretch * math.sin(angle)])


def _prior_penalties(model: VariogramModel, diagonal: float) -> np.ndarray:
    """On the range and on the nugget's share. The floor leaves either part free to vanish."""
    if not (model.bounded and model.spatial):
        return np.zeros(2)
    share = model.nugget / model.sill
    longest = max((e.range or 0.0) * effective_factor(e.shape, e.parameter) for e in model.spatial)
    extent = longest * math.sqrt(model.anisotropy[1]) / diagonal
    medians, deviations = np.transpose([_RANGE_PRIOR, _NUGGET_PRIOR])
    return np.log([extent, (share + _FLOOR) / (1 - share + _FLOOR)] / medians) / deviations


class Reml:
    """Samples on the model's scale and their drift columns, ready for fitting.

    The likelihood says little about long lags, and its peak can lie at a sill many times the
    samples' variance, which extrapolates wildly. A `restrained` fit is penalised for that,
    and mildly for strong anisotropy. Unless `priors` is False, it also has weak priors on the range
    and the nugget's share. The variogram is multiplied by any `factors`. Any `further`
    terms, whose weights are those to start from, are weighed along with it.
    """

    def __init__(
        self,
        samples: Samples,
        drift: np.ndarray,
        likelihood: Likelihood,
        restrained: bool = False,
        further: Sequence[Term] = (),
        factors: tuple[Factor, ...] = (),
        priors: bool = True,
    ) -> None:
        self._priors = restrained and priors
        self._likelihood, self._further, self._factors = likelihood, further, factors
        self._restraint, centred = None, samples.values - samples.values.mean()
        if restrained:
            residuals = centred - drift @ np.linalg.lstsq(drift, centred, rcond=None)[0]
            variance = float(residuals @ residuals) / (len(samples) - drift.shape[1])
            self._restraint = Restraint(likelihood.probe, drift, variance)
        self._noise = (
            samples.errors if samples.errors is not None and samples.errors.any() else None
        )
        self._mean, self._variance = float(samples.values.mean()), float(samples.values.var())
        self._columns = np.column_stack([drift, centred])
        self._freedom = likelihood.terms - drift.shape[1]
        self._spacing, self._diagonal = samples.spacing, samples.diagonal
        # The data fix the semivariance at short lags far better than the sill, so sills are
        # searched by their effect there.
        self._short_lag = min(3 * samples.spacing, samples.diagonal / 4)
        self._peaks: list[tuple[Family, VariogramModel]] = []

    def log_likelihood(self, model: VariogramModel) -> float:
        found = self._evaluate(model, False)
        return -found.cost if found else -math.inf

    def coefficients(self, model: VariogramModel) -> tuple[np.ndarray, np.ndarray]:
        """The drift columns' generalised least-squares coefficients, and their covariance."""
        found = self._evaluate(model, False)
        terms = self._columns.shape[1] - 1
        if found is None:
            return np.full(terms, np.nan), np.full((terms, terms), np.nan)
        inverse = np.linalg.inv(found.triangle[:-1, :-1])
        coefficients = inverse @ found.triangle[:-1, -1]
        coefficients[0] += self._mean
        return coefficients, inverse @ inverse.T

    def fit(
        self,
        family: Family,
        start: VariogramModel | None = None,
        *,
        tolerance: float = 1e-5,
        progress: Progress = SILENT,
    ) -> Fit:
        """Maximise from the best of some starts, until a step would gain under `tolerance`."""
        geometry = Geometry(family, self._spacing, self._diagonal / 2)
        held = family.sills
        # With nothing of known size, the overall variance has a closed form and is not searched.
        profiled = self._noise is None and not any(held) and None in held
        free = [place for place, sill in enumerate(held) if sill is None]
        anchor = (free[1:] or free)[0] if profiled else None
        searched = [place for place in free if place != anchor]
        size, extra = len(geometry.names), len(self._further)

        def weights(vector: np.ndarray) -> np.ndarray:
            return np.maximum(np.exp(vector[len(vector) - extra :]) - _FLOOR, 0) * self._variance

        def build(vector: np.ndarray) -> VariogramModel:
            structures = geometry.structures(vector[:size])
            shares = dict(zip(searched, np.maximum(np.exp(vector[size:]) - _FLOOR, 0)))
            units = self._units(structures)
            if 0 in shares and any(each.shape == "stable" or each.smooth for each in structures):
                shares[0] += _LEAST_SMOOTH_NUGGET
            sills = [
                shares.get(place, 1.0) * units[place] if sill is None else sill
                for place, sill in enumerate(held)
            ]
            sills[0] = sills[0] if any(sills) else 1e-9 * self._variance
            return assemble(structures, sills)

        def evaluate(vector: np.ndarray) -> _Evaluation | None:
            progress.check()
            return self._evaluate(build(vector), profiled, weights(vector))

        def evaluate_all(vectors: Sequence[np.ndarray]) -> list[_Evaluation | None]:
            threads = len(vectors) > 1 and self._likelihood.terms >= _FEWEST_FOR_THREADS
            return list(map_in_threads(evaluate, vectors, progress, threads))

        def with_shares(shape: np.ndarray, shares: Sequence[float]) -> np.ndarray:
            relative = np.array(shares)[searched] / (
                1.0 if anchor is None else shares[anchor] or 1e-3
            )
            return np.r_[shape, np.log(relative + _FLOOR).clip(*_VARIANCE_BOUNDS)]

        starts = []
        if start is not None and len(start.structures) == len(held) > 1:
            known = start.structures[1:]
            shares = np.array([each.sill for each in start.structures]) / self._units(known)
            starts.append(with_shares(geometry.vector(known), shares))
        rugged = any(each in _RUGGED for each in family.shapes) and not family.anisotropic
        # A start from another drift or scale can lie under the wrong peak, so look around as well.
        doubtful = len(held) == 2 and not family.anisotropic and (family, start) not in self._peaks
        if not starts or doubtful:
            usual = with_shares(np.zeros(0), [0.3] + [0.7] * 3)
            shares = starts[0][size:] if starts and rugged else usual
            steps = 10 if rugged and len(held) == 2 else 4
            starts += [np.r_[shape, shares] for shape in geometry.starts(steps)]
        further = np.array([each.weight for each in self._further]) / self._variance
        if profiled and start and start.spatial:
            further /= start.spatial[0].sill / self._units(start.spatial)[1]
        starts = [np.r_[each, np.log(further + _FLOOR).clip(*_VARIANCE_BOUNDS)] for each in starts]
        tried = zip(starts, evaluate_all(starts))
        vector, found = min(tried, key=lambda each: each[1].cost if each[1] else math.inf)
        if len(vector) and found:
            bounds = geometry.bounds + [_VARIANCE_BOUNDS] * (len(searched) + extra)
            vector, found = climb(evaluate_all, vector, found, bounds, tolerance)
        fit = _result(family, build(vector), weights(vector), found, size + len(free) + extra)
        self._peaks.append((family, fit.model))
        return fit

    def _units(self, structures: Sequence[Structure]) -> np.ndarray:
        """For the nugget and each structure, the sill that gives the variance at the short lag."""
        reached = [
            each.at_distance(np.array([self._short_lag / math.sqrt(each.ratio)]))[0] / each.sill
            if each.sill and each.shape != "periodic"
            else 1.0
            for each in structures
        ]
        return self._variance / np.maximum([1.0, *reached], 1e-12)

    def _evaluate(
        self, model: VariogramModel, profiled: bool, weights: np.ndarray | None = None
    ) -> _Evaluation | None:
        term, further = Term(model, self._factors), self._further
        if weights is not None:
            further = [replace(each, weight=weight) for each, weight in zip(further, weights)]
        found = self._likelihood.evaluate(Covariance([term, *further]), self._columns, self._noise)
        if found is None:
            return None
        scale, penalties = found.squares / self._freedom if profiled else 1.0, np.zeros(0)
        if self._restraint:
            penalties = self._restraint.penalties(term, model.anisotropy, scale)
        if self._priors:
            penalties = np.r_[penalties, _prior_penalties(model, self._diagonal)]
        deviance = found.determinant + found.squares / scale + penalties @ penalties
        deviance += self._freedom * math.log(2 * math.pi * scale)
        errors = found.whitened @ np.r_[-found.coefficients, 1] / math.sqrt(scale)
        logarithms = found.log_variances + math.log(scale)
        return _Evaluation(
            float(deviance) / 2, errors, logarithms, penalties, scale, found.triangle
        )


def _result(
    family: Family,
    model: VariogramModel,
    weights: np.ndarray,
    found: _Evaluation | None,
    count: int,
) -> Fit:
    if found is None or found.scale < 1e-20:
        raise ModelError(
            tr("The {shapes} model cannot be fitted to these samples by REML.").format(
                shapes=family.title
            ),
            tr("Allow a nugget, or choose another shape or a simpler trend."),
        )
    aic = 2 * count + 2 * found.cost
    return Fit(
        model.scaled(found.scale),
        family,
        "reml",
        count,
        aic,
        log_likelihood=-found.cost,
        weights=tuple((weights * found.scale).tolist()),
    )
