"""The six ways of using a soil map, each built from the same parts."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from ..advice.options import FitOptions
from ..data.transforms import NO_TRANSFORM, Transform
from ..prediction.kriger import Kriger
from ..runtime import SILENT, InputError, Note, Progress, examples, tr, warning
from ..variogram.model import Structure, VariogramModel
from .delineation import Delineation
from .kriger import SoilKriger
from .membership import Memberships
from .model import (
    CLASS_MEANS,
    METHODS,
    PUBLISHED,
    REFINED,
    STRATIFIED_POOLED,
    STRATIFIED_STANDARDIZED,
    SoilMapModel,
)
from .refinement import Refiner
from .relations import Relations
from .sharing import borrows, share, share_as_saved
from .strata import ClassMean, KrigedStratum, Stratum
from .stratification import Setting, Stratification
from .survey import MappedSurvey
from .variograms import POOLED, WHOLE, UnitVariogram


def whole_survey_options(options: FitOptions, transform: Transform) -> FitOptions:
    """A quick fit for the land without units. The units stand in for a trend not asked for."""
    return replace(
        options,
        transform=transform.name,
        trend=options.trend or 0,
        shapes=options.shapes or ("" if options.held else "exponential"),
        method=options.method or ("reml" if options.estimator == "matheron" else None),
    )


class Methods:
    """Builds any method, sharing the fits that they have in common.

    `ordinary` kriges the survey without the map, and lends the units its transform, drift and
    search. If its variogram was `given`, they use that too, unless their own were `saved`.
    `rival` gives the best kriging without the map, if that is another.
    """

    def __init__(
        self,
        survey: MappedSurvey,
        delineations: Sequence[Delineation],
        ordinary: Kriger,
        options: FitOptions | None = None,
        given: bool = False,
        progress: Progress = SILENT,
        saved: SoilMapModel | None = None,
        rival: Callable[[], Kriger] | None = None,
    ) -> None:
        options = options or FitOptions()
        survey = replace(survey, transform=ordinary.model.transform)
        self.survey, self.delineations, self._progress = survey, delineations, progress.part(0)
        self._rival = rival or (lambda: ordinary)
        model = replace(ordinary.model, mean=None)
        if not given:
            # Without the map, errors are large along its lines, which is no evidence within units.
            model = replace(model, local_variance=bool(options.local_variance))
        whole = Kriger(survey.samples, model, ordinary.search, ordinary.covariates)
        stratum = KrigedStratum(whole, np.arange(len(survey.samples)), survey.samples)
        self.setting = Setting(survey, stratum, options, given, saved)

    @cached_property
    def typed(self) -> Stratification:
        relations = Relations(len(self.survey.unit_map.units), self.delineations)
        return Stratification(self.setting, relations, self._progress)

    @cached_property
    def plain(self) -> Stratification:
        """Every line taken as sharp and accurate."""
        relations = Relations(len(self.survey.unit_map.units))
        return Stratification(self.setting, relations, self._progress)

    def build(self, method: str, progress: Progress = SILENT) -> SoilKriger:
        setting, samples = self.setting, self.survey.samples
        saved = setting.saved.shared if setting.saved else None
        if method == REFINED and saved:
            return share_as_saved(self.apart(method, progress.part(0.6)), saved, progress.rest())
        if method == REFINED and not setting.given and borrows(samples, setting.options):
            apart = self.apart(method, progress.part(0.5))
            return share(apart, self._rival(), setting.options, progress.rest())
        kriger = self.apart(method, progress)
        if samples.table and setting.saved:
            note = warning(tr("The model makes no use of the covariates."))
        elif samples.table:
            note = warning(tr("The covariates are not used: only the refined method learns them."))
        elif method == REFINED and not setting.given:
            note = Note(tr("With a drift, a fitting method or fixed parameters, units stay apart."))
        else:
            return kriger
        return replace(kriger, notes=(*kriger.notes, note))

    def apart(self, method: str, progress: Progress = SILENT) -> SoilKriger:
        """Each unit with a kriger of its own."""
        if method not in METHODS:
            raise InputError(
                tr("'{name}' is not a method.").format(name=method),
                tr("Choose from: {choices}.").format(choices=", ".join(METHODS)),
            )
        if method == CLASS_MEANS:
            return self._class_means()
        layout = self.typed if method in (REFINED, PUBLISHED) else self.plain
        within = layout.within
        choose = {
            STRATIFIED_POOLED: lambda _: within.pooled,
            STRATIFIED_STANDARDIZED: within.standardized,
        }
        refined = method == REFINED and layout.in_zone.any()
        if refined and layout.crowded:
            # Provisional: the refiner fits them again, with the samples that it has placed.
            choose[REFINED] = within.standardized
        variograms = layout.variograms(choose.get(method, within.own), progress.part(0.5))
        if method == STRATIFIED_POOLED and self.setting.saved:
            variograms = [layout.pooled] * len(variograms)
        refiner, notes = None, self._saved_notes(method)
        if refined:
            refiner = Refiner(layout, variograms, progress.rest())
            strata, variograms, within = refiner.result.strata, refiner.variograms, refiner.within
            text = tr(
                "{count} samples lie in uncertainty zones and help to place the boundaries; "
                "{clear} of them are clearly of one soil."
            )
            notes.append(Note(text.format(count=len(refiner.sites), clear=refiner.clear)))
        else:
            strata = layout.strata(variograms)
            if layout.in_zone.any():
                text = tr(
                    "{count} samples lie in uncertainty zones and are left out, but for {kept} in "
                    "units that would otherwise have too few."
                )
                notes.append(Note(text.format(count=layout.in_zone.sum(), kept=layout.kept.sum())))
        pooled = layout.pooled if self.setting.given else within.pooled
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
        parts = layout, memberships, strata, variograms, refiner, whole.covariates
        return SoilKriger(whole.samples, model, whole.search, method, *parts, (Note(text), *notes))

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

    def _class_means(self) -> SoilKriger:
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
        return self._kriger(CLASS_MEANS, self.plain, [*strata, whole], (), pooled, notes)

    def _notes(
        self, strata: Sequence[KrigedStratum], variograms: Sequence[UnitVariogram], borrowed: bool
    ) -> list[Note]:
        whole = self.setting.whole
        empty = np.array([stratum is whole for stratum in strata[:-1]])
        sources = np.array([each.source for each in variograms])
        level = np.array([each.kriger.drift.size < whole.kriger.drift.size for each in strata[:-1]])
        text = tr("Units without samples are kriged from the whole survey: {units}.")
        notes = self._listed(empty, text)
        text = tr("Units without samples are kriged from the units that they grade into: {units}.")
        notes += self._listed(~empty & (self.survey.counts == 0), text)
        text = tr("Units with too few samples for a variogram borrow the pooled one: {units}.")
        notes += self._listed(~empty & (sources == POOLED) & borrowed, text, warn=False)
        text = tr(
            "No variogram could be fitted within units, so these use the whole survey's: {units}."
        )
        notes += self._listed(~empty & (sources == WHOLE), text)
        text = tr("Units whose samples cannot support the drift are kriged without it: {units}.")
        return notes + self._listed(level, text)

    def _listed(self, marked: np.ndarray, text: str, warn: bool = True) -> list[Note]:
        units = [label for label, mark in zip(self.survey.unit_map.units, marked) if mark]
        return [Note(text.format(units=examples(units, 20)), warn)] if units else []
