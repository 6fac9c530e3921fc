"""Does the soil map help? The methods side by side, as in the paper's table 5."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from ..data.samples import Samples
from ..runtime import SILENT, Note, Progress, figure, tr, translatable, warning
from ..validation.cross_validation import Validation, validate_against
from ..validation.gain import Gain
from .kriger import SoilKriger
from .methods import Methods
from .model import PUBLISHED, REFINED, STRATIFIED
from .stratification import Stratification

ORDINARY = "ordinary"
EVERYWHERE, IN_ZONES, NEAR_GRADUAL, ELSEWHERE = "all", "zones", "gradual", "elsewhere"
PARTS = {
    EVERYWHERE: translatable("Overall"),
    IN_ZONES: translatable("In uncertainty zones"),
    NEAR_GRADUAL: translatable("Near gradual transitions"),
    ELSEWHERE: translatable("Elsewhere"),
}


def validate_like(
    kriger: SoilKriger, ordinary: Validation, independent: bool, progress: Progress = SILENT
) -> Validation:
    """Validate on the samples of `ordinary`: independent ones, or sites of the survey."""
    samples = ordinary.samples
    if independent:
        return validate_against(replace(kriger, with_probabilities=False), samples, progress)
    sites = kriger.samples.tree.query(samples.points)[1]
    scheme = tr("leave one out; folds in the zones") if kriger.refiner else ordinary.scheme
    return replace(ordinary, prediction=kriger.leave_one_out(sites, progress), scheme=scheme)


def parts_of(layout: Stratification, samples: Samples) -> dict[str, np.ndarray]:
    """Marks the samples of each of PARTS. Near means within one sample spacing."""
    zones = layout.foreign(samples.points) > 0
    near, spacing = np.zeros(len(samples), dtype=bool), layout.survey.unit_map.spacing
    for each in layout.relations.delineations:
        if each.gradual:
            near |= np.isfinite(each.line.nearest(samples.points, spacing)[0])
    return {
        EVERYWHERE: np.ones(len(samples), dtype=bool),
        IN_ZONES: zones,
        NEAR_GRADUAL: near & ~zones,
        ELSEWHERE: ~near & ~zones,
    }


def compare_methods(
    methods: Methods,
    ordinary: Validation,
    known: Mapping[str, Validation],
    independent: bool,
    progress: Progress = SILENT,
) -> dict[str, dict[str, Validation]]:
    """By method and part: ORDINARY, the paper's rivals, and any other that is `known` already."""
    validations = {ORDINARY: ordinary}
    for method in (STRATIFIED, PUBLISHED, REFINED):
        if method not in known:
            part = progress.part(1 / (3 - len(known.keys() & {STRATIFIED, PUBLISHED, REFINED})))
            kriger = methods.build(method, part.part(0.7))
        validations[method] = known.get(method) or validate_like(
            kriger, ordinary, independent, part.rest()
        )
    parts = parts_of(methods.typed, ordinary.samples)
    return {
        method: {
            name: Validation(each.samples.take(marked), each.prediction.take(marked))
            for name, marked in parts.items()
        }
        for method, each in {**validations, **known}.items()
    }


def judge_help(validation: Validation, ordinary: Validation) -> Note:
    """A warning, unless the map lowers the mean squared error where both could predict."""
    gain = Gain.of(validation, ordinary)
    if gain is None:
        return warning(tr("Too few samples could be validated to tell if the soil map helps."))
    facts = {"mse": figure(gain.ours), "plain": figure(gain.rival)}
    if gain.ours == gain.rival:
        return warning(tr("The soil map does not help, so the estimates are made without it."))
    if not gain.worthwhile:
        text = tr(
            "The soil map does not help: the mean squared error is {mse} with it and {plain} "
            "without it. Use the algorithm 'Krige' instead."
        )
        return warning(text.format(**facts) + gain.remark)
    text = (
        tr("The soil map helps: the mean squared error is {mse} with it and {plain} without it.")
        if gain.clear
        else tr(
            "The soil map may help: the mean squared error is {mse} with it and {plain} without "
            "it, a difference that chance could give."
        )
    )
    return Note(text.format(**facts))
