"""From samples along lines to their description and their kriged profiles, in one call."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..advice.automatic import fit_model
from ..advice.options import FitOptions
from ..advice.scale import asked_transform
from ..data.samples import Samples, mean_error_variance, require_only, require_variation
from ..data.transforms import Transform
from ..data.trend import Drift
from ..fitting.family import Fit
from ..geometry.search import Search
from ..kriging.scores import scores_of
from ..runtime import SILENT, Note, Progress, figure, tr, warning
from ..validation.cross_validation import Validation
from ..variogram.experimental import ExperimentalVariogram
from ..variogram.kriging_model import KrigingModel
from ..variogram.model import VariogramModel
from .alignment import place_samples
from .kriging import Profile, krige_along
from .lines import Transect
from .models import Fractal, fit_transect, fractal, transect_variogram
from .spectrum import MARKED, Correlogram, Peak, Spectrum, correlogram, spectral_windows, spectrum
from .structural import DriftTrial, structural_analysis

_FEWEST_FOR_A_TRANSFORM = 30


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

    def modelled(self, lags: np.ndarray) -> np.ndarray:
        """The semivariances that the model implies, in the directions of the lines."""
        lines, variogram = self.transect.lines, self.model.variogram
        curves = [variogram.along(lags, line.course.azimuth) for line in lines]
        return (
            np.average(curves, axis=0, weights=[len(line.samples) for line in lines]) + self.noise
        )


def analyse_transect(
    samples: Samples | Transect,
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
) -> Study:
    """Describe the variation along one or several lines, and krige them every `step`.

    `names` gives each sample's line and `distances` its place along it; without them the points'
    own alignment does. `model` is a model, a model file, or the options for fitting one; beside a
    model, `options` sets the lags. `windows` are the spectrum's, in lags, and `drift_windows` are
    in samples. What is left out is chosen, and the study's `notes` give every choice.
    """
    if isinstance(samples, Samples):
        require_only("analyse_transect", "errors", samples)
    transect, notes = (
        (samples, [])
        if isinstance(samples, Transect)
        else place_samples(samples, names, distances, progress.part(0.03))
    )
    if isinstance(model, FitOptions):
        model, options = None, model
    given = KrigingModel.load(model) if isinstance(model, (str, Path)) else model
    given = KrigingModel(given) if isinstance(given, VariogramModel) else given
    options, widths = options or FitOptions(), spectral_windows(transect, windows)
    require_variation(transect.unfolded(transect.interval))
    trend = given.trend if given else options.trend or 0
    transform = given.transform if given else _transform(transect, options, notes, progress)
    scores = transect.mapped(lambda samples: scores_of(samples, transform))
    drifts = structural_analysis(scores, drift_windows, progress.part(0.05))

    def residuals(samples: Samples) -> Samples:
        return samples.with_values(Drift.of(samples, trend).residuals(samples))

    level = scores.mapped(residuals) if trend else scores
    variogram = transect_variogram(level, options, progress.part(0.05))
    reach = min(variogram.lag[-1], transect.longest) / transect.interval
    correlations = correlogram(level, max(widths[-1], min(round(reach), 2000)), progress.part(0.05))
    spectra = [spectrum(correlations, window) for window in widths]
    peak, roughness = spectra[-1].peak(), fractal(variogram, fractal_lag)
    notes += [*variogram.notes, Note(f"{variogram.lags.describe()}."), _peak_note(peak, widths[-1])]
    fit = None
    fits: list[Fit] = []
    noise = mean_error_variance(level.unfolded(1.0))
    if given is None:
        fit, fits, reasons = fit_transect(variogram, options, peak, noise, progress.rest(0.3))
        given = KrigingModel(fit.model, transform, trend, fitting=reasons[0].text)
        notes += reasons
    if len(transect) < 50:
        text = tr("With only {count} samples, the variogram and the spectrum are rough guides.")
        notes.append(warning(text.format(count=len(transect))))
    notes.append(Note(tr("Variogram: {formula}").format(formula=given.variogram.text(4))))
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
        tuple(dict.fromkeys(notes + more)),
    )


def _transform(
    transect: Transect, options: FitOptions, notes: list[Note], progress: Progress
) -> Transform:
    if options.transform or len(transect) < _FEWEST_FOR_A_TRANSFORM:
        return asked_transform(options, transect.values)
    pilot = FitOptions(offset=options.offset, trend=0, anisotropic=False, shapes="exponential")
    samples = transect.unfolded(transect.longest)
    fitted = fit_model(samples, replace(pilot, method="reml"), progress.part(0.2))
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
        if peak.chance <= MARKED
        else tr("That is no more than chance would give.")
    )
    return Note(f"{text} {judgement}")
