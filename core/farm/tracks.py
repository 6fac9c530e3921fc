"""Cleans the readings of a yield monitor or a towed sensor."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage
from scipy.spatial import cKDTree
from scipy.special import stdtrit

from ..data.samples import FEWEST_SITES, Samples, require_only, require_variation
from ..methods.kriging.fit import fit_kriging
from ..methods.kriging.options import FitOptions
from ..methods.kriging.outliers import FENCE, find_outliers, plain
from ..model.kriging_model import KrigingModel
from ..runtime import SILENT, InputError, Note, Progress, examples, figure, tr, warning
from . import cleaning_rules as why
from .cleaning_rules import REASONS, CleaningRules
from .driving import RUN, Track, find_stops
from .zone_errors import FALSE_ALARMS

# Judgement: a crop slows or speeds a harvester within a pass, but seldom by a factor of two.
_SPEED_FACTOR = 2.0
# Judgement: a jump in speed, or an empty header, of 25 % puts the yield out by more than its noise.
_TOLERATED = 25.0
# Judgement: a bias of under 5 % is within a yield monitor's calibration, and not worth a reading.
_HARMLESS = 0.05
# The ends of passes are examined over so many readings.
_EXAMINED = 15
# Gross outliers hide lesser ones.
_ROUNDS = 2


@dataclass(frozen=True, eq=False)
class Cleaning:
    """`reasons` and `speeds` go with the readings. `rules` says for a reason what was applied.

    `ramps` has the mean relative departure of the first readings of passes, and of the last.
    """

    reasons: np.ndarray
    speeds: np.ndarray
    passes: int
    ramps: dict[str, np.ndarray]
    rules: dict[str, str]
    notes: tuple[Note, ...]


def clean_readings(
    readings: Samples, model: KrigingModel | None = None, progress: Progress = SILENT
) -> np.ndarray:
    """Find the readings of a yield monitor or a towed sensor that should not be mapped.

    readings: `Samples` of points and values alone, in the order in which they were logged.
    model: their `KrigingModel`; by default an exponential one is fitted.
    progress: a `Progress`; silent by default.

    Returns a text for each reading, empty if it stays: the `reasons` of `clean_track`, with all
    its rules set by the readings.

    >>> track = np.c_[np.arange(60.0), np.zeros(60)]
    >>> tonnes = 8 + np.sin(track[:, 0] / 5) + np.random.default_rng(0).normal(0, 0.2, 60)
    >>> tonnes[20] = 40
    >>> model = KrigingModel(parse_formula("nugget(0.04) + spherical(0.5, 15)"))
    >>> reasons = clean_readings(Samples(track, tonnes), model)
    >>> {row: reason for row, reason in enumerate(reasons.tolist()) if reason}
    {20: 'global outlier'}
    """
    require_only("clean_readings", "", readings)
    return clean_track(readings, model=model, progress=progress).reasons


def clean_track(
    readings: Samples,
    rules: CleaningRules | None = None,
    *,
    speeds: Any = None,
    times: Any = None,
    widths: Any = None,
    inside: Any = None,
    model: KrigingModel | None = None,
    progress: Progress = SILENT,
) -> Cleaning:
    """Judge a logger's readings by the filters of a yield editor (Sudduth and Drummond, 2007).

    readings: `Samples` of points and values alone, in the order in which they were logged.
    rules: `CleaningRules`; by default all are set by the readings.
    speeds: as logged with each reading. By default they follow from the positions.
    times: of the readings, for speeds in distance per unit of these, and to put readings in order
        that follow no track. By default a speed is the distance between readings.
    widths: of the swath, as logged with each reading, in the unit of distance; by default unknown.
    inside: true for each reading that lies in the field; by default all do.
    model: a `KrigingModel` for the spatial outliers; by default an exponential one is fitted.
    progress: a `Progress`; silent by default.

    Returns a cleaning with `reasons`, a text for each reading that is empty if it stays, such as
    "stop", "start of pass", "speed change", "overlap" or "spatial outlier"; the `rules` that were
    applied, in words; the `speeds`; and `notes`.

    >>> track = np.c_[np.arange(60.0), np.zeros(60)]
    >>> tonnes = 8 + np.sin(track[:, 0] / 5)
    >>> tonnes[30] = 0
    >>> found = clean_track(Samples(track, tonnes), CleaningRules(pass_start=2, outliers=False))
    >>> {row: reason for row, reason in enumerate(found.reasons.tolist()) if reason}
    {0: 'start of pass', 1: 'start of pass', 30: 'zero or negative'}
    """
    require_only("clean_track", "", readings)
    given = {"speeds": speeds, "times": times, "widths": widths, "inside": inside}
    logged = {name: np.asarray(each, float) for name, each in given.items() if each is not None}
    for name in (name for name, each in logged.items() if each.shape != (len(readings),)):
        cause = tr("'{name}' does not hold a finite number for each point.").format(name=name)
        raise InputError(cause, tr("Give one for each reading, or none."))
    order, notes = np.arange(len(readings)), []
    if "times" in logged and find_stops(readings.points) is None:
        order = np.argsort(logged["times"], kind="stable")
        notes.append(Note(tr("The readings were put in the order of their times.")))
    logged = {name: each[order] for name, each in logged.items()}
    editor = _Editor(readings.take(order), rules or CleaningRules(), logged)
    editor.clean(model, progress)
    back = np.argsort(order)
    reasons = editor.reasons[back].astype(str)
    text = tr("Removed from the cleaned points. {reason}: {count} (feature ids {ids}).")
    notes += [
        Note(text.format(reason=tr(title), count=len(ids), ids=examples(ids)))
        for reason, title in REASONS.items()
        if len(ids := readings.ids[reasons == reason])
    ]
    found = editor.passes, editor.ramps, editor.applied, (*notes, *editor.notes)
    return Cleaning(reasons, editor.speeds[back], *found)


class _Editor:
    def __init__(
        self, readings: Samples, rules: CleaningRules, logged: dict[str, np.ndarray]
    ) -> None:
        self._readings, self._rules, self._logged = readings, rules, logged
        self.reasons = np.full(len(readings), "", dtype=object)
        self.speeds, self.passes = np.full(len(readings), np.nan), 0
        self.ramps: dict[str, np.ndarray] = {}
        self.applied: dict[str, str] = {}
        self.notes: list[Note] = []

    def clean(self, model: KrigingModel | None, progress: Progress) -> None:
        moving = self._standing()
        self._by_value()
        if moving is not None:
            self._rows, self._track = moving, Track(self._readings.points[moving])
            self.passes = int((np.bincount(self._track.passes) >= RUN).sum())
            self._ends()
            self._by_speed()
            self._by_swath()
        if (self.reasons == "").sum() < FEWEST_SITES:
            reasons, counts = np.unique(self.reasons.astype(str), return_counts=True)
            cause = tr("The cleaning leaves hardly a reading. Most were removed as: {reason}.")
            raise InputError(
                cause.format(reason=tr(REASONS.get(reasons[counts.argmax()], ""))),
                tr("Check that rule and its unit, or leave it empty."),
            )
        if self._rules.outliers:
            self._outliers(model, progress)

    def _remove(self, reason: str, marks: np.ndarray, rule: str, rows: Any = ...) -> None:
        """`marks` go with `rows`. An earlier reason stays."""
        chosen = np.arange(len(self.reasons))[rows][marks]
        self.reasons[chosen[self.reasons[chosen] == ""]] = reason
        self.applied[reason] = rule

    def _standing(self) -> np.ndarray | None:
        """Remove stops and repeats. Returns the rest, if they follow a track."""
        stops = find_stops(self._readings.points)
        if stops is not None:
            rule = tr("{count} readings in a row within one usual step").format(count=RUN)
            self._remove(why.STOP, stops, rule)
        elif self._rules.needs_track:
            raise InputError(
                tr("The points follow no track, so they have no passes, speed or swath."),
                tr("Give the field of their times, or leave those rules empty."),
            )
        else:
            text = tr(
                "The points follow no track, so no stops, passes or speeds were sought. If they "
                "are a logger's, sort them by time."
            )
            self.notes.append(warning(text))
        moving = np.flatnonzero(self.reasons == "")
        # A receiver that has lost its fix repeats the last one: the first reading is the true one.
        first = np.unique(self._readings.site_numbers[moving], return_index=True)[1]
        repeated = ~np.isin(np.arange(len(moving)), first)
        self._remove(why.REPEAT, repeated, tr("at the place of an earlier reading"), moving)
        return moving[~repeated] if stops is not None and len(first) >= RUN else None

    def _by_value(self) -> None:
        values, rules = self._readings.values, self._rules
        if "inside" in self._logged:
            self._remove(why.OUTSIDE, self._logged["inside"] == 0, tr("in none of the polygons"))
        if rules.positive or (rules.positive is None and self._zeros_are_scattered()):
            self._remove(why.NOT_POSITIVE, values <= 0, "≤ 0")
        elif rules.positive is None and 0 < (count := (values <= 0).sum()) < len(values) / 4:
            text = tr(
                "Readings that are zero or negative: {count}. They lie together, so they may be "
                "real, and only the outliers among them are removed."
            )
            self.notes.append(warning(text.format(count=count)))
        if rules.minimum is not None:
            self._remove(why.BELOW, values < rules.minimum, f"< {figure(rules.minimum)}")
        if rules.maximum is not None:
            self._remove(why.ABOVE, values > rules.maximum, f"> {figure(rules.maximum)}")

    def _zeros_are_scattered(self) -> bool:
        """Those of a signed property, or of a failed crop, are many or lie among their like."""
        readings = self._readings
        suspects = readings.points[readings.values <= 0]
        if not len(suspects) or np.quantile(readings.values, 0.25) <= 0:
            return False
        nearest = readings.tree.query(suspects, min(RUN**2, len(readings)))[1]
        return bool(np.median(np.quantile(readings.values[nearest], 0.25, axis=1)) > 0)

    def _sound_values(self) -> np.ndarray:
        """Along the track, with NaN for those that are removed."""
        return np.where(self.reasons == "", self._readings.values, np.nan)[self._rows]

    def _ends(self) -> None:
        """Grain takes time to fill the machine and to leave it."""
        track, values, rules = self._track, self._sound_values(), self._rules
        for reason, given, places, way in (
            (why.START, rules.pass_start, track.from_start, 1),
            (why.END, rules.pass_end, track.from_end, -1),
        ):
            departures = _departures(values[::way], track.passes[::way], places[::way])
            self.ramps[reason], biased = _ramp(departures)
            count = biased if given is None else given
            rule = tr("readings of each pass: {count}").format(count=count)
            self._remove(reason, places < count, rule, self._rows)

    def _by_speed(self) -> None:
        track, rules, rows, logged = self._track, self._rules, self._rows, self._logged
        times = logged["times"][rows] if "times" in logged else None
        speeds = logged["speeds"][rows] if "speeds" in logged else track.speeds(times)
        self.speeds[rows], known = speeds, np.isfinite(speeds)
        if not (speeds > 0).mean() > 0.5:
            if "speeds" not in logged and times is None:
                return
            raise InputError(
                tr("Most readings have no speed, or share their time with the one before."),
                tr("Choose another field, or none, to take the distance between readings."),
            )
        usual = np.full(track.passes[-1] + 1, np.nan)
        numbers = np.unique(track.passes[known])
        usual[numbers] = ndimage.median(speeds[known], track.passes[known], numbers)
        # A scrap of a pass, such as a turn, has no speed of its own.
        usual[np.bincount(track.passes) < 2 * RUN] = np.median(speeds[known])
        least, most = usual[track.passes] / _SPEED_FACTOR, usual[track.passes] * _SPEED_FACTOR
        slow, fast = tr("under half that of its pass"), tr("over twice that of its pass")
        if rules.min_speed is not None:
            least, slow = rules.min_speed, f"< {figure(rules.min_speed)}"
        if rules.max_speed is not None:
            most, fast = rules.max_speed, f"> {figure(rules.max_speed)}"
        self._remove(why.SLOW, speeds < least, slow, rows)
        self._remove(why.FAST, speeds > most, fast, rows)
        before = np.where(
            (track.from_start > 0) & (np.roll(speeds, 1) > 0), np.roll(speeds, 1), np.nan
        )
        changes, limit = 100 * (speeds / before - 1), rules.speed_change
        if limit is None:
            # The jitter of the positions must not pass for braking.
            lower, upper = np.quantile(np.r_[0, changes[np.isfinite(changes)]], (0.25, 0.75))
            limit = max(_TOLERATED, round((FENCE + 0.5) * (upper - lower)))
        rule = tr("over {share} % from the reading before").format(share=figure(limit))
        self._remove(why.JUMP, np.abs(changes) > limit, rule, rows)

    def _by_swath(self) -> None:
        """A header that is not full understates the yield by as much."""
        track, rules, rows, width = self._track, self._rules, self._rows, self._rules.swath
        share = (_TOLERATED if rules.overlap is None else rules.overlap) / 100
        widths = self._logged.get("widths", np.zeros(len(self.reasons)))[rows]
        if (widths > 0).any():
            full = float(np.median(widths[widths > 0]))
            self._remove(
                why.NARROW, widths < (1 - share) * full, f"< {figure((1 - share) * full, 3)}", rows
            )
            # A logged width may be in feet or centimetres, or of some other thing.
            if width is None and not full > _SPEED_FACTOR * track.pass_spacing():
                width = full
            elif width is None:
                text = tr(
                    "The logged swath of {width} is far wider than the passes lie apart, so it "
                    "may be in another unit. It is not used for overlaps."
                )
                self.notes.append(warning(text.format(width=figure(full))))
        guessed, width = width is None, width or track.pass_spacing()
        if not width > 0:
            return
        over = track.overlaps(width) > share
        if guessed and rules.overlap is None and not self._fall_short(over):
            self.applied[why.OVERLAP] = tr("not applied: where passes close in, values do not fall")
            return
        rule = tr("over {share} % of a swath of {width}")
        rule = rule.format(share=figure(100 * share), width=figure(width, 3))
        self._remove(why.OVERLAP, over, rule, rows)

    def _fall_short(self, suspects: np.ndarray) -> bool:
        """Whether they are lower than the others near them. A sensor's are not."""
        values, points = self._sound_values(), self._track.points
        sound, suspects = np.isfinite(values) & ~suspects, np.isfinite(values) & suspects
        if sound.sum() < RUN or not suspects.any():
            return False
        around = values[sound][cKDTree(points[sound]).query(points[suspects], RUN)[1]]
        mean, real = _bias(_relative(values[suspects], np.median(around, axis=1)))
        return real and mean < 0

    def _outliers(self, model: KrigingModel | None, progress: Progress) -> None:
        readings = self._readings
        require_variation(readings.take(self.reasons == ""))
        for _ in range(_ROUNDS):
            rows = np.flatnonzero(self.reasons == "")
            if not np.ptp(readings.values[rows]):
                break
            left = Samples(readings.points[rows], readings.values[rows], ids=rows)
            kriger = fit_kriging(left, model or plain(FitOptions()), progress=progress.part(0.2))
            model, found = kriger.model, find_outliers(kriger, progress.part(0.3))
            for reason, marks, rule in (
                (why.GLOBAL, found.overall, tr("three interquartile ranges beyond a quartile")),
                (why.SPATIAL, found.spatial, tr("far from what its neighbours predict")),
            ):
                self._remove(reason, marks, rule, kriger.samples.ids)
            if not found.marked.any():
                break


def _departures(values: np.ndarray, passes: np.ndarray, places: np.ndarray) -> np.ndarray:
    """A row a pass: each of its first readings relative to those that follow it.

    The land changes too, but hardly from one reading to the next, and not in step with the passes.
    """
    span = _EXAMINED + 2 * RUN
    starts = np.flatnonzero(places == 0)
    starts = starts[np.bincount(passes)[passes[starts]] >= span + RUN]
    rows = values[starts[:, None] + np.arange(span)]
    following = np.ma.masked_invalid(sliding_window_view(rows[:, 1:], 2 * RUN, axis=1))
    if not len(rows):
        return rows[:, :_EXAMINED]
    return _relative(rows[:, :_EXAMINED], np.ma.median(following, axis=2).filled(np.nan))


def _ramp(departures: np.ndarray) -> tuple[np.ndarray, int]:
    """Their means, and how many are biased: a run that starts at the turn and dies away."""
    means, real = map(np.array, zip(*map(_bias, departures.T)))
    if not real[:2].any():
        return means, 0
    first = int(real.argmax())
    # What is left far from the turn is a slope of the land.
    beyond = np.sign(means[first]) * means
    beyond -= max(np.nan_to_num(np.median(beyond[-RUN:])), 0)
    count = int(np.argmin(np.r_[beyond[first:] > _HARMLESS, False]))
    return means, count and first + count


def _relative(values: np.ndarray, references: np.ndarray) -> np.ndarray:
    """Up to as much again, so that one spike does not decide."""
    return (values / np.where(references > 0, references, np.nan) - 1).clip(-1, 1)


def _bias(departures: np.ndarray) -> tuple[float, bool]:
    """Their mean, and whether it both matters and is beyond chance (Student's t)."""
    known = departures[np.isfinite(departures)]
    if len(known) < RUN:
        return np.nan, False
    mean, error = float(known.mean()), known.std(ddof=1) / np.sqrt(len(known))
    # Two-sided, for each of the five that a cleaning makes: two at each end, and the overlaps.
    limit = -stdtrit(len(known) - 1, FALSE_ALARMS / 2 / 5)
    return mean, bool(abs(mean) > max(_HARMLESS, limit * error))
