"""Means over blocks and polygons that may hold several soils, whose boundaries are uncertain."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial.distance import cdist

from ...data.samples import seeded_subset
from ...data.table import rows_in
from ...model.prediction import Prediction, concatenate
from ...runtime import Progress, slices
from ...space.supports import POINT, Area, Support
from .membership import Shares
from .mixture import Components, mix, stratum_numbers, summary_of_mean
from .shared import SharedStratum
from .strata import Stratum
from .stratification import Stratification
from .unit_map import UNMAPPED

_NODES_AT_ONCE = 130_000
_MOST_UNCERTAIN_NODES = 600


@dataclass(frozen=True, eq=False)
class Areas:
    """`at` gives the shares at points. The lines are `placed` if samples have had their say.

    `known` holds the covariates of a polygon, where those are at hand.
    """

    layout: Stratification
    at: Callable[[np.ndarray], Shares]
    placed: bool
    known: np.ndarray | None = None

    def shares(self, points: np.ndarray, support: Support) -> Shares:
        """The mean over each block of its points' shares, with the error of that mean."""
        if support.is_point:
            return self.at(points)
        count, apart = self.layout.relations.count, self.layout.apart

        def means(centres: np.ndarray, offsets: np.ndarray, weights: np.ndarray) -> np.ndarray:
            result, related = np.zeros((len(centres), count + 4)), self._related(offsets, weights)
            for run in slices(len(centres), _NODES_AT_ONCE // (len(weights) * (1 + count // 20))):
                shares = self.at((centres[run, None] + offsets).reshape(-1, 2))
                table = shares.table(count).reshape(-1, len(weights), count + 1)
                result[run, :-3] = mean = weights @ table
                shares.excess[0] += shares.impurity(apart)
                errors = shares.excess.clip(0).reshape(3, -1, len(weights)).swapaxes(0, 1)
                rows = np.flatnonzero(errors.any(axis=(1, 2)))
                leading = self.layout.relations.kin[mean[rows, :-1].argmax(axis=1), :, None]
                probabilities = (table[rows, :, :-1] @ leading)[:, :, 0]
                result[run.start + rows, -3:] = _averaged(errors[rows], probabilities, related)
            return result

        # A few nodes would move a sharp line through the block in visible steps.
        offsets, weights = support.even_nodes()
        uneven = self.layout.survey.unit_map.near_edge(points, float(np.hypot(*offsets.T).max()))
        uneven[~uneven] = self.at(points[~uneven]).impurity(apart) > 0
        table = np.zeros((len(points), count + 4))
        table[~uneven] = means(points[~uneven], *support.nodes())
        uneven |= table[:, -3] > 0
        table[uneven] = means(points[uneven], offsets, weights)
        units = np.append(np.arange(count), UNMAPPED)
        shares = Shares.of_table(units, table[:, :-3].T, table[:, -3:].T)
        # To straddle a line is not to be unsure of it.
        shares.excess[0] -= shares.impurity(apart)
        return shares

    def polygon(
        self, area: Area, strata: Sequence[Stratum], published: bool, progress: Progress
    ) -> tuple[Prediction, Shares]:
        """Each stratum is kriged over its own part, for a polygon may extend far from its samples.

        The errors of different soils are independent, and others are shared as far as their parts
        overlap.
        """
        points, weights = area.centre + area.nodes()[0], area.nodes()[1]
        nodes = self.at(points)
        units, slots = np.unique(nodes.units.ravel(), return_inverse=True)
        totals = np.bincount(slots, (weights[:, None] * nodes.shares).ravel())
        means = Shares(units[None], totals[None], np.zeros((3, 1)))
        owners = stratum_numbers(strata)[nodes.units]
        numbers = np.unique(owners[nodes.shares > 0])
        held = np.array([(nodes.shares * (owners == each)).sum(axis=1) for each in numbers])
        parts = [
            strata[number].predict(part.centre[None], part, progress, self.known)
            for number, part in zip(numbers, map(area.part, held))
        ]
        found, shares = concatenate(parts), held @ weights
        summaries = found.summarised()
        # As at a point, a soil without an estimate is left out, unless it is the likelier.
        known = np.isfinite(summaries[:, 0])
        if shares @ known < 0.5:
            lacking = parts[int(np.argmin(known))]
            return replace(lacking, summary=lacking.summarised()), means
        found, summaries = found.take(known), summaries[known]
        held, shares = held[known], shares[known] / shares[known].sum()
        soils = np.where(numbers == len(strata) - 1, UNMAPPED, numbers)[known]
        overlaps = held * weights @ held.T
        overlaps /= np.sqrt(np.outer(overlaps.diagonal(), overlaps.diagonal()))
        overlaps[self.layout.apart(soils[:, None], soils)] = 0
        errors = shares * np.sqrt([found.score_variance, found.variance])
        if isinstance(strata[-1], SharedStratum) and len(shares) > 1:
            # One kriger serves all parts, so together they err as it does over the whole.
            main = strata[numbers[known][shares.argmax()]]
            whole = main.predict(area.centre[None], area, progress, self.known).score_variance
            overlaps = np.full(overlaps.shape, np.nan_to_num(whole[0] / errors[0].sum() ** 2))
        variances = (errors @ overlaps * errors).sum(axis=1)
        variances += self._membership_error(points, weights, nodes, strata, published, progress)
        summary = summary_of_mean(shares[None], summaries[None], variances[1:])
        score, events = shares @ found.score[:, None], Counter(dict.fromkeys(found.events, 1))
        events = events if known.all() else Counter()
        return Prediction(score, variances[:1], 0.0, found.transform, 0.0, events, summary), means

    def _membership_error(
        self,
        points: np.ndarray,
        weights: np.ndarray,
        nodes: Shares,
        strata: Sequence[Stratum],
        published: bool,
        progress: Progress,
    ) -> np.ndarray:
        """What not knowing the nodes' soils adds to the variances of their mean score and value."""
        apart = self.layout.apart
        uncertain = np.flatnonzero((nodes.impurity(apart) > 0) | nodes.excess.any(axis=0))
        if not len(uncertain):
            return np.zeros(2)
        rows = uncertain[seeded_subset(len(uncertain), _MOST_UNCERTAIN_NODES)]
        points, nodes = points[rows], nodes.take(rows)
        weights = weights[rows] * weights[uncertain].sum() / weights[rows].sum()

        def predict(stratum: Stratum, some: np.ndarray) -> Prediction:
            return stratum.predict(points[some], POINT, progress, rows_in(self.known, 0 * some))

        parts = Components.gather(nodes, strata, predict)
        common = isinstance(strata[-1], SharedStratum)
        sure = replace(nodes, excess=np.outer((-1, 0, 0), nodes.impurity(apart)))
        less = mix(replace(parts, shares=sure), apart, published, common=common)
        more = mix(parts, apart, published, common=common)
        errors = [more.score_variance - less.score_variance, more.variance - less.variance]
        # That of the first of each node's two likeliest soils, so that one line has one soil.
        likeliest = np.where(nodes.shares > 0, nodes.units, UNMAPPED)[:, :2]
        first = np.where(likeliest == UNMAPPED, nodes.units[:, :1], likeliest).min(axis=1)
        probabilities = 1 - nodes.foreign(first, apart)
        related = self._related(points, weights)
        return _averaged(np.nan_to_num([errors]).clip(0), probabilities[None], related)[0]

    def _related(self, nodes: np.ndarray, weights: np.ndarray) -> np.ndarray:
        """The nodes' soils do not all prove wrong at once. Once samples have placed the line, its
        errors are related only over about their spacing; otherwise they may run all along it.
        """
        range_ = self.layout.survey.unit_map.spacing if self.placed else np.inf
        return np.outer(weights, weights) * np.exp(-cdist(nodes, nodes) / range_)


def _averaged(errors: np.ndarray, probabilities: np.ndarray, related: np.ndarray) -> np.ndarray:
    """Each area's squared errors, from those at its nodes and the probabilities of one soil there.

    One boundary decides two places, so the less likely is of a soil only if the likelier is. Their
    correlation is then the root of the ratio of their odds, which `related` weighs.
    """
    roots = np.sqrt((probabilities + 1e-6) / (1 + 1e-6 - probabilities)).astype(np.float32)
    deviations, result = np.sqrt(errors, dtype=np.float32), np.empty(errors.shape[:2])
    for run in slices(len(roots), _NODES_AT_ONCE // related.size):
        ratios = roots[run, :, None] / roots[run, None]
        ratios = np.minimum(ratios, ratios.swapaxes(1, 2)) * related.astype(np.float32)
        result[run] = (deviations[run] @ ratios * deviations[run]).sum(axis=2)
    return result
