"""The change between two times, with the errors that the two estimates have jointly."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import ndtr, ndtri

from ...data.transforms import NO_TRANSFORM
from ...kriging.predictor import Predictor
from ...model.prediction import DEVIATES, Prediction, by_place
from ...runtime import SILENT, InputError, Progress, tr
from ...space.polygons import Polygon
from ...space.supports import POINT, Area, Support
from .model import SINCE, TIME

_NODES, _WEIGHTS = np.polynomial.hermite_e.hermegauss(5)
_WEIGHTS /= _WEIGHTS.sum()


class Change(Predictor):
    """Later less first, in the units of the field. `exceedance([0])` is the probability of a rise.

    Its layers are the kriger's own, less those of the first time unless `every` one is wanted.
    """

    def __init__(self, kriger: Any, every: bool) -> None:
        self._kriger, self._depths = kriger, max(len(kriger.intervals), 1)
        self._skipped = 0 if every else self._depths
        self.layers = kriger.layers[self._skipped :]
        for name in ("samples", "model", "search", "covariates"):
            setattr(self, name, getattr(kriger, name))

    def area(self, polygons: Sequence[Polygon]) -> Area:
        return self._kriger.area(polygons)

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> Prediction:
        kriger, changes = self._kriger, []
        values, layers = (
            kriger.by_layer(points, support, progress.part(0.6), covariates),
            kriger.attributes,
        )
        drift, since = np.zeros((len(points), kriger.drift.shape[1])), layers[0][TIME]
        for number in progress.rest().each(range(self._skipped, len(layers))):
            earlier, later, layer = values[number % self._depths], values[number], layers[number]
            if layer[TIME] == since:
                none = later.score - later.score
                changes.append(Prediction(none, none, events=later.events))
                continue
            own = kriger.solve(points, support, drift, {**layer, SINCE: since}, progress)
            # The maps had each its own neighbours, so their difference is not quite the best one.
            variance = own.score_variance + (later.score - earlier.score - own.score) ** 2
            changes.append(difference(earlier, later, variance))
        return by_place(changes)

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Prediction:
        raise InputError(
            tr("A change is not measured at any one site, so it cannot be cross-validated."),
            tr("Assess the maps of the surveys."),
        )


def difference(earlier: Prediction, later: Prediction, variance: np.ndarray) -> Prediction:
    """`variance` is that of the difference of their scores.

    Their errors are split into that of the difference, and that of a level which both share. On a
    bent scale the level's adds in proportion to the change, and so never alters its sign.
    """
    estimate = later.estimate - earlier.estimate
    if later.transform == NO_TRANSFORM:
        return Prediction(estimate, variance, events=later.events)
    old, new, apart = earlier.score_variance, later.score_variance, np.sqrt(variance)
    shares = [
        ((new - old + sign * variance) / (2 * np.sqrt(own) * apart).clip(1e-300)).clip(-1, 1)
        for sign, own in ((-1, old), (1, new))
    ]

    def given(deviates: np.ndarray) -> np.ndarray:
        """By the level's deviate, the place, and these deviates of the difference."""
        before, after = (
            np.array(
                [[each.quantile(a * d + np.sqrt(1 - a * a) * e) for d in deviates] for e in _NODES]
            )
            for each, a in zip((earlier, later), shares)
        )
        return (after - before).transpose(0, 2, 1)

    changes = given(_NODES)
    total = _WEIGHTS @ ((changes - (_WEIGHTS @ (changes @ _WEIGHTS))[:, None]) ** 2 @ _WEIGHTS)
    # The distribution is a mixture over the levels. It is read at the mean curve, and inverted.
    curves = np.sort(given(DEVIATES), axis=2)
    tried = np.tensordot(_WEIGHTS, curves, 1)
    steps = np.broadcast_to(DEVIATES, tried.shape)
    below = np.tensordot(_WEIGHTS, [ndtr(_along(tried, each, steps)) for each in curves], 1)
    quantiles = _along(steps, ndtri(below.clip(1e-12, 1 - 1e-12)), tried)
    summary = np.column_stack([estimate, total, quantiles])
    return Prediction(estimate, total, events=later.events, summary=summary)


def _along(wanted: np.ndarray, known: np.ndarray, values: np.ndarray) -> np.ndarray:
    """Linear interpolation in each row, which runs on beyond the ends."""
    left = (wanted[:, :, None] >= known[:, None, 1:-1]).sum(axis=2)
    (start, low), (end, high) = (
        [np.take_along_axis(each, left + step, 1) for each in (known, values)] for step in (0, 1)
    )
    return low + (high - low) * ((wanted - start) / (end - start).clip(1e-300)).clip(-3, 4)
