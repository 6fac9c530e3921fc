"""Does the soil map help? The methods side by side, as in the paper's table 5."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ...assessment.assessment import MOST_LEFT_OUT, Assessment
from ...assessment.cross_validation import Validation, leave_one_out, validate_against
from ...assessment.gain import Gain
from ...data.samples import Samples
from ...kriging.predictor import Predictor
from ...runtime import SILENT, Note, Progress, figure, tr, translatable, warning
from .model import PUBLISHED, REFINED, STRATIFIED

ORDINARY = "ordinary"
PARTS = {
    "all": translatable("Overall"),
    "zones": translatable("In uncertainty zones"),
    "gradual": translatable("Near gradual transitions"),
    "elsewhere": translatable("Elsewhere"),
}


@dataclass(frozen=True, eq=False)
class SoilMapAssessment(Assessment):
    """Also has `without_map`: the `Validation` of kriging the same samples without the soil map."""

    without_map: Validation = None  # type: ignore[assignment, unused-ignore]
    predictor: Any = None

    def compare(self, progress: Progress = SILENT) -> dict[str, dict[str, Validation]]:
        """The validations of "ordinary", "stratified", "published" and "refined" kriging.

        Each is given for "all" samples, those in uncertainty "zones", those within one sample
        spacing of a "gradual" line, and those "elsewhere". The other methods are fitted for it;
        `progress` (default: silent) hears of that and may cancel it.
        """
        methods, samples = self.predictor.methods, self.validation.samples
        found = dict.fromkeys((ORDINARY, STRATIFIED, PUBLISHED, REFINED), self.without_map)
        found[self.predictor.method] = self.validation
        others = [
            each for each in (STRATIFIED, PUBLISHED, REFINED) if each != self.predictor.method
        ]
        for method in progress.each(others):
            independent = samples if self.validation.independent else None
            kriger = replace(methods.build(method, progress.part(0)), with_probabilities=False)
            found[method] = validated(kriger, independent, progress.part(0))
        layout, near = methods.layout(True, progress.part(0)), np.zeros(len(samples), dtype=bool)
        zones, spacing = layout.foreign(samples.points) > 0, layout.survey.unit_map.spacing
        for each in layout.relations.delineations:
            if each.gradual:
                near |= np.isfinite(each.line.nearest(samples.points, spacing)[0])
        parts = dict(zip(PARTS, (zones | ~zones, zones, near & ~zones, ~near & ~zones)))
        return {
            method: {
                name: Validation(each.samples.take(marked), each.prediction.take(marked))
                for name, marked in parts.items()
            }
            for method, each in found.items()
        }


def validated(predictor: Predictor, independent: Samples | None, progress: Progress) -> Validation:
    """On the same samples for every method."""
    if independent is None:
        return leave_one_out(predictor, progress, MOST_LEFT_OUT)
    return validate_against(predictor, independent, progress)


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
            "without it. Leave the soil map out."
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
