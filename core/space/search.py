"""The search neighbourhood: its settings, and the finder that applies them."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..runtime import SILENT, InputError, Progress, figure, tr
from .barriers import Barriers
from .nearest import NearestSamples, similar_counts
from .neighbourhoods import ABSENT, Neighbourhoods, first_kept, join
from .patch_search import PatchSearch, Source
from .places import anisotropy_matrix

# An octant that is empty among this many nearest samples stays empty.
OCTANT_POOL = 1024

# For some targets and a size of pool: their nearest samples, and which of those they may use.
_Candidates = Callable[[np.ndarray, int], tuple[np.ndarray, np.ndarray]]


@dataclass(frozen=True)
class Search:
    """Which samples enter each kriging system. Distances are in the unit of the coordinates.

    neighbours: at most so many of the nearest; default 0, for all
    minimum: a place with fewer gets no estimate; default 1
    radius: none farther off than this; default None
    octants: each octant gives an eighth of the neighbours; default False
    elliptical: follow the model's anisotropy, with `radius` along its long axis; default False
    spread: take half of the neighbours from samples thinned to about this spacing, to cross the
        gaps between dense tracks; default None
    whole_drift: fit a trend or covariates once to the whole survey, and not again in each
        neighbourhood; default False
    automatic: let a `fit_…` function choose `neighbours`, `spread`, `whole_drift` and `patches`;
        default False
    patches: let each patch of land share one system of `neighbours` samples, and blend adjoining
        patches; not with a `radius` or `octants`, which hold for each place; default False

    >>> Search(24, radius=500).describe()
    'the 24 nearest samples, within a distance of 500'
    """

    neighbours: int = 0
    minimum: int = 1
    radius: float | None = None
    octants: bool = False
    elliptical: bool = False
    spread: float | None = None
    whole_drift: bool = False
    automatic: bool = False
    patches: bool = False

    def __post_init__(self) -> None:
        distances = [each for each in (self.radius, self.spread) if each is not None]
        if self.neighbours < 0 or not all(0 < each < 1e100 for each in distances):
            raise InputError(
                tr("The search radius and the number of neighbours must be positive."),
                tr("Correct them, or leave them empty."),
            )
        if 0 < self.neighbours < self.minimum:
            raise InputError(
                tr("The minimum of {minimum} neighbours exceeds the maximum of {most}.").format(
                    minimum=self.minimum, most=self.neighbours
                ),
                tr("Lower the minimum or raise the number of neighbours."),
            )
        if self.patches and (self.radius or self.octants or self.spread):
            raise InputError(
                tr("Patches cannot be searched by radius, by octants or with a spread."),
                tr("Leave those out, or search for each place's nearest samples."),
            )

    def takes_all(self, count: int) -> bool:
        """Whether one system of all `count` samples serves every target."""
        unlimited = not self.neighbours or (self.neighbours >= count and not self.octants)
        return unlimited and self.radius is None

    def describe(self) -> str:
        parts = [
            tr("the {count} nearest samples").format(count=self.neighbours)
            if self.neighbours
            else tr("all samples")
        ]
        if self.patches and self.neighbours:
            parts = [tr("blended patches of {count} samples").format(count=self.neighbours)]
        if self.radius:
            parts.append(tr("within a distance of {radius}").format(radius=figure(self.radius)))
        if self.octants and self.neighbours:
            parts.append(tr("shared among octants"))
        if self.spread:
            parts.append(
                tr("half of them from samples about {spacing} apart").format(
                    spacing=figure(self.spread, 2)
                )
            )
        if self.elliptical:
            parts.append(tr("in an ellipse that follows the anisotropy"))
        if self.whole_drift:
            parts.append(tr("with the drift fitted to the whole survey"))
        if self.minimum > 1:
            parts.append(tr("at least {count}").format(count=self.minimum))
        return ", ".join(parts)


class Finder:
    """Applies a search to one set of sample points. Safe to share between threads."""

    patches: PatchSearch | None = None

    def __init__(
        self,
        points: np.ndarray,
        search: Search,
        anisotropy: tuple[float, float] = (0.0, 1.0),
        barriers: Barriers | None = None,
    ) -> None:
        self.search, self._barriers = search, barriers
        self.size = len(points)
        self._origin = points[0]
        self._matrix = anisotropy_matrix(*anisotropy) if search.elliptical else None
        self._parts: list[tuple[np.ndarray, Finder]] = []
        if search.patches and points.shape[1] == 2 and not search.takes_all(self.size):
            source = Source(points, np.arange(self.size), search.neighbours, self.turned, barriers)
            self.patches = PatchSearch([source], self.turned, barriers)
            return
        self._sites, self._points = points, self._placed(points)
        if search.spread and search.neighbours and not search.takes_all(self.size):
            cells = np.floor((points - points.min(axis=0)) / search.spread)
            thinned = np.zeros(self.size, dtype=bool)
            thinned[
                np.unique(cells @ np.cumprod([1, *cells.max(axis=0)[:-1] + 1]), return_index=True)[
                    1
                ]
            ] = True
            half = replace(search, neighbours=-(-search.neighbours // 2), minimum=1, spread=None)
            self._parts = [
                (numbers, Finder(points[numbers], half, anisotropy, barriers))
                for numbers in (np.flatnonzero(thinned), np.flatnonzero(~thinned))
                if len(numbers)
            ]
        else:
            self._nearest = NearestSamples(self._points, search.radius)

    def find(
        self,
        targets: np.ndarray,
        progress: Progress = SILENT,
        leave_out: np.ndarray | None = None,
        radii: np.ndarray | None = None,
    ) -> Neighbourhoods:
        """`leave_out` names, for each target, a sample that it may not use (-1 for none).

        Nor may it use those nearer than its one of `radii`, whatever the shape of the search.
        """
        if self.patches:
            return self.patches.find(targets, progress, [leave_out], [radii])
        if self._parts:
            return join(
                [
                    part.find(
                        targets, progress, positions_among(leave_out, numbers), radii
                    ).renumbered(numbers)
                    for numbers, part in self._parts
                ]
            )
        free = leave_out is None and radii is None
        if free and self.search.takes_all(self.size):
            return Neighbourhoods.shared(np.arange(self.size), len(targets))
        placed = self._placed(targets)
        octants = self.search.octants and self.search.neighbours > 0
        count = self.search.neighbours or self._most_within_radius(placed)
        if free and not octants:
            return self._nearest.find(placed, count, progress)
        banned = np.full(len(targets), -1) if leave_out is None else leave_out
        skipped = np.zeros(len(targets), dtype=int)
        if radii is not None:
            stretch = 1 if self._matrix is None else np.linalg.norm(self._matrix, 2)
            skipped = self._nearest.tree.query_ball_point(
                placed, radii * stretch, return_length=True
            )

        def candidates(rows: np.ndarray, pool: int) -> tuple[np.ndarray, np.ndarray]:
            ranked = self._nearest.ranked(placed[rows], pool + int(skipped[rows].max()))
            usable = (ranked != ABSENT) & (ranked != banned[rows, None])
            if radii is not None:
                lags = self._sites[ranked * usable] - targets[rows, None]
                usable &= np.linalg.norm(lags, axis=-1) >= radii[rows, None]
            return ranked, usable

        found = np.empty((len(targets), 8 * -(-count // 8) if octants else count), dtype=int)
        pool = 3 * count if octants else count + 1
        for rows, _ in similar_counts(pool + skipped):
            progress.check()
            found[rows] = (
                self._by_octant(placed, rows, candidates, pool)
                if octants
                else first_kept(*candidates(rows, pool), count)
            )
        return Neighbourhoods.from_rows(found)

    def around(self, point: np.ndarray) -> np.ndarray:
        """One set of samples for what is centred on the point."""
        members = self.patches.around(point) if self.patches else self.find(point[None]).members[0]
        return members[members != ABSENT]

    @property
    def takes_all(self) -> bool:
        return self.search.takes_all(self.size)

    def widest(self, targets: np.ndarray) -> int:
        """The most samples that one of these targets can draw on."""
        if self.search.neighbours:
            return min(self.search.neighbours + 8, self.size)
        return self._most_within_radius(self._placed(targets))

    def _placed(self, points: np.ndarray) -> np.ndarray:
        if self._barriers:
            points = np.hstack([points, self._barriers.apart(points)])
        return self.turned(points)

    def turned(self, points: np.ndarray) -> np.ndarray:
        """So that the search's ellipse, if any, is a circle."""
        if self._matrix is None:
            return points
        placed = points.copy()
        placed[:, : len(self._origin)] -= self._origin
        placed[:, :2] = placed[:, :1] * self._matrix[0] + placed[:, 1:2] * self._matrix[1]
        return placed

    def _most_within_radius(self, targets: np.ndarray) -> int:
        if self.search.radius is None:
            return self.size
        reach = self.search.radius * (1 + 1e-7)
        return (
            int(self._nearest.tree.query_ball_point(targets, reach, return_length=True).max()) or 1
        )

    def _by_octant(
        self, placed: np.ndarray, rows: np.ndarray, candidates: _Candidates, pool: int
    ) -> np.ndarray:
        share, targets = -(-self.search.neighbours // 8), placed[rows]
        ranked, usable = candidates(rows, pool)
        numbers = ranked * usable
        east = self._points[:, 0][numbers] - targets[:, 0, None]
        north = self._points[:, 1][numbers] - targets[:, 1, None]
        # The small turn puts the rows and diagonals of a sampling grid firmly into one octant.
        octant = (np.arctan2(east, north) * (4 / np.pi) + 8.000001).astype(np.int8) % 8
        octant[~usable] = 8
        kept = np.zeros(ranked.shape, dtype=bool)
        for sector in range(8):
            inside = octant == sector
            kept |= inside & (np.cumsum(inside, axis=1, dtype=np.int32) <= share)
        found = first_kept(ranked, kept, 8 * share)
        largest = min(max(OCTANT_POOL, 24 * share), self.size)
        short = (found[:, -1] == ABSENT) & (ranked[:, -1] != ABSENT)
        if pool < largest and short.any():
            found[short] = self._by_octant(placed, rows[short], candidates, min(4 * pool, largest))
        return found


def positions_among(samples: np.ndarray | None, numbers: np.ndarray) -> np.ndarray | None:
    """The place of each sample among the ascending `numbers`, or −1."""
    if samples is None:
        return None
    place = np.minimum(np.searchsorted(numbers, samples), len(numbers) - 1)
    return np.where(numbers[place] == samples, place, -1)
