"""Lays a grid in a region, by its spacing or by the number of samples."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ...methods.kriging.kriger import Kriger
from ...runtime import SILENT, InputError, LimitError, Note, Progress, examples, figure, tr, warning
from ...space.search import Search
from .arguments import require_one_goal
from .lattice import Lattice
from .planning import GivenModel, planned_kriger, sites
from .region import Outline, Region
from .route import serpentine, walking_order
from .shares import apportion, fall_short
from .spacing import SpacingPlan, plan_spacing

MOST_POINTS = 100_000
_USUAL_COUNT = 100
# In spacings: several lags below the grid's own, for the variogram near its origin.
PAIR_DISTANCES = (0.1, 0.2, 0.4)


@dataclass(frozen=True, eq=False)
class GridDesign:
    """Points in walking order. `partner_of` is the position of a close point's node, else -1.

    With a model, `plan` is the same grid without an end, and `kriger` that of these points.
    `parcels` names each point's, if there are any.
    """

    lattice: Lattice
    points: np.ndarray
    partner_of: np.ndarray
    notes: tuple[Note, ...] = ()
    plan: SpacingPlan | None = None
    kriger: Kriger | None = None
    parcels: np.ndarray | None = None

    def describe(self, unit: str = "") -> str:
        text = tr("{count} samples on {grid}.")
        return text.format(count=len(self.points), grid=self.lattice.describe(unit))


def plan_grid(
    area: Any,
    spacing: SpacingPlan | float | None = None,
    *,
    count: int | None = None,
    pattern: Lattice | str = "square",
    pair_share: float = 0.0,
    pair_distances: tuple[float, ...] = (),
    random_start: bool = False,
    seed: int = 0,
    progress: Progress = SILENT,
    azimuth: float | None = None,
    ratio: float | None = None,
    model: GivenModel | None = None,
    tolerance: float | None = None,
    block_size: float | None = None,
    neighbours: int | None = None,
    parcels: Mapping[str, Any] | None = None,
) -> GridDesign:
    """The points of a sampling grid, shifted so that the mean squared distance to them is least.

    area: a ring of (x, y), a polygon's rings with the outer first, or a list of polygons.
    spacing: that between neighbours in a row, in the area's unit; or a result of `plan_spacing`,
        which brings its own pattern, stretch and model. Or give:
    count: exactly so many points, partners included; with no goal, 100. Or give:
    tolerance: the greatest kriging variance to allow away from the edges. It needs the model.
    pair_share: the per cent of the points, up to 50, that are set close to a node for the short
        lags of a variogram; 0 by default.
    pair_distances: theirs from the nodes, used in turn; by default 0.1, 0.2 and 0.4 spacings.
    random_start: shift the grid at random, for an unbiased mean; False by default.
    seed: of all that is random; 0 by default.
    progress: a `Progress`; silent by default.
    pattern, azimuth, ratio: as in `plan_spacing`; by default a square grid that suits the model.
    model, block_size, neighbours: as in `plan_spacing`; by default there is no model.
    parcels: named parts of the area that do not overlap, each given as it is; by default none.
        They are walked in this order. A count is shared by their areas, with a grid in each. A
        spacing gives one grid, and a parcel that falls short of its share gets one of its own.

    Returns a design with `points` in walking order, `partner_of` (the row of each close point's
    node, else −1), the points' `parcels` and `notes`. With a model, its `kriger` predicts the
    variance to expect.

    >>> field = [(0, 0), (600, 0), (600, 300), (0, 300)]
    >>> grid = plan_grid(field, 100, model=parse_formula("nugget(1) + spherical(4, 300)"))
    >>> len(grid.points), grid.points[0].round().tolist()
    (18, [50.0, 250.0])
    >>> grid.kriger.predict([(300, 100), (0, 0)]).variance.round(1)
    array([2.4, 3.8])
    """
    plan, spacing = (
        (spacing, spacing.spacing) if isinstance(spacing, SpacingPlan) else (None, spacing)
    )
    require_one_goal(spacing=spacing, count=count, tolerance=tolerance)
    if not 0 <= pair_share <= 50:
        cause = tr("The share of close partners is {share} %.").format(share=figure(pair_share))
        raise InputError(cause, tr("Give one from 0 to 50."))
    region, share, notes = Region.of(area), pair_share / 100, []
    if not (spacing or count or tolerance):
        count = _USUAL_COUNT
        notes.append(Note(tr("With no spacing or number given, 100 samples are laid.")))
    if plan is None and (model is not None or tolerance or block_size):
        plan = plan_spacing(
            model,
            tolerance=tolerance,
            count=count,
            spacing=spacing,
            area=region.area,
            block_size=block_size,
            pattern=pattern,
            neighbours=neighbours,
            progress=progress.part(0.25),
            azimuth=azimuth,
            ratio=ratio,
        )
    lattice = (
        plan.lattice
        if plan
        else Lattice.suiting(None, pattern, azimuth, ratio).spaced(spacing or 1)
    )
    generator = np.random.default_rng(seed)
    start = generator if random_start else None
    parts = {name: Region.of(each) for name, each in (parcels or {}).items()}
    if count:
        total = max(round(count), 1)
        pairs = min(round(share * total), total // 2)
        design = _share_count(region, parts, lattice, total - pairs, start, progress.rest())
    else:
        design = _share_spacing(region, parts, lattice, start, progress.rest())
        pairs = round(share / (1 - share) * len(design.points))
    design = _with_pairs(design, region, parts, pairs, tuple(pair_distances), generator)
    if plan:
        search = (
            None
            if plan.neighbours is None
            else Search(plan.neighbours, elliptical=lattice.ratio < 1)
        )
        kriger = planned_kriger(sites(design.points), plan.model, search, plan.block_size)
        # Partners and edges change the count, and would do so for any other pattern.
        laid = replace(
            plan, lattice=design.lattice, area=len(design.points) * design.lattice.area_a_sample
        )
        design = replace(design, plan=laid, kriger=kriger)
        notes += [*plan.notes, *kriger.notes]
    return replace(design, notes=(*notes, *design.notes))


@dataclass(frozen=True, eq=False)
class _Placing:
    """A lattice with a node at `shift` steps from the middle of the region."""

    region: Region
    lattice: Lattice
    middle: np.ndarray
    shift: np.ndarray

    @cached_property
    def outline(self) -> Outline:
        """In steps of the lattice."""
        return self.region.transformed(self.middle, np.linalg.inv(self.lattice.steps))

    def spaced(self, spacing: float) -> _Placing:
        return replace(self, lattice=self.lattice.spaced(spacing))

    def count(self) -> int:
        spans = (self.outline.spans(self.shift + node) for node in self.lattice.pattern.nodes)
        return sum(int((stop - first).sum()) for _, first, stop in spans)

    def points(self) -> np.ndarray:
        """Row by row, turning at the end of each."""
        shifts = [self.shift + node for node in self.lattice.pattern.nodes]
        wholes = [self.outline.whole_points(shift) for shift in shifts]
        places = np.vstack([whole + shift for whole, shift in zip(wholes, shifts)])
        along = places @ np.array(self.lattice.pattern.steps)[:, 0]
        order = serpentine(np.vstack(wholes)[:, 1], along)
        return self.middle + places[order] @ self.lattice.steps


def lay_by_spacing(
    region: Region,
    lattice: Lattice,
    generator: np.random.Generator | None = None,
    at_least: int = 1,
    progress: Progress = SILENT,
) -> GridDesign:
    """The grid shifted to cover the region best for its density or, with a generator, at random."""
    expected = region.area / lattice.area_a_sample
    require_few(expected)
    placings = _placings(region, lattice, expected, generator)
    counts = np.array([each.count() for each in progress.part(0.2).each(placings)])
    if counts.max() < at_least:
        cause = tr(
            "The area of {area} is too small for a spacing of {spacing}: it holds {count} "
            "points, and {needed} are needed."
        )
        area, spacing = figure(region.area), figure(lattice.spacing)
        raise InputError(
            cause.format(area=area, spacing=spacing, count=counts.max(), needed=at_least),
            tr("Use a closer spacing or a larger area. Distances are in the map's units."),
        )
    misses = np.where(counts >= at_least, np.abs(counts - expected), np.inf)
    fair = np.flatnonzero(misses <= misses.min() + 0.02 * expected)
    return _best([placings[each] for each in fair], None, progress.rest())


def lay_by_count(
    region: Region,
    lattice: Lattice,
    count: int,
    generator: np.random.Generator | None = None,
    progress: Progress = SILENT,
    inland: bool = False,
) -> GridDesign:
    """Exactly `count` points, with the spacing and the shift that cover the region best.

    If they are to stand for it, `inland` takes only the shifts that keep farthest from its border.
    """
    require_few(count)
    placings = _placings(region, lattice.filling(region.area, count), count, generator)
    found = [_holding(each, count) for each in progress.part(0.5).each(placings)]
    surplus = np.array([each.count() - count for each in found])
    kept = surplus == 0 if (surplus == 0).any() else surplus <= 2 * surplus.min() + 2
    found = [found[each] for each in np.flatnonzero(kept)]
    if inland:
        border = cKDTree(region.border(found[0].lattice.spacing / 20))
        found.sort(key=lambda each: -border.query(each.points())[0].min())
    return _best(found[:8] if inland else found, count, progress.rest())


def _share_count(
    region: Region,
    parcels: Mapping[str, Region],
    lattice: Lattice,
    count: int,
    generator: np.random.Generator | None,
    progress: Progress,
) -> GridDesign:
    if not 1 < len(parcels) <= count:
        return _by_parcel(lay_by_count(region, lattice, count, generator, progress), parcels, {})
    require_few(count)
    shares = apportion(np.array([each.area for each in parcels.values()]), count)
    own = {
        name: lay_by_count(
            parcels[name], lattice, share, generator, progress.part(share / count), True
        )
        for name, share in zip(parcels, shares.tolist())
    }
    text = tr(
        "Each parcel has a grid of its own, with samples in proportion to its area and at least "
        "one. The spacing given is their average."
    )
    notes = (Note(text),)
    empty = GridDesign(lattice.filling(region.area, count), np.empty((0, 2)), np.empty(0), notes)
    return _by_parcel(empty, parcels, own)


def _share_spacing(
    region: Region,
    parcels: Mapping[str, Region],
    lattice: Lattice,
    generator: np.random.Generator | None,
    progress: Progress,
) -> GridDesign:
    """One grid keeps a tolerance across the borders, so it stays wherever it serves."""
    design = lay_by_spacing(region, lattice, generator, 3, progress.part(0.7))
    own = {}
    for name, each in parcels.items() if 1 < len(parcels) <= len(design.points) else ():
        quota = each.area / lattice.area_a_sample
        if fall_short(each.contains(design.points).sum(), quota):
            share = max(round(quota), 1)
            own[name] = lay_by_count(each, lattice, share, generator, progress.part(0), True)
    if own:
        text = tr(
            "Parcels that the grid left short of their share, and that got their own: {names}."
        )
        design = replace(
            design, notes=(*design.notes, Note(text.format(names=examples(list(own)))))
        )
    return _by_parcel(design, parcels, own)


def _by_parcel(
    design: GridDesign, parcels: Mapping[str, Region], own: Mapping[str, GridDesign]
) -> GridDesign:
    """One parcel after another, each with its `own` grid or else with its part of the common."""
    if not parcels:
        return design
    names, walks, steps = _parcels_of(design.points, parcels), {}, design.lattice.axes
    last = None
    for name in parcels:
        walk = own[name].points if name in own else design.points[names == name]
        if name not in own and len(parcels) > 1:
            along, rows = ((walk - design.points[0]) @ np.linalg.inv(steps)).T
            walk = walking_order(walk[serpentine(rows.round(6), along)])
        if len(walk):
            # It is entered at the nearer end.
            backwards = last is not None and np.hypot(*(walk[[0, -1]] - last).T).argmin()
            walks[name] = walk[::-1] if backwards else walk
            last = walks[name][-1]
    notes = design.notes
    if missed := [name for name in parcels if name not in walks]:
        text = tr("There are fewer nodes than parcels, so {count} parcels have none: {names}.")
        notes = (*notes, warning(text.format(count=len(missed), names=examples(missed))))
    names = np.repeat(list(walks), [len(each) for each in walks.values()])
    points = np.vstack(list(walks.values()))
    return GridDesign(design.lattice, points, np.full(len(points), -1), notes, parcels=names)


def _parcels_of(points: np.ndarray, parcels: Mapping[str, Region]) -> np.ndarray:
    """One on a border goes to either side."""
    numbers = np.full(len(points), -1)
    for test in (Region.contains, Region.touches):
        for number, each in enumerate(parcels.values()):
            if len(open_rows := np.flatnonzero(numbers < 0)):
                numbers[open_rows[test(each, points[open_rows])]] = number
    if (numbers < 0).any():
        raise InputError(
            tr("Part of the area lies in no parcel."), tr("Give parcels that fill the area.")
        )
    return np.array(list(parcels))[numbers]


def _with_pairs(
    design: GridDesign,
    region: Region,
    parcels: Mapping[str, Region],
    count: int,
    distances: tuple[float, ...],
    generator: np.random.Generator,
) -> GridDesign:
    """Give `count` nodes, spread along the walk, a close partner that is visited next."""
    nodes, count = design.points, min(count, len(design.points))
    if not count:
        return design
    distances = distances or tuple(design.lattice.spacing * each for each in PAIR_DISTANCES)
    edges = np.arange(count + 1) * len(nodes) // count
    chosen = generator.integers(edges[:-1], edges[1:])
    gaps, partners = np.resize(distances, count), np.full((count, 2), np.nan)
    names = design.parcels
    for name, each in parcels.items():
        rows = np.flatnonzero(np.asarray(names)[chosen] == name)
        partners[rows] = each.partners(nodes[chosen[rows]], gaps[rows], generator)
    # A parcel that is too small for a pair shares it with a neighbour.
    rows = np.flatnonzero(np.isnan(partners[:, 0]))
    partners[rows] = region.partners(nodes[chosen[rows]], gaps[rows], generator)
    if np.isnan(partners).any() or min(distances) <= 0:
        raise InputError(
            tr("The area has no room for pairs {distances} apart.").format(
                distances="; ".join(map(figure, distances))
            ),
            tr("Give shorter, positive distances, or leave narrow parts out of the area."),
        )
    text = tr("{count} nodes have a close partner, at distances of {distances}.")
    shown = "; ".join(figure(each, 3) for each in distances[:count])
    notes = [Note(text.format(count=count, distances=shown))]
    if max(distances) >= design.lattice.spacing:
        notes.append(warning(tr("Some pairs are no closer than the nodes of the grid.")))
    return GridDesign(
        design.lattice,
        np.insert(nodes, chosen + 1, partners, axis=0),
        np.insert(design.partner_of, chosen + 1, chosen + np.arange(count)),
        (*design.notes, *notes),
        parcels=None
        if names is None
        else np.insert(names.astype(object), chosen + 1, _parcels_of(partners, parcels)).astype(
            str
        ),
    )


def require_few(count: float, remedy: str = "") -> None:
    if count > MOST_POINTS:
        cause = tr("The design would have {count} points, above the limit of {limit}.")
        raise LimitError(
            cause.format(count=figure(count, 3), limit=MOST_POINTS),
            remedy or tr("Use a wider spacing or fewer samples. Distances are in the map's units."),
        )


def _placings(
    region: Region, lattice: Lattice, count: float, generator: np.random.Generator | None
) -> list[_Placing]:
    origin = region.vertices[0]
    turned = (region.vertices - origin) @ np.linalg.inv(lattice.axes)
    middle = origin + (turned.min(axis=0) + turned.max(axis=0)) / 2 @ lattice.axes
    # The edge, and so the shift, matters less as the grid grows.
    parts = 8 if count <= 1500 and len(region.vertices) < 20_000 else 2
    shifts = np.mgrid[:parts, :parts].reshape(2, -1).T / parts
    return [
        _Placing(region, lattice, middle, shift)
        for shift in (shifts if generator is None else generator.random((1, 2)))
    ]


def _holding(placing: _Placing, count: int) -> _Placing:
    """At a spacing that gives `count` points or, where whole rows enter at once, just over."""
    spacing = placing.lattice.spacing
    close, wide = 0.0, np.inf
    for _ in range(200):
        found = placing.spaced(spacing).count()
        if found == count:
            return placing.spaced(spacing)
        close, wide = (spacing, wide) if found > count else (close, spacing)
        if wide - close < 1e-4 * close / count:
            break
        spacing = wide / 1.1 if not close else close * 1.1 if wide == np.inf else (close + wide) / 2
    if not close:
        raise InputError(
            tr("The area is too narrow for a grid of {count} points.").format(count=count),
            tr("Use a smaller margin or a larger area."),
        )
    return placing.spaced(close)


def _best(placings: list[_Placing], count: int | None, progress: Progress) -> GridDesign:
    """The one with the least mean squared distance to a sample, measured without the stretch."""
    first = placings[0]
    unstretch = np.linalg.inv(first.lattice.spaced(1.0).axes)
    probes = first.region.cover(int(np.clip(12 * first.count(), 3000, 200_000)))
    probes = (probes - first.middle) @ unstretch
    trials = []
    for placing in progress.part(0.7).each(placings):
        points = placing.points()
        plain = (points - first.middle) @ unstretch
        kept = _most_useful(plain, probes, count or len(points), progress)
        spread = float((cKDTree(plain[kept]).query(probes)[0] ** 2).sum())
        trials.append((spread, placing.lattice, points[kept], len(points) - len(kept)))
    _, lattice, points, dropped = min(trials, key=lambda trial: trial[0])
    text = tr("No whole grid has exactly that many points, so {count} nodes were left out.")
    notes = (Note(text.format(count=dropped)),) if dropped else ()
    return GridDesign(lattice, walking_order(points, progress), np.full(len(points), -1), notes)


def _most_useful(
    points: np.ndarray, probes: np.ndarray, count: int, progress: Progress
) -> np.ndarray:
    """Leave out, a few at a time, the points that would be missed least."""
    kept = np.arange(len(points))
    batch = max((len(points) - count) // 6, 1)
    while len(kept) > count:
        progress.check()
        distances, nearest = cKDTree(points[kept]).query(probes, 2)
        losses = np.bincount(nearest[:, 0], np.diff(distances**2)[:, 0], len(kept))
        kept = np.delete(kept, np.argsort(losses, kind="stable")[: min(batch, len(kept) - count)])
    return kept
