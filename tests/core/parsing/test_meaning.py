"""What a table means, in other spellings, languages and units than those of the example sheets."""

from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose

from soilkrige.core import InputError, Samples, SoilKrigeError
from soilkrige.core.data.mixing import mixing_notes
from soilkrige.core.data.samples import merge_coincident
from soilkrige.core.methods.depth.reading import profile_names, read_depths
from soilkrige.core.parsing.account import Account
from soilkrige.core.parsing.books import Book, Layout
from soilkrige.core.parsing.cells import Cells
from soilkrige.core.parsing.depths import Layers, depth_columns, read_intervals
from soilkrige.core.parsing.joins import join
from soilkrige.core.parsing.roles import role_of
from soilkrige.core.parsing.units import bare_name, mass_share, unit_in
from soilkrige.core.parsing.values import ValueReading, read_property

RANDOM = np.random.default_rng(0)
PLACES = (RANDOM.uniform(0, 500, (30, 2)) + np.array([5e5, 56e5])).round().tolist()
VALUES = RANDOM.normal(9, 1, 30).round(2).tolist()
NAMES = [f"S{number:02}" for number in range(1, 31)]
CLEAN = [["Sample", "x", "y", "pH"], *([n, *p, v] for n, p, v in zip(NAMES, PLACES, VALUES))]


def book(*sheets):
    return Book("lab", {f"s{at}": Cells(list(enumerate(e, 1))) for at, e in enumerate(sheets)})


def table(*rows):
    return book(rows).results(Layout())


def located(*rows):
    return book(rows).located(Layout())


def warned(notes):
    return " ".join(note.text for note in notes if note.warning)


ROLES = {
    "property": "pH|NO3|N|Na|Field capacity|Depth to rock|K (mg/l)|Argila|Liquid limit|Depth"
    "|Total N|Base saturation|Surface area (m2/g)|Elevation"
    "|Top soil pH|Sum of bases|Mn|B|Q10|Leaf area|La|DA (g/cm3)|Y (ppm)|LD (g/cm3)"
    "|Year 1 yield (t/ha)",
    "identifier": "SampleID|Lab no|Nº da amostra|Lab ref|Probennummer|Monsternummer"
    "|Order no|Lfd. Nr.|Kundennummer|PLZ",
    "date": "Date|Year|Sampling date|Datum|Time|Fecha de muestreo",
    "position": "Easting|GPS lat",
    "group": "Talhão|Paddock no|Pasture|Schlagnummer|Potrero|Field ID|Bloco|Tract",
    "depth": "profund_inf|Top (in)|From (m)|Tiefe von|Depth to (ft)|hzdept_r|Upper depth|base_cm"
    "|De|Tot|Bovenkant|Beg Depth|Lim sup",
    "flag": "Flag|Cd qualifier|Pb_Q",
    "limit": "Limit|Cd LOD|Reporting limit|MDL (mg/kg)",
    "other": "Acres|Area (ha)|Field size (ha)|Heading|Track(deg)|Swth Wdth(ft)|Distance (m)"
    "|Speed (km/h)|Fläche|Área|HDOP|Shape_Area|Duration(s)|Pass Num|Opp (ha)|Schlaggröße"
    "|Ancho de labor|No of cores|Horizontal accuracy",
}


@pytest.mark.parametrize("role", ROLES)
def test_roles_by_name(role):
    found = {name: role_of(name, VALUES, np.array(PLACES)) for name in ROLES[role].split("|")}
    assert found == dict.fromkeys(found, role)


def test_roles_by_content():
    points = np.array(PLACES)
    assert role_of("a", list(range(101, 131)), points) == "identifier"
    assert role_of("a", (points @ (0.6, 0.8)).tolist(), points) == "position"
    assert role_of("Depth", [20, 30] * 15, points) == "depth"
    assert role_of("Hg", ["<0.1"] * 30, points) == "property"
    assert role_of("Slope", ["0-2", "2-6"] * 15, points) == "other"


@pytest.mark.parametrize(
    ("share", "headers"),
    [
        (
            1e-2,
            "C (%)|%C|% C|C%|C_pct|C percent|C (dag kg-1)|C [g/100 g]|C (% w/w)|C (wt%)|C (Gew.-%)",
        ),
        (1e-3, "C (g Kg-1)|C (g C kg-1)|C mg/g|C_g_kg|C_gkg|C (‰)|C_g_per_kg|C (g/kg TS)|C (kg/t)"),
        (1e-5, "C (mg/100g)|C_mg_100g|C (mg/100 g soil)|C (mg/100 g Boden)|C mg/100g TS"),
        (1e-6, "C (mg K/kg)|C (mg kg⁻¹)|C_ppm|ppm C|C (µg/g)|C_mgkg|C (mg/kg dry weight)|C.mg.kg"),
        (1e-2, "C % w/w|C % MS|C (g/100 g de solo)"),
        (1e-9, "C (µg/kg)|C (ppb)|C_ug_kg|C (ng/g)"),
        (None, "C (vol %)|C (mg/l)|C (t/ha)|C_mg_l|C (g/dm³)|C (% v/v)"),
    ],
)
def test_units_of_contents(share, headers):
    for header in headers.split("|"):
        assert (mass_share(unit_in(header)), bare_name(header)) == (pytest.approx(share), "C"), (
            header
        )


@pytest.mark.parametrize(
    "rows",
    [
        [["From (m)", "To (m)"], [0.1524, 0.3048]],
        [["top_mm", "bottom_mm"], [152.4, 304.8]],
        [["Top (inches)", "Bottom"], [6, 12]],
        [["Tiefe von in m", "Tiefe bis in m"], ["0,1524", "0,3048"]],
        [["Top", "Bottom"], ["ft", "ft"], [0.5, 1]],
        [["Top", "Bottom"], ["in", "in"], [6, 12]],
        [["Top", "Bottom"], ["6 in", "1 ft"]],
        [["Depth", "z"], ["0.5-1 ft", 1]],
        [["Depth", "z"], ['6-12"', 1]],
        [["Depth", "z"], ["0.5' - 1'", 1]],
        [["Depth [feet]", "z"], ["0.5 to 1", 1]],
        [["Profundidade (pol)", "z"], ["6 a 12", 1]],
        [["De", "Até"], [15.24, 30.48]],
        [["Depth in profile", "z"], ["15.24-30.48", 1]],
        [["Profondeur", "z"], ["15,24/30,48", 1]],
        [["Profundidad", "z"], ["de 15.24 a 30.48 cm", 1]],
        [["Diepte", "z"], ["0,1524 - 0,3048 m-mv", 1]],
        [["Depth unit", "Top", "Bottom"], ["in", 6, 12]],
        [["Top", "Bottom", "Einheit"], [0.5, 1, "ft"]],
    ],
)
def test_units_of_depths(rows):
    sheet = table(*([*row, each] for row, each in zip(rows, ["K", *[None] * (len(rows) - 2), 5])))
    found = read_intervals(sheet, *depth_columns(sheet))
    assert_allclose([*found.top, *found.bottom], [15.24, 30.48])


def test_a_chosen_unit_overrules_with_a_warning():
    found = read_intervals(table(["Top (cm)", "Bottom"], [6, 12]), "Top (cm)", "Bottom", "in")
    assert (found.top[0], found.bottom[0]) == (15.24, 30.48)
    assert "though the table says cm" in warned(found.notes)


@pytest.mark.parametrize(
    "dates",
    [
        ("05-Oct", "Oct-20"),
        ("10-May", "20-Oct"),
        ("5. Okt", "Okt 20"),
        ("2025-05-10", "2020-10-01"),
    ],
)
def test_depths_that_became_dates(dates):
    sheet = table(["Depth", "K"], *([each, 1] for each in ("0-5", *dates, "20-40")))
    found = read_intervals(sheet, "Depth")
    assert (found.top.tolist(), found.bottom.tolist()) == ([0, 5, 10, 20], [5, 10, 20, 40])


@pytest.mark.parametrize("label", ["Mean of field 7", "Mittelwert", "Średnia", "平均", "Ø", None])
@pytest.mark.parametrize("statistic", [np.mean, np.sum])
def test_footers_in_any_language(label, statistic):
    footer = [label, *statistic([row[1:] for row in CLEAN[1:]], axis=0).round(1).tolist()]
    assert len(located(*CLEAN, footer)) == 30


def test_the_mean_under_each_parcel():
    rows = [["Field", *CLEAN[0][1:]]]
    for name, part in (("North", CLEAN[1:16]), ("South", CLEAN[16:])):
        rows += [[name, *row[1:]] for row in part]
        rows.append(["Mean", *np.mean([row[1:] for row in part], axis=0).round(2).tolist()])
    assert located(*rows).points.tolist() == PLACES


def test_one_axis_tells_how_the_other_groups_its_thousands():
    sheet = located(
        ["x", "y", "Cd"], ["500.375", "5.600.538", "0.5"], ["500.465", "5.600.135", "1"]
    )
    assert sheet.points[0].tolist() == [500375, 5600538]


def test_samples_are_not_taken_for_footers():
    for name in ("Max Planck", "Total 3", "extra", None):
        assert len(located(*CLEAN, [name, 500250.0, 5600250.0, 9.5])) == 31
    hot = [["Sample", "Cd", "Pb", "Zn"], *([n, v, v, v] for n, v in zip(NAMES, VALUES))]
    assert len(table(*hot, ["hot spot", *[max(VALUES)] * 3])) == 31
    graded = [
        ["Class", *CLEAN[0][1:]],
        *([c, *row[1:]] for c, row in zip(["average", "low", "high", "low", "low"] * 6, CLEAN[1:])),
    ]
    assert len(located(*graded)) == 30
    grid = [[x, y, x + y] for x in range(5) for y in range(5)]
    assert len(located(["x", "y", "z"], *grid)) == 25


@pytest.mark.parametrize(
    "rows",
    [
        [
            ["Lat_D", "Lat_M", "Lat_S", "NS", "Lon_D", "Lon_M", "Lon_S", "EW"],
            [29, 30, 36, "S", 53, 15, 0, "W"],
        ],
        [
            ["Latitude", None, None, "Longitude"],
            ["deg", "min", "sec"] * 2,
            [-29, 30, 36, -53, 15, 0],
        ],
        [["Breite Grad", "Minuten", "Länge Grad", "Minuten"], ["-29", "30,6", "-53", "15"]],
        [["Latitude", None, None, "Longitude", None, None], [-29, 30, 36, -53, 15, 0]],
    ],
)
def test_angles_in_several_columns(rows):
    assert_allclose(located(*rows).points, [(-53.25, -29.51)])


@pytest.mark.parametrize(
    "header",
    [
        [["x", "y", "K", None], ["x", "y", 2020, 2024]],
        [["x", "y", "K", "K"], [None, None, "2020", "2024"]],
        [[None, None, "K"], ["x", "y", 2020, 2024]],
    ],
)
def test_a_name_over_several_columns(header):
    sheet = located(*header, [1, 2, 3, 4], [5, 7, 7, 8])
    assert (sheet.entries("K 2020"), sheet.entries("K 2024")) == ([3, 7], [4, 8])


def test_a_profile_may_have_its_name_and_place_on_its_first_row_only():
    rows = [["A", 1, 2, "0-10", 5], [None, None, None, "10-30", 4], ["B", None, None, "0-10", 6]]
    rows += [[None, None, None, "10-30", 3], ["C", 7, 9, "0-10", 6], ["C", None, None, "10-30", 2]]
    sheet = located(["Profile", "x", "y", "Depth", "C"], *rows)
    assert sheet.entries("Profile") == list("AACC")
    assert sheet.points.tolist() == [[1, 2], [1, 2], [7, 9], [7, 9]]
    assert "without a position: 2 (rows 4, 5)" in warned(sheet.notes)


@pytest.mark.parametrize("spell", ["s{}", "S {:03}", "S-{}", " ｓ{:02} "])
def test_identifiers_match_whatever_their_spelling(spell):
    order = RANDOM.permutation(30).tolist()
    rows = ([at + 1, spell.format(row + 1), VALUES[row]] for at, row in enumerate(order))
    sites = located(
        ["No", "name", "x", "y"], *([at, *row[:3]] for at, row in enumerate(CLEAN[1:], 1))
    )
    found = join(table(["No", "Probe", "pH"], *rows), sites)
    assert found.points.tolist() == [PLACES[row] for row in order]
    assert not warned(found.notes)


def test_unmatched_and_doubled_identifiers_are_listed_on_both_sides():
    results = [[name, value] for name, *_, value in CLEAN[2:]] + [["S77", 1], ["s5", 2]]
    sites = located(*CLEAN, ["S09", 1, 2, 3])
    found = join(table(["Sample", "K"], *results), sites)
    for words in (
        "results without a position: 1 (S77)",
        "more than one position: 1 (S09)",
        "Positions without results: 1 (S01)",
        "twice among the positions: 1 (S09)",
        "twice among the results: 2 (S05, s5)",
    ):
        assert words in warned(found.notes)
    assert len(found) == 29


def test_a_doubtful_join_is_refused_until_it_is_chosen():
    numbers = RANDOM.permutation(30).tolist()
    results = table(["Point", "K"], *zip(range(30), VALUES))
    rows = ([at, number, *place] for at, (number, place) in enumerate(zip(numbers, PLACES)))
    sites = located(["id", "name", "x", "y"], *rows)
    with pytest.raises(InputError, match="joined in two ways"):
        join(results, sites)
    assert join(results, sites, "name").points[numbers].tolist() == PLACES
    with pytest.raises(InputError, match=r"No identifier of .*Sample: S01, S02"):
        join(results, located(*CLEAN))


@pytest.mark.parametrize("chosen", [None, "s0", "s1", "s2"])
def test_the_other_sheet_is_found_from_either(chosen):
    results = [["Sample", "K", "P"], *([n, v, 2 * v] for n, v in zip(NAMES, VALUES))]
    whole = book([["Read me"]], [row[:3] for row in CLEAN], results)
    if chosen == "s0":
        with pytest.raises(InputError, match="no rows of data"):
            whole.choosing(chosen).located(Layout())
    else:
        found = (whole.choosing(chosen) if chosen else whole).located(Layout())
        assert (found.entries("K"), found.points.tolist()) == (VALUES, PLACES)


def test_further_sheets_of_results_are_named():
    results = [["Sample", "K"], *zip(NAMES, VALUES)]
    found = book([row[:3] for row in CLEAN], results, results).located(Layout())
    assert "'s1' is read. These hold results too, and are not read: s2" in warned(found.notes)


def read(sheet, field, **settings):
    account = Account(sheet.ids)
    found = read_property(sheet, field, ValueReading(below_limit=1), account, **settings)
    texts = [f"{'<' * below}{value:g}" for below, value in zip(found.below.tolist(), found.values)]
    return " ".join(np.where(account.kept, texts, "-")), account.notes


def test_flags_in_the_cell():
    entries = [
        "4029 D",
        "12J",
        "3.5 JB",
        "7 E",
        "2 (B)",
        "0.5 U",
        "0.5 UJ",
        "0.4 ND",
        "9 J+",
        "2 h",
    ]
    sheet = table(["No", "Pb"], *enumerate(entries))
    assert read(sheet, "Pb")[0] == "4029 12 3.5 7 2 <0.5 <0.5 <0.4 9 -"
    assert sheet.typed("Pb").values[:3] == entries[:3]


def test_each_property_has_its_own_flags_and_limits():
    sheet = table(
        ["Cd", "Pb", "Zn", "Cd flag", "Pb flag", "Cd RL", "Pb RL"],
        [None, 9, 1, "U", "D", 0.2, 1],
        [0.1, None, 2, "J", "UJ", 0.2, 1],
        [3, 4, 3, "R", "B", 0.2, 1],
        [2, 5, 4, None, "N", 0.2, 1],
    )
    found = [read(sheet, name)[0] for name in ("Cd", "Pb", "Zn")]
    assert found == ["<0.2 0.1 - 2", "9 <1 4 5", "1 2 3 4"]


def test_signs_in_a_column_of_their_own_stand_before_their_values():
    rows = [[6, "<", 0.2, None, 9], [7, None, 3, "<", 1], [5, None, 2, None, 4]] * 2
    for header in (["pH", None, "Cd", None, "Pb"], ["pH", "Cd teken", "Cd", "Pb teken", "Pb"]):
        found = [read(table(header, *rows), name)[0].split()[:3] for name in ("pH", "Cd", "Pb")]
        assert found == [["6", "7", "5"], ["<0.2", "3", "2"], ["9", "<1", "4"]]


def test_a_flag_of_yes_and_no_is_named():
    sheet = table(["Cd", "detect_flag"], [0.5, "N"], [2, "Y"], [3, "Y"])
    assert "'detect_flag' may flag" in warned(read(sheet, "Cd")[1])
    assert read(sheet, "Cd", limit_field="detect_flag")[0] == "<0.5 2 3"


def test_an_extractant_is_no_detection_limit():
    sheet = table(["Cd total", "Cd DL", "P-DL"], *([each] * 3 for each in VALUES))
    assert sheet.having("property") == ["Cd total", "P-DL"]


def test_a_column_of_units_is_read_for_the_rows_that_are_used():
    rows = [[1, "J", "mg/kg"], [2, None, "ppm"], [3000, None, "µg/kg"]]
    sheet = table(["Result", "Flag", "Result units"], *rows)
    with pytest.raises(InputError, match="several units"):
        read(sheet, "Result")
    shares = [mass_share(sheet.take(np.array(e)).unit("Result")) for e in ([0, 1], [2])]
    assert_allclose(shares, [1e-6, 1e-9])


def test_samples_that_are_numbered_within_each_parcel_are_joined():
    keys = [[parcel, number] for parcel in ("Nord", "Süd") for number in range(1, 16)]
    results = table(["Schlag", "Nr", "pH"], *([*key, e] for key, e in zip(keys, VALUES)))
    sites = [[*key, *place] for key, place in zip(keys, PLACES)][::-1]
    for field in ("", "Nr"):
        joined = join(results, located(["Schlag", "Nr", "x", "y"], *sites), field)
        assert (joined.points.tolist(), warned(joined.notes)) == (PLACES, "")


def test_the_middle_of_a_large_grid_is_no_footer():
    rows = [[at % 5, at // 5, VALUES[at]] for at in range(25) if at != 12]
    middle = [2, 2, round(np.mean([row[2] for row in rows]), 2)]
    assert len(located(["x", "y", "pH"], *rows, middle)) == 25


def test_a_row_of_units_under_a_row_of_limits():
    sheet = table(["Sample", "C"], ["LOR", 0.1], ["Units", "%"], ["S1", 2], ["S2", 3])
    assert (sheet.unit("C"), sheet.entries("C")) == ("%", [2, 3])


def test_non_detects_without_a_limit_in_other_languages():
    column = table(["No", "Cd"], *enumerate(["< BG", "n.n.", "<rg", "< l.d.", "n.b."])).numbers(
        "Cd"
    )
    assert (column.undetected.tolist(), column.unreadable.any()) == ([True] * 4 + [False], False)


@pytest.mark.parametrize("depth", ["0-6", "0 6", "0-6 in", "0-15.24"])
def test_a_depth_is_chosen_in_centimetres_or_as_the_table_has_it(depth):
    sheet = located(["x", "y", "Top (in)", "Bottom (in)"], [1, 2, 0, 6], [1, 2, 6, 24])
    assert Layers.of(sheet).rows_at(sheet, depth).tolist() == [True, False]


def test_a_blank_column_keeps_its_flags_from_its_neighbour():
    sheet = table(["pH", "Hg", "Flag", "Limit"], *([each, None, "U", 0.1] for each in (5, 7, 6)))
    assert sheet.having("property") == ["pH", "Hg"]
    assert [read(sheet, name)[0] for name in ("pH", "Hg")] == ["5 7 6", "<0.1 <0.1 <0.1"]


def test_a_hidden_sheet_is_used_only_for_want_of_another():
    hidden = Cells(list(enumerate(CLEAN, 1)), hidden=True)
    for rows, count in ((CLEAN[:5], 4), ([["Read me"]], 30)):
        sheet = Book("lab", {"a": hidden, "b": Cells(list(enumerate(rows, 1)))}).located(Layout())
        assert (len(sheet), "hidden" in warned(sheet.notes)) == (count, count == 30)


def test_flags_that_do_not_fit_their_neighbour_are_only_named():
    values, notes = read(table(["Cd", "pH", "Flag"], [1, 7, "U"], [2, 5, None], [3, 6, None]), "pH")
    assert values == "7 5 6"
    assert "'Flag' may flag" in warned(notes)


def mixed(name, labels, places):
    rows = ([*place, value, label] for place, value, label in zip(places, VALUES * 2, labels))
    sheet = located(["x", "y", "z", name], *rows)
    samples = Samples(sheet.points, sheet.numbers("z").values)
    notes = mixing_notes(sheet, "z", samples, merge_coincident(samples)[1], (), "", True)
    return " ".join(getattr(note, "headline", "") for note in notes)


@pytest.mark.parametrize(
    ("name", "kinds", "stacked", "headline"),
    [
        ("Depth (in)", ("0-6", "6-12"), True, "Depths are mixed: 0-15.24, 15.24-30.48 cm."),
        ("Camada", ("0-20", "20-40"), False, "Depths are mixed: 0-20, 20-40 cm."),
        ("Horizon", ("Ap", "Bt"), True, "Depths are mixed: Ap, Bt."),
        ("Depth", ("0-20", "0-18"), False, ""),
        ("Date", ("2020-03-01", "2024-03-01"), False, "Dates are mixed: 2020-03-01, 2024-03-01."),
        ("Datum", ("28.03.2024", "15.10.2024"), False, "Dates are mixed: 28.03.2024, 15.10.2024."),
        ("Season", ("autumn", "spring"), True, "Dates are mixed: autumn, spring."),
        ("Date", ("3/9/2024", "3/10/2024"), False, ""),
        ("Date", ("2023-12-30 10:00", "2024-01-02 11:00"), False, ""),
        ("Analysis date", ("2020-03-01", "2024-03-01"), False, ""),
        ("Field", ("North", "South"), False, ""),
    ],
)
def test_what_is_mixed_is_named(name, kinds, stacked, headline):
    places = PLACES * 2 if stacked else PLACES
    assert mixed(name, np.repeat(kinds, len(places) // 2).tolist(), places) == headline


def test_two_fields_on_one_local_grid():
    grid = [[20 * x, 20 * y] for x in range(6) for y in range(5)]
    names = ["North"] * 30 + ["South"] * 30
    assert "on one local grid: North, South" in mixed("Field", names, grid * 2)
    assert "on one local grid" in mixed("Farm", names, grid + [[x + 3, y + 7] for x, y in grid])
    assert not mixed("Field", names, grid + [[x + 200, y] for x, y in grid])


WORDS = st.sampled_from(
    [
        "x",
        "y",
        "lat",
        "lon",
        "Lat min",
        "Sample",
        "Depth",
        "Top",
        "Bottom (in)",
        "K (mg/l)",
        "Flag",
        "Limit",
        "Date",
        "Field",
        "Unit",
        "Mean",
        "U",
        "J",
        "N",
        "mm",
        "%",
        "0-15",
        "15-30 cm",
        "5-Oct",
        "<0.5",
        "ND",
        "1,5",
        "1.022",
        "4029 D",
        "S01",
        "50°3'N",
        "POINT (1 2)",
        "2024-13-45",
        "²",
        "٣",
        "1e999",
        "-",
        '"',
        " ",
    ]
)
CELLS = st.one_of(
    st.none(), WORDS, st.integers(-3, 40).map(float), st.floats(), st.text(max_size=4)
)
SHEETS = st.builds(
    lambda header, rows: [header, *rows],
    st.builds(
        list.__add__, st.sampled_from([[], ["x", "y"], ["lat", "lon"]]), st.lists(WORDS, max_size=5)
    ),
    st.lists(
        st.builds(
            list.__add__,
            st.lists(st.integers(0, 9).map(float), max_size=3),
            st.lists(CELLS, max_size=5),
        ),
        max_size=8,
    ),
)


@pytest.mark.long
@settings(max_examples=120, deadline=None, derandomize=True)
@given(st.lists(SHEETS, min_size=1, max_size=2))
def test_any_cells_give_a_table_or_a_clear_refusal(sheets):
    try:
        sheet = book(*sheets).located(Layout())
    except SoilKrigeError as error:
        assert error.cause and error.remedy
        return
    assert np.isfinite(sheet.points).all()
    assert {len(each) for each in sheet.columns.values()} == {len(sheet.points)} == {len(sheet)}
    assert len(sheet.described({})) == len(sheet.columns)
    assert len(Layers.of(sheet).labels) == len(sheet)
    rows = Samples(sheet.points.clip(-1e15, 1e15), np.arange(len(sheet)))
    mixing_notes(sheet, "", rows, merge_coincident(rows)[1], (), "", True)
    for name in sheet.columns:
        assert len(sheet.typed(name).values) == len(sheet)
        with suppress(SoilKrigeError):
            read(sheet, name)
        with suppress(SoilKrigeError):
            read_depths(read_intervals(sheet, name), profile_names(sheet, "")[0])


def test_an_unlabelled_row_of_medians():
    medians = np.median([row[1:] for row in CLEAN[1:]], axis=0).tolist()
    assert len(located(*CLEAN, [None, *medians])) == 30


def test_a_site_is_not_taken_for_a_mean_by_its_name_alone():
    rows = [list(each) for each in CLEAN]
    rows[12][0] = "Mean Creek"
    assert len(located(*rows)) == 30
