"""Predicts from strata, by each place's memberships."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial.distance import cdist

from ..kriging.prediction import Prediction
from ..kriging.supports import POINT, Support
from ..notes import Note
from ..progress import SILENT, Progress
from ..samples import on_exact_sites
from ..threads import slices
from ..variogram.model import VariogramModel
from .delineation import INACCURATE
from .membership import FADED, Memberships, Placement, Shares
from .mixture import Components, Mixed, mix
from .refinement import Refiner
from .strata import Stratum
from .stratification import Stratification
from .unit_map import UNMAPPED
from .variograms import UnitVariogram

# Over the number of samples in a zone: the rate of confident misses in simulated landscapes.
_MISS_CHANCE = 0.2
# In reaches of the zone.
_HEDGE_FADING = 0.1
_NODES_AT_ONCE = 130_000


@dataclass(frozen=True, eq=False)
class SoilKriger:
    """One way of using the soil map. Safe to share between threads.

    `strata` has one for each unit, and a last for unmapped land. `pooled` is the within-unit
    variogram. `published` asks for the variance of equation A7.
    """

    layout: Stratification
    memberships: Memberships
    strata: Sequence[Stratum]
    variograms: Sequence[UnitVariogram]
    pooled: VariogramModel
    notes: tuple[Note, ...]
    published: bool = False
    refiner: Refiner | None = None

    @property
    def groups(self) -> Sequence[np.ndarray]:
        """The sites behind the variogram of each of the layout's classes."""
        return (self.refiner or self.layout).within.groups

    def shares(self, points: np.ndarray, progress: Progress = SILENT) -> Shares:
        return self._shares(self.memberships.place(points, progress), progress)

    def _shares(self, placement: Placement, progress: Progress) -> Shares:
        refiner = self.refiner
        if refiner and refiner.wander and refiner.result.belief:
            shifts = refiner.wander.shifts(refiner.result.belief, placement, progress)
            return self.memberships.shares(placement, shifts)
        return self.memberships.shares(placement)

    def krige(
        self,
        points: np.ndarray,
        support: Support = POINT,
        progress: Progress = SILENT,
        covariates: np.ndarray | None = None,
    ) -> tuple[Mixed, Shares]:
        """`covariates` are known values at the points, if any."""
        if support.is_point:
            placement = self.memberships.place(points, progress)
            shares, doubt = self._shares(placement, progress), None
        else:
            shares, doubt = self._block_shares(points, support, progress)
        progress.update(0.3)
        entries = max(np.count_nonzero(shares.shares), 1)

        def predict(stratum: Stratum, rows: np.ndarray) -> Prediction:
            known = None if covariates is None else covariates[rows]
            part = progress.part(0.7 * len(rows) / entries)
            return stratum.predict(points[rows], support, part, known)

        parts = Components.gather(shares, self.strata, predict)
        if self.refiner and support.is_point:
            self._honour_sites(points, parts)
            self._hedge(placement, parts)
        return mix(parts, self.layout.apart, self.published, doubt), shares

    def cross_validate(self, chosen: np.ndarray, progress: Progress = SILENT) -> Mixed:
        """Predict the chosen sites, each without its value: in kriging and in memberships alike."""
        layout, refiner, table = self.layout, self.refiner, np.zeros((4, len(chosen)))
        transform = self.strata[-1].unseen(chosen[:1], progress).transform

        def predict(rows: np.ndarray, shares: Shares, strata: Sequence[Stratum]) -> None:
            parts = Components.gather(
                shares, strata, lambda stratum, some: stratum.unseen(chosen[rows[some]], progress)
            )
            if refiner:
                self._hedge(self.memberships.place(points[chosen[rows]], progress), parts)
            table[:, rows] = mix(parts, layout.apart, self.published).table()

        in_folds = layout.doubtful[chosen] & bool(refiner)
        rows, points = np.flatnonzero(~in_folds), layout.survey.samples.points
        if len(rows):
            placement = self.memberships.place(points[chosen[rows]], progress)
            predict(rows, self.memberships.shares(placement), self.strata)
        progress.update(0.2)
        if refiner and in_folds.any():
            folds, rows = refiner.folds(), np.flatnonzero(in_folds)
            places = np.searchsorted(refiner.sites, chosen[rows])
            for fold in progress.rest().each(np.unique(folds[places])):
                trained, own = refiner.train(folds == fold), folds[places] == fold
                predict(rows[own], trained.expected.take(places[own]), trained.strata)
        progress.update(1)
        return Mixed.of_table(table, transform)

    def _block_shares(
        self, points: np.ndarray, support: Support, progress: Progress
    ) -> tuple[Shares, np.ndarray]:
        """The mean over each block of its points' shares, and the doubt about that mean.

        The points' soils do not all prove wrong at once. Once samples have placed the line, its
        errors are related only over about their spacing; otherwise they may run all along it.
        """
        count, unit_map = self.layout.relations.count, self.memberships.unit_map

        def means(centres: np.ndarray, offsets: np.ndarray, weights: np.ndarray) -> np.ndarray:
            result = np.empty((len(centres), count + 2))
            related = np.outer(weights, weights)
            if self.refiner:
                related *= np.exp(-cdist(offsets, offsets) / unit_map.spacing)
            for run in slices(len(centres), _NODES_AT_ONCE // (len(weights) * (1 + count // 20))):
                shares = self.shares((centres[run, None] + offsets).reshape(-1, 2), progress)
                result[run, :-1] = weights @ shares.table(count).reshape(
                    -1, len(weights), count + 1
                )
                deviations = np.sqrt(shares.doubt(self.layout.apart)).reshape(-1, len(weights))
                result[run, -1] = (deviations @ related * deviations).sum(axis=1)
            return result

        # A few nodes would move a sharp line through the block in visible steps.
        offsets, weights = support.even_nodes()
        uneven = unit_map.near_edge(points, float(np.hypot(*offsets.T).max()))
        table = np.zeros((len(points), count + 2))
        table[~uneven] = means(points[~uneven], *support.nodes())
        uneven |= table[:, -1] > 0
        table[uneven] = means(points[uneven], offsets, weights)
        return Shares.of_table(np.append(np.arange(count), UNMAPPED), table[:, :-1].T), table[:, -1]

    def _hedge(self, placement: Placement, parts: Components) -> None:
        """Add to the variances the small chance that a place thought sure is of the other soil.

        A zone's limits and the boundary's course rest on n samples, and cannot be surer than in
        proportion to n. Where the soils differ greatly, these rare misses are most of the error.
        """
        extra = np.zeros((2, len(placement.points)))
        for number, (chosen, distances) in placement.near.items():
            each = self.layout.relations.delineations[number]
            if each.type == INACCURATE and self.refiner:
                heard = distances < FADED * each.reach
                chosen, distances = chosen[heard], distances[heard]
                chance = _MISS_CHANCE / (self.refiner.count_in_zone(number) + 2)
                fading = np.clip((FADED - distances / each.reach) / _HEDGE_FADING, 0, 1)
                levels = np.array([each.ramp.z_a, each.ramp.z_b])
                steps = np.nan_to_num([np.diff(levels), np.diff(parts.transform.inverse(levels))])
                extra[:, chosen] = np.maximum(extra[:, chosen], chance * fading * steps**2)
        for layer, added in zip((parts.SCORE_VARIANCE, parts.VARIANCE), extra):
            parts.values[layer] += added[:, None] * (parts.values[layer] > 0)

    def _honour_sites(self, points: np.ndarray, parts: Components) -> None:
        """At a sample its value is known, whichever soil it is."""
        survey = self.layout.survey
        samples, rows = survey.samples, np.flatnonzero(parts.shares.shares[:, 0] < 1)
        on, sites = on_exact_sites(samples, points[rows])
        rows = rows[on]
        parts.values[:, rows] = 0
        parts.values[parts.SCORE, rows] = survey.scores.values[sites, None]
        parts.values[parts.ESTIMATE, rows] = samples.values[sites, None]
