"""The columns that a yield monitor logs beside its values: speed, swath and time."""

from __future__ import annotations

import re
from datetime import date

import numpy as np

from ..runtime import InputError, tr
from .headers import words_of
from .table import Sheet

SPEED = r"(ground|gps|vehicle)?(speed|velocity|velocidade?|vitesse|geschwindigkeit|snelheid)"
SWATH = (
    "(swa?th|(swa?th|row|header|cut|working)?wi?dth|largura|ancho|largeur|arbeitsbreite"
    "|werkbreedte)"
)
_UNIT = r"(m|ft|feet|in|cm|kmh|kph|mph|ms)?"
_METRES = {"m": 1.0, "cm": 0.01, "mm": 0.001, "ft": 0.3048, "feet": 0.3048, "in": 0.0254}
_CLOCK = re.compile(
    r"(?:(\d{4})[-/](\d\d?)[-/](\d\d?)|\d\d?[-/.]\d\d?[-/.]\d{2,4})?[ T]*"
    r"(\d\d?):(\d\d):(\d\d(?:\.\d+)?) ?([ap]m)?(?:z|[-+][\d:]+)?",
    re.IGNORECASE,
)


def column_called(sheet: Sheet, pattern: str) -> str:
    """The first whose whole name it is, but for a unit: so no 'Wind speed'. Else empty."""
    names = {name: "".join(words_of(re.sub(r"[(\[].*", "", name))) for name in sheet.columns}
    return next((name for name, each in names.items() if re.fullmatch(pattern + _UNIT, each)), "")


def metres_in(name: str) -> float:
    """Per unit of a column of lengths, by the end of its name; metres if that does not say."""
    return _METRES.get("".join(words_of(name)[-1:]), 1.0)


def read_seconds(sheet: Sheet, name: str) -> np.ndarray:
    """From numbers of seconds, or times of day, which may follow a date. NaN for a blank."""
    seconds = np.array([_seconds(each) for each in sheet.entries(name)])
    if np.isfinite(seconds).mean() < 0.5:
        raise InputError(
            tr("'{field}' holds no times.").format(field=name),
            tr("Choose a field of seconds, or of times such as 14:05:31."),
        )
    return seconds


def _seconds(entry: object) -> float:
    found = _CLOCK.fullmatch(str(entry).strip())
    try:
        if not found:
            return float(str(entry).replace(",", "."))
        year, month, day, hour, minute, second, half = found.groups()
        days = date(int(year), int(month), int(day)).toordinal() if year else 0
    except ValueError:
        return np.nan
    hours = int(hour) % 12 + 12 * (half.lower() == "pm") if half else int(hour)
    return ((24 * days + hours) * 60 + int(minute)) * 60 + float(second)
