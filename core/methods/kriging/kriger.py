"""Kriging one variable, with results that hold in the units of the field."""

from __future__ import annotations

import copy
import threading
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np

from ...assessment.cross_validation import Validation, drawn_beyond
from ...data.bounds import Bounded
from ...data.samples import Samples, heavy_ties, merge_coincident, seeded_subset
from ...data.scores import scores_of
from ...data.table import rows_in
from ...data.transforms import NO_TRANSFORM, NormalScore, Transform
from ...data.trend import Drift
from ...kriging.scores import ScoreKriger
from ...model.average import Average
from ...model.kriging_model import KrigingModel
from ...model.prediction import Prediction, concatenate
from ...runtime import SILENT, Progress, slices
from ...space.supports import POINT, Support
from .learning.drift import KnownMean, LearntDrift, learn_mean, regrow
from .learning.learnt import Learnt
from .learning.local_variance import LocalVariance, fit_local_variance
from .means import holding_estimates, with_errors_of, with_mean_of
from .ties import Ties

_NODES_AT_ONCE = 65_536
# The tiles of a map all ask for the scores beneath the ties at once, and one finds them.
_UNTYING = threading.RLock()
_MOST_HELD_OUT = 20_000
# Judgement: an automatic transform's variances may exceed the held-out squared errors by this
# factor and no more, since samples miss part of a long tail.
_UNSEEN_TAIL = 2.0


def _on_all_scales(found: Prediction) -> tuple[np.ndarray, np.ndarray, np.ndarray | float]:
    return np.c_[found.score, found.companions], found.score_variance, found.multiplier


class Kriger(ScoreKriger):
    """Ordinary, simple, universal or external-drift kriging with a given model, choosing nothing.

    samples: coincident ones are averaged, so the attribute `samples` holds the sites
    model: a `VariogramModel`, or a `KrigingModel` with its transform, trend or known mean
    search: the neighbourhood; default None, for all samples in one system
    covariates: if the samples have any, a function from rows of x and y to a column for each;
        default None
    drift: one that was made for these samples already; by default that of the model

    The weights λ solve Cλ + Fμ = c and Fᵀλ = f, where C and c are the covariances among the samples
    and with the target, and F and f their drift. The variance is C(0) − λᵀc − μᵀf (Webster 1985).
    It is a `Predictor`, and safe to share between threads.

    >>> samples = Samples([(1, 0), (3, 0)], [21, 23])
    >>> kriger = Kriger(samples, parse_formula("nugget(1) + exponential(3, 0.5)"))
    >>> kriger.predict([(2, 0)]).variance.round(3)
    array([5.215])
    """

    _beneath: ScoreKriger | None = None
    _local: LocalVariance | None = None
    _kept: Average | None = None
    _share: float | None = None
    _held: tuple[np.ndarray, Prediction] | None = None

    def _own_drift(self) -> Drift:
        return regrow(self.samples, self.model) or super()._own_drift()

    @property
    def learnt(self) -> Learnt | None:
        """What was learnt from the samples' table of covariates, if that is of use."""
        return self.drift.learnt if isinstance(self.drift, LearntDrift) else None

    def refitted(self, samples: Samples, anew: bool = False) -> Kriger:
        # A mean that was learnt over more than these samples cannot be grown again from them.
        model, drift = self.model, self.drift if self.learnt and not self.model.learning else None
        if anew and self.fitted and samples.table:
            # Only the transform and the plain variogram are carried over.
            samples = merge_coincident(samples)[0]
            learnt, drift, _ = learn_mean(samples, self.fitted.plain)
            errors = ("local_variance", "local_weight", "allowance")
            model = replace(learnt, **{name: getattr(model, name) for name in errors})
        return Kriger(samples, model, self.search, self.covariates, drift)

    def with_errors(self, local: LocalVariance | None, allowance: float) -> Kriger:
        """The same estimates, with other variances."""
        other = copy.copy(self)
        weight = local.weight if local else 1.0
        other.model = replace(
            self.model, local_variance=bool(local), local_weight=weight, allowance=allowance
        )
        other._local, other._share = local, None
        return other

    def local_variance(self, always: bool = True, progress: Progress = SILENT) -> LocalVariance:
        """Fitted to this kriger's own leave-one-out errors."""
        chosen, found = self._held_out(progress)
        scores = self.scores.take(chosen)
        if self.limits:
            scores = drawn_beyond(self.samples.take(chosen), found)
        variance = found.score_variance + (0 if scores.errors is None else scores.errors)
        errors, weight = (
            np.full(len(self.samples), np.nan),
            self.model.local_weight if always else None,
        )
        errors[chosen] = (scores.values - found.score) / np.sqrt(variance.clip(1e-300))
        return fit_local_variance(self.samples.points, errors, weight, progress.part(0))

    def widening(self, points: np.ndarray, support: Support = POINT) -> np.ndarray:
        """The factor on kriging's own variance for each support."""
        factor, local = np.full(len(points), 1 + self.model.allowance), self._wanted_local()
        if local is None:
            return factor
        if support.is_point:
            return factor * local.factor(points)
        offsets, weights = support.nodes_for(3 * self.samples.spacing)
        nodes = (points[:, None] + offsets).reshape(-1, 2)
        return factor * (local.factor(nodes).reshape(-1, len(weights)) @ weights)

    def _wanted_local(self) -> LocalVariance | None:
        if self.model.local_variance and self._local is None:
            with _UNTYING:
                self._local = self._local or self.local_variance()
        return self._local

    @cached_property
    def ties(self) -> Ties | None:
        """Those that keep the transform from making the values normal."""
        transform, values = self.model.transform, self.samples.histogram
        if transform == NO_TRANSFORM or not self.model.variogram.bounded or self.samples.supports:
            return None
        # Samples on a bound are limits already, and a table of scores would reach past it.
        if isinstance(transform, Bounded) and self.samples.censoring is not None:
            return None
        tied = 0 < heavy_ties(values).mean() < 1
        return Ties(self.model, self._normal_scores, self.samples) if tied else None

    def beneath(self, ties: Ties, progress: Progress = SILENT) -> ScoreKriger:
        """The kriger of the normal scores beneath tied values."""

        def left_out(samples: Samples, model: KrigingModel, chosen: np.ndarray) -> Prediction:
            return self._on_scores(samples, model).leave_one_out(chosen, progress.part(0))

        with _UNTYING:
            if self._beneath is None:
                errors = scores_of(self.samples, self._normal_scores, self.model.even_errors).errors
                found = ties.beneath(self.samples, errors, left_out, progress)
                self._beneath = self._on_scores(*found)
            return self._beneath

    def _on_scores(self, samples: Samples, model: KrigingModel) -> ScoreKriger:
        """The same method, for the samples and the model beneath the ties."""
        return ScoreKriger(samples, model, self.search, self.covariates, self._drift_beneath(model))

    def _drift_beneath(self, model: KrigingModel) -> Drift:
        if not isinstance(self.drift, KnownMean):
            return self.drift
        return replace(self.drift, rescaled=model.variogram.sill / self.model.variogram.sill)

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> Prediction:
        if support.is_point or self.model.transform == NO_TRANSFORM or not len(points):
            found = self._untied(
                lambda each: ScoreKriger.krige(each, points, support, progress, covariates),
                self.widening(points, support),
                progress,
            )
            return (
                self.limits.honoured(found, points) if self.limits and support.is_point else found
            )
        nodes = support.nodes_for(min(3 * self.samples.spacing, self.detail))
        runs = progress.each(slices(len(points), _NODES_AT_ONCE // len(nodes[1])))
        return concatenate(
            [
                self._means(points[run], support, nodes, rows_in(covariates, run), progress)
                for run in runs
            ]
        )

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Prediction:
        factor = self._left_out_widening(chosen)
        return self._untied(
            lambda each: ScoreKriger.leave_one_out(each, chosen, progress, radii), factor, progress
        )

    def _left_out_widening(self, chosen: np.ndarray) -> np.ndarray | float:
        local = self._wanted_local()
        return (1 + self.model.allowance) * (local.left_out[chosen] if local else 1.0)

    @property
    def _deflation(self) -> float:
        """A lognormal's variance lies in a far tail, which real values often lack."""
        if self.average is None:
            return 1.0
        with _UNTYING:
            if self._share is None:
                chosen, held = self._held_out()
                held = self._averaged(held).widened(self._left_out_widening(chosen))
                found = Validation(self.samples.take(chosen), held)
                self._share = _UNSEEN_TAIL * found.mse / (found.stated_rmse**2 or 1.0)
        return self._share if 0 < self._share < 1 else 1.0

    @cached_property
    def _normal_scores(self) -> NormalScore:
        transform = self.model.transform
        return (
            transform
            if isinstance(transform, NormalScore)
            else NormalScore.of(self.samples.histogram)
        )

    def _averaged(self, found: Prediction) -> Prediction:
        """With the estimates of the model's average over scales, for predictions at points."""
        if self.average is None or found.companions is None:
            return found
        with _UNTYING:
            if self._kept is None:
                chosen, held = self._held_out()
                observed = Validation(self.samples.take(chosen), held).observed
                self._kept = self.average.keeping_mean(observed, *_on_all_scales(held))
        return replace(found, expected=self._kept.estimate(*_on_all_scales(found)), companions=None)

    def _held_out(self, progress: Progress = SILENT) -> tuple[np.ndarray, Prediction]:
        """Some sites, and their plain predictions from the others."""
        if self._held is None:
            chosen = np.flatnonzero(~self.samples.strays)
            chosen = chosen[seeded_subset(len(chosen), _MOST_HELD_OUT)]
            self._held = chosen, ScoreKriger.leave_one_out(self, chosen, progress)
        return self._held

    def _untied(
        self,
        predict: Callable[[ScoreKriger], Prediction],
        factor: np.ndarray | float,
        progress: Progress,
    ) -> Prediction:
        """Tied normal scores are not normal, so they come back biased: those beneath do not."""
        found = replace(self._averaged(predict(self)).widened(factor), deflation=self._deflation)
        if not (isinstance(self.model.transform, NormalScore) and self.ties):
            return found
        beneath = predict(self.beneath(self.ties, progress.part(0))).widened(factor)
        summary = replace(beneath, transform=self.ties.transform).summarised()
        exact = found.score_variance == 0
        summary[exact] = found.take(exact).summarised()
        return replace(found, summary=summary)

    def _means(
        self,
        points: np.ndarray,
        support: Support,
        nodes: tuple[np.ndarray, np.ndarray],
        known: np.ndarray | None,
        progress: Progress,
    ) -> Prediction:
        def means(kriger: ScoreKriger, transform: Transform) -> Prediction:
            whole = ScoreKriger.krige(kriger, points, support, progress.part(0), known)
            inside = kriger.krige_nodes(points, support, nodes[0], progress.part(0), known)
            whole, inside = (replace(each, transform=transform) for each in (whole, inside))
            whole, inside = replace(whole, companions=None), self._averaged(inside)
            nugget = kriger.model.variogram.nugget
            plain = with_mean_of(whole, inside, *nodes, nugget)
            factors = self.widening((points[:, None] + nodes[0]).reshape(-1, 2))
            if (factors == 1).all():
                return plain
            whole = whole.widened(factors.reshape(len(points), -1) @ nodes[1])
            widened = with_mean_of(whole, inside.widened(factors), *nodes, nugget)
            return with_errors_of(plain, widened)

        found = means(self, self.model.transform)
        summary = found.summarised()
        if self.ties:
            beneath = self.beneath(self.ties, progress.part(0))
            summary = means(beneath, self.ties.transform).summarised()
        if not isinstance(self.model.transform, NormalScore):
            # The estimate stays the mean of the map, but no smooth transform gives true limits.
            summary[:, 1] += (summary[:, 0] - found.estimate) ** 2
            summary[:, 0] = found.estimate
        summary[:, 1] *= self._deflation
        return replace(found, summary=holding_estimates(summary))
