"""Experimental variograms: semivariance by lag class, estimator and direction."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..data.samples import Samples, require_only, seeded_subset
from ..runtime import SILENT, InputError, Note, Progress, tr
from .estimators import ESTIMATORS, cressie_hawkins, dowd, genton
from .lags import Direction, Lags
from .pairs import Pairs, class_sums, over_pairs

MOST_SAMPLES = 50_000
# Medians and order statistics need the differences themselves, so their number is bounded.
MOST_DIFFERENCES_A_CLASS = 100_000
_MOST_DIFFERENCES = 8_000_000
_FROM_DIFFERENCES = {"dowd": dowd, "genton": genton}


@dataclass(frozen=True, eq=False)
class ExperimentalVariogram:
    """What `experimental_variogram` returns. The arrays have an entry for each class with pairs.

    lag: the mean distance of the pairs, in the distance unit.
    semivariance: in the square of the values' unit.
    pairs: their number.
    classes: the position of each class among the `lags`, from 0.
    estimator, direction: as they were asked for; None is all directions.
    notes: any subsampling.

    >>> line = Samples([(0, 0), (10, 0), (20, 0), (30, 0)], [1, 3, 5, 7])
    >>> found = experimental_variogram(line, Lags((0, 15, 25)))
    >>> found.lag.tolist(), found.pairs.tolist()
    ([10.0, 20.0], [3, 2])
    """

    lag: np.ndarray
    semivariance: np.ndarray
    pairs: np.ndarray
    classes: np.ndarray
    lags: Lags
    estimator: str = "matheron"
    direction: Direction | None = None
    notes: tuple[Note, ...] = ()


def experimental_variogram(
    samples: Samples,
    lags: Lags | None = None,
    estimator: str = "matheron",
    direction: Direction | None = None,
    progress: Progress = SILENT,
) -> ExperimentalVariogram:
    """The semivariance of the pairs of samples in each class of distance.

    samples: their values are taken as they are, so transform them first. Pairs across a barrier
        are left out. Of more than 50,000 samples, a seeded subset is used.
    lags: the classes; by default `Lags.of(samples)`.
    estimator: "matheron" (the default) is γ(h) = Σ (zᵢ − zⱼ)² / 2m over the m pairs of a class.
        "cressie_hawkins", "dowd" and "genton" resist outliers (Oliver and Webster 2014).
    direction: a `Direction`; by default all directions together.
    progress: a `Progress`; silent by default.

    Returns an `ExperimentalVariogram`, in the square of the values' unit.

    >>> line = Samples([(0, 0), (10, 0), (20, 0), (30, 0)], [1, 3, 5, 7])
    >>> experimental_variogram(line, Lags((0, 15, 25))).semivariance
    array([2., 8.])
    """
    require_only("experimental_variogram", "errors covariates table barriers supports", samples)
    return experimental_variograms(samples, lags, [estimator], [direction], progress=progress)[0]


def experimental_variograms(
    samples: Samples,
    lags: Lags | None = None,
    estimators: Sequence[str] = ("matheron",),
    directions: Sequence[Direction | None] = (None,),
    *,
    most_samples: int = MOST_SAMPLES,
    seed: int = 0,
    progress: Progress = SILENT,
) -> list[ExperimentalVariogram]:
    """A variogram for each direction (None for all together) and, within it, each estimator."""
    for name in set(estimators) - ESTIMATORS.keys():
        raise InputError(
            tr("'{name}' is not a variogram estimator.").format(name=name),
            tr("Choose from: {choices}.").format(choices=", ".join(ESTIMATORS)),
        )
    lags = lags or Lags.of(samples)
    samples, notes = thin_samples(samples, most_samples, seed)
    needs_differences = bool(_FROM_DIFFERENCES.keys() & set(estimators))
    part = progress.part(0.35 if needs_differences else 1)
    sums = _sums(samples, lags, directions, "cressie_hawkins" in estimators, part)
    if not sums[:, 0].any():
        raise InputError(
            tr("No two samples are separated by a distance within the lag classes."),
            tr("Raise the greatest lag or widen the directions. Lags are in the map's units."),
        )
    most = min(MOST_DIFFERENCES_A_CLASS, _MOST_DIFFERENCES // sums[:, 0].size)
    if needs_differences and sums[:, 0].max() > most:
        text = tr(
            "The Dowd and Genton estimators use about {count} pairs of each lag class, drawn at "
            "random with seed {seed}."
        )
        notes += (Note(text.format(count=most, seed=seed)),)
    results = []
    for direction, (counts, distances, squares, roots) in zip(directions, sums):
        filled = np.flatnonzero(counts)
        pairs = counts[filled]
        if needs_differences:
            part = progress.part(0.65 / len(directions))
            kept = _differences(samples, lags, direction, most / np.maximum(counts, 1), seed, part)
        for name in estimators:
            if name in _FROM_DIFFERENCES:
                estimate = _FROM_DIFFERENCES[name]
                values = np.array([estimate(kept[each]) for each in progress.part(0).each(filled)])
            elif name == "matheron":
                values = squares[filled] / (2 * pairs)
            else:
                values = cressie_hawkins(roots[filled] / pairs, pairs)
            known = np.isfinite(values)
            columns = (distances[filled] / pairs, values, pairs.astype(np.int64), filled)
            lag, values, count, classes = (column[known] for column in columns)
            results.append(
                ExperimentalVariogram(lag, values, count, classes, lags, name, direction, notes)
            )
    return results


def thin_samples(samples: Samples, most: int, seed: int = 0) -> tuple[Samples, tuple[Note, ...]]:
    """At most `most` samples for work on pairs, with the disclosure if any were left out."""
    if len(samples) <= most:
        return samples, ()
    text = tr(
        "The experimental variogram uses {count} of the {total} sites, drawn at random with seed "
        "{seed}."
    )
    note = Note(text.format(count=most, total=len(samples), seed=seed))
    return samples.take(seeded_subset(len(samples), most, seed)), (note,)


def _by_distance(pairs: Pairs, lags: Lags, samples: Samples) -> np.ndarray:
    classes = lags.classify(pairs.distance)
    if samples.barriers:
        classes[pairs.hidden(samples.barriers)] = len(lags)
    return classes


def _classes(
    pairs: Pairs, classes: np.ndarray, lags: Lags, direction: Direction | None
) -> np.ndarray:
    return classes if direction is None else np.where(direction.holds(pairs), classes, len(lags))


def _sums(
    samples: Samples,
    lags: Lags,
    directions: Sequence[Direction | None],
    roots: bool,
    progress: Progress,
) -> np.ndarray:
    """By direction: counts, and sums of distances, squared differences and root differences."""

    def visit(pairs: Pairs) -> np.ndarray:
        differences = pairs.difference(samples.values)
        rooted = [np.sqrt(np.abs(differences))] if roots else []
        terms = [pairs.distance, np.square(differences, out=differences), *rooted]
        by_distance = _by_distance(pairs, lags, samples)
        sums = np.zeros((len(directions), 4, len(lags)))
        for row, direction in zip(sums, directions):
            classes = _classes(pairs, by_distance, lags, direction)
            row[: 1 + len(terms)] = class_sums(classes, len(lags), terms)
        return sums

    return sum(over_pairs(samples.points, lags.edges[-1], visit, progress))


def _differences(
    samples: Samples,
    lags: Lags,
    direction: Direction | None,
    chances: np.ndarray,
    seed: int,
    progress: Progress,
) -> list[np.ndarray]:
    """Each class's differences, every pair kept with its class's chance."""
    chances = np.append(chances, 0)
    # Genton's estimator compares signed differences, so all pairs must point the same way.
    heading = direction or Direction(89.999)

    def visit(pairs: Pairs) -> tuple[np.ndarray, np.ndarray]:
        classes = _classes(pairs, _by_distance(pairs, lags, samples), lags, direction)
        draws = np.random.default_rng([seed, pairs.first[0], pairs.second[0]]).random(len(classes))
        kept = np.flatnonzero(draws < chances[classes])
        signs = np.where(heading.along(pairs)[kept] < 0, -1, 1)
        return classes[kept].astype(np.int16), pairs.difference(samples.values)[kept] * signs

    blocks = over_pairs(samples.points, lags.edges[-1], visit, progress)
    classes, differences = map(np.concatenate, zip(*blocks))
    ends = np.cumsum(np.bincount(classes, minlength=len(lags)))
    return np.split(differences[np.argsort(classes, kind="stable")], ends[:-1])
