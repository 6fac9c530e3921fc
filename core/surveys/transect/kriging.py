"""Kriging along each line, from that line's samples."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace

import numpy as np

from ...assessment.cross_validation import Validation, leave_one_out
from ...methods.kriging.kriger import Kriger
from ...methods.kriging.neighbourhood import settle_search
from ...methods.kriging.stability import stabilise
from ...model.kriging_model import KrigingModel
from ...model.prediction import Prediction, concatenate
from ...runtime import SILENT, LimitError, Note, Progress, figure, tr
from ...space.grid import round_step
from ...space.search import Search
from .lines import Line, Transect, joined

MOST_ESTIMATES = 1_000_000


@dataclass(frozen=True, eq=False)
class Profile:
    line: Line
    distances: np.ndarray
    prediction: Prediction


def krige_along(
    transect: Transect,
    model: KrigingModel,
    step: float | None = None,
    search: Search | None = None,
    progress: Progress = SILENT,
) -> tuple[list[Profile], Validation, list[Note]]:
    """Estimates every `step` from each line's first sample, and leave-one-out validation."""
    length = sum(line.length for line in transect.lines)
    step = round_step(max(transect.interval / 3.99, length / 50_000)) if step is None else step
    if not step * MOST_ESTIMATES >= length:
        cause = tr("A step of {step} gives more than {limit} estimates.")
        remedy = tr("Use a longer step. Distances are in the map's units.")
        raise LimitError(cause.format(step=figure(step), limit=MOST_ESTIMATES), remedy)
    profiles, checks = [], []
    notes = [Note(tr("Estimates are made every {step}.").format(step=figure(step)))]
    for line in transect.lines:
        part = progress.part(len(line.samples) / len(transect))
        # The line is straightened in its overall direction, which an anisotropic model needs.
        angle = math.radians(90 if model.variogram.isotropic else line.course.azimuth)
        heading = np.round([math.sin(angle), math.cos(angle)], 15)
        samples = replace(line.samples, points=np.outer(line.distances, heading))
        chosen, note = settle_search(samples, model, search)
        kriger, remedies = stabilise(Kriger(samples, model, chosen), part)
        distances = _stations(line, step)
        prediction = kriger.predict(np.outer(distances, heading), None, part.part(0.7))
        profiles.append(Profile(line, distances, prediction))
        checks.append(leave_one_out(kriger, part.rest()))
        notes += [note, *remedies, *checks[-1].notes]
    checked = joined([each.samples for each in checks])
    predicted = concatenate([each.prediction for each in checks])
    return profiles, Validation(checked, predicted, checks[0].scheme), notes


def _stations(line: Line, step: float) -> np.ndarray:
    """Those that only rounding separates from a sample are that sample."""
    known = line.distances
    distances = known[0] + step * np.arange(math.floor(line.length / step + 1e-4) + 1)
    nearest = known[np.searchsorted((known[1:] + known[:-1]) / 2, distances)]
    return np.where(np.abs(nearest - distances) < 1e-4 * step, nearest, distances)
