"""How far the probabilities in a zone can be believed, by the samples' own record.

An estimate that gives the second soil the probability p, where q would be right, errs by
p(1 − p) + (q − p)(1 − 2p) squared steps. The first term is the mixture's; this is the second.
"""

from __future__ import annotations

import numpy as np
from scipy.special import ndtr, ndtri, softmax

from ...data.transforms import Transform
from .classification import WIDENING
from .delineation import Delineation, ramp
from .membership import FADED
from .transition import INDEPENDENCE

# Judgement: How far the course's error is misjudged, and how often the course fails so that only
# the ramp holds, have Jeffreys' priors, given as equally likely values.
_SCALES, _FAILURES = (
    np.geomspace(0.25, 4, 9)[:, None],
    np.sin(np.linspace(0, np.pi / 2, 81)[1::2]) ** 2,
)
_DEVIATES = np.linspace(-16, 16, 641)
# Where a zone's limit is put: the half-normal's mean, and the widening in its standard deviations.
_LIMIT = np.sqrt(2 / np.pi) + WIDENING * np.sqrt(1 - 2 / np.pi)
# In extents of the zone, so that no seam shows where the line ceases to have a say.
_FADING = 0.1


class Calibration:
    """Of one line. `record` has a column for each sample in its zone: the probit of the second soil
    by the ramp and by the other samples, and its probability by the sample's value alone.
    """

    def __init__(self, delineation: Delineation, transform: Transform, record: np.ndarray) -> None:
        probits, deviates, second = record
        failures = _FAILURES[:, None, None]
        probabilities = (1 - failures) * ndtr(deviates / _SCALES) + failures * ndtr(probits)
        weights = softmax(np.log(probabilities * (2 * second - 1) + 1 - second + 1e-12).sum(axis=2))
        # q is this curve at the deviate of p, plus this share of the ramp.
        self._curve = (1 - _FAILURES) @ weights @ ndtr(_DEVIATES / _SCALES)
        self._failure = _FAILURES @ weights.sum(axis=1)
        self._ramp, self._extent, self._count = delineation.ramp, delineation.extent, len(second)
        levels = np.array([self._ramp.z_a, self._ramp.z_b])
        self._steps = np.nan_to_num([np.diff(levels), np.diff(transform.inverse(levels))])

    def excess(self, distances: np.ndarray, probabilities: np.ndarray) -> np.ndarray:
        """The rows of `Shares.excess`, at these signed distances and probabilities."""
        prior = ramp(distances, self._ramp.d_a, self._ramp.d_b)
        right = np.interp(ndtri(probabilities), _DEVIATES, self._curve) + self._failure * prior
        lean = 1 - 2 * probabilities
        excess = (right - probabilities + self._beyond(distances) * lean) * lean
        return np.vstack([2 * np.minimum(excess, 0), self._steps**2 * np.maximum(excess, 0)])

    def _beyond(self, distances: np.ndarray) -> np.ndarray:
        """The probability of the other soil that comes of not knowing the zone's limits.

        A ramp longer by t widths would misplace n·t²/2 more of n samples. None was seen, so t is
        half-normal with the scale 1/√n. This is the mean over t of what it adds to the ramp.
        """
        shape, scale = self._ramp, (INDEPENDENCE * self._count + 1) ** -0.5
        width = shape.d_b - shape.d_a
        away = _LIMIT + np.abs(np.abs(distances - shape.d_a - width / 2) / width - 0.5) / scale
        mean = np.exp(-(away**2) / 2) / np.sqrt(2 * np.pi) - away * ndtr(-away)
        fading = np.clip((FADED - np.abs(distances) / self._extent) / _FADING, 0, 1)
        return 2 * scale * mean * fading
