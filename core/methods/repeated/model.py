"""The covariance of a property in space and time, and its versioned file."""

from __future__ import annotations

import json
from collections.abc import Iterator
from dataclasses import asdict, dataclass, replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from ...data.transforms import NO_TRANSFORM, Transform
from ...model.entries import read_structure, read_transform, transform_entry
from ...model.kriging_model import KrigingModel
from ...model.terms import Between, Term
from ...model.variogram import Structure, VariogramModel
from ...parsing.documents import damaged, entry, read_document, read_file
from ...runtime import ModelError, tr
from ...space.places import Places
from ...space.supports import POINT

FORMAT, FORMAT_VERSION = "soilkrige-time-model", 1
# The attributes of a place. A target with `SINCE` is the value at `TIME` less that at `SINCE`.
TIME, SINCE, INTERVAL, SUPPORT = "time", "since", "interval", "support"

Intervals = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class TimeTerm:
    """The covariance of the variogram `space` times that of the variogram `time`; None is 1.

    With a `speed`, in distance per unit of time, the term is metric: `space` is taken at the lag
    √(h² + (speed·u)²). Between horizons it has an exponential correlation of `depth_range` cm, and
    a standard deviation that follows (1 + depth / 20 cm) ^ −`decline`. Each is 0 by default: none.
    The whole is multiplied by `sill`, 1 by default.

    >>> lasting = TimeTerm(parse_formula("nugget(1) + exponential(3, 200)"))
    >>> lasting.space.sill, lasting.time
    (4.0, None)
    """

    space: VariogramModel | None = None
    time: VariogramModel | None = None
    speed: float = 0.0
    depth_range: float = 0.0
    decline: float = 0.0
    sill: float = 1.0

    def __post_init__(self) -> None:
        parts = [each for each in (self.space, self.time) if each]
        odd = min(self.speed, self.depth_range) < 0 or self.sill <= 0 or abs(self.decline) > 20
        if odd or not all(each.bounded for each in parts) or (self.speed and parts != [self.space]):
            raise ModelError(
                tr("A term of the model in time is not valid."),
                tr("Give variograms with a sill, and to a metric term only that in space."),
            )

    def term(self, intervals: Intervals) -> Term:
        factors: list[Any] = [_Metric(self.space, self.speed) if self.speed else _Time(self.time)]
        if intervals:
            factors.insert(0, _depth(intervals, self.depth_range, self.decline))
        if self.space and not self.speed:
            return Term(self.space, tuple(factors), weight=self.sill)
        return Term(None, tuple(factors), self.sill)


@dataclass(frozen=True)
class TimeModel:
    """A sum of `terms`, each a `TimeTerm`, on the scale of a `transform` (default none).

    gstat's separable model is one term with both variograms. Its sum-metric model is three: one in
    space, one in time, and one with a speed.

    `mean` (default None) is the `KrigingModel` of the sites' lasting levels, of which only the
    trend and the covariates' effects are used. `time_unit` is days, years or "" (the default), for
    any. `field`, `unit`, `metres_per_unit`, `fitting` and `censored` are as in that model.

    >>> term = TimeTerm(parse_formula("exponential(3, 200)"), parse_formula("spherical(1, 30)"))
    >>> TimeModel.from_json(TimeModel([term]).to_json()).terms == (term,)
    True
    """

    terms: tuple[TimeTerm, ...]
    transform: Transform = NO_TRANSFORM
    mean: KrigingModel | None = None
    time_unit: str = ""
    field: str = ""
    unit: str = ""
    metres_per_unit: float | None = None
    fitting: str = ""
    censored: bool = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "terms", tuple(self.terms))
        if not any(each.space for each in self.terms) or len(self.terms) > 20:
            raise damaged("terms")

    @cached_property
    def variogram(self) -> VariogramModel:
        """That in space, at any one time."""
        parts = [
            e.space.scaled(e.sill * (e.time.sill if e.time else 1)) for e in self.terms if e.space
        ]
        sills: dict[Structure, float] = {}
        for each in (structure for part in parts for structure in part.structures):
            sills[replace(each, sill=1)] = sills.get(replace(each, sill=1), 0) + each.sill
        return VariogramModel(tuple(each.scaled(sill) for each, sill in sills.items()))

    def in_unit(self, unit: str, metres_per_unit: float | None) -> TimeModel:
        """The same model for another distance unit; unchanged if either unit is unknown."""
        own = self.metres_per_unit
        factor = own / metres_per_unit if own and metres_per_unit else 1.0
        terms = tuple(
            replace(
                each, space=each.space and each.space.scaled(1, factor), speed=each.speed * factor
            )
            for each in self.terms
        )
        mean = self.mean and self.mean.in_unit(unit, metres_per_unit)
        return replace(self, terms=terms, mean=mean, unit=unit, metres_per_unit=metres_per_unit)

    def to_json(self) -> str:
        """The text of its model file."""
        document = {
            "format": FORMAT,
            "version": FORMAT_VERSION,
            **{name: getattr(self, name) for name in _PLAIN},
            "terms": [asdict(each) for each in self.terms],
            "transform": transform_entry(self.transform),
            "mean": self.mean and json.loads(self.mean.to_json()),
            # It tells a dialog how to read the covariates.
            "learnt": bool(self.mean and self.mean.learning),
        }
        return json.dumps(document, indent=2, ensure_ascii=False) + "\n"

    @classmethod
    def from_json(cls, content: str | bytes) -> TimeModel:
        """The model in this `content` of a model file. Raises `ModelError` if it is damaged."""
        document = read_document(content, FORMAT, FORMAT_VERSION)
        mean = entry(document, "mean", dict, None)
        return cls(
            tuple(map(_read_term, entry(document, "terms", list))),
            read_transform(entry(document, "transform", dict, {"name": "none"})),
            KrigingModel.from_json(json.dumps(mean)) if mean else None,
            **{name: entry(document, name, e, getattr(cls, name)) for name, e in _PLAIN.items()},
        )

    @classmethod
    def load(cls, path: str | Path) -> TimeModel:
        """The model in the model file at `path`."""
        return cls.from_json(read_file(path))


_PLAIN: dict[str, type] = dict.fromkeys(("field", "time_unit", "unit", "fitting"), str)
_PLAIN.update(metres_per_unit=float, censored=bool)


def _read_term(document: Any) -> TimeTerm:
    space, time = (
        VariogramModel(tuple(map(read_structure, entry(each, "structures", list))))
        if each
        else None
        for each in (entry(document, name, dict, None) for name in ("space", "time"))
    )
    names = "speed", "depth_range", "decline", "sill"
    numbers = {name: entry(document, name, float, getattr(TimeTerm, name)) for name in names}
    return TimeTerm(space, time, **numbers)


def _lags(first: Places, second: Places) -> Iterator[tuple[int, np.ndarray]]:
    """The lags in time whose covariances add up, with these signs, to that of the places."""

    def ends(places: Places) -> list[tuple[int, np.ndarray]]:
        known = ((e, places.attributes.get(name)) for e, name in ((1, TIME), (-1, SINCE)))
        # The cells of a map share their time, which then need not be taken for each of them.
        return [
            (sign, times.flat[:1] if times.size and not np.ptp(times) else times)
            for sign, times in known
            if times is not None
        ]

    return ((one * two, np.abs(a - b)) for one, a in ends(first) for two, b in ends(second))


@dataclass(frozen=True)
class _Time:
    variogram: VariogramModel | None

    def __call__(self, first: Places, second: Places) -> np.ndarray:
        if not (model := self.variogram):
            return np.array(float(SINCE not in (*first.attributes, *second.attributes)))
        parts = []
        for sign, lags in _lags(first, second):
            part = model.structured(lags, 0.0) if model.spatial else np.zeros(lags.shape)  # type: ignore[arg-type]
            part[lags == 0] = -model.nugget
            part -= model.sill - model.nugget
            parts.append(np.multiply(part, -sign, out=part))
        return sum(parts[1:], parts[0])


@dataclass(frozen=True)
class _Metric:
    """No product, so it takes the lags in space too, and averages over a target's `SUPPORT`."""

    variogram: Any
    speed: float
    further: float = 0.0

    def __call__(self, first: Places, second: Places) -> np.ndarray:
        model, support = self.variogram, second.attributes.get(SUPPORT, np.array(POINT)).flat[0]
        total: Any = 0.0
        for sign, lags in _lags(first, second):
            east, north, lags = np.broadcast_arrays(*(first - second), self.speed * lags)
            if support.is_point:
                found = model.structured(east, north, lags)
                found -= model.nugget * ((east == 0) & (north == 0) & (lags == 0))
            else:
                found = np.empty(lags.shape)
                for lag in np.unique(lags):
                    own, rows = replace(self, further=lag), lags == lag
                    towards = first is not second and support.towards(own, east[rows], north[rows])
                    found[rows] = support.within(own) if first is second else towards
            total = total + sign * (model.sill - model.nugget - found)
        return total

    def structured(self, *lags: np.ndarray) -> np.ndarray:
        return self.variogram.structured(*lags, np.full(lags[0].shape, self.further))

    finest_scale = property(lambda self: self.variogram.finest_scale)
    least_ratio = property(lambda self: self.variogram.least_ratio)


@lru_cache(maxsize=16)
def _depth(intervals: Intervals, distance: float, decline: float) -> Between:
    """The covariances of the intervals' means, from the correlation's second integral."""
    ends, means = np.array(intervals), np.ones((len(intervals),) * 2)
    if distance:
        edges, places = np.unique(ends, return_inverse=True)
        lags, (top, bottom) = np.abs(edges[:, None] - edges) / distance, places.reshape(-1, 2).T
        twice = distance**2 * (lags + np.expm1(-lags))
        once = twice[bottom] - twice[top]
        means = (once[:, top] - once[:, bottom]) / (np.diff(ends) * np.diff(ends).T)
    deviations = (1 + ends.mean(axis=1) / 20) ** -decline
    return Between(INTERVAL, means * np.outer(deviations, deviations))
