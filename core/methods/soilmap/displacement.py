"""Where the true boundaries run within their zones, as the samples there tell it.

A place is of the second unit if Φ⁻¹(ramp) + e > 0, where e is a smooth standard normal field.
Without samples this is the ramp itself. Each line has its own boundary model, which is chosen
by how well the samples foretell each other's soil.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy.spatial import cKDTree

from ...runtime import Progress
from .delineation import Delineation
from .latent import LatentField, Posterior, shift
from .lines import Line
from .membership import Placement, Shifts
from .variograms import FEWEST_FOR_A_VARIOGRAM


class BoundaryModel(NamedTuple):
    """How a boundary is displaced.

    `range` is e's, in sample spacings. `across` is how much a step across the line counts
    against one along it: little for a line that is merely displaced, fully for interfingering.
    `order` is the correlation of the soil with e; the rest is unmappable.
    """

    range: float
    across: float
    order: float


# Judgement: A boundary is displaced, interfingering or partly unmappable, at ranges from far below
# the samples' spacing to several times it, which is all that they can tell apart.
_MODELS = (
    *(BoundaryModel(range_, 0.1, 0.998) for range_ in (0.15, 0.3, 0.55, 1.0, 1.8, 3.2, 6.0)),
    *(BoundaryModel(range_, 1.0, 0.99) for range_ in (0.7, 1.4, 2.8)),
    *(BoundaryModel(range_, 0.3, 0.9) for range_ in (1.0, 3.0)),
)
_MOST_FOR_MODELS = 1500
# In sample spacings: the smoothing of a place's foot on the line, and the lattice of a dense map.
_FOOT, _LATTICE = 0.5, 0.125
_FEET = 8


@dataclass(frozen=True, eq=False)
class ZoneSamples:
    """A row for each sample in each zone: the delineation's number, the place and Φ⁻¹(ramp)."""

    lines: np.ndarray
    points: np.ndarray
    probits: np.ndarray


class _Feet:
    """Each place's foot on a line, smoothed so that it does not jump where the line bends."""

    def __init__(self, line: Line, spacing: float) -> None:
        self._width = _FOOT * spacing
        marks = np.unique(np.cumsum(line.lengths) // self._width, return_index=True)[1]
        self._tree = cKDTree(line.tree.data[marks])

    def __call__(self, points: np.ndarray) -> np.ndarray:
        count = min(_FEET, self._tree.n)
        distances, nearest = self._tree.query(points, list(range(1, count + 1)))
        weights = np.exp((distances[:, :1] ** 2 - distances**2) / (2 * self._width**2))
        if count == _FEET:
            weights -= weights[:, -1:] - 1e-9
        weights /= weights.sum(axis=1, keepdims=True)
        return np.einsum("nk,nkc->nc", weights, self._tree.data[nearest])


class Displacement:
    """One field for all lines: each has its own scale, far from the others.

    `second` is, for each sample, the probability of the second unit by the sample's value alone.
    Boundary models are chosen unless those of all lines are `known`, by their units' labels.
    """

    def __init__(
        self,
        delineations: Sequence[Delineation],
        sites: ZoneSamples,
        second: np.ndarray,
        spacing: float,
        known: Mapping[tuple[str, str], BoundaryModel],
        progress: Progress,
    ) -> None:
        self.sites, self._delineations, self._spacing = sites, delineations, spacing
        lines, self._origin = sites.lines, sites.points.mean(axis=0)
        self._feet = {int(n): _Feet(delineations[n].line, spacing) for n in np.unique(lines)}
        self._gap = 1000 + 100 * float(np.ptp(sites.points, axis=0).max()) / spacing
        feet = np.empty_like(sites.points)
        for number, find in self._feet.items():
            feet[lines == number] = find(sites.points[lines == number])
        labels = [(each.unit_a, each.unit_b) for each in delineations]
        if all(labels[number] in known for number in self._feet):
            self.boundaries = np.array([known.get(each, _MODELS[0]) for each in labels])
        else:
            self._choose_models(feet, second, progress)
        places = self._scaled(lines, sites.points, feet)
        self.field = LatentField(places, lines, sites.probits, self.boundaries[lines, 2])

    def boundary(self, number: int) -> BoundaryModel:
        return BoundaryModel(*self.boundaries[number].tolist())

    def _choose_models(self, feet: np.ndarray, second: np.ndarray, progress: Progress) -> None:
        sites, lines, count = self.sites, self.sites.lines, len(self._delineations)
        # Of very many samples, whole stretches of the zones.
        chosen = cKDTree(feet).indices[:_MOST_FOR_MODELS]
        scores = np.zeros((len(_MODELS), count))
        for row, boundary in zip(scores, progress.each(_MODELS)):
            self.boundaries = np.tile(boundary, (count, 1))
            places = self._scaled(lines, sites.points, feet)[chosen]
            order = np.full(len(chosen), boundary.order)
            field = LatentField(places, lines[chosen], sites.probits[chosen], order)
            course = field.settle(second[chosen], progress)
            row[:] = np.bincount(lines[chosen], course.scores, count)
        # A line's model is drawn towards that of all lines.
        scores += scores.sum(axis=1, keepdims=True) * min(FEWEST_FOR_A_VARIOGRAM / len(chosen), 1)
        self.boundaries = np.array(_MODELS)[scores.argmax(axis=0)]

    def shifts(self, course: Posterior, placement: Placement, progress: Progress) -> Shifts:
        """For any places. Many close ones are interpolated from a lattice."""
        plans, start = [], 0
        places: list[np.ndarray] = []
        for number, (chosen, distances) in placement.near.items():
            if number in self._feet:
                inside = np.flatnonzero(distances < self._delineations[number].extent)
                points = placement.points[chosen[inside]]
                nodes, corners, weights = _lattice(points, _LATTICE * self._spacing)
                if len(nodes):
                    plans.append((number, inside, corners + start, weights))
                    start += len(nodes)
                    places.append(self._scaled(number, nodes, self._feet[number](nodes)))
        if not places:
            return {}
        lines = np.repeat([plan[0] for plan in plans], [len(each) for each in places])
        moments = self.field.predict(course, np.vstack(places), lines, progress)
        shifts = {}
        for number, inside, corners, weights in plans:
            mean, variance = ((each[corners] * weights).sum(axis=1) for each in moments)
            shifts[number] = unmoved(len(placement.near[number][0]))
            shifts[number][:, inside] = shift(mean, variance, self.boundaries[number, 2])
        return shifts

    def _scaled(self, lines: np.ndarray | int, points: np.ndarray, feet: np.ndarray) -> np.ndarray:
        range_, across = self.boundaries[lines, :1], self.boundaries[lines, 1:2]
        places = (feet - self._origin + across * (points - feet)) / (range_ * self._spacing)
        places[:, 0] += self._gap * lines
        return places


def unmoved(count: int) -> np.ndarray:
    """The shifts of places about which the samples say nothing."""
    return np.outer((0.0, 1.0), np.ones(count))


def _lattice(points: np.ndarray, step: float) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Nodes, and each point's corners among them with their weights; the points, if fewer."""
    if len(points) > 4:
        squares, fractions = np.divmod(points / step, 1)
        origin = squares.min(axis=0)
        height = squares[:, 1].max() - origin[1] + 2
        keys, owners = np.unique((squares - origin) @ (height, 1), return_inverse=True)
        around = keys[:, None] + (0, 1, height, height + 1)
        nodes, corners = np.unique(around.ravel(), return_inverse=True)
        if len(nodes) < len(points):
            east, north = (np.column_stack([1 - each, each]) for each in fractions.T)
            weights = (east[:, :, None] * north[:, None, :]).reshape(-1, 4)
            places = (np.column_stack(np.divmod(nodes, height)) + origin) * step
            return places, corners.reshape(-1, 4)[owners], weights
    return points, np.arange(len(points))[:, None], np.ones((len(points), 1))
