"""Places and covariates on common scales, as the learners see them."""

from __future__ import annotations

import numpy as np
from scipy.spatial import cKDTree

_MOST_CLASSES = 250
_QUANTILES = np.linspace(0, 1, 65)


def fill_gaps(places: np.ndarray, rows: np.ndarray, classes: tuple[bool, ...]) -> np.ndarray:
    """A gap takes the class of the nearest sample that has one, or the mean of the nearest five."""
    filled = rows.copy()
    for column, is_class in zip(filled.T, classes):
        gaps = np.isnan(column)
        if 0 < gaps.sum() < len(gaps):
            count = 1 if is_class else min(5, (~gaps).sum())
            nearest = cKDTree(places[~gaps]).query(places[gaps], np.arange(count) + 1)[1]
            column[gaps] = column[~gaps][nearest].mean(axis=1)
    return filled


class Encoding:
    """Features: a column for each number, then one for each class, then the two coordinates.

    A number is held within the sampled range, and is half its standard score and half its
    standardised rank, which tames skewed covariates. `owner` is the table's column for each
    feature but the coordinates, and `factor` counts the class covariates along their features.
    """

    def __init__(self, rows: np.ndarray, numbers: list[int], classes: list[int]) -> None:
        self.numbers, self.classes = numbers, classes
        self.used = sorted({*numbers, *classes})
        self.curves = [_curve(rows[:, column]) for column in numbers]
        self.codes = [_commonest(rows[:, column]) for column in classes]
        self.factor = np.repeat(np.arange(len(classes)), [len(each) for each in self.codes])
        self.owner = np.r_[numbers, np.take(classes, self.factor)].astype(int)
        self.numeric, self.indicators = slice(0, len(numbers)), slice(len(numbers), -2)
        values = rows[:, numbers]
        self.low, self.high, self.spread = values.min(0), values.max(0), values.std(0)

    def features(self, places: np.ndarray, rows: np.ndarray) -> np.ndarray:
        """For rows without gaps. A class that no sample lies in has no indicator."""
        return np.column_stack(
            [
                *(np.interp(rows[:, at], *curve) for at, curve in zip(self.numbers, self.curves)),
                *(rows[:, at, None] == codes for at, codes in zip(self.classes, self.codes)),
                places,
            ]
        )

    def excess(self, rows: np.ndarray) -> np.ndarray:
        """For each number, by how many standard deviations it lies beyond the sampled range."""
        values = rows[:, self.numbers]
        return np.nan_to_num(np.abs(values - np.clip(values, self.low, self.high)) / self.spread)

    def unseen(self, rows: np.ndarray) -> np.ndarray:
        """For each class covariate, whether no sample lies in the class."""
        marks = ~np.isnan(rows[:, self.classes])
        for mark, column, codes in zip(marks.T, self.classes, self.codes):
            mark &= ~np.isin(rows[:, column], codes)
        return marks


def _curve(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    ordered = np.sort(values)
    knots = np.unique(ordered[np.round(_QUANTILES * (len(values) - 1)).astype(int)])
    ranks = np.searchsorted(ordered, knots) + np.searchsorted(ordered, knots, "right")
    scale = (knots - knots[0]) / values.std() + ranks / np.interp(values, knots, ranks).std()
    return knots, (scale - np.interp(values, knots, scale).mean()) / 2


def _commonest(codes: np.ndarray) -> np.ndarray:
    """In order of appearance, so that nothing depends on how the classes are coded."""
    distinct, first, counts = np.unique(codes, return_index=True, return_counts=True)
    return distinct[np.lexsort((first, -counts))[:_MOST_CLASSES]]
