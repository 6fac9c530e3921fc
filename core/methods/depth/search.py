"""The profiles behind each estimate. Places close together share theirs, and so one system."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...data.samples import seeded_subset
from ...kriging.scores import others_near
from ...runtime import Note, Progress, tr
from ...space.neighbourhoods import Blend, Neighbourhoods, grouping_order
from ...space.search import Finder, Search
from ...space.supports import Area
from .horizons import Horizons

# A square's half diagonal, as a share of the radius of its centre's neighbourhood.
_WIDEST_SQUARE = 0.4
_MOST_FOR_ONE_SYSTEM = 64
_MOST_HORIZONS_FOR_AN_AREA = 4000
_NEAREST_TO_A_NODE = 6

# A set of profiles, the places that it serves, and its share in each.
Share = tuple[np.ndarray, np.ndarray, np.ndarray]


def settle_search(horizons: Horizons, asked: Search | None) -> tuple[Search, Note]:
    """As it is asked for, or else chosen."""
    count = len(horizons.sites)
    if asked and not asked.automatic:
        return asked, Note(tr("Search: {search}.").format(search=asked.describe()))
    search = replace(asked or Search(), automatic=False)
    if count <= _MOST_FOR_ONE_SYSTEM and not search.octants:
        return search, Note(tr("Search: all profiles. So few fit in one system."))
    patches = not (search.radius or search.octants)
    most = max(48 if count <= 500 else 40 if patches else 32, search.minimum)
    search = replace(search, neighbours=most, patches=patches)
    text = (
        tr("Search: blended patches of {count} profiles. They are smaller where those lie closer.")
        if patches
        else tr("Search: the {count} nearest profiles. Farther ones would carry next to no weight.")
    )
    return search, Note(text.format(count=search.neighbours))


class ProfileFinder:
    def __init__(self, horizons: Horizons, search: Search, anisotropy: tuple[float, float]) -> None:
        self._sites, self._search = horizons.sites, search
        points, barriers = self._sites.points, self._sites.barriers
        self._finder = Finder(points, replace(search, patches=False), anisotropy)
        self._patched = Finder(points, search, anisotropy, barriers) if search.patches else None
        self._most = _MOST_HORIZONS_FOR_AN_AREA * len(self._sites) // len(horizons)

    def groups(
        self, points: np.ndarray, progress: Progress
    ) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        """Sets of profiles, each with the places that it serves. Some places may have none."""
        search, squares = self._search, np.arange(len(points))
        if not (search.takes_all(len(self._sites)) or search.radius or search.octants):
            points, squares = self._squares(points)
        found = self._finder.find(points, progress)
        return self._grouped(Neighbourhoods(found.members, found.sets[squares]))

    def shares(self, points: np.ndarray, progress: Progress) -> Iterator[Share]:
        """Like `groups`, but a place may be a blend of several sets' estimates."""
        if self._patched:
            return self._shared(self._patched.find(points, progress))
        return ((*each, np.ones(len(each[1]))) for each in self.groups(points, progress))

    def left_out(
        self, profiles: np.ndarray, radii: np.ndarray | None, progress: Progress
    ) -> Iterator[Share]:
        """Like `shares`, for profiles that may use neither themselves nor any within `radii`."""
        points, finder = self._sites.points[profiles], self._patched or self._finder
        return self._shared(finder.find(points, progress, profiles, radii))

    def around(self, area: Area) -> tuple[np.ndarray, bool]:
        """One set for the whole area, and whether it was thinned."""
        members = self._finder.around((area.centre + area.nodes()[0]).mean(axis=0))
        extra = others_near(area, self._sites, members, self._search, _NEAREST_TO_A_NODE)
        kept = seeded_subset(len(extra), self._most)
        return np.union1d(members, extra[kept]), len(kept) < len(extra)

    def _shared(self, found: Neighbourhoods) -> Iterator[Share]:
        if not isinstance(found, Blend):
            return ((*each, np.ones(len(each[1]))) for each in self._grouped(found))
        enough = found.fewest(len(self._sites)) >= max(self._search.minimum, 1)
        rows = np.flatnonzero(enough[found.targets])
        targets, shares = found.targets[rows], found.shares[rows]
        return ((own, targets[at], shares[at]) for own, at in self._grouped(found.apart(rows)))

    def _grouped(self, found: Neighbourhoods) -> Iterator[tuple[np.ndarray, np.ndarray]]:
        counts = np.bincount(found.sets, minlength=len(found.members))
        served = np.split(grouping_order(found.sets), np.cumsum(counts)[:-1])
        for members, size, places in zip(found.members, found.sizes, served):
            if size >= max(self._search.minimum, 1) and len(places):
                yield members[:size], places

    def _squares(self, points: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The centres of a quadtree's squares, and each place's square.

        The tree follows the profiles alone, so that adjoining maps agree.
        """
        sites = self._sites
        side = sites.diagonal / 2
        # Off any grid that the profiles or the cells may lie on.
        origin = np.array(sites.bounds[:2]) - side * 0.3819660113
        centres, squares = np.empty((0, 2)), np.empty(len(points), dtype=np.intp)
        left = np.arange(len(points))
        while len(left):
            cells = np.floor((points[left] - origin) / side)
            low = cells.min(axis=0)
            keys = (cells - low) @ (np.ptp(cells[:, 1]) + 1, 1)
            _, first, own = np.unique(keys, return_index=True, return_inverse=True)
            middles = origin + (cells[first] + 0.5) * side
            radii = sites.tree.query(middles, [max(self._search.neighbours, 2)])[0][:, 0]
            small = side / np.sqrt(2) <= _WIDEST_SQUARE * radii
            done = small[own]
            squares[left[done]] = len(centres) + (np.cumsum(small) - 1)[own[done]]
            centres, left, side = np.vstack([centres, middles[small]]), left[~done], side / 2
        return centres, squares
