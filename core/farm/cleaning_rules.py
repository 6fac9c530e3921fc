"""What is to be removed from a logger's readings, and the reasons that a reading can be given."""

from __future__ import annotations

from dataclasses import dataclass

from ..runtime import InputError, tr, translatable

STOP, REPEAT, OUTSIDE = "stop", "repeated position", "outside"
BELOW, ABOVE, NOT_POSITIVE = "below minimum", "above maximum", "zero or negative"
START, END = "start of pass", "end of pass"
SLOW, FAST, JUMP = "too slow", "too fast", "speed change"
NARROW, OVERLAP = "narrow swath", "overlap"
GLOBAL, SPATIAL = "global outlier", "spatial outlier"

# With their titles. A reading gets the first that applies.
REASONS = {
    STOP: translatable("Stop"),
    REPEAT: translatable("Repeated position"),
    OUTSIDE: translatable("Outside the boundary"),
    NOT_POSITIVE: translatable("Zero or negative"),
    BELOW: translatable("Below the minimum"),
    ABOVE: translatable("Above the maximum"),
    START: translatable("Start of a pass"),
    END: translatable("End of a pass"),
    SLOW: translatable("Too slow"),
    FAST: translatable("Too fast"),
    JUMP: translatable("Change of speed"),
    NARROW: translatable("Narrow swath"),
    OVERLAP: translatable("Overlap"),
    GLOBAL: translatable("Global outlier"),
    SPATIAL: translatable("Spatial outlier"),
}


@dataclass(frozen=True)
class CleaningRules:
    """The filters of `clean_track`. Each that is None, the default, is set by the readings.

    minimum, maximum: the values that are possible; by default any is.
    positive: remove zeros and negatives. By default they go if they lie scattered among others.
    pass_start, pass_end: the readings to cut from each pass. By default as many as are biased.
    min_speed, max_speed: in the unit of the speeds. By default half and twice that of the pass.
    speed_change: the greatest, in per cent from one reading to the next. By default 25, or more
        if the speeds are noisy.
    swath: the width of one. By default that logged, or else the distance between passes.
    overlap: the per cent of a swath that may be empty or have been driven over; by default 25.
    outliers: remove global and spatial outliers; True by default.

    >>> CleaningRules(minimum=0.5, pass_start=4).pass_end is None
    True
    """

    minimum: float | None = None
    maximum: float | None = None
    positive: bool | None = None
    pass_start: int | None = None
    pass_end: int | None = None
    min_speed: float | None = None
    max_speed: float | None = None
    speed_change: float | None = None
    swath: float | None = None
    overlap: float | None = None
    outliers: bool = True

    def __post_init__(self) -> None:
        for low, high in ((self.minimum, self.maximum), (self.min_speed, self.max_speed)):
            if low is not None and high is not None and not low < high:
                raise InputError(
                    tr("A least value or speed is not below the greatest."),
                    tr("Exchange them, or leave one empty."),
                )
        counts = self.pass_start, self.pass_end, self.min_speed, self.speed_change, self.overlap
        if any(each and not each > 0 for each in counts) or not (
            self.swath is None or self.swath > 0
        ):
            raise InputError(
                tr("A rule of the cleaning is negative, or the swath has no width."),
                tr("Correct it, or leave it empty."),
            )

    @property
    def needs_track(self) -> bool:
        speeds = self.min_speed, self.max_speed, self.speed_change
        return any((self.pass_start, self.pass_end, *speeds, self.swath))
