"""The correlogram, and its Fourier transform through Bartlett's window."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.signal import find_peaks
from scipy.special import chdtrc, chdtri

from ...farm.zone_errors import FALSE_ALARMS
from ...model.shapes import SHAPES
from ...runtime import SILENT, InputError, Progress, tr
from .lines import Transect, require_windows

WIDEST_WINDOW = 2000
_PLAIN_SHAPES = ("exponential", "spherical", "gaussian")
_USUAL_WINDOWS = np.array([10, 25, 40, 60])


@dataclass(frozen=True, eq=False)
class Correlogram:
    """Autocorrelations at 0, 1, 2, … sampling intervals."""

    interval: float
    correlation: np.ndarray
    pairs: np.ndarray

    @property
    def lag(self) -> np.ndarray:
        return self.interval * np.arange(len(self.pairs))

    @property
    def noise_band(self) -> float:
        """Within ± this lie 95 % of the autocorrelations of independent values."""
        return 1.96 / np.sqrt(self.pairs[0])


@dataclass(frozen=True)
class Peak:
    """`height` is over the background, and `chance` its p-value at one given frequency.

    It is `clear` if chance would seldom give it anywhere in the spectrum.
    """

    frequency: float
    wavelength: float
    height: float
    chance: float
    clear: bool


@dataclass(frozen=True, eq=False)
class Spectrum:
    """`frequency` is in cycles a sampling interval, up to ½. `window` is in lags."""

    window: int
    interval: float
    frequency: np.ndarray
    density: np.ndarray
    # Of the χ² distribution that each estimate follows.
    freedom: float

    @cached_property
    def background(self) -> np.ndarray:
        """The spectrum of a nugget plus one plain structure that fits best, by Whittle's rule."""
        ranges = np.geomspace(0.5, 20 * self.window, 30)
        lags = np.arange(self.window) / ranges[:, None]
        plain = np.vstack([1 - SHAPES[name].curve(lags.copy(), 0) for name in _PLAIN_SHAPES])
        # Neighbouring frequencies repeat each other, so a few of them are enough.
        some = slice(None, None, max(len(self.frequency) // 150, 1))
        structures, observed = _density(plain).clip(1e-12), self._positive[some]
        shares = np.r_[np.geomspace(1e-4, 0.2, 12), np.linspace(0.3, 1, 8)][:, None, None]
        trials = (1 - shares) * structures[:, some] + shares / (2 * np.pi)
        scales = (observed / trials).mean(axis=2)
        best = np.unravel_index(
            (np.log(scales) + np.log(trials).mean(axis=2)).argmin(), scales.shape
        )
        share = shares.ravel()[best[0]]
        return scales[best] * ((1 - share) * structures[best[1]] + share / (2 * np.pi))

    def critical(self, level: float) -> np.ndarray:
        """What the estimate at any one frequency exceeds with this probability, without a wave."""
        return self.background * chdtri(self.freedom, level) / self.freedom

    def peak(self) -> Peak | None:
        """The maximum that adds most variance to the background, among the surest kind."""
        density = self._positive
        # The window spreads a single wave over 1/m cycles to either side.
        bandwidth = round(1 / self.window / self.frequency[1])
        tops = find_peaks(np.log(density), prominence=0.15, distance=max(bandwidth, 1))[0]
        clear = density[tops] > self.critical(0.05 / self.window)[tops]
        # A faint wave that the window cannot hold twice is no more than a trend.
        eligible = clear | (self.frequency[tops] >= 2 / self.window)
        tops, clear = tops[eligible], clear[eligible]
        if not len(tops):
            return None
        marked = density[tops] > self.critical(FALSE_ALARMS)[tops]
        best = np.lexsort(((density - self.background)[tops], marked, clear))[-1]
        top, frequency = tops[best], float(self.frequency[tops[best]])
        height = float(density[top] / self.background[top])
        p_value = float(chdtrc(self.freedom, self.freedom * height))
        return Peak(frequency, self.interval / frequency, height, p_value, bool(clear[best]))

    @property
    def wavelength(self) -> np.ndarray:
        return self.interval / np.where(self.frequency, self.frequency, np.nan)

    @property
    def _positive(self) -> np.ndarray:
        """Gaps can make an estimate negative."""
        return self.density.clip(1e-4 * np.abs(self.density).mean())


def correlogram(transect: Transect, lags: int, progress: Progress = SILENT) -> Correlogram:
    """Pairs go to the nearest whole number of intervals, so gaps need no filling.

    Each line is centred on its own mean. For a complete series this is the usual estimator, with
    the divisor n.
    """
    products, pairs, possible = np.zeros((3, lags + 1))
    for line in progress.each(transect.lines):
        steps, values = line.distances / transect.interval, line.samples.values
        values = values - values.mean()
        products[0] += values @ values
        pairs[0] += len(values)
        possible += (round(np.ptp(steps)) + 1 - np.arange(lags + 1)).clip(0)
        for offset in range(1, len(values)):
            progress.check()
            classes = np.rint(steps[offset:] - steps[:-offset]).astype(np.intp)
            if classes.min() > lags:
                break
            kept = (classes > 0) & (classes <= lags)
            terms = (values[offset:] * values[:-offset])[kept]
            products += np.bincount(classes[kept], terms, lags + 1)
            pairs += np.bincount(classes[kept], minlength=lags + 1)
    if not products[0] > 0:
        raise InputError(
            tr("The values do not vary along any line."),
            tr("There is no variation to model. Check that the right field is chosen."),
        )
    filled = np.flatnonzero(pairs)
    covariance = np.interp(np.arange(lags + 1), filled, products[filled] / pairs[filled]) * possible
    return Correlogram(transect.interval, covariance / covariance[0], pairs.astype(int))


def spectral_windows(transect: Transect, asked: Sequence[float] = ()) -> list[int]:
    """Webster's 10, 25, 40 and 60 lags, in proportion for much shorter or longer lines."""
    steps = round(transect.longest / transect.interval)
    most = min(steps, WIDEST_WINDOW)
    require_windows(asked, 2, most, tr("The lag windows {windows} do not fit the transect."))
    scale = min(steps / 180, 1) if steps <= 720 else min(steps / 720, 5)
    return sorted({max(round(each), 2) for each in asked or _USUAL_WINDOWS * scale})


def spectrum(correlations: Correlogram, window: int) -> Spectrum:
    """R(f) = (1 + 2 Σ (1 − k/m) ρ(k) cos 2πfk) / 2π."""
    density = _density(correlations.correlation[:window])
    frequency = np.linspace(0, 0.5, len(density))
    freedom = 3 * correlations.pairs[0] / window
    return Spectrum(window, correlations.interval, frequency, density, freedom)


def _density(correlation: np.ndarray) -> np.ndarray:
    window = correlation.shape[-1]
    weighted = correlation * (1 - np.arange(window) / window)
    return (2 * np.fft.rfft(weighted, 1000 * -(-window // 60)).real - 1) / (2 * np.pi)
