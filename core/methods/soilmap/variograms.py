"""Variograms within groups of samples: pooled, standardized, and each group's own."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial

import numpy as np

from ...data.samples import Samples, mean_error_variance
from ...data.trend import Drift
from ...inference.family import Family, Fit
from ...inference.least_squares import LeastSquares
from ...inference.odds import evidence, probability
from ...inference.reml import Reml
from ...model.shapes import SHAPES
from ...model.terms import Term
from ...model.variogram import VariogramModel
from ...runtime import Progress, SoilKrigeError, translatable
from ..kriging.choosing.bulks import for_bulks
from ..kriging.choosing.trial import residual_variograms
from ..kriging.options import FitOptions
from .profiles import WITHIN_UNITS, unit_likelihood

# Judgement: A unit, or a line, has a model of its own from about this many samples, as Stein (1999)
# asks for a stratum.
FEWEST_FOR_A_VARIOGRAM = 50
# Judgement: A variance or a term of a drift takes this many samples, by the usual rule of thumb.
SAMPLES_A_PARAMETER = 10
_MOST_POOLED_GROUPS = 40
# Shapes, and any smoothness.
_USUAL: tuple[tuple[str, dict[str, float]], ...] = (
    ("exponential", {}),
    ("spherical", {}),
    ("matern", {"parameter1": 1.5}),
)
# In log-likelihood. The pooled variogram is the one that is saved and quoted.
_TOLERANCE, _FINE_TOLERANCE = 0.05, 0.001
OWN, POOLED, STANDARDIZED, GIVEN, WHOLE = "own", "pooled", "standardized", "given", "whole"
# The keys are stored in model files.
SOURCES = {
    OWN: translatable("Own"),
    POOLED: translatable("Pooled"),
    STANDARDIZED: translatable("Standardized"),
    GIVEN: translatable("Given"),
    WHOLE: translatable("Whole survey"),
}


@dataclass(frozen=True)
class UnitVariogram:
    """`source` is one of SOURCES."""

    model: VariogramModel
    source: str


class _Pool:
    """Groups that each have their own mean, and no correlation with each other."""

    def __init__(
        self,
        scores: Samples,
        groups: Sequence[np.ndarray],
        options: FitOptions,
        progress: Progress,
        tolerance: float = _TOLERANCE,
    ) -> None:
        self._options, self._progress, self._tolerance = options, progress, tolerance
        self.samples = scores.take(np.concatenate(groups))
        numbers = np.repeat(np.arange(len(groups)), [len(group) for group in groups])
        drift = Drift.of(self.samples, options.trend or 0, options.covariates)
        terms = drift.at_samples(self.samples)[:, 1:]
        self._drift = np.hstack([np.eye(len(groups))[numbers], terms])
        # So far apart, no pair across two groups counts. That stands in for the factor on the unit
        # where there is no covariance to multiply: in lag classes, and in a model without a sill.
        shifts = np.outer(numbers, (100 * np.ptp(self.samples.points, axis=0).max(), 0))
        self._apart = Samples(self.samples.points + shifts, self.samples.values)
        sills = all(SHAPES[shape].bounded for each in options.candidates for shape in each)
        factored = bool(sills or scores.barriers or scores.supports)
        likelihood = unit_likelihood(self.samples if factored else self._apart, numbers, 200, 1200)
        # The barriers' factor gives each side a level of its own.
        sides = [Term(None, (), 1.0, self.samples.values.var() / 4)] if scores.barriers else []
        factors = WITHIN_UNITS if factored and len(groups) > 1 else ()
        self._reml = Reml(self.samples, self._drift, likelihood, False, sides, factors)

    def fit(self, family: Family, start: Fit | None) -> Fit:
        options = self._options
        if options.by_least_squares:
            return self._squares(family.anisotropic).fit(family, self._progress)
        model = start.model if start and len(start.family.shapes) == len(family.shapes) else None
        return self._reml.fit(family, model, tolerance=self._tolerance, progress=self._progress)

    def fits(self, families: Sequence[Family], start: Fit | None) -> list[Fit]:
        fits: list[Fit] = []
        for family in families:
            with suppress(SoilKrigeError):
                fits.append(self.fit(family, fits[0] if fits else start))
        return fits

    def turned(self, fit: Fit) -> Fit:
        """Stretched as far as an anisotropy is probable."""
        refit = partial(self._reml.fit, tolerance=_TOLERANCE, progress=self._progress)
        plain = refit(fit.family, fit.model)
        other = refit(replace(fit.family, anisotropic=True), plain.model)
        gain = evidence(other.log_likelihood - plain.log_likelihood, 2, len(self.samples))
        azimuth, ratio = other.model.anisotropy
        held = {
            "azimuth": round(azimuth) % 180,
            "ratio": round(ratio ** probability(gain), 1) or ratio,
        }
        family = Family(fit.family.shapes, True, {**fit.family.fixed, **held})
        return self.fit(family, other) if held["ratio"] < 1 else fit

    def _squares(self, directional: bool) -> LeastSquares:
        values, options = self.samples.values, self._options
        residuals = values - self._drift @ np.linalg.lstsq(self._drift, values, rcond=None)[0]
        apart = self._apart.with_values(residuals)
        options = replace(options, lag_edges=tuple(options.lags(self.samples).edges))
        variograms = residual_variograms(
            apart, Drift.of(apart), options, directional, self._progress
        )
        noise = mean_error_variance(self.samples)
        return LeastSquares(variograms, options.weighting, noise)


class WithinVariograms:
    """Fits what is asked for, once. `whole` stands in where the groups cannot be fitted."""

    def __init__(
        self,
        scores: Samples,
        groups: Sequence[np.ndarray],
        options: FitOptions,
        whole: VariogramModel,
        progress: Progress,
    ) -> None:
        self._scores, self._progress = scores, progress.part(0)
        self._options = for_bulks(scores, options)[0]
        self.groups, self._whole = groups, UnitVariogram(whole, WHOLE)
        self.own = cache(self._own)
        freedoms = np.array([max(len(each) - 1, 0) for each in groups])
        variances = np.array([scores.values[e].var(ddof=1) if len(e) > 1 else 0.0 for e in groups])
        largest = np.argsort(-freedoms, kind="stable")[:_MOST_POOLED_GROUPS]
        self._pooled_groups = largest[variances[largest] > 0]
        # Each group's variance over the pooled one; 0 where it has too few samples to tell.
        pooled = freedoms @ variances / max(freedoms.sum(), 1) or 1.0
        self._factors = variances / pooled * (freedoms + 1 >= SAMPLES_A_PARAMETER)

    @cached_property
    def pooled(self) -> UnitVariogram:
        """Voltz and Webster's (1990): one variogram from the pairs within each group."""
        shape = self._shape
        if shape is None:
            return self._whole
        fits = self._pool(self._scores, _FINE_TOLERANCE).fits([shape.family], shape)
        return UnitVariogram((fits or [shape])[0].model, POOLED)

    def standardized(self, group: int) -> UnitVariogram:
        """Van Meirvenne and others' (1994): a pooled shape, scaled to the group's variance."""
        if self._shape is None or not self._factors[group]:
            return self.pooled
        return UnitVariogram(self._shape.model.scaled(float(self._factors[group])), STANDARDIZED)

    def _own(self, group: int) -> UnitVariogram:
        shape, members = self._shape, self.groups[group]
        if shape is None or len(members) < FEWEST_FOR_A_VARIOGRAM or not self._factors[group]:
            return self.pooled
        with suppress(SoilKrigeError):
            pool = _Pool(self._scores, [members], self._options, self._progress)
            return UnitVariogram(pool.fit(shape.family, shape).model, OWN)
        return self.pooled

    @cached_property
    def _families(self) -> list[Family]:
        options, directed = self._options, bool(self._options.asked_anisotropy)
        asked = [Family(each, directed and bool(each), options.held) for each in options.candidates]
        usual = [Family((shape,), directed, {**fixed, **options.held}) for shape, fixed in _USUAL]
        return [variant for family in asked for variant in family.variants()] or usual

    @cached_property
    def _shape(self) -> Fit | None:
        """The best fit to all groups, each brought to the pooled variance."""
        if sum(len(self.groups[each]) - 1 for each in self._pooled_groups) < SAMPLES_A_PARAMETER:
            return None
        values, best = self._scores.values.copy(), None
        for number in self._pooled_groups:
            values[self.groups[number]] -= values[self.groups[number]].mean()
            values[self.groups[number]] /= (self._factors[number] or 1.0) ** 0.5
        with suppress(SoilKrigeError):
            pool = self._pool(self._scores.with_values(values))
            best = min(pool.fits(self._families, None), key=lambda fit: fit.aic, default=None)
            undecided = self._options.anisotropic is None and not self._options.asked_anisotropy
            if best and best.family.shapes and undecided and not pool.samples.on_one_line:
                best = pool.turned(best)
        return best

    def _pool(self, scores: Samples, tolerance: float = _TOLERANCE) -> _Pool:
        groups = [self.groups[each] for each in self._pooled_groups]
        return _Pool(scores, groups, self._options, self._progress, tolerance)
