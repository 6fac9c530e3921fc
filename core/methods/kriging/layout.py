"""The default extent and cell size."""

from __future__ import annotations

import math

from ...data.samples import Samples
from ...space.grid import Bounds, round_step


def choose_cell_size(bounds: Bounds, samples: Samples | None = None) -> float:
    """A round size giving at least 200 cells along the longer side, and more for dense samples."""
    west, south, east, north = bounds
    longer = max(east - west, north - south) or 1.0
    size = longer / 200
    if samples is not None:
        left, bottom, right, top = samples.bounds
        mean_spacing = math.sqrt((right - left) * (top - bottom) / len(samples))
        size = min(size, max(mean_spacing, longer / 1000))
    return round_step(size)


def survey_bounds(samples: Samples) -> Bounds:
    """The samples' bounds with a margin of half their spacing; wider across a single line."""
    west, south, east, north = samples.bounds
    margin = min(samples.spacing / 2, samples.diagonal / 10) or 1.0
    across, down = (
        max(margin, (samples.diagonal / 10 - side) / 2) for side in (east - west, north - south)
    )
    return west - across, south - down, east + across, north + down


def snapped(bounds: Bounds, size: float) -> Bounds:
    """Grown outwards to whole multiples of the cell size."""
    west, south = (math.floor(edge / size + 1e-9) * size for edge in bounds[:2])
    east, north = (math.ceil(edge / size - 1e-9) * size for edge in bounds[2:])
    return west, south, east, north
