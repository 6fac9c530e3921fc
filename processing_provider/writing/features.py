"""Estimates at given points, or means over given polygons."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ...core.kriging.predictor import Layer
from ...core.model.prediction import Prediction, range_notes, range_tally
from ...core.runtime import tr
from ..framework.job import Job
from ..parameters.common import read_confidence
from ..reading.survey import Survey
from ..reading.targets import Targets
from . import palettes, styles
from .extras import Extra
from .tables import make_fields, write_features


def write_targets(
    job: Job,
    survey: Survey,
    targets: Targets,
    found: Prediction,
    extras: Mapping[str, Extra],
    layers: Sequence[Layer],
    estimates: bool,
    output: str,
) -> None:
    """A row for each target and layer. Without `estimates` only the `extras` are written."""
    job.record(*found.notes)
    columns: dict[str, np.ndarray] = {}
    title = survey.title(tr("{field} estimate"))
    palette: palettes.Palette = palettes.VALUES
    if estimates:
        lower, upper = found.limits(read_confidence(job))
        columns.update(estimate=found.estimate, variance=found.variance, lower=lower, upper=upper)
        known, values = found.estimate[np.isfinite(found.estimate)], survey.samples.histogram
        if len(known) and not survey.samples.supports:
            job.explain(*range_notes(range_tally(known, values), known.min(), known.max(), values))
    for each in extras.values():
        if not columns:
            title, palette = each.product.title, each.product.palette
        if each.fields:
            columns.update(zip(each.fields, each.read(found).reshape(len(found.score), -1).T))
    asked = [each.style(found) for each in extras.values() if each.style]
    style = asked[0] if asked else styles.graduated(*next(iter(columns.items())), palette)
    for name in layers[0].fields:
        columns[name] = np.tile([each.fields[name] for each in layers], len(targets.usable))
    targets = targets.repeated(len(layers))
    cells = np.full((len(targets.features), len(columns)), None)
    for place, column in enumerate(columns.values()):
        cells[targets.usable, place] = column
    own = job.inputs.source("TARGETS").fields
    kinds = {name: str if each.dtype.kind in "UO" else float for name, each in columns.items()}
    fields = make_fields(kinds, own)
    for old, new in zip(own.names(), fields.names()):
        if old != new:
            job.warn(
                tr("The targets' own field '{old}' is kept as '{new}'.").format(old=old, new=new)
            )
    write_features(
        job.outputs,
        output,
        fields,
        (
            (each.geometry(), [*each.attributes(), *row])
            for each, row in zip(targets.features, cells)
        ),
        wkb_type=targets.wkb_type,
        crs=survey.frame.crs,
        title=title,
        style=style,
        progress=job.progress,
    )
