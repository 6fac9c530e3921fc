"""From samples along lines to their description and their kriged profiles, in one call."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ...assessment.cross_validation import Validation
from ...assessment.verdict import FEWEST_TO_RELY_ON
from ...data.samples import Samples, as_points, mean_error_variance, require_only, require_variation
from ...data.transforms import Transform
from ...data.trend import Drift
from ...farm.zone_errors import FALSE_ALARMS
from ...inference.experimental import ExperimentalVariogram
from ...inference.family import Fit
from ...kriging.scores import scores_of
from ...methods.kriging.choosing.automatic import fit_model
from ...methods.kriging.choosing.scale import asked_transform
from ...methods.kriging.given import settle_model
from ...methods.kriging.options import FitOptions
from ...methods.kriging.outliers import plain
from ...model.kriging_model import KrigingModel
from ...model.variogram import VariogramModel
from ...runtime import SILENT, Note, Progress, figure, tr, warning
from ...space.search import Search
from .alignment import place_samples
from .kriging import Profile, krige_along
from .lines import Transect
from .models import Fractal, fit_transect, fractal, transect_variogram
from .spectrum import Correlogram, Peak, Spectrum, correlogram, spectral_windows, spectrum
from .structural import DriftTrial, best_match, structural_analysis


@dataclass(frozen=True, eq=False)
class Study:
    """`profiles` and `validation` are in the units of the field. The rest is on the model's scale
    and, but for `drifts`, after taking off each line's trend.
    """

    transect: Transect
    model: KrigingModel
    profiles: list[Profile]
    validation: Validation
    variogram: ExperimentalVariogram
    correlogram: Correlogram
    spectra: list[Spectrum]
    peak: Peak | None
    fractal: Fractal | None
    drifts: list[DriftTrial]
    # Empty, and None, if the model was given.
    fits: list[Fit]
    fit: Fit | None
    # The samples' mean measurement-error variance.
    noise: float
    notes: tuple[Note, ...]

    @property
    def peak_text(self) -> str:
        return _peak_note(self.peak, self.spectra[-1].window).text

    @property
    def drift(self) -> DriftTrial | None:
        """The one that matches best, if any does."""
        return best_match(self.drifts)

    def modelled(self, lags: np.ndarray) -> np.ndarray:
        """The semivariances that the model implies, in the directions of the lines."""
        lines, variogram = self.transect.lines, self.model.variogram
        curves = [variogram.along(lags, line.course.azimuth) for line in lines]
        return (
            np.average(curves, axis=0, weights=[len(line.samples) for line in lines]) + self.noise
        )


def analyse_transect(
    samples: Samples,
    model: KrigingModel | VariogramModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    progress: Progress = SILENT,
    *,
    names: Any = None,
    distances: Any = None,
    options: FitOptions | None = None,
    step: float | None = None,
    windows: Sequence[float] = (),
    drift_windows: Sequence[float] = (),
    fractal_lag: float | None = None,
    lines: Mapping[str, Any] | None = None,
    max_offset: float | None = None,
) -> Study:
    """Describe the variation along one or several lines, and krige along them.

    The variogram, spectrum and structural analysis are those of Webster's "Quantitative spatial
    analysis of soil in the field". Distances are in the unit of the coordinates.

    samples: `Samples`, which may have measurement errors.
    model: a model, the path of a model file or `FitOptions`; by default one is fitted.
    search: by default the one that kriging would choose.
    progress: a `Progress`; silent by default.
    names: each sample's line; by default lines are told apart by the gaps between them.
    distances: each sample's along its line; by default they follow the points' own alignment.
    options: `FitOptions` beside a model, to set the lags; by default whole sampling intervals.
    step: between estimates; by default about a quarter of the sampling interval.
    windows: the widths of the spectrum's Bartlett windows, in lags; by default 10, 25, 40 and 60,
        in proportion for much shorter or longer lines.
    drift_windows: the numbers of samples for Olea's structural analysis; by default 5, 9 and 17.
    fractal_lag: the greatest lag for the slope m in D = 2 − m/2; by default the sixth.
    lines: in place of names and distances, each line's name and vertices; none by default.
    max_offset: a sample farther from all of those is dropped; by default two spacings, or 1 % of
        the longest line.

    Returns a study with the `variogram`, `model`, `correlogram`, `spectra`, their `peak`, the
    `fractal` dimension, the `drifts`, kriged `profiles`, their `validation`, and `notes`.

    >>> line = np.c_[np.arange(0, 200, 2.0), np.zeros(100)]
    >>> ridges = np.sin(line[:, 0] * np.pi / 10) + np.random.default_rng(0).normal(0, 0.3, 100)
    >>> study = analyse_transect(Samples(line, ridges), parse_formula("nugget(0.1) + linear(0.1)"))
    >>> round(study.peak.wavelength), study.peak.clear
    (20, True)
    """
    as_points(samples.points, 2)
    require_only("analyse_transect", "errors", samples)
    placing = progress.part(0.03)
    transect, notes = place_samples(samples, names, distances, lines, max_offset, placing)
    if isinstance(model, FitOptions) or options is None:
        options = FitOptions.of(model)
    elif model is not None:
        options = replace(options, model=model)
    sites, widths = transect.unfolded(transect.interval), spectral_windows(transect, [*windows])
    require_variation(sites)
    given, _, said = settle_model(sites, options, placing) if options.given else (None, None, [])
    trend = given.trend if given else options.trend or 0
    transform = given.transform if given else _transform(transect, options, notes, progress)
    scores = transect.mapped(lambda samples: scores_of(samples, transform))
    drifts = structural_analysis(scores, [*drift_windows], progress.part(0.05))

    def residuals(samples: Samples) -> Samples:
        return samples.with_values(Drift.of(samples, trend).residuals(samples))

    level = scores.mapped(residuals) if trend else scores
    variogram = transect_variogram(level, options, progress.part(0.05))
    longest = min(variogram.lag[-1], transect.longest) / transect.interval
    correlations = correlogram(
        level, max(widths[-1], min(round(longest), 2000)), progress.part(0.05)
    )
    spectra = [spectrum(correlations, window) for window in widths]
    peak, roughness = spectra[-1].peak(), fractal(variogram, fractal_lag)
    notes += [*variogram.notes, Note(f"{variogram.lags.describe()}."), _peak_note(peak, widths[-1])]
    fit = None
    fits: list[Fit] = []
    noise = mean_error_variance(level.unfolded(1.0))
    if given is None:
        fit, fits, reasons = fit_transect(variogram, options, peak, noise, progress.rest(0.3))
        fitted = KrigingModel(fit.model, transform, trend, fitting=reasons[0].text)
        given, _, said = settle_model(sites, replace(options, model=fitted), placing)
        notes += reasons
    if len(transect) < 50:
        text = tr("With only {count} samples, the variogram and the spectrum are rough guides.")
        notes.append(warning(text.format(count=len(transect))))
    profiles, validation, more = krige_along(transect, given, step, search, progress.rest())
    return Study(
        transect,
        given,
        profiles,
        validation,
        variogram,
        correlations,
        spectra,
        peak,
        roughness,
        drifts,
        fits,
        fit,
        noise,
        tuple(dict.fromkeys(notes + said + more)),
    )


def _transform(
    transect: Transect, options: FitOptions, notes: list[Note], progress: Progress
) -> Transform:
    if options.transform or len(transect) < FEWEST_TO_RELY_ON:
        return asked_transform(options, transect.values)
    pilot = plain(FitOptions(offset=options.offset, trend=0, method="reml"))
    fitted = fit_model(transect.unfolded(transect.longest), pilot, progress.part(0.2))
    notes.append(fitted.reasons["transform"])
    return fitted.model.transform


def _peak_note(peak: Peak | None, window: int) -> Note:
    if peak is None:
        return Note(tr("The spectrum has no peak."))
    text = tr(
        "With a window of {window} lags the spectrum peaks at {frequency} cycles an interval, a "
        "wavelength of {wavelength}, {height} times as high as its background."
    ).format(
        window=window,
        frequency=figure(peak.frequency, 3),
        wavelength=figure(peak.wavelength, 3),
        height=figure(peak.height, 2),
    )
    if peak.clear:
        return Note(f"{text} {tr('That is clear evidence of a wave.')}")
    judgement = (
        tr("That confirms a wave that was expected there, but alone it could be chance.")
        if peak.chance <= FALSE_ALARMS
        else tr("That is no more than chance would give.")
    )
    return Note(f"{text} {judgement}")
