"""How a structure's variance is spread over frequencies, found from its curve alone.

In the plane the share above the frequency ω is ∫ γ(t/ω)·J₁(t) dt, and on a line
(2/π) ∫ γ(t/ω)·sin(t)/t dt. So every bounded shape can be simulated, with no formula of its own.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import j1

from ...model.variogram import Structure

_STEPS_A_DECADE = 200
# The integrands swing without dying out, so they are faded away over this much of t.
_FADE = 120.0
_LOG_STEP = math.log(10) / _STEPS_A_DECADE / 8


@dataclass(frozen=True, eq=False)
class Spectrum:
    """Bands of frequency, in radians a unit of distance, and the variance of each.

    `white` is the variance above the last band.
    """

    edges: np.ndarray
    variances: np.ndarray
    white: float


def spectrum_of(structure: Structure, bands: int, longest: float, shortest: float) -> Spectrum:
    """Exact for lags from `shortest` to `longest`. Finer variation is left to white noise."""
    scale = structure.range or 1.0
    if structure.shape == "periodic":
        return Spectrum(np.full(2, 2 * math.pi / scale), np.array([structure.sill]), 0.0)
    low = math.floor(math.log10(min(0.01 * scale / longest, 0.01)))
    high = math.ceil(math.log10(max(30 * scale / shortest, 1e5)))
    on_line = not structure.kind.valid_in_plane
    frequencies, below = _distribution(structure.shape, structure.parameter, on_line, low, high)
    # Between equal shares of variance and equal steps of frequency: the high frequencies hold
    # little variance, but need many waves to give the short lags a natural texture. Waves
    # longer than the map need few.
    seen = np.diff(below) * np.minimum(frequencies[1:] * longest / scale, 1)
    # A tenth is spread evenly, so that no band grows wide where the variance gives out.
    effort = np.r_[0, np.cumsum(seen**0.4 + 0.1 * np.mean(seen**0.4) + 1e-12)]
    cuts = np.linspace(0, effort[-1], bands + 1)
    shares = np.interp(cuts, effort, below)
    shares[0] = 0
    return Spectrum(
        np.interp(cuts, effort, frequencies) / scale,
        structure.sill * np.diff(shares),
        structure.sill * (1 - shares[-1]),
    )


@lru_cache(maxsize=16)
def _distribution(
    shape: str, parameter: float | None, on_line: bool, low: int, high: int
) -> tuple[np.ndarray, np.ndarray]:
    """Frequencies from 10^low to 10^high, for a range of 1, and the share of variance below
    each.
    """
    # With t and ω on the same logarithmic steps the integrals are one correlation.
    logs = np.arange(math.log(1e-4), math.log(5 * _FADE), _LOG_STEP)
    t = np.exp(logs)
    kernel = (np.sin(t) if on_line else t * j1(t)) * np.exp(-((t / _FADE) ** 2))
    count = (high - low) * _STEPS_A_DECADE * 8
    lags = np.exp(logs[0] - high * math.log(10) + _LOG_STEP * np.arange(len(t) + count))
    curve = Structure(shape, 1.0, 1.0, parameter).at_distance(lags)
    windows = np.lib.stride_tricks.sliding_window_view(curve, len(t))[::-8]
    above = np.einsum("ft,t->f", windows, kernel / kernel.sum())
    # Rounding and the fading leave ripples; a distribution must rise.
    rising = (np.maximum.accumulate(1 - above) + np.minimum.accumulate((1 - above)[::-1])[::-1]) / 2
    return np.logspace(low, high, len(above)), rising.clip(0, 1)
