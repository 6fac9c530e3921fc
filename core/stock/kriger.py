"""Stocks in t/ha: summed down each profile first, and then kriged.

Summing first carries the correlation between depths, and between content and density, whatever it
is. Kriging an area as a whole carries that between places.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..advice.automatic import fit_model
from ..advice.kriging import fit_kriging
from ..advice.options import FitOptions
from ..data.samples import Samples
from ..depth.horizons import Horizons
from ..depth.intervals import layers_of
from ..geometry.search import Search
from ..geometry.supports import POINT, Support
from ..kriging.prediction import DEVIATES, Prediction
from ..kriging.predictor import Predictor
from ..kriging.scores import scores_of
from ..prediction.kriger import Kriger
from ..prediction.means import holding_estimates
from ..runtime import SILENT, Note, Progress, tr
from ..variogram.kriging_model import KrigingModel
from .cautious import cautious_variogram
from .cores import USUAL_DENSITY, Cores
from .density import ASSUMED_ERROR, Weighing

_FEW = 300


@dataclass(frozen=True, eq=False)
class StockKriger(Predictor):
    """The product of `main` and of any `correction` for the density, whose errors are independent.

    `shared` is the relative variance of an error that all places have in common. `samples` and
    validation are those of `main`. The layers are any `parts` of the interval, and then all of it.
    """

    weighing: Weighing
    main: Kriger
    correction: Predictor | None
    shared: float
    notes: tuple[Note, ...] = ()
    parts: tuple[StockKriger, ...] = ()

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
    ) -> Prediction:
        share = 1 / len(self.layers)
        found = self.main.krige(points, support, progress.part(share), covariates)
        summary, relative = found.summarised().copy(), np.full(len(points), self.shared)
        if self.correction:
            factor = self.correction.krige(points, support, progress.part(0))
            summary *= factor.estimate[:, None]
            summary[:, 1] *= factor.estimate
            relative += factor.variance / factor.estimate**2
        summary = _widened(summary, relative * (summary[:, 0] ** 2 + summary[:, 1]))
        parts = [
            each.krige(points, support, progress.part(share), covariates) for each in self.parts
        ]
        summary = adding_up([each.summarised() for each in parts], summary, 0).clip(0)
        summary = summary if support.is_point else holding_estimates(summary)
        return Prediction(summary[:, 0], summary[:, 1], events=found.events, summary=summary)

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Prediction:
        return self.main.leave_one_out(chosen, progress, radii)


def _widened(summary: np.ndarray, variance: np.ndarray) -> np.ndarray:
    """A stock's summary with a further, independent error. No stock is negative."""
    middle = summary[:, 2 + len(DEVIATES) // 2, None]
    widths = np.hypot(summary[:, 2:] - middle, np.sqrt(variance)[:, None] * DEVIATES)
    quantiles = middle + np.sign(DEVIATES) * widths
    return np.column_stack([summary[:, 0], summary[:, 1] + variance, quantiles]).clip(0)


def adding_up(parts: Sequence[np.ndarray], whole: np.ndarray, column: int) -> np.ndarray:
    """The summaries of the parts and the whole, place by place, with parts that sum to the whole.

    Each is kriged by itself. The gap is shared out in proportion to a `column` of the summaries.
    """
    table = np.stack([*parts, whole], axis=1)
    shares = table[:, :-1, column] + 1e-100
    gaps = np.nan_to_num(whole[:, 0] - table[:, :-1, 0].sum(axis=1))
    shifts = np.nan_to_num(gaps[:, None] * shares / shares.sum(axis=1, keepdims=True))
    table[:, :-1] += shifts[:, :, None] * (np.arange(whole.shape[1]) != 1)
    return table.reshape(-1, whole.shape[1])


def fit_stock(
    content: Horizons,
    density: Horizons | float = USUAL_DENSITY,
    stones: Horizons | None = None,
    interval: Sequence[float] = (0.0, 30.0),
    unit: str = "g/kg",
    model: KrigingModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    progress: Progress = SILENT,
) -> StockKriger:
    """Content × bulk density × (1 − stones) over an `interval` in cm, in t/ha.

    `content` is of the fine earth, in g/kg, % or mg/kg. `density` is that of the fine earth in
    g/cm³, on any of the profiles and on intervals of its own, or else one number that is assumed.
    `stones` are in % of the volume. `model` is as for `fit_kriging`.
    """
    cores, pairs = Cores.of(content, density, stones, unit), [*zip(interval, interval[1:])]
    pairs += [(interval[0], interval[-1])] * (len(pairs) > 1)
    *parts, whole = (
        krige_stock(Weighing.of(cores, each), model, search, progress.part(1 / len(pairs)))
        for each in pairs
    )
    return replace(whole, parts=tuple(parts))


def krige_stock(
    weighing: Weighing,
    model: KrigingModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    progress: Progress = SILENT,
) -> StockKriger:
    samples, completed = weighing.samples, weighing.completed
    notes = [*weighing.cores.notes, *weighing.notes, *completed.notes]
    if len(samples) <= _FEW and (model is None or isinstance(model, FitOptions)):
        model, reasons = _cautious_model(samples, model, progress.part(0.8))
        notes += reasons
    main = fit_kriging(samples, model, search, progress=progress.rest(0.1))
    return StockKriger(
        weighing,
        main,
        _correction(weighing, progress.rest()) if weighing.needs_correction else None,
        completed.shared + (ASSUMED_ERROR * weighing.assumed_share) ** 2,
        (*notes, *main.notes),
    )


def _cautious_model(
    samples: Samples, options: FitOptions | None, progress: Progress
) -> tuple[KrigingModel, list[Note]]:
    """The automatic model, with a variogram that allows for how little the samples say of it."""
    fitted = fit_model(samples, options, progress)
    model = fitted.model
    if not model.variogram.isotropic or (options and (options.shapes or options.fixed)):
        return model, list(fitted.notes)
    scores = scores_of(fitted.trial.samples, model.transform, model.even_errors)
    variogram = cautious_variogram(scores, progress.part(0), model.trend)
    method = tr("REML with weak priors that keep the nugget and the sill from zero")
    text = tr(
        "The variogram is {formula}, by {method}: from so few profiles a plain fit gives parcels "
        "limits that are too narrow."
    )
    note = Note(text.format(formula=variogram.text(3), method=method))
    return replace(model, variogram=variogram, fitting=method), [*fitted.reasons.values(), note]


def _correction(weighing: Weighing, progress: Progress) -> Predictor:
    """Of the ratio of the stock with the measured density to that by the rule."""
    kept = weighing.weighed
    shares, ruled = weighing.shares[kept], weighing.ruled.stocks[kept]
    ratios = 1 + (weighing.best.stocks[kept] - ruled) / (shares * ruled).clip(1e-300)
    sites = weighing.cores.content.sites.take(kept).with_values(ratios)
    samples = replace(sites, errors=weighing.scatter * (1 - shares) ** 2)
    return fit_kriging(samples, cautious_variogram(samples, progress))
