"""Stocks of several intervals that add up, with their changes and the totals of areas."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...model.prediction import DEVIATES, Prediction
from .change import StockChange

# What the columns of a change start with: at a fixed depth, and on equivalent soil mass.
CHANGES = ("change", "esm")


@dataclass(frozen=True, eq=False)
class StockPrediction(Prediction):
    """In t/ha. `changes` has, by row and for each of `CHANGES`, an estimate and its variance."""

    changes: np.ndarray = None  # type: ignore[assignment]

    @classmethod
    def join(cls, parts: Sequence[StockPrediction]) -> StockPrediction:
        summary = np.vstack([each.summarised() for each in parts])
        events = sum((each.events for each in parts[1:]), parts[0].events)
        changes = np.concatenate([each.changes for each in parts])
        return cls(summary[:, 0], summary[:, 1], events=events, summary=summary, changes=changes)

    def take(self, selection: np.ndarray) -> StockPrediction:
        return replace(super().take(selection), changes=self.changes[selection])  # type: ignore[call-arg,return-value]

    def columns(self, confidence: float, hectares: np.ndarray | None) -> dict[str, np.ndarray]:
        """Every figure by its name, with limits of `confidence` %.

        Given the `hectares` of each area, there are totals in t too.
        """
        lower, upper = self.limits(confidence)
        columns = {"estimate": self.estimate, "lower": lower, "upper": upper}
        if hectares is not None:
            sizes = hectares.repeat(len(lower) // len(hectares))
            totals = (sizes * each for each in (1, self.estimate, lower, upper))
            columns.update(zip(("hectares", "total", "total_low", "total_high"), totals))
        for name, change in zip(CHANGES, (Prediction(*e) for e in self.changes.transpose(1, 2, 0))):
            columns[name] = change.estimate
            columns[f"{name}_lo"], columns[f"{name}_hi"] = change.limits(confidence)
            columns[f"{name}_mdc"] = StockChange.detectable(change, confidence)
            if hectares is not None:
                columns[f"{name}_t"] = columns["hectares"] * change.estimate
        return columns


def widened(summary: np.ndarray, variance: np.ndarray) -> np.ndarray:
    """A stock's summary with a further, independent error. No stock is negative."""
    middle = summary[:, 2 + len(DEVIATES) // 2, None]
    widths = np.hypot(summary[:, 2:] - middle, np.sqrt(variance)[:, None] * DEVIATES)
    quantiles = middle + np.sign(DEVIATES) * widths
    return np.column_stack([summary[:, 0], summary[:, 1] + variance, quantiles]).clip(0)


def adding_up(summaries: Sequence[np.ndarray], column: int) -> np.ndarray:
    """Those of some parts and last of their whole, place by place, with parts that sum to it.

    Each is kriged by itself. The gap is shared out in proportion to a `column` of the summaries.
    """
    table = np.stack(summaries, axis=1)
    shares = table[:, :-1, column] + 1e-100
    gaps = table[:, -1, 0] - table[:, :-1, 0].sum(axis=1)
    shifts = np.nan_to_num(gaps[:, None] * shares / shares.sum(axis=1, keepdims=True))
    table[:, :-1] += shifts[:, :, None] * (np.arange(table.shape[2]) != 1)
    return table.reshape(-1, table.shape[2])
