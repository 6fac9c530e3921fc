"""Places in any number of dimensions, with what is known at each."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np


@dataclass(frozen=True, eq=False)
class Places:
    """An array for each axis and for each attribute. Indexing indexes them all.

    Axes lie apart in memory, which is what keeps the arithmetic on millions of lags fast.
    """

    axes: tuple[np.ndarray, ...]
    attributes: Mapping[str, np.ndarray] = field(default_factory=dict)

    @classmethod
    def of(cls, points: np.ndarray, **attributes: np.ndarray) -> Places:
        """From a row for each point."""
        return cls(tuple(np.ascontiguousarray(points.T)), attributes)

    def __len__(self) -> int:
        return len(self.axes[0])

    def __getitem__(self, index: Any) -> Places:
        known = {name: values[index] for name, values in self.attributes.items()}
        return Places(tuple(axis[index] for axis in self.axes), known)

    def gather(self, members: np.ndarray) -> Places:
        """Like indexing. An attribute that does not vary along the last axis is kept only once."""
        places = self[members]
        known = {name: _collapsed(each, members.ndim) for name, each in places.attributes.items()}
        return Places(places.axes, known)

    def broadcast(self, shape: tuple[int, ...]) -> Places:
        """In this shape. An attribute that is a vector at each place keeps its further axes."""
        own = self.axes[0].ndim
        known = {
            name: np.broadcast_to(values, shape + values.shape[own:])
            for name, values in self.attributes.items()
        }
        return Places(tuple(np.broadcast_to(axis, shape) for axis in self.axes), known)

    def knowing(self, **attributes: np.ndarray) -> Places:
        return Places(self.axes, {**self.attributes, **attributes})

    def __sub__(self, other: Places) -> list[np.ndarray]:
        """The lags along each axis."""
        return [mine - theirs for mine, theirs in zip(self.axes, other.axes)]


def anisotropy_matrix(azimuth: float, ratio: float) -> np.ndarray:
    """Multiply rows (x, y) by this to get (along the azimuth, across it ÷ ratio)."""
    sine, cosine = math.sin(math.radians(azimuth)), math.cos(math.radians(azimuth))
    return np.array([[sine, cosine / ratio], [cosine, -sine / ratio]])


def _collapsed(values: np.ndarray, dimensions: int) -> np.ndarray:
    same = values.ndim == dimensions > 1 and (values == values[..., :1]).all()
    return values[..., :1] if same else values
