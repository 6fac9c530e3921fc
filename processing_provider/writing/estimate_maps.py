"""The outputs of every algorithm that maps an estimate: rasters, limits and contours."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping

import numpy as np

from ...core.model.prediction import Prediction, event_notes, range_notes, range_tally
from ...core.runtime import InputError, Note, Progress, figure, tr
from ..framework.job import Job
from ..framework.log import Log
from ..parameters.common import read_confidence
from ..reading.survey import Survey
from . import palettes
from .contours import contour_levels, write_contours
from .extras import Extra
from .rasters import MapArea, Preview, Product, needs_double_precision, write_rasters


def write_estimate_maps(
    job: Job,
    survey: Survey,
    area: MapArea,
    predict: Callable[[np.ndarray, Progress], Prediction],
    progress: Progress,
    extras: Mapping[str, Extra],
    tile_size: int,
    bands: tuple[str, ...],
    estimates: bool,
) -> dict[str, Preview]:
    """Write the wanted outputs, and log empty cells and estimates beyond the samples' range.

    Without `estimates` only the `extras` are mapped. With several `bands`, `predict` gives a
    row for each at every place in turn.
    """
    outputs, confidence, values = job.outputs, read_confidence(job), survey.samples.histogram
    words = {"field": "{field}", "level": figure(confidence)}
    precise = needs_double_precision(values)
    # Of many bands, a report and the colour scale take some at even steps.
    shown = 1.0 * np.isin(range(len(bands)), np.linspace(0, len(bands) - 1, 12).round())

    def product(
        title: str, palette: palettes.Palette, needed: bool = False, power: int = 1
    ) -> Product:
        title = survey.title(title.format(**words), power)
        settings = {"double_precision": precise, "needed": needed, "weights": tuple(shown)}
        return Product(title, palette, bands, alike=True, **settings)  # type: ignore[arg-type]

    extras = {name: each for name, each in extras.items() if each.product}
    optional = {
        "STD_ERROR": product(tr("{field} standard error"), palettes.ERRORS),
        "LOWER": product(tr("{field} lower {level} % limit"), palettes.VALUES),
        "UPPER": product(tr("{field} upper {level} % limit"), palettes.VALUES),
    }
    products = {
        "ESTIMATE": product(tr("{field} estimate"), palettes.VALUES, outputs.wants("CONTOURS")),
        "VARIANCE": product(tr("{field} variance"), palettes.ERRORS, power=2),
        **{name: each for name, each in optional.items() if outputs.wants(name)},
    }
    products = (products if estimates else {}) | {
        name: each.product for name, each in extras.items()
    }
    events: list[Counter[str]] = []
    tallies: list[np.ndarray] = []

    def work(points: np.ndarray, part: Progress) -> dict[str, np.ndarray]:
        prediction = predict(points, part)
        events.append(prediction.events)
        layers = {name: each.read(prediction) for name, each in extras.items()}
        if estimates:
            layers.update(ESTIMATE=prediction.estimate, VARIANCE=prediction.variance)
            if "STD_ERROR" in products:
                layers["STD_ERROR"] = np.sqrt(prediction.variance)
            if "LOWER" in products or "UPPER" in products:
                layers["LOWER"], layers["UPPER"] = prediction.limits(confidence)
            tallies.append(range_tally(prediction.estimate, values))
        return {name: each.reshape(len(points), -1) for name, each in layers.items()}

    job.announce(tr("Kriging"))
    previews = write_rasters(outputs, area, work, products, progress, tile_size)
    account_for_cells(job, next(iter(previews.values())), sum(events, Counter()))
    if not estimates:
        return previews
    estimate = previews["ESTIMATE"]
    if not survey.samples.supports:  # Points must reach beyond the means of their areas.
        job.explain(*range_notes(sum(tallies), estimate.minimum, estimate.maximum, values))
    if outputs.wants("CONTOURS"):
        levels, interval = contour_levels(estimate, job.optional_number("CONTOUR_INTERVAL"))
        job.explain(
            Note(tr("Contours are drawn every {interval}.").format(interval=figure(interval)))
        )
        title = survey.title(tr("{field} contours"))
        write_contours(outputs, estimate, levels, area.frame, title, progress)
    return previews


def account_for_cells(log: Log, preview: Preview, events: Counter[str]) -> None:
    """Log what befell the cells, and refuse a map that is empty."""
    notes = event_notes(events)
    if not preview.count:
        raise InputError(tr("No cell could be estimated."), " ".join(note.text for note in notes))
    log.record(*notes)
