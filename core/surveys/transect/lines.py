"""Transects: samples by their distance along one or several lines."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...data.samples import FEWEST_SITES, Samples, merge_coincident
from ...runtime import InputError, Note, examples, figure, slices, tr, warning


@dataclass(frozen=True, eq=False)
class Course:
    """A line on the map, with the distance along it at each vertex."""

    vertices: np.ndarray
    chainage: np.ndarray

    @classmethod
    def through(cls, vertices: np.ndarray) -> Course:
        steps = np.hypot(*np.diff(vertices, axis=0).T)
        return cls(vertices[np.r_[True, steps > 0]], np.r_[0, np.cumsum(steps[steps > 0])])

    @property
    def azimuth(self) -> float:
        return math.degrees(math.atan2(*(self.vertices[-1] - self.vertices[0]))) % 360

    def places(self, distances: np.ndarray) -> np.ndarray:
        return np.column_stack([np.interp(distances, self.chainage, a) for a in self.vertices.T])

    def locate(
        self, points: np.ndarray, check: Callable[[], None] = lambda: None
    ) -> tuple[np.ndarray, np.ndarray]:
        """Each point's distance along the line, which runs on past its ends, and from the line."""
        starts = self.vertices[:-1] @ (1, 1j)
        steps = np.diff(self.vertices, axis=0) @ (1, 1j)
        along, off = np.empty((2, len(points)))
        for run in slices(len(points), 200_000 // len(steps)):
            check()
            shares = ((points[run] @ (1, 1j))[:, None] - starts) / steps
            gaps = np.abs((shares - shares.real.clip(0, 1)) * steps)
            leg = gaps.argmin(axis=1)
            share = shares[np.arange(len(leg)), leg].real
            share = share.clip(np.where(leg, 0, -np.inf), np.where(leg < len(steps) - 1, 1, np.inf))
            along[run], off[run] = self.chainage[leg] + share * np.abs(steps[leg]), gaps.min(axis=1)
        return along, off


@dataclass(frozen=True, eq=False)
class Line:
    """`samples` are at (distance, 0), in ascending order."""

    name: str
    samples: Samples
    course: Course

    @property
    def distances(self) -> np.ndarray:
        return self.samples.points[:, 0]

    @property
    def length(self) -> float:
        return float(np.ptp(self.distances))


def on_axis(samples: Samples, distances: np.ndarray) -> Samples:
    return replace(samples, points=np.column_stack([distances, 0 * distances]))


def joined(parts: Sequence[Samples]) -> Samples:
    columns = zip(*((each.points, each.values, each.errors) for each in parts))
    return Samples(*(None if each[0] is None else np.concatenate(each) for each in columns))


def require_windows(windows: Sequence[float], least: int, most: int, cause: str) -> None:
    if len(windows) > 10 or not all(least <= w <= most and w == round(w) for w in windows):
        remedy = tr("Give up to 10 whole numbers from {least} to {most}.")
        shown = examples([figure(each) for each in windows])
        raise InputError(cause.format(windows=shown), remedy.format(least=least, most=most))


# A line's name and course, and the positions and distances of its samples.
Placement = tuple[str, Course, np.ndarray, np.ndarray]


@dataclass(frozen=True, eq=False)
class Transect:
    """Lines that are analysed together. No pair of samples spans two of them."""

    lines: tuple[Line, ...]

    @classmethod
    def of(
        cls, samples: Samples, placements: Sequence[Placement], notes: Sequence[Note] = ()
    ) -> tuple[Transect, list[Note]]:
        lines, short, merged = [], [], 0
        for name, course, members, distances in placements:
            flat = on_axis(samples.take(members), distances)
            sites = merge_coincident(flat)[0]
            if len(sites) >= FEWEST_SITES:
                lines.append(Line(name, sites, course))
                merged += len(flat) - len(sites)
            elif len(sites):
                short.append(name)
        if not lines:
            raise InputError(
                tr("No line has three samples at different distances."),
                tr("Check the field that names the lines, and the distances."),
            )
        transect = cls(tuple(lines))
        notes = [*notes, Note(transect.describe())]
        if merged:
            text = tr("{count} samples share their distance with another, and are averaged.")
            notes.append(Note(text.format(count=merged)))
        if short:
            text = tr("Lines with fewer than three samples are left out: {names}.")
            notes.append(warning(text.format(names=examples(short))))
        return transect, notes

    def __len__(self) -> int:
        return sum(len(line.samples) for line in self.lines)

    @property
    def values(self) -> np.ndarray:
        return np.concatenate([line.samples.values for line in self.lines])

    @property
    def longest(self) -> float:
        return max(line.length for line in self.lines)

    @cached_property
    def gaps(self) -> np.ndarray:
        return np.concatenate([np.diff(line.distances) for line in self.lines])

    @cached_property
    def regular(self) -> bool:
        """Whether the samples keep to one interval, though some may be missing."""
        steps = self.gaps / np.quantile(self.gaps, 0.4)
        return bool(np.mean((np.abs(steps - steps.round()) < 0.2) & (steps > 0.5)) >= 0.8)

    @cached_property
    def interval(self) -> float:
        """The sampling interval; with uneven spacing, the mean gap but for wide breaks."""
        usual = np.quantile(self.gaps, 0.4)
        if self.regular:
            return float(self.gaps[np.abs(self.gaps / usual - 1) < 0.5].mean())
        return float(self.gaps[self.gaps <= 3 * np.quantile(self.gaps, 0.9)].mean())

    def mapped(self, change: Callable[[Samples], Samples]) -> Transect:
        return Transect(tuple(replace(line, samples=change(line.samples)) for line in self.lines))

    def unfolded(self, apart: float) -> Samples:
        """All samples on one axis, with the lines end to end and more than `apart` apart."""
        starts = np.cumsum([0, *(line.length + 1.01 * apart for line in self.lines)])
        distances = np.concatenate(
            [start + line.distances - line.distances[0] for start, line in zip(starts, self.lines)]
        )
        return on_axis(joined([line.samples for line in self.lines]), distances)

    def describe(self) -> str:
        text = (
            tr("Lines: {lines}, with {count} samples at intervals of {interval}; gaps: {gaps}.")
            if self.regular
            else tr("Lines: {lines}, with {count} samples unevenly spaced, about {interval} apart.")
        )
        return text.format(
            lines=len(self.lines),
            count=len(self),
            interval=figure(self.interval),
            gaps=int((self.gaps > 1.5 * self.interval).sum()),
        )
