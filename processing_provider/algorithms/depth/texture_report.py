"""The report of kriged texture."""

from __future__ import annotations

from typing import Any

import numpy as np

from ....core.methods.texture.classes import FRACTIONS, TextureSystem
from ....core.runtime import figure, tr
from ...framework.about import version
from ...framework.run import Run
from ...report.page import Page
from ...report.tables import add_target_rows
from ...writing.delivery import Results
from .depth_report import add_errors
from .texture_plots import draw_check, draw_classes, draw_fractions, draw_triangles


def add_front(page: Page, run: Run) -> None:
    found: Any = run.results.at_targets
    _add_maps(page, run.results, run.predictor.system)
    if found and run.request.targets:
        page.heading(tr("Estimates at the targets"))
        header = [*(f"{tr(name)} (%)" for name in FRACTIONS), tr("Class"), tr("Probability")]
        columns = [*found.estimate.round(1).T, found.class_names, found.probability.round(2)]
        layers = run.predictor.layers
        add_target_rows(page, [tr("Feature"), *header], run.request.targets, columns, layers)
    _add_triangle(page, run.survey, run.results, run.predictor.system)


def _add_maps(page: Page, results: Results, system: TextureSystem) -> None:
    if not results.previews:
        return
    fractions, classes, probabilities = map(
        results.previews.__getitem__, ("ESTIMATE", "CLASS", "PROBABILITY")
    )
    shape, count = fractions.grid.rows / fractions.grid.columns, len(classes.names)
    columns = 2 if count == 1 or shape < 0.4 else 4

    def height(rows: int, width: float) -> float:
        return rows * float(np.clip(width * shape + 0.35, 1.0, 3.6))

    page.heading(tr("Maps"))
    page.figure(
        lambda canvas: draw_classes(canvas, classes, probabilities, system, columns),
        tr("The most probable class, and the probability that the soil is of that class."),
        (9.0, max(height(-(-2 * count // columns), 6.8 / columns), 2.4)),
    )
    page.figure(
        lambda canvas: draw_fractions(canvas, fractions),
        tr("The fractions, each on a colour scale of its own. In every cell they sum to 100."),
        (9.0, height(len(fractions.names) // 3, 2.8) + 0.9),
    )
    if len(fractions.names) < 3 * count:
        page.paragraph(tr("Some of the intervals are shown; the raster has them all."), aside=True)


def _add_triangle(page: Page, textures: Any, results: Any, system: TextureSystem) -> None:
    if not results.previews:
        estimates, classes = results.at_targets.estimate, results.at_targets.classes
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


def add_evidence(page: Page, run: Run) -> None:
    kriger, check = run.predictor, run.assessment
    page.heading(tr("Model"))
    layer, shift = kriger.layers[0].name, figure(kriger.ratios.shift)
    page.table(
        [
            tr("Log-ratio"),
            *(f"× ln({tr(name)} + {shift})" for name in FRACTIONS),
            f"{tr('Variogram')} {layer}".strip(),
        ],
        [
            (number, *weights, getattr(part, "flat_model", part.model).variogram.text(3))
            for number, (weights, part) in enumerate(zip(kriger.ratios.contrasts, kriger.parts), 1)
        ],
    )
    page.heading(tr("Validation: {scheme}").format(scheme=check.validation.scheme))
    if not check.validation.count:
        page.paragraph(tr("No sample could be predicted from the others."))
        return
    page.figure(
        lambda canvas: draw_check(canvas, check),
        tr("Points near the 1:1 line are well predicted."),
        (9.0, 3.0),
    )
    whole = dict(zip(map(tr, FRACTIONS), check.fractions))
    parts = {
        f"{name} {layer.name}": each.within(**layer.fields)
        for layer in kriger.layers
        for name, each in whole.items()
        if layer.fields
    }
    add_errors(page, tr("Fraction"), whole | parts, run.confidence)


def methods(run: Run) -> list[str]:
    kriger, check = run.predictor, run.assessment
    first = tr(
        "Sand, silt and clay at {sites} sites were closed to 100 %, raised by {shift} % each, and "
        "turned into two uncorrelated log-ratios, which were kriged."
    ).format(sites=len(run.survey.samples), shift=figure(kriger.ratios.shift))
    depth = tr("Each was modelled in three dimensions on the horizons' own intervals.")
    last = tr(
        "The expected fractions and the probabilities of the {system} classes were found by "
        "integrating over the kriging errors. Validation ({scheme}) gave root mean squared errors "
        "of {errors} % for sand, silt and clay. The computations were done with SoilKrige "
        "{version} in QGIS."
    ).format(
        system=tr(kriger.system.title),
        scheme=check.validation.scheme,
        errors=", ".join(figure(each.rmse, 3) for each in check.fractions),
        version=version(),
    )
    return [first, last] if run.survey.depths is None else [first, depth, last]
