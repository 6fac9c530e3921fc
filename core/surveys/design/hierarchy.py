"""The stages of a nested survey, from their labels."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.spatial import cKDTree

from ...runtime import InputError, Note, examples, figure, tr, warning


@dataclass(frozen=True, eq=False)
class Hierarchy:
    """`units` numbers each sample's unit at each stage. At the last, every sample is its own."""

    names: tuple[str, ...]
    units: tuple[np.ndarray, ...]
    # Stages whose labels start again within each unit above.
    restarting: tuple[str, ...] = ()

    @classmethod
    def of(cls, labels: Mapping[str, np.ndarray]) -> Hierarchy:
        """From each stage's labels, the widest first. Replicates within the last add a stage."""
        names, stages, restarting = list(labels), [], []
        above = np.zeros(len(labels[names[0]]), dtype=np.int64)
        remedy = tr("List the stages from the widest to the closest, or leave this one out.")
        for name, column in labels.items():
            distinct, codes = np.unique(column, return_inverse=True)
            keys, units = np.unique(above * len(distinct) + codes, return_inverse=True)
            if len(keys) == above.max() + 1:
                cause = tr("The stage '{name}' does not divide any unit of the stage above.")
                raise InputError(cause.format(name=name), remedy)
            if len(keys) > len(distinct):
                _require_restarting(name, distinct, *np.divmod(keys, len(distinct)))
                restarting.append(name)
            stages.append(units)
            above = units.astype(np.int64)
        if above.max() + 1 < len(above):
            names.append(tr("residual"))
            stages.append(np.arange(len(above)))
        if len(stages) < 2:
            cause = tr("Every sample has its own label in '{name}', so nothing is nested.")
            raise InputError(cause.format(name=names[0]), remedy)
        return cls(tuple(names), tuple(stages), tuple(restarting))

    def parents(self, stage: int) -> np.ndarray:
        """For each unit of a stage, the unit above that holds it."""
        result = np.zeros(self.units[stage].max() + 1, dtype=np.intp)
        if stage:
            result[self.units[stage]] = self.units[stage - 1]
        return result

    @property
    def balanced(self) -> bool:
        return all(np.ptp(np.bincount(units)) == 0 for units in self.units)

    def spacings(
        self, points: np.ndarray | None, given: Sequence[float] = (), planned: Sequence[float] = ()
    ) -> tuple[np.ndarray | None, list[Note]]:
        """As given; else as planned, if the points bear that out; else as measured."""
        if len(given):
            if len(given) != len(self.names) or (np.diff(given) >= 0).any() or min(given) < 0:
                cause = tr("The spacings do not suit the stages {stages}.")
                remedy = tr("Give one for each, falling from the widest, or leave them empty.")
                raise InputError(cause.format(stages=", ".join(self.names)), remedy)
            return np.array(given, dtype=float), []
        design = np.unique(np.compress(np.isfinite(planned), planned))[::-1]
        suits = len(design) == len(self.names)
        if points is None:
            return design if suits else None, []
        measured, notes = self.measured_spacings(points)
        # They may be in another unit, or the points may have been moved.
        if suits and 0.7 < np.median(measured / design.clip(1e-300)) < 1.4:
            return design, [Note(tr("The spacings are those of the design."))]
        return measured, notes

    def measured_spacings(self, points: np.ndarray) -> tuple[np.ndarray, list[Note]]:
        """By stage, the median distance from a unit's centre to that of its nearest sibling."""
        points = points - points.mean(axis=0)
        apart = 4 * float(np.abs(points).max()) + 1
        result = []
        for stage, units in enumerate(self.units):
            centres = [np.bincount(units, axis) / np.bincount(units) for axis in points.T]
            # A third coordinate keeps units of different parents away from each other.
            places = np.column_stack([*centres, apart * self.parents(stage)])
            nearest = cKDTree(places).query(places, 2)[0][:, 1]
            result.append(float(np.median(nearest[nearest < apart])))
        shown = "; ".join(figure(each, 3) for each in result)
        notes = [Note(tr("Spacings measured from the points: {spacings}.").format(spacings=shown))]
        if any(0 < close >= 0.9 * wide for wide, close in zip(result, result[1:])):
            cause = tr("The stages do not nest in space: their spacings are {spacings}.")
            remedy = tr("Check the labels and the order of the stages, or give the spacings.")
            if self.restarting:
                raise InputError(cause.format(spacings=shown), remedy)
            notes.append(warning(f"{cause.format(spacings=shown)} {remedy}"))
        return np.array(result), notes


def _require_restarting(
    name: str, labels: np.ndarray, parents: np.ndarray, codes: np.ndarray
) -> None:
    """A label under two parents is a slip, unless the same few labels serve in all of them."""
    uses = np.bincount(codes)
    if len(labels) > np.bincount(parents).max() and uses.max() <= (parents.max() + 1) * 0.75:
        raise InputError(
            tr(
                "The labels of '{name}' do not nest: {labels} occur in more than one unit of the "
                "stage above."
            ).format(name=name, labels=examples([f"'{each}'" for each in labels[uses > 1]])),
            tr("Correct those labels, and list the stages from the widest to the closest."),
        )
