"""The change between two times, with the errors that the two estimates have jointly."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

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

    def given(deviate: float) -> np.ndarray:
        """The change's mean and variance, at this deviate of the difference."""
        before, after = (
            np.array([each.quantile(a * deviate + np.sqrt(1 - a * a) * e) for e in _NODES])
            for each, a in zip((earlier, later), shares)
        )
        mean = _WEIGHTS @ (after - before)
        return np.array([mean, _WEIGHTS @ (after - before - mean) ** 2])

    means, spreads = np.stack([*map(given, _NODES)], axis=1)
    total = _WEIGHTS @ (spreads + (means - _WEIGHTS @ means) ** 2)
    means, spreads = np.stack([*map(given, DEVIATES)], axis=2)
    middle = means[:, len(DEVIATES) // 2, None]
    quantiles = middle + np.sign(DEVIATES) * np.hypot(means - middle, DEVIATES * np.sqrt(spreads))
    summary = np.column_stack([estimate, total, np.sort(quantiles, axis=1)])
    return Prediction(estimate, total, events=later.events, summary=summary)
