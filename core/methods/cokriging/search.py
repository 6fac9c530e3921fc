"""A search for each variable, so that a dense one cannot crowd out a sparse one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...data.samples import Samples
from ...runtime import SILENT, Note, Progress, tr, warning
from ...space.neighbourhoods import Neighbourhoods, join
from ...space.patch_search import PatchSearch, Source
from ...space.search import Finder, Search, positions_among

MOST_FOR_ONE_SYSTEM = 800
# Systems of up to this size are solved many at a time.
_USUAL_SIZE = 78
# A co-variable with this many times the samples' sites counts as dense.
DENSE = 4
# So many more sites of the densest variable make a patch large enough to repay its system.
_WITHIN_A_PATCH = 32


@dataclass(frozen=True)
class CoSearch:
    """A co-variable's search, and how many more of its sites to take from beside the samples.

    A co-variable's weights sum to zero, so readings that all crowd round the target cancel out.
    They inform only by contrast with readings where the estimated variable is known too.
    """

    search: Search
    beside: int = 0

    def describe(self) -> str:
        if not self.beside:
            return self.search.describe()
        text = tr("{search}, and {count} more that lie beside the samples")
        return text.format(search=self.search.describe(), count=self.beside)


def choose_searches(
    variables: Sequence[Samples], asked: Search, terms: int = 0, patches: bool = True
) -> tuple[Search, list[CoSearch]]:
    """Fill in the numbers of neighbours. `terms` counts the drift's terms beyond the mean."""
    primary, *others = variables
    if sum(map(len, variables)) <= MOST_FOR_ONE_SYSTEM and not asked.octants:
        return asked, [CoSearch(replace(asked, minimum=1))] * len(others)
    count = max(min(_USUAL_SIZE // (1 + 2 * len(others)), 20), 12) + 4 * terms
    patches &= not (asked.radius or asked.octants) and primary.points.shape[1] == 2
    plain = replace(asked, minimum=1, neighbours=count, patches=patches)
    searches = []
    for other in others:
        # Two readings beside each sample average out some of a sensor's noise.
        dense = len(other) >= DENSE * len(primary) and len(others) == 1
        searches.append(
            CoSearch(replace(plain, neighbours=count - 4), 2 * count)
            if dense
            else CoSearch(plain, count if len(other) > len(primary) else 0)
        )
    searches.insert(0, CoSearch(replace(plain, neighbours=max(count, asked.minimum))))
    if patches:
        # A patch takes more of a variable, the more of its sites lie within it.
        for number, (each, sites) in enumerate(zip(searches, map(len, variables))):
            own = each.search.neighbours + round(_WITHIN_A_PATCH * sites / max(map(len, variables)))
            searches[number] = replace(each, search=replace(each.search, neighbours=own))
    return replace(searches[0].search, minimum=asked.minimum), searches[1:]


def settle_searches(
    variables: Sequence[Samples],
    names: Sequence[str],
    asked: Search | None,
    co_neighbours: int | None,
    terms: int,
) -> tuple[Search, list[CoSearch], list[Note]]:
    """As asked for, or else chosen. Co-variables follow the samples' number of neighbours."""
    automatic, plain = not asked or asked.automatic, replace(asked or Search(), automatic=False)
    (search, others), notes = choose_searches(variables, plain, terms), []
    if not automatic or co_neighbours is not None:
        search = choose_searches(variables, plain, terms, False)[0] if automatic else plain
        count = plain.neighbours if co_neighbours is None else co_neighbours
        others = [CoSearch(replace(plain, minimum=1, neighbours=count))] * len(others)
        if count and max(map(len, variables)) >= max(DENSE * len(variables[0]), count + 1):
            text = tr(
                "The nearest readings of a dense co-variable all lie close to the target, and "
                "add little. Leave both numbers of neighbours empty to take readings beside "
                "the samples too."
            )
            notes.append(warning(text))
    text, searches = tr("Search for '{field}': {search}."), [CoSearch(search), *others]
    notes += [Note(text.format(field=a, search=b.describe())) for a, b in zip(names, searches)]
    return search, others, notes


class JointFinder(Finder):
    """Finds neighbours among the variables' sites, numbered one variable after another.

    A sample that is left out takes with it the co-variables at its site if `whole_sites` is set.
    """

    def __init__(
        self,
        variables: Sequence[Samples],
        search: Search,
        others: Sequence[CoSearch],
        anisotropy: tuple[float, float],
        whole_sites: bool = False,
    ) -> None:
        primary = variables[0]
        self.search, self.size, self.whole_sites = search, sum(map(len, variables)), whole_sites
        self._primary, self._ends = primary, np.cumsum([len(each) for each in variables])
        self._groups: list[tuple[np.ndarray, Samples, Finder]] = []
        start = 0
        for samples, each in zip(variables, [CoSearch(search), *others]):
            beside = np.zeros(len(samples), dtype=bool)
            if each.beside:
                apiece = min(
                    max(round(each.beside / (search.neighbours or each.beside)), 1), len(samples)
                )
                beside[samples.tree.query(primary.points, apiece)[1]] = True
            for chosen, count in ((beside, each.beside), (~beside, each.search.neighbours)):
                if chosen.any():
                    part = samples.take(chosen)
                    own = replace(each.search, neighbours=count)
                    finder = Finder(part.points, own, anisotropy, primary.barriers)
                    self._groups.append((start + np.flatnonzero(chosen), part, finder))
            start += len(samples)
        if search.patches and not self.takes_all:
            turned = self._groups[0][2].turned
            sources = [
                Source(part.points, numbers, finder.search.neighbours, turned, primary.barriers)
                for numbers, part, finder in self._groups
            ]
            self.patches = PatchSearch(sources, turned, primary.barriers)

    @property
    def takes_all(self) -> bool:
        return all(finder.takes_all for _, _, finder in self._groups)

    @property
    def most(self) -> int:
        """The size of the largest system, leaving aside searches that a radius limits."""
        return sum(
            min(finder.search.neighbours or finder.size, finder.size)
            for _, _, finder in self._groups
            if finder.search.radius is None
        )

    def find(
        self,
        targets: np.ndarray,
        progress: Progress = SILENT,
        leave_out: np.ndarray | None = None,
        radii: np.ndarray | None = None,
    ) -> Neighbourhoods:
        """`radii` may have a column for each variable."""
        bans, limits = [], []
        for numbers, samples, _ in self._groups:
            variable = np.searchsorted(self._ends, numbers[0], "right")
            banned = positions_among(leave_out, numbers)
            if variable and leave_out is not None and self.whole_sites:
                distances, nearest = samples.tree.query(self._primary.points[leave_out])
                banned = np.where(distances == 0, nearest, -1)
            bans.append(banned)
            limits.append(radii if radii is None or radii.ndim == 1 else radii[:, variable])
        if self.patches:
            return self.patches.find(targets, progress, bans, limits)
        return join(
            [
                finder.find(targets, progress, banned, within).renumbered(numbers)
                for (numbers, _, finder), banned, within in zip(self._groups, bans, limits)
            ]
        )

    def widest(self, targets: np.ndarray) -> int:
        return sum(finder.widest(targets) for _, _, finder in self._groups)
