"""Predicts from strata, by each place's memberships."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from ..data.samples import Samples, as_points, on_exact_sites
from ..geometry.search import Search
from ..geometry.supports import POINT, Area, Support
from ..kriging.prediction import Prediction
from ..kriging.predictor import Covariates, Predictor
from ..runtime import SILENT, InputError, Note, Progress, tr
from ..validation.assessment import assessment_of
from ..validation.folds import Scheme
from ..variogram.kriging_model import KrigingModel
from .areas import Areas
from .comparison import SoilMapAssessment, judge_help, validated
from .delineation import INACCURATE
from .membership import Memberships, Shares
from .mixture import Components, Mixed, blend, joined, mix
from .model import CLASS_MEANS, PUBLISHED, SharedModel, SoilMapModel
from .refinement import Refiner
from .shared import Shared
from .strata import Stratum
from .stratification import Stratification
from .variograms import UnitVariogram

# The posterior probability from which a sample counts for a soil other than the mapped one.
_REASSIGNED = 0.8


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
        if alone and self.refiner:
            ours = replace(ours, scheme=tr("leave one out; folds in the zones"))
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
        variograms = dict(zip(self.units, self.variograms))
        overrides = tuple(each.override for each in lines)
        saved = SoilMapModel(self.method, pooled, whole, variograms, overrides, boundaries)
        if shared := self.shared:
            kept = shared.kriger.model, shared.weight, shared.variance, bool(shared.strata)
            saved = replace(saved, shared=SharedModel(*kept))
        return saved.to_json(self.model)

    @cached_property
    def site_units(self) -> np.ndarray:
        """Each site's unit: the mapped one, unless it is plainly of the soil across a line."""
        units = self.layout.survey.units.copy()
        if self.refiner:
            posterior, sites = self.refiner.result.posterior, self.refiner.sites
            moved = posterior.foreign(units[sites], self.layout.apart) >= _REASSIGNED
            likeliest = posterior.units[np.arange(len(sites)), posterior.shares.argmax(axis=1)]
            units[sites[moved]] = likeliest[moved]
        return units

    def held_out_shares(self, chosen: np.ndarray) -> Shares:
        """At sites, by the map and by the values of the other sites."""
        refiner, placement = self.refiner, self.memberships.place(self.samples.points[chosen])
        shares = self.memberships.shares(
            placement, None, refiner.result.corrections if refiner else {}
        )
        if self.samples.supports:
            # A bulked sample is the mean over its land, which may be of several units.
            rows = np.flatnonzero(self.samples.supports.bulked[chosen])
            land = self.layout.survey.land.take(chosen[rows])
            land.excess[0] -= land.impurity(self.layout.apart)
            shares = shares.put(rows, land)
        if not refiner:
            return shares
        rows = np.flatnonzero(self.layout.in_zone[chosen])
        places = np.searchsorted(refiner.sites, chosen[rows])
        return shares.put(rows, refiner.result.expected.take(places))

    def shares(self, points: np.ndarray, progress: Progress = SILENT) -> Shares:
        placement, refiner, shifts = self.memberships.place(points, progress), self.refiner, None
        if refiner and refiner.displacement and refiner.result.course:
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
        if not len(points):
            probabilities = np.zeros((0, len(self.units))) if self.with_probabilities else None
            return Prediction(np.zeros(0), np.zeros(0), probabilities=probabilities)
        shared, weight = self.shared, self.shared.weight if self.shared else 0.0
        if shared and not shared.strata:
            found = shared.kriger.krige(points, support, progress, covariates)
            if not self.with_probabilities:
                return found
            alone = replace(self, shared=None).krige(points, support, progress.part(0), covariates)
            return replace(found, probabilities=alone.probabilities)
        areas = Areas(
            self.layout, lambda nodes: self.shares(nodes, progress), bool(self.refiner), covariates
        )
        published = self.method == PUBLISHED
        if isinstance(support, Area):
            found, shares = self._polygon(areas, support, progress.part(0))
        else:
            shares = (
                self.shares(points, progress) if support.is_point else areas.shares(points, support)
            )
            progress.update(0.3)
            entries = max(np.count_nonzero(shares.shares), 1) * (2 if 0 < weight < 1 else 1)

            def predict(stratum: Stratum, rows: np.ndarray) -> Prediction:
                known = None if covariates is None else covariates[rows]
                part = progress.part(0.7 * len(rows) / entries)
                return stratum.predict(points[rows], support, part, known)

            parts = self._gather(shares, self.strata, predict, not support.is_point)
            if (self.refiner or shared) and support.is_point:
                self._honour_sites(points, parts)
            found = mix(parts, self.layout.apart, published, support.is_point, weight)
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
        if self.shared and not self.shared.strata:
            return self.shared.kriger.leave_one_out(chosen, progress, radii)
        layout, refiner = self.layout, self.refiner
        order: list[np.ndarray] = []
        found: list[Prediction] = []

        def predict(rows: np.ndarray, shares: Shares, strata: Sequence[Stratum]) -> None:
            def unseen(stratum: Stratum, some: np.ndarray) -> Prediction:
                within = None if radii is None else radii[rows[some]]
                return stratum.unseen(chosen[rows[some]], progress, within)

            parts = self._gather(shares, strata, unseen)
            order.append(rows)
            found.append(mix(parts, layout.apart, self.method == PUBLISHED))

        in_folds = layout.in_zone[chosen] & bool(refiner)
        rows = np.flatnonzero(~in_folds)
        if len(rows):
            predict(rows, self.held_out_shares(chosen[rows]), self.strata)
        progress.update(0.2)
        if refiner and in_folds.any():
            folds, rows = refiner.folds(), np.flatnonzero(in_folds)
            places = np.searchsorted(refiner.sites, chosen[rows])
            for fold in progress.rest().each(np.unique(folds[places])):
                trained, own = refiner.train(folds == fold), folds[places] == fold
                predict(rows[own], trained.expected.take(places[own]), trained.strata)
        progress.update(1)
        if not found:
            return self.krige(np.zeros((0, 2)))
        return joined(found).take(np.argsort(np.concatenate(order)))

    def _gather(
        self,
        shares: Shares,
        strata: Sequence[Stratum],
        predict: Callable[[Stratum, np.ndarray], Prediction],
        blocks: bool = False,
    ) -> Components:
        if not self.shared:
            return Components.gather(shares, strata, predict, blocks)
        common, weight = (
            Components.gather(shares, self.shared.strata, predict, blocks),
            self.shared.weight,
        )
        if weight == 1:
            return common
        return Components.gather(shares, strata, predict, blocks).blended(common, weight)

    def _polygon(self, areas: Areas, area: Area, progress: Progress) -> tuple[Prediction, Shares]:
        if not self.shared:
            return areas.polygon(area, self.strata, self.method == PUBLISHED, progress)
        found, shares = areas.polygon(area, self.shared.strata, False, progress)
        if self.shared.weight < 1:
            own = areas.polygon(area, self.strata, False, progress)[0]
            columns = {
                name: blend(getattr(own, name), getattr(found, name), self.shared.weight)
                for name in ("score", "score_variance", "summary")
            }
            found = replace(found, **columns)
        return found, shares

    def _honour_sites(self, points: np.ndarray, parts: Components) -> None:
        """At a sample its value is known, whichever soil it is."""
        rows = np.flatnonzero(parts.shares.shares[:, 0] < 1)
        on, sites = on_exact_sites(self.samples, points[rows])
        rows = rows[on]
        parts.values[:, rows] = 0
        parts.values[parts.SCORE, rows] = self.layout.survey.transformed.values[sites, None]
        parts.values[parts.ESTIMATE, rows] = self.samples.values[sites, None]
