"""Whether the samples crowd where the values are high, or where they are low."""

from __future__ import annotations

import math

import numpy as np

from ..data.samples import Samples, seeded_subset
from ..model.kriging_model import KrigingModel
from .area import surveyed_places

# Judgement: fewer sites than this cannot show that they crowd where the values are high.
_FEWEST_SITES = 20
_MOST_SITES = 600
# Judgement: the distance to this neighbour measures how sparse the samples are about a site.
_NEIGHBOUR = 4
# Judgement: crowding is named if chance gives it in under 2 % of surveys, on either side.
_CLEAR_DEVIATE = 2.33
# Judgement: declustering that moves the mean by less, in standard deviations of the values, does
# not matter.
_LEAST_SHIFT = 0.1


def declustered_mean(samples: Samples) -> float:
    """Each sample weighs as the part of the surveyed area that is nearest to it."""
    places = surveyed_places(samples)
    return float(samples.values[samples.tree.query(places)[1]].mean()) if len(places) else math.nan


def crowding_shift(samples: Samples, model: KrigingModel) -> float:
    """The plain mean less the declustered one, if density goes with value; else zero.

    Clusters fall on high ground by chance too. So the covariance of sparseness and value is set
    against its standard deviation under the variogram, for sites that were chosen blindly.
    """
    bulk = np.flatnonzero(~samples.strays)
    if len(bulk) < _FEWEST_SITES:
        return 0.0
    some = samples.take(bulk[seeded_subset(len(bulk), _MOST_SITES)])
    distances = samples.tree.query(some.points, [_NEIGHBOUR + 1])[0][:, 0]
    sparseness = np.log(np.maximum(distances, samples.spacing / 100))
    sparseness -= sparseness.mean()
    scores, (east, north) = model.transform.forward(some.values), some.points.T[:2].copy()
    semivariances = model.variogram.semivariance(east[:, None] - east, north[:, None] - north)
    # Drift and measurement error vary beyond what the variogram describes.
    beyond = max(scores.var() - semivariances.mean(), 0)
    variance = beyond * sparseness @ sparseness - sparseness @ semivariances @ sparseness
    contrast = sparseness @ scores
    if contrast**2 <= _CLEAR_DEVIATE**2 * variance:
        return 0.0
    values = samples.values[bulk]
    shift = float(values.mean()) - declustered_mean(samples)
    return shift if -np.sign(contrast) * shift > _LEAST_SHIFT * values.std() else 0.0
