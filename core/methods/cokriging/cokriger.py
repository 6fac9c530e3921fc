"""Cokriging: the one kriging system, given the samples of several variables."""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any, cast

import numpy as np
from scipy.linalg import block_diag

from ...assessment.assessment import assessment_of, validate
from ...assessment.cross_validation import Validation, leave_one_out, leave_out_matched
from ...assessment.folds import Scheme
from ...assessment.matching import Matching, match_distances
from ...data.bounds import on_bounds
from ...data.observations import Observations
from ...data.samples import Samples, as_points, seeded_subset
from ...data.transforms import NO_TRANSFORM, NormalScore, Transform
from ...data.trend import Drift
from ...kriging.barriers import variance_of_levels
from ...kriging.censored_fit import first_scores
from ...kriging.predictor import Covariates
from ...kriging.scores import scores_of, within_of
from ...kriging.system import Solution, require_solvable_size
from ...model.average import Average
from ...model.kriging_model import KrigingModel
from ...model.terms import Between, Term
from ...runtime import SILENT, ModelError, Progress, tr
from ...space.neighbourhoods import Neighbourhoods
from ...space.places import Places
from ...space.search import Search
from ...space.supports import Area, Support
from ..kriging.kriger import Kriger
from ..kriging.learning.drift import regrow
from ..kriging.ties import Ties
from .findings import CokrigingAssessment, judge_benefit
from .model import VARIABLE, Coregionalization
from .search import CoSearch, JointFinder
from .shift import cross_covariance
from .sites import aligned, partners
from .ties import joint_model_beneath

MOST_LEFT_OUT = 2000
# Leaving out whole sites needs a system for each, so a search for all is cut to this many.
_VALIDATION_NEIGHBOURS = 40
# Of each co-variable: so many across a polygon, and as many beside its samples.
_READINGS_FOR_A_POLYGON = 400


class Cokriger(Kriger):
    """Ordinary or universal cokriging of the first of `variables`.

    Its weights sum to 1, and those of each co-variable to 0. Without `co_searches` each
    co-variable is searched like the first variable. A known `mean` of the first variable, on the
    model's scale, makes the cokriging simple, with each co-variable's own average as its mean.
    Any variable may have limits, measurement errors and bulked samples. The first one's barriers
    hold for all.
    """

    # The model and the search by which the field would be kriged alone, if they are not ours.
    rival: tuple[KrigingModel, Search] | None = None

    def __init__(
        self,
        variables: Sequence[Samples],
        model: Coregionalization,
        search: Search | None = None,
        co_searches: Sequence[CoSearch] = (),
        covariates: Covariates | None = None,
        mean: float | None = None,
        drift: Drift | None = None,
    ) -> None:
        if len(variables) != len(model.variables):
            raise ModelError(
                tr("The model is of {names}, but {count} variables are given.").format(
                    names=", ".join(each.name for each in model.variables), count=len(variables)
                ),
                tr("Give the same co-variables, or fit a new model."),
            )
        self.variables, self.joint_model = aligned(variables), model
        search = replace(search or Search(), whole_drift=False)
        plain = CoSearch(replace(search, minimum=1))
        self.co_searches = list(co_searches) or [plain] * (len(variables) - 1)
        self._variograms = [model.variogram(number) for number in range(len(variables))]
        for variogram in self._variograms:
            # Each refuses what kriging it alone would.
            replace(model.primary, variogram=variogram, mean=mean)
            if not self.variables[0].on_one_line:
                variogram.require_valid_in_plane()
        self._diameter = float(np.hypot(*np.ptp(np.vstack([e.points for e in variables]), axis=0)))
        # On the first variable's scale, so that the units of a co-variable cost no precision.
        variances = np.array([e.averaged(self._diameter / 3 or 1.0) for e in self._variograms])
        self._scales = np.sqrt(variances[0] / variances)
        primary = replace(model.primary, mean=mean)
        super().__init__(self.variables[0], primary, search, covariates, drift)

    def _own_drift(self) -> Drift:
        learnt = self.joint_model.learnt
        return (learnt and regrow(self.samples, learnt)) or super()._own_drift()

    def _make_finder(self) -> JointFinder:
        anisotropy = self.model.variogram.anisotropy
        finder = JointFinder(self.variables, self.search, self.co_searches, anisotropy)
        require_solvable_size(finder.most)
        return finder

    def _observe(self) -> tuple[Observations, np.ndarray, np.ndarray]:
        model, (first, columns, _) = self.joint_model, super()._observe()
        parts, drifts, self._co_scores = [first], [columns], []
        self._shifts, self._co_levels = [0.0], []
        others = zip(self.variables, model.transforms, self._variograms, self._scales)
        for samples, transform, variogram, scale in list(others)[1:]:
            samples = on_bounds(replace(samples, barriers=self.samples.barriers), transform)
            within = within_of(samples, transform, variogram)
            scores = scores_of(samples, transform, model.even_errors, within)
            self._co_scores.append(replace(scores, censoring=samples.censoring))
            self._shifts.append(first.values.mean() - scale * scores.values.mean())
            parts.append(self._co_scores[-1].observations.scaled(scale, self._shifts[-1]))
            drifts.append(Drift.of(scores, model.trend, model.covariates).at_samples(scores))
            self._co_levels.append(variance_of_levels(scores.observations, drifts[-1], variogram))
        constants = np.cumsum([0] + [each.shape[1] for each in drifts[:-1]])
        return Observations.join(parts, VARIABLE), block_diag(*drifts), constants

    def _with_companions(self, rest: np.ndarray, scores: np.ndarray, alone: bool) -> np.ndarray:
        """A transformed co-variable follows the field to each scale, so their relation holds."""
        columns = super()._with_companions(rest, scores, alone)
        first, *others = cast(Average, self.average).members
        for number, own in enumerate(self._co_scores, 1):
            transform, scale = self.joint_model.transforms[number], self._scales[number]
            rows = self.observed.places.attributes[VARIABLE] == number
            known = own.values, own.values - rest[rows] / scale
            members = replace(first, transform=transform), *others
            average = Average.of(transform, members, self.variables[number].values, *known)
            if transform != NO_TRANSFORM and not alone and len(average.members) == len(members):
                columns[rows, 1:] = scale * average.departures(*known)
        return columns

    def _covariance_terms(self) -> list[Term]:
        terms = self.joint_model.terms(self._scales, self._diameter)
        levels = np.diag(np.r_[self.levels, self._co_levels] * self._scales**2)
        return [*terms, Term(None, (Between(VARIABLE, levels),), float(levels.any()))]

    @property
    def all_scores(self) -> list[Samples]:
        """Each variable on the model's scale, with pseudo-observations for its limits."""
        kinds = self.observed.places.attributes[VARIABLE]
        return [
            samples.read_as(self.observed.take(kinds == number).scaled(1 / scale, -shift / scale))
            for number, (samples, scale, shift) in enumerate(
                zip(self.variables, self._scales, self._shifts)
            )
        ]

    def to_json(self) -> str:
        return self.joint_model.to_json()

    @cached_property
    def residuals(self) -> list[Samples]:
        pairs = zip(self.variables, self.joint_model.transforms)
        return [residuals_of(*pair, self.model.trend) for pair in pairs]

    @property
    def shares_sites(self) -> bool:
        return any((partners(self.samples, each) >= 0).any() for each in self.variables[1:])

    def assess(
        self,
        places: Any = None,
        independent: Samples | None = None,
        confidence: float = 90.0,
        progress: Progress = SILENT,
        *,
        unit: str = "",
        scheme: Scheme | None = None,
        shifts: bool = True,
    ) -> CokrigingAssessment:
        """As for any predictor, and against kriging alone at the same sites.

        With `shifts` it looks whether a co-variable lies displaced from the samples.
        """
        places = None if places is None else as_points(places)
        model, search = self.rival or (self.model, self.search)
        drift = self.drift if self.learnt else None
        alone = Kriger(self.samples, model, search, self.covariates, drift)
        first, second = progress.part(0.5), progress.part(0.1)
        if independent is not None or scheme:
            ours = validate(self, places, independent, scheme, first)
            theirs = validate(alone, places, independent, scheme, second)
        else:
            matching = match_distances(self.samples, places, MOST_LEFT_OUT)
            ours = self.cross_validate(first, matching)
            theirs = (
                leave_out_matched(alone, matching, second, relearn=False)
                if matching
                else leave_one_out(alone, second, MOST_LEFT_OUT)
            )
        others = progress.rest().each(self.residuals[1:] if shifts else [])
        crossed = tuple(cross_covariance(self.residuals[0], e, progress.part(0)) for e in others)
        names = (each.name for each in self.joint_model.variables[1:])
        shifted = [note for each, name in zip(crossed, names) for note in each.notes(name)]
        plain = assessment_of(self, ours, places, confidence, unit, progress.part(0))
        found = CokrigingAssessment(**vars(plain), kriged=theirs, covariances=crossed)
        return found.adding([judge_benefit(ours, theirs), *shifted])

    def refitted(self, samples: Samples, anew: bool = False) -> Cokriger:
        """All that was measured at a site goes with its sample."""
        gone = self.samples.take(partners(self.samples, samples) < 0)
        variables = [samples, *(e.take(partners(e, gone) < 0) for e in self.variables[1:])]
        searches = self.search, self.co_searches
        return Cokriger(variables, self.joint_model, *searches, self.covariates, self.model.mean)

    def cross_validate(
        self, progress: Progress = SILENT, matching: Matching | None = None
    ) -> Validation:
        """Leave out each site with all that was measured there, as at a cell of the map.

        Keeping the co-variables of the site, as `leave_one_out` does, would be optimistic.
        With a `matching`, each variable is left out as far as it lies from the map's places.
        """
        if not self.shares_sites and matching is None:
            return leave_one_out(self, progress, MOST_LEFT_OUT)

        def cut(search: Search) -> Search:
            count = max(_VALIDATION_NEIGHBOURS, search.minimum)
            return replace(search, neighbours=search.neighbours or count)

        others = [replace(each, search=cut(each.search)) for each in self.co_searches]
        if self.takes_all:
            others = [replace(each, beside=_VALIDATION_NEIGHBOURS) for each in others]
        anisotropy = self.model.variogram.anisotropy
        local = self._searching(
            JointFinder(self.variables, cut(self.search), others, anisotropy, whole_sites=True),
            progress,
        )
        if matching:
            radii = np.column_stack(
                [matching.radii, *map(matching.radii_among, self.variables[1:])]
            )
            return leave_out_matched(local, replace(matching, radii=radii), progress, relearn=False)
        validation = leave_one_out(local, progress, MOST_LEFT_OUT)
        return replace(validation, scheme=tr("leave one site out"))

    def _searching(self, finder: JointFinder, progress: Progress) -> Cokriger:
        """The same systems, served by another search."""
        other = copy(self)
        other.finder, other.takes_all = finder, False
        if isinstance(self.model.transform, NormalScore) and self.ties:
            beneath = cast(Cokriger, self.beneath(self.ties, progress.part(0)))
            other._beneath = beneath._searching(finder, progress)
        return other

    @cached_property
    def _model_beneath(self) -> Coregionalization:
        return joint_model_beneath(self.joint_model, cast(Ties, self.ties), self.samples.diagonal)

    def _on_scores(self, samples: Samples, model: KrigingModel) -> Cokriger:
        variables, searches = [samples, *self._co_scores], (self.search, self.co_searches)
        drift = self._drift_beneath(model)
        return Cokriger(
            variables, self._model_beneath, *searches, self.covariates, model.mean, drift
        )

    def _members_for(self, area: Area) -> np.ndarray:
        """With each co-variable's readings across the polygon, and beside the samples taken."""
        members, start = super()._members_for(area), len(self.samples)
        places = area.centre + area.nodes()[0], self.samples.points[members[members < start]]
        for other in () if self.takes_all else self.variables[1:]:
            for points in places:
                distances, nearest = other.tree.query(points)
                near = start + np.unique(nearest[distances <= (self.search.radius or np.inf)])
                members = np.union1d(
                    members, near[seeded_subset(len(near), _READINGS_FOR_A_POLYGON)]
                )
            start += len(other)
        return members

    def _solve(
        self,
        found: Neighbourhoods,
        points: Places | np.ndarray,
        drift: np.ndarray,
        support: Support,
        progress: Progress,
    ) -> Solution:
        solution = self.system.solve(
            found, points, self.constraints(drift), support, progress=progress
        )
        # However many readings of the co-variables are near, the samples themselves must be.
        short = found.fewest(len(self.samples)) < max(self.search.minimum, 1)
        solution.estimates[short], solution.variance[short] = np.nan, np.nan
        solution.reduced[short] = False
        return solution


def residuals_of(samples: Samples, transform: Transform, trend: int) -> Samples:
    """A variable's departures from its least-squares drift, on the model's scale."""
    scores = first_scores(on_bounds(samples.take(~samples.strays), transform), transform)
    return scores.with_values(Drift.of(scores, trend).residuals(scores))
