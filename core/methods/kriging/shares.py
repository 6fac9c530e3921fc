"""Each term's share of the variation in a survey."""

from __future__ import annotations

import numpy as np

from ...data.samples import seeded_subset
from ...inference.likelihood import drift_coefficients
from ...kriging.scores import ScoreKriger
from ...model.covariance import Covariance
from ...model.variogram import VariogramModel
from ...runtime import tr

_PROBES = 200


def term_shares(kriger: ScoreKriger) -> list[tuple[str, float]]:
    """By name, the largest first. A structure counts as its mean semivariance among the samples."""
    samples, variogram = kriger.scores, kriger.model.variogram
    points = samples.points[seeded_subset(len(samples), _PROBES)]
    lags = (points[:, None] - points)[np.triu_indices(len(points), 1)].T
    parts = [
        (tr(each.kind.title), float(VariogramModel((each,)).semivariance(*lags).mean()))
        for each in variogram.structures
        if each.sill and lags.size
    ]
    if kriger.drift.unknown > 1:
        columns = kriger.drift.at_samples(samples)
        fitted = drift_coefficients(samples.observations, columns, Covariance.of(variogram))
        parts.append((tr("trend and covariates"), float((columns @ fitted).var())))
    total = sum(variance for _, variance in parts) or 1.0
    return sorted(((name, variance / total) for name, variance in parts), key=lambda e: -e[1])
