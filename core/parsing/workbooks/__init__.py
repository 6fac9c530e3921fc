"""The cells of XLSX and ODS files.

GDAL gives a whole column one type, after which the number 1.022 cannot be told from the text
"1.022". Here each cell keeps its own, and is read as the sheet shows it.
"""

from __future__ import annotations

import zipfile
import zlib
from xml.parsers import expat

from ...runtime import InputError, LimitError, tr
from ..cells import Cells
from .archive import Archive
from .excel import read_excel
from .open_document import read_open_document

_DAMAGE = (
    zipfile.BadZipFile,
    zlib.error,
    expat.ExpatError,
    ArithmeticError,
    EOFError,
    LookupError,
    RuntimeError,
    ValueError,
)


def read_workbook(content: bytes) -> dict[str, Cells]:
    """Each sheet by its name, the hidden ones last."""
    try:
        archive = Archive(content)
        grids = (read_open_document if "content.xml" in archive else read_excel)(archive)
    except LimitError:
        raise
    except _DAMAGE as error:
        raise InputError(
            tr("The file is damaged, has a password, or is no XLSX or ODS workbook."),
            tr("Open it in a spreadsheet program, and save it again as XLSX, ODS or CSV."),
        ) from error
    sheets: dict[str, Cells] = {}
    for grid in sorted(grids, key=lambda each: each.hidden):
        name = grid.name
        while name in sheets:
            name += "_"
        sheets[name] = grid.cells()
    return sheets
