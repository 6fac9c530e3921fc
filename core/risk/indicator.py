"""Indicator kriging: each event is coded 0 or 1, and kriged with a variogram of its own."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from ..advice.automatic import fit_model
from ..advice.kriging import fit_kriging
from ..advice.options import FitOptions
from ..data.samples import Samples, merge_coincident, require_only
from ..geometry.search import Search
from ..geometry.supports import POINT, Support
from ..kriging.prediction import Prediction
from ..kriging.predictor import Covariates
from ..parsing.labels import clean_labels
from ..prediction.kriger import Kriger
from ..runtime import SILENT, InputError, Note, Progress, examples, tr, warning
from ..variogram.kriging_model import KrigingModel
from ..variogram.model import VariogramModel
from .calibration import INDICATOR_DOUBT
from .chances import ChanceKriger, Chances
from .indicator_model import IndicatorModel
from .thresholds import (
    FEWEST_ON_A_SIDE,
    Corrections,
    check_thresholds,
    distinct,
    exceedances,
    in_order,
    summing_to_one,
)

MOST_CLASSES = 30
# Measurement errors are in the field's units, and a mean does not tell what share lies above.
_TAKEN = "covariates table barriers"


def threshold_indicators(rows: Samples, thresholds: Sequence[float]) -> list[Samples]:
    """For each threshold, the share of each site's samples that exceed it."""
    require_only(tr("Indicator kriging"), _TAKEN, rows)
    return [merge_coincident(rows.with_values(rows.values > each))[0] for each in thresholds]


def class_indicators(
    rows: Samples, entries: Sequence[object], field: str = ""
) -> tuple[list[str], list[Samples], list[Note]]:
    """The classes in order, and for each the share of each site's samples that belong to it."""
    require_only(tr("Indicator kriging"), _TAKEN, rows)
    labels, found = clean_labels(entries)
    notes, known = list(found), labels != ""
    names, counts = np.unique(labels[known], return_counts=True)
    if len(names) > min(MOST_CLASSES, max(known.sum() / 2, 2)):
        raise InputError(
            tr("The field '{field}' has {count} different values, too many for classes.").format(
                field=field, count=len(names)
            ),
            tr("For measurements, give one or more thresholds. For classes, merge the rare ones."),
        )
    if len(names) < 2:
        raise InputError(
            tr("The field '{field}' has fewer than two classes.").format(field=field),
            tr("There is no variation to model. Check that the right field is chosen."),
        )
    if not known.all():
        text = tr("Dropped, without a class: {count} (feature ids {ids}).")
        notes.append(Note(text.format(count=int((~known).sum()), ids=examples(rows.ids[~known]))))
    if counts.min() < FEWEST_ON_A_SIDE:
        text = tr("These classes have under 10 samples, so their probabilities are rough: {names}.")
        notes.append(warning(text.format(names=examples(names[counts < FEWEST_ON_A_SIDE]))))
    # Codes sort as numbers: 2 before 10.
    ordered = sorted(names.tolist(), key=lambda name: (name.isdigit() * len(name), name))
    indicators = [
        merge_coincident(rows.with_values(labels == name).take(known))[0] for name in ordered
    ]
    return ordered, indicators, notes


class IndicatorKriger(ChanceKriger):
    """A kriger for each of `thresholds` or, without them, for each of `classes`.

    Over a block or polygon a probability is the expected share of its area, not the chance of its
    mean. The estimate, its variance and its limits are those of the first event, as kriged.
    """

    usual_doubt = INDICATOR_DOUBT

    def __init__(
        self,
        krigers: Sequence[Kriger],
        thresholds: Sequence[float] = (),
        classes: Sequence[str] = (),
    ) -> None:
        self.krigers, self.thresholds, self.classes = krigers, tuple(thresholds), tuple(classes)
        first = krigers[0]
        self.samples, self.model = first.samples, first.model
        self.search, self.covariates = first.search, first.covariates

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> Chances:
        parts = [(each, progress.part(1 / len(self.krigers))) for each in self.krigers]
        found = [each.krige(points, support, part, covariates) for each, part in parts]
        return self._chances(found, support)

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Chances:
        parts = [(each, progress.part(1 / len(self.krigers))) for each in self.krigers]
        return self._chances([each.leave_one_out(chosen, part, radii) for each, part in parts])

    def outcomes(self, chosen: np.ndarray) -> np.ndarray:
        return np.column_stack([each.samples.values[chosen] for each in self.krigers])

    def proper(self, raw: np.ndarray) -> np.ndarray:
        return in_order(raw, self.thresholds) if self.thresholds else summing_to_one(raw)

    def events(self, name: str) -> list[str]:
        return events_of(name, self.thresholds, self.classes)

    def to_json(self) -> str:
        models = tuple(each.model for each in self.krigers)
        calibrated = bool(self.calibrations)
        return IndicatorModel(models, self.thresholds, self.classes, calibrated).to_json()

    def _chances(self, found: Sequence[Prediction], support: Support = POINT) -> Chances:
        raw = np.column_stack([each.score for each in found])
        raw[np.isnan(raw).any(axis=1)] = np.nan
        proper, variances = self.proper(raw), np.column_stack([a.score_variance for a in found])
        share, variance = proper[:, 0], variances[:, 0]
        events: Counter[str] = Counter()
        for each in found:
            events |= each.events
        return Chances(
            share,
            variance,
            events=events,
            probabilities=self.calibrated(proper, variances, support),
            variances=variances,
            corrections=Corrections.between(raw, proper),
            quantile=lambda deviate: (share + deviate * np.sqrt(variance)).clip(0, 1),
        )


def events_of(name: str, thresholds: Sequence[float], classes: Sequence[str]) -> list[str]:
    return exceedances(name, thresholds) + [f"{name} = {each}" for each in classes]


def fit_indicator_models(
    indicators: Sequence[Samples], events: Sequence[str], options: FitOptions, progress: Progress
) -> tuple[IndicatorModel, list[Note]]:
    # A trend in a probability soon leaves 0 to 1, so none is taken unasked.
    options = replace(options, transform="none", trend=options.trend or 0)
    fits = [fit_model(each, options, progress.part(1 / len(events))) for each in indicators]
    notes = [
        replace(note, text=f"{event}: {note.text}")
        for event, fitted in zip(events, fits)
        for note in fitted.notes
    ]
    return IndicatorModel(tuple(each.model for each in fits), calibrated=True), notes


def fit_indicators(
    samples: Samples,
    thresholds: Sequence[float] = (),
    model: IndicatorModel | KrigingModel | VariogramModel | FitOptions | str | Path | None = None,
    search: Search | None = None,
    covariates: Covariates | None = None,
    progress: Progress = SILENT,
    *,
    classes: Sequence[object] | None = None,
    calibrate: bool | None = None,
) -> IndicatorKriger:
    """Its predictions have `probabilities` of exceeding each threshold, or else of each class.

    `classes` has each sample's label; by default its value. `model` is one for all indicators, a
    model file, which also brings its thresholds, or the options for fitting one to each. Unless
    `calibrate` says otherwise, fitted models are calibrated, and a file's as when it was saved.
    """
    require_only("fit_indicators", _TAKEN, samples)
    model = IndicatorModel.load(model) if isinstance(model, (str, Path)) else model
    model = KrigingModel(model) if isinstance(model, VariogramModel) else model
    model = IndicatorModel.of_variable(model) if isinstance(model, KrigingModel) else model
    thresholds = distinct(thresholds) or getattr(model, "thresholds", ())
    if classes is not None and (thresholds or len(classes) != len(samples)):
        raise InputError(
            tr("Classes need a label for each sample, and no thresholds."),
            tr("Give either the thresholds or the labels."),
        )
    names: list[str] = []
    if thresholds:
        notes = check_thresholds(thresholds, samples.values)
        indicators = threshold_indicators(samples, thresholds)
    else:
        labels = samples.values.tolist() if classes is None else classes
        names, indicators, notes = class_indicators(samples, labels, "z")
    if not isinstance(model, IndicatorModel):
        events, options = events_of("z", thresholds, names), model or FitOptions()
        model, reasons = fit_indicator_models(indicators, events, options, progress.part(0.9))
        notes += reasons
    return indicator_kriger(
        indicators, thresholds, names, model, search, covariates, calibrate, progress.rest(), notes
    )


def indicator_kriger(
    indicators: Sequence[Samples],
    thresholds: Sequence[float],
    classes: Sequence[str],
    model: IndicatorModel,
    search: Search | None,
    covariates: Covariates | None,
    calibrate: bool | None,
    progress: Progress,
    notes: Sequence[Note] = (),
) -> IndicatorKriger:
    """Stabilised and validated, from indicators that have their models."""
    krigers = []
    for samples, each in zip(indicators, model.of_events([*thresholds, *classes])):
        krigers.append(fit_kriging(samples, each, search, covariates, progress.part(0)))
        search = krigers[0].search
    result = IndicatorKriger(krigers, thresholds, classes)
    result.notes = (*notes, *dict.fromkeys(note for each in krigers for note in each.notes))
    return result.validated(model.calibrated if calibrate is None else calibrate, progress)
