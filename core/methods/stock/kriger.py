"""Stocks in t/ha: summed down each profile first, and then kriged.

Summing first carries the correlation between depths, and between content and density, whatever it
is. Kriging an area as a whole carries that between places.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...assessment.assessment import Assessment
from ...assessment.calibration import error_faults
from ...assessment.verdict import CAUTION, FEWEST_TO_RELY_ON, POOR
from ...kriging.predictor import Predictor
from ...model.prediction import Prediction
from ...runtime import SILENT, Note, Progress, tr
from ...space.supports import POINT, Support
from ..depth.intervals import layers_of
from ..kriging.kriger import Kriger
from ..kriging.means import holding_estimates
from .change import StockChange
from .density import Weighing
from .prediction import StockPrediction, adding_up, widened


@dataclass(frozen=True, eq=False)
class StockKriger(Predictor):
    """`main` kriges the stocks, and any `correction` adds the error of the densities filled in.

    `shared` is the relative variance of an error that all places have in common. `samples` and
    validation are those of `main`. The layers are any `parts` of the interval, and then all of it.
    `changes` are since an earlier survey: at a fixed depth, and on equivalent soil mass.
    """

    weighing: Weighing
    main: Kriger
    correction: Predictor | None
    shared: float
    notes: tuple[Note, ...] = ()
    changes: tuple[StockChange, ...] = ()
    parts: tuple[StockKriger, ...] = ()
    join = staticmethod(StockPrediction.join)  # type: ignore[assignment]

    def __post_init__(self) -> None:
        for name in ("samples", "model", "search", "covariates"):
            object.__setattr__(self, name, getattr(self.main, name))
        intervals = [(each.weighing.top, each.weighing.bottom) for each in (*self.parts, self)]
        object.__setattr__(self, "layers", layers_of(np.array(intervals)))

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> StockPrediction:
        layers, summaries = (*self.parts, self), []
        changes = np.full((len(self.changes), len(layers), len(points), 2), np.nan)
        for number, layer in enumerate(layers):
            found = layer.main.krige(points, support, progress.part(1 / len(layers)), covariates)
            summaries.append(layer._corrected(found, points, support, progress.part(0)))
            for table, change in zip(changes, layer.changes):
                own = change.krige(points, support, progress.part(0))
                table[number] = np.column_stack([own.estimate, own.variance])
        summary = adding_up(summaries, 0).clip(0)
        summary = summary if support.is_point else holding_estimates(summary)
        changes = np.reshape(
            [adding_up(each, 1) for each in changes], (len(changes), len(summary), 2)
        )
        return StockPrediction(
            summary[:, 0],
            summary[:, 1],
            events=found.events,
            summary=summary,
            changes=changes.transpose(1, 0, 2),
        )

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Prediction:
        return self.main.leave_one_out(chosen, progress, radii)

    def assess(self, *arguments: Any, **named: Any) -> Assessment:
        """As `Predictor.assess`, of the profiles' stocks over the whole depth."""
        notes: Sequence[Note] = [
            *self.weighing.notes,
            *(n for e in self.changes[:1] for n in e.notes),
        ]
        found = self.main.assess(*arguments, **named)
        text = tr("That is for single profiles; the totals have limits of their own.")
        verdict = found.verdict.adding([*(note for note in notes if note.warning), Note(text)])
        enough = len(self.samples) >= FEWEST_TO_RELY_ON
        if self.weighing.is_assumed:
            # Validation cannot see this error, so it must not have the first word.
            headline = tr("Bulk density is assumed, so these stocks are only rough figures.")
            verdict = replace(verdict, headline=headline)
        elif verdict.level == POOR and enough and not error_faults(found.validation):
            # A survey too sparse to show a pattern still gives a true mean.
            headline = tr("Use the totals with their limits, but do not rely on the map's pattern.")
            verdict = replace(verdict, level=CAUTION, headline=headline)
        return replace(found, verdict=verdict)

    def _corrected(
        self, found: Prediction, points: np.ndarray, support: Support, progress: Progress
    ) -> np.ndarray:
        """The summary of what `main` has found, with the errors that it cannot see."""
        summary, relative = found.summarised(), np.full(len(points), self.shared)
        if self.correction:
            # What was weighed is in the stocks, and so in their own error already.
            unseen = 1 - (1 - self.weighing.unweighed_share) ** 2
            relative += unseen * self.correction.krige(points, support, progress).variance
        summary = widened(summary, relative * (summary[:, 0] ** 2 + summary[:, 1]))
        inside = self.model.transform.inside(summary)
        return np.where(np.arange(summary.shape[1]) == 1, summary, inside)
