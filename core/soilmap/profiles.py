"""Quick likelihoods over a small lattice of variograms, for testing hypotheses."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from ..data.samples import Samples
from ..kriging.prediction import Prediction, concatenate
from ..prediction.kriger import Kriger
from ..runtime import SILENT, InputError, Progress
from ..variogram.model import Structure, VariogramModel

# Exponential range parameters in sample spacings, and the nugget's share of γ at one spacing.
_RANGES = (0.7, 1.5, 3.0, 6.0, 12.0)
_NUGGETS = (0.01, 0.1, 0.22, 0.36, 0.5, 0.65, 0.8, 0.95)
START = (2, 3)

Node = tuple[int, int]


def lattice_model(node: Node, spacing: float) -> VariogramModel:
    """The node's variogram, which is 1 at the lag `spacing`."""
    range_, nugget = _RANGES[node[0]], _NUGGETS[node[1]]
    sill = (1 - nugget) / -math.expm1(-1 / range_)
    return VariogramModel(
        (Structure("nugget", nugget), Structure("exponential", sill, range_ * spacing))
    )


def climb(height: Callable[[Node], float], start: Node = START) -> Node:
    """The peak of the lattice that is reached from `start`. Nodes are asked for repeatedly."""
    row, column = start
    for node in ((row, column - 1), (row, column + 1), (row - 1, column), (row + 1, column)):
        inside = 0 <= node[0] < len(_RANGES) and 0 <= node[1] < len(_NUGGETS)
        if inside and height(node) > height(start):
            return climb(height, node)
    return start


def set_apart(samples: Samples, groups: np.ndarray) -> Samples:
    """The groups moved so far from each other that no pair across them counts."""
    gap = 100 * (float(np.ptp(samples.points, axis=0).max()) or 1.0)
    return replace(samples, points=samples.points + np.outer(groups, (gap, 0)))


def predict_unseen(
    kriger: Kriger,
    members: np.ndarray,
    samples: Samples,
    chosen: np.ndarray,
    progress: Progress = SILENT,
    radii: np.ndarray | None = None,
) -> Prediction:
    """Predict the chosen samples, each without its own value and those within its one of `radii`.

    `members` ascend and name the kriger's sites among `samples`, which are in the order of sites.
    """
    places = np.minimum(np.searchsorted(members, chosen), len(members) - 1)
    own = members[places] == chosen
    others, quiet = samples.take(chosen[~own]), progress.part(0)
    if radii is None or own.all():
        parts = [kriger.krige(others.points, progress=quiet, covariates=others.covariates)]
    else:
        reaches = enumerate(radii[~own])
        parts = [_from_afar(kriger, others.take(np.r_[row]), each, quiet) for row, each in reaches]
    if own.any():
        parts.append(
            kriger.leave_one_out(places[own], quiet, None if radii is None else radii[own])
        )
    return concatenate(parts).take(np.argsort(np.argsort(own, kind="stable")))


def _from_afar(kriger: Kriger, site: Samples, radius: float, progress: Progress) -> Prediction:
    """At a site that is not the kriger's own, without its samples within the radius."""
    far = np.linalg.norm(kriger.samples.points - site.points, axis=1) >= radius
    try:
        if not far.all():
            kriger = Kriger(kriger.samples.take(far), kriger.model, kriger.search)
    except InputError:
        return Prediction(np.full(1, np.nan), np.full(1, np.nan), transform=kriger.model.transform)
    return kriger.krige(site.points, progress=progress, covariates=site.covariates)
