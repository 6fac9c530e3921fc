"""Kriging's results, and their way back to the units of the field."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from ..data.transforms import NO_TRANSFORM, SquareRoot, Transform
from ..runtime import InputError, Note, figure, tr, translatable, warning

# What can befall a target. Each text takes the number of targets.
TOO_FEW_NEIGHBOURS = translatable(
    "{count} places have no estimate: the search found too few samples there. Widen the radius or "
    "lower the minimum number of neighbours."
)
NO_COVARIATE = translatable("{count} places have no estimate: a covariate has no value there.")
INVALID_MODEL = translatable(
    "{count} places have no estimate: the model gives a negative variance there. Use a model that "
    "is valid in the plane."
)
REDUCED_DRIFT = translatable(
    "At {count} places the neighbourhood could not support the whole drift, so the unsupported "
    "terms were left out there. More neighbours would avoid this."
)
SINGULAR = translatable(
    "At {count} places the kriging system was numerically singular, and was solved without its "
    "redundant samples or with a nugget of at most a millionth of the sill. A nugget avoids this."
)
THINNED_POLYGON = translatable(
    "{count} polygons hold over 3,000 samples; a seeded random 3,000 were used for each."
)

# Where a summary holds quantiles: the usual confidence levels are exact, and others interpolated.
_UPPER_TAIL = ndtri([0.75, 0.9, 0.95, 0.975, 0.995, 0.99995])
DEVIATES = np.r_[-_UPPER_TAIL[::-1], 0, _UPPER_TAIL]
_COLUMNS = (
    "score",
    "score_variance",
    "multiplier",
    "within",
    "reading_variance",
    "widening",
    "deflation",
)
_OPTIONAL = ("summary", "probabilities", "expected", "companions")


def event_notes(events: Counter[str]) -> tuple[Note, ...]:
    counted = sorted((+events).items())
    return tuple(warning(tr(text).format(count=count)) for text, count in counted)


def range_tally(estimates: np.ndarray, values: np.ndarray) -> np.ndarray:
    """How many estimates lie outside the range of the values, and how many are negative."""
    low, high = values.min(), values.max()
    slack = 1e-9 * (high - low) + 1e-14 * max(abs(low), abs(high))
    outside = (estimates < low - slack) | (estimates > high + slack)
    return np.array([outside.sum(), (estimates < -slack).sum()])


def range_notes(tally: np.ndarray, least: float, most: float, values: np.ndarray) -> list[Note]:
    """Kriging can overshoot the data. That is reported, never clipped."""
    notes, (outside, negative) = [], tally
    low, high = values.min(), values.max()
    if outside:
        text = tr(
            "{count} estimates lie outside the range of the samples ({low} to {high}); the "
            "estimates run from {least} to {most}. They are not clipped."
        )
        ends = {"low": low, "high": high, "least": least, "most": most}
        far = max(low - least, most - high) > 0.1 * (high - low)
        shown = {name: figure(end) for name, end in ends.items()}
        notes.append(Note(text.format(count=outside, **shown), bool(far)))
    if negative and low >= 0:
        text = tr(
            "{count} estimates are negative, though no sample is. Set 'Minimum' to 0, or take "
            "the square root as the transform, to avoid that."
        )
        notes.append(warning(text.format(count=negative)))
    return notes


def normal_deviate(confidence: float) -> float:
    """Half the width of a central interval, in standard deviations."""
    if not 1 <= confidence < 100:
        raise InputError(
            tr("The confidence level must lie between 1 and 100 %."),
            tr("Give a percentage, such as 90."),
        )
    return float(ndtri(0.5 + confidence / 200))


@dataclass(frozen=True, eq=False)
class Prediction:
    """What `predict` returns: estimates with their errors, NaN where there is none.

    Read `estimate`, `limits()` and `exceedance()` in the units of the field, `variance` in their
    square, and `notes`. Each has a row for each place. The fields are what they are made from:

    score, score_variance: the kriged value and its kriging variance, on the scale of the
        `transform` (by default none).
    multiplier: the Lagrange multiplier ψ, which the way back needs; 0 by default.
    within: the variance of points about their block's mean; 0, the default, for points.
    events: counts what befell the places, such as too few neighbours.
    summary: where results do not follow from the score, each place's estimate, variance and
        quantiles at `DEVIATES`; None by default.
    probabilities: a column for each threshold, class or unit, if the method gives them.
    reading_variance: what a logger's passes add to a reading, on the model's scale; 0 by default.
    widening: the factor that `score_variance` has on kriging's own; 1 by default. It leaves the
        estimate alone.
    expected: the estimates, where they are means of parts or of scales; None by default.
    companions: the scores on the further scales of an average, until it is taken; None by default.
    deflation: a factor on the variance that the way back from the scores gives; 1 by default.

    >>> kriger = Kriger(Samples([(0, 0), (2, 0)], [10, 20]), parse_formula("linear(4)"))
    >>> found = kriger.predict([(1, 0)])
    >>> found.estimate.round(2), found.variance.round(2), np.ravel(found.limits(90)).round(2)
    (array([15.]), array([4.]), array([11.71, 18.29]))
    """

    score: np.ndarray
    score_variance: np.ndarray
    multiplier: np.ndarray | float = 0.0
    transform: Transform = NO_TRANSFORM
    within: np.ndarray | float = 0.0
    events: Counter[str] = field(default_factory=Counter)
    summary: np.ndarray | None = None
    probabilities: np.ndarray | None = None
    reading_variance: np.ndarray | float = 0.0
    widening: np.ndarray | float = 1.0
    expected: np.ndarray | None = None
    companions: np.ndarray | None = None
    deflation: np.ndarray | float = 1.0

    @cached_property
    def estimate(self) -> np.ndarray:
        """Unbiased: the variance that kriging smoothed away is put back before inverting.

        For logarithms this is exp(ŷ + σ²/2 − ψ).
        """
        if self.summary is not None:
            return self.transform.inside(self.summary[:, 0])
        if self.expected is not None:
            return self.transform.inside(self.expected)
        smoothed_away = self.score_variance / self.widening - 2 * self.multiplier + self.within
        return self.transform.expectation(self.score, smoothed_away)

    @cached_property
    def variance(self) -> np.ndarray:
        """The expected squared error of `estimate`."""
        if self.summary is not None:
            return self.summary[:, 1]
        if self.transform == NO_TRANSFORM:
            return self.score_variance
        return self.deflation * self.transform.squared_error(
            self.estimate, self.score, self.score_variance, self.multiplier, self.within
        )

    def limits(self, confidence: float = 90.0) -> tuple[np.ndarray, np.ndarray]:
        """The lower and upper ends of the central prediction interval, in the units of the field.

        `confidence` is the per cent of true values that it should hold; 90 by default.
        """
        deviate = normal_deviate(confidence)
        lower, upper = self._quantile(-deviate), self._quantile(deviate)
        if self.expected is None:
            return lower, upper
        # Where the scales disagree by more than the leading one allows, that is the doubt.
        return np.minimum(lower, self.estimate), np.maximum(upper, self.estimate)

    def exceedance(self, thresholds: Sequence[float]) -> np.ndarray:
        """The probability that the truth exceeds each of the `thresholds`: a column for each.

        They are in the units of the field. It is read from the same distribution as `limits`.
        """
        columns = []
        for threshold in thresholds:
            # Bisection finds the greatest deviate whose quantile does not exceed it, ties and all.
            deviate = np.where(np.isfinite(self.score), 0.0, np.nan)
            for step in 3.0 * 0.5 ** np.arange(20):
                deviate += np.where(self._quantile(deviate) > threshold, -step, step)
            columns.append(ndtr(-deviate).round(8))
        return np.column_stack(columns)

    @property
    def notes(self) -> tuple[Note, ...]:
        return event_notes(self.events)

    def widened(self, factor: np.ndarray | float) -> Prediction:
        return replace(self, score_variance=self.score_variance * factor, widening=factor)

    def take(self, selection: np.ndarray) -> Prediction:
        columns = {name: _column(self, name)[selection] for name in _COLUMNS}
        rows = {name: getattr(self, name) for name in _OPTIONAL}
        columns.update({name: each[selection] for name, each in rows.items() if each is not None})
        return replace(self, **columns)

    def by_layer(self, count: int) -> list[Prediction]:
        """A prediction for each of `count` layers, whose rows run place by place in this one."""
        return [self.take(np.arange(first, len(self.score), count)) for first in range(count)]

    def summarised(self) -> np.ndarray:
        """The `summary`, made from the score if there is none."""
        if self.summary is not None:
            return self.summary
        return np.column_stack([self.estimate, self.variance, *map(self._quantile, DEVIATES)])

    def quantile(self, deviate: np.ndarray | float) -> np.ndarray:
        """The value that the truth stays below as often as a standard normal does `deviate`."""
        return self._quantile(deviate)

    def _quantile(self, deviate: np.ndarray | float) -> np.ndarray:
        if self.summary is not None:
            place = np.interp(np.nan_to_num(deviate), DEVIATES, np.arange(len(DEVIATES)))
            left, rows = (
                np.minimum(place, len(DEVIATES) - 2).astype(int),
                np.arange(len(self.score)),
            )
            low, high = (self.summary[rows, 2 + left + step] for step in (0, 1))
            return self.transform.inside(low + (place - left) * (high - low))
        score = self.score + deviate * np.sqrt(self.score_variance)
        if not np.any(self.within):
            return self.transform.inverse(score)
        # Below zero a square would rise again.
        least = 0.0 if isinstance(self.transform, SquareRoot) else -np.inf
        return self.transform.expectation(np.maximum(score, least), self.within)


def concatenate(parts: list[Prediction]) -> Prediction:
    if len(parts) == 1:
        return parts[0]
    summarised = any(part.summary is not None for part in parts)
    averaged = any(part.expected is not None for part in parts)
    chances = [part.probabilities for part in parts if part.probabilities is not None]
    others = [part.companions for part in parts if part.companions is not None]
    return Prediction(
        companions=np.vstack(others) if len(others) == len(parts) else None,
        probabilities=np.vstack(chances) if chances else None,
        expected=np.concatenate([part.estimate for part in parts]) if averaged else None,
        transform=parts[0].transform,
        events=sum((part.events for part in parts), Counter()),
        summary=np.vstack([part.summarised() for part in parts]) if summarised else None,
        **{name: np.concatenate([_column(part, name) for part in parts]) for name in _COLUMNS},
    )


def by_place(layers: list[Prediction]) -> Prediction:
    """Predictions for the same places, with the rows of each place together."""
    order = np.arange(len(layers) * len(layers[0].score)).reshape(len(layers), -1).T.ravel()
    return replace(concatenate(layers).take(order), events=layers[0].events)


def _column(prediction: Prediction, name: str) -> np.ndarray:
    return np.broadcast_to(getattr(prediction, name), prediction.score.shape)
