"""Whether the co-variables were worth having, and whether they lie where they should."""

from __future__ import annotations

from dataclasses import dataclass

from ...assessment.assessment import Assessment
from ...assessment.cross_validation import Validation
from ...assessment.gain import Gain
from ...runtime import Note, figure, tr, warning
from .shift import CrossCovariance


@dataclass(frozen=True, eq=False)
class CokrigingAssessment(Assessment):
    """`kriged` is the validation without the co-variables, at the same places."""

    kriged: Validation = None  # type: ignore[assignment]
    covariances: tuple[CrossCovariance, ...] = ()


def judge_benefit(cokriged: Validation, kriged: Validation) -> Note:
    """Compare the squared errors at the same places, allowing for their sampling error."""
    gain = Gain.of(cokriged, kriged)
    if gain is None:
        return warning(tr("Too few samples could be predicted to compare cokriging with kriging."))
    if not gain.worthwhile:
        text = tr(
            "Cokriging did not beat kriging: its mean squared error is {with_help} against "
            "{alone}. Co-variables help when they are closely related to the field and measured "
            "more densely."
        )
    elif gain.clear:
        text = tr(
            "Cokriging beat kriging: its mean squared error is {with_help} against {alone}, {gain} "
            "% less."
        )
    else:
        text = tr(
            "Cokriging beat kriging, but by no more than chance could: its mean squared error is "
            "{with_help} against {alone}, {gain} % less."
        )
    facts = {"with_help": figure(gain.ours), "alone": figure(gain.rival)}
    return Note(
        text.format(gain=round(100 * gain.share), **facts) + gain.remark, not gain.worthwhile
    )
