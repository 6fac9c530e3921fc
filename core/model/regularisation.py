"""Change of support: the variogram of block means, and their variance in a region (Webster
1985).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..data.samples import Samples
from ..space.polygons import Polygon, convex_hull
from ..space.supports import POINT, Area, Block, Support
from .variogram import VariogramModel


def regularised(model: VariogramModel, block: Block, distances: np.ndarray) -> np.ndarray:
    """γ̄(B, B+h) − γ̄(B, B), for lags towards the east. The nugget averages out."""
    between = [block.between(model, distance, 0.0) for distance in distances]
    return np.array(between) - block.within(model)


def dispersion_variance(model: VariogramModel, support: Support, region: Support) -> float:
    """The variance among points or blocks within a region: γ̄(R, R) − γ̄(B, B)."""
    nugget = model.nugget if support.is_point else 0.0
    return max(region.within(model) + nugget - support.within(model), 0.0)


@dataclass(frozen=True)
class Dispersion:
    """The variances of points, and of blocks, in a region. Without a `block` they are the same."""

    of_points: float
    of_blocks: float
    block: Block | None

    @classmethod
    def of(
        cls,
        model: VariogramModel,
        samples: Samples,
        polygons: Sequence[Polygon] | None,
        block_size: float | None,
    ) -> Dispersion | None:
        """The region is by default the samples' convex hull; None if that has no area."""
        if polygons is None and samples.on_one_line:
            return None
        region = Area(polygons or [[convex_hull(samples.points[~samples.strays])]], model)
        block = Block(block_size) if block_size else None
        points, blocks = (dispersion_variance(model, e, region) for e in (POINT, block or POINT))
        return cls(points, blocks, block)
