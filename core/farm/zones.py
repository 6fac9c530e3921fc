"""Management zones from maps on one grid."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import ndimage

from ..assessment.verdict import LEAST_EXPLAINED, WELL_EXPLAINED, Verdict
from ..data.samples import seeded_subset
from ..runtime import SILENT, InputError, Note, Progress, examples, figure, tr, warning
from .fuzzy import fuzziness, fuzzy_centres, memberships
from .patches import label_patches, merge_small
from .zone_errors import alike_pairs, find_dips, standard_errors, zone_means

MOST_ZONES = 20
# The search for the number of zones ends here.
_MOST_ADVISED = 6
_MOST_CLUSTERED = 4000
# Judgement: a median over five cells each way removes speckle and keeps borders in place.
_MEDIAN_WINDOW = 5
# Of the whole area: the least patch, unless one is given.
_LEAST_SHARE = 0.01
# Judgement: cutting a natural group in two makes the classes at least half as fuzzy again.
_NATURAL = 1.5
# Keeps the ratio of two perfectly crisp classifications finite.
_CRISP = 0.01


@dataclass(frozen=True, eq=False)
class Zones:
    """`classes` numbers the zones from 1, by their mean in the first map; 0 is outside.

    `means` and their `standard_errors` (NaN without a variance map) have a row a zone and a column
    a map. `alike` lists the pairs of zones that cannot be told apart, or is None without variances.
    `explained` is the share of the maps' variance that lies between zones. `candidates` are the
    zonings into other numbers that were tried.
    """

    classes: np.ndarray
    means: np.ndarray
    standard_errors: np.ndarray
    alike: list[tuple[int, int]] | None
    explained: float
    fuzziness: float
    entropy: float
    candidates: tuple[Zones, ...] = ()
    notes: tuple[Note, ...] = ()

    @property
    def count(self) -> int:
        return len(self.means)

    @property
    def all_errors_known(self) -> bool:
        """If not, zones that are `alike` may yet differ in a map without variances."""
        return bool(np.isfinite(self.standard_errors).any(axis=0).all())

    @property
    def verdict(self) -> Verdict:
        summary = tr("The {count} zones account for {share} % of the variation in the maps.")
        summary = summary.format(count=self.count, share=round(100 * self.explained))
        grave, mild = [], []
        pairs = examples([f"{a}–{b}" for a, b in self.alike or ()], 10)
        if self.alike is None:
            mild.append(
                tr("Without variance maps it is not known whether the zones really differ.")
            )
        elif self.alike and not self.all_errors_known:
            text = tr(
                "These zones do not differ in the maps that have variances, and of the other maps "
                "it is not known: {pairs}."
            )
            mild.append(text.format(pairs=pairs))
        elif len(self.alike) == math.comb(self.count, 2):
            grave.append(
                tr(
                    "No two zones differ by more than the errors of the maps. Manage the land as "
                    "one, or sample more densely."
                )
            )
        elif self.alike:
            text = tr("These zones differ by no more than the errors of the maps: {pairs}.")
            mild.append(text.format(pairs=pairs))
        if self.explained < WELL_EXPLAINED:
            mild.append(tr("Most of the variation lies within the zones."))
        return Verdict.of(tr("The zones really differ."), summary, grave, mild)


def find_zones(
    maps: Any,
    count: int | None = None,
    min_cells: float | None = None,
    variances: Sequence[np.ndarray | None] = (),
    progress: Progress = SILENT,
) -> Zones:
    """Cut the land into a few zones that are alike in all the maps, by fuzzy k-means.

    maps: equally shaped rasters, NaN where they have no value. Each is standardised, so that all
        count equally whatever their units.
    count: the number of zones, from 2 to 20. By default 2 to 6 are advised, by the fuzziness
        performance index of Odeh, McBratney and Chittleborough (1992) and the variance explained.
    min_cells: a patch of fewer cells is merged; by default a hundredth of the area.
    variances: rasters of the maps' kriging variances, in their order, with None for a map that
        has none. Without any, the default, it is not tested whether the zones differ.
    progress: a `Progress`; silent by default.

    Returns `Zones`: `classes`, a raster of zones from 1 with 0 outside; `means` and their
    `standard_errors`, a row a zone and a column a map; the share of the variance `explained`; a
    `verdict`; and `notes`.

    >>> clay = np.tile(np.repeat([12.0, 30.0], 10), (20, 1))
    >>> zones = find_zones([clay], count=2)
    >>> zones.means.ravel().tolist(), zones.classes[0, 8:12].tolist()
    ([12.0, 30.0], [1, 1, 2, 2])
    """
    land = _Land(*checked_maps(maps, count, variances), min_cells)
    numbers = sorted({min(each, land.kinds) for each in (*range(2, _MOST_ADVISED + 2), count or 2)})
    tried = {number: land.zoned(number, progress.part(0)) for number in progress.each(numbers)}
    advised, reason = _advise(tried)
    chosen, notes = tried[min(count or advised, land.kinds)], [reason]
    if chosen.count < 2:
        raise InputError(
            tr("Only one zone is left once the small patches are merged."),
            tr("Lower the least area of a patch, or manage the land as one."),
        )
    if count and chosen.count < count:
        text = tr(
            "Of the {asked} zones asked for, only {count} form patches that are large enough."
        )
        notes.append(warning(text.format(asked=count, count=chosen.count)))
    islands = (np.bincount(label_patches(chosen.classes).ravel())[1:] < land.min_cells).sum()
    if islands:
        text = tr("Patches under the least area that touch no other, and were kept: {count}.")
        notes.append(warning(text.format(count=islands)))
    candidates = tuple(each for number, each in tried.items() if each.count == number)
    return replace(chosen, candidates=candidates, notes=(*land.notes, *notes))


def checked_maps(
    maps: Any, count: int | None, variances: Sequence[np.ndarray | None]
) -> tuple[np.ndarray, dict[int, np.ndarray]]:
    given = {n: np.asarray(each, float) for n, each in enumerate(variances) if each is not None}
    shapes = {np.shape(each) for each in (*maps, *given.values())}
    if len(shapes) != 1 or len(shapes.pop()) != 2 or len(variances) > len(maps):
        raise InputError(
            tr("The maps and their variances are not rasters of one shape."),
            tr("Give a list of equally shaped arrays, and at most one variance for each."),
        )
    if any((each < 0).any() for each in given.values()):
        raise InputError(
            tr("A variance map has negative values."),
            tr("Check that it is not a map of estimates."),
        )
    if count is not None and not 2 <= count <= MOST_ZONES:
        raise InputError(
            tr("The number of zones must lie between 2 and {most}.").format(most=MOST_ZONES),
            tr("Correct it, or leave it empty to have one advised."),
        )
    return np.asarray(maps, float), given


def no_cell_in_common() -> InputError:
    return InputError(
        tr("The maps have no cell in common."),
        tr("Choose maps of the same land, and check their CRS."),
    )


class _Land:
    """The maps, standardised and rid of speckle, ready to be cut into any number of zones."""

    def __init__(
        self, maps: np.ndarray, variances: dict[int, np.ndarray], min_cells: float | None
    ) -> None:
        known = np.isfinite(maps)
        shared = known.all(axis=0)
        if not shared.any():
            raise no_cell_in_common()
        # A hole in some of the maps would be a gap in the zones.
        self._inside = ndimage.binary_fill_holes(shared) & known.any(axis=0)
        self._maps = np.where(known & self._inside, maps, np.nan)
        self._variances = {n: (each, find_dips(each)) for n, each in variances.items()}
        self._varying = np.flatnonzero([np.ptp(each[shared]) > 0 for each in maps])
        self.min_cells = _LEAST_SHARE * self._inside.sum() if min_cells is None else min_cells
        self._rows = np.zeros((self._inside.sum(), len(maps)))
        for number in self._varying:
            self._rows[:, number] = _standardised(self._maps[number])[self._inside]
        self._some = self._rows[seeded_subset(len(self._rows), _MOST_CLUSTERED)]
        self.kinds = len(np.unique(self._some, axis=0))
        if self.kinds < 2:
            raise InputError(
                tr("The maps do not vary, so there are no zones."), tr("Choose other maps.")
            )
        holes, constant = (self._inside & ~shared).sum(), len(maps) - len(self._varying)
        blind = sum(len(dips) < 2 for _, dips in self._variances.values())
        facts = {
            tr("Cells in holes of some maps, zoned by the nearest values: {count}."): holes,
            tr("Maps that do not vary, and so play no part: {count}."): constant,
            tr(
                "Variance maps that do not show where the samples are: {count}. Their errors are "
                "taken as shared by a whole zone, which overstates them."
            ): blind,
        }
        self.notes = [warning(text.format(count=count)) for text, count in facts.items() if count]

    def zoned(self, count: int, progress: Progress) -> Zones:
        centres = fuzzy_centres(self._some, count)
        # Memberships are smoothed, not values: those would put a middle zone along sharp borders.
        shares = np.zeros((count, *self._inside.shape), np.float32)
        shares[:, self._inside] = memberships(self._rows, centres)
        width = math.sqrt(self.min_cells) / 5
        shares = ndimage.gaussian_filter(shares, (0, width, width), mode="constant", truncate=3)
        classes = merge_small((shares.argmax(axis=0) + 1) * self._inside, self.min_cells, progress)
        left = np.unique(classes[self._inside])
        numbers = np.zeros(count + 1, dtype=np.uint8)
        ascending = left[zone_means(classes, self._maps[0])[left - 1].argsort()]
        numbers[ascending] = 1 + np.arange(len(left))
        classes = numbers[classes]
        means = np.column_stack([zone_means(classes, each) for each in self._maps])
        errors = np.full(means.shape, np.nan)
        for number, (variance, dips) in self._variances.items():
            errors[:, number] = standard_errors(classes, variance, dips)
        values, zones = self._maps[:, self._inside], classes[self._inside] - 1
        within = [
            np.nanvar(values[each] - means[zones, each]) / np.nanvar(values[each])
            for each in self._varying
        ]
        alike = alike_pairs(means, errors) if self._variances else None
        indices = fuzziness(memberships(self._some, centres))
        return Zones(classes, means, errors, alike, 1 - float(np.mean(within)), *indices)


def _standardised(values: np.ndarray) -> np.ndarray:
    """Everywhere, after a running median, which removes speckle but keeps borders sharp."""
    nearest = ndimage.distance_transform_edt(np.isnan(values), None, False, True)
    smooth = ndimage.median_filter(values[tuple(nearest)], _MEDIAN_WINDOW, mode="nearest")
    return (smooth - np.nanmean(values)) / np.nanstd(values)


def _advise(tried: dict[int, Zones]) -> tuple[int, Note]:
    whole = [n for n, each in tried.items() if each.count == n <= _MOST_ADVISED]
    sound = [n for n in whole if not (tried[n].alike and tried[n].all_errors_known)]
    if not sound:
        text = tr("No number of zones can be advised: none gives large zones that all differ.")
        return (whole or [2])[0], Note(text)

    def leap(number: int) -> float:
        further = tried[number + 1].fuzziness if number + 1 in tried else 1.0
        return (further + _CRISP) / (tried[number].fuzziness + _CRISP)

    best = max(sound, key=leap)
    if leap(best) > _NATURAL:
        text = tr(
            "Advised: {count} zones. The maps fall into so many natural groups, with a fuzziness "
            "performance index of {index}."
        )
        return best, Note(text.format(count=best, index=figure(round(tried[best].fuzziness, 3))))
    # A further zone must add as much as makes a map informative at all.
    best = max(sound, key=lambda number: tried[number].explained - LEAST_EXPLAINED * number)
    text = tr(
        "Advised: {count} zones. The maps vary gradually, and further zones would each account for "
        "under {share} % of the variation, be too small, or not really differ."
    )
    return best, Note(text.format(count=best, share=round(100 * LEAST_EXPLAINED)))
