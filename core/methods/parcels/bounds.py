"""The bounds that a laboratory's property has by its nature."""

from __future__ import annotations

import re

import numpy as np

from ...parsing.units import is_content

_ACIDITY = re.compile(r"(?<![a-z])ph(?:w|h2o|kcl|cacl2)?(?![a-z])", re.IGNORECASE)


def natural_bounds(name: str, unit: str, values: np.ndarray) -> list[float | None]:
    """0 to 100 for a percentage, from 0 for any other content, and 0 to 14 for pH.

    A bound is None if the `values` pass it.
    """
    least, most = (0.0, np.nan) if is_content(unit) else (np.nan, np.nan)
    if "%" in unit or unit.lower() in ("percent", "pct"):
        least, most = 0.0, 100.0
    elif _ACIDITY.search(name) and not unit:
        least, most = 0.0, 14.0
    return [least if values.min() >= least else None, most if values.max() <= most else None]
