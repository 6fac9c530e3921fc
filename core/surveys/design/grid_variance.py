"""The greatest kriging variance on an endless grid, and the spacing that meets a tolerance.

After McBratney, Webster and Burgess (1981): it occurs at the centre of a cell or, for some blocks,
over a node.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import groupby
from typing import Any

import numpy as np
from scipy.optimize import brentq

from ...methods.kriging.kriger import Kriger
from ...model.kriging_model import KrigingModel
from ...runtime import SILENT, InputError, Note, Progress, figure, tr, warning
from ...space.search import Search
from .lattice import Lattice
from .planning import require_above_nugget, sites

MOST_SAMPLES_IN_A_BLOCK = 1000
MOST_NEIGHBOURS = 2500
# In the side of the area that one sample serves. It takes in the 32 nearest to a square's centre.
_RADIUS = 3.2
_RADIUS_FOR_ALL = 12.0
_STEP = 1.25


@dataclass(frozen=True)
class GridVariance:
    """Kriging on a lattice of any spacing. `neighbours` is None for automatic, and 0 for all."""

    model: KrigingModel
    lattice: Lattice
    block_size: float | None = None
    neighbours: int | None = None

    @property
    def closest(self) -> float:
        """The least spacing whose blocks fit into one kriging system."""
        if not self.block_size:
            return 0.0
        return self.lattice.filling(self.block_size**2, MOST_SAMPLES_IN_A_BLOCK).spacing

    @property
    def range(self) -> float:
        """The effective range in the direction of the rows; infinite without a sill."""
        return self.model.variogram.effective_range * self.lattice.ratio

    def over_cell(self, spacings: Any) -> np.ndarray:
        pattern = self.lattice.pattern
        # Anisotropy that the stretch leaves over can move the worst place to a side.
        places = [pattern.centre, *(() if self.model.variogram.isotropic else pattern.sides)]
        return np.max([self._at(spacings, place) for place in places], axis=0)

    def over_node(self, spacings: Any) -> np.ndarray:
        return self._at(spacings, (0, 0)) if self.block_size else np.zeros(np.size(spacings))

    def greatest(self, spacing: float) -> float:
        return float(max(self.over_cell(spacing)[0], self.over_node(spacing)[0]))

    def spacing_for(
        self, tolerance: float, progress: Progress = SILENT
    ) -> tuple[float, list[Note]]:
        """The widest spacing up to which the greatest variance stays within the tolerance."""
        require_above_nugget(self.model, tolerance, self.block_size)

        def excess(spacing: float) -> float:
            progress.advance(0.02)
            return self.greatest(spacing) - tolerance

        wide = 3 * (self.range if self.model.variogram.bounded else 1.0) + (self.block_size or 0)
        while not self.model.variogram.bounded and wide < 1e10 and excess(wide) <= 0:
            wide *= 4
        if excess(wide) <= 0:
            text = tr(
                "Any spacing meets a variance of {tolerance}: the mean alone is that precise. The "
                "spacing given is the effective range, beyond which kriging gains nothing."
            )
            return min(self.range, wide), [warning(text.format(tolerance=figure(tolerance)))]
        least, spacing, met = max(self.closest, 1e-7 * wide), wide, 0
        # A hole effect can dip below the tolerance and rise again, so look a few steps further.
        while met < 4 and spacing > least:
            spacing = max(spacing / _STEP, least)
            if excess(spacing) > 0:
                # Few neighbours serve a large block worse as they close in: that is no dip.
                if met and self.block_size and self.neighbours:
                    break
                wide, met = spacing, 0
            else:
                met += 1
        if not met:
            cause = tr(
                "A variance of {tolerance} cannot be reached: with the nugget of {nugget}, even a "
                "spacing of {spacing} leaves {variance}."
            ).format(
                tolerance=figure(tolerance),
                nugget=figure(self.model.variogram.nugget),
                spacing=figure(least, 2),
                variance=figure(self.greatest(least)),
            )
            raise InputError(
                cause, tr("Allow a greater variance, larger blocks or more neighbours.")
            )
        found = brentq(excess, max(wide / _STEP, least), wide, xtol=1e-9 * wide)
        return float(found) * (1 - 1e-7), []

    def curve(self, around: float, progress: Progress) -> dict[str, Any]:
        """From close spacings to well beyond `around`, and to where it levels out if near."""
        levelling = 1.6 * self.range if math.isfinite(self.range) else 0.0
        widest = max(float(np.clip(levelling, 1.6 * around, 5 * around)), 3 * self.closest)
        least = max(widest / 100, min(2.5 * self.closest, max(around, self.closest)))
        spacings = np.linspace(least, widest, 40)
        runs = progress.each(np.reshape(spacings, (2, -1)).tolist())
        over_cell, over_node = np.hstack([(self.over_cell(e), self.over_node(e)) for e in runs])
        return {
            "pattern": self.lattice.pattern.title,
            "spacing": spacings,
            "over_cell": over_cell,
            "over_node": over_node,
            "variance": np.maximum(over_cell, over_node),
        }

    def _at(self, spacings: Any, place: tuple[float, float]) -> np.ndarray:
        """Making a kriger takes longer than a small system, so those of one size share one.

        They are set out in a row, too far apart to be each other's neighbours.
        """
        spacings = np.maximum(np.atleast_1d(spacings), self.closest)
        grids = (self._around(self.lattice.spaced(each), place) for each in spacings.tolist())
        variances = []
        for size, run in groupby(grids, len):
            alike = np.array(list(run))
            centres = np.outer(np.arange(len(alike)), (4 * np.abs(alike).max(), 0))
            points = np.vstack(alike + centres[:, None])
            kriger = Kriger(sites(points), self.model, Search(size if len(alike) > 1 else 0))
            variances.append(kriger.predict(centres, self.block_size).score_variance)
        return np.concatenate(variances)

    def _around(self, lattice: Lattice, place: tuple[float, float]) -> np.ndarray:
        """The neighbours of a place, as offsets from it. Nearness follows the grid's stretch."""
        unstretch = np.linalg.inv(lattice.axes)
        side = math.sqrt(lattice.area_a_sample / lattice.spacing / lattice.long_spacing)
        half = 0.0 if self.neighbours else (self.block_size or 0.0) / 2
        count = min(self.neighbours or MOST_NEIGHBOURS, MOST_NEIGHBOURS)
        radius = side * (_RADIUS if self.neighbours is None else _RADIUS_FOR_ALL)
        if self.neighbours:
            radius = side * (math.sqrt(count / math.pi) + 2)
        extent = math.ceil(1.2 * (radius + 1.5 * half / lattice.spacing)) + 1
        whole = np.mgrid[-extent : extent + 1, -extent : extent + 1].reshape(2, -1).T
        points = np.vstack([whole + node for node in lattice.pattern.nodes]) - place
        points = points @ lattice.steps
        outside = np.hypot(*((points - points.clip(-half, half)) @ unstretch).T)
        nearest = np.argsort(outside.round(9), kind="stable")[:count]
        return points[nearest[outside[nearest] <= radius]]
