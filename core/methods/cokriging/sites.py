"""How the sites of several variables lie to each other."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...data.samples import Samples, coincidence_tolerance, merge_coincident, seeded_subset
from ...runtime import InputError, Note, figure, tr, warning


def aligned(variables: Sequence[Samples]) -> list[Samples]:
    """Each variable's sites, those shared with an earlier variable at exactly its coordinates."""
    result: list[Samples] = []
    for each in variables:
        each = merge_coincident(each)[0]
        for earlier in result:
            tolerance = max(1e-7 * earlier.diagonal, coincidence_tolerance(earlier.points))
            found = earlier.tree.query(each.points, distance_upper_bound=tolerance or 1e-100)[1]
            near = found < len(earlier)
            if (each.points[near] != earlier.points[found[near]]).any():
                points = each.points.copy()
                points[near] = earlier.points[found[near]]
                each = replace(each, points=points)
        result.append(each)
    return result


def partners(first: Samples, second: Samples, reach: float = 0.0) -> np.ndarray:
    """For each site of `first`, the nearest of `second` within reach, or -1."""
    distances, nearest = second.tree.query(first.points)
    return np.where(distances <= reach, nearest, -1)


def paired(first: Samples, second: Samples) -> tuple[Samples, Samples]:
    """The two variables at the sites that they share, or all but share."""
    if len(first) > len(second):
        two, one = paired(second, first)
        return one, two
    found = partners(first, second, first.spacing / 4)
    return first.take(found >= 0), second.take(found[found >= 0])


def overlap_notes(primary: Samples, other: Samples, name: str) -> list[Note]:
    """Count the shared sites, and refuse a co-variable that lies somewhere else."""
    probes = primary.points[seeded_subset(len(primary), 5000)]
    distances = other.tree.query(probes)[0]
    reach = min(max(primary.diagonal / 10, 2 * primary.spacing), primary.diagonal / 2)
    if primary.diagonal and distances.min() > reach:
        raise InputError(
            tr(
                "The co-variable '{name}' does not overlap the samples: its nearest site is "
                "{distance} away from them."
            ).format(name=name, distance=figure(distances.min(), 3)),
            tr("Choose one that was measured over the same land, and check the CRS of both."),
        )
    text = tr("The co-variable '{name}' has {count} sites, of which {shared} are samples' sites.")
    shared = int((partners(primary, other) >= 0).sum())
    notes = [Note(text.format(name=name, count=len(other), shared=shared))]
    far = float((distances > max(reach, 2 * other.spacing)).mean())
    if far > 0.25:
        text = tr(
            "{share} % of the samples lie far from any site of '{name}', which cannot help there."
        )
        notes.append(warning(text.format(share=round(100 * far), name=name)))
    return notes
