"""Fits the one model in time by REML, with weak priors that hold what the samples cannot tell.

It is what lasts at a place, what all places share at a time, and what changes in both. The last
has a part that fades with time and one that is new at every visit.
"""

from __future__ import annotations

import math
from dataclasses import replace
from functools import lru_cache, partial
from typing import Any

import numpy as np

from ...inference.likelihood import Likelihood
from ...inference.optimum import optimum
from ...model.covariance import Covariance
from ...model.variogram import Structure, VariogramModel
from ...runtime import Progress
from .model import TimeTerm
from .visits import Visits

# Judgement: a variance may well be a tenth or ten times its usual share, and all that changes a
# hundredth; ranges are surer. These are the priors' standard deviations, of logarithms.
_SPREADS = {"variance": 1.3, "changing": 2.0, "range": 1.0, "anisotropy": 0.3, "decline": 0.5}
# Judgement: the fitted variances are too small, as predictors, by about this many over the number
# of samples, since the parameters are themselves estimates.
_INFLATION = 8
# Judgement: the usual shares of a survey's variance in the lasting nugget and structures, and in
# each part that changes; the last is generous, as too little would prove changes that are not
# there.
_LASTING, _CHANGING = (0.15, 0.3, 0.2), 0.15
# Judgement: in cm, for the four terms and the mean curve; what is new at a visit is of one horizon,
# and the rest runs through much of a profile.
_DEPTH_RANGES = 60.0, 100.0, 60.0, 15.0, 100.0
_USUAL_STEPS = 25


class Fitter:
    """Makes the terms from a vector whose prior is standard normal, and finds the likeliest."""

    def __init__(self, visits: Visits) -> None:
        self._visits, self._deep = visits, visits.depths is not None
        observed, self._intervals = visits.placed(visits.rows.observations)
        # The likelihood parts its groups by twice the size of the survey.
        further = visits.further_axes(visits.times.values, visits.depths)
        groups = further / (2 * np.ptp(observed.points, axis=0).sum() or 1.0)
        self.likelihood = Likelihood(observed, 500, 1200, 20, groups)
        self._start = np.zeros(17 + 6 * self._deep)

    def evidence(self, scores: np.ndarray, slopes: np.ndarray, drift: np.ndarray) -> float:
        """The log-likelihood of values with these scores and slopes, at the priors' centre."""
        covariance = self._covariance(self._terms(self._start, self._spreads(scores)))
        found = self.likelihood.evaluate(covariance, np.column_stack([drift, scores]))
        if found is None:
            return -math.inf
        free = max(self.likelihood.terms - drift.shape[1], 1)
        jacobian = free * np.log(slopes[self.likelihood.used]).mean()
        return jacobian - (found.determinant + free * math.log(found.squares / free)) / 2

    def fit(
        self,
        first: np.ndarray,
        scores: np.ndarray,
        noise: np.ndarray,
        drift: np.ndarray,
        progress: Progress,
    ) -> tuple[TimeTerm, ...]:
        """Pseudo-observations vary too little, so the priors are centred on the `first` scores."""
        spreads, size = self._spreads(first), len(self._start)

        def build(vector: np.ndarray) -> tuple[Covariance, float]:
            progress.advance(1 / (_USUAL_STEPS * size))
            return self._covariance(self._terms(vector, spreads)), vector @ vector

        columns = np.column_stack([drift, scores - scores.mean()])
        criterion = partial(self.likelihood.slopes, columns=columns, noise=noise)
        bounds = [(-5, 5)] * size
        self._start = optimum(criterion, build, [self._start], bounds, 0.03, progress, 1.0)[0]
        return self._terms(self._start, spreads * (1 + _INFLATION / max(len(scores), 16)))

    def _spreads(self, scores: np.ndarray) -> np.ndarray:
        """The variance within surveys, and that between them with a share of it."""
        within = self._visits.departures(scores).var() + 1e-6 * scores.var() + 1e-90
        return np.array([within, scores.var() - within / 2 + 1e-6 * within])

    def _covariance(self, terms: tuple[TimeTerm, ...]) -> Covariance:
        return Covariance([each.term(self._intervals) for each in terms])

    def _terms(self, vector: np.ndarray, spreads: np.ndarray) -> tuple[TimeTerm, ...]:
        visits, sites, (within, between) = self._visits, self._visits.sites, spreads
        variances = np.exp(_SPREADS["variance"] * vector[:9])
        variances[:3] *= within * np.array(_LASTING)
        variances[3:5] *= between / 2
        variances[5:] *= within * _CHANGING * math.exp(_SPREADS["changing"] * vector[9])
        site, fine, broad, jump, drift, own, fading, noise, passing = variances.tolist()
        far = (sites.diagonal or 1.0) / 8
        near = math.sqrt(min(2 * sites.usual_distance or far, far) * far)
        span = np.ptp(visits.times.values) or 1.0
        usual = np.array([near, far, near, *[math.sqrt(visits.step * span)] * 2])
        near, far, patch, slow, quick = (usual * np.exp(_SPREADS["range"] * vector[10:15])).tolist()
        # The logarithm of the ratio is a vector at twice the azimuth. Bulks show no direction.
        stretch, turn = _SPREADS["anisotropy"] * vector[15:17] * (not sites.supports)
        ratio = math.exp(-math.hypot(stretch, turn))
        azimuth = math.degrees(math.atan2(turn, stretch)) / 2 % 180 * (ratio < 1)
        lasting = _nugget_and(
            site,
            ("exponential", fine, near / math.sqrt(ratio), None, azimuth, ratio),
            ("matern", broad, far / math.sqrt(ratio), 1.5, azimuth, ratio),
        )
        fades = _nugget_and(0, ("exponential", 1.0, quick))
        terms = [
            TimeTerm(lasting),
            TimeTerm(None, _nugget_and(jump, ("exponential", drift, slow))),
            TimeTerm(_nugget_and(own, ("exponential", fading, patch)), fades),
            TimeTerm(_nugget_and(noise, ("exponential", passing, patch)), _nugget_and(1)),
        ]
        if not self._deep:
            return tuple(terms)
        ranges = (np.exp(_SPREADS["range"] * vector[17:21]) * _DEPTH_RANGES[:4]).tolist()
        still, moving = (_SPREADS["decline"] * vector[21:]).tolist()
        declines = still, moving, moving, moving
        deep = (replace(e, depth_range=r, decline=d) for e, r, d in zip(terms, ranges, declines))
        # The mean curve down the profile, which all places share at all times.
        return *deep, TimeTerm(depth_range=_DEPTH_RANGES[4], sill=2 * float(between))


@lru_cache(maxsize=32)
def _nugget_and(nugget: float, *structures: tuple[Any, ...]) -> VariogramModel:
    """A step of the fit moves few of them."""
    every = [("nugget", nugget)] * (nugget > 0) + [*structures]
    return VariogramModel(tuple(Structure(*each) for each in every))
