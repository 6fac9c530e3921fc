"""A property at any time: a predictor whose layers are times, and that of their changes."""

from __future__ import annotations

import copy
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np

from ...assessment.folds import Scheme
from ...data.observations import Observations
from ...data.samples import as_points
from ...data.scores import scores_of, with_intervals
from ...data.table import rows_in
from ...data.transforms import NO_TRANSFORM
from ...inference.likelihood import drift_coefficients
from ...kriging.limits import Limits
from ...kriging.predictor import Layer, Predictor
from ...kriging.system import KrigingSystem
from ...model import prediction as outcomes
from ...model.covariance import Covariance
from ...model.kriging_model import KrigingModel
from ...model.prediction import Prediction, by_place, concatenate
from ...parsing.times import Times
from ...runtime import SILENT, Progress, slices
from ...space.neighbourhoods import ABSENT, Neighbourhoods
from ...space.places import Places
from ...space.polygons import Polygon
from ...space.search import Search
from ...space.supports import POINT, Area, Support
from ..depth.intervals import layers_of
from ..kriging.kriger import Kriger
from ..kriging.means import holding_estimates, with_mean_of
from .change import Change
from .model import INTERVAL, SINCE, SUPPORT, TIME, TimeModel
from .validation import TimeAssessment, assess_in_time
from .visits import Neighbours, Visits

_ALL_FOR_A_POLYGON, _MOST_FOR_A_POLYGON, _PLACES_AT_ONCE = 2000, 600, 32_768


class TimeKriger(Predictor):
    """Its layers are its `times`, and within each any `intervals`. Its `samples` are the visits.

    `ground` is a kriger of the sites that lends its drift: the trend and the covariates' effects.
    """

    model: TimeModel  # type: ignore[assignment]

    def __init__(
        self,
        visits: Visits,
        model: TimeModel,
        search: Search,
        ground: Kriger,
        times: Times,
        intervals: Any = (),
    ) -> None:
        self.visits, self.model, self.search, self.ground = visits, model, search, ground
        self.samples, self.covariates, self.times = visits.rows, ground.covariates, times
        self.intervals = np.reshape(intervals, (-1, 2))
        scores = scores_of(self.samples, model.transform)
        observed, every = visits.placed(
            with_intervals(scores, self.samples, model.transform), intervals
        )
        self.covariance = Covariance([each.term(every) for each in model.terms], observed)
        self._all, self._neighbours = (
            search.takes_all(len(scores)),
            Neighbours(visits, search, every),
        )
        self.drift = ground.drift.at_samples(ground.samples, self.covariates)[visits.site]
        if len(observed.intervals):
            Limits.settled(observed, self._with_pseudo)
        else:
            self._set_up(observed)

    def _with_pseudo(self, pseudo: Observations, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        self._set_up(pseudo)
        if self._all:
            found = self._from_the_rest(rows, self.drift[rows], SILENT)
        else:
            ranked = self._neighbours.ranked(targets := self.covariance.sites[rows])
            others = _distinct(np.where(ranked == rows[:, None], ABSENT, ranked))
            found = self._from(others, targets, self.drift[rows], POINT, SILENT)
        return found.score, found.score_variance

    def _set_up(self, observed: Observations) -> None:
        drift, self.observed = self.ground.drift, observed
        self._coefficients, unknown = drift.prior(), self.drift[:, : drift.unknown]
        rest = observed.read_as(observed.values - self.drift @ self._coefficients)
        # Among non-detects alone, a neighbourhood could not tell its own mean.
        self._terms = drift.unknown if self._all else int(self.samples.censoring is None)
        if self._terms < drift.unknown:
            self._coefficients[: drift.unknown] += drift_coefficients(
                rest, unknown, self.covariance
            )
        else:
            self._coefficients[0] += rest.values.mean()
        self.residuals = observed.values - self.drift @ self._coefficients
        known = self.covariance.sites, self.residuals, self.covariance, unknown[:, : self._terms]
        self._system = KrigingSystem(*known, observed.noise)

    @property
    def layers(self) -> tuple[Layer, ...]:  # type: ignore[override]
        return layers_at(self.times, layers_of(self.intervals) or (Layer(),))

    def at(self, times: Any) -> TimeKriger:
        """The predictor of other `times`, written as the samples' are, without a new fit."""
        other = copy.copy(self)
        other.times = self.visits.times.read(times)
        return other

    def change(self, every: bool = False) -> Change:
        """The predictor of the last time less the first; or of `every` time less the first."""
        return Change(self if every else self.at(self.times.take([0, -1])), every)

    @cached_property
    def flat_model(self) -> KrigingModel:
        """The model as it holds at any one time."""
        drift = self.ground.model.trend, self.ground.model.covariates
        return KrigingModel(
            self.model.variogram, self.model.transform, *drift, unit=self.model.unit
        )

    def area(self, polygons: Sequence[Polygon]) -> Area:
        return _Revisited(polygons, self.model.variogram, self.detail)

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> Prediction:
        return by_place(self.by_layer(points, support, progress, covariates))

    def by_layer(
        self, points: np.ndarray, support: Support, progress: Progress, known: np.ndarray | None
    ) -> list[Prediction]:
        drift, layers = self.ground.drift_at(points, support, known), self.attributes
        wholes = [self.solve(points, support, drift, e, progress) for e in progress.each(layers)]
        if support.is_point or self.model.transform == NO_TRANSFORM or not len(points):
            return wholes
        offsets, weights = support.nodes_for(min(3 * self.visits.sites.spacing, self.detail))
        means: list[list[Prediction]] = [[] for _ in layers]
        for run in slices(len(points), _PLACES_AT_ONCE // len(weights)):
            nodes = (points[run, None] + offsets).reshape(-1, 2)
            drift = self.ground.drift_at(nodes, POINT, rows_in(known, run, len(weights)))
            for parts, layer, whole in zip(means, layers, wholes):
                inside = self.solve(nodes, POINT, drift, layer, progress)
                nugget = self._nugget(layer)
                found = with_mean_of(whole.take(run), inside, offsets, weights, nugget)  # type: ignore[arg-type]
                parts.append(replace(found, summary=holding_estimates(found.summarised())))
        return [replace(concatenate(each), events=e.events) for each, e in zip(means, wholes)]

    @property
    def attributes(self) -> list[dict[str, Any]]:
        """What the targets of each layer know."""
        depths = [{INTERVAL: each} for each in range(len(self.intervals))] or [{}]
        return [{TIME: time, **each} for time in self.times.values for each in depths]

    def _nugget(self, layer: dict[str, Any]) -> float:
        place = Places.of(np.zeros((1, 2)), **{name: np.array([e]) for name, e in layer.items()})
        shares = (e.nugget * e.product(lambda f: f(place, place)) for e in self.covariance.terms)
        return float(np.sum(sum(shares)))

    def solve(
        self,
        points: np.ndarray,
        support: Support,
        drift: np.ndarray,
        known: dict[str, Any],
        progress: Progress,
    ) -> Prediction:
        """On the model's scale, for targets with these attributes: values, or changes."""
        if not len(points):
            return Prediction(np.zeros(0), np.zeros(0), transform=self.model.transform)
        known = {**known, SUPPORT: support} if any(e.speed for e in self.model.terms) else known
        targets = Places.of(points, **{name: np.full(len(points), e) for name, e in known.items()})
        found, targets = self._find(targets, support), self.covariance.place(targets, support)
        return self._from(found, targets, drift * (SINCE not in known), support, progress.part(0))

    def _find(self, targets: Places, support: Support) -> Neighbourhoods:
        size, whole, count = len(self.samples), isinstance(support, Area), len(targets)
        if self._all or (whole and size <= _ALL_FOR_A_POLYGON and not self.search.radius):
            return Neighbourhoods.shared(np.arange(size), count)
        points, known = np.column_stack(targets.axes), targets.attributes
        if whole:
            points = points[0] + support.nodes()[0]
            known = {name: each[:1].repeat(len(points)) for name, each in known.items()}
        if not self.search.radius:
            # Places much closer than the sites share their neighbours, and so their system.
            origin, step = self.samples.points[0], self.visits.sites.spacing / 2
            points = origin + step * np.round((points - origin) / step)
        keys = np.column_stack([points, known[TIME], known.get(INTERVAL, known[TIME])])
        _, first, shared = np.unique(keys, True, True, axis=0)
        own = Places.of(points, **known)[first]
        ends = [own.knowing(**{TIME: own.attributes[e]}) for e in (TIME, SINCE) if e in known]
        ranked = np.stack([self._neighbours.ranked(each) for each in ends], 2).reshape(len(own), -1)
        if whole:
            members, places = np.unique(ranked.T, return_index=True)
            nearest = members[np.argsort(places)][: _MOST_FOR_A_POLYGON * len(ends)]
            return Neighbourhoods.shared(nearest, count)
        found = _distinct(ranked)
        return Neighbourhoods(found.members, found.sets[shared.ravel()])

    def _from(
        self,
        found: Neighbourhoods,
        targets: Places,
        drift: Any,
        support: Support,
        progress: Progress,
    ) -> Prediction:
        terms, minimum = np.nan_to_num(drift[:, : self._terms]), self.search.minimum
        solved = self._system.solve(
            found, targets, terms, support, minimum=minimum, progress=progress
        )
        return self._prediction(solved.estimates[:, 0], solved.variance, drift)

    def _prediction(self, residuals: Any, variance: np.ndarray, drift: np.ndarray) -> Prediction:
        uncovered = np.isnan(drift).any(axis=1)
        score = np.where(np.isnan(variance), np.nan, residuals + drift @ self._coefficients)
        variance = variance + np.square(self.ground.drift.deviations(drift)).sum(axis=1) + 0 * score
        counts = int(uncovered.sum()), int((np.isnan(residuals) & ~uncovered).sum())
        events = Counter(dict(zip((outcomes.NO_COVARIATE, outcomes.TOO_FEW_NEIGHBOURS), counts)))
        return Prediction(score, variance, 0.0, self.model.transform, events=+events)

    def leave_one_out(
        self, chosen: np.ndarray, progress: Progress = SILENT, radii: np.ndarray | None = None
    ) -> Prediction:
        """A visit goes with all its horizons. Within `radii`, the visits of all times go too."""
        drift, alone, visits = self.drift[chosen], radii is None, self.visits
        if not alone:
            drift = self.ground.drift.without_samples(self.ground.samples)[visits.site[chosen]]
        if self._all and (visits.depths is None or not alone):
            return self._from_the_rest(chosen, drift, progress, radii)
        targets = self.covariance.sites[chosen]
        radii = np.full(len(chosen), 1e-6 * visits.sites.spacing) if radii is None else radii
        ranked = self._neighbours.ranked(targets, radii, alone)
        return self._from(_distinct(ranked), targets, drift, POINT, progress)

    def _from_the_rest(
        self, chosen: np.ndarray, drift: np.ndarray, progress: Progress, radii: Any = None
    ) -> Prediction:
        found = self._system.leave_one_out(chosen, progress, radii)
        variance = np.maximum(found.variance - self.observed.noise[chosen], 0)
        return self._prediction(found.estimates[:, 0], variance, drift)

    def predict_visits(self, other: Visits, progress: Progress = SILENT) -> Prediction:
        """Each of their rows, at its own time and depth."""
        known, kriger = {TIME: other.times.values}, self
        if other.depths is not None:
            intervals, numbers = np.unique(other.depths, return_inverse=True, axis=0)
            given = self.visits, self.model, self.search, self.ground, self.times
            kriger, known[INTERVAL] = TimeKriger(*given, intervals), numbers.ravel()
        drift = self.ground.drift_at(other.rows.points, POINT, other.rows.known)
        return kriger.solve(other.rows.points, POINT, drift, known, progress)

    def assess(
        self,
        places: Any = None,
        independent: Any = None,
        confidence: float = 90.0,
        progress: Progress = SILENT,
        *,
        unit: str = "",
        scheme: Scheme | None = None,
    ) -> TimeAssessment:
        """As `Predictor.assess`, by whole sites. `independent` are samples and their times."""
        if scheme:
            self.refitted(self.samples)
        places = None if places is None else as_points(places)
        return assess_in_time(self, places, independent, confidence, progress, unit)


def layers_at(times: Times, depths: Sequence[Layer]) -> tuple[Layer, ...]:
    return tuple(
        Layer(", ".join(filter(None, [name, each.name])), {TIME: label, **each.fields})
        for name, label in zip(times.names, times.labels)
        for each in depths
    )


def _distinct(ranked: np.ndarray) -> Neighbourhoods:
    rows = np.sort(ranked, axis=1)
    rows[:, 1:][rows[:, 1:] == rows[:, :-1]] = ABSENT
    return Neighbourhoods.from_rows(rows)


class _Revisited(Area):
    """Averages each variogram once for a site, however many visits and layers ask."""

    def towards(self, model: Any, *lags: np.ndarray) -> np.ndarray:
        sites, own = np.unique(lags[0] + 1j * lags[1], return_inverse=True)
        if (key := (model, sites.tobytes())) not in self._known:
            self._known[key] = super().towards(model, sites.real, sites.imag)
        return self._known[key][own].reshape(lags[0].shape)

    def within(self, model: Any) -> float:
        if model not in self._known:
            self._known[model] = super().within(model)
        return self._known[model]

    @cached_property
    def _known(self) -> dict[Any, Any]:
        return {}
