"""Whether a decision on a piece of land may rest on the pattern in a map."""

from __future__ import annotations

import numpy as np


def relied_on(values: np.ndarray, unreliable: np.ndarray) -> bool:
    """It must have values there, and most of them where it was not judged `unreliable`."""
    known = np.isfinite(values)
    return bool((known & ~unreliable).sum() > (known & unreliable).sum())
