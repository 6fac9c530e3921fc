"""Management zones parcel by parcel, from the maps that can be relied on in each."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from scipy import ndimage

from ..assessment.verdict import CAUTION, POOR, Verdict
from ..runtime import SILENT, InputError, Note, Progress, examples, tr, warning
from .reliance import relied_on
from .zone_errors import find_dips, standard_errors, zone_means
from .zones import Zones, checked_maps, find_zones, no_cell_in_common


@dataclass(frozen=True, eq=False)
class ZonedParcel:
    """Its `zones` fill the `window` of the maps. They have the means of all maps, used or not."""

    window: tuple[slice, slice]
    zones: Zones
    left_out: tuple[str, ...]
    verdict: Verdict


@dataclass(frozen=True, eq=False)
class ZonedFarm:
    """`classes` numbers the zones from 1 in each parcel; 0 is outside."""

    classes: np.ndarray
    parcels: dict[str, ZonedParcel]
    notes: tuple[Note, ...]

    @property
    def count(self) -> int:
        return sum(each.zones.count for each in self.parcels.values())

    @property
    def explained(self) -> float:
        """Of the variance within parcels, weighted by their areas."""
        zones = [each.zones for each in self.parcels.values()]
        cells = [np.count_nonzero(each.classes) for each in zones]
        return float(np.average([each.explained for each in zones], weights=cells))

    @property
    def verdict(self) -> Verdict:
        if len(self.parcels) == 1:
            return next(iter(self.parcels.values())).verdict
        summary = tr(
            "The {count} zones in {parcels} parcels account for {share} % of the variation within "
            "the parcels."
        ).format(count=self.count, parcels=len(self.parcels), share=round(100 * self.explained))
        sharing: dict[str, list[str]] = {}
        for name, each in self.parcels.items():
            for note in each.verdict.warnings:
                sharing.setdefault(note.text, []).append(name)
        remarks = [f"{examples(names, 30)}: {text}" for text, names in sharing.items()]
        usable = sum(each.verdict.level != POOR for each in self.parcels.values())
        verdict = Verdict.of(tr("The zones really differ."), summary, remarks * (not usable), [])
        if not (usable and remarks):
            return verdict
        headline = tr("The zones can be used in {usable} of {total} parcels.")
        headline = headline.format(usable=usable, total=len(self.parcels))
        return Verdict(CAUTION, headline, summary, tuple(map(warning, remarks)))


def zone_parcels(
    maps: Any,
    parcels: Mapping[str, np.ndarray] | None = None,
    count: int | None = None,
    min_cells: float | None = None,
    *,
    variances: Sequence[np.ndarray | None] = (),
    unreliable: Sequence[np.ndarray] = (),
    names: Sequence[str] = (),
    progress: Progress = SILENT,
) -> ZonedFarm:
    """Cut each parcel into zones of its own, as `find_zones` does, by the maps that hold there.

    A map is left out where it has no values, or was judged unreliable on most of the parcel. A
    parcel without any other map stays whole, unless a `count` is given; so does one that cannot be
    cut.

    maps: equally shaped rasters, NaN where they have no value.
    parcels: for each name, a raster that is true in its cells. By default the land is one.
    count: the number of zones in each parcel; by default one is advised for each.
    min_cells: a patch of fewer cells is merged; by default a hundredth of its parcel.
    variances: rasters of the maps' kriging variances, with None for a map that has none; by
        default there are none.
    unreliable: for each map, a raster that is true where it was judged so; by default nowhere.
    names: of the maps, for the remarks; by default their numbers.
    progress: a `Progress`; silent by default.

    Returns the `classes`, a raster of zones from 1 in each parcel; `parcels`, each with its
    `zones`, the maps `left_out` and a `verdict`; the farm's `verdict`; and `notes`.

    >>> clay = np.tile(np.repeat([12.0, 18.0, 30.0, 36.0], 10), (20, 1))
    >>> farm = zone_parcels([clay], {"West": clay < 20, "East": clay > 20}, count=2)
    >>> farm.classes[0, ::10].tolist(), farm.parcels["East"].zones.means.ravel().tolist()
    ([1, 2, 1, 2], [30.0, 36.0])
    """
    values, errors = checked_maps(maps, count, variances)
    mapped = np.isfinite(values).any(axis=0)
    doubted = np.zeros(values.shape, bool) if not len(unreliable) else np.asarray(unreliable, bool)
    lands = {name: np.asarray(each, bool) for name, each in (parcels or {"": mapped}).items()}
    if doubted.shape != values.shape or any(e.shape != mapped.shape for e in lands.values()):
        raise InputError(
            tr("The parcels and the unreliable cells are not rasters of the maps' shape."),
            tr("Give one of true and false for each parcel, and for each map."),
        )
    titles = list(names) or [str(number + 1) for number in range(len(values))]
    classes, zoned, notes = np.zeros(mapped.shape, np.uint8), {}, []
    for name, inside in progress.each(list(lands.items())):
        for window in ndimage.find_objects((inside & mapped).astype(np.uint8)):
            own = np.where(inside[window], values[(..., *window)], np.nan)
            spreads = {n: np.where(inside[window], e[window], np.nan) for n, e in errors.items()}
            land = _Parcel(own, spreads, doubted[(..., *window)] & inside[window], titles)
            zones, verdict = land.zoned(count, min_cells, not parcels, progress.part(0))
            zoned[name] = ZonedParcel(window, zones, land.left_out, verdict)
            classes[window] = np.where(zones.classes, zones.classes, classes[window])
            notes += [replace(e, text=f"{name}: {e.text}") if name else e for e in zones.notes]
    if not zoned:
        raise no_cell_in_common()
    if missed := [name for name in lands if name not in zoned]:
        text = tr("Parcels that the maps do not cover, which get no zones: {names}.")
        notes.append(warning(text.format(names=examples(missed, 30))))
    return ZonedFarm(classes, zoned, tuple(notes))


class _Parcel:
    def __init__(
        self,
        maps: np.ndarray,
        variances: Mapping[int, np.ndarray],
        unreliable: np.ndarray,
        names: Sequence[str],
    ) -> None:
        self._maps, self._variances, self._names = maps, variances, names
        self._present = [n for n, each in enumerate(maps) if np.isfinite(each).any()]
        self._sound = [n for n in self._present if relied_on(maps[n], unreliable[n])]
        # A rim of one cell is only where two boundaries disagree.
        self._doubted = [n for n in self._sound if ndimage.binary_erosion(unreliable[n]).any()]
        self.left_out: tuple[str, ...] = ()

    def zoned(
        self, count: int | None, min_cells: float | None, strict: bool, progress: Progress
    ) -> tuple[Zones, Verdict]:
        """If `strict`, land that cannot be cut is refused."""
        if strict and len(self._present) < len(self._maps):
            raise no_cell_in_common()
        used = self._sound or (self._present if count else [])
        self.left_out = tuple(name for n, name in enumerate(self._names) if n not in used)
        if not used:
            return self._whole(tr("Its maps were judged unreliable, so it is left as one zone."))
        variances = [self._variances.get(number) for number in used]
        try:
            zones = find_zones(self._maps[used], count, min_cells, variances, progress)
        except InputError as error:
            if strict:
                raise
            return self._whole(tr("It is left as one zone. {reason}").format(reason=error))
        remarks = {
            tr("Left out, as judged unreliable: {maps}."): set(self._present) - set(used),
            tr("Left out, without values here: {maps}."): set(range(len(self._maps)))
            - set(self._present),
            tr("Used, though judged unreliable on part of this land: {maps}."): set(self._doubted),
        }
        findings = [
            warning(text.format(maps=", ".join(self._names[n] for n in sorted(numbers))))
            for text, numbers in remarks.items()
            if numbers
        ]
        verdict = zones.verdict.adding(findings)
        if not self._sound:
            text = tr("All the maps were judged unreliable, so the zones may be mere chance.")
            verdict = Verdict.of("", verdict.summary, [text], [e.text for e in verdict.warnings])
        means, errors = self._means(zones.classes)
        return replace(zones, means=means, standard_errors=errors), verdict

    def _whole(self, reason: str) -> tuple[Zones, Verdict]:
        classes = np.isfinite(self._maps).any(axis=0).astype(np.uint8)
        zones = Zones(classes, *self._means(classes), None, 0.0, math.nan, math.nan)
        summary = tr("Manage the land as one, at its mean.")
        return zones, Verdict(POOR, tr("No zones can be drawn."), summary, (warning(reason),))

    def _means(self, classes: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        means = np.column_stack([zone_means(classes, each) for each in self._maps])
        errors = np.full(means.shape, np.nan)
        for number, variance in self._variances.items():
            errors[:, number] = standard_errors(classes, variance, find_dips(variance))
        return means, errors
