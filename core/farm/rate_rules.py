"""A rule for rates as it is saved: an expression or a table of classes, and its versioned file."""

from __future__ import annotations

import json
import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..parsing.documents import damaged, entry, read_document
from ..runtime import InputError, figure, tr

FORMAT, FORMAT_VERSION = "soilkrige-rule", 1
_NUMBERS = ("step", "minimum", "maximum")


@dataclass(frozen=True)
class RateClasses:
    """`rows` of (above, up to, rate), in any order. The lowest class holds its lower end too."""

    rows: Sequence[tuple[float, float, float]]

    def __post_init__(self) -> None:
        rows = vars(self)["rows"] = tuple(sorted(self.rows))
        for low, high, rate in rows:
            if not (low < high and 0 <= rate < math.inf):
                raise InputError(
                    tr(
                        "The class from {low} to {high} is empty, or has no rate of 0 or more."
                    ).format(low=figure(low, 8), high=figure(high, 8)),
                    tr("Give each row its lower end, its upper end and its rate, in that order."),
                )
        for (_, end, _), (start, _, _) in zip(rows, rows[1:]):
            if end != start:
                raise InputError(
                    tr("One class ends at {end}, but the next starts at {start}.").format(
                        end=figure(end, 8), start=figure(start, 8)
                    ),
                    tr("A map has every value between, so start each class where the last ends."),
                )

    def __call__(self, values: np.ndarray) -> np.ndarray:
        lows, highs, rates = np.transpose(self.rows)
        # A raster of single precision holds 6.3 as a little more.
        values, ends = values.astype(np.float32), np.r_[lows[0], highs].astype(np.float32)
        found = np.r_[rates, np.nan][np.searchsorted(ends[1:], values)]
        return np.where(values < ends[0], np.nan, found)


@dataclass(frozen=True)
class SavedRule:
    """It has an `expression` or `classes`. An `example` shows the form, and is no advice."""

    expression: str = ""
    classes: RateClasses | None = None
    unit: str = ""
    step: float | None = None
    minimum: float | None = None
    maximum: float | None = None
    title: str = ""
    example: bool = False

    def to_json(self) -> str:
        classes = [
            {
                key: value
                for key, value in zip(("above", "up_to", "rate"), row)
                if math.isfinite(value)
            }
            for row in (self.classes.rows if self.classes else ())
        ]
        entries = {**vars(self), "classes": classes or None, "example": self.example or None}
        given = {key: value for key, value in entries.items() if value not in (None, "")}
        document = {"format": FORMAT, "version": FORMAT_VERSION, **given}
        return json.dumps(document, indent=2, ensure_ascii=False) + "\n"

    @classmethod
    def from_json(cls, content: str | bytes) -> SavedRule:
        document = read_document(content, FORMAT, FORMAT_VERSION)
        rows = entry(document, "classes", list, [])
        # A misspelt "maximum" would otherwise go unheeded.
        _refuse_unknown(document, {"format", "version", *cls.__dataclass_fields__})
        for row in rows:
            _refuse_unknown(row, {"above", "up_to", "rate"})
        classes = [
            (
                entry(row, "above", float, -math.inf),
                entry(row, "up_to", float, math.inf),
                entry(row, "rate", float),
            )
            for row in rows
        ]
        texts = {key: entry(document, key, str, "") for key in ("expression", "unit", "title")}
        if bool(classes) == bool(texts["expression"].strip()):
            raise damaged("expression")
        return cls(
            classes=RateClasses(classes) if classes else None,
            example=entry(document, "example", bool, False),
            **texts,
            **{key: entry(document, key, float, None) for key in _NUMBERS},
        )


def _refuse_unknown(document: object, keys: set[str]) -> None:
    for key in document.keys() - keys if isinstance(document, dict) else ["classes"]:
        raise damaged(key)
