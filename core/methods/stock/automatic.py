"""From contents, densities and stones to a predictor of stocks in one call."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from ...kriging.predictor import Covariates
from ...model.formula import parse_formula
from ...model.kriging_model import KrigingModel
from ...runtime import SILENT, InputError, Note, Progress, tr, warning
from ...space.search import Search
from ..depth.horizons import Horizons
from ..depth.intervals import interval_name
from ..kriging.fit import fit_kriging
from ..kriging.options import FitOptions
from .change import fit_stock_change, has_densities
from .cores import USUAL_DENSITY, Cores
from .density import ASSUMED_ERROR, Weighing
from .kriger import StockKriger

# For stocks that are only weighed, to be kriged with those of other times.
UNFITTED: Any = parse_formula("nugget(1)")
_PLAIN = FitOptions("none", trend=0, anisotropic=False, level_passes=False, local_variance=False)


def fit_stock(
    content: Horizons,
    density: Horizons | float = USUAL_DENSITY,
    stones: Horizons | None = None,
    interval: Sequence[float] = (0.0, 30.0),
    unit: str = "g/kg",
    model: KrigingModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    progress: Progress = SILENT,
    covariates: Covariates | None = None,
    earlier: Sequence[Any] | None = None,
) -> StockKriger:
    """Krige the mass of carbon or a nutrient down to a depth, in t/ha.

    content: `Horizons` of its share of the fine earth, with any covariates, detection limits,
        errors, barriers and bulks.
    density: of the fine earth in g/cm³, as `Horizons` on any of the profiles and on intervals of
        their own; or one number that is assumed, by default 1.3, with a standard error of 15 %.
    stones: `Horizons` in % of the volume; by default there are none.
    interval: its top and bottom in cm; default (0, 30). More edges, such as (0, 30, 100), give a
        layer for each interval and a last one for the whole, to which the others add up.
    unit: that of the content, such as g/kg (the default), % or mg/kg.
    model, search, covariates: as for `fit_kriging`, of the stocks: bounds are in t/ha.
    progress: hears of the work and may cancel it.
    earlier: the content, density, stones and unit of an earlier survey, or the first few of them;
        default None.

    Returns a `Predictor`. A prediction's `columns(confidence, hectares)` has the totals of areas in
    t, and any change since the earlier survey. In each profile, 100 × Σ content × density ×
    (1 − stones) × thickness is summed down equal-area splines, and those sums are kriged.

    >>> sites = np.array([(x, y) for x in range(0, 400, 100) for y in range(0, 300, 100)])
    >>> carbon = Horizons(sites, [0] * 12, [30] * 12, 20 + sites[:, 0] / 50 + sites[:, 1] / 100)
    >>> fit_stock(carbon, 1.2, interval=(0, 10, 30)).predict([(0, 0)]).estimate.round(1)
    array([24., 48., 72.])
    """
    options, pairs = FitOptions.of(model), [*zip(interval, interval[1:])]
    if len(pairs) > 1 and options.given and model is not UNFITTED:
        raise InputError(
            tr("A model is given, but the stock of each interval needs its own."),
            tr("Ask for one interval, or leave the model to be fitted."),
        )
    cores = Cores.of(content, density, stones, unit, progress.part(0))
    before = Cores.of(*earlier, progress=progress.part(0)) if earlier else None  # type: ignore[misc]
    weighings = [Weighing.of(cores, each) for each in pairs * (len(pairs) > 1)]
    weighings.append(Weighing.of(cores, (interval[0], interval[-1])))
    # The bounds and the mean of the whole say no more of a part than that it is not negative.
    partial = replace(options, mean=None, minimum=options.minimum and 0.0)
    layers, notes = [], list(cores.notes)
    for each in progress.each(weighings):
        whole, part = each is weighings[-1], progress.part(0)
        stock = _fit_interval(each, options if whole else partial, search, covariates, part)
        layers.append(_with_changes(stock, before, part) if before else stock)
        notes += _labelled("" if whole else interval_name(each.top, each.bottom), layers[-1].notes)
    if before:
        notes += _labelled(tr("Earlier survey"), before.notes)
        if not 1 / 4 <= before.content.values.mean() / cores.content.values.mean() <= 4:
            text = tr("The contents of the two surveys differ over fourfold. Check their units.")
            notes.append(warning(text))
    return replace(layers[-1], parts=tuple(layers[:-1]), notes=tuple(dict.fromkeys(notes)))


def _fit_interval(
    weighing: Weighing,
    options: FitOptions,
    search: Search | None,
    covariates: Covariates | None,
    progress: Progress,
) -> StockKriger:
    samples, completed, correction = weighing.samples, weighing.completed, None
    if covariates and samples.known is None:
        samples = replace(samples, covariates=covariates(samples.points))
    if weighing.needs_correction and np.ptp(weighing.ratios.values) > 1e-9:
        correction = fit_kriging(weighing.ratios, _PLAIN, progress=progress.part(0.2))
        lacking = 1 - weighing.shares[np.isfinite(completed.stocks)]
        factors = 1 + lacking * (correction.predict(samples.points).estimate - 1)
        samples = replace(samples, values=samples.values * factors)
    main = fit_kriging(samples, options, search, covariates, progress.rest())
    shared = completed.shared + (ASSUMED_ERROR * weighing.assumed_share) ** 2
    notes = *weighing.notes, *completed.notes, *main.notes
    return StockKriger(weighing, main, correction, shared, notes)


def _with_changes(stock: StockKriger, before: Cores, progress: Progress) -> StockKriger:
    """At a fixed depth and, where the densities allow, on equivalent soil mass."""
    later = stock.weighing
    earlier = Weighing.of(before, (later.top, later.bottom))
    bases, notes = [False, True], _labelled(tr("Earlier survey"), earlier.notes)
    if not has_densities(earlier, later):
        bases.pop()
        notes.append(Note(tr("Equivalent soil mass needs the bulk density of both surveys.")))
    changes = tuple(fit_stock_change(earlier, later, each, progress) for each in bases)
    notes += [note for each in changes for note in each.notes]
    return replace(stock, changes=changes, notes=(*stock.notes, *notes))


def _labelled(label: str, notes: Sequence[Note]) -> list[Note]:
    return [replace(note, text=f"{label}: {note.text}") if label else note for note in notes]
