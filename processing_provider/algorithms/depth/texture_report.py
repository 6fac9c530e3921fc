"""The report of kriged texture."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.advice.verdict import Verdict
from ....core.depth.intervals import interval_name
from ....core.depth.validation import ProfileValidation
from ....core.runtime import figure, tr
from ....core.texture.classes import FRACTIONS, TextureSystem
from ....core.texture.kriger import TextureCheck, TextureKriger
from ...framework.about import version
from ...framework.job import Job
from ...parameters.common import read_confidence
from ...report.page import Page
from .fractions import Textures
from .texture_outputs import TextureResults, class_names
from .texture_plots import draw_check, draw_classes, draw_fractions, draw_triangles

_MOST_TARGET_ROWS = 60


def write_texture_report(
    job: Job,
    textures: Textures,
    kriger: TextureKriger,
    intervals: np.ndarray | None,
    results: TextureResults,
    check: TextureCheck,
    verdict: Verdict,
) -> None:
    if not job.outputs.wants("REPORT"):
        return
    page = Page(job, tr("Texture"), textures.survey.layer)
    page.verdict(verdict)
    _add_maps(page, results, kriger.system)
    _add_targets(page, results, intervals)
    _add_triangle(page, textures, results, kriger.system)
    page.fold()
    _add_model(page, kriger, intervals)
    _add_check(page, check, intervals, read_confidence(job))
    page.write(_methods(kriger, textures, check))


def _add_maps(page: Page, results: TextureResults, system: TextureSystem) -> None:
    if not results.previews:
        return
    fractions, classes, chances = map(
        results.previews.__getitem__, ("ESTIMATE", "CLASS", "PROBABILITY")
    )
    shape, count = fractions.grid.rows / fractions.grid.columns, len(classes.names)
    columns = 2 if count == 1 or shape < 0.4 else 4

    def height(rows: int, width: float) -> float:
        return rows * float(np.clip(width * shape + 0.35, 1.0, 3.6))

    page.heading(tr("Maps"))
    page.figure(
        lambda canvas: draw_classes(canvas, classes, chances, system, columns),
        tr("The most probable class, and the chance that the soil is of that class."),
        (9.0, max(height(-(-2 * count // columns), 6.8 / columns), 2.4)),
    )
    page.figure(
        lambda canvas: draw_fractions(canvas, fractions),
        tr("The fractions, each on a colour scale of its own. In every cell they sum to 100."),
        (9.0, height(len(fractions.names) // 3, 2.8) + 0.9),
    )
    if len(fractions.names) < 3 * count:
        page.paragraph(tr("Some of the intervals are shown; the raster has them all."), aside=True)


def _add_targets(page: Page, results: TextureResults, intervals: np.ndarray | None) -> None:
    found, targets = results.textures, results.request.targets
    if found is None or targets is None:
        return
    page.heading(tr("Estimates at the targets"))
    layers = [[]] if intervals is None else [[interval_name(*each)] for each in intervals]
    ids = [targets.features[row].id() for row in targets.usable[:_MOST_TARGET_ROWS]]
    names = [(number, *layer) for number in ids for layer in layers][:_MOST_TARGET_ROWS]
    rows = zip(names, found.estimate.round(1), class_names(found), found.probability.round(2))
    header = [tr("Feature"), tr("Interval")][: len(names[0])]
    page.table(
        [*header, *(f"{tr(name)} (%)" for name in FRACTIONS), tr("Class"), tr("Probability")],
        [(*name, *fractions, *rest) for name, fractions, *rest in rows],
    )
    if len(found.centre) > _MOST_TARGET_ROWS:
        page.paragraph(tr("These are the first rows; the output has them all."), aside=True)


def _add_triangle(
    page: Page, textures: Textures, results: TextureResults, system: TextureSystem
) -> None:
    if results.textures and not results.previews:
        estimates, classes = results.textures.estimate, results.textures.classes
    else:
        bands = results.previews["ESTIMATE"].bands
        estimates = bands.reshape(len(bands) // 3, 3, -1).transpose(0, 2, 1).reshape(-1, 3)
        classes = results.previews["CLASS"].bands
    estimates = estimates[np.isfinite(estimates[:, 0])]
    page.heading(tr("Texture triangle ({system})").format(system=tr(system.title)))
    panels = {tr("Samples"): textures.fractions, tr("Estimates"): estimates}
    page.figure(
        lambda canvas: draw_triangles(canvas, system, panels),
        tr(
            "Estimates vary less than samples, so a rare class may be missing from the map. These "
            "classes part silt from sand at {size} µm; the fractions are taken to do so too."
        ).format(size=system.silt_limit),
        (9.0, 4.4),
    )
    sampled, mapped = (
        (100 * np.bincount(each, None, len(system.classes)) / max(len(each), 1)).round(1)
        for each in (system.classify(textures.fractions), classes[classes > 0].astype(int) - 1)
    )
    page.table(
        [tr("Number"), tr("Class"), tr("Samples (%)"), tr("Estimates (%)")],
        [(number, *row) for number, row in enumerate(zip(system.names, sampled, mapped), 1)],
    )


def _add_model(page: Page, kriger: TextureKriger, intervals: np.ndarray | None) -> None:
    page.heading(tr("Model"))
    layer = "" if intervals is None else f", {interval_name(*intervals[0])}"
    shift = figure(kriger.ratios.shift)
    page.table(
        [
            tr("Log-ratio"),
            *(f"× ln({tr(name)} + {shift})" for name in FRACTIONS),
            tr("Variogram") + layer,
        ],
        [
            (number, *weights, getattr(part, "flat_model", part.model).variogram.text(3))
            for number, (weights, part) in enumerate(zip(kriger.ratios.contrasts, kriger.parts), 1)
        ],
    )


def _add_check(
    page: Page, check: TextureCheck, intervals: np.ndarray | None, confidence: float
) -> None:
    page.heading(tr("Validation: {scheme}").format(scheme=check.first.scheme))
    if not check.first.count:
        page.paragraph(tr("No sample could be predicted from the others."))
        return
    page.figure(
        lambda canvas: draw_check(canvas, check),
        tr("Points near the 1:1 line are well predicted."),
        (9.0, 3.0),
    )
    whole = {tr(name): check.fraction(column) for column, name in enumerate(FRACTIONS)}
    parts = dict(whole)
    for interval in () if intervals is None else intervals:
        for name, each in whole.items():
            if isinstance(each, ProfileValidation) and (own := each.within(*interval)):
                parts[f"{name} {interval_name(*interval)}"] = own
    rows: list[list[Any]] = []
    for name, each in parts.items():
        shares = (np.round(100 * share) for share in (each.explained, each.coverage(confidence)))
        rows.append([name, each.count, each.me, each.rmse, each.stated_rmse, *shares])
    header = [tr("Fraction"), tr("Samples"), tr("Mean error"), "RMSE", tr("Stated RMSE")]
    page.table([*header, tr("Variance explained (%)"), tr("Within their limits (%)")], rows)


def _methods(kriger: TextureKriger, textures: Textures, check: TextureCheck) -> str:
    first = tr(
        "Sand, silt and clay at {sites} sites were closed to 100 %, raised by {shift} % each, and "
        "turned into two uncorrelated log-ratios, which were kriged."
    ).format(sites=len(textures.survey.samples), shift=figure(kriger.ratios.shift))
    depth = tr("Each was modelled in three dimensions on the horizons' own intervals.")
    last = tr(
        "The expected fractions and the probabilities of the {system} classes were found by "
        "integrating over the kriging errors. Validation ({scheme}) gave root mean squared errors "
        "of {errors} % for sand, silt and clay. The computations were done with SoilKrige "
        "{version} in QGIS."
    ).format(
        system=tr(kriger.system.title),
        scheme=check.first.scheme,
        errors=", ".join(figure(check.fraction(column).rmse, 3) for column in range(3)),
        version=version(),
    )
    return " ".join([first, depth, last] if textures.horizons else [first, last])
