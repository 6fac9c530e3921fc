"""Whether one way of predicting beats another at the same samples."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..runtime import tr
from .cross_validation import Validation

# Judgement: a smaller fall in the mean squared error is not reported as help.
_LEAST_GAIN = 0.02
# Judgement: a gain is reported as clear at the customary 5 %, one-sided.
_CLEAR_DEVIATE = 1.645


@dataclass(frozen=True)
class Gain:
    """Two mean squared errors. The difference is `clear` if chance would seldom give it."""

    ours: float
    rival: float
    clear: bool

    @classmethod
    def of(cls, ours: Validation, rival: Validation) -> Gain | None:
        """Where both could predict; None if that leaves nothing to compare."""
        both = np.isfinite(ours.errors + rival.errors)
        first, second = ours.errors[both] ** 2, rival.errors[both] ** 2
        if both.sum() < 3 or not second.any():
            return None
        gains = second - first
        clear = gains.mean() > _CLEAR_DEVIATE * gains.std(ddof=1) / math.sqrt(len(gains))
        return cls(float(first.mean()), float(second.mean()), bool(clear))

    @property
    def share(self) -> float:
        return 1 - self.ours / self.rival

    @property
    def worthwhile(self) -> bool:
        return self.share >= _LEAST_GAIN

    @property
    def remark(self) -> str:
        """To follow a finding that the figures would seem to contradict."""
        return " " + tr("A gain under 2 % does not count.") if 0 < self.share < _LEAST_GAIN else ""
