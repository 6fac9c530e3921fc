"""Gaussian disjunctive kriging (Matheron 1976).

The Hermite polynomials of the normal scores are uncorrelated with each other, and the k-th has the
covariance ρᵏ. Each is kriged by itself; any function of the variable is then a sum of them.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from pathlib import Path

import numpy as np
from scipy.special import ndtr

from ..advice.automatic import FittedModel, fit_model
from ..advice.kriging import fit_kriging
from ..advice.options import FitOptions
from ..data.anamorphosis import FARTHEST, Anamorphosis, exceedance_terms
from ..data.samples import Samples, merge_coincident, require_only, require_variation
from ..data.transforms import NORMAL_NODES, NORMAL_WEIGHTS, NormalScore
from ..geometry.neighbourhoods import Neighbourhoods
from ..geometry.search import Search
from ..geometry.supports import POINT, Area, Support
from ..kriging import prediction as outcomes
from ..kriging.barriers import blame_obstacles
from ..kriging.scores import MOST_SAMPLES_FOR_A_POLYGON
from ..kriging.system import KrigingSystem
from ..model.covariance import Covariance
from ..prediction.kriger import Kriger
from ..runtime import (
    SILENT,
    ModelError,
    Note,
    Progress,
    figure,
    slices,
    tr,
    translatable,
    warning,
)
from ..variogram.kriging_model import KrigingModel
from ..variogram.model import VariogramModel
from .calibration import DISJUNCTIVE_DOUBT
from .chances import ChanceKriger, Chances
from .correlogram import require_sill, standardised, stationary
from .covariance import TermCovariance, block_correlation
from .remainder import RemainderKriger, Remainders
from .thresholds import Corrections, check_thresholds, distinct, exceedances, in_order
from .ties import expected_polynomials, wide_intervals

# There is a system for each polynomial, and with a known mean far samples count for little.
USUAL_NEIGHBOURS = 24
USUAL_ORDER = 30
# Once the samples explain less of a polynomial's variance at a place, higher ones are left at 0.
_NEGLIGIBLE = 1e-5
# With less of the last polynomial explained, the terms beyond it hardly move a probability.
_FELT = 1e-3
_MEMBERS_AT_ONCE = 2_000_000
# The scores at which the local distribution is evaluated, for its limits.
_LEVELS = np.linspace(-4, 4, 65)
_CONFINED = translatable(
    "At {count} places the series left the range of the anamorphosis, and the estimate was set to "
    "its end."
)


@dataclass(frozen=True, eq=False)
class LocalDistributions:
    """The kriged polynomials, shaped (places, order + 1).

    `known` has the value of each place that is a sample, and NaN for the others.
    """

    polynomials: np.ndarray
    known: np.ndarray
    anamorphosis: Anamorphosis
    remainders: Remainders | None

    def exceedance(self, thresholds: Sequence[float]) -> tuple[np.ndarray, Corrections]:
        """The probability of exceeding each threshold, in a column for each."""
        limits, exact = np.asarray(thresholds, dtype=float), np.isfinite(self.known)
        scores, of_medians = self.anamorphosis.scores_above(limits)
        raw = self._above(scores)
        raw[exact] = self.known[exact, None] > limits
        proper = np.empty_like(raw)
        # A block's median and its mean need keep no order with each other.
        for alike in (of_medians, ~of_medians):
            proper[:, alike] = in_order(raw[:, alike], limits[alike])
        return proper, Corrections.between(raw, proper)

    def quantile(self, deviate: float) -> np.ndarray:
        above, chance, rows = self._at_levels, ndtr(-deviate), np.arange(len(self.known))
        after = (above > chance).sum(axis=1).clip(1, len(_LEVELS) - 1)
        start, end = above[rows, after - 1], above[rows, after]
        part = ((start - chance) / (start - end).clip(1e-12)).clip(0, 1)
        scores = _LEVELS[after - 1] + part * (_LEVELS[1] - _LEVELS[0])
        return np.where(np.isfinite(self.known), self.known, self.anamorphosis.value(scores))

    @cached_property
    def _at_levels(self) -> np.ndarray:
        return in_order(self._above(_LEVELS), _LEVELS)

    def _above(self, scores: np.ndarray) -> np.ndarray:
        series = self.polynomials @ exceedance_terms(scores, self.polynomials.shape[1] - 1)
        return series + self.remainders.above(scores) if self.remainders else series


@dataclass(frozen=True, eq=False)
class PolygonDistributions(LocalDistributions):
    """A polygon's score is taken as normal, about the estimate and with its variance.

    A sum of functions of single samples cannot say that many samples together pin a mean down: the
    series would leave a large polygon a few per cent of chance ten standard errors away.
    """

    estimate: np.ndarray
    deviation: np.ndarray

    def quantile(self, deviate: float) -> np.ndarray:
        return self.anamorphosis.value(self._centre + deviate * self.deviation)

    def _above(self, scores: np.ndarray) -> np.ndarray:
        return ndtr((self._centre[:, None] - scores) / self.deviation[:, None])

    @cached_property
    def _centre(self) -> np.ndarray:
        """The score that keeps the estimate as the mean."""
        tried = np.linspace(-6, 6, 601)
        spread = tried[:, None] + self.deviation[:, None, None] * NORMAL_NODES
        means = self.anamorphosis.value(spread) @ NORMAL_WEIGHTS
        return np.array([np.interp(*each, tried) for each in zip(self.estimate, means)])


class DisjunctiveKriger(ChanceKriger):
    """With normal scores the anamorphosis is that of the samples; otherwise the transform's.

    `limits` holds the detection limit of each sample that lies below one, and NaN for the others;
    they must be in the order of `merge_coincident`. Over a block or polygon all results are those
    of its mean, by the discrete Gaussian model of change of support.
    """

    usual_doubt = DISJUNCTIVE_DOUBT

    def __init__(
        self,
        samples: Samples,
        model: KrigingModel,
        search: Search | None = None,
        order: int = USUAL_ORDER,
        limits: np.ndarray | None = None,
        progress: Progress = SILENT,
        thresholds: Sequence[float] = (),
    ) -> None:
        require_sill(model.variogram)
        if model.trend or model.covariates:
            raise ModelError(
                tr("Disjunctive kriging needs a stationary field, but the model has a drift."),
                tr("Fit a model without a trend or covariates, or use 'Simulate'."),
            )
        self.kriger, self.order = Kriger(samples, model, search), order
        self.samples = samples = self.kriger.samples
        self.model, self.search, self.thresholds = model, self.kriger.search, tuple(thresholds)
        require_variation(samples)
        # Whatever stands in for it, a value below a limit is not tied with one measured there.
        values = (
            samples.values
            if limits is None
            else np.fmin(samples.values, np.nextafter(limits, -np.inf))
        )
        if isinstance(model.transform, NormalScore):
            self.anamorphosis = Anamorphosis.of_samples(values)
        else:
            mean = self.kriger.scores.values.mean() if model.mean is None else model.mean
            deviation = math.sqrt(model.variogram.sill)
            self.anamorphosis = Anamorphosis.of_transform(model.transform, mean, deviation)
        self.coefficients = self.anamorphosis.coefficients(order)
        low, high = self.anamorphosis.interval(values)
        if limits is not None:
            below = np.isfinite(limits)
            high[below] = np.maximum(self.anamorphosis.interval(limits[below])[0], high[below])
            low = np.where(below, -FARTHEST, low)
        correlogram = model.variogram.scaled(1 / model.variogram.sill)
        polynomials = expected_polynomials(samples, (low, high), correlogram, order, progress)
        self._base = Covariance.of(correlogram, samples.observations)
        no_drift = np.zeros((len(samples), 0))
        self._systems = [
            KrigingSystem(samples.points, polynomials[k], TermCovariance(self._base, k), no_drift)
            for k in range(1, order + 1)
        ]
        self._remainder = RemainderKriger(self.kriger, self._base, polynomials, (low, high))
        self._of_blocks = lru_cache(maxsize=4)(self.anamorphosis.of_blocks)
        self.notes = self._describe(int(wide_intervals(low, high).sum()))

    @property
    def represented(self) -> float:
        """The share of the variance that the polynomials hold."""
        return float((self.coefficients[1:] ** 2).sum() / self.anamorphosis.variance)

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> Chances:
        return self.distributions(points, support, progress)[0]

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Chances:
        return self.distributions(self.samples.points[chosen], POINT, progress, chosen, radii)[0]

    def outcomes(self, chosen: np.ndarray) -> np.ndarray:
        return self.samples.values[chosen, None] > self.thresholds

    def proper(self, raw: np.ndarray) -> np.ndarray:
        return in_order(raw, self.thresholds)

    def events(self, name: str) -> list[str]:
        return exceedances(name, self.thresholds)

    def block_notes(self, thresholds: Sequence[float]) -> list[Note]:
        text = tr(
            "The threshold {threshold} is the samples' least or greatest value, which the "
            "modelled means of blocks only approach. Its probability is therefore that of "
            "exceeding it in over half of the block, and not in the block's mean."
        )
        limits = np.asarray(thresholds, dtype=float)
        ends = limits[self.anamorphosis.at_an_end(limits)]
        return [warning(text.format(threshold=figure(each, 8))) for each in ends]

    def distributions(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        leave_out: np.ndarray | None = None,
        radii: np.ndarray | None = None,
    ) -> tuple[Chances, LocalDistributions]:
        """The prediction, and what it came from."""
        polynomials = np.zeros((len(points), self.order + 1))
        explained = np.zeros_like(polynomials)
        singular = np.zeros(len(points), dtype=bool)
        polynomials[:, 0], finder = 1, self.kriger.finder
        everything = self.kriger.takes_all
        width, thinned = 1 if everything or not len(points) else finder.widest(points), False
        for run in slices(len(points), _MEMBERS_AT_ONCE // width):
            part = progress.part((run.stop - run.start) / len(points))
            banned = None if leave_out is None or everything else leave_out[run]
            within = None if radii is None or everything else radii[run]
            if isinstance(support, Area):
                found = self.kriger.find(points[run], support, part)
                most = MOST_SAMPLES_FOR_A_POLYGON + self.search.neighbours
                thinned = not everything and found.members.shape[1] >= most
            else:
                found = finder.find(points[run], part, banned, within)
            active = np.arange(run.start, run.stop)
            for k, system in enumerate(self._systems, 1):
                step = part.part(1 / self.order)
                if leave_out is not None and everything:
                    within = None if radii is None else radii[active]
                    solution = system.leave_one_out(leave_out[active], step, within)
                else:
                    solution = system.solve(
                        Neighbourhoods(found.members, found.sets[active - run.start]),
                        points[active],
                        np.zeros((len(active), 0)),
                        support,
                        minimum=finder.search.minimum,
                        progress=step,
                    )
                polynomials[active, k] = solution.estimates[:, 0]
                explained[active, k] = 1 - np.nan_to_num(solution.variance)
                singular[active] |= solution.singular
                active = active[(1 - solution.variance) > _NEGLIGIBLE]
                if not len(active):
                    break
            part.update(1)
        correlation = 1.0 if support.is_point else block_correlation(self._base, support)
        terms = self.coefficients * correlation ** np.arange(self.order + 1)
        whole = self.anamorphosis.variance if support.is_point else (terms[1:] ** 2).sum()
        estimate, variance = polynomials @ terms, (whole - explained @ terms**2).clip(0)
        # The series only approaches a sample's value.
        exact = (
            np.isfinite(estimate) & (explained[:, 1] == 1) & support.is_point & (leave_out is None)
        )
        estimate[exact] = self.samples.values[self.samples.tree.query(points[exact])[1]]
        variance[exact], variance[np.isnan(estimate)] = 0, np.nan
        close = np.flatnonzero(explained[:, -1] > _FELT)
        low, high = self.anamorphosis.values[[0, -1]]
        counts = {
            outcomes.TOO_FEW_NEIGHBOURS: np.isnan(estimate),
            outcomes.SINGULAR: singular,
            outcomes.THINNED_POLYGON: np.array(thinned),
            _CONFINED: (estimate < low) | (estimate > high),
        }
        estimate = estimate.clip(low, high)
        local = LocalDistributions(
            polynomials,
            np.where(exact, estimate, np.nan),
            self.anamorphosis if support.is_point else self._of_blocks(correlation),
            self._remainder.krige(points, close, support, leave_out, radii, progress.part(0)),
        )
        if isinstance(support, Area):
            # A score with this deviation leaves, on average, the disjunctive kriging variance.
            tried = np.linspace(1e-6, 1, 1001)
            left = (1 - (1 - tried[:, None] ** 2) ** np.arange(self.order + 1)) @ terms**2
            deviation = np.interp(variance, left, tried)
            local = PolygonDistributions(**vars(local), estimate=estimate, deviation=deviation)
        stated, corrections = local.exceedance(self.thresholds)
        variances = np.broadcast_to(variance[:, None], stated.shape)
        chances = Chances(
            estimate,
            variance,
            events=+Counter({text: int(marks.sum()) for text, marks in counts.items()}),
            probabilities=self.calibrated(stated, variances, support),
            variances=variances,
            corrections=corrections,
            quantile=local.quantile,
        )
        blame_obstacles(chances.events, self.samples, points[np.isnan(estimate)])
        return chances, local

    def _describe(self, tied: int) -> tuple[Note, ...]:
        text = tr(
            "The anamorphosis has {order} Hermite polynomials, which hold {share} % of the "
            "variance."
        )
        share = figure(100 * self.represented, 3)
        notes = [Note(text.format(order=self.order, share=share), self.represented < 0.9)]
        if tied:
            text = tr(
                "{count} samples are tied or below a detection limit. Their normal scores are "
                "taken as known only within an interval, and estimated from their neighbours."
            )
            notes.append(Note(text.format(count=tied)))
        return tuple(notes)


def fit_disjunctive(
    samples: Samples,
    thresholds: Sequence[float] = (),
    model: KrigingModel | VariogramModel | FittedModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    progress: Progress = SILENT,
    *,
    order: int = USUAL_ORDER,
    limits: np.ndarray | None = None,
    calibrate: bool | None = None,
) -> DisjunctiveKriger:
    """Its predictions have estimates, limits and `probabilities` of exceeding each threshold.

    Without thresholds the quartiles stand in, so that the distributions are still validated.
    `model` is as for `fit_kriging`; a bare variogram is that of the normal scores. `limits` has the
    detection limit of each sample that lies below one, and NaN for the others. Unless `calibrate`
    says otherwise, the probabilities are calibrated if the model is fitted.
    """
    require_only("fit_disjunctive", "barriers", samples)
    samples, sites = merge_coincident(samples)
    require_variation(samples)
    if limits is not None:
        limits = np.bincount(sites, limits) / np.bincount(sites)
    thresholds = distinct(thresholds)
    notes = check_thresholds(thresholds, samples.values, limits)
    lesser = samples.values[samples.values < samples.values.max()]
    quartiles = distinct(np.quantile(lesser, [0.25, 0.5, 0.75]).tolist())
    if model is None or isinstance(model, FitOptions):
        model = fit_model(samples, stationary(model or FitOptions()), progress.part(0.8))
        notes += model.notes
    elif isinstance(model, (str, Path)):
        model = KrigingModel.load(model)
    elif isinstance(model, VariogramModel):
        model = KrigingModel(model, NormalScore.of(samples.values))
    calibrate = isinstance(model, FittedModel) if calibrate is None else calibrate
    model, changes = standardised(model, progress.part(0))
    search = search or Search(USUAL_NEIGHBOURS)
    stable = fit_kriging(samples, model, search, None, progress.part(0))
    result = DisjunctiveKriger(
        samples, stable.model, search, order, limits, progress.rest(0.7), thresholds or quartiles
    )
    searched = Note(tr("Search: {search}.").format(search=search.describe()))
    result.notes = (*notes, *changes, searched, *stable.notes, *result.notes)
    return result.validated(calibrate and bool(thresholds), progress.rest())
