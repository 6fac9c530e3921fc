"""Gives every delineation of a map its type, from the samples or from the user."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...runtime import SILENT, InputError, Note, Progress, examples, tr, warning
from . import criteria
from .delineation import (
    ACCURATE,
    DEFAULT,
    GRADUAL_SIMILAR,
    INACCURATE,
    SAMPLES,
    TYPES,
    USER,
    Delineation,
    Evidence,
    Override,
    Ramp,
    ramp,
)
from .overrides import match_overrides, overridden
from .structures import compare_structures
from .survey import MappedSurvey
from .transition import fit_transition

Pair = tuple[int, int]

# Samples a side: those judged at most, and the number made up from beside other lines.
_MOST_JUDGED = 170
_USUALLY_JUDGED = 30
_MOST_COMPARED = 300
_MOST_WIDENINGS = 3
# A gradual ramp with this gain over a constant mean disturbs the samples on it.
_MARKED_RAMP = 5.0
# A bulked sample with less of its land in one unit would pass for a gradual change.
_PURE = 0.9


@dataclass(frozen=True, eq=False)
class Classification:
    """`threshold` is the paper's g: the widest zone that still counts as accurate."""

    survey: MappedSurvey
    delineations: tuple[Delineation, ...]
    threshold: float
    notes: tuple[Note, ...]


def classify(
    survey: MappedSurvey,
    threshold: float,
    overrides: Sequence[Override] | None = None,
    progress: Progress = SILENT,
    explain: bool = True,
) -> Classification:
    """Without `explain`, evidence that the overrides make needless is not gathered."""
    if not 0 < threshold < 1e100:
        raise InputError(
            tr("The threshold g must be greater than zero."),
            tr("Give a number, or leave it empty."),
        )
    fixed, notes = ({}, []) if overrides is None else match_overrides(overrides, survey.unit_map)
    judge = _Judge(survey, threshold, progress.part(0))
    pairs = list(survey.unit_map.lines)

    def wanted(pair: Pair) -> bool:
        given = fixed.get(pair)
        return (
            explain or not given or (given.type == INACCURATE and math.isnan(given.d_a + given.d_b))
        )

    def decide(pair: Pair, earlier: Delineation | None = None) -> Delineation:
        found = judge.transition(pair, wanted(pair), earlier)
        # In a dense survey the samples judged first may all lie well inside the zone.
        for _ in range(_MOST_WIDENINGS):
            if not earlier or found.type != INACCURATE or found.extent < 1.25 * earlier.extent:
                break
            earlier, found = found, judge.transition(pair, wanted(pair), found)
        return overridden(found, fixed[pair]) if pair in fixed else found

    found = [decide(pair) for pair in progress.part(0.45).each(pairs)]
    # Near a junction, a third soil lies among the samples. Judge again without those.
    judge.mark_disturbed(found)
    found = [decide(each.pair, each) for each in progress.part(0.35).each(found)]
    judge.mark_disturbed(found)
    found = [
        judge.concluded(each, explain or (each.gradual and each.basis != USER))
        for each in progress.part(0.2).each(found)
    ]
    progress.update(1)
    return Classification(survey, tuple(found), threshold, (*notes, *_summary(found)))


class _Judge:
    def __init__(self, survey: MappedSurvey, threshold: float, progress: Progress) -> None:
        self._survey, self._threshold, self._progress = survey, threshold, progress
        self._spacing = survey.unit_map.spacing
        # For each line: the sites of its two units, and their signed distances.
        self._sites: dict[Pair, tuple[np.ndarray, np.ndarray]] = {}
        self._nearest = np.full(len(survey.units), np.inf)
        for pair, line in survey.unit_map.lines.items():
            progress.check()
            sites = np.flatnonzero(
                np.isin(survey.units, pair) & (survey.land.shares[:, 0] >= _PURE)
            )
            distances = line.nearest(survey.samples.points[sites])[0]
            self._nearest[sites] = np.minimum(self._nearest[sites], distances)
            self._sites[pair] = sites, np.where(survey.units[sites] == pair[0], -1, 1) * distances
        self._disturbances = np.zeros(len(survey.units), dtype=int)
        self._disturbed: dict[Pair, np.ndarray] = {}

    def mark_disturbed(self, delineations: Sequence[Delineation]) -> None:
        self._disturbances[:] = 0
        for each in delineations:
            sites, distances = self._sites[each.pair]
            transition = each.evidence.transition
            ramping = each.gradual and transition and transition.ramp_gain > _MARKED_RAMP
            low, high = 1.2 * min(each.ramp.d_a, 0), 1.2 * max(each.ramp.d_b, 0)
            inside = (distances > low) & (distances < high)
            self._disturbed[each.pair] = inside & bool(each.type == INACCURATE or ramping)
            self._disturbances[sites] += self._disturbed[each.pair]

    def transition(self, pair: Pair, wanted: bool, earlier: Delineation | None) -> Delineation:
        """Sharp or gradual; the variograms are compared later."""
        survey, spacing = self._survey, self._spacing
        sites, distances = self._sites[pair]
        second = survey.units[sites] == pair[1]
        near = np.abs(distances) <= criteria.NEAR * spacing
        counts = int((near & ~second).sum()), int((near & second).sum())
        calm = self._calm(pair)
        band = 1.5 * earlier.extent if earlier and earlier.type == INACCURATE else 0.0
        sides = [self._judged(pair, side, side & calm, near, band) for side in (~second, second)]
        chosen = np.sort(np.concatenate(sides))
        if earlier and np.array_equal(earlier.evidence.distances, distances[chosen]):
            return earlier
        evidence = Evidence(survey.transformed.take(sites[chosen]), distances[chosen], counts)
        values = [survey.transformed.values[sites[side]] for side in (~second, second)]
        if wanted and min(counts) >= criteria.FEWEST_A_SIDE:
            transition = fit_transition(
                evidence.samples,
                evidence.distances,
                second[chosen],
                spacing,
                self._threshold,
                self._progress,
            )
            evidence, basis = replace(evidence, transition=transition), SAMPLES
            kind = criteria.sharp_type(transition) or GRADUAL_SIMILAR
            shapes = {ACCURATE: transition.narrow, INACCURATE: transition.sharp}
            shape = shapes.get(kind, transition.gradual)
        else:
            kind, basis = criteria.cautious_type(*values), DEFAULT
            z_a, z_b = (float(each.mean()) if len(each) else math.nan for each in values)
            half = float(f"{max(spacing, self._threshold) / 2:.3g}")
            shape = Ramp(z_a, z_b, -half, half)
        unit_a, unit_b = (survey.unit_map.units[unit] for unit in pair)
        line = survey.unit_map.lines[pair]
        return Delineation(unit_a, unit_b, pair, line, kind, shape, basis, "", evidence)

    def concluded(self, found: Delineation, compare: bool) -> Delineation:
        """With the comparison of the variograms, and the reason."""
        evidence, kind = found.evidence, found.type
        if compare and evidence.transition:
            evidence = self._with_structures(found)
        if found.basis == USER:
            return replace(found, evidence=evidence)
        if found.gradual:
            kind = criteria.gradual_type(evidence.structures)
        reason = criteria.reason_for(kind, evidence, self._threshold)
        return replace(found, type=kind, evidence=evidence, reason=reason)

    def _with_structures(self, found: Delineation) -> Evidence:
        sites, distances = self._sites[found.pair]
        shape = ramp(distances, found.ramp.d_a, found.ramp.d_b) * found.gradual
        usable = ~self._disturbed[found.pair] | found.gradual
        calm, sides = self._calm(found.pair), []
        for unit in found.pair:
            own = self._survey.units[sites] == unit
            # The cleanest choice that leaves enough.
            choices = own & usable & calm, own & usable
            ample = (each for each in choices if each.sum() >= _USUALLY_JUDGED)
            side = np.flatnonzero(next(ample, own))
            if len(side) < criteria.FEWEST_TO_COMPARE_VARIOGRAMS:
                return found.evidence
            sides.append(_thinned(side[np.argsort(np.abs(distances[side]))], _MOST_COMPARED))
        samples = [self._survey.transformed.take(sites[side]) for side in sides]
        shapes = [shape[side] for side in sides]
        structures = compare_structures(samples, shapes, self._spacing, self._progress)
        return replace(found.evidence, structures=structures)

    def _calm(self, pair: Pair) -> np.ndarray:
        """Marks the line's sites that no other delineation disturbs."""
        return self._disturbances[self._sites[pair][0]] == self._disturbed.get(pair, 0)

    def _judged(
        self, pair: Pair, side: np.ndarray, calm: np.ndarray, near: np.ndarray, band: float
    ) -> np.ndarray:
        """A side's sites that are nearer to this line than to any other, and more if those
        are few.
        """
        sites, distances = self._sites[pair]
        enough = (calm & near).sum() >= max(criteria.FEWEST_A_SIDE, (side & near).sum() / 4)
        ranked = np.flatnonzero(calm if enough else side)
        away = np.abs(distances)
        ranked = ranked[np.argsort(away[ranked], kind="stable")]
        own = away[ranked] <= self._nearest[sites[ranked]]
        own |= np.cumsum(~own) <= _USUALLY_JUDGED - own.sum()
        within = int((away[ranked[own]] < band).sum())
        return _thinned(ranked[own], _MOST_JUDGED, within if within > _MOST_JUDGED / 2 else 0)


def _thinned(ranked: np.ndarray, most: int, even: int = 0) -> np.ndarray:
    """Ever fewer after the first `even`, so that both the line and the plateau are seen."""
    if len(ranked) <= most:
        return ranked
    draws = np.random.default_rng(0).random(len(ranked))
    draws *= np.maximum(np.arange(len(ranked)), even) ** 2.0
    return ranked[np.sort(np.argsort(draws)[:most])]


def _summary(delineations: Sequence[Delineation]) -> list[Note]:
    if not delineations:
        return [warning(tr("No two units of the soil map share a boundary."))]
    counts = Counter(each.type for each in delineations)
    listed = ", ".join(f"{counts[kind]} {kind}" for kind in TYPES if counts[kind])
    notes = [Note(tr("Delineations: {types}.").format(types=listed))]
    unsure = [f"{each.name} ({each.type})" for each in delineations if each.basis == DEFAULT]
    if unsure:
        text = tr(
            "Too few samples lie near {count} delineations, which take the cautious default: "
            "{names}."
        )
        notes.append(warning(text.format(count=len(unsure), names=examples(unsure))))
    return notes
