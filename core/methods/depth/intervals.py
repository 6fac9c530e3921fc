"""Depth intervals, in centimetres down from the surface."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from ...kriging.predictor import Layer
from ...runtime import InputError, Note, figure, tr, warning

# Those of GlobalSoilMap.
STANDARD_EDGES = (0.0, 5.0, 15.0, 30.0, 60.0, 100.0, 200.0)


def as_intervals(intervals: Any) -> np.ndarray:
    """Check intervals at the boundary: rows of a top and a bottom below it."""
    array = np.asarray(intervals, dtype=float)
    shaped = array.ndim == 2 and array.shape[1] == 2 and len(array) and np.isfinite(array).all()
    if not shaped or (array[:, 0] < 0).any() or (array[:, 1] <= array[:, 0]).any():
        raise InputError(
            tr("The depths do not make intervals that run down from the surface."),
            tr("Give centimetres from 0 downwards, each bottom below its top."),
        )
    return array


def intervals_between(
    edges: Sequence[float], deepest: float, asked: bool = True
) -> tuple[np.ndarray, tuple[Note, ...]]:
    """The intervals between `edges`, cut at the `deepest` data: a warning if they were `asked`."""
    intervals = as_intervals(np.column_stack([edges[:-1], edges[1:]]))
    if intervals[-1, 1] <= deepest:
        return intervals, ()
    if intervals[0, 0] >= deepest:
        raise below_the_data(deepest)
    text = tr("No horizon goes below {depth} cm, so the intervals end there.")
    text = text.format(depth=figure(deepest))
    kept = np.minimum(intervals[intervals[:, 0] < deepest], deepest)
    return kept, (warning(text) if asked else Note(text),)


def below_the_data(deepest: float) -> InputError:
    return InputError(
        tr("The depths go below the deepest horizon, which ends at {depth} cm.").format(
            depth=figure(deepest)
        ),
        tr("Ask for shallower intervals."),
    )


def layers_of(intervals: np.ndarray) -> tuple[Layer, ...]:
    pairs = intervals.tolist()
    return tuple(Layer(interval_name(*each), dict(zip(("top", "bottom"), each))) for each in pairs)


def interval_name(top: float, bottom: float) -> str:
    return f"{figure(top)}–{figure(bottom)} cm"
