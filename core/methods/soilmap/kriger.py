"""Predicts from strata, by each place's memberships."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...assessment.assessment import assessment_of
from ...assessment.cross_validation import allowance
from ...assessment.folds import Scheme
from ...data.samples import Samples, as_points, on_exact_sites
from ...data.table import rows_in
from ...kriging.predictor import Covariates, Predictor
from ...model.kriging_model import KrigingModel
from ...model.prediction import Prediction
from ...runtime import SILENT, InputError, Note, Progress, tr
from ...space.search import Search
from ...space.supports import POINT, Area, Support
from .areas import Areas
from .comparison import SoilMapAssessment, judge_help, validated
from .delineation import INACCURATE
from .membership import Memberships, Shares
from .mixture import Components, Mixed, Predict, blend, joined, mix, unseen
from .model import CLASS_MEANS, PUBLISHED, SharedModel, SoilMapModel
from .refinement import Refined, Refiner
from .shared import Shared
from .strata import Stratum
from .stratification import Stratification
from .variograms import UnitVariogram


@dataclass(frozen=True, eq=False)
class SoilKriger(Predictor):
    """What `fit_soil_map` returns: a `Predictor` that mixes the units' krigers by their membership.

    Its predictions have `probabilities`: for each of `units`, which are the labels in order, a
    column with the probability that the place is of that soil, NaN beyond the map. For a block or
    a polygon it is the expected share of the area. `method` is the way in which the map is used,
    `model` has the pooled within-unit variogram, and `variograms` each unit's own. `without_map`
    kriges the same samples without the soil map, and `assess` compares the two. `save` writes all
    that was fitted. The other fields are its working parts.
    """

    samples: Samples
    model: KrigingModel
    search: Search
    method: str
    methods: Any
    without_map: Predictor
    layout: Stratification
    memberships: Memberships
    # One for each unit, and a last for unmapped land.
    strata: Sequence[Stratum]
    variograms: Sequence[UnitVariogram]
    refiner: Refiner | None = None
    covariates: Covariates | None = None
    notes: tuple[Note, ...] = ()
    with_probabilities: bool = True
    # The refined method may blend the strata with a kriger that all units share.
    shared: Shared | None = None
    join = staticmethod(joined)

    @property
    def units(self) -> tuple[str, ...]:
        return self.memberships.unit_map.units

    @property
    def set_aside(self) -> bool:
        """Whether a model file leaves the map out, so that estimates are those `without_map`."""
        return bool(self.shared and not self.shared.strata)

    def noting(self, *notes: Note) -> SoilKriger:
        return replace(self, notes=(*self.notes, *notes))

    def assess(
        self,
        places: Any = None,
        independent: Samples | None = None,
        confidence: float = 90.0,
        progress: Progress = SILENT,
        *,
        unit: str = "",
        scheme: Scheme | None = None,
    ) -> SoilMapAssessment:
        """The validation and the verdict, which says whether the soil map helps.

        The arguments are those of `Predictor.assess`, but the only `scheme` is to leave one out;
        samples in uncertainty zones go in up to ten folds. The result also has the validation
        `without_map`, and `compare()` sets the methods side by side.
        """
        if scheme and scheme.kind != "leave_one_out":
            raise InputError(
                tr("A soil map is cross-validated only by leaving one out."),
                tr("Choose that scheme, or give independent samples."),
            )
        places = None if places is None else as_points(places)
        quick, alone = replace(self, with_probabilities=False), independent is None
        ours = validated(quick, independent, progress.part(0.5))
        if alone and self.refiner and not self.set_aside:
            ours = replace(ours, scheme=tr("leave one out; folds in the zones"))
        if alone and not self.layout.setting.options.given:
            ours = replace(ours, optimism=allowance(len(self.samples)))
        plain = validated(self.without_map, independent, progress.part(0.2))
        found = assessment_of(quick, ours, places, confidence, unit, progress.rest(), alone)
        notes = (*found.notes, *self.layout.survey.unmapped_notes(places))
        whole = SoilMapAssessment(ours, found.verdict, notes, without_map=plain, predictor=self)
        return whole.adding([judge_help(ours, plain)])

    def to_json(self) -> str:
        pooled, lines = self.model.variogram, self.layout.relations.delineations
        whole = pooled if self.method == CLASS_MEANS else self.layout.setting.whole.variogram
        displacement = self.refiner.displacement if self.refiner else None
        boundaries = {
            (each.unit_a, each.unit_b): displacement.boundary(number)
            for number, each in enumerate(lines)
            if displacement and each.type == INACCURATE
        }
        variograms, kept = dict(zip(self.units, self.variograms)), None
        if shared := self.shared:
            kept = SharedModel(
                shared.kriger.model,
                shared.weight,
                shared.variance,
                not self.set_aside,
                shared.plain,
            )
        overrides = tuple(each.override for each in lines)
        saved = SoilMapModel(self.method, pooled, whole, variograms, overrides, boundaries, kept)
        saved = replace(saved, whole_drift=self.methods.whole_drift)
        return saved.to_json(self.model)

    def held_out_shares(self, sites: np.ndarray, trained: Refined | None = None) -> Shares:
        """By the map and by the values of other sites: all, or those that were `trained` on."""
        refiner, survey = self.refiner, self.layout.survey
        shares = self.shares(self.samples.points[sites], displaced=False)
        if survey.samples.supports:
            # A bulked sample is the mean over its land, which may be of several units.
            rows = np.flatnonzero(survey.samples.supports.bulked[sites])
            land = survey.land.take(sites[rows])
            land.excess[0] -= land.impurity(self.layout.apart)
            shares = shares.put(rows, land)
        if not refiner:
            return shares
        rows = np.flatnonzero(self.layout.in_zone[sites])
        expected = (trained or refiner.result).expected
        return shares.put(rows, expected.take(np.searchsorted(refiner.sites, sites[rows])))

    def shares(
        self, points: np.ndarray, progress: Progress = SILENT, displaced: bool = True
    ) -> Shares:
        """Unless the boundaries are `displaced` as the samples place them, it is by the ramps."""
        placement, refiner, shifts = self.memberships.place(points, progress), self.refiner, None
        if displaced and refiner and refiner.displacement and refiner.result.course:
            shifts = refiner.displacement.shifts(refiner.result.course, placement, progress)
        return self.memberships.shares(
            placement, shifts, refiner.result.corrections if refiner else {}
        )

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> Prediction:
        shared = self.shared
        common = 1 - (1 - shared.weight) * (1 - shared.plain) if shared else 0.0
        areas = Areas(
            self.layout, lambda nodes: self.shares(nodes, progress), bool(self.refiner), covariates
        )
        if not len(points):
            return Prediction(
                np.zeros(0), np.zeros(0), probabilities=np.zeros((0, len(self.units)))
            )
        if self.set_aside:
            found = self.without_map.krige(points, support, progress, covariates)
            if not self.with_probabilities:
                return found
            shares = areas.shares(points, support)
        elif isinstance(support, Area):
            found, shares = self._polygon(areas, support, progress.part(0))
        else:
            shares = areas.shares(points, support)
            progress.update(0.3)
            entries = max(np.count_nonzero(shares.shares), 1) * len(self._members(self.strata))

            def predict(stratum: Stratum, rows: np.ndarray) -> Prediction:
                part = progress.part(0.7 * len(rows) / entries)
                return stratum.predict(points[rows], support, part, rows_in(covariates, rows))

            parts = self._gather(shares, self.strata, predict, not support.is_point)
            if (self.refiner or shared) and support.is_point:
                self._honour_sites(points, parts)
            found = mix(
                parts, self.layout.apart, self.method == PUBLISHED, support.is_point, common
            )
            if isinstance(found, Mixed) and self.samples.censoring is not None:
                strata: Any = dict.fromkeys([self.strata[-1], *self.strata])
                limits = [each.kriger.limits for each in strata if each.kriger.limits]
                found = found.honouring(limits, points)
        probabilities = shares.probabilities(len(self.units)) if self.with_probabilities else None
        return replace(found, probabilities=probabilities)

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Prediction:
        """A site's value informs neither its kriging nor its memberships.

        `radii` keep its neighbours out of the kriging, but they still help to place the boundary.
        """
        if self.set_aside:
            return self.without_map.leave_one_out(chosen, progress, radii)
        refiner, folds, found = self.refiner, np.full(len(self.samples), -1), []
        if refiner:
            folds[refiner.sites] = refiner.folds()
        for fold in progress.each(np.unique(folds[chosen])):
            rows = np.flatnonzero(folds[chosen] == fold)
            trained = refiner.train(folds[refiner.sites] == fold) if refiner and fold >= 0 else None
            shares, strata = self.held_out_shares(chosen[rows], trained), (trained or self).strata
            parts = self._gather(
                shares, strata, unseen(chosen[rows], progress, rows_in(radii, rows))
            )
            found.append(mix(parts, self.layout.apart, self.method == PUBLISHED))
        order = np.argsort(folds[chosen], kind="stable")
        return joined(found or [self.krige(np.zeros((0, 2)))]).take(np.argsort(order))

    def _gather(
        self,
        shares: Shares,
        strata: Sequence[Stratum],
        predict: Predict,
        blocks: bool = False,
    ) -> Components:
        (first, _), *others = self._members(strata)
        parts = Components.gather(shares, first, predict, blocks)
        for each, weight in others:
            parts = parts.blended(Components.gather(shares, each, predict, blocks), weight)
        return parts

    def _members(self, strata: Sequence[Stratum]) -> list[tuple[Sequence[Stratum], float]]:
        """The units apart, together, and ignored; each with its weight against those before it."""
        if not (shared := self.shared):
            return [(strata, 1.0)]
        ignored = [strata[-1]] * len(strata), shared.plain
        members = (strata, float(shared.weight < 1)), (shared.strata, shared.weight), ignored
        return [each for each in members if each[1]]

    def _polygon(self, areas: Areas, area: Area, progress: Progress) -> tuple[Prediction, Shares]:
        (first, _), *others = self._members(self.strata)
        found, shares = areas.polygon(area, first, self.method == PUBLISHED, progress)
        for strata, weight in others:
            other = areas.polygon(area, strata, False, progress)[0]
            columns = {
                name: blend(getattr(found, name), getattr(other, name), weight)
                for name in ("score", "score_variance", "summary")
            }
            found = replace(other, **columns)
        return found, shares

    def _honour_sites(self, points: np.ndarray, parts: Components) -> None:
        """At a sample its value is known, whichever soil it is."""
        rows = np.flatnonzero(parts.shares.shares[:, 0] < 1)
        on, sites = on_exact_sites(self.samples, points[rows])
        rows = rows[on]
        parts.values[:, rows] = 0
        parts.values[parts.SCORE, rows] = self.layout.survey.transformed.values[sites, None]
        parts.values[parts.ESTIMATE, rows] = self.samples.values[sites, None]
