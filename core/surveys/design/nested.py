"""Youden and Mehlich's nested scheme: stations, each split in two at ever shorter distances."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.spatial import cKDTree

from ...runtime import SILENT, InputError, Note, Progress, figure, tr, warning
from .arguments import named, require_positive
from .lattice import Lattice
from .layout import lay_by_count, lay_by_spacing, require_few
from .region import Region
from .route import walking_order

# The most points of a station that get a partner at one stage.
SCHEMES = {"balanced": math.inf, "unbalanced": 2, "staggered": 1}
MOST_STAGES = 10
USUAL_STATIONS = 9


@dataclass(frozen=True, eq=False)
class NestedDesign:
    """Points in walking order.

    `paths` has a column for each stage: the station's number from 0, then 0 for the half that
    stayed and 1 for the half that stepped away.
    """

    points: np.ndarray
    paths: np.ndarray
    spacings: tuple[float, ...]
    notes: tuple[Note, ...]

    @property
    def stages(self) -> np.ndarray:
        """The stage, from 0, at which each point was added."""
        return ((self.paths > 0) * np.arange(self.paths.shape[1])).max(axis=1)

    @property
    def freedom(self) -> np.ndarray:
        return np.bincount(self.stages) - (np.arange(len(self.spacings)) == 0)

    def labels(self, stage: int) -> list[str]:
        """Such as 3, 3a and 3ab: text that no spreadsheet takes for another number."""
        width = len(str(self.paths[:, 0].max() + 1))
        return [
            f"S{path[0] + 1:0{width}}" + "".join("ab"[half] for half in path[1 : stage + 1])
            for path in self.paths
        ]

    @property
    def stage_labels(self) -> dict[str, list[str]]:
        return {f"stage{stage + 1}": self.labels(stage) for stage in range(len(self.spacings))}


def plan_nested(
    area: Any,
    spacings: Sequence[float] | float | None = None,
    *,
    stations: int | None = None,
    stages: int = 4,
    factor: float = 3.0,
    scheme: str = "balanced",
    seed: int = 0,
    progress: Progress = SILENT,
) -> NestedDesign:
    """A reconnaissance survey that finds the scale of variation, after Youden and Mehlich (1937).

    Stations on a grid are each split in two, in a random direction, at ever shorter spacings.

    area: a ring of (x, y), a polygon's rings with the outer first, or a list of polygons.
    spacings: those of all stages, or only that of the main stations, in the area's unit. By
        default the stations fill the area.
    stations: their number; by default 9 or, with a spacing, as many as the area holds.
    stages, factor: unless all spacings are given, there are `stages` of them (4 by default), each
        the one before over `factor` (3 by default).
    scheme: "balanced" (the default) splits every point at each stage, "unbalanced" two a station,
        and "staggered" one.
    seed: of the directions; 0 by default.
    progress: a `Progress`; silent by default.

    Returns a design with `points`, `spacings`, `stage_labels` and `notes`, for `analyse_nested`.

    >>> survey = plan_nested([(0, 0), (900, 0), (900, 900), (0, 900)], 300, stages=3, factor=5)
    >>> len(survey.points), np.round(survey.spacings), survey.stage_labels["stage3"][:3]
    (36, array([300.,  60.,  12.]), ['S1aa', 'S1ab', 'S1ba'])
    """
    require_positive(stations=stations, factor=factor)
    region, given = Region.of(area), () if spacings is None else np.ravel(spacings).tolist()
    listed = tuple(sorted(given, reverse=True))
    if np.ndim(spacings):
        _require_falling(listed)
    points, widest = lay_stations(region, next(iter(listed), None), stations, progress)
    if len(listed) < 2:
        listed = tuple(widest * (1 / factor) ** stage for stage in range(stages))
    return nest(region, points, listed, scheme, np.random.default_rng(seed))


def lay_stations(
    region: Region, spacing: float | None, count: int | None, progress: Progress = SILENT
) -> tuple[np.ndarray, float]:
    """Main stations on a square grid, and its spacing. With both given, the most central nodes."""
    if spacing is None:
        design = lay_by_count(region, Lattice(), count or USUAL_STATIONS, progress=progress)
        return design.points, design.lattice.spacing
    points = lay_by_spacing(region, Lattice(spacing=spacing), None, count or 2, progress).points
    if count:
        tree = cKDTree(points)
        middle = points[tree.query(points.mean(axis=0))[1]]
        points = points[np.unique(tree.query(middle, count)[1])]
    return walking_order(points), spacing


def _require_falling(spacings: tuple[float, ...]) -> None:
    falling = all(wide > close > 0 for wide, close in zip(spacings, spacings[1:]))
    if not (falling and 2 <= len(spacings) <= MOST_STAGES):
        raise InputError(
            tr("The spacings {spacings} do not make a nested scheme.").format(
                spacings="; ".join(map(figure, spacings[:12]))
            ),
            tr("Give 2 to 10 positive distances, each shorter than the one before."),
        )


def nest(
    region: Region,
    stations: np.ndarray,
    spacings: tuple[float, ...],
    scheme: str,
    generator: np.random.Generator,
) -> NestedDesign:
    """At each stage points get a partner at that stage's spacing, in a random direction.

    All do in a balanced scheme, two a station in an unbalanced one, and one in a staggered one.
    """
    _require_falling(spacings)
    most = named(SCHEMES, scheme)
    total = len(stations) * (1 + sum(min(2**stage, most) for stage in range(len(spacings) - 1)))
    require_few(total, tr("Use fewer stations or stages, or an unbalanced scheme."))
    points, paths = stations, np.arange(len(stations))[:, None]
    for spacing in spacings[1:]:
        split = _to_split(paths, most, generator)
        partners = region.partners(points[split], np.full(len(split), spacing), generator)
        if np.isnan(partners).any():
            raise InputError(
                tr(
                    "The area is too small for a spacing of {spacing}: {count} points have no "
                    "place that far from them inside it."
                ).format(spacing=figure(spacing), count=int(np.isnan(partners[:, 0]).sum())),
                tr("Use shorter spacings, or leave small and narrow parts out of the area."),
            )
        halves = np.repeat([0, 1], [len(paths), len(split)])
        points = np.vstack([points, partners])
        paths = np.column_stack([np.vstack([paths, paths[split]]), halves])
    notes = []
    if min(np.divide(spacings[:-1], spacings[1:])) < 2.9:
        text = tr("Spacings that differ by less than a factor of 3 blur the stages' components.")
        notes.append(warning(text))
    if len(stations) < 6:
        text = tr("With only {count} stations the first stages will be poorly estimated.")
        notes.append(warning(text.format(count=len(stations))))
    order = np.lexsort(paths.T[::-1])
    return NestedDesign(points[order], paths[order], spacings, tuple(notes))


def _to_split(paths: np.ndarray, most: float, generator: np.random.Generator) -> np.ndarray:
    """All points, or one at random from each station, or from each half of each station."""
    if len(paths) <= most * (paths[:, 0].max() + 1):
        return np.arange(len(paths))
    groups = paths[:, 0] if most == 1 else 2 * paths[:, 0] + paths[:, 1]
    shuffled = generator.permutation(len(paths))
    return shuffled[np.unique(groups[shuffled], return_index=True)[1]]
