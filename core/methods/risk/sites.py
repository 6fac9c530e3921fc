"""The true values at sites that have a measurement error, or are only known to lie beyond a limit.

Indicator and disjunctive kriging are linear in functions of the values. So to krige each function's
posterior mean is to average the maps of all the surveys that the data allow.
"""

from __future__ import annotations

import numpy as np
from scipy.special import ndtri

from ...kriging.scores import ScoreKriger
from ...runtime import Progress
from ...space.supports import POINT

_DEVIATES = ndtri((np.arange(48)[:, None] + 0.5) / 48)


def posterior_values(kriger: ScoreKriger, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
    """Equally likely values of each site on the model's scale, and marks on the uncertain sites.

    The values have a column for each site, and a single row if every site is exact.
    """
    samples, scores = kriger.samples, kriger.scores
    uncertain = scores.observations.noise > 0
    if not uncertain.any():
        return scores.values[None], uncertain
    held, values = samples.take(uncertain), np.tile(scores.values, (len(_DEVIATES), 1))
    found = ScoreKriger.krige(kriger, held.points, POINT, progress, held.known)
    nodes = found.score + _DEVIATES * np.sqrt(found.score_variance)
    if kriger.limits:
        kriger.limits.honour(nodes, held.points)
    # A search may ask for more neighbours than a site has.
    own = kriger.model.transform.forward(held.values)
    values[:, uncertain] = np.where(np.isfinite(nodes), nodes, own)
    return values, uncertain
