"""Text files: their encodings and their limits."""

import pytest

from soilkrige.core import LimitError
from soilkrige.core.parsing.delimited import read_delimited
from soilkrige.core.parsing.encodings import decode
from support.data import ROOT

WESTERN = [
    "id;lat;lon\nS1;50°33'17\"N;5°43'31\"E\n",
    "Échantillon;Propriété;Densité\nCôte;pré;1\n",
    "Fläche;Höhe;Größe;Düngung\n",
    "Ubicación;Año;Fósforo;Química\n",
    "Município;Profundidade;Matéria orgânica;Saturação\n",
    "x;y;Cd (µg/kg);T (°C)\n",
    "Prøve;Område;Værdi\n",
]


@pytest.mark.parametrize("page", ["cp1252", "mac_roman", "cp850"])
@pytest.mark.parametrize("text", WESTERN)
def test_western_code_pages_are_told_apart(text, page):
    found, [note] = decode(text.encode(page))
    assert (found, note.warning) == (text, False)


@pytest.mark.parametrize(
    "text",
    ["0–15 cm", "top–soil", "l’eau", "“wet”", "¿Dónde? ¡Sí!", "mg/dm³", "1\xa0234", "Nº", "Košice"],
)
def test_windows_text_is_not_taken_for_another(text):
    assert decode(f"a;{text}\n".encode("cp1252"))[0] == f"a;{text}\n"


def test_a_macs_degree_signs_are_read_and_the_encoding_is_named():
    cells = read_delimited((ROOT / "tests/data/sheets/mac_roman.csv").read_bytes())
    assert cells.rows[0][1][0] == "Échantillon"
    assert cells.rows[1][1][2] == "5°43'31.09\"E"
    assert "Mac Roman" in cells.notes[0].text


@pytest.mark.parametrize(
    ("text", "page"), [("Северное поле", "cp1251"), ("50°33'", "gbk"), ("Βόρειο", "cp1253")]
)
def test_other_scripts_are_doubted(text, page):
    [note] = decode(text.encode(page))[1]
    assert note.warning
    assert "ENCODING" in note.text
    assert decode(text.encode(page), page) == (text, [])


def test_empty_rows_and_last_columns_are_not_kept():
    text = "".join(row + "," * 20_000 + "\n" for row in ("x,y,", "", "1,2,3", ""))
    assert read_delimited(text.encode()).rows == [(1, ["x", "y", ""]), (3, ["1", "2", "3"])]


def test_limits_on_columns():
    assert len(read_delimited(b"1," * 16_384).rows[0][1]) == 16_384
    with pytest.raises(LimitError, match="16384 columns"):
        read_delimited(b"x,y," * 500_000)
    with pytest.raises(LimitError, match="Row 2001 has 16000 cells"):
        read_delimited(b"1,2\n" * 2000 + b"1," * 16_000)
