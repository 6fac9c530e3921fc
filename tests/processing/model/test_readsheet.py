"""However a sheet is saved, it gives the same points, or a message that names the cause."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from osgeo import gdal
from qgis.core import QgsVectorLayer

from soilkrige.processing_provider.reading.inputs import Source
from support.data import survey_path
from support.runs import TEMPORARY, refusal, run
from support.sheets import HEADER, PLACES, ROWS, as_text, contents, save_ods, save_xlsx

TABLE = [HEADER, *ROWS]
CLEAN = as_text(TABLE)
TOTAL = ["Mean", None, *PLACES.mean(axis=0).tolist(), 6.5, 431.9, None]
EXPECTED = {
    **{name: [row[at] for row in ROWS] for at, name in enumerate(HEADER)},
    "P": ["12", "<0.5", "1.0220", "8", "17"],
}


@pytest.fixture
def read(tmp_path):
    def read(content, through=run, **parameters):
        path = tmp_path / "lab.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return through("readsheet", FILE=path, OUTPUT=TEMPORARY, **parameters)

    return read


def assert_clean(result):
    places, columns = contents(result.layer())
    assert_allclose(places, PLACES, rtol=1e-12)
    assert columns == EXPECTED
    assert result.layer().crs().authid() == "EPSG:4326"
    assert not result.warnings


FORMS = {
    "clean": CLEAN,
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": as_text(TABLE, "\t", end="\r\n").encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "code page": CLEAN.encode("cp1252"),
    "one stray byte": CLEAN.encode().replace("é".encode(), b"\xe9", 1),
    "old line ends": as_text(TABLE, end="\r"),
    "decimal commas": as_text(TABLE, ";", ","),
    "thousands": as_text(TABLE, ";", ",").replace("1204,5", "1.204,5"),
    "sep line": "sep=|\n" + as_text(TABLE, "|"),
    "spaces after commas": as_text(TABLE, ", "),
    "title": "Soil report, spring 2024\nClient:,Farm\n\n" + CLEAN,
    "place in the title": "Latitude,50.98,Longitude,5.74\n" + CLEAN,
    "groups": "Details,,Place,,Values,,\n" + CLEAN,
    "units": as_text([HEADER, ["Unit", "", "°", "°", "-", "mg/l", "[mg/kg]"], *ROWS]),
    "mean and remark": as_text([*TABLE, [], TOTAL, ["Method: ICP"]]),
    "header again": as_text([*TABLE[:3], HEADER, *TABLE[3:]]),
    "empty margins": as_text([[], *([None, *row, None] for row in TABLE), [None] * 9]),
}


@pytest.mark.parametrize("form", FORMS)
def test_text_files_give_the_same_points(read, form):
    assert_clean(read(FORMS[form]))


def test_workbooks_give_the_same_points(tmp_path):
    rows = [["Soil report"], [], *TABLE, TOTAL]
    book = save_xlsx(tmp_path / "a.xlsx", notes=[["Read me"]], results=rows)
    (tmp_path / "c.csv").write_text(CLEAN, "utf-8")
    gdal.VectorTranslate(str(tmp_path / "gdal.ods"), str(tmp_path / "c.csv"))
    for path in (book, save_ods(tmp_path / "a.ods", rows), tmp_path / "gdal.ods"):
        assert_clean(run("readsheet", FILE=path, OUTPUT=TEMPORARY))


def test_the_sheet_is_chosen_by_name_or_number_and_others_are_named(tmp_path):
    book = save_xlsx(tmp_path / "a.xlsx", spring=TABLE, autumn=TABLE[:4])
    first = run("readsheet", FILE=book)
    assert first["SAMPLE_COUNT"] == 5
    assert "autumn" in first.warnings
    for sheet in ("Autumn", "2"):
        assert run("readsheet", FILE=book, SHEET=sheet)["SAMPLE_COUNT"] == 3
    assert "spring, autumn" in refusal("readsheet", FILE=book, SHEET="winter")


def test_cells_are_read_as_the_workbook_shows_them(tmp_path):
    def dress(page):
        page.merge_cells("A2:A3")
        page["D2"].number_format = page["D3"].number_format = "0.0%"
        page["E2"].number_format = '"<"0.0'
        page["F2"].number_format = "dd/mm/yyyy"

    rows = [
        ["Profile", "x", "y", "Clay", "Cd", "Day", "Zinc"],
        ["P1", 10, 20, 0.125, 0.2, 45365, 1.022],
        [None, 30, 50, 0.3, 0.7, None, "<0,5"],
    ]
    result = run("readsheet", FILE=save_xlsx(tmp_path / "a.xlsx", dress, s=rows))
    columns = contents(result.layer())[1]
    assert columns["Profile"] == ["P1", "P1"]
    assert columns["Clay"] == [12.5, 30]
    assert columns["Cd"] == ["<0.2", "0.7"]
    assert columns["Day"] == ["2024-03-14", None]
    assert columns["Zinc"] == ["1.0220", "<0.5"]


@pytest.mark.parametrize(
    "names",
    [
        "lon;lat",
        "LONGITUD;LATITUD",
        "Längengrad;Breitengrad",
        "GPS_Long;GPS_Lat",
        "coord_x;coord_y",
        "POINT_X;POINT_Y",
        "Easting (m);Northing (m)",
        "Rechtswert;Hochwert",
        "UTM Leste;UTM Norte",
        "Coordonnée X;Coordonnée Y",
        "E;N",
    ],
)
def test_coordinates_are_found_by_name(read, names):
    x, y = names.split(";")
    result = read(f"N (%);Y offset;{y};{x}\n0,2;1;50,5;5,25\n0,3;2;50,6;5,5\n")
    assert_allclose(contents(result.layer())[0], [(5.25, 50.5), (5.5, 50.6)])


@pytest.mark.parametrize(
    ("longitude", "latitude", "signs"),
    [
        ("5°44'27\"E", "50°59'10.5\"N", (1, 1)),
        ("W 5 44 27", "S 50 59 10,5", (-1, -1)),
        ("-5º44’27”", "-50º59’10,5”", (-1, -1)),
        ("5:44:27 O", "50:59:10.5 S", (-1, -1)),
        ("5°44,45' O", "50°59,175' N", (1, 1)),
        ("5d44m27s", "50d59m10.5s S", (1, -1)),
        ("00544.4500W", "5059.1750N", (-1, 1)),
        ("544.45", "5059.175", (1, 1)),
        ("5.7408333333 L", "50.98625° S", (1, -1)),
        ("50°59'10.5\"N", "5°44'27\"E", (1, 1)),
    ],
)
def test_angles_are_read(read, longitude, latitude, signs):
    result = read(f"lon;lat;z\n{longitude};{latitude};1\n")
    expected = np.multiply(signs, (5 + 44.45 / 60, 50 + 59.175 / 60))
    assert_allclose(contents(result.layer())[0], [expected], rtol=1e-9)


@pytest.mark.parametrize(
    "text",
    [
        "lat,NS,lon,EW,z\n2930.0000,S,05315.0000,W,1\n",
        "Latitude (S),Longitude (W),z\n29.5,53.25,1\n",
        'Place,z\n"-29.500, -53.250",1\n',
        "WKT,z\nPOINT (-53.25 -29.5),1\n",
        "lon   lat  z\n-53.25  -29.5   1\n",
    ],
)
def test_other_ways_to_give_a_place(read, text):
    assert_allclose(contents(read(text).layer())[0], [(-53.25, -29.5)])


def test_swapped_axes_are_put_right_with_a_warning(read):
    for text, crs, first in (
        ("lon,lat\n-34.5,138.8\n-34.6,138.9\n", None, (138.8, -34.5)),
        ("x,y\n-34.5,138.8\n-34.6,138.9\n", None, (138.8, -34.5)),
        ("x,y\n6716590,229470\n6716669,229532\n", "EPSG:32722", (229470, 6716590)),
        (CLEAN.replace("5.74112,50.98641", "50.98641,5.74112"), None, PLACES[0]),
    ):
        result = read(text, TABLE_CRS=crs)
        assert_allclose(contents(result.layer())[0][0], first)
        assert "swapped" in result.warnings


def test_a_projected_crs_is_never_guessed(read):
    text = "Longitude;Latitude;z\n229.470;6.716.590;1,5\n229.532;6.716.669;2\n"
    result = read(text)
    assert not result.layer().crs().isValid()
    assert "does not say which CRS" in result.warnings
    result = read(text, TABLE_CRS="EPSG:32722")
    assert_allclose(contents(result.layer())[0][0], (229470, 6716590))
    assert "29.651° S, 53.794° W" in result.log
    assert "outside the area" in read(text, TABLE_CRS="EPSG:28992").warnings
    assert "no longitude and latitude" in read(text, refusal, TABLE_CRS="EPSG:4326")


def test_given_fields_find_the_header_or_do_without_one(read):
    result = read("Trial 7\nalong,across,z\n1,2,3\n4,5,6\n", X_FIELD="Along", Y_FIELD="across")
    assert_allclose(contents(result.layer())[0], [(1, 2), (4, 5)])
    result = read("1,2,3\n4,5,6\n", X_FIELD="field_1", Y_FIELD="field_2")
    assert_allclose(contents(result.layer())[0], [(1, 2), (4, 5)])


def test_what_is_doubtful_stays_text_and_is_named(read):
    text = "id,x,y,zinc,lead,part\n007,1,2,1.022,3,fine\n008,3,5,640,spilt,total\n9,,,1,1,fine\n"
    result = read(text)
    columns = contents(result.layer())[1]
    assert (columns["id"], columns["zinc"]) == (["007", "008"], ["1.022", "640"])
    for words in ("ambiguous", "'spilt' (rows 3)", "without a position: 1 (rows 4)"):
        assert words in result.warnings
    assert contents(read(text, DECIMAL_SEPARATOR=2).layer())[1]["zinc"] == [1022, 640]
    # The other columns settle it.
    result = read("x;y;zinc;fine\n1,5;2;1.022;1.000\n3;5;640;1.000\n")
    columns = contents(result.layer())[1]
    assert (columns["zinc"], columns["fine"]) == ([1022, 640], [1000, 1000])
    assert "'zinc' could be read two ways" in result.warnings


def test_a_unit_in_every_cell_becomes_the_columns(read):
    result = read("x,y,K,mixed,depth\n1,2,5.5 mg/l,1 g/kg,0-30 cm\n3,5,<2 mg/l,2 mg/kg,0-30 cm\n")
    columns = contents(result.layer())[1]
    assert (columns["K"], columns["mixed"]) == (["5.5", "<2"], ["1 g/kg", "2 mg/kg"])
    assert columns["depth"] == ["0-30 cm"] * 2
    assert "Units: K: mg/l." in result.log


def test_another_code_page_is_doubted_until_it_is_given(read):
    content = CLEAN.replace("Côte nord", "Северное").replace("é", "e").encode("cp1251")
    assert "set the encoding" in read(content).warnings
    assert contents(read(content, ENCODING="cp1251").layer())[1]["Parcel"][0] == "Северное"
    assert "cp1250" in read(content, refusal, ENCODING="klingon")


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("", "no rows of data"),
        ("x,y,z\n", "no rows of data"),
        ("a,b,c\n1,2,3\n", "Choose from: a, b, c"),
        ("x,y,z\n1,2,3\n4,5,6,5\n", "Row 3 has 4 cells"),
        ('x,y,z\n1,2,"3\n4,5,6\n7,8,9\n', "row 2 is not closed"),
        ("x,y,z,w\n1,2,3,4\nx,y,w,z\n1,2,4,3\n", "second table"),
        ("x,y,z\n31U FS,n 12a,3\n", "do not hold coordinates"),
        (b"PK\x03\x04 cut short", "damaged"),
        (b"\xd0\xcf\x11\xe0 old", "Save it as XLSX"),
    ],
)
def test_refusals_name_the_cause(read, content, words):
    assert words in read(content, refusal)


def test_units_stay_with_their_fields(read, tmp_path):
    assert read(FORMS["units"]).layer().attributeAliases()["P"] == "P (mg/kg)"
    saved = run("readsheet", FILE=tmp_path / "lab.csv", OUTPUT=tmp_path / "lab.gpkg")["OUTPUT"]
    assert Source.of_layer(QgsVectorLayer(saved)).units["P"] == "mg/kg"
    # Written anew into a GeoPackage that exists.
    read(FORMS["units"].replace("mg/kg", "ppm"))
    again = run("readsheet", FILE=tmp_path / "lab.csv", OUTPUT=saved)["OUTPUT"]
    assert Source.of_layer(QgsVectorLayer(again)).units["P"] == "ppm"


def test_real_sheets():
    tidy, export, logger = (
        run("readsheet", FILE=survey_path(f"{name}.csv"))
        for name in ("santa_maria_points", "santa_maria_semicolons", "yield_latin1")
    )
    (places, columns), (exported, theirs) = contents(tidy.layer()), contents(export.layer())
    rows = [columns["sampleid"].index(name) for name in theirs["observacao_id"][:300]]
    assert_allclose(exported[:300], places[rows], atol=1e-5)
    assert theirs["carbono"][:2] == [4.5, 7.2]
    assert logger["SAMPLE_COUNT"] == 1543
    assert "Air Temp(°C): °C" in logger.log
    assert "Yld Mass(Dry)(tonne/ha): tonne/ha" in logger.log
