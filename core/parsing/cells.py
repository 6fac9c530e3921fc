"""What every file of a table is read into, and how large it may be."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ..runtime import LimitError, Note, tr

Row = tuple[int, Sequence[Any]]

# As many as a spreadsheet program has.
MOST_COLUMNS = 16_384
# Rows that hold anything, times the columns up to the last that does.
MOST_CELLS = 20_000_000


class DateText(str):
    """A workbook's date, such as 2024-10-05.

    A spreadsheet program turns a typed 5-10 into a date that it shows as 5-Oct, and 10-20 into
    Oct-20. Where only two parts are shown, `pair` holds those numbers, the smaller first.
    """

    pair: tuple[int, int] | None = None


@dataclass(frozen=True, eq=False)
class Cells:
    """Numbered rows of texts, numbers and None. Only a text file has a `delimiter`.

    A merged cell's value stands in its first column, in each of its rows that holds anything.
    `units` has, by column, the text that a format shows after its numbers, such as mg/kg.
    """

    rows: list[Row]
    delimiter: str = ""
    notes: tuple[Note, ...] = ()
    hidden: bool = False
    units: Mapping[int, str] = field(default_factory=dict)


def too_wide() -> LimitError:
    return LimitError(
        tr("The table has more than {count} columns.").format(count=MOST_COLUMNS),
        tr("Give each sample a row of its own, and delete the columns that are not needed."),
    )
