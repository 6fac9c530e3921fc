"""A workbook's cells are read as it shows them, within stated limits."""

import datetime
import io
import re
import tracemalloc
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from soilkrige.core import InputError, LimitError
from soilkrige.core.parsing.cells import DateText
from soilkrige.core.parsing.workbooks import archive, budget, excel, read_workbook
from support import workbooks as make
from support.data import ROOT

SHEETS = ROOT / "tests" / "data" / "sheets"


def sheet(content):
    return next(iter(read_workbook(content).values()))


def values(content):
    return [row for _, row in sheet(content).rows]


def formatted(code, value):
    return make.xlsx(f'<row><c s="1"><v>{value}</v></c></row>', formats=[code])


def peak_megabytes(work):
    tracemalloc.start()
    try:
        work()
        return tracemalloc.get_traced_memory()[1] / 1e6
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("code", "value", "expected"),
    [
        ('[<0.5]"<0.5";0.00', 0.17, "<0.5"),
        ('[<0.5]"<0.5";0.00', 0.5, 0.5),
        ('[Red][<=0.05]"< 0,05";General', 0.05, "< 0,05"),
        ('[<0.5]"<"0.00;0.00', 0.25, "<0.25"),
        (r"[<0.05]\<0.05;0.00", 0.02, "<0.05"),
        ('[<1]"<1";[>100]">100";0.0', 250, ">100"),
        ('[<1]"<1";[>100]">100";0.0', 25, 25),
        ('[=0]"ND";0.0', 0, "ND"),
        ('[=0]"ND";0.0', -2, -2),
        ('[=-999]"n.a."', 3, 3),
        ('0.00;-0.00;"n.d."', 0, "n.d."),
        ('0.00;-0.00;"n.d.";@', -1.234, -1.234),
        ('0.0;"<"0.0', -0.5, "<0.5"),
        ('0.0;"BDL"', -1, "BDL"),
        ('0.0;-0.0;"-"', 0, "-"),
        ('"<0.5"', 0.25, "<0.5"),
        (r"\<\ General", 2, "<2"),
        ('"≤"0.0" mg/kg"', 0.5, "≤0.5"),
        ('"ND ("0.0")"', 0.5, "<0.5"),
        ('0.0" U"', 0.5, "0.5 U"),
        ('0.000"° S"', 29.5, "29.5° S"),
        ('0.0"°N";0.0"°S"', -29.5, -29.5),
        ('0.0 "mg/kg; dry"', 26.9, 26.9),
        (r"0.0\ \m\g\;\d", 26.9, 26.9),
        ("0.0 mg/dm3", 26.9, 26.9),
        ('0.0 "[dry]"', 26.9, 26.9),
        ("0.00E+00", 26.9, 26.9),
        ("#,##0.00;[Red](#,##0.00)", -3, -3),
        ('_(* #,##0.00_);_(* \\(#,##0.00\\);_(* "-"??_);_(@_)', 0, 0),
        ('_-* #,##0_-;-* #,##0_-;_-* "-"_-;_-@_-', 0, 0),
        (";;;", 7, 7),
        ("@", 7, 7),
        ("0.0%", 0.07, "7%"),
        ('0.0"%"', 7, "7%"),
        ('"<"0.0%', 0.005, "<0.5%"),
        ("[$-409]dd/mm/yyyy;@", 45365, "2024-03-14"),
        ("yyyy-mm-dd hh:mm:ss.000", 45365.5, "2024-03-14 12:00:00"),
        ("h:mm AM/PM", 0.75, "18:00:00"),
        ("[h]°mm'ss.00\\\"", 2.125, 51),
        ('[h]"°"mm"\'"ss"S"', 1.25, "30°S"),
    ],
)
def test_a_number_is_what_its_format_shows(code, value, expected):
    assert values(formatted(code, value)) == [[expected]]


@pytest.mark.parametrize(
    ("value", "shown", "expected"),
    [
        (0.2, "&lt;0.5", "<0.5"),
        (0.48, "&lt; 0,5", "< 0,5"),
        (-1.022, "&lt;1,022", "<1.0220"),
        (0.04, "&lt;0.0", "<0.04"),
        (0, "", 0),
        (0, "n.d.", "n.d."),
        (0, "-", "-"),
        (0, "<text:s/>-<text:s/>", 0),
        (0.5, "0.5 U", "0.5 U"),
        (26.94, "26,9 mg/kg; dry", 26.94),
        (-1234.5, "(1 234,50 €)", -1234.5),
        (1e-9, "1.00E-09", 1e-9),
        (12.5, "###", 12.5),
        (0, "#DIV/0!", "#DIV/0!"),
    ],
)
def test_an_open_document_number_is_what_its_text_shows(value, shown, expected):
    assert values(make.ods(make.ods_row(make.ods_cell(value, shown)))) == [[expected]]


def test_formats_mean_what_libreoffice_shows():
    rows = values((ROOT / "tests/data/libreoffice_formats.ods").read_bytes())
    assert len(rows) > 20
    for code, value, *shown in rows:
        ours = [cell for row in values(formatted(code, value)) for cell in row]
        assert ours == shown, code
        assert [getattr(c, "pair", None) for c in ours] == [getattr(c, "pair", None) for c in shown]


def test_what_formats_add_or_conceal_is_told():
    cells = sheet((SHEETS / "number_formats.xlsx").read_bytes())
    assert cells.rows[1] == (2, ["S01", 500375, 5600538, "<0.5", "n.d.", "<0.5", 26.9])
    assert cells.units == {6: "mg/kg; dry"}
    assert "0.17 → '<0.5', 0 → 'n.d.'" in cells.notes[0].text
    hidden_zero = sheet(formatted("0.0;-0.0;;@", 0))
    assert (hidden_zero.rows, len(hidden_zero.notes)) == ([], 1)


def test_hidden_sheets_come_last_and_empty_entries_are_left_out():
    book = read_workbook((SHEETS / "hidden_and_formats.ods").read_bytes())
    assert [(name, each.hidden) for name, each in book.items()] == [
        ("Results", False),
        ("Old", True),
    ]
    assert [row[3] for _, row in book["Results"].rows].count("<0.5") == 13
    parts = make.unzipped((SHEETS / "very_hidden.xlsx").read_bytes())
    for reference in (b'r:id=""', b"", b'r:id="rId9"'):
        entries = parts["xl/workbook.xml"].replace(b'r:id=""', reference)
        book = read_workbook(make.zipped({**parts, "xl/workbook.xml": entries}))
        assert {name: len(each.rows) for name, each in book.items()} == {"Results": 31}


def test_a_date_tells_which_two_numbers_it_was_typed_as():
    depths = [row[3] for row in values((SHEETS / "depths_as_dates.xlsx").read_bytes())]
    assert {each.pair for each in depths if isinstance(each, DateText)} == {(5, 10), (10, 20)}
    for day, code, shown, pair in (
        ("2024-10-05", "d-mmm", "5-Oct", (5, 10)),
        ("2024-05-10", r"dd\.\ mmm", "10. Mai", (5, 10)),
        ("2024-05-10", "m/d", "5/10", (5, 10)),
        ("2020-10-01", "mmm-yy", "Oct-20", (10, 20)),
        ("1930-10-01", "mm/yy", "10/30", (10, 30)),
        ("2020-10-07", "mmm-yy", "Oct-20", None),
        ("2024-10-05", "d-mmm-yy", "5-Oct-24", None),
    ):
        serial = (datetime.date.fromisoformat(day) - datetime.date(1899, 12, 30)).days
        dated = f'<table:table-cell office:value-type="date" office:date-value="{day}">{shown}'
        for content in (
            formatted(code, serial),
            make.xlsx(f'<row><c s="1" t="d"><v>{day}T00:00:00Z</v></c></row>', formats=[code]),
            make.ods(make.ods_row(dated + "</table:table-cell>")),
        ):
            [[cell]] = values(content)
            assert (cell, cell.pair) == (day, pair)


def test_merged_cells_are_filled_down():
    spans = 'table:number-rows-spanned="2" table:number-columns-spanned="2"'
    below = '<table:covered-table-cell table:number-columns-repeated="2"/>' + make.ods_cell(1)
    cells = sheet(make.ods(make.ods_row(make.ods_cell("P", more=spans)) + make.ods_row(below, 2)))
    assert cells.rows == [(1, ["P"]), (2, ["P", None, 1]), (3, [None, None, 1])]


def test_merges_that_overlap_or_run_to_the_last_row_visit_each_cell_once():
    areas = "".join(f'<mergeCell ref="A{row}:A1048576"/>' for row in range(1, 2001))
    cells = sheet(make.xlsx(make.xlsx_rows([[row] for row in range(2000)]), areas))
    assert cells.rows == [(row, [0]) for row in range(1, 2001)]


def test_texts_are_whole_and_without_remarks():
    strings = ["<r><t>p</t></r>\n<r><t>H</t></r><rPh><t>x</t></rPh>", "<t>a_x000D_b</t>"]
    row = '<row><c t="s"><v>0</v></c><c t="s"><v>1</v></c><c><f>A1</f><v/></c><c><v>1,5</v></c>'
    assert values(make.xlsx(row + "</row>", strings=strings)) == [["pH", "a\rb", "=A1", "1,5"]]
    remark = "<office:annotation><text:p>wet</text:p></office:annotation>"
    cell = f"<table:table-cell>{remark}<text:p>a<text:s/>b</text:p><text:p>c</text:p>"
    assert values(make.ods(make.ods_row(cell + "</table:table-cell>"))) == [["a b c"]]


def test_other_writers_names_and_prefixes_are_read():
    table = make.survey(3, 4)
    parts = make.unzipped(make.xlsx(make.xlsx_rows(table)))
    page = parts.pop("xl/worksheets/sheet1.xml").decode().replace("xmlns=", "xmlns:x=")
    parts["XL\\Worksheets\\Sheet1.xml"] = re.sub("<(/?)", r"<\1x:", page).encode("utf-16")
    del parts["_rels/.rels"], parts["xl/styles.xml"]
    assert values(make.zipped(parts, zipfile.ZIP_STORED)) == table


CELL = st.none() | st.integers(-999, 999) | st.text("a<&> é\n", min_size=1, max_size=5)


@settings(max_examples=15)
@given(st.lists(st.lists(CELL, max_size=5), max_size=25))
def test_what_openpyxl_writes_reads_back_in_blocks_of_any_size(table):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for number, row in enumerate(table, 1):
        for column, cell in enumerate(row, 1):
            book.active.cell(number, column, cell).number_format = "0.0"
    book.save(file)
    expected = {
        (number, column): cell
        for number, row in enumerate(table, 1)
        for column, cell in enumerate(row)
        if cell is not None
    }
    for size in (64, 300, 1 << 16):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(archive, "_BLOCK", size)
            rows = sheet(file.getvalue()).rows
        found = {
            (n, at): cell for n, row in rows for at, cell in enumerate(row) if cell is not None
        }
        assert found == expected


ODD_CELLS = [
    '<c r="{}" s="1"><v>0.25</v></c>',
    '<c r="{}" t="s"><v>0</v></c>',
    '<c t="s" r="{}"><v>0</v></c>',
    '<c r="{}" s="1"/>',
    '<c r="{}"></c>',
    '<c r="{}"><v></v></c>',
    '<c r="{}"><f>A1&gt;2</f><v>3</v></c>',
    '<c r="{}"><f t="shared" si="0"/><v>3</v></c>',
    '<c r="{}"><f>A1</f><v></v></c>',
    '<c r="{}" t="e"><v>#N/A</v></c>',
    '<c r="{}" t="str"><v>&amp;lt; &#233;</v></c>',
    '<c r="{}" t="inlineStr"><is><t>&amp;lt;&lt;\r\n</t></is></c>',
    '<c r="{}" t="str"><v><![CDATA[</row><row r="9"></row><row r="9">]]></v></c>',
]


@settings(max_examples=100)
@given(
    st.lists(st.lists(st.sampled_from(ODD_CELLS), max_size=3), max_size=12), st.integers(20, 200)
)
def test_the_shortcut_reads_what_the_parser_reads(table, size):
    rows = (
        f'<row r="{n}">{"".join(cell.format(f"{c}{n}") for c, cell in zip("ABD", row))}</row>'
        for n, row in enumerate(table, 1)
    )
    content = make.xlsx(
        [*rows, "<row><c><v>1</v></c></row>"], strings=["<t>a</t>"], formats=['"<"0.0']
    )
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(archive, "_BLOCK", size)
        quick = sheet(content).rows
        patch.setattr(excel._Page, "shortcut", lambda *_: False)
        assert quick == sheet(content).rows


def test_cells_that_are_only_formatted_take_no_memory_and_are_not_parsed(monkeypatch):
    table = make.survey(30, 8)
    content = make.xlsx(make.formatted_down(table, 50_000), formats=["0.0"])
    monkeypatch.setitem(budget.LIMITS, "parsed", (300_000, ""))
    assert values(content) == table
    assert peak_megabytes(lambda: read_workbook(content)) < 2


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (make.repeated_sheets(), "20.000.000 cells"),
        (make.repeated_sheets(3, 1_000_000, 1), "2.000.000 of its rows"),
        (make.repeated_sheets(1, 1, 10**12), "16384 columns"),
        (make.repeated_sheets(1001, 1, 1), "1.000 sheets"),
        (make.ods(make.ods_row(make.ods_cell("long" * 1000), 100_000)), "characters"),
        (make.xlsx('<row><c r="XFE1"><v>1</v></c></row>'), "16384 columns"),
    ],
    ids=lambda each: each if isinstance(each, str) else "",
)
def test_a_small_file_that_asks_for_much_is_refused_before_it_gets_it(content, words):
    def refused():
        with pytest.raises(LimitError, match=words):
            read_workbook(content)

    assert peak_megabytes(refused) < 5


@pytest.mark.parametrize("kind", ["unpacked", "parsed", "cells", "characters"])
def test_shared_texts_count_towards_the_limits(monkeypatch, kind):
    monkeypatch.setitem(budget.LIMITS, kind, (3000, "{count}"))
    assert values(make.xlsx("", strings=["<t>a</t>"])) == []
    with pytest.raises(LimitError):
        read_workbook(make.xlsx("", strings=["<t>a</t>"] * 3001))


@pytest.mark.parametrize(
    "content",
    [
        make.zipped({}),
        make.zipped({"word/document.xml": "<a/>"}),
        make.zipped({"content.xml": '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'}),
        make.zipped({"content.xml": "<a>" * 1000 + "</a>" * 1000}),
        make.zipped({"content.xml": f'<a b="{"c" * 6_000_000}"/>'}),
        make.zipped({"content.xml": "<a/>"}, zipfile.ZIP_BZIP2),
        make.xlsx('<row><c t="s"><v>-1</v></c></row>', strings=["<t>a</t>"]),
        make.xlsx(f'<row r="{10**30}"><c><v>1</v></c></row>'),
    ],
    ids=lambda _: "",
)
def test_what_is_no_workbook_is_refused(content):
    with pytest.raises(InputError, match="damaged"):
        read_workbook(content)
