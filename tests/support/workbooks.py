"""Workbooks written as XML, in shapes and sizes that spreadsheet libraries are slow to make."""

import io
import zipfile
from xml.sax.saxutils import quoteattr

import numpy as np

_SCHEMAS = "http://schemas.openxmlformats.org"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_OPEN = " ".join(
    f'xmlns:{name}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for name in ("office", "table", "text")
)


def zipped(parts, method=zipfile.ZIP_DEFLATED):
    """A part is a text, bytes, or an iterable of texts."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", method) as archive:
        for name, part in parts.items():
            with archive.open(name, "w") as file:
                for piece in [part] if isinstance(part, (str, bytes)) else part:
                    file.write(piece.encode() if isinstance(piece, str) else piece)
    return buffer.getvalue()


def unzipped(content):
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def _links(*targets):
    links = "".join(
        f'<Relationship Id="r{at}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for at, (kind, target) in enumerate(targets)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'


def xlsx(rows, after="", strings=(), formats=()):
    """`rows` is XML, or an iterable of it. The styles from 1 on have the `formats`."""

    def page():
        yield f"<worksheet {_MAIN}><sheetData>"
        yield from [rows] if isinstance(rows, str) else rows
        yield f"</sheetData>{after}</worksheet>"

    own = list(enumerate(formats, 164))
    codes = "".join(f'<numFmt numFmtId="{at}" formatCode={quoteattr(code)}/>' for at, code in own)
    styles = "".join(f'<xf numFmtId="{at}"/>' for at in (0, *dict(own)))
    shared = "".join(f"<si>{each}</si>" for each in strings)
    kind = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"
    return zipped(
        {
            "[Content_Types].xml": f'<Types><Override PartName="/xl/worksheets/sheet1.xml" '
            f'ContentType="{kind}"/></Types>',
            "_rels/.rels": _links(("officeDocument", "xl/workbook.xml")),
            "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATIONS}"><sheets>'
            '<sheet name="S" sheetId="1" r:id="r0"/></sheets></workbook>',
            "xl/_rels/workbook.xml.rels": _links(
                ("worksheet", "worksheets/sheet1.xml"),
                ("styles", "styles.xml"),
                ("sharedStrings", "sharedStrings.xml"),
            ),
            "xl/styles.xml": f"<styleSheet {_MAIN}><numFmts>{codes}</numFmts>"
            f"<cellXfs>{styles}</cellXfs></styleSheet>",
            "xl/sharedStrings.xml": f"<sst {_MAIN}>{shared}</sst>",
            "xl/worksheets/sheet1.xml": page(),
        }
    )


def ods(*tables):
    """Each table is the XML of its rows."""
    body = "".join(
        f'<table:table table:name="S{at or ""}">{rows}</table:table>'
        for at, rows in enumerate(tables)
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "content.xml": f"<office:document-content {_OPEN}><office:body><office:spreadsheet>"
            f"{body}</office:spreadsheet></office:body></office:document-content>",
        }
    )


def xlsx_rows(table):
    """Of up to 26 columns."""
    for number, row in enumerate(table, 1):
        cells = (
            f'<c r="{chr(at)}{number}" t="inlineStr"><is><t>{cell}</t></is></c>'
            if isinstance(cell, str)
            else f'<c r="{chr(at)}{number}"><v>{cell}</v></c>'
            for at, cell in enumerate(row, ord("A"))
            if cell is not None
        )
        yield f'<row r="{number}">{"".join(cells)}</row>'


def ods_cell(value, shown=None, more=""):
    kind = '"string"' if isinstance(value, str) else f'"float" office:value="{value}"'
    text = f"<text:p>{value if shown is None else shown}</text:p>"
    return f"<table:table-cell office:value-type={kind} {more}>{text}</table:table-cell>"


def ods_row(cells, repeats=1):
    return f'<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>'


def ods_rows(table):
    return "".join(ods_row("".join(map(ods_cell, row))) for row in table)


def survey(count, columns):
    random = np.random.default_rng(0)
    numbers = random.uniform(0, 600, (count, columns - 1))
    numbers[:, :2] += (5e5, 5.6e6)
    header = ["Sample", "Easting", "Northing", *(f"P{at}" for at in range(columns - 3))]
    return [header, *([f"S{at}", *row] for at, row in enumerate(numbers.round(2).tolist()))]


def formatted_down(table, last=1_048_576):
    """The table above empty cells that have a style."""
    yield from xlsx_rows(table)
    cells = "".join(f'<c r="{chr(ord("A") + at)}#" s="1"/>' for at in range(len(table[0])))
    row = f'<row r="#">{cells}</row>'
    for first in range(len(table) + 1, last + 1, 1000):
        numbers = range(first, min(first + 1000, last + 1))
        yield "".join(row.replace("#", str(number)) for number in numbers)


def merged_profiles(count):
    """Each profile's name is merged over its two rows."""
    table = survey(2 * count, 4)
    for row in table[2::2]:
        row[0] = None
    areas = "".join(f'<mergeCell ref="A{2 * at}:A{2 * at + 1}"/>' for at in range(1, count + 1))
    return xlsx(xlsx_rows(table), f"<mergeCells>{areas}</mergeCells>")


def repeated_sheets(sheets=60, rows=1000, columns=1000):
    cell = ods_cell(1, more=f'table:number-columns-repeated="{columns}"')
    return ods(*[ods_row(cell, rows)] * sheets)
