"""Samples that lie so close that each gives the others away."""

from __future__ import annotations

import numpy as np

from ....data.samples import Samples


def cluster_numbers(samples: Samples) -> np.ndarray:
    """One number for the samples within a map's usual distance of a first; else one each."""
    reach, numbers = samples.usual_distance, np.arange(len(samples))
    if samples.spacing > reach / 2:
        return numbers
    free = np.ones(len(samples), dtype=bool)
    for first, point in enumerate(samples.points):
        if free[first]:
            near = np.array(samples.tree.query_ball_point(point, reach))
            numbers[near[free[near]]], free[near] = first, False
    return numbers
