"""Samples placed on a soil map."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..advice.evidence import skewness
from ..advice.options import FitOptions
from ..advice.scale import asked_transform
from ..data.anova import Anova, one_way
from ..data.samples import Samples, merge_coincident, seeded_subset
from ..data.transforms import NO_TRANSFORM, NormalScore, Transform, make_transform
from ..kriging.scores import scores_of
from ..runtime import InputError, Note, examples, figure, tr, warning
from .proximity import Proximity
from .unit_map import UNMAPPED, UnitMap

_LEAST_SKEWNESS = 0.75
_FEWEST_FOR_SKEWNESS = 15


@dataclass(frozen=True, eq=False)
class MappedSurvey:
    """`units` has each site's unit number, or UNMAPPED."""

    samples: Samples
    unit_map: UnitMap
    units: np.ndarray
    transform: Transform = NO_TRANSFORM

    @classmethod
    def of(cls, samples: Samples, unit_map: UnitMap) -> MappedSurvey:
        samples = merge_coincident(samples)[0]
        units = unit_map.locate(samples.points)[0]
        if (units == UNMAPPED).all():
            raise InputError(
                tr("No sample lies in a unit of the soil map."),
                tr("Choose an area that covers the samples, and check the CRS of both."),
            )
        return cls(samples, unit_map, units)

    @cached_property
    def transformed(self) -> Samples:
        return scores_of(self.samples, self.transform)

    @cached_property
    def counts(self) -> np.ndarray:
        return np.bincount(self.units + 1, minlength=len(self.unit_map.units) + 1)[1:]

    @cached_property
    def anova(self) -> Anova:
        """Of the field itself; its classes are the numbers of the sampled units."""
        mapped = self.units != UNMAPPED
        return one_way(self.samples.values[mapped], self.units[mapped])

    @property
    def notes(self) -> tuple[Note, ...]:
        outside = self.units == UNMAPPED
        snapped = (self.unit_map.covering(self.samples.points) == UNMAPPED) & ~outside
        texts = (
            tr(
                "Samples outside the soil map or in no unit, used only for such land: {count} "
                "(feature ids {ids})."
            ),
            tr(
                "Samples in a gap or just outside the soil map, given the nearest unit: {count} "
                "(feature ids {ids})."
            ),
        )
        return tuple(
            Note(text.format(count=marked.sum(), ids=examples(self.samples.ids[marked])), warn)
            for text, marked, warn in zip(texts, (outside, snapped), (True, False))
            if marked.any()
        )

    def unmapped_notes(self, places: np.ndarray) -> tuple[Note, ...]:
        """Discloses how many of these estimated places the soil map does not cover."""
        places = places[seeded_subset(len(places), 20_000)]
        share = float((self.unit_map.locate(places)[0] == UNMAPPED).mean())
        text = tr(
            "{share} % of the cells lie outside the soil map or in no unit, and are estimated "
            "without it. Give the soil map as the mask to leave them out."
        )
        return (Note(text.format(share=figure(100 * share, 2))),) * bool(share)


def choose_scale(survey: MappedSurvey, options: FitOptions) -> tuple[Transform, tuple[Note, ...]]:
    """The transform asked for, or one that the skewness within the units calls for.

    Units at different levels skew the whole survey even where each of them is normal.
    """
    values = survey.samples.values
    if options.transform:
        text = tr(
            "Normal scores close the gap between the units' values, which can hide a sharp "
            "boundary. Compare with the automatic transform."
        )
        ranked = options.transform == NormalScore.name
        return asked_transform(options, values), (warning(text),) * ranked
    groups = _inner_samples(survey)

    def skew(transform: Transform) -> tuple[float, float]:
        parts = [transform.forward(values[group]) for group in groups]
        pooled = [(part - part.mean()) / part.std() for part in parts if np.ptp(part)]
        if not pooled:
            return 0.0, 0.0
        low, middle, high = np.quantile(np.concatenate(pooled), (0.15, 0.5, 0.85))
        return skewness(np.concatenate(pooled)), (low + high - 2 * middle) / (high - low or 1)

    plain, bulk = skew(NO_TRANSFORM)
    least = values.min() + options.offset
    names = ("ln", "sqrt") if least > 0 else ("sqrt",) if least == 0 else ()
    held = options.holds_variance
    # A few inclusions of another soil raise the skewness, but leave the bulk symmetric.
    if plain < _LEAST_SKEWNESS or bulk < 0.1 or not names or held:
        text = tr(
            "The soil map is used without a transform: the skewness within units is {skewness}."
        )
        return NO_TRANSFORM, (Note(text.format(skewness=figure(plain, 2))),)
    candidates = [make_transform(name, values, options.offset) for name in names]
    best = min(candidates, key=lambda each: abs(skew(each)[0]))
    text = tr(
        "The soil map is used with a transform: {transform}. The skewness within units falls from "
        "{skewness} to {after}."
    )
    facts = {"skewness": figure(plain, 2), "after": figure(skew(best)[0], 2)}
    return best, (Note(text.format(transform=tr(best.title), **facts)),)


def _inner_samples(survey: MappedSurvey) -> list[np.ndarray]:
    """Of each well sampled unit, the two thirds farthest from other units."""
    spacing, points = survey.unit_map.spacing, survey.samples.points
    proximity, depth = Proximity(points, 2 * spacing), np.full(len(points), np.inf)
    for line in survey.unit_map.lines.values():
        near, distances = proximity.near(line, 3 * spacing)
        depth[near] = np.minimum(depth[near], distances)
    groups = []
    for unit in np.flatnonzero(survey.counts >= _FEWEST_FOR_SKEWNESS):
        members = np.flatnonzero(survey.units == unit)
        groups.append(members[depth[members] >= np.sort(depth[members])[len(members) // 3]])
    return groups
