"""Fields that barriers part.

Moving a group of waves by a random multiple of the barriers' further coordinates multiplies its
covariance by their Gaussian kernel. Each compartment moves it by a random phase too.
"""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np

from ...data.samples import Samples
from ...space.barriers import COMPARTMENT
from .field import Realization

_GROUPS = 8


Draw = Callable[[Realization], np.ndarray]


def with_barriers(
    draw: Draw, points: np.ndarray, samples: Samples | None, variance: float = 0.0
) -> Draw:
    """`draw` gives a field at the points. This gives one that follows the samples' barriers there.

    `variance` is that of the compartments' levels.
    """
    barriers = samples.barriers if samples else None
    if not barriers:
        return draw
    known, deviation = barriers.places(points).attributes, math.sqrt(variance / _GROUPS)

    def drawn(field: Realization) -> np.ndarray:
        generator, result = field.generator(), draw(field.nugget())
        slopes = generator.normal(0, math.sqrt(2), (_GROUPS, len(barriers.axes)))
        levels = generator.normal(0, deviation, (_GROUPS, 2))
        phases = generator.uniform(0, 2 * math.pi, (known[COMPARTMENT].max() + 1, _GROUPS))
        for group in range(_GROUPS):
            angles = phases[known[COMPARTMENT], group]
            for slope, name in zip(slopes[group], barriers.axes):
                angles += slope * known[name]
            angles, some = angles.astype(np.float32), slice(group, None, _GROUPS)
            for factor, level, wave in zip((1, 1j), levels[group], (np.cos, np.sin)):
                result += wave(angles) * (draw(field.waves(some, factor)) + level)
        return result

    return drawn
