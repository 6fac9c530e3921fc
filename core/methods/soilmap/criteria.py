"""The criteria that turn evidence into one of the four types."""

from __future__ import annotations

import math

import numpy as np

from ...runtime import figure, tr
from ..kriging.choosing.evidence import chance_text
from .delineation import (
    ACCURATE,
    GRADUAL_DIFFERENT,
    GRADUAL_SIMILAR,
    INACCURATE,
    Evidence,
    Structures,
    Transition,
)

# Samples of each unit within NEAR spacings of the line.
FEWEST_A_SIDE = 5
NEAR = 2.0
FEWEST_TO_COMPARE_VARIOGRAMS = 10
# A step must be this many within-unit standard deviations, and this many standard errors.
LEAST_STEP = 1.0
LEAST_STEP_Z = 2.5
# Two mingled normal populations show two modes only from this step. Below it a mixture mimics a
# ramp, and must gain more.
_BIMODAL_STEP = 2.0
# In sample spacings.
_STEEP = 1.5
# The log-likelihood that a ramp's two limits must earn, as by AIC.
LEAST_GAIN = 2.0
# A wide zone has one parameter more than a narrow one: its width.
LEAST_ZONE_GAIN = 1.0
SIGNIFICANCE = 0.01
LEAST_RATIO = 1.5


def sharp_type(transition: Transition) -> str | None:
    """ACCURATE or INACCURATE; None for a gradual transition."""
    if transition.step < LEAST_STEP or transition.step_z < LEAST_STEP_Z:
        return None
    kind = INACCURATE if transition.zone_gain > LEAST_ZONE_GAIN else ACCURATE
    if transition.step >= 2 * _BIMODAL_STEP and transition.gradual_width < _STEEP:
        # So steep a ramp can thread a few samples by luck, and kriging could not follow it.
        needed = -3 * LEAST_GAIN
    elif kind == ACCURATE:
        # A step on the line needs no limits, so the gradual ramp must earn its own.
        needed = -LEAST_GAIN
    else:
        needed = 0 if transition.step >= _BIMODAL_STEP else 2 * LEAST_GAIN
    return kind if transition.sharp_gain > needed else None


def gradual_type(structures: Structures | None) -> str:
    differ = structures and structures.p_value < SIGNIFICANCE and structures.ratio >= LEAST_RATIO
    return GRADUAL_DIFFERENT if differ else GRADUAL_SIMILAR


def cautious_type(first: np.ndarray, second: np.ndarray) -> str:
    """Without samples near the line: INACCURATE, unless the units' values are known to be alike."""
    if min(len(first), len(second)) < FEWEST_A_SIDE:
        return INACCURATE
    deviation = math.sqrt((first.var(ddof=1) + second.var(ddof=1)) / 2)
    alike = abs(first.mean() - second.mean()) <= LEAST_STEP * deviation
    return GRADUAL_SIMILAR if alike else INACCURATE


def reason_for(kind: str, evidence: Evidence, threshold: float) -> str:
    transition, structures = evidence.transition, evidence.structures
    if transition is None:
        text = tr("Too few samples near the line ({first} and {second}): the cautious default.")
        return text.format(first=evidence.counts[0], second=evidence.counts[1])
    facts = {
        "step": figure(transition.step, 2),
        "score": figure(transition.step_z, 2),
        "gain": figure(transition.sharp_gain, 3),
        "zone": figure(transition.zone_gain, 3),
        "threshold": figure(threshold, 3),
    }
    sentences = [
        tr(
            "The levels differ by {step} standard deviations ({score} standard errors), and a step "
            "gains {gain} in log-likelihood over a gradual change."
        ).format(**facts)
    ]
    if kind in (ACCURATE, INACCURATE):
        text = tr("A zone wider than {threshold} gains {zone} over a narrower one.")
        sentences.append(text.format(**facts))
    elif structures is None:
        sentences.append(tr("There are too few samples to compare the variograms."))
    else:
        text = tr("The variograms differ by a factor of up to {ratio} ({chance}).")
        ratio, chance = figure(structures.ratio, 2), chance_text(structures.p_value)
        sentences.append(text.format(ratio=ratio, chance=chance))
    return " ".join(sentences)


def describe_criteria() -> str:
    return tr(
        "A delineation is sharp if its two levels differ by at least {step} standard deviation and "
        "{score} standard errors, and two levels explain the samples near it better than a mean "
        "that ramps. It is inaccurate if a zone wider than g gains over {gain} in log-likelihood. "
        "At a gradual one the variograms are different if a likelihood-ratio test gives p < "
        "{chance} and they differ by a factor of {ratio} at a short lag. With under {count} "
        "samples a side near the line it is taken as inaccurate, unless the units' means are alike."
    ).format(
        step=figure(LEAST_STEP),
        score=figure(LEAST_STEP_Z),
        gain=figure(LEAST_ZONE_GAIN),
        chance=figure(SIGNIFICANCE),
        ratio=figure(LEAST_RATIO),
        count=FEWEST_A_SIDE,
    )
