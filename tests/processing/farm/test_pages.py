"""The farm's PDF, its classes and its folder."""

import csv
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from qgis.core import QgsApplication, QgsProject, QgsVectorLayer
from qgis.PyQt.QtGui import QColor

from soilkrige.core import InputError
from soilkrige.processing_provider.algorithms.farm.classes import parse_classes
from soilkrige.processing_provider.printing.canvas import HEIGHT, WIDTH
from soilkrige.processing_provider.printing.pdf import _Pdf
from soilkrige.processing_provider.writing import palettes
from soilkrige.processing_provider.writing.scales import Scale, shades
from support.data import ROOT
from support.farms import SIDE, SimulatedFarm
from support.resurveys import resurveyed
from support.runs import TEMPORARY, Result, box, make_layer, point_layer, refusal, run

FARM = SimulatedFarm.of([30, 4, 30])
ORIGIN, HECTARES = np.array([180_000, 330_000]), SIDE**2 / 1e4


class Page(dict):
    """The texts by their items' names, and under "map" the views."""

    def row(self, first, name="table"):
        cells, width = self[name], len(self[f"{name} header"])
        return cells[cells.index(first) :][:width]


@pytest.fixture
def pages(monkeypatch, tmp_path):
    """Of every PDF that is drawn. No text leaves the paper."""
    found = []
    monkeypatch.setattr(QgsApplication, "qgisSettingsDirPath", lambda: str(tmp_path / "profile"))

    def text(box, lines, kind, name):
        assert min(box) >= 0 and box.left + box.width < WIDTH and box.top + box.height < HEIGHT
        found[-1].setdefault(name, []).append(" ".join(lines))

    for method, note in (
        ("page", lambda: found.append(Page())),
        ("text", text),
        ("map", lambda _, view, name: found[-1].setdefault(name, []).append(view)),
    ):
        draw = getattr(_Pdf, method)

        def both(self, *given, draw=draw, note=note):
            note(*given)
            draw(self, *given)

        monkeypatch.setattr(_Pdf, method, both)
    return found


def many(folder, through=run, farm=FARM, points=None, columns=None, **parameters):
    points = farm.samples.points if points is None else points
    shapes = [box(*each, *each + SIDE) for each in ORIGIN + farm.corners]
    defaults = {
        "INPUT": point_layer(ORIGIN + points, **(columns or {"K (mg/l)": farm.samples.values})),
        "PARCELS": make_layer("Polygon", shapes, name=[f"p{n}" for n in range(len(shapes))]),
        "CELL_SIZE": 40,
        "OUTPUT_FOLDER": folder,
        "OUTPUT": TEMPORARY,
        "PDF": TEMPORARY,
    }
    return through("krigemany", **{**defaults, **parameters})


def test_the_pages_give_what_the_table_and_the_rasters_hold(pages, tmp_path):
    waves = 20 + 3 * np.sin(FARM.samples.points / 90).sum(axis=1) + (FARM.samples.values - 20) / 9
    values = np.where(FARM.parcels == 1, FARM.samples.values, waves)
    columns = {"K (mg/l)": values, "Date": ["2025-03-12"] * 64, "Depth": ["0-15"] * 64}
    given = {"CLIENT": "Manor Farm", "CLASSES": "K: low 19 adequate 21,5 high", "REPORT": TEMPORARY}
    result = many(tmp_path / "farm", columns=columns, **given)
    summary, page = pages
    assert Path(result["PDF"]).read_bytes().count(b"/Type /Page\n") == 2
    top = {each.name for each in (tmp_path / "farm").iterdir()}
    assert top == {"Manor_Farm.pdf", "report.html", "means.csv", "maps"}
    with open(tmp_path / "farm" / "means.csv") as file:
        assert_allclose(
            [float(e["estimate"]) for e in csv.DictReader(file)], result.column("estimate")
        )
    assert (page["title"], page["client"], page["north"]) == (["K (mg/l)"], ["Manor Farm"], ["N"])
    assert all(each in page["facts"][0] for each in ("0–15 cm", "2025-03-12", "30.7 ha"))
    assert page["scale"][-1].endswith(" m") and len(page["map"][0].samples) == 64
    assert (result.column("verdict") == "poor").tolist() == [False, True, False]
    for number, patch in enumerate(page["map"][0].patches):
        mean, poor = result.column("estimate")[number], result.column("verdict")[number] == "poor"
        _, area, shown, limits, *classes = page.row(f"p{number}" + " *" * int(poor))
        expected = [HECTARES, mean, *(result.column(e)[number] for e in ("lower", "upper"))]
        assert_allclose(list(map(float, [area, shown, *limits.split(" … ")])), expected, atol=0.051)
        assert summary.row(f"p{number}")[2].endswith(shown)
        cells = Result(ESTIMATE=result.column("file")[number]).raster().ravel()
        assert Path(result.column("file")[number].replace(".tif", "_variance.tif")).is_file()
        cells = np.full(64, float(shown)) if poor else cells
        assert_allclose(patch.cells.known, cells, 1e-6)
        areas = np.histogram(cells, [-np.inf, 19, 21.5, np.inf])[0] * HECTARES / 64
        assert_allclose([float(each.replace("–", "0")) for each in classes], areas, atol=0.051)
    errors = Result(ESTIMATE=str(tmp_path / "farm/maps/K_mg_l_p0_variance.tif")).raster()
    assert_allclose(page["error map"][0].patches[0].cells.known ** 2, errors.ravel(), 1e-6)


@pytest.mark.long
def test_a_client_keeps_the_scale_from_year_to_year(pages, tmp_path):
    def edges(folder, shift, **given):
        result = many(tmp_path / folder, columns={"K": FARM.samples.values + shift}, **given)
        return pages[-1]["map"][0].scale, result.warnings

    first, _ = edges("2024", 0, CLIENT="Manor Farm")
    kept, warnings = edges("2025", 30, CLIENT="manor farm.")
    assert kept == first and "hide its pattern" in warnings
    assert edges("2025", 30, CLASSES="K:")[0].edges[0] > first.edges[-1]
    assert edges("other", 2, CLASSES=str(tmp_path / "2024/maps/classes.txt"))[0] == first


def test_a_folder_of_an_earlier_release_keeps_its_maps_at_the_top(pages, tmp_path):
    many(tmp_path / "farm", PDF=None)
    result = many(tmp_path / "farm", PDF=tmp_path / "elsewhere.pdf", CLIENT="a")
    assert Path(result.column("file")[0]).parent == tmp_path / "farm"
    assert (tmp_path / "farm/a.pdf").read_bytes() == (tmp_path / "elsewhere.pdf").read_bytes()


@pytest.mark.long
def test_many_scattered_parcels_are_each_on_one_page(pages, tmp_path):
    farm = SimulatedFarm.of([4] * 16)
    points, farm.corners = farm.samples.points + 9 * farm.corners[farm.parcels], 10 * farm.corners
    many(tmp_path, farm=farm, points=points, CELL_SIZE=160)
    mapped = [page for page in pages if "map" in page]
    names = [view.patches[0].name for page in mapped for view in page["map"]]
    assert len(mapped) == 2 and sorted(names) == sorted(f"p{n}" for n in range(16))
    assert sum(len(view.samples) for page in mapped for view in page["map"]) == 64
    assert "set in rows" in mapped[0]["remarks"][0]


def test_surveys_are_found_and_shown_side_by_side_with_their_change(pages, tmp_path):
    samples, years, parcels, farm, later = resurveyed(0, (20, 12), np.array([0, 4, 0]))
    kept = (parcels < 2) | (years == 2019)
    days = np.array([f"{10 + 7 * parcel}.03.{year}" for year, parcel in zip(years, parcels)])
    columns = {"K": samples.values[kept], "Date": days[kept]}
    result = many(tmp_path, run, farm, samples.points[kept], columns, THRESHOLDS="21")
    assert result.column("time").tolist() == ["2019-03-17", "2024-03-10"] * 3
    assert result.column("samples").tolist() == [20, 12, 20, 12, 20, 0]
    truth = np.c_[farm.truth.mean(axis=1), later.mean(axis=1)]
    assert (np.abs(result.column("estimate") - truth.ravel())[:5] < 1.2).all()
    assert_allclose(result.column("change")[1::2], np.diff(result.column("estimate"))[::2], 0, 1e-6)
    assert (result.column("ucl") > result.column("estimate")).all()
    estimates, change, chances = (
        Result(ESTIMATE=str(tmp_path / f"maps/K{end}.vrt")).raster()
        for end in ("", "_change", "_probability")
    )
    assert (len(estimates), len(change), len(chances)) == (2, 3, 2)
    assert_allclose(change[0], estimates[1] - estimates[0], atol=1e-4)
    summary, page, *probabilities = pages
    assert page["heading"] == ["2019-03-17", "2024-03-10", "Change since 2019-03-17"]
    assert page["table"][6::7] == ["not shown", "a rise", "not shown"]
    assert "p2 (2024-03-10)" in page["remarks"][0] and "▲" in summary.row("p1")[2]
    assert probabilities[1]["title"] == ["Probability that K > 21, 2024-03-10"]


def test_parcels_sampled_by_turns_are_one_survey(tmp_path):
    columns = {"K": FARM.samples.values, "Year": 2020 + FARM.parcels}
    assert len(many(tmp_path, columns=columns, PDF=None).column("parcel")) == 3
    assert "not the samples' own" in many(tmp_path, refusal, columns=columns, TIMES="2021")


@pytest.mark.parametrize(
    ("text", "edges", "names"),
    [
        ("pH: very low 5,5 low 6.5 high", [5.5, 6.5], ["very low", "low", "high"]),
        ("pH=[6, 7]", [6, 7], []),
        ("K: 1\npH: Index 0 < 10 < Index 1", [10], ["Index 0", "Index 1"]),
    ],
)
def test_classes_are_read_as_people_write_them(text, edges, names):
    scale = parse_classes(text)["pH"]
    assert (scale.edges, scale.names) == (edges, names)
    assert scale.classes(edges[0]) == 1


@pytest.mark.parametrize("text", ["pH: 7 6", "pH: low 6", "pH: low", "pH: 6; pH: 7", "pH: 6 - 7"])
def test_unclear_classes_are_refused(text):
    with pytest.raises(InputError, match="Write them as in"):
        parse_classes(text)


def test_classes_of_no_property_are_refused(tmp_path):
    assert "'Kk', which is not in the table" in many(tmp_path, refusal, CLASSES="Kk: 1 2")


@pytest.mark.parametrize("name", ["VALUES", "ERRORS", "PROBABILITIES", "AMOUNTS", "CHANGES"])
def test_colours_keep_their_order_in_grey_and_without_red_or_green_cones(name):
    colours = shades(getattr(palettes, name), 5 if name in ("ERRORS", "CHANGES") else 9)
    linear = np.array([QColor(each).getRgbF()[:3] for each in colours]) ** 2.2
    # The weights of red, green and blue in luminance, and in the two long-wave cones.
    for weights in ((0.2126, 0.7152, 0.0722), (0.273, 0.664, 0.063), (0.100, 0.788, 0.112)):
        steps = np.diff(116 * np.cbrt(linear @ weights))
        assert (steps * np.sign(steps[0]) > 4).all()


def test_round_classes_cover_any_range():
    generator = np.random.default_rng(0)
    for low, width in zip(generator.normal(0, 9, 300) ** 3, np.exp(generator.normal(0, 5, 300))):
        scale = Scale.over(low, low + width)
        assert 2 <= len(set(scale.colours)) == len(scale.labels) <= 7
        assert low < scale.edges[0] and scale.edges[-1] < low + width


def test_a_dialog_starts_with_the_results_their_positions_and_boundaries_that_fit(provider):
    names = "results.csv", "positions.gpx|layername=waypoints", "parcels.gpkg", "site.gpkg"
    layers = [QgsVectorLayer(f"{ROOT}/examples/simulated_{name}", name) for name in names]
    try:
        QgsProject.instance().addMapLayers(layers)
        algorithm = provider.algorithm("krigemany").create()
        assert algorithm.createCustomParametersWidget(None) is None
        for name, layer in zip(("INPUT", "POSITIONS", "PARCELS"), layers):
            assert algorithm.parameterDefinition(name).defaultValueForGui() == layer.id()
            assert algorithm.parameterDefinition(name).defaultValue() is None
    finally:
        QgsProject.instance().clear()
