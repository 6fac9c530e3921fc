"""Kriging's results, and their way back to the units of the field."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
from scipy.special import ndtri

from ..errors import InputError
from ..notes import Note, warning
from ..text import figure, tr, translatable
from ..transforms import NO_TRANSFORM, Transform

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
            "{count} estimates are negative, though no sample is. A logarithm as the transform "
            "would avoid that."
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
    """Estimates with their errors; NaN where there is none, and `events` counts why.

    `score`, `score_variance` and `multiplier` are on the model's scale. `estimate`, `variance` and
    `limits` are in the units of the field. `within` is the variance of points about a block's mean.
    """

    score: np.ndarray
    score_variance: np.ndarray
    multiplier: np.ndarray | float = 0.0
    transform: Transform = NO_TRANSFORM
    within: np.ndarray | float = 0.0
    events: Counter[str] = field(default_factory=Counter)

    @cached_property
    def estimate(self) -> np.ndarray:
        """Unbiased: the variance that kriging smoothed away is put back before inverting.

        For logarithms this is exp(ŷ + σ²/2 − ψ).
        """
        smoothed_away = self.score_variance - 2 * self.multiplier + self.within
        return self.transform.expectation(self.score, smoothed_away)

    @cached_property
    def variance(self) -> np.ndarray:
        """The expected squared error of `estimate`."""
        if self.transform == NO_TRANSFORM:
            return self.score_variance
        return self.transform.squared_error(
            self.estimate, self.score, self.score_variance, self.multiplier, self.within
        )

    def limits(self, confidence: float = 90.0) -> tuple[np.ndarray, np.ndarray]:
        """The lower and upper ends of the central interval."""
        half = normal_deviate(confidence) * np.sqrt(self.score_variance)
        return self._quantile(self.score - half), self._quantile(self.score + half)

    @property
    def notes(self) -> tuple[Note, ...]:
        return event_notes(self.events)

    def take(self, selection: np.ndarray) -> Prediction:
        names = ("score", "score_variance", "multiplier", "within")
        columns = {name: np.broadcast_to(getattr(self, name), self.score.shape) for name in names}
        return replace(self, **{name: column[selection] for name, column in columns.items()})

    def centred_on(self, estimate: float) -> Prediction:
        """Move a single prediction along the model's scale until its estimate is the given one."""
        width = 6 * float(np.sqrt(self.score_variance + self.within)[0])
        moved = replace(self, score=self.score + np.linspace(-width, width, 2001))
        rising = slice(int(np.argmin(moved.estimate)), None)
        score = np.interp([estimate], moved.estimate[rising], moved.score[rising])
        return replace(self, score=score)

    def _quantile(self, score: np.ndarray) -> np.ndarray:
        if np.any(self.within):
            return self.transform.expectation(score, self.within)
        return self.transform.inverse(score)


def concatenate(parts: list[Prediction]) -> Prediction:
    def joined(name: str) -> np.ndarray:
        return np.concatenate([np.broadcast_to(getattr(p, name), p.score.shape) for p in parts])

    if len(parts) == 1:
        return parts[0]
    return Prediction(
        joined("score"),
        joined("score_variance"),
        joined("multiplier"),
        parts[0].transform,
        joined("within"),
        sum((part.events for part in parts), Counter()),
    )
