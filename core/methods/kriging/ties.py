"""Normal scores where many samples share one value, such as zero or a detection limit.

Such a value stands for a whole interval of scores. The field is modelled on the scale beneath the
ties, and every score in the interval comes back as that value, so that it keeps its share.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

import numpy as np
from scipy.special import ndtr, ndtri

from ...data.anamorphosis import FARTHEST, Anamorphosis
from ...data.censoring import pseudo_observation
from ...data.samples import Samples, on_exact_sites
from ...data.transforms import NO_TRANSFORM, NormalScore
from ...model.kriging_model import KrigingModel
from ...model.prediction import Prediction
from ...model.variogram import VariogramModel
from ...runtime import Progress
from .untying import variogram_beneath

# An interval that holds less of the distribution is too narrow for the neighbours to matter.
WIDE = 0.03
# Such a table may have been thinned, but has single samples in its tails.
_LONG_TABLE = 200
_MOST_IN_THE_RAREST = 2000
_SWEEPS = 8
_DAMPING = 0.6


class Ties:
    """The ties in a table of normal scores, and which of any `samples` have those values.

    `shift` takes the model's level to the scale beneath the ties.
    """

    def __init__(self, model: KrigingModel, table: NormalScore, samples: Samples | None) -> None:
        self._model = model
        values, middle = np.array(table.values), np.array(table.scores)
        bounds = _bounds(ndtr(middle))
        widths, edges = np.diff(bounds), ndtri(bounds).clip(-FARTHEST, FARTHEST)
        given = samples.values if samples else np.zeros(0)
        kinds = np.rint(np.interp(given, values, np.arange(len(values)))).astype(int)
        same = np.isclose(given, values[kinds], 1e-12, 0)
        single = _share_of_a_sample(widths, len(given) if same.sum() > len(given) / 2 else 0)
        self.flat = widths > max(WIDE, 1.5 * single)
        # However few are tied at the top, as at an upper limit, no score above them is left over.
        self.flat[-1] |= widths[-1] > 1.5 * single
        self._tying = Anamorphosis(model.transform.forward(values), edges[1:-1])
        self.shift = -float(widths @ middle)
        # A value written >100 lies a hair above the table's 100.
        np.maximum.at(values, kinds[same], given[same])
        ends = np.where(self.flat, (edges[:-1], edges[1:]), middle)
        self._knots = ends.T.ravel(), np.repeat(values, 2)
        self._tied = np.flatnonzero(
            self.flat[kinds] & (same | (given < values[0]) | (given > values[-1]))
        )
        self._low, self._high = ends[:, kinds[self._tied]]

    @classmethod
    def of(cls, model: KrigingModel, samples: Samples | None) -> Ties | None:
        """None unless the model is of normal scores and has a sill, and ties matter in them."""
        table = model.transform
        if (
            not isinstance(table, NormalScore)
            or len(table.values) < 2
            or not model.variogram.bounded
        ):
            return None
        ties = cls(model, table, samples)
        return ties if ties.flat.any() else None

    @cached_property
    def variogram(self) -> VariogramModel:
        return variogram_beneath(self._model.variogram, self._tying)

    @property
    def slope(self) -> float:
        """The factor by which the tying scales covariances with any other normal variable."""
        return abs(float(self._tying.coefficients(1)[1]))

    @cached_property
    def transform(self) -> NormalScore:
        """Its inverse takes scores beneath the ties to values."""
        scores, values = self._knots
        return NormalScore(tuple(values), tuple(scores))

    def scores(self, thresholds: np.ndarray) -> np.ndarray:
        """Those above which the thresholds are exceeded."""
        return np.interp(thresholds, *self._knots[::-1])

    @staticmethod
    def honour(samples: Samples, points: np.ndarray, values: np.ndarray) -> None:
        """Give the points that are exact samples their value in every realization."""
        known = np.flatnonzero(np.isfinite(values[0]))
        on, sites = on_exact_sites(samples, points[known])
        values[:, known[on]] = samples.values[sites]

    def beneath(
        self,
        samples: Samples,
        errors: np.ndarray | None,
        left_out: Callable[[Samples, KrigingModel, np.ndarray], Prediction],
        progress: Progress,
    ) -> tuple[Samples, KrigingModel]:
        """The samples and the model beneath the ties. `errors` are those of normal scores.

        Expectation propagation turns each interval into a reading with an error variance: a
        sure one where it surprises its neighbours, and a vague one where it does not. `left_out`
        predicts some of the samples, each from the others.
        """
        tied, given = self._tied, self._model
        known = given.mean is not None and isinstance(given.transform, NormalScore)
        mean = (given.mean or 0.0) + self.shift if known else None
        model = replace(
            given,
            variogram=self.variogram,
            transform=NO_TRANSFORM,
            mean=mean,
            even_errors=False,
            pass_variance=given.pass_variance / self._tying.variance,
        )
        values = self.scores(samples.values)
        errors = np.zeros(len(values)) if errors is None else errors
        others, readings = np.array([[0.0], [1.0]]), np.zeros((2, len(tied)))
        for sweep in progress.each(range(_SWEEPS + 1)):
            step = _DAMPING if sweep else 1.0
            readings += step * (
                pseudo_observation(others[0], others[1], self._low, self._high) - readings
            )
            values, errors = values.copy(), errors.copy()
            values[tied], errors[tied] = readings[1] / readings[0], 1 / readings[0]
            samples = replace(samples, values=values, errors=errors)
            if sweep == _SWEEPS or not len(tied):
                break
            found = left_out(samples, model, tied)
            variance = np.nan_to_num(found.score_variance, nan=1.0).clip(1e-4)
            others = np.array([np.nan_to_num(found.score), variance])
        return samples, model


def _bounds(middles: np.ndarray) -> np.ndarray:
    """The shares of the distribution that part the values, from each value's middle rank."""
    signs = (-1.0) ** np.arange(len(middles))
    bounds = np.r_[0, 2 * signs * np.cumsum(signs * middles)]
    if abs(bounds[-1] - 1) < 1e-9 and (np.diff(bounds) > 0).all():
        return np.r_[bounds[:-1], 1]
    # A thinned table. A value reaches no farther than its nearer neighbour's middle, and the
    # gap between two values is shared by their reaches.
    gaps = np.diff(np.r_[0, middles, 1]).clip(1e-12)
    reaches = np.minimum(gaps[:-1], gaps[1:])
    shares = reaches[:-1] / (reaches[:-1] + reaches[1:])
    return np.r_[0, middles[:-1] + gaps[1:-1] * shares, 1]


def _share_of_a_sample(widths: np.ndarray, kindred: int) -> float:
    """The largest that divides all `widths`. `kindred` samples have the table's values."""
    if len(widths) > _LONG_TABLE:
        return float(widths.min())
    counts = np.outer(np.arange(1, _MOST_IN_THE_RAREST), widths / widths.min())
    whole = (np.abs(counts - np.rint(counts)) < 1e-6).all(axis=1)
    share = float(widths.min() / (1 + whole.argmax()))
    if kindred:
        return min(share, 1 / kindred)
    # No model comes from so few samples: these are classes whose counts share a factor.
    return share if share < 1 / 7.5 else 0.0
