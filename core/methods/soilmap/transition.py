"""Is the change across a line sharp or gradual, and if sharp, is it where the map puts it?

Each account allows for correlation between samples and for a different variance on each side.
"""

from __future__ import annotations

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.special import expit

from ...data.samples import Samples
from ...inference.likelihood import Likelihood
from ...kriging.system import KrigingSystem
from ...runtime import Progress
from ...space.neighbourhoods import Neighbourhoods
from .delineation import Evidence, Ramp, ramp
from .profiles import START, Node, climb, lattice_covariance, unit_likelihood

# Judgement: A sample anywhere is an inclusion of the other soil with this probability, so that one
# such sample does not make a zone.
_IMPURITY = 0.005
# Judgement: Neighbours are misplaced together, so each tells of the zone's width only this share
# of what an independent sample would.
INDEPENDENCE = 0.6
_ROUNDS = 3
# A level and a variance take this many samples, with one left out.
FEWEST_A_LEVEL = 3


class _Fit(NamedTuple):
    """Log-likelihoods: `evidence` is averaged over the steps and ramps, and `flat` has neither.

    `ratio` is the second side's standard deviation over the first's.
    """

    evidence: float = -math.inf
    flat: float = -math.inf
    node: Node = START
    ratio: float = 1.0
    variance: float = 1.0
    column: int = 0
    level: float = 0.0
    step: float = 0.0
    innovations: np.ndarray | float = 0.0


class Transition:
    """Three accounts of the samples `near` a line.

    `evidence` has the log-likelihood of no change, of a mean that ramps as `gradual` does, and then
    for each of `zones` of two `levels` whose odds ramp across it.
    """

    def __init__(
        self, near: Evidence, zones: np.ndarray, spacing: float, progress: Progress
    ) -> None:
        samples, distances, mapped = near.samples, near.distances, near.second
        self._mapped, self._spacing, self._progress = mapped, spacing, progress
        centre, scale = float(samples.values.mean()), float(samples.values.std()) or 1.0
        values = (samples.values - centre) / scale
        # A wild value would swamp every likelihood.
        low, high = np.quantile(values, (0.02, 0.98))
        values = np.clip(values, low - (high - low) / 2, high + (high - low) / 2)
        self._samples = Samples(samples.points, values)
        self._whole = Likelihood(self._samples.observations, len(samples))
        # A sample nearer to another line may be of a third soil, so it says nothing of this zone.
        shares = np.where(near.own, ramp(distances, zones[:, :1], zones[:, 1:]), mapped)
        self._shares = np.clip(shares.astype(np.float32), _IMPURITY, 1 - _IMPURITY)

        # A patch of wrong guesses can hold each other up, so the map's own sorting is tried too.
        guess = self._sorted(self._plain_odds(distances))[0]
        starts = [guess, mapped][: 1 + (guess != mapped).any()]
        sharp, heights = max(map(self._mixture, starts), key=lambda each: each[0].evidence)

        # Kriging could not follow a ramp within one spacing, and none is seen beyond the samples.
        ends = np.geomspace(spacing / 2, np.abs(distances).max() + spacing, 8)
        limits = np.reshape(np.meshgrid(-ends, ends), (2, -1))
        limits = limits.clip(distances.min() - spacing / 1000, distances.max() + spacing / 1000)
        columns = ramp(distances[:, None], *limits)
        first = self._regress(self._whole, columns, mapped, _Fit())
        # The variance may change with the mean, rather than at the line.
        eased = self._regress(self._whole, columns, columns[:, first.column], first)
        gradual = max(first, eased, key=lambda each: each.evidence)

        self.levels, ramped = (
            (centre + scale * each.level, centre + scale * (each.level + each.step))
            for each in (sharp, gradual)
        )
        self.gradual = Ramp.rounded(ramped, limits[:, gradual.column])
        self.evidence = np.r_[
            gradual.flat,
            gradual.evidence,
            sharp.evidence + INDEPENDENCE * (heights - heights.max()),
        ]

    def _plain_odds(self, distances: np.ndarray) -> np.ndarray:
        """Log odds of the second soil from each side's outer samples, without any kriging."""
        values, densities = self._samples.values, []
        for side in (~self._mapped, self._mapped):
            away = np.abs(distances[side])
            outer = values[side][away >= np.median(away)]
            deviation = max(1.48 * np.median(np.abs(outer - np.median(outer))), 0.02)
            densities.append(log_density(values - np.median(outer), deviation**2))
        return densities[1] - densities[0]

    def _sorted(self, odds: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The samples of the second soil, its shares in the likeliest zone, and all zones' fit."""
        second = expit(odds).astype(np.float32)
        heights = np.log(self._shares * (2 * second - 1) + (1 - second)).sum(axis=1, dtype=float)
        shares = self._shares[heights.argmax()].astype(float)
        sides = odds + np.log(shares / (1 - shares)) > 0
        enough = min(sides.sum(), (~sides).sum()) >= FEWEST_A_LEVEL
        return sides if enough else self._mapped, shares, heights

    def _mixture(self, settled: np.ndarray) -> tuple[_Fit, np.ndarray]:
        """Sort the samples into two soils, each kriged from its own, until they settle."""
        fit = _Fit()
        for _ in range(_ROUNDS):
            sides = settled
            likelihood = unit_likelihood(self._samples, sides, len(sides))
            fit = self._regress(likelihood, sides[:, None], sides, fit)
            odds = self._kriged(sides, fit, fit.ratio) - self._kriged(~sides, fit, 1.0)
            settled, shares, heights = self._sorted(odds)
            if (settled == sides).all():
                break
        prior = np.where(sides, shares, 1 - shares) / (1 - _IMPURITY)
        posterior = expit((odds + np.log(shares / (1 - shares))) * np.where(sides, 1, -1))
        # The variation within the two soils may be unrelated, or run on across the step.
        together = self._regress(self._whole, sides[:, None], sides, fit).evidence
        # p(values) = p(values | sides) · p(sides) / p(sides | values)
        evidence = np.logaddexp(fit.evidence, together) - math.log(2)
        evidence += np.log(prior / np.maximum(posterior, 0.5)).sum()
        return fit._replace(evidence=evidence), heights

    def _regress(
        self, likelihood: Likelihood, columns: np.ndarray, sides: np.ndarray, start: _Fit
    ) -> _Fit:
        """Any one of the columns as a mean, with the variogram and the sides' variances."""

        @cache
        def at(node: Node, ratio: float) -> _Fit:
            self._progress.check()
            count, deviations = len(sides), 1 + (ratio - 1) * sides
            stacked = np.column_stack([np.ones(count), self._samples.values, columns])
            covariance = lattice_covariance(node, self._spacing, likelihood is not self._whole)
            found = likelihood.evaluate(covariance, stacked / deviations[:, None])
            if found is None:
                return _Fit()
            ones = found.whitened[:, 0]
            means = ones @ found.whitened / (ones @ ones)
            rest = found.whitened - np.outer(ones, means)
            values, ramps = rest[:, 1], rest[:, 2:]
            sizes = np.maximum((ramps**2).sum(axis=0), 1e-9)
            steps, whole = values @ ramps / sizes, max(values @ values / count, 1e-8)
            variances = np.maximum(whole - steps**2 * sizes / count, 1e-8)
            flat = -(count * math.log(whole) + found.log_variances.sum()) / 2
            flat -= np.log(deviations).sum()
            # The step's prior is normal times its square: of the values' own size, and never 0.
            gains = (count * np.log(whole / variances) - np.log1p(sizes / variances)) / 2
            gains += np.log(steps**2 + variances / (sizes + variances))
            best = int(gains.argmax())
            return _Fit(
                flat + gains[best] + math.log(np.exp(gains - gains[best]).mean()),
                flat,
                node,
                ratio,
                variances[best],
                best,
                float(means[1] - steps[best] * means[2 + best]),
                float(steps[best]),
                values - steps[best] * ramps[:, best],
            )

        def rescaled(fit: _Fit) -> _Fit:
            squares = np.broadcast_to(fit.innovations, len(sides)) ** 2
            # One notional sample a side keeps a constant side from taking all the likelihood.
            first, second = (
                (squares @ weights + squares.mean() + 1e-12) / (weights.sum() + 1)
                for weights in (1.0 - sides, 1.0 * sides)
            )
            ratio = float(np.clip(fit.ratio * math.sqrt(second / first), 0.05, 20))
            return max(fit, at(fit.node, ratio), key=lambda each: each.evidence)

        ratio = rescaled(at(start.node, start.ratio)).ratio
        return rescaled(at(climb(lambda node: at(node, ratio).evidence, start.node), ratio))

    def _kriged(self, side: np.ndarray, fit: _Fit, ratio: float) -> np.ndarray:
        """The log density of every value, if its place were of this side's soil."""
        own, points, values = np.flatnonzero(side), self._samples.points, self._samples.values
        covariance, ones = lattice_covariance(fit.node, self._spacing), np.ones((len(side), 1))
        system = KrigingSystem(points[own], values[own], covariance, ones[own])
        found = system.solve(Neighbourhoods.shared(np.arange(len(own)), len(side)), points, ones)
        left_out = system.leave_one_out(np.arange(len(own)))
        found.estimates[own], found.variance[own] = left_out.estimates, left_out.variance
        return log_density(values - found.estimates[:, 0], found.variance * fit.variance * ratio**2)


def log_density(errors: np.ndarray, variance: np.ndarray | float) -> np.ndarray:
    """Student's, with 10 degrees of freedom and up to a constant: soil has heavy tails."""
    variance = np.maximum(variance, 1e-200)
    return -0.5 * np.log(variance) - 5.5 * np.log1p(errors**2 / (10 * variance))
