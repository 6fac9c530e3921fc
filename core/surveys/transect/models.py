"""The variogram of a transect, the models that fit it, and its fractal dimension."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.optimize import minimize_scalar

from ...farm.zone_errors import FALSE_ALARMS
from ...inference.experimental import ExperimentalVariogram, experimental_variogram
from ...inference.family import Family, Fit
from ...inference.lags import Lags
from ...inference.least_squares import LeastSquares
from ...methods.kriging.options import FitOptions
from ...runtime import SILENT, InputError, Note, Progress, figure, tr, warning
from .lines import Transect
from .spectrum import Peak

_PLAIN = ("linear", "power", "linear_with_sill", "circular", "spherical", "exponential", "wave")
_PERIODIC = ((), ("linear",), ("spherical",), ("exponential",))
# Judgement: a fractal dimension describes the short lags, before a variogram bends to its sill.
_FRACTAL_LAGS = 6


@dataclass(frozen=True)
class Fractal:
    """The line log γ = intercept + slope · log h, fitted up to `reach`, its maximum lag."""

    slope: float
    intercept: float
    reach: float

    @property
    def dimension(self) -> float:
        """From 1 for a smooth line to 2 for noise; only chance takes a slope beyond those."""
        return min(max(2 - self.slope / 2, 1.0), 2.0)


def transect_variogram(
    transect: Transect, options: FitOptions, progress: Progress = SILENT
) -> ExperimentalVariogram:
    """By default in classes centred on whole intervals, to at most half the longest line."""
    interval, half = transect.interval, transect.longest / 2
    usual = max(min(half, interval * np.clip(half / interval / 6, 40, 200)), 2.5 * interval)
    max_lag = options.max_lag or float(usual)
    if options.lag or options.lag_edges:
        lags = replace(options, max_lag=max_lag).lags(transect.lines[0].samples)
    else:
        width = interval * math.ceil(min(max_lag, transect.longest) / interval / 300)
        count = max(math.floor(min(max_lag, transect.longest) / width + 0.501), 1)
        edges = (np.arange(1, count + 1) + 0.5) * width
        lags = Lags((0.0, *(edges if transect.regular else np.r_[width / 2, edges])))
    samples = transect.unfolded(lags.edges[-1])
    return experimental_variogram(samples, lags, options.estimator, progress=progress)


def fit_transect(
    variogram: ExperimentalVariogram,
    options: FitOptions,
    peak: Peak | None,
    noise: float = 0.0,
    progress: Progress = SILENT,
) -> tuple[Fit, list[Fit], list[Note]]:
    """The chosen fit, all fits by ascending AIC, and the reason.

    Neighbouring semivariances err together, so AIC readily takes their fluctuation for a wave.
    Unless it is asked for, a periodic model is chosen only if the spectrum bears it out.
    """
    fitter = LeastSquares([variogram], options.weighting, noise)
    candidates = options.candidates or (
        (),
        *((shape,) for shape in _PLAIN),
        *((*shapes, "periodic") for shapes in _PERIODIC),
    )
    if not options.candidates:
        # A nugget and two parameters a structure must leave the lags something to say.
        few = len(variogram.lag) / 2
        candidates = tuple(
            each for each in candidates if len(each) < few - 0.5 or each == ("linear",)
        )
    families = [each for shapes in candidates for each in Family(shapes).variants()]
    fits = [_fit(fitter, family, peak, progress) for family in progress.each(families)]
    fits.sort(key=lambda fit: fit.aic)
    plain = [fit for fit in fits if not {"periodic", "wave"} & {*fit.family.shapes}]
    allowed = fits
    if plain and not options.candidates and not (peak and peak.clear):
        # A peak that is merely marked must also take two fifths off the residual sum of squares.
        decisive = plain[0].aic - fits[0].aic > len(variogram.lag) / 2
        allowed = fits if decisive and _agrees(fits[0], peak) else plain
    text = (
        tr("Shape: {shape}, with the least AIC of {count} fits by weighted least squares.")
        if allowed[0] is fits[0]
        else tr(
            "Shape: {shape}, the best of {count} fits but for the periodic ones, which no clear "
            "peak of the spectrum supports."
        )
    )
    notes = [Note(text.format(shape=allowed[0].family.title, count=len(fits)))]
    if allowed[0] not in plain and not (peak and peak.clear):
        text = tr(
            "The model's wave may be due to chance. Unless you expect one of that length, give as "
            "the formula a candidate without a wave, from the report."
        )
        notes.append(warning(text))
    return allowed[0], fits, notes


def _agrees(fit: Fit, peak: Peak | None) -> bool:
    lengths = [each.range or 0.0 for each in fit.model.spatial if each.shape == "periodic"]
    if peak is None or peak.chance > FALSE_ALARMS:
        return False
    return any(abs(length / peak.wavelength - 1) < 0.1 for length in lengths)


def _fit(fitter: LeastSquares, family: Family, peak: Peak | None, progress: Progress) -> Fit:
    """A wavelength has many false optima, so the spectrum's peak is tried as well."""
    fits = [fitter.fit(family, progress.part(0))]
    if peak and "periodic" in family.shapes:
        key = f"range{family.shapes.index('periodic') + 1}"

        def misfit(wavelength: float) -> float:
            held = replace(family, fixed={**family.fixed, key: float(wavelength)})
            fit = fitter.fit(held, progress.part(0))
            count = fit.parameter_count + 1
            fits.append(replace(fit, family=family, parameter_count=count, aic=fit.aic + 2))
            return fit.aic

        misfit(peak.wavelength)
        bounds = (0.92 * peak.wavelength, 1.08 * peak.wavelength)
        options = {"xatol": 1e-3 * peak.wavelength}
        minimize_scalar(misfit, bounds=bounds, method="bounded", options=options)
    return min(fits, key=lambda fit: fit.aic)


def fractal(variogram: ExperimentalVariogram, max_lag: float | None = None) -> Fractal | None:
    """From the first six lags, or up to `max_lag`; fewer if the variogram turns down before."""
    lag, semivariance = variogram.lag, variogram.semivariance
    if max_lag:
        count = int((lag <= max_lag * (1 + 1e-6)).sum())
        if count < 2:
            raise InputError(
                tr("Fewer than two lags lie within {max_lag}.").format(max_lag=figure(max_lag)),
                tr("Give the fractal dimension a greater lag, or leave it empty."),
            )
    else:
        rising = np.r_[np.diff(semivariance) > 0, False].argmin() + 1
        count = min(int(np.clip(rising, 3, _FRACTAL_LAGS)), len(lag))
    if count < 2 or not (semivariance[:count] > 0).all():
        return None
    slope, intercept = np.polyfit(np.log(lag[:count]), np.log(semivariance[:count]), 1)
    return Fractal(float(slope), float(intercept), float(lag[count - 1]))
