"""The one covariance, for fitting and for kriging: C = barriers × Σ term × its factors."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from functools import cached_property, partial, reduce
from operator import iadd

import numpy as np

from ..data.observations import Observations
from ..data.samples import coincidence_tolerance
from ..runtime import LimitError, ModelError, slices, tr
from ..space.barriers import LAND, on_land
from ..space.bulks import FINE, MOST_SITES, not_with_bulks
from ..space.places import Places
from ..space.supports import POINT, Block, Support
from .bulk_means import BulkMeans
from .pairs import BulkPairs, Pairs
from .terms import ROW, Between, Same, Term
from .variogram import VariogramModel

_RIM = np.array([(east, north) for east in (-0.5, 0, 0.5) for north in (-0.5, 0, 0.5)])
_PAIRS_AT_ONCE = 100_000
_SPLIT = "split"

_Rule = tuple[np.ndarray, np.ndarray]


class Covariance:
    """A sum of terms. A likelihood asks for it `over` its own pairs of observations.

    For kriging it is given what was `observed`, which brings the supports of the samples and the
    barriers. Samples are then drawn from `sites`, and targets prepared by `place`. A target on a
    sample is that sample. Safe to share between threads.
    """

    def __init__(self, terms: Sequence[Term], observed: Observations | None = None) -> None:
        self.terms, self.bounded = tuple(terms), all(term.bounded for term in terms)
        self._barriers, self._bulks, self._tolerance = None, None, 0.0
        if observed is not None:
            require_support(observed, all(not t.variogram or t.variogram.bounded for t in terms))
            self._barriers, self._bulks = observed.barriers, observed.supports
            self._tolerance = coincidence_tolerance(points := observed.points)
            rows = {ROW: np.arange(len(observed))} if self._bulks else {}
            self.sites = self.place(Places.of(points, **observed.places.attributes, **rows))

    @classmethod
    def of(cls, variogram: VariogramModel, observed: Observations | None = None) -> Covariance:
        return cls([Term(variogram)], observed)

    def over(self, pairs: Pairs) -> np.ndarray:
        parts, nuggets = [], []
        for term in self.terms:
            weight = term.product(pairs.factor)
            if term.level or not term.bounded:
                parts.append(pairs.mean(term))
                if term.factors or weight != 1:
                    parts[-1] *= np.asarray(weight, parts[-1].dtype)
            if term.nugget:
                nuggets.append((term, weight))
        total = reduce(iadd, parts) if parts else np.zeros(pairs.shape)
        for term, weight in nuggets:
            shared = pairs.sharing(term)
            share = np.broadcast_to(weight, total.shape)[shared] if term.factors else weight
            total[shared] += term.nugget * share
        if (openness := pairs.openness) is not None:
            total *= openness
        return total

    def place(self, targets: Places | np.ndarray, support: Support = POINT) -> Places:
        """With what the barriers need to know of the supports centred there."""
        places = targets if isinstance(targets, Places) else Places.of(targets)
        if not self._barriers:
            return places
        points = np.column_stack(places.axes[:2])
        centres = self._barriers.places(points)
        if support.is_point:
            return places.knowing(**centres.attributes)
        offsets = support.size * _RIM if isinstance(support, Block) else support.nodes()[0]
        nodes = self._barriers.places(points[:, None] + np.vstack([offsets, (0, 0)]))
        split = self._barriers.split(centres[:, None], nodes)
        return places.knowing(**centres.attributes, **{_SPLIT: split})

    def own(self, samples: Places) -> np.ndarray | float:
        """The variance of each sample, without its measurement error."""
        if not self._bulks:
            return self._variances(samples, POINT)
        result = np.broadcast_to(self._variances(samples, POINT), samples.axes[0].shape)
        return self._with_bulks(result, samples, samples)

    def among(self, first: Places, second: Places) -> np.ndarray:
        """The covariance of different samples."""
        if self._bulks and self._bulks.bulked.all():
            return self._with_bulks(0.0, first, second)
        result = self.over(Pairs(first, second, self._barriers, POINT, self._tolerance, True))
        return self._with_bulks(result, first, second) if self._bulks else result

    def matrix(self) -> np.ndarray:
        """Among all the sites, without their measurement errors."""
        result = self.among(self.sites[:, None], self.sites[None])
        np.fill_diagonal(result, self.own(self.sites))
        return result

    def towards(self, samples: Places, targets: Places, support: Support) -> np.ndarray:
        """The covariance of samples with the supports centred on the targets.

        For areas, samples are shaped (samples, 1, systems), and targets (targets, systems).
        Single precision cannot tell that a target lies on a sample, so in it none does.
        """
        if self._bulks and ROW in targets.attributes:
            return self.among(samples, targets)
        if support.is_point:
            single = targets.axes[0].dtype == np.float32
            result = self._to_points(samples, targets, None if single else self._tolerance)
        else:
            result = self.over(Pairs(samples, targets, self._barriers, support))
        if self._bulks and not support.is_point:
            means, rule = np.empty(result.shape), support.nodes()
            if isinstance(support, Block):
                patches = support.size / self._bulks.usual_side * math.sqrt(FINE)
                rule = support.gauss_nodes(min(math.ceil(patches) + 1, 32))
            self._by_nodes(means, samples, targets, np.ones(result.shape[1:], bool), rule)
            result = np.where(self._bulks.bulked[samples.attributes[ROW]], means, result)
        if self._barriers and self._barriers.obstacles:
            result *= targets.attributes[LAND]
        if self._barriers and not support.is_point:
            split = targets.attributes[_SPLIT]
            self._by_nodes(result, samples, targets, split, support.even_nodes())
        return result

    def towards_rows(self, samples: Places, targets: Places, support: Support) -> np.ndarray:
        """Like `towards`, for samples shaped (samples, systems, 1) and targets in rows."""
        if support.is_point or not (self._bulks or self._barriers):
            return self.towards(samples, targets, support)
        rows, columns = np.indices(targets.axes[0].shape[::-1])
        found = self.towards(samples[:, None, :, 0], targets[columns, rows], support)
        return found.transpose(0, 2, 1)

    def lift(self, samples: Places) -> tuple[np.ndarray | None, np.ndarray]:
        """What makes an unbounded model's matrix positive definite.

        Adding uᵢ + uⱼ + level, with u the semivariance to the first member, gives the covariance of
        the differences from that member. The constant in the drift cancels it from the results.
        """
        if self.bounded:
            return None, np.zeros(samples.axes[0].shape[1])
        lift = -self.among(samples, samples[:1])
        lift[0] = 0
        level = lift.mean(axis=0)
        return lift, np.where(level > 0, level, 1.0)

    def may_coincide(self, targets: Places) -> np.ndarray:
        """Marks the targets that share each of their coordinates with some sample."""
        rows, reach = np.arange(len(targets)), 2 * self._tolerance
        for theirs, own in zip(self._sorted_axes, targets.axes):
            own = own.take(rows)
            rows = rows[
                theirs.take(np.searchsorted(theirs, own - reach), mode="clip") <= own + reach
            ]
        return np.bincount(rows, minlength=len(targets)) > 0

    @cached_property
    def _sorted_axes(self) -> list[np.ndarray]:
        return [np.r_[np.sort(axis), np.inf] for axis in self.sites.axes]

    def sill_in_single(self, support: Support) -> float:
        """The largest variance, if `towards` can work on lags alone in single precision; else 0."""
        terms = self.terms
        if not self.bounded or self._bulks or (self._barriers and not support.is_point):
            return 0.0
        if not all(isinstance(each, (Same, Between)) for term in terms for each in term.factors):
            return 0.0
        return self._sill_in_range

    @cached_property
    def _sill_in_range(self) -> float:
        sill = float(np.max(self._variances(self.sites, POINT)))
        models = [term.variogram for term in self.terms if term.variogram]
        sizes = [sill, *(each.range or 0 for model in models for each in model.spatial)]
        return sill if all(1e-9 < each < 1e12 for each in sizes) else 0.0

    def of_targets(self, targets: Places, support: Support) -> np.ndarray | float:
        """The variance of each target; NaN within an obstacle."""
        if self._bulks and ROW in targets.attributes:
            return self.own(targets)
        result = self._variances(targets, support)
        if not self._barriers:
            return result
        result = result * targets.attributes[LAND]
        if not support.is_point:
            rule, split = support.even_nodes(), targets.attributes[_SPLIT]
            for index, nodes, weights in self._nodes(targets, split, rule, len(rule[1])):
                result[index] = 0
                for some in slices(len(rule[1]), _PAIRS_AT_ONCE // weights.size):
                    each = self.over(Pairs(nodes[:, some, None], nodes[:, None], self._barriers))
                    result[index] += np.einsum("tmn,tm,tn->t", each, weights[:, some], weights)
        return result

    def _variances(self, places: Places, support: Support) -> np.ndarray | float:
        return sum(
            term.variance(support) * term.product(lambda factor: factor(places, places))
            for term in self.terms
        )

    def _to_points(self, samples: Places, points: Places, tolerance: float | None) -> np.ndarray:
        if not self._bulks:
            return self.over(Pairs(samples, points, self._barriers, POINT, tolerance))
        bulked = self._bulks.bulked[samples.attributes[ROW]]
        rows = np.flatnonzero(bulked.reshape(len(bulked), -1).any(axis=1))
        towards = partial(self._means.towards, samples=samples[rows], points=points)
        means = self.over(BulkPairs(samples[rows], points, towards))
        if bulked.all():
            return means
        result = self.over(Pairs(samples, points, self._barriers, POINT, tolerance))
        result[rows] = np.where(bulked[rows], means, result[rows])
        return result

    def _by_nodes(
        self, result: np.ndarray, samples: Places, targets: Places, chosen: np.ndarray, rule: _Rule
    ) -> None:
        """Fill in the chosen targets' columns with means over the nodes of the rule."""
        samples = samples.broadcast(samples.axes[0].shape)[:, 0]
        for (target, system), nodes, weights in self._nodes(targets, chosen, rule, len(samples)):
            for some in slices(len(samples), _PAIRS_AT_ONCE // weights.size):
                each = self._to_points(samples[some][:, system, None], nodes[None], None)
                result[some, target, system] = np.einsum("stn,tn->st", each, weights)

    def _nodes(
        self, targets: Places, chosen: np.ndarray, rule: _Rule, partners: int
    ) -> Iterator[tuple[tuple[np.ndarray, ...], Places, np.ndarray]]:
        """For a few of the chosen targets at a time: their index, nodes and weights."""
        (offsets, weights), found = rule, np.argwhere(chosen)
        for run in slices(len(found), _PAIRS_AT_ONCE // (partners * len(weights))):
            index = tuple(found[run].T)
            points = np.transpose(targets[index].axes)[:, None] + offsets
            nodes = targets[index][:, None].broadcast(points.shape[:2])
            nodes = Places(tuple(np.moveaxis(points, -1, 0).copy()), nodes.attributes)
            shares = np.broadcast_to(weights, points.shape[:2])
            if self._barriers:
                nodes = nodes.knowing(**self._barriers.places(points).attributes)
                shares = on_land(nodes, shares)
            yield index, nodes, shares

    def _with_bulks(self, result: np.ndarray | float, first: Places, second: Places) -> np.ndarray:
        """With the covariances of the pairs of samples in which either is bulked."""
        (ranks, table), bulked = self._table, self._means.bulks.bulked
        one, two = (np.broadcast_to(p.attributes[ROW], p.axes[0].shape) for p in (first, second))
        if len(table) == len(bulked):
            return table[one, two]
        result = np.where(bulked[two], table[ranks[two], one], result)
        return np.where(bulked[one], table[ranks[one], two], result)

    @cached_property
    def _means(self) -> BulkMeans:
        return BulkMeans(self._bulks, self._barriers)  # type: ignore[arg-type]

    @cached_property
    def _table(self) -> tuple[np.ndarray, np.ndarray]:
        """Each sample's row, if bulked, in a table of covariances with all samples."""
        bulked = self._means.bulks.bulked
        own, ranks = np.flatnonzero(bulked), np.cumsum(bulked) - 1
        table = np.empty((len(own), len(bulked)))
        for run in slices(len(own), 4 * _PAIRS_AT_ONCE // len(bulked)):
            rows, columns = np.nonzero((own[run, None] >= np.arange(len(bulked))) | ~bulked)
            rows, mirrored = own[run][rows], bulked[columns]
            between = partial(self._means.between, first=rows, second=columns)
            found = self.over(BulkPairs(self.sites[rows], self.sites[columns], between))
            table[ranks[rows], columns] = found
            table[ranks[columns[mirrored]], rows[mirrored]] = found[mirrored]
        return ranks, table


def require_support(observed: Observations, has_sill: bool) -> None:
    """Refuse barriers or bulked samples that a covariance cannot be made for."""
    if observed.barriers and not has_sill:
        raise ModelError(
            tr("Barriers need a model with a sill, and this one has none."),
            tr("Use a shape such as exponential or spherical, or leave out the barriers."),
        )
    if observed.supports and not has_sill:
        raise not_with_bulks(
            tr("a model without a sill"), tr("Use a shape such as exponential or spherical.")
        )
    if observed.bulked.sum() * len(observed) > MOST_SITES**2:
        raise LimitError(
            tr("{bulks} bulked samples among {count} in all are too many.").format(
                bulks=observed.bulked.sum(), count=len(observed)
            ),
            tr("Map the survey in parts, or krige the polygons' centroids."),
        )
