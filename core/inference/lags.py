"""Lag classes and directions."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.spatial.distance import pdist

from ..data.samples import Samples, seeded_subset
from ..runtime import InputError, LimitError, figure, tr
from .pairs import Pairs

MOST_LAGS = 10_000
_USUAL_LAGS = 15
# A distance this little above an edge, in class widths, is on it but for rounding.
_ROUNDING = 1e-8


@dataclass(frozen=True)
class Lags:
    """The distance classes of an experimental variogram. Each holds its upper edge, as in gstat.

    edges: at least two rising distances, from zero or more, in the distance unit of the samples.

    `Lags.of` chooses them to suit a survey.

    >>> Lags((0, 50, 100, 150)).describe()
    '3 lag classes of width 50 up to 150'
    """

    edges: tuple[float, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "edges", tuple(map(float, self.edges)))
        _limit(len(self.edges) - 1)
        rising = all(0 <= low < high < 1e100 for low, high in zip(self.edges, self.edges[1:]))
        if len(self.edges) < 2 or not rising:
            raise InputError(
                tr("The edges of the lag classes do not rise from zero or more."),
                tr("Give at least two distances in ascending order."),
            )

    @classmethod
    def of(cls, samples: Samples, width: float | None = None, maximum: float | None = None) -> Lags:
        """Classes for these `samples`, each of `width`, up to the `maximum` lag (distance units).

        By default there are 15, to a third of the survey's diagonal. On a grid the automatic
        classes are centred on multiples of the sampling interval.
        """
        if any(given is not None and not given > 0 for given in (width, maximum)):
            raise InputError(
                tr("The lag and the greatest lag must be greater than zero."),
                tr("Correct them, or leave them empty."),
            )
        if not samples.diagonal:
            raise InputError(
                tr("There are too few samples for a variogram."),
                tr("Give samples at several places."),
            )
        reach = maximum or _usual_reach(samples)
        interval = None if width else sampling_interval(samples)
        if interval and reach >= interval:
            step = interval * max(1, round(reach / interval / _USUAL_LAGS))
            multiples = np.arange(1, max(math.floor(reach / step + 0.5), 1) + 1)
            return cls((0.0, *np.minimum((multiples + 0.5) * step, maximum or np.inf)))
        width = width or reach / _USUAL_LAGS
        _limit(reach / width)
        count = max(math.ceil(reach / width - _ROUNDING), 1)
        return cls(tuple(np.minimum(np.arange(count + 1) * width, maximum or np.inf)))

    def __len__(self) -> int:
        return len(self.edges) - 1

    @cached_property
    def width(self) -> float | None:
        """The common width of the classes, the first and last aside; None if they differ."""
        widths = np.diff(self.edges)
        inner = widths[1:-1] if len(widths) > 2 else widths
        return float(inner[0]) if np.ptp(inner) <= 1e-11 * inner[0] else None

    def describe(self) -> str:
        text = (
            tr("{count} lag classes of width {width} up to {maximum}")
            if self.width
            else tr("{count} lag classes of unequal width up to {maximum}")
        )
        return text.format(
            count=len(self), width=figure(self.width or 0), maximum=figure(self.edges[-1])
        )

    def classify(self, distance: np.ndarray) -> np.ndarray:
        """Class numbers from 0; `len(self)` for a distance in none."""
        edges, count = self.edges, len(self)
        if not self.width:
            shifted = np.array(edges) + _ROUNDING * np.diff(edges).min()
            return (np.searchsorted(shifted, distance) - 1) % (count + 1)
        steps = distance * (1 / self.width)
        steps += 1 - _ROUNDING - edges[1] / self.width
        classes = np.minimum(steps, count, out=steps).astype(np.int32)
        # The first and the last class can differ in width. Most blocks need no mending.
        margin = _ROUNDING * self.width
        if abs(edges[-1] - edges[1] - (count - 1) * self.width) > margin:
            np.minimum(classes, count - 1, out=classes)
            np.putmask(classes, distance > edges[-1] + margin, count)
        if distance.min(initial=np.inf) <= edges[1] + margin:
            np.maximum(classes, 0, out=classes)
            np.putmask(classes, distance <= edges[0] + margin, count)
        return classes


@dataclass(frozen=True)
class Direction:
    """The pairs that enter a directional variogram.

    azimuth: degrees clockwise from north. Opposite directions are the same.
    tolerance: the greatest angle between a pair and the azimuth, up to 90 degrees; 22.5 by default.
    bandwidth: the greatest distance to either side of the azimuth, in the distance unit; by
        default there is no limit.

    >>> square = Samples([(0, 0), (10, 0), (0, 10), (10, 10)], [1, 5, 3, 7])
    >>> [
    ...     experimental_variogram(square, Lags((0, 10)), direction=Direction(azimuth)).semivariance
    ...     for azimuth in (0, 90)
    ... ]
    [array([2.]), array([8.])]
    """

    azimuth: float
    tolerance: float = 22.5
    bandwidth: float | None = None

    def __post_init__(self) -> None:
        if not 0 < self.tolerance <= 90 or (self.bandwidth is not None and self.bandwidth <= 0):
            raise InputError(
                tr("The angular tolerance or the bandwidth is out of range."),
                tr("Give a tolerance above 0 and up to 90 degrees, and a positive bandwidth."),
            )

    def along(self, pairs: Pairs) -> np.ndarray:
        angle = math.radians(self.azimuth)
        return pairs.east * math.sin(angle) + pairs.north * math.cos(angle)

    def holds(self, pairs: Pairs) -> np.ndarray:
        along = np.abs(self.along(pairs))
        inside = along >= (math.cos(math.radians(self.tolerance)) - 1e-12) * pairs.distance
        if self.bandwidth is not None:
            inside &= pairs.distance**2 * (1 - 1e-12) - along**2 <= self.bandwidth**2
        return inside


def sampling_interval(samples: Samples) -> float | None:
    """The spacing of a grid or an even transect; None for scattered samples."""
    probes = samples.points[seeded_subset(len(samples), 5000)]
    nearest = samples.tree.query(probes, 3)[0][:, 1:]
    regular = np.abs(nearest / samples.spacing - 1) < 0.02
    return samples.spacing if regular[:, 0].mean() > 0.75 and regular[:, 1].mean() > 0.5 else None


def _usual_reach(samples: Samples) -> float:
    reach = max(samples.diagonal / 3, min(4 * samples.spacing, samples.diagonal))
    distances = pdist(samples.points[seeded_subset(len(samples), 300)])
    longest = distances[distances <= reach].max(initial=0.0)
    # In fields far apart, the lags must resolve one field and not the gap.
    return float(longest / 2) if 4 * samples.spacing < longest < reach / 3 else reach


def _limit(count: float) -> None:
    if count > MOST_LAGS:
        raise LimitError(
            tr("That makes more than {limit} lag classes.").format(limit=MOST_LAGS),
            tr("Use a wider lag or a shorter greatest lag. Both are in the map's units."),
        )
