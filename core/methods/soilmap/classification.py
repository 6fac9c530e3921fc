"""Gives every delineation of a map its type: the user's, or the most probable.

One surveyor drew all the lines, so what the others show of their sharpness and of the width of
their zones is the prior for each. A short line with few samples is then taken to be like the rest.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy.special import softmax

from ...runtime import SILENT, InputError, Note, Progress, examples, tr, warning
from ..kriging.learning.screening import FEWEST_TO_TELL
from .delineation import (
    ACCURATE,
    DEFAULT,
    GRADUAL_DIFFERENT,
    GRADUAL_SIMILAR,
    INACCURATE,
    SAMPLES,
    TYPES,
    USER,
    Delineation,
    Evidence,
    Override,
    Ramp,
)
from .membership import CLEAR
from .overrides import match_overrides, overridden
from .structures import compare_structures
from .survey import MappedSurvey
from .transition import FEWEST_A_LEVEL, Transition

# Samples a side: those judged at most, and the number made up from elsewhere in the unit.
_MOST_JUDGED, _USUALLY_JUDGED = 200, 30
# In sample spacings: the samples that reports count as near a line.
NEAR = 2.0
# Judgement: Before any sample is seen, no change, a gradual one, an accurate line and an inaccurate
# one count as so many lines: the last most, as it is the least harmful mistake.
_PRIOR_LINES = (0.5, 0.5, 0.5, 1.0)
# Judgement: Each limit of a zone is moved outwards by this many of its standard errors, since a
# zone too narrow costs far more than one too wide.
WIDENING = 0.8
_SWEEPS = 30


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
    unit_map, spacing, quiet = survey.unit_map, survey.unit_map.spacing, progress.part(0)
    fixed, notes = ({}, []) if overrides is None else match_overrides(overrides, unit_map)
    if not unit_map.lines:
        note = warning(tr("No two units of the soil map share a boundary."))
        return Classification(survey, (), threshold, (*notes, note))
    # No zone is much wider than the polygons.
    span = 2 * max(float(np.quantile(survey.depth, 0.95)), threshold, spacing / 2)
    side = np.geomspace(min(threshold / 4, spacing / 8), span, 26)
    zones = np.r_[-side[::-1], 0, side][np.column_stack(np.triu_indices(2 * len(side) + 1, 1))]
    settled = {
        pair
        for pair, it in fixed.items()
        if it.type != INACCURATE or math.isfinite(it.d_a + it.d_b)
    }
    # The lines that are given still say what the others are like.
    wanted = explain or len(settled) < len(unit_map.lines)
    gathered = [_evidence(survey, pair) for pair in quiet.each(list(unit_map.lines))]
    transitions = [
        Transition(each, zones, spacing, quiet)
        if wanted and np.bincount(each.second, minlength=2).min() >= FEWEST_A_LEVEL
        else None
        for each in progress.part(0.8).each(gathered)
    ]
    # Where a unit is all but unsampled, the map is believed that its soil differs.
    blank = np.r_[-np.inf, -np.inf, np.zeros(len(zones))]
    logarithms, wide = _posterior(
        [it.evidence if it else blank for it in transitions], zones, threshold
    )

    found = []
    for pair, evidence, transition, row in progress.rest().each(
        list(zip(unit_map.lines, gathered, transitions, logarithms))
    ):
        own = [survey.transformed.values[survey.units == unit] for unit in pair]
        means = [float(each.mean()) if len(each) else math.nan for each in own]
        levels = transition.levels if transition and (explain or pair not in settled) else means
        narrow, zone = (
            _zone(levels, zones[among], row[2:][among], widening)
            for among, widening in ((~wide, 0), (wide, WIDENING))
        )
        weights = softmax(row)
        gradual, accurate, inaccurate = weights[:2].sum(), weights[2:] @ ~wide, weights[2:] @ wide
        kind, shape = (ACCURATE, narrow) if accurate > inaccurate else (INACCURATE, zone)
        if transition and gradual > max(accurate, inaccurate):
            kind, shape = GRADUAL_SIMILAR, transition.gradual
        reason = tr(
            "The probability is {accurate} % that the line is sharp and accurate, {inaccurate} % "
            "that it is sharp but misplaced, and {gradual} % that any change is gradual."
        ).format(
            accurate=round(100 * accurate),
            inaccurate=round(100 * inaccurate),
            gradual=round(100 * gradual),
        )
        labels, line = (unit_map.units[pair[0]], unit_map.units[pair[1]]), unit_map.lines[pair]
        basis = SAMPLES if min(evidence.counts) >= FEWEST_TO_TELL else DEFAULT
        each = Delineation(*labels, pair, line, kind, shape, basis, reason, evidence, zone)
        each = overridden(each, fixed[pair]) if pair in fixed else each
        compare = explain or (each.gradual and pair not in fixed)
        found.append(_with_structures(each, spacing, quiet) if compare else each)
    return Classification(survey, tuple(found), threshold, (*notes, *_summary(found)))


def _evidence(survey: MappedSurvey, pair: tuple[int, int]) -> Evidence:
    """A side's sites that are nearest to this line; if those are few, its purest others too."""
    chosen, distances, counts = [], [], []
    for unit, sign in zip(pair, (-1, 1)):
        # A bulked sample of mixed land would pass for a gradual change.
        sites = np.flatnonzero((survey.units == unit) & (survey.land.shares[:, 0] >= CLEAR))
        away, depth = (
            survey.unit_map.lines[pair].nearest(survey.samples.points[sites])[0],
            survey.depth[sites],
        )
        own = away <= depth
        ranked = np.lexsort((np.where(own, away, -depth), ~own))[: max(own.sum(), _USUALLY_JUDGED)]
        # Ever fewer with distance, so that the line, the zone and the plateau are all seen.
        draws = np.random.default_rng(0).random(len(ranked)) * np.linspace(0.02, 1, len(ranked))
        ranked = ranked[np.argsort(draws)[:_MOST_JUDGED]]
        chosen.append(sites[ranked])
        distances.append(sign * away[ranked])
        counts.append(int((away <= NEAR * survey.unit_map.spacing).sum()))
    sites, signed = np.concatenate(chosen), np.concatenate(distances)
    own = np.abs(signed) <= survey.depth[sites]
    return Evidence(survey.transformed.take(sites), signed, own, (counts[0], counts[1]))


def _posterior(
    evidence: list[np.ndarray], zones: np.ndarray, threshold: float
) -> tuple[np.ndarray, np.ndarray]:
    """Each line's log posterior of each account, but for a constant, and which zones are wide.

    Zones of about one width are one kind. A kind's prior goes by how many other lines have it.
    """
    extents = zones[:, 1].clip(0) - zones[:, 0].clip(None, 0)
    octaves = np.ceil(np.log2(extents / threshold)).clip(0)
    kinds = np.r_[0, 1, 2 + np.unique(octaves, return_inverse=True)[1]]
    # A zone is more likely centred on the line than aside of it.
    within = np.r_[1, 1, np.exp(-2 * (zones.sum(axis=1) / extents) ** 2)]
    evidence = evidence + np.log(within / np.bincount(kinds, within)[kinds])
    members, widths = np.eye(kinds.max() + 1)[kinds], kinds.max() - 2
    prior = counts = np.r_[_PRIOR_LINES[:3], np.full(widths, _PRIOR_LINES[3] / widths)]
    for _ in range(_SWEEPS):
        own = softmax(evidence + np.log(counts)[..., kinds], axis=1) @ members
        counts = prior + own.sum(axis=0) - own
    return evidence + np.log(counts)[:, kinds], octaves > 0


def _zone(
    levels: Sequence[float], zones: np.ndarray, logarithms: np.ndarray, widening: float
) -> Ramp:
    """The posterior mean, since the peak hugs the few misplaced samples too tightly."""
    weights = softmax(logarithms)
    errors = np.sqrt(weights @ (zones - weights @ zones) ** 2)
    return Ramp.rounded(levels, weights @ zones + widening * errors * (-1, 1))


def _with_structures(line: Delineation, spacing: float, progress: Progress) -> Delineation:
    structures = compare_structures(line, spacing, progress)
    line = replace(line, evidence=replace(line.evidence, structures=structures))
    if not (structures and line.gradual) or line.basis == USER:
        return line
    text = tr("The probability that the two variograms differ is {share} %.")
    reason = f"{line.reason} {text.format(share=round(100 * structures.probability))}"
    return replace(
        line, type=GRADUAL_DIFFERENT if structures.probability > 0.5 else line.type, reason=reason
    )


def _summary(delineations: Sequence[Delineation]) -> list[Note]:
    counts = Counter(each.type for each in delineations)
    listed = ", ".join(f"{counts[kind]} {kind}" for kind in TYPES if counts[kind])
    unsure = [f"{each.name} ({each.type})" for each in delineations if each.basis == DEFAULT]
    text = tr(
        "Too few samples lie near {count} delineations, whose type rests on the units' levels and "
        "the map's other lines: {names}."
    )
    few = [warning(text.format(count=len(unsure), names=examples(unsure)))] * bool(unsure)
    return [Note(tr("Delineations: {types}.").format(types=listed)), *few]
