"""Is the change across a line sharp or gradual, and if sharp, is it where the map puts it?

Both accounts allow for correlation between samples and for a different variance on each side.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import expit

from ...data.samples import Samples
from ...inference.likelihood import Likelihood
from ...kriging.system import KrigingSystem
from ...runtime import Progress
from ...space.neighbourhoods import Neighbourhoods
from .delineation import Ramp, Transition, ramp
from .profiles import START, Node, climb, lattice_covariance, unit_likelihood

# The probability that a sample anywhere is an inclusion of the other soil, so that one such sample
# does not make a zone.
_IMPURITY = 0.005
_ROUNDS = 3
_WORTH_SETTLING = 15.0
_FEWEST_A_LEVEL = 3
# A zone too narrow costs far more than one too wide, so each limit is moved outwards by this many
# of its standard errors.
WIDENING = 0.8
# Neighbours are misplaced together, so each tells less of the zone's width than if independent.
INDEPENDENCE = 0.6


@dataclass(frozen=True, eq=False)
class _Fit:
    """`ratio` is the second side's standard deviation over the first's."""

    log_likelihood: float = -math.inf
    node: Node = START
    ratio: float = 1.0
    variance: float = 1.0
    column: int = 0
    level: float = 0.0
    step: float = 0.0
    step_error: float = math.inf
    step_gain: float = 0.0
    innovations: np.ndarray | None = None


@dataclass(frozen=True, eq=False)
class _Mixture:
    """`sides` is True where a sample is of the second soil; `odds` is what its value says of it."""

    sides: np.ndarray
    odds: np.ndarray
    fit: _Fit
    sides_likelihood: float

    @property
    def log_likelihood(self) -> float:
        return self.fit.log_likelihood + self.sides_likelihood


def fit_transition(
    samples: Samples,
    distances: np.ndarray,
    mapped: np.ndarray,
    spacing: float,
    threshold: float,
    progress: Progress,
) -> Transition:
    """`mapped` is True for the samples of the second unit, and `threshold` is the paper's g."""
    band = _Band(samples, distances, mapped, spacing, threshold, progress)
    guess = band.sides_given(band.plain_odds())
    mixture = band.mixture(guess)
    # A patch of wrong guesses can hold each other up, so the map's own sorting is tried too.
    if (guess != mapped).any() and (mixture.sides != mapped).any():
        rival = band.mixture(mapped, 1)
        if rival.log_likelihood > mixture.log_likelihood - _WORTH_SETTLING:
            mixture = max(mixture, band.mixture(mapped), key=lambda each: each.log_likelihood)
    apart, sides = mixture.fit, mixture.sides
    # The variation within the two soils may be unrelated, or run on across the step.
    together = band.regress(band.whole, sides[:, None], sides, apart)
    sharp = max(apart.log_likelihood, together.log_likelihood) + mixture.sides_likelihood
    gradual, limits = band.gradual()

    heights = band.zone_likelihoods(mixture.odds)
    narrow = band.extents <= threshold

    def zone(among: np.ndarray, widening: float = 0.0) -> Ramp:
        # The mean over the likelihood: its peak hugs the few misplaced samples too tightly.
        weights = np.exp(INDEPENDENCE * (heights[among] - heights[among].max())) * band.prior[among]
        limits = np.average(band.zones[among], axis=0, weights=weights)
        errors = np.sqrt(np.average((band.zones[among] - limits) ** 2, axis=0, weights=weights))
        return band.ramp(apart, limits + widening * errors * (-1, 1))

    values = band.samples.values
    deviation = math.sqrt((values[sides].var() + values[~sides].var()) / 2)
    return Transition(
        zone(~narrow, WIDENING),
        band.ramp(gradual, limits),
        zone(narrow),
        sharp - gradual.log_likelihood,
        float(heights[~narrow].max() - heights[narrow].max()),
        gradual.step_gain,
        abs(apart.step) / max(deviation, 1e-6),
        abs(apart.step) / apart.step_error,
        float(limits[1] - limits[0]) / spacing,
    )


class _Band:
    """The standardised samples near one line."""

    def __init__(
        self,
        samples: Samples,
        distances: np.ndarray,
        mapped: np.ndarray,
        spacing: float,
        threshold: float,
        progress: Progress,
    ) -> None:
        self.distances, self.mapped, self.spacing = distances, mapped, spacing
        self.threshold, self.progress = threshold, progress
        self._centre, self._scale = float(samples.values.mean()), float(samples.values.std()) or 1.0
        values = (samples.values - self._centre) / self._scale
        # A wild value would swamp both likelihoods.
        low, high = np.quantile(values, (0.02, 0.98))
        values = np.clip(values, low - (high - low) / 2, high + (high - low) / 2)
        self.samples = Samples(samples.points, values)
        self.whole = Likelihood(self.samples.observations, len(samples))
        self.span = max(float(np.quantile(np.abs(distances), 0.95)), 2 * threshold)
        self.zones = _limits(min(threshold / 4, spacing / 8), self.span, 22)
        low, high = self.zones.T
        self.extents = np.maximum(high, 0) - np.minimum(low, 0)
        # Before the samples are seen, a zone is more likely centred on the line than aside of it.
        self.prior = np.exp(-2 * ((low + high) / self.extents) ** 2)
        self._shares = ramp(distances, low[:, None], high[:, None]).astype(np.float32)
        self._shares = np.clip(self._shares, _IMPURITY, 1 - _IMPURITY)

    def ramp(self, fit: _Fit, limits: np.ndarray) -> Ramp:
        level = self._centre + self._scale * fit.level
        d_a, d_b = (float(f"{limit:.3g}") for limit in limits)
        return Ramp(level, level + self._scale * fit.step, d_a, d_b)

    def plain_odds(self) -> np.ndarray:
        """Log odds of the second soil from each side's outer samples, without any kriging."""
        values, densities = self.samples.values, []
        for side in (~self.mapped, self.mapped):
            away = np.abs(self.distances[side])
            outer = values[side][away >= np.median(away)]
            level = np.median(outer)
            deviation = max(1.48 * np.median(np.abs(outer - level)), 0.02)
            densities.append(log_density(values - level, deviation**2))
        return densities[1] - densities[0]

    def zone_likelihoods(self, odds: np.ndarray) -> np.ndarray:
        second = expit(odds).astype(np.float32)
        return np.log(self._shares * (2 * second - 1) + (1 - second)).sum(axis=1, dtype=float)

    def shares_given(self, odds: np.ndarray) -> np.ndarray:
        return self._shares[self.zone_likelihoods(odds).argmax()].astype(float)

    def sides_given(self, odds: np.ndarray) -> np.ndarray:
        shares = self.shares_given(odds)
        sides = odds + np.log(shares / (1 - shares)) > 0
        return sides if min(sides.sum(), (~sides).sum()) >= _FEWEST_A_LEVEL else self.mapped

    def mixture(self, sides: np.ndarray, rounds: int = _ROUNDS) -> _Mixture:
        """Sort the samples into two soils, each kriged from its own, until they settle."""
        fit = _Fit()
        for left in reversed(range(rounds)):
            likelihood = unit_likelihood(self.samples, sides, len(sides))
            fit = self.regress(likelihood, sides[:, None], sides, fit)
            odds = self._kriged(sides, fit, fit.ratio) - self._kriged(~sides, fit, 1.0)
            settled = self.sides_given(odds)
            if not left or (settled == sides).all():
                break
            sides = settled
        shares = self.shares_given(odds)
        prior = np.where(sides, shares, 1 - shares) / (1 - _IMPURITY)
        posterior = expit((odds + np.log(shares / (1 - shares))) * np.where(sides, 1, -1))
        # p(values) = p(values | sides) · p(sides) / p(sides | values)
        return _Mixture(sides, odds, fit, float(np.log(prior / np.maximum(posterior, 0.5)).sum()))

    def gradual(self) -> tuple[_Fit, np.ndarray]:
        """The best ramp of the mean that is wider than the threshold, and its limits."""
        limits = _limits(max(self.threshold, self.spacing / 4) / 2, self.span, 10)
        low, high = limits.T
        even = (low == -high) & (high - low >= self.threshold)
        # It must span the line, and stay among the samples, or its levels are extrapolations.
        among = (low >= self.distances.min()) & (high <= self.distances.max())
        usable = (low <= 0) & (high >= 0) & (high - low >= self.threshold) & among
        usable[np.flatnonzero(even)[-1]] = True
        limits, even = limits[usable], even[usable]
        columns = ramp(self.distances[:, None], *limits.T)
        fit = self.regress(self.whole, columns[:, even], self.mapped, _Fit())
        best = self._evaluate(self.whole, columns, self.mapped, fit.node, fit.ratio).column
        fit = self.regress(self.whole, columns[:, [best]], self.mapped, fit)
        # The variance may change with the mean, rather than at the line.
        eased = self.regress(self.whole, columns[:, [best]], columns[:, best], fit)
        return max(fit, eased, key=lambda each: each.log_likelihood), limits[best]

    def regress(
        self, likelihood: Likelihood, columns: np.ndarray, sides: np.ndarray, start: _Fit
    ) -> _Fit:
        """The likeliest of the columns as a mean, with the variogram and the sides' variances."""

        def rescaled(fit: _Fit) -> _Fit:
            squares = np.asarray(fit.innovations) ** 2
            # One notional sample a side keeps a constant side from taking all the likelihood.
            first, second = (
                (squares @ weights + squares.mean() + 1e-12) / (weights.sum() + 1)
                for weights in (1.0 - sides, 1.0 * sides)
            )
            ratio = float(np.clip(fit.ratio * math.sqrt(second / first), 0.05, 20))
            other = self._evaluate(likelihood, columns, sides, fit.node, ratio)
            return max(fit, other, key=lambda each: each.log_likelihood)

        first = rescaled(self._evaluate(likelihood, columns, sides, start.node, start.ratio))

        @cache
        def at(node: Node) -> _Fit:
            if node == first.node:
                return first
            return self._evaluate(likelihood, columns, sides, node, first.ratio)

        return rescaled(at(climb(lambda node: at(node).log_likelihood, first.node)))

    def _evaluate(
        self,
        likelihood: Likelihood,
        columns: np.ndarray,
        sides: np.ndarray,
        node: Node,
        ratio: float,
    ) -> _Fit:
        self.progress.check()
        count, deviations = len(sides), 1 + (ratio - 1) * sides
        stacked = np.column_stack([np.ones(count), self.samples.values, columns])
        covariance = lattice_covariance(node, self.spacing, likelihood is not self.whole)
        found = likelihood.evaluate(covariance, stacked / deviations[:, None])
        if found is None:
            return _Fit(innovations=np.zeros(count))
        ones, rest = found.whitened[:, 0], found.whitened[:, 1:]
        means = ones @ rest / (ones @ ones)
        rest = rest - np.outer(ones, means)
        values, columns = rest[:, 0], rest[:, 1:]
        sizes = np.maximum((columns**2).sum(axis=0), 1e-9)
        steps = values @ columns / sizes
        best = int((steps**2 * sizes).argmax())
        innovations = values - steps[best] * columns[:, best]
        variance = max(float(innovations @ innovations) / count, 1e-8)
        deviance = (
            count * math.log(variance) + found.log_variances.sum() + 2 * np.log(deviations).sum()
        )
        return _Fit(
            -float(deviance) / 2,
            node,
            ratio,
            variance,
            best,
            float(means[0] - steps[best] * means[1 + best]),
            float(steps[best]),
            math.sqrt(variance / sizes[best]),
            count / 2 * math.log(max(values @ values / count / variance, 1)),
            innovations,
        )

    def _kriged(self, side: np.ndarray, fit: _Fit, ratio: float) -> np.ndarray:
        """The log density of every value, if its place were of this side's soil."""
        own, points, values = np.flatnonzero(side), self.samples.points, self.samples.values
        covariance, ones = lattice_covariance(fit.node, self.spacing), np.ones((len(side), 1))
        system = KrigingSystem(points[own], values[own], covariance, ones[own])
        found = system.solve(Neighbourhoods.shared(np.arange(len(own)), len(side)), points, ones)
        left_out = system.leave_one_out(np.arange(len(own)))
        found.estimates[own], found.variance[own] = left_out.estimates, left_out.variance
        return log_density(values - found.estimates[:, 0], found.variance * fit.variance * ratio**2)


def log_density(errors: np.ndarray, variance: np.ndarray | float) -> np.ndarray:
    """Student's, with 10 degrees of freedom and up to a constant: soil has heavy tails."""
    variance = np.maximum(variance, 1e-200)
    return -0.5 * np.log(variance) - 5.5 * np.log1p(errors**2 / (10 * variance))


def _limits(shortest: float, longest: float, steps: int) -> np.ndarray:
    """Rising pairs of distances, more finely spaced near the line."""
    side = np.geomspace(shortest, max(longest, 2 * shortest), steps)
    ends = np.r_[-side[::-1], 0, side]
    return ends[np.column_stack(np.triu_indices(len(ends), 1))]
