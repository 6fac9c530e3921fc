"""Gaussian disjunctive kriging (Matheron 1976).

The Hermite polynomials of the normal scores are uncorrelated with each other, and the k-th has the
covariance ρᵏ. Each is kriged by itself; any function of the variable is then a sum of them.
"""

from __future__ import annotations

import math
import threading
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from ...data.anamorphosis import FARTHEST, Anamorphosis
from ...data.censoring import even_shares
from ...data.transforms import NormalScore
from ...kriging.barriers import blame_obstacles
from ...kriging.scores import MOST_SAMPLES_FOR_A_POLYGON, ScoreKriger
from ...kriging.system import KrigingSystem
from ...model import prediction as outcomes
from ...runtime import SILENT, Note, Progress, figure, slices, tr, translatable, warning
from ...space.supports import POINT, Area, Support
from ..kriging.kriger import Kriger
from .calibration import DISJUNCTIVE_SHRINKAGE
from .covariance import HermiteCovariance, block_correlation
from .distributions import LocalDistributions, NormalDistributions
from .drift import VaryingMean
from .probabilities import Probabilities, ProbabilityKriger
from .reliability import RiskAssessment
from .remainder import RemainderKriger
from .sites import posterior_values
from .ties import expected_polynomials

USUAL_ORDER = 30
# Once the samples explain less of a polynomial's variance at a place, higher ones are left at 0.
_NEGLIGIBLE = 1e-5
# With less of the last polynomial explained, the terms beyond it hardly move a probability.
_FELT = 1e-3
_MEMBERS_AT_ONCE = 2_000_000
_CONFINED = translatable(
    "At {count} places the series left the range of the anamorphosis, and the estimate was set to "
    "its end."
)


class DisjunctiveKriger(ProbabilityKriger):
    """What `fit_disjunctive` returns: estimates, prediction intervals and `probabilities`.

    `kriger` brings the samples, the model, the search and all that is known of them. With normal
    scores the `anamorphosis` is that of the samples; otherwise the transform's. `thresholds` are
    in the units of the field (default: none), and `order` counts the polynomials (default 30).
    `limits` (default None) has the detection limit of each site below one, and NaN for the others.
    Over a block or polygon all results are those of its mean, by the discrete Gaussian model.

    >>> from soilkrige.core import Samples, fit_disjunctive, parse_formula
    >>> samples = Samples([(x, 0) for x in range(9)], [1, 2, 3, 4, 5, 6, 7, 8, 9])
    >>> fit_disjunctive(samples, [4.5], parse_formula("spherical(1, 9)")).events
    ['z > 4.5']
    """

    usual_shrinkage = DISJUNCTIVE_SHRINKAGE

    def __init__(
        self,
        kriger: Kriger,
        thresholds: Sequence[float] = (),
        order: int = USUAL_ORDER,
        limits: np.ndarray | None = None,
        progress: Progress = SILENT,
    ) -> None:
        self.kriger, self.order, self.thresholds = kriger, order, tuple(thresholds)
        self.samples, self.search = kriger.samples, kriger.search
        self.covariates = kriger.covariates
        self.model, self.models, samples = kriger.model, (kriger.model,), kriger.samples
        # Tied scores are not normal about any mean, and the latent ones are.
        ties = kriger.ties if kriger.drift.size > 1 else None
        self._latent = latent = kriger.beneath(ties, progress.part(0)) if ties else kriger
        transform, variogram = (ties or kriger.model).transform, latent.model.variogram
        scores, self._uncertain = posterior_values(latent, progress.part(0))
        values = np.where(self._uncertain, transform.inverse(scores), samples.values)
        self.outcomes = (values[..., None] > self.thresholds).mean(axis=0)
        # Its errors are far from normal, so a limit is scored by a draw from its posterior.
        drawn = values[(even_shares(len(samples)) * len(values)).astype(int), range(len(samples))]
        self.scored = samples.with_values(np.where(samples.sides, drawn, samples.values))
        self._mean = VaryingMean(latent, transform) if latent.drift.size > 1 else None
        if limits is not None:
            # Whatever stands in for it, a value below a limit is not tied with one measured there.
            values = np.fmin(values, np.nextafter(limits, -np.inf))
        if self._mean or isinstance(transform, NormalScore):
            self.anamorphosis = Anamorphosis.of_samples(values.ravel())
        else:
            mean = scores.mean() if self.model.mean is None else self.model.mean
            self.anamorphosis = Anamorphosis.of_transform(
                transform, mean, math.sqrt(variogram.sill)
            )
        self.coefficients = self.anamorphosis.coefficients(order)
        low, high = self.anamorphosis.interval(values)
        if self._mean:
            low = high = (scores - self._mean.at_sites) / self._mean.deviation
        elif limits is not None:
            below = np.isfinite(limits)
            high = np.where(below, np.maximum(self.anamorphosis.interval(limits)[0], high), high)
            low = np.where(below, -FARTHEST, low)
        self._correlogram = correlogram = variogram.scaled(1 / variogram.sill)
        polynomials, tied = expected_polynomials(samples, (low, high), correlogram, order, progress)
        observed, no_drift, self._memory = (
            samples.observations,
            np.zeros((len(samples), 0)),
            threading.local(),
        )
        self._systems = [
            KrigingSystem(
                samples.points,
                polynomials[k],
                HermiteCovariance(correlogram, observed, k, self._memory),
                no_drift,
            )
            for k in range(1, order + 1)
        ]
        ends = low.min(axis=0), high.max(axis=0)
        self._remainder = RemainderKriger(kriger, correlogram, polynomials, ends, self._memory)
        self._of_blocks = lru_cache(maxsize=4)(self.anamorphosis.of_blocks)
        self.notes = self._describe(len(tied))

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> Probabilities:
        return self.distributions(points, support, progress, covariates)[0]

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Probabilities:
        points = self.samples.points[chosen]
        return self.distributions(points, POINT, progress, None, chosen, radii)[0]

    def assess(self, *arguments: Any, **keywords: Any) -> RiskAssessment:
        """As `ProbabilityKriger.assess`, with a word on whether the variances match the errors."""
        found = super().assess(*arguments, **keywords)
        msdr = found.validation.msdr
        # The MSDR of skewed values rests on a few errors, so only a factor of two is a fault.
        faulty = msdr > 2 or msdr < 0.5
        text = (
            tr("The MSDR is {msdr}, far from 1: the variances do not match the real errors.")
            if faulty
            else tr(
                "The variances (MSDR {msdr}) hold only on average, since they ignore the values "
                "nearby: for the error at one place, use the confidence limits."
            )
        )
        return found.adding([Note(text.format(msdr=figure(msdr, 3)), faulty)])

    def area_notes(self, blocks: bool) -> list[Note]:
        """What holds of the probabilities of blocks and polygons only."""
        text = tr(
            "The threshold {threshold} is the samples' least or greatest value, which the "
            "modelled means of blocks only approach. Its probability is therefore that of "
            "exceeding it in over half of the block, and not in the block's mean."
        )
        limits = np.asarray(() if self._mean else self.thresholds, dtype=float)
        ends = limits[self.anamorphosis.at_an_end(limits)]
        return [warning(text.format(threshold=figure(each, 8))) for each in ends]

    def distributions(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        known: np.ndarray | None = None,
        leave_out: np.ndarray | None = None,
        radii: np.ndarray | None = None,
    ) -> tuple[Probabilities, LocalDistributions]:
        """The prediction, and what it came from. `known` are the covariates at the points."""
        polynomials, explained, counts = self._kriged(points, support, progress, leave_out, radii)
        correlation = 1.0 if support.is_point else block_correlation(self._correlogram, support)
        orders, anamorphosis = np.arange(self.order + 1), self.anamorphosis
        deviation: Any = correlation * math.sqrt(self._latent.model.variogram.sill)
        unserved, damping = np.isnan(polynomials[:, 1]), np.ones((len(points), 1))
        local: Any
        if self._mean:
            local, whole, drift = self._mean.anamorphoses(
                points, support, correlation, known, leave_out
            )
            # The error of a learnt mean is a part of the score that no sample explains.
            damping, deviation = (deviation / whole)[:, None] ** orders, whole
            polynomials, explained = polynomials * damping, explained * damping**2
            terms, ends = local.coefficients(self.order), local.values.T[[0, -1]]
            counts[outcomes.NO_COVARIATE] = np.isnan(terms[:, 0]) & ~unserved
        else:
            drift = self._latent.drift_at(points)
            local = anamorphosis if support.is_point else self._of_blocks(correlation)
            terms, ends = self.coefficients * correlation**orders, anamorphosis.values[[0, -1]]
        close = np.flatnonzero(explained[:, -1] > _FELT)
        if self._mean or self._uncertain.any():
            # The series takes its data and its mean as exact. No method errs less than this.
            least = self._gaussian_variance(points, support, progress, drift, leave_out, radii)
            explained = np.minimum(explained, (1 - least / deviation**2).clip(0)[:, None] ** orders)
            explained[:, 0] = 0
        total = (terms[..., 1:] ** 2).sum(axis=-1)
        total = anamorphosis.variance if support.is_point and not self._mean else total
        estimate = (polynomials * terms).sum(axis=1)
        variance = (total - (explained * terms**2).sum(axis=1)).clip(0)
        # The series only approaches a sample's value.
        exact = (
            np.isfinite(estimate) & (explained[:, 1] == 1) & support.is_point & (leave_out is None)
        )
        estimate[exact] = self.samples.values[self.samples.tree.query(points[exact])[1]]
        variance[exact], variance[np.isnan(estimate)] = 0, np.nan
        counts[outcomes.TOO_FEW_NEIGHBOURS] = unserved
        counts[_CONFINED] = ~exact & ((estimate < ends[0]) | (estimate > ends[1]))
        estimate = np.where(exact, estimate, estimate.clip(*ends))
        remainders = self._remainder.krige(
            points, close, damping[:, -1], support, leave_out, radii, progress.part(0)
        )
        vars(self._memory).clear()
        found = LocalDistributions(
            polynomials, np.where(exact, estimate, np.nan), local, remainders
        )
        normal = NormalDistributions(
            **vars(found), estimate=estimate, variance=variance, terms=terms
        )
        found = normal if isinstance(support, Area) else found
        stated, corrections = found.exceedance(self.thresholds)
        variances = np.broadcast_to((variance / np.maximum(total, 1e-300))[:, None], stated.shape)
        prediction = Probabilities(
            estimate,
            variance,
            events=+Counter({text: int(np.sum(marks)) for text, marks in counts.items()}),
            probabilities=self.calibrated(stated, variances, support),
            variances=variances,
            corrections=corrections,
            inverse=(found if support.is_point else normal).quantile,
            above=lambda thresholds: found.exceedance(thresholds)[0],
        )
        blame_obstacles(prediction.events, self.samples, points[unserved])
        return prediction, found

    def _kriged(
        self,
        points: np.ndarray,
        support: Support,
        progress: Progress,
        leave_out: np.ndarray | None,
        radii: np.ndarray | None,
    ) -> tuple[np.ndarray, np.ndarray, dict[str, Any]]:
        """The polynomials, the share of each one's variance explained, and what befell places."""
        polynomials, explained = np.zeros((2, len(points), self.order + 1))
        singular = np.zeros(len(points), dtype=bool)
        polynomials[:, 0], finder, everything = 1, self.kriger.finder, self.kriger.takes_all
        width, thinned = (
            len(self.samples) if everything or not len(points) else finder.widest(points),
            False,
        )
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
            places, live = np.arange(run.start, run.stop), np.ones(run.stop - run.start, bool)
            for k, system in enumerate(self._systems, 1):
                # Areas are all solved to the end, so that each order meets the same batches.
                step, active = part.part(1 / self.order), places[live | (not support.is_point)]
                if leave_out is not None and everything:
                    within = None if radii is None else radii[active]
                    solution = system.leave_one_out(leave_out[active], step, within)
                else:
                    solution = system.solve(
                        found.take(active - run.start),
                        points[active],
                        np.zeros((len(active), 0)),
                        support,
                        minimum=finder.search.minimum,
                        progress=step,
                    )
                own = live[active - run.start]
                polynomials[active, k] = np.where(own, solution.estimates[:, 0], 0)
                explained[active, k] = own * (1 - np.nan_to_num(solution.variance))
                singular[active] |= own & solution.singular
                live[active - run.start] &= 1 - solution.variance > _NEGLIGIBLE
                if not live.any():
                    break
            vars(self._memory).clear()
            part.update(1)
        events = {outcomes.SINGULAR: singular, outcomes.THINNED_POLYGON: thinned}
        return polynomials, explained, events

    def _gaussian_variance(
        self,
        points: np.ndarray,
        support: Support,
        progress: Progress,
        drift: np.ndarray,
        leave_out: np.ndarray | None,
        radii: np.ndarray | None,
    ) -> np.ndarray:
        """That of kriging the scores themselves. `drift` has the supports' columns."""
        latent, part = self._latent, progress.part(0)
        if leave_out is None:
            return latent.krige_with_drift(points, support, part, drift).score_variance
        return ScoreKriger.leave_one_out(latent, leave_out, part, radii).score_variance

    def _describe(self, tied: int) -> tuple[Note, ...]:
        text = tr(
            "The anamorphosis has {order} Hermite polynomials, which hold {share} % of the "
            "variance."
        )
        share = float((self.coefficients[1:] ** 2).sum() / self.anamorphosis.variance)
        series = Note(text.format(order=self.order, share=figure(100 * share, 3)), share < 0.9)
        text = tr(
            "{count} samples are tied or below a detection limit. Their normal scores are "
            "taken as known only within an interval, and estimated from their neighbours."
        )
        return (series, Note(text.format(count=tied))) if tied else (series,)
