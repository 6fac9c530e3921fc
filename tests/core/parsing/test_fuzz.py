"""Any bytes give cells, or an error that names a cause and a remedy."""

import re
import struct
import zipfile

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from soilkrige.core import SoilKrigeError
from soilkrige.core.parsing.delimited import read_delimited
from soilkrige.core.parsing.workbooks import archive, read_workbook
from support import workbooks as make
from support.data import ROOT

ROUNDS = 250
TABLE = make.survey(4, 4)
BOOKS = {
    "xlsx": make.xlsx(
        [
            *make.xlsx_rows(TABLE),
            '<row r="7"><c r="A7" t="s"><v>0</v></c><c r="B7" s="1"><v>45000</v></c></row>',
            '<row><c s="2"><f>A1</f><v>0.2</v></c><c s="1" t="d"><v>2024-10-05</v></c></row>',
        ],
        '<mergeCell ref="A2:B3"/>',
        ["<r><t>a</t></r>"],
        ["d-mmm", '[<0.5]"<0.5";0.0%'],
    ),
    "ods": make.ods(
        make.ods_rows(TABLE[:2]),
        make.ods_row(
            make.ods_cell(0.2, "&lt;0.5", 'table:number-rows-spanned="2"')
            + make.ods_cell(3, "3 g", 'table:number-columns-repeated="2"')
            + '<table:table-cell office:value-type="date" office:date-value="2024-10-05">'
            "5-Oct</table:table-cell>",
            2,
        ),
    ),
}
ODD = [
    *b"0 -1 1e999 nan 1e308 99999999999999999999 A0 ZZZZ9 XFD1048576 B9:A1 : s d b date".split(),
    *b"percentage ../.. / 0000-00-00 9999-12-31T23:59:60 [h] ;;;; _xD800_ &#0; &lt;".split(),
    *("", "²", "٣", "&lt;1.2.3e"),
]
ODD = [each.encode() if isinstance(each, str) else each for each in ODD]


def is_read(read, content):
    try:
        found = read(content)
    except SoilKrigeError as error:
        assert error.cause and error.remedy
        return False
    for cells in found.values() if isinstance(found, dict) else [found]:
        numbers = [number for number, _ in cells.rows]
        assert numbers == sorted(set(numbers))
        for cell in (cell for _, row in cells.rows for cell in row if cell is not None):
            # Qt and GDAL take only what can be encoded.
            assert isinstance(cell.encode(), bytes) if isinstance(cell, str) else np.isfinite(cell)
    return True


def mutated(content, random):
    content = bytearray(content)
    for _ in range(random.integers(1, 4)):
        at, length = random.integers(len(content)), random.integers(1, 5)
        content[at : at + length] = random.bytes(length if random.random() < 0.8 else 1)
    return bytes(content)


@pytest.mark.parametrize("kind", BOOKS)
def test_mutated_bytes(kind):
    random = np.random.default_rng(1)
    for _ in range(ROUNDS):
        is_read(read_workbook, mutated(BOOKS[kind], random))
        assert not is_read(read_workbook, BOOKS[kind][: random.integers(len(BOOKS[kind]))])


@pytest.mark.parametrize("kind", BOOKS)
def test_odd_zip_headers(kind):
    random = np.random.default_rng(2)
    content = make.zipped(make.unzipped(BOOKS[kind]), zipfile.ZIP_STORED)
    headers = [found.start() for found in re.finditer(rb"PK(\x01\x02|\x03\x04|\x05\x06)", content)]
    outcomes = set()
    for _ in range(ROUNDS):
        at = random.choice(headers) + 2 * random.integers(2, 23)
        field = struct.pack("<H", random.choice([0, 1, 8, 12, 14, 99, 0x800, 0x7FFF, 0xFFFF]))
        outcomes.add(is_read(read_workbook, content[:at] + field + content[at + 2 :]))
    assert outcomes == {True, False}


@pytest.mark.parametrize("kind", BOOKS)
def test_mutated_xml(kind, monkeypatch):
    monkeypatch.setattr(archive, "_BLOCK", 200)
    random, whole, read = np.random.default_rng(3), make.unzipped(BOOKS[kind]), 0
    names = list(whole)
    sizes = np.array([len(whole[name]) for name in names])
    for _ in range(2 * ROUNDS):
        parts, name = dict(whole), random.choice(names, p=sizes / sizes.sum())
        # Values, texts, attributes or elements are replaced, doubled or dropped.
        pattern = random.choice([rb'(?<==")[^"]*', rb"(?<=>)[^<]+", rb' [\w:]+="[^"]*"', rb"<.*?>"])
        places = list(re.finditer(bytes(pattern), parts[name]))
        if places:
            found = places[random.integers(len(places))]
            new = [ODD[random.integers(len(ODD))], found[0] * 2, b""][random.choice([0, 0, 1, 2])]
            parts[name] = parts[name][: found.start()] + new + parts[name][found.end() :]
        else:
            del parts[name]
        read += is_read(read_workbook, make.zipped(parts, zipfile.ZIP_STORED))
    assert ROUNDS / 2 < read < 2 * ROUNDS


@given(st.text('0#?.,;"\\[]<>=%_*@dmyhsE+ °5', max_size=14), st.floats())
def test_any_format_of_any_number(code, value):
    content = make.xlsx(f'<row><c s="1"><v>{value}</v></c></row>', formats=[code])
    assert is_read(read_workbook, content)


def test_mutated_text():
    random = np.random.default_rng(4)
    text = (ROOT / "tests/data/sheets/mac_roman.csv").read_bytes()[:200].decode("mac_roman")
    for page in ("mac_roman", "utf-8-sig", "utf-16"):
        for _ in range(ROUNDS // 2):
            is_read(read_delimited, mutated(text.encode(page), random))


PIECES = [b"sep=", b"x", b"1", b"\xff\xfe", b"\xc3\xa9", *(bytes([c]) for c in b'",; \t\r\n\0\xa1')]


@given(st.binary() | st.lists(st.sampled_from(PIECES)).map(b"".join))
def test_any_bytes_as_text(content):
    is_read(read_delimited, content)
