"""The report on a transect."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.data.trend import residual_name
from ....core.runtime import figure, tr
from ....core.surveys.transect.kriging import Profile
from ....core.surveys.transect.study import Study
from ...framework.job import Job
from ...parameters.common import read_confidence
from ...reading.survey import Survey
from ...report import plots
from ...report.page import Page
from ...report.plots import GUIDE, MODEL, POINTS, dress, legend, with_unit
from ...report.sections import add_model_table, add_validation
from ...writing.styles import class_colour

_MOST_PROFILES = 6


def write_transect_report(job: Job, survey: Survey, study: Study) -> None:
    unit, confidence, profiles = survey.frame.unit, read_confidence(job), study.profiles
    variable = residual_name(study.model.transform.label(survey.name), bool(study.model.trend))
    page = Page(job, survey.title(tr("Transect of {field}")), survey.layer, survey.unit)
    wavelength = study.peak and figure(study.peak.wavelength, 3)
    page.facts(
        [
            (tr("Lines"), len(profiles)),
            (tr("Sites used"), len(study.transect)),
            (with_unit(tr("Sampling interval"), unit), study.transect.interval),
            (with_unit(tr("Peak wavelength"), unit), wavelength),
            (tr("Fractal dimension"), study.fractal and figure(study.fractal.dimension, 3)),
        ]
    )
    page.paragraph(study.peak_text)
    shown = sorted(profiles, key=lambda each: -len(each.line.samples))[:_MOST_PROFILES]
    shown = [each for each in profiles if each in shown]
    caption = tr("The samples, estimates and {level} % prediction intervals, on {count} lines.")
    if len(profiles) == 1:
        caption = tr("The samples, estimates and {level} % prediction intervals.")
    page.figure(
        lambda canvas: _draw_profiles(canvas, shown, survey.title(), unit, confidence),
        caption.format(level=figure(confidence), count=len(shown)),
        (9.0, 1.4 + 1.4 * len(shown)),
    )
    page.fold()
    _add_variogram(page, study, variable, unit)
    _add_spectrum(page, study, unit)
    _add_drift(page, study, unit)
    add_validation(page, study.validation, survey.field, confidence)
    page.write()


def _draw_profiles(
    canvas: Any, profiles: list[Profile], field: str, unit: str, confidence: float
) -> None:
    panels = canvas.subplots(len(profiles), 1, sharex=True, sharey=True, squeeze=False)[:, 0]
    for axes, profile in zip(panels, profiles):
        line, prediction = profile.line, profile.prediction
        limits = prediction.limits(confidence)
        axes.fill_between(profile.distances, *limits, color=POINTS, alpha=0.2, linewidth=0)
        axes.plot(profile.distances, prediction.estimate, color=POINTS, linewidth=0.7)
        size = float(np.clip(1200 / len(line.samples), 0.5, 12))
        axes.scatter(line.distances, line.samples.values, size, "black", linewidths=0, zorder=3)
        axes.margins(x=0.01)
        across = with_unit(tr("Distance"), unit) if axes is panels[-1] else ""
        title = tr("Line {name}").format(name=line.name) if len(profiles) > 1 else ""
        dress(axes, across, field, title)


def _add_variogram(page: Page, study: Study, variable: str, unit: str) -> None:
    page.heading(tr("Variogram"))
    variogram, fractal, periodic = study.variogram, study.fractal, _periodic(study.model.variogram)

    def draw(canvas: Any) -> None:
        left, right = canvas.subplots(1, 2, gridspec_kw={"width_ratios": (5, 3)})
        lags = plots.curve_distances(variogram)
        left.scatter(variogram.lag, variogram.semivariance, 14, POINTS, linewidths=0, zorder=3)
        title = study.fit.family.title if study.fit else tr("Model")
        left.plot(lags, study.modelled(lags), color=MODEL, linewidth=1.6, label=title)
        for fit in [fit for fit in study.fits if _periodic(fit.model) != periodic][:1]:
            curve = fit.model.along(lags) + study.noise
            left.plot(lags, curve, "--", color=GUIDE, linewidth=1, label=fit.family.title)
        plots.finish_variogram(left, variable, unit)
        legend(left, loc="lower right")
        positive = variogram.semivariance > 0
        right.loglog(variogram.lag[positive], variogram.semivariance[positive], ".", color=POINTS)
        if fractal:
            ends = np.array([variogram.lag[0], fractal.reach])
            label = f"D = {fractal.dimension:.2f}"
            right.plot(
                ends, np.exp(fractal.intercept) * ends**fractal.slope, color=MODEL, label=label
            )
            legend(right, loc="lower right")
        for axis in (right.xaxis, right.yaxis):
            _plain_logarithms(axis)
        dress(right, with_unit(tr("Lag"), unit))

    caption = tr(
        "Left: the variogram with its model. Right: on logarithmic axes its first slope m gives "
        "the fractal dimension D = 2 − m/2: 1 for a smooth line, 1.5 for Brownian motion and 2 for "
        "pure noise."
    )
    page.figure(draw, caption, (9.0, 3.6))
    add_model_table(page, study.model.variogram, unit)
    if study.fit:
        page.heading(tr("Candidates"), 3)
        least = study.fits[0].aic
        rows = [
            (fit.model.text(3), round(fit.aic - least, 1), round(100 * fit.explained, 1))
            for fit in study.fits
        ]
        header = [tr("Model"), tr("AIC above the least"), tr("Variance explained (%)")]
        page.table(header, rows, study.fits.index(study.fit))


def _periodic(model: Any) -> bool:
    return any(each.shape == "periodic" for each in model.structures)


def _plain_logarithms(axis: Any) -> None:
    from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

    decades = np.ptp(np.log10(axis.get_view_interval()))
    axis.set_major_locator(LogLocator(subs=(1, 2, 5) if decades > 0.7 else range(1, 10)))
    axis.set_major_formatter(FuncFormatter(lambda value, _: figure(value)))
    axis.set_minor_formatter(NullFormatter())


def _add_spectrum(page: Page, study: Study, unit: str) -> None:
    page.heading(tr("Correlogram and spectrum"))
    correlogram, widest, peak = study.correlogram, study.spectra[-1], study.peak

    def draw(canvas: Any) -> None:
        left, right = canvas.subplots(1, 2, gridspec_kw={"width_ratios": (2, 3)})
        left.axhspan(
            -correlogram.noise_band, correlogram.noise_band, color=GUIDE, alpha=0.2, linewidth=0
        )
        left.plot(correlogram.lag, correlogram.correlation, ".-", color=POINTS, linewidth=0.8, ms=3)
        dress(left, with_unit(tr("Lag"), unit), tr("Autocorrelation"))
        for number, each in enumerate(study.spectra[::-1]):
            look = {"color": class_colour(number), "linewidth": 1.0 if number else 1.8}
            label = tr("{count} lags").format(count=each.window)
            right.plot(each.frequency, each.density, label=label, zorder=9 - number, **look)
        limit, label = widest.critical(0.05), tr("95 % critical value")
        right.plot(widest.frequency, limit, ":", color=GUIDE, linewidth=1.2, label=label)
        if peak:
            top = (peak.frequency, np.interp(peak.frequency, widest.frequency, widest.density))
            text = f"{figure(peak.wavelength, 3)} {unit}"
            right.annotate(text, top, (5, 3), textcoords="offset points", size=8)
        right.set_xlim(0, 0.5)
        right.set_ylim(bottom=0)
        dress(right, tr("Frequency (cycles a sampling interval)"), tr("Spectral density"))
        legend(right, loc="upper right")

    caption = tr(
        "Left: independent values would mostly stay within the grey band. Right: the spectrum "
        "through Bartlett windows. A wider one shows more detail, and more noise."
    )
    page.figure(draw, caption, (9.0, 3.6))
    rows = [
        (each.window, *((top.frequency, top.wavelength, top.height) if top else (None,) * 3))
        for each in study.spectra
        for top in [each.peak()]
    ]
    header = [tr("Window (lags)"), tr("Frequency"), with_unit(tr("Peak wavelength"), unit)]
    page.table([*header, tr("Height over the background")], rows, len(rows) - 1)


def _add_drift(page: Page, study: Study, unit: str) -> None:
    page.heading(tr("Structural analysis"))
    trials, best = study.drifts, study.drift
    if not trials:
        page.paragraph(tr("No unbroken stretch is as long as a window of the drift."))
        return
    names = [tr("Constant drift"), tr("Linear drift"), tr("Quadratic drift")]
    sizes = sorted({trial.terms for trial in trials})[:4]

    def draw(canvas: Any) -> None:
        for axes, terms in zip(canvas.subplots(1, len(sizes), squeeze=False)[0], sizes):
            for trial in (each for each in trials if each.terms == terms):
                colour, ends = class_colour(trial.degree), np.array([0, trial.lag[-1]])
                axes.plot(ends, trial.slope * ends, color=colour, linewidth=0.8)
                look = {"color": colour, "markersize": 3.5, "label": names[trial.degree]}
                axes.plot(trial.lag, trial.corrected, "os^"[trial.degree], **look)
            first, title = terms == sizes[0], tr("{count} samples").format(count=terms)
            dress(axes, with_unit(tr("Lag"), unit), tr("Semivariance") if first else "", title)
            if first:
                legend(axes)

    page.paragraph(
        tr(
            "Widest good match: {drift}, in windows of {terms} samples, with linear({slope})."
        ).format(drift=names[best.degree].lower(), terms=best.terms, slope=figure(best.slope))
        if best
        else tr("No sign of local drift: none both lowers and straightens the variogram.")
    )
    caption = tr(
        "Semivariances of the residuals from a drift in moving windows, with Olea's correction for "
        "bias. Where they follow their line, that drift and a linear variogram describe the soil. "
        "The method assumes no nugget."
    )
    page.figure(draw, caption, (9.0, 3.2))
    rows = [(names[t.degree], t.terms, t.slope, round(100 * t.mismatch, 1)) for t in trials]
    header = [tr("Drift"), tr("Samples"), tr("Slope"), tr("Mismatch (%)")]
    page.table(header, rows, trials.index(best) if best else None)
