"""The six ways of using a soil map, each built from the same parts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...data.transforms import NO_TRANSFORM
from ...model.variogram import Structure, VariogramModel
from ...runtime import SILENT, Note, Progress, examples, tr, warning
from ..kriging.kriger import Kriger
from ..kriging.options import FitOptions
from .classification import Classification
from .kriger import SoilKriger
from .membership import Memberships
from .model import (
    CLASS_MEANS,
    METHODS,
    PUBLISHED,
    REFINED,
    STRATIFIED_POOLED,
    SoilMapModel,
)
from .refinement import Refiner
from .relations import Relations
from .sharing import borrows, share, share_as_saved
from .strata import ClassMean, KrigedStratum, Stratum
from .stratification import Setting, Stratification
from .survey import MappedSurvey
from .variograms import POOLED, WHOLE, UnitVariogram


class Methods:
    """Builds any method, sharing the fits that they have in common.

    `ordinary` kriges the survey without the map, and lends the units its transform, drift and
    search. If its variogram was given, they use that too, unless their own were `saved`. `judge`
    classifies the lines, and `rival` fits the best kriging without the map, when either is needed.
    """

    def __init__(
        self,
        survey: MappedSurvey,
        ordinary: Kriger,
        options: FitOptions,
        saved: SoilMapModel | None,
        judge: Callable[[Progress], Classification],
        rival: Callable[[Progress], Kriger],
    ) -> None:
        model = replace(ordinary.model, mean=None, average=())
        if saved:
            model = replace(model, variogram=saved.whole)
        elif not options.given:
            # Without the map, errors are large along its lines, which is no evidence within units.
            model = replace(model, local_variance=bool(options.local_variance), local_weight=1.0)
        # A unit is kriged on into its uncertainty zones, where a trend through a few neighbours
        # swings wildly. So one that comes with a fitted model is fitted to the whole unit.
        whole, search = ordinary, ordinary.search
        asked = saved.whole_drift if saved else bool(model.trend) and not options.given
        self.whole_drift = asked and not (
            search.whole_drift or search.takes_all(len(survey.samples))
        )
        if model != ordinary.model or survey.samples.table or self.whole_drift:
            search = replace(search, whole_drift=search.whole_drift or self.whole_drift)
            whole = Kriger(survey.samples, model, search, ordinary.covariates)
        stratum = KrigedStratum(whole, np.arange(len(survey.samples)), survey.serving)
        self.survey, self.setting = survey, Setting(survey, stratum, options, saved)
        self._ordinary, self._judge, self._rival = whole if saved else ordinary, judge, rival
        self._classification: Classification | None = None
        self._layouts: dict[bool, Stratification] = {}

    def classification(self, progress: Progress = SILENT) -> Classification:
        self._classification = self._classification or self._judge(progress)
        return self._classification

    def layout(self, typed: bool, progress: Progress) -> Stratification:
        """Unless the lines are `typed`, every one is taken as sharp and accurate."""
        if typed not in self._layouts:
            lines = self.classification(progress).delineations if typed else ()
            relations = Relations(len(self.survey.unit_map.units), lines)
            self._layouts[typed] = Stratification(self.setting, relations, progress)
        return self._layouts[typed]

    def build(self, method: str, progress: Progress = SILENT) -> SoilKriger:
        options, saved, samples = self.setting.options, self.setting.saved, self.survey.samples
        typed, refined = method in (REFINED, PUBLISHED), method == REFINED
        layout = self.layout(typed, progress.part(0.35 * typed))
        if method == CLASS_MEANS:
            return self._class_means(layout)
        kriger = self._apart(method, layout, progress.part(0.3) if refined else progress.rest())
        if refined and saved and saved.shared:
            return share_as_saved(kriger, saved.shared, options, progress.rest())
        if refined and not options.given and borrows(samples, options):
            kriger = replace(kriger, without_map=self._rival(progress.part(0.15)))
            return share(kriger, options, progress.rest())
        if samples.table:
            return kriger.noting(warning(tr("The model makes no use of the covariates.")))
        text = tr("With a drift, a fitting method or fixed parameters, units stay apart.")
        return kriger.noting(Note(text)) if refined and not options.given else kriger

    def _apart(self, method: str, layout: Stratification, progress: Progress) -> SoilKriger:
        """Each unit with a kriger of its own."""
        refiner, notes = None, self._saved_notes(method)
        if method == REFINED and layout.in_zone.any():
            refiner = Refiner(layout, progress.rest())
            strata, variograms, pooled = refiner.result.strata, refiner.variograms, refiner.pooled
            text = tr(
                "{count} samples lie in uncertainty zones and help to place the boundaries; "
                "{clear} of them are clearly of one soil."
            )
            notes.append(Note(text.format(count=len(refiner.sites), clear=refiner.clear)))
        else:
            variograms, pooled = layout.variograms(method, layout.within, progress)
            strata = layout.strata(variograms)
            if layout.in_zone.any():
                text = tr(
                    "{count} samples lie in uncertainty zones and are left out, but for {kept} in "
                    "units that would otherwise have too few."
                )
                notes.append(Note(text.format(count=layout.in_zone.sum(), kept=layout.kept.sum())))
        notes += self._notes(strata, variograms, method != STRATIFIED_POOLED)
        progress.update(1)
        return self._kriger(method, layout, strata, variograms, pooled.model, notes, refiner)

    def _kriger(
        self,
        method: str,
        layout: Stratification,
        strata: Sequence[Stratum],
        variograms: Sequence[UnitVariogram],
        pooled: VariogramModel,
        notes: Sequence[Note],
        refiner: Refiner | None = None,
    ) -> SoilKriger:
        whole = self.setting.whole.kriger
        model, memberships = whole.model, layout.memberships
        if pooled != model.variogram:
            fitting = tr("pooled within the units of a soil map")
            model = replace(model, variogram=pooled, fitting=fitting)
        if method == CLASS_MEANS:
            model = replace(model, transform=NO_TRANSFORM, trend=0, covariates=())
            memberships = Memberships(self.survey.unit_map, layout.relations, eased_edge=False)
        text = tr("Pooled within-unit variogram: {formula}").format(formula=pooled.text(4))
        judged = self.classification().notes if method in (REFINED, PUBLISHED) else ()
        parts = self, self._ordinary, layout, memberships, strata, variograms, refiner
        kriger = SoilKriger(whole.samples, model, whole.search, method, *parts, whole.covariates)
        return kriger.noting(*judged, Note(text), *notes)

    def _saved_notes(self, method: str) -> list[Note]:
        saved, units = self.setting.saved, self.survey.unit_map.units
        if saved is None:
            return []
        notes = [Note(tr("The units' variograms and the delineations are the model file's."))]
        if saved.method != method:
            text = tr(
                "The model file was fitted with the method '{saved}', and is used with '{method}'."
            )
            titles = {"saved": tr(METHODS[saved.method]), "method": tr(METHODS[method])}
            notes.append(warning(text.format(**titles)))
        text = tr("Units that the model file lacks take its pooled variogram: {units}.")
        return notes + self._listed(np.array([it not in saved.variograms for it in units]), text)

    def _class_means(self, layout: Stratification) -> SoilKriger:
        survey, samples = self.survey, self.survey.samples
        overall = float(samples.values.var(ddof=min(len(samples) - 1, 1)))
        within = survey.anova.within_mean_square
        within = overall if np.isnan(within) else within
        whole = ClassMean(np.arange(len(samples)), samples, overall)
        strata = [
            ClassMean(np.flatnonzero(survey.units == unit), samples, within, whole)
            if count
            else whole
            for unit, count in enumerate(survey.counts)
        ]
        text = tr("Units without samples take the mean of the whole survey: {units}.")
        notes = self._listed(survey.counts == 0, text)
        pooled = VariogramModel((Structure("nugget", max(within, 1e-99)),))
        return self._kriger(CLASS_MEANS, layout, [*strata, whole], (), pooled, notes)

    def _notes(
        self, strata: Sequence[KrigedStratum], variograms: Sequence[UnitVariogram], borrowed: bool
    ) -> list[Note]:
        whole, counts = self.setting.whole, self.survey.counts
        empty = np.array([stratum is whole for stratum in strata[:-1]])
        sources = np.array([each.source for each in variograms])
        limits = self.survey.units[self.survey.serving.observations.intervals]
        warned = [
            (empty, tr("Units without samples are kriged from the whole survey: {units}.")),
            (
                ~empty & (counts == 0),
                tr(
                    "Units without samples are kriged from the units that they grade into: {units}."
                ),
            ),
            (
                ~empty & (sources == WHOLE),
                tr(
                    "No variogram could be fitted within units, so these use the whole survey's: "
                    "{units}."
                ),
            ),
            (
                np.bincount(limits + 1, minlength=len(strata))[1:] > 0.9 * counts,
                tr(
                    "In these units nearly every sample lies beyond a limit or on a bound. How far "
                    "beyond is unknown, and the prediction intervals there may be too narrow: "
                    "{units}."
                ),
            ),
            (
                np.array([each.kriger.drift.size < whole.kriger.drift.size for each in strata]),
                tr("Units whose samples cannot support the drift are kriged without it: {units}."),
            ),
        ]
        text = tr("Units with too few samples for a variogram borrow the pooled one: {units}.")
        notes = self._listed(~empty & (sources == POOLED) & borrowed, text, warn=False)
        return notes + [note for each in warned for note in self._listed(*each)]

    def _listed(self, marked: np.ndarray, text: str, warn: bool = True) -> list[Note]:
        units = [label for label, mark in zip(self.survey.unit_map.units, marked) if mark]
        return [Note(text.format(units=examples(units, 20)), warn)] if units else []
