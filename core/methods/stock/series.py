"""The stocks of repeated surveys: a layer for each time, and each one's change since the first."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...data.samples import joined
from ...kriging.predictor import Covariates
from ...parsing.times import Times
from ...runtime import SILENT, InputError, Progress, tr
from ...space.search import Search
from ...space.supports import POINT, Support
from ..kriging.options import FitOptions
from ..repeated.automatic import fit_in_time
from ..repeated.kriger import layers_at
from .automatic import UNFITTED, fit_stock
from .kriger import StockKriger
from .prediction import StockPrediction


@dataclass(frozen=True, eq=False)
class StockSeries(StockKriger):
    """The last survey's stock, whose layers follow those of the surveys `before` it."""

    before: tuple[StockKriger, ...] = ()
    times: Any = None

    def __post_init__(self) -> None:
        super().__post_init__()
        object.__setattr__(self, "layers", layers_at(self.times, self.layers))

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> StockPrediction:
        stocks = progress.each([*self.before, self])
        found = [
            StockKriger.krige(e, points, support, progress.part(0), covariates) for e in stocks
        ]
        found = [
            replace(found[0], changes=0 * found[-1].changes),
            *(_since(found[0], each) for each in found[1:]),
        ]
        order = np.arange(len(points) * len(self.layers))
        order = order.reshape(len(found), len(points), len(self.parts) + 1).transpose(1, 0, 2)
        return replace(StockPrediction.join(found).take(order.ravel()), events=found[-1].events)


def _since(first: StockPrediction, later: StockPrediction) -> StockPrediction:
    """At a fixed depth the change is the maps' difference.

    They may have other covariates, scales or neighbours than the change that was kriged as such,
    so its error grows by what the two are apart.
    """
    changes, difference = later.changes.copy(), later.estimate - first.estimate
    changes[:, 0, 1] += (difference - changes[:, 0, 0]) ** 2
    changes[:, 0, 0] = difference
    return replace(later, changes=changes)


def fit_stock_series(
    surveys: Sequence[Sequence[Any]],
    times: Times,
    at: Times,
    edges: Sequence[float],
    options: FitOptions,
    search: Search | None,
    progress: Progress,
    covariates: Covariates | None,
) -> StockSeries:
    """Each of `surveys` is the content, density, stones and unit at its one of the `times`.

    The layers are those `at` any times. One without a survey has the densities of the nearest, and
    no change on equivalent soil mass.
    """
    if len(surveys) < 2 or (len(edges) > 2 and options.given):
        raise InputError(
            tr("Stocks in time need two surveys or more, and a given model a single interval."),
            tr("Check the times, or leave the model to be fitted."),
        )
    # The surveys are only weighed here: their stocks are kriged together below.
    alone = []
    nearest = np.abs(at.values[:, None] - times.values).argmin(axis=1).tolist()
    surveyed = np.isin(at.values, times.values).all()
    start, paired = (nearest[0], nearest[1:]) if surveyed else (0, [len(surveys) - 1])
    for number, (*cores, unit) in enumerate(progress.part(0.7).each(surveys)):
        settings = edges, unit, UNFITTED, Search(1), progress.part(0), covariates
        alone.append(fit_stock(*cores, *settings, surveys[start] if number in paired else None))  # type: ignore[call-arg]
    bases, table = min((len(alone[each].changes) for each in paired), default=0), []
    notes = [
        replace(note, text=f"{name}: {note.text}")
        for name, stock in zip(times.names, alone)
        for note in stock.notes
        if not any(e.text in note.text for own in (*stock.parts, stock) for e in own.main.notes)
    ]
    for number, own in enumerate(zip(*((*each.parts, each) for each in alone))):
        asked = replace(options, transform=options.transform or (None if options.given else "none"))
        if number < len(alone[0].parts):
            asked = replace(asked, minimum=options.minimum and 0.0)
        when = times.take(np.repeat(range(len(own)), [len(each.samples) for each in own]))
        samples = joined([each.samples for each in own])
        joint = fit_in_time(samples, when, asked, search, covariates, progress.part(0))
        changes = [own[each].changes[:bases] for each in nearest]
        if not surveyed:
            bare = replace(samples, table=None, covariates=None)
            plain = fit_in_time(bare, when, FitOptions("none"), progress=progress.part(0))
            pairs = (plain.at(at.take([0, each])).change() for each in range(1, len(nearest)))
            like = own[-1].changes[0]
            changes = [(), *((replace(like, parts=(e, *like.parts[1:])),) for e in pairs)]
        table.append(
            [
                replace(own[each], main=joint.at(at.take([layer])), changes=changes[layer])
                for layer, each in enumerate(nearest)
            ]
        )
    *before, last = (replace(whole, parts=tuple(parts)) for *parts, whole in zip(*table))
    known = last.weighing, last.main, last.correction, last.shared, (*notes, *joint.notes)
    return StockSeries(*known, last.changes, last.parts, tuple(before), at)
