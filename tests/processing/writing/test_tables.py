"""A table without geometry serves wherever points do, and a plain file reads as its features do."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from osgeo import ogr
from qgis.core import (
    QgsProcessingFeatureSourceDefinition,
    QgsProject,
    QgsVectorLayer,
)

from soilkrige.core.parsing.units import unit_in
from soilkrige.processing_provider.reading import points
from soilkrige.processing_provider.reading.inputs import Source
from soilkrige.processing_provider.reading.reader import Reader
from support.data import MEUSE
from support.meuse_variants import MAP, POINTS, ZINC, assert_clean, krige
from support.runs import TEMPORARY, intake_of, make_layer, point_layer, run
from support.sheets import as_text, save_xlsx

RD = "EPSG:28992"
ROWS = np.column_stack([POINTS, ZINC]).tolist()
MESSY = [["Meuse survey"], [], ["Easting", "Northing", "zinc"], ["m", "m", "mg/kg"], *ROWS]
BY_COLUMNS = hasattr(ogr.Layer, "GetArrowStreamAsNumPy")


def table_layer(**columns):
    return make_layer("None", [None] * len(next(iter(columns.values()))), **columns)


def test_tables_give_the_map_of_the_points(tmp_path):
    text = tmp_path / "meuse.csv"
    text.write_text("sep=;\n" + as_text(MESSY, ";", ","), "utf-16")
    book = save_xlsx(tmp_path / "meuse.xlsx", other=MESSY[:9], meuse=MESSY)
    for layer in (
        table_layer(x=POINTS[:, 0], y=POINTS[:, 1], zinc=ZINC),
        str(text),
        QgsVectorLayer(f"{text.as_uri()}?geomType=none", "meuse", "delimitedtext"),
        f"{book}|layername=meuse",
    ):
        assert_clean(krige(layer, TABLE_CRS=RD))
    # The dialog can offer only the names that QGIS makes up.
    named = {"FIELD": "Field3", "X_FIELD": "Field1", "Y_FIELD": "Field2", "TABLE_CRS": RD}
    result = run("krige", INPUT=f"{book}|layername=meuse", **{**MAP, **named})
    assert_clean(result)
    assert "zinc'" in result.log


def test_validation_and_targets_may_be_tables_with_other_headers():
    def estimates(make):
        return run(
            "krigefeatures",
            INPUT=make(POINTS[:100], ("a", "b"), zinc=ZINC[:100]),
            VALIDATION=make(POINTS[100:], ("X", "Y"), zinc=ZINC[100:]),
            TARGETS=make(POINTS[:3] + 20, ("a", "b"), name=list("ijk")),
            FIELD="zinc",
            FORMULA=MAP["FORMULA"],
            X_FIELD="a",
            Y_FIELD="b",
            TABLE_CRS=RD,
        )

    tables = estimates(lambda xy, names, **more: table_layer(**dict(zip(names, xy.T)), **more))
    layers = estimates(lambda xy, _, **more: point_layer(xy, **more))
    assert tables["MSE"] == layers["MSE"]
    assert_allclose(tables.column("estimate"), layers.column("estimate"))
    assert tables.column("name").tolist() == list("ijk")
    assert tables.layer().crs().authid() == RD


def test_a_tables_limits_and_decimal_marks_reach_the_survey(tmp_path):
    path = tmp_path / "lab.csv"
    path.write_text(as_text([*MESSY, [180000, 331000, "<10.5"]], ";", ","))
    result = krige(str(path), TABLE_CRS=RD, DECIMAL_SEPARATOR=2, BELOW_LIMIT=2)
    assert_clean(result)
    assert "below the detection limit: 1 (feature ids 160)" in result.warnings
    assert "decimal comma" in result.log


@pytest.mark.parametrize("suffix", ["csv", "gpkg"])
def test_selections_filters_and_edits_of_files_are_honoured(tmp_path, suffix):
    (tmp_path / "a.csv").write_text(as_text([["x", "y", "zinc"], *ROWS]))
    if suffix == "gpkg":
        run("readsheet", FILE=tmp_path / "a.csv", OUTPUT=tmp_path / "a.gpkg", TABLE_CRS=RD)
    layer = QgsVectorLayer(str(tmp_path / f"a.{suffix}"))
    QgsProject.instance().addMapLayer(layer)
    layer.selectByIds(list(range(1, 41)))
    for selected, limit, count in ((True, -1, 40), (False, 30, 30), (False, -1, 155)):
        given = QgsProcessingFeatureSourceDefinition(layer.id(), selected, limit)
        assert krige(given)["SAMPLE_COUNT"] == count
    layer.startEditing()
    layer.changeAttributeValue(1, layer.fields().lookupField("zinc"), None)
    assert krige(layer)["SAMPLE_COUNT"] == 154
    layer.rollBack()
    layer.setSubsetString("CAST(x AS float) > 180000")
    assert krige(layer)["SAMPLE_COUNT"] == (POINTS[:, 0] > 180000).sum()
    QgsProject.instance().clear()


@pytest.mark.parametrize(
    ("header", "unit"),
    [
        ("K (mg/l)", "mg/l"),
        ("CTC [cmolc/dm³]", "cmolc/dm³"),
        ("P (Olsen) (mg kg-1)", "mg kg-1"),
        ("P2O5 (CAL, mg/100g)", "mg/100g"),
        ("Clay %", "%"),
        ("EC dS/m", "dS/m"),
        ("Zn_ppm", "ppm"),
        ("pH (H2O)", ""),
        ("K (0-30 cm)", ""),
        ("Yield (2024)", ""),
        ("C/N", ""),
        ("Sulphur (S)", ""),
        ("Magnesium (Mg)", ""),
        ("Crop Flw(M)", ""),
    ],
)
def test_units_in_headers(header, unit):
    assert unit_in(header) == unit


def test_the_survey_carries_its_unit(tmp_path, monkeypatch):
    surveys, read = [], Reader.survey
    monkeypatch.setattr(Reader, "survey", lambda *a: surveys.append(read(*a)) or surveys[-1])
    path = tmp_path / "lab.csv"
    path.write_text(as_text(MESSY[:30]))
    made = [
        run("readsheet", FILE=path, OUTPUT=to)["OUTPUT"] for to in (TEMPORARY, tmp_path / "a.gpkg")
    ]
    for layer in (str(path), *made):
        run("explore", INPUT=layer, FIELD="zinc")
    run("explore", INPUT=str(path), FIELD="zinc", UNIT="ppm")
    run("explore", INPUT=point_layer(POINTS, **{"K (mg/l)": ZINC}), FIELD="K (mg/l)")
    run("explore", INPUT=point_layer(POINTS, K=ZINC), FIELD="K")
    assert [each.unit for each in surveys] == ["mg/kg"] * 3 + ["ppm", "mg/l", ""]


def write_package(path, kind, shape, count=300):
    """With NULLs, missing and empty geometries, and gaps among the ids."""
    store = ogr.GetDriverByName("GPKG").CreateDataSource(str(path))
    layer = store.CreateLayer("points", geom_type=kind)
    kinds = {
        "full": ogr.OFTReal,
        "real": ogr.OFTReal,
        "whole": ogr.OFTInteger64,
        "text": ogr.OFTString,
        "same": ogr.OFTString,
        "day": ogr.OFTDate,
    }
    for name, each in kinds.items():
        layer.CreateField(ogr.FieldDefn(name, each))
    layer.StartTransaction()
    for row, (x, y, z) in enumerate(np.random.default_rng(0).uniform(1, 999, (count, 3))):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetFID(2 * row + 5)
        if row % 50:
            feature.SetGeometry(ogr.CreateGeometryFromWkt(shape.format(x, y)))
        elif row % 100 and kind == ogr.wkbPoint:
            feature.SetGeometry(ogr.Geometry(ogr.wkbPoint))
        feature["full"] = z
        if row % 7:
            feature["real"], feature["whole"], feature["day"] = z, int(z), "2024-03-14"
            feature["text"], feature["same"] = ("", "<2", "é", *[f"{z:.2f}"] * 7)[row % 10], "ab"
        layer.CreateFeature(feature)
    layer.CommitTransaction()


@pytest.mark.parametrize(
    ("kind", "shape", "quick"),
    [
        (ogr.wkbPoint, "POINT({} {})", True),
        (ogr.wkbPointZM, "POINT ZM({} {} 3 4)", True),
        (ogr.wkbMultiPoint, "MULTIPOINT({} {}, 5 5)", False),
    ],
)
def test_columns_and_features_give_identical_surveys(tmp_path, monkeypatch, kind, shape, quick):
    write_package(tmp_path / "a.gpkg", kind, shape)
    layer = QgsVectorLayer(str(tmp_path / "a.gpkg"))
    loops, loop = [], points._read_features
    monkeypatch.setattr(points, "_read_features", lambda *a: loops.append(1) or loop(*a))
    monkeypatch.setattr("soilkrige.processing_provider.reading.point_columns._BATCH", 64)
    monkeypatch.setattr(points, "_MOST_CELLS", 0)
    for name in ("full", "real", "whole", "text", "day"):
        loops.clear()
        fields = {"FIELD": "full" if name == "day" else name}
        fields["COVARIATE_FIELDS"] = ["same", "day"] if name == "day" else ["same"]
        ours = Reader.of(intake_of(layer, **fields)).survey()
        assert (not loops) == (quick and BY_COLUMNS and name != "day")
        by_features = intake_of(layer, **fields)
        by_features.inputs.replace_source("INPUT", Source(layer))
        theirs = Reader.of(by_features).survey()
        assert ours.notes == theirs.notes
        for each in ("points", "values", "ids"):
            assert_array_equal(getattr(ours.rows, each), getattr(theirs.rows, each))
        for each in theirs.table.columns:
            assert repr(ours.table.entries(each)) == repr(theirs.table.entries(each))


def test_a_whole_package_is_read_by_columns_with_its_ids(monkeypatch):
    layer = QgsVectorLayer(MEUSE)
    if BY_COLUMNS:
        monkeypatch.delattr(points, "_read_features")
    table = points.read_layer(Source.of_layer(layer))
    for name in ("fid", "zinc"):
        assert list(table.columns[name]) == [each[name] for each in layer.getFeatures()]


def test_an_older_gdal_reads_feature_by_feature(tmp_path, monkeypatch):
    write_package(tmp_path / "a.gpkg", ogr.wkbPoint, "POINT({} {})")
    monkeypatch.delattr(ogr.Layer, "GetArrowStreamAsNumPy", raising=False)
    layer = QgsVectorLayer(str(tmp_path / "a.gpkg"))
    table = points.read_layer(Source.of_layer(layer))
    assert table.columns["full"] == [each["full"] for each in layer.getFeatures()]


def test_horizons_may_be_a_table_or_two():
    sites = {"site": list("abc"), "x": [0.0, 50.0, 90.0], "y": [0.0, 70.0, 20.0]}
    depths = {"site": list("aabbcc"), "depth": ["0-10", "10-30"] * 3, "clay": [*range(10, 16)]}
    both = {**{name: np.repeat(each, 2) for name, each in sites.items()}, **depths}
    usual = {"FIELD": "clay", "TOP_FIELD": "depth", "PROFILE_FIELD": "site", "TABLE_CRS": RD}
    expected = run("harmonise", INPUT=point_layer(zip(both["x"], both["y"]), **depths), **usual)
    for first, second in ((both, None), (sites, depths), (depths, sites)):
        tables = {"INPUT": table_layer(**first), "HORIZONS": second and table_layer(**second)}
        assert_allclose(
            run("harmonise", **tables, **usual).column("value"), expected.column("value")
        )
