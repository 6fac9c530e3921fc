"""One small laboratory sheet, and ways to save it."""

import zipfile
from xml.sax.saxutils import escape

import numpy as np

from soilkrige.processing_provider.reading.inputs import is_null

HEADER = ["Sample", "Parcel", "Longitude", "Latitude", "pH", "K (mg/l)", "P"]
ROWS = [
    ["A01", "Côte nord", 5.74112, 50.98641, 6.5, 1204.5, 12],
    ["A02", "Côte nord", 5.74235, 50.98702, 7.125, 188, "<0.5"],
    ["A03", "Grand pré", 5.74391, 50.98555, 5.85, 95.2, 1.022],
    ["A04", "Grand pré", 5.74458, 50.98613, 6.2, None, 8],
    ["A05", "Grand pré", 5.74502, 50.98498, 6.9, 240, 17],
]
PLACES = np.array([row[2:4] for row in ROWS])


def as_text(rows, delimiter=",", decimal=".", end="\n"):
    def spelt(cell):
        text = "" if cell is None else str(cell)
        return text.replace(".", decimal)

    return "".join(delimiter.join(map(spelt, row)) + end for row in rows)


def save_xlsx(path, dress=None, **sheets):
    import openpyxl

    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        page = book.create_sheet(name)
        for row in rows:
            page.append(row)
        if dress:
            dress(page)
    book.save(path)
    return path


def save_ods(path, rows):
    """With the runs of empty cells and rows by which LibreOffice fills a sheet."""

    def cell(value):
        if isinstance(value, (int, float)):
            kind = f'office:value-type="float" office:value="{value}"'
            return f"<table:table-cell {kind}><text:p>{value:.1f}</text:p></table:table-cell>"
        return f"<table:table-cell><text:p>{escape(value or '')}</text:p></table:table-cell>"

    rest = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    body = "".join(f"<table:table-row>{''.join(map(cell, row))}{rest}" for row in rows)
    body += f'<table:table-row table:number-rows-repeated="1048000">{rest}'
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("content.xml", f'<a><table:table table:name="S">{body}</table:table></a>')
    return path


def contents(layer):
    """The places, and each field's values."""
    features = list(layer.getFeatures())
    places = np.array([tuple(each.geometry().asPoint()) for each in features])
    names = [name for name in layer.fields().names() if name != "fid"]
    return places, {
        name: [None if is_null(each[name]) else each[name] for each in features] for name in names
    }
