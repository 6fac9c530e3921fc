"""Report sections that several algorithms share."""

from __future__ import annotations

from typing import Any

from ...core.assessment.cross_validation import EXPECTED_MEDIAN_RATIO, Validation, finite_mean
from ...core.data.samples import mean_error_variance
from ...core.data.transforms import NO_TRANSFORM
from ...core.methods.kriging.choosing.departure import explain_departure
from ...core.model.variogram import VariogramModel
from ...core.parsing.units import bare_name, squared, with_unit
from ...core.runtime import InputError, figure, tr
from ..framework.run import Run
from . import plots
from .learning import add_learning
from .page import Page
from .shares import add_shares


def add_model_table(page: Page, model: VariogramModel, unit: str) -> None:
    """The formula, and each structure's parameters."""
    page.code(model.text(4))
    header = [
        tr("Structure"),
        tr("Own sill or slope"),
        plots.with_unit(tr("Range parameter"), unit),
        plots.with_unit(tr("Effective range"), unit),
    ]
    rows: list[list[Any]] = []
    for each in model.structures:
        name = tr(each.kind.title) + (
            "" if each.parameter is None else f" ({figure(each.parameter)})"
        )
        levels_off = each.range and each.shape != "periodic"
        rows.append([name, each.sill, each.range, each.effective_range if levels_off else None])
        if not model.isotropic:
            ratio = tr("zonal") if each.zonal else each.ratio
            rows[-1] += [None, None] if each.isotropic else [each.azimuth, ratio]
    if not model.isotropic:
        header += [tr("Azimuth (°)"), tr("Ratio")]
    if model.bounded:
        rows.append([tr("Total sill"), model.sill] + [""] * (len(header) - 2))
    page.table(header, rows)


def add_variogram(page: Page, run: Run) -> None:
    """What was learnt, the experimental variogram with the model, and any linear drift."""
    survey, kriger, model = run.survey, run.predictor, run.model
    add_learning(page, run)
    add_shares(page, run)
    page.heading(tr("Variogram"))
    variable = run.variable
    noise, unit = mean_error_variance(kriger.shown_scores), survey.frame.unit
    fitted = None if kriger.learnt else run.fitted
    try:
        whole = run.experimental
        directions = [] if survey.samples.on_one_line else run.variograms(True)
    except InputError as error:
        page.paragraph(str(error))
        add_model_table(page, model.variogram, unit)
        return
    run.job.explain(*whole.notes)

    def draw(canvas: Any) -> None:
        panels = canvas.subplots(1, 2 if directions else 1, squeeze=False)[0]
        plots.plot_variogram(panels[0], whole, model.variogram, variable, unit, noise)
        if directions:
            plots.plot_directions(panels[1], directions, model.variogram, variable, unit, noise)

    caption = [tr("The experimental variogram, with its numbers of pairs, and the model.")]
    if noise:
        caption.append(tr("The curve includes the mean variance of the measurement errors."))
    if survey.samples.supports:
        caption.append(
            tr(
                "The curve is for points. The dots are from bulked samples, which vary less, so "
                "they lie below it."
            )
        )
    if kriger.learnt:
        caption.append(
            tr("The curve is scaled to held-out errors, so it may lie above these residuals.")
        )
    if directions:
        caption.append(tr("Beside it is the variogram by direction, clockwise from north."))
    page.figure(draw, " ".join(caption))
    # A model that was rescaled after the fit leaves the points for that reason.
    as_fitted = fitted and fitted.fit.model.sill == model.variogram.sill
    if fitted and as_fitted and fitted.fit.method == "reml" and not survey.samples.supports:
        reasons = explain_departure(whole, model.variogram, noise, kriger.drift.size > 1)
        if reasons:
            page.paragraph(" ".join(reasons))
    add_model_table(page, model.variogram, unit)
    if fitted and model.variogram.bounded and model.variogram.effective_range > 2 * whole.lag[-1]:
        text = tr(
            "The model levels off far beyond these lags. The samples fix its slope, which is what "
            "kriging needs, but hardly its sill or its range."
        )
        page.paragraph(text, aside=True)
    add_coefficients(page, run)


def reml_caption() -> str:
    return tr(
        "REML fits the samples, not these points: it follows the short lags, which govern "
        "kriging, and may part from the long ones."
    )


def add_coefficients(page: Page, run: Run) -> None:
    if run.fitted is None or run.predictor.drift.unknown == 1:
        return
    (_, *constant), *terms = run.fitted.coefficients()
    variable = run.model.transform.label(run.survey.name)
    page.heading(tr("Drift of {variable}").format(variable=variable), 3)
    page.table(
        [tr("Term"), tr("Coefficient"), tr("Standard error")], [(tr("Constant"), *constant), *terms]
    )
    if run.model.trend:
        east, north = (figure(each, 9) for each in run.fitted.trial.drift.centre)
        page.paragraph(
            tr("x and y are measured from ({x}, {y}).").format(x=east, y=north), aside=True
        )


def add_validation(page: Page, validation: Validation, field: str, confidence: float) -> None:
    page.heading(tr("Validation: {scheme}").format(scheme=validation.scheme))
    if not validation.count:
        page.paragraph(tr("No sample could be predicted from the others."))
        return
    unit, field = page.unit, bare_name(field)
    page.figure(
        lambda canvas: plots.draw_validation(canvas, validation, with_unit(field, unit)),
        tr(
            "Left: points near the 1:1 line are well predicted. Right: points on the line mean "
            "that the stated errors match the real ones."
        ),
        (9.0, 3.6),
    )
    rows: list[tuple[str, Any, Any, str]] = [
        (tr("Samples predicted"), validation.count, "", ""),
        (tr("Mean error (ME), observed − predicted"), validation.me, 0, unit),
        (tr("Mean squared error (MSE)"), validation.mse, tr("small"), squared(unit)),
        (tr("Root mean squared error (RMSE)"), validation.rmse, tr("small"), unit),
        (tr("RMSE that the variances state"), validation.stated_rmse, validation.rmse, unit),
        (tr("Mean absolute error"), validation.mae, tr("small"), unit),
        (tr("Mean squared deviation ratio (MSDR)"), validation.msdr, 1, ""),
        (tr("Median squared deviation ratio"), validation.median_sdr, EXPECTED_MEDIAN_RATIO, ""),
        (
            tr("Samples within their limits (%)"),
            round(100 * validation.coverage(confidence), 1),
            confidence,
            "",
        ),
    ]
    transform = validation.prediction.transform
    if transform != NO_TRANSFORM:
        name = tr("MSE of {variable}").format(variable=transform.label(field))
        rows.append((name, finite_mean(validation.score_errors**2), tr("small"), ""))
    page.table([tr("Statistic"), tr("Value"), tr("Ideal"), *[tr("Unit")] * bool(unit)], rows)
    if transform != NO_TRANSFORM:
        page.paragraph(tr("The deviation ratios are taken on the transformed scale."), aside=True)
