"""Samples placed on a soil map, and the scale on which they are modelled there."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree

from ...data.anova import Anova, one_way
from ...data.bounds import on_bounds
from ...data.censoring import censored_normal, moments_beyond
from ...data.samples import Samples, merge_coincident, seeded_subset
from ...data.transforms import NO_TRANSFORM, NormalScore, Transform
from ...kriging.censored_fit import FEWEST_MEASURED, completed_scores, depend_on_model
from ...kriging.scores import scores_of
from ...runtime import InputError, Note, Progress, SoilKrigeError, examples, figure, tr, warning
from ..kriging.choosing.automatic import fit_model
from ..kriging.choosing.scale import asked_transform
from ..kriging.options import FitOptions
from .membership import Shares
from .unit_map import UNMAPPED, UnitMap

_MOST_FOR_THE_TRANSFORM = 300
_MOST_LEVELS = 40
# Leaves nothing to choose but the transform.
_PILOT = FitOptions(
    trend=0, anisotropic=False, shapes="exponential", method="reml", level_passes=False
)


@dataclass(frozen=True, eq=False)
class MappedSurvey:
    """`land` has the units that each site lies in, the greatest share first, or UNMAPPED."""

    samples: Samples
    unit_map: UnitMap
    land: Shares
    notes: tuple[Note, ...]
    transform: Transform = NO_TRANSFORM

    @classmethod
    def of(cls, samples: Samples, unit_map: UnitMap) -> MappedSurvey:
        samples = merge_coincident(samples)[0]
        nodes, weights = samples.points[:, None], np.ones((len(samples), 1))
        if samples.supports:
            rule = samples.supports.fine
            nodes, weights = nodes + rule[:, :2].swapaxes(1, 2), rule[:, 2]
        units = unit_map.locate(nodes.reshape(-1, 2))[0].reshape(weights.shape)
        land = Shares(units, weights, np.zeros((3, len(samples))))
        if samples.supports:
            numbers = np.append(np.arange(len(unit_map.units)), UNMAPPED)
            land = Shares.of_table(numbers, land.table(len(unit_map.units)).T, land.excess)
        outside = land.units[:, 0] == UNMAPPED
        if outside.all():
            raise InputError(
                tr("No sample lies in a unit of the soil map."),
                tr("Choose an area that covers the samples, and check the CRS of both."),
            )
        marked = {
            tr(
                "Samples outside the soil map or in no unit, used only for such land: {count} "
                "(feature ids {ids})."
            ): outside,
            tr(
                "Samples in a gap or just outside the soil map, given the nearest unit: {count} "
                "(feature ids {ids})."
            ): (unit_map.covering(samples.points) == UNMAPPED) & ~outside,
            tr(
                "Bulked samples that lie in several units serve that of their greatest share, with "
                "an error variance for the rest: {count} (feature ids {ids})."
            ): (land.shares[:, 0] < 0.99) & ~outside,
        }
        notes = [
            Note(text.format(count=rows.sum(), ids=examples(samples.ids[rows])), rows is outside)
            for text, rows in marked.items()
            if rows.any()
        ]
        return cls(samples, unit_map, land, (*unit_map.notes, *notes))

    @property
    def units(self) -> np.ndarray:
        return self.land.units[:, 0]

    @cached_property
    def serving(self) -> Samples:
        """The sites as samples of their units. Other soil in a bulked one is an error in it."""
        sites, land, anova = on_bounds(self.samples, self.transform), self.land, self.anova
        if land.units.shape[1] == 1:
            return sites
        means = np.full(len(self.unit_map.units) + 1, sites.substituted.mean())
        means[anova.classes] = anova.means
        foreign = land.shares[:, 1:] * (land.units[:, 1:] != UNMAPPED)
        bias = (foreign * (means[land.units[:, 1:]] - means[land.units[:, :1]])).sum(axis=1)
        errors = bias**2 + 2 * foreign.sum(axis=1) ** 2 * np.nan_to_num(anova.within_mean_square)
        return replace(sites, errors=errors + sites.observations.noise)

    @cached_property
    def transformed(self) -> Samples:
        """A number at each site: for an interval, a draw that suits its unit and neighbours."""
        sites = self.serving
        measured = len(sites) - len(sites.observations.intervals)
        if measured < FEWEST_MEASURED or not depend_on_model(sites, self.transform):
            return scores_of(sites, self.transform)
        classes, transform = 2 * self.units + self._inner, self.transform
        firsts = np.unique(classes, return_index=True)[1]
        blind = firsts[~np.isin(classes[firsts], classes[sites.observations.sides == 0])]
        if len(blind):
            # Limits alone would let a level recede for ever. One of them becomes its prior: what
            # the survey's histogram has beyond that limit.
            scores, sides = scores_of(sites, transform), sites.observations.sides.copy()
            values, errors = scores.values.copy(), scores.observations.noise.copy()
            histogram = censored_normal(values, sides)
            values[blind], errors[blind] = moments_beyond(*histogram, values[blind], sides[blind])
            sides[blind], transform = 0, NO_TRANSFORM
            sites = replace(scores, values=values, errors=errors, censoring=sides)
        drawn = completed_scores(_with_levels(sites, classes), transform)
        errors = None if self.serving.errors is None else drawn.errors
        return replace(drawn, errors=errors, covariates=sites.covariates, table=sites.table)

    @cached_property
    def _inner(self) -> np.ndarray:
        """Marks the two thirds of the sites that are farthest from a line: seldom misplaced."""
        middles = [np.zeros((0, 2)), *(line.tree.data for line in self.unit_map.lines.values())]
        depth = cKDTree(np.vstack(middles)).query(self.samples.points)[0]
        return depth >= np.sort(depth)[len(depth) // 3]

    @cached_property
    def depth(self) -> np.ndarray:
        """Each site's distance from the nearest line of its own unit, or 0 if that has none."""
        depth = np.full(len(self.units), np.inf)
        for pair, line in self.unit_map.lines.items():
            sites = np.isin(self.units, pair)
            depth[sites] = np.minimum(depth[sites], line.nearest(self.samples.points[sites])[0])
        return np.nan_to_num(depth, posinf=0)

    @cached_property
    def counts(self) -> np.ndarray:
        return np.bincount(self.units + 1, minlength=len(self.unit_map.units) + 1)[1:]

    @cached_property
    def anova(self) -> Anova:
        """Of the field itself, a non-detect counting half. Its classes are the units' numbers."""
        mapped = self.units != UNMAPPED
        return one_way(self.samples.substituted[mapped], self.units[mapped])

    def scaled(self, options: FitOptions, progress: Progress) -> MappedSurvey:
        """With the transform that is asked for, or the one that suits the soil within the units.

        Units at different levels skew the whole survey even where each of them is normal, and so
        do samples across a misplaced line. So each unit has its mean, and the third of the samples
        that is nearest to the lines has no say.
        """
        samples, notes = self.samples, []
        transform = asked_transform(options, samples.values, samples.censoring)
        if options.transform == NormalScore.name:
            text = tr(
                "Normal scores close the gap between the units' values, which can hide a sharp "
                "boundary. Compare with the automatic transform."
            )
            notes = [warning(text)]
        elif not (options.transform or options.holds_variance):
            rows = np.flatnonzero(self._inner)
            rows = rows[seeded_subset(len(rows), _MOST_FOR_THE_TRANSFORM)]
            # The transform must be able to take every value.
            rows = np.union1d(rows, [samples.values.argmin(), samples.values.argmax()])
            quick = replace(
                _PILOT, offset=options.offset, minimum=options.minimum, maximum=options.maximum
            )
            with suppress(SoilKrigeError):
                found = fit_model(
                    _with_levels(samples.take(rows), self.units[rows]), quick, progress
                )
                text = tr("Within the units of the soil map: {reason}")
                transform = found.model.transform
                notes = [Note(text.format(reason=each.text)) for each in found.reasons.values()]
        return replace(self, transform=transform, notes=(*self.notes, *notes))

    def unmapped_notes(self, places: np.ndarray | None) -> tuple[Note, ...]:
        """Discloses how many of these estimated places the soil map does not cover."""
        if places is None or not len(places):
            return ()
        places = places[seeded_subset(len(places), 20_000)]
        share = float((self.unit_map.locate(places)[0] == UNMAPPED).mean())
        text = tr(
            "{share} % of the cells lie outside the soil map or in no unit, and are estimated "
            "without it. Give the soil map as the mask to leave them out."
        )
        return (Note(text.format(share=figure(100 * share, 2))),) * bool(share)


def _with_levels(samples: Samples, units: np.ndarray) -> Samples:
    """With a drift that gives each of the best sampled units a mean of its own."""
    classes, counts = np.unique(units, return_counts=True)
    own = classes[np.argsort(-counts, kind="stable")][1 : min(len(units) // 5, _MOST_LEVELS)]
    return replace(samples, covariates=units[:, None] == own if len(own) else None, table=None)
