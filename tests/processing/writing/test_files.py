"""Outputs appear whole or not at all, and nothing else is harmed."""

import os
import resource
import shutil
import signal
import sqlite3
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from osgeo import gdal, ogr
from osgeo_utils.samples import validate_gpkg
from qgis.core import QgsRasterLayer, QgsVectorLayer, QgsVectorLayerJoinInfo, edit

from soilkrige.processing_provider.writing import databases, styles
from soilkrige.processing_provider.writing.staging import Staging
from support.data import MEUSE, MEUSE_DISTANCE, ROOT
from support.meuse_variants import FORMULA, MAP, POINTS, ZINC, assert_clean, clean_map, krige
from support.runs import TEMPORARY, Log, point_layer, refusal, run


def contents(folder):
    return {path.name: path.read_bytes() if path.is_file() else None for path in folder.iterdir()}


@pytest.fixture
def earlier(tmp_path):
    """Outputs of an earlier run, and the parameters that would replace them."""
    names = {
        "ESTIMATE": "e.tif",
        "VARIANCE": "v.asc",
        "CONTOURS": "c.gpkg",
        "OUTPUT_MODEL": "m.json",
    }
    outputs = {name: str(tmp_path / file) for name, file in names.items()}
    krige(**outputs)
    return outputs


@contextmanager
def files_limited_to(size):
    """Writing past the limit fails just as it does on a full disk."""
    handler, limits = (
        signal.signal(signal.SIGXFSZ, signal.SIG_IGN),
        resource.getrlimit(resource.RLIMIT_FSIZE),
    )
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, limits[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)


@pytest.mark.parametrize("at", [1, 40, 85])
def test_cancelling_leaves_the_earlier_files_whole(tmp_path, earlier, at):
    before, log = contents(tmp_path), Log()
    log.progressChanged.connect(lambda percent: percent >= at and log.cancel())
    assert krige(feedback=log, CELL_SIZE=6, NEIGHBOURS=8, **earlier) == {}
    assert contents(tmp_path) == before


def test_a_late_failure_leaves_the_earlier_files_whole(tmp_path, earlier):
    before = contents(tmp_path)
    refusal("krige", INPUT=MEUSE, **{**MAP, **earlier, "CELL_SIZE": 50, "CONTOUR_INTERVAL": 1e-6})
    assert contents(tmp_path) == before


@pytest.mark.long
@pytest.mark.parametrize(
    ("name", "file"),
    [
        ("ESTIMATE", "e.tif"),
        ("ESTIMATE", "e.asc"),
        ("CONTOURS", "c.shp"),
        ("CONTOURS", "c.gpkg"),
        ("CONTOURS", "c.geojson"),
        ("CONTOURS", "c.csv"),
        ("REPORT", "r.html"),
    ],
)
def test_a_full_disk_is_named_and_harms_nothing(tmp_path, name, file):
    parameters = {
        **MAP,
        "INPUT": MEUSE,
        "ESTIMATE": None,
        "VARIANCE": None,
        name: tmp_path / file,
        "CONTOUR_INTERVAL": 500,
    }
    run("krige", **parameters)
    before = contents(tmp_path)
    fine = {"CELL_SIZE": 10} if file == "e.tif" else {"CELL_SIZE": 25, "CONTOUR_INTERVAL": 5}
    with files_limited_to(150_000):
        message = refusal("krige", **{**parameters, **fine})
    assert "Check that the disk has room" in message
    assert contents(tmp_path) == before


@pytest.mark.long(3)
@pytest.mark.parametrize(
    ("name", "extension"),
    [
        *(("ESTIMATE", each) for each in ("tif", "asc", "xyz", "bil", "ers", "img")),
        *(("CONTOURS", each) for each in ("csv", "shp", "fgb", "gml", "xlsx")),
    ],
)
def test_a_disk_that_fills_at_the_last_bytes_harms_nothing(tmp_path, name, extension):
    outputs = {"ESTIMATE": None, "VARIANCE": None, name: tmp_path / f"map.{extension}"}
    parameters = {**MAP, "INPUT": MEUSE, "CELL_SIZE": 50, "CONTOUR_INTERVAL": 20, **outputs}
    run("krige", **parameters)
    before = contents(tmp_path)
    whole = max(each.stat().st_size for each in tmp_path.iterdir() if each.suffix != ".qml")
    with files_limited_to(whole - 3):
        assert "Check that the disk has room" in refusal("krige", **parameters)
    assert contents(tmp_path) == before


@pytest.mark.long
def test_a_killed_run_leaves_the_earlier_files_whole(tmp_path, earlier):
    before = contents(tmp_path)
    script = f"""
import os
from support.application import start_qgis
start_qgis()
from support.meuse_variants import krige
from support.runs import Log
log = Log()
log.progressChanged.connect(lambda percent: percent > 60 and os.kill(os.getpid(), 9))
krige(feedback=log, CELL_SIZE=5, NEIGHBOURS=8, **{earlier!r})
"""
    environment = {**os.environ, "PYTHONPATH": str(ROOT / "tests")}
    assert subprocess.run([sys.executable, "-c", script], env=environment).returncode == -9
    assert {
        name: data for name, data in contents(tmp_path).items() if not name.startswith(".")
    } == before


def test_overwriting_an_input_is_refused(tmp_path):
    raster = shutil.copy(MEUSE_DISTANCE, tmp_path / "distance.tif")
    (tmp_path / "link.tif").symlink_to(raster)
    package = shutil.copy(ROOT / "examples" / "meuse.gpkg", tmp_path / "samples.gpkg")
    model = krige(OUTPUT_MODEL=tmp_path / "model.json")["OUTPUT_MODEL"]
    shared = {**MAP, "INPUT": f"{package}|layername=samples"}
    for parameters in (
        {"COVARIATES": [str(raster)], "ESTIMATE": raster},
        {"COVARIATES": [str(raster)], "VARIANCE": tmp_path / "link.tif"},
        {"CONTOURS": package},
        {"CONTOURS": f"ogr:dbname='{package}' table=\"samples\" (geom)"},
        {"FORMULA": None, "MODEL": model, "OUTPUT_MODEL": model},
    ):
        assert "would overwrite an input" in refusal("krige", **{**shared, **parameters})
    assert "its own name" in refusal(
        "krige", **shared, ESTIMATE=tmp_path / "a.tif", VARIANCE=tmp_path / "a.tif"
    )


def test_a_map_of_many_tiles_carries_its_exact_statistics(tmp_path):
    cells = krige(ESTIMATE=tmp_path / "map.tif", CELL_SIZE=8, CLIP=1).raster().astype(float)
    assert max(cells.shape) > 256 and np.isnan(cells).any()
    assert not list(tmp_path.glob("*.aux.xml"))
    dataset = gdal.Open(str(tmp_path / "map.tif"))
    expected = [each(cells) for each in (np.nanmin, np.nanmax, np.nanmean, np.nanstd)]
    assert_allclose(dataset.GetRasterBand(1).GetStatistics(False, False), expected, 1e-7)


def test_stale_statistics_and_overviews_do_not_outlive_a_rerun(tmp_path):
    path = tmp_path / "map.tif"
    krige(point_layer(POINTS, zinc=ZINC * 100), ESTIMATE=path)
    gdal.Info(str(path), stats=True)
    gdal.Open(str(path)).BuildOverviews("NEAREST", [2])
    krige(ESTIMATE=path)
    dataset = gdal.Open(str(path))
    assert dataset.GetRasterBand(1).GetOverviewCount() == 0
    assert dataset.GetRasterBand(1).GetStatistics(False, True)[1] == pytest.approx(
        clean_map().max()
    )


@pytest.mark.parametrize("extension", ["tif", "asc", "img", "gpkg", "sdat"])
def test_other_formats_and_awkward_paths(tmp_path, extension):
    path = tmp_path / "solo ácido 100%" / f"mapa d'água.{extension}"
    for _ in range(2):
        result = krige(ESTIMATE=path)
    assert result["ESTIMATE"] == str(path)
    assert_clean(result)
    assert QgsRasterLayer(str(path)).crs().authid() == "EPSG:28992"
    assert not list(path.parent.glob(".*"))


def test_unfit_formats_and_places_are_refused_before_the_work(tmp_path):
    assert "real numbers" in refusal("krige", INPUT=MEUSE, ESTIMATE=tmp_path / "map.png", **MAP)
    (tmp_path / "file").touch()
    assert "cannot be written" in refusal(
        "krige", INPUT=MEUSE, ESTIMATE=tmp_path / "file" / "map.tif", **MAP
    )


def test_a_geopackage_keeps_its_other_layers(tmp_path):
    package = str(shutil.copy(ROOT / "examples" / "meuse.gpkg", tmp_path / "project.gpkg"))
    samples = QgsVectorLayer(f"{package}|layername=samples")
    for _ in range(2):
        result = krige(samples, ESTIMATE=package, VARIANCE=package, CONTOURS=package)
    assert {layer.GetName() for layer in ogr.Open(package)} == {
        "samples",
        "area",
        "soil_map",
        "project",
    }
    assert len(gdal.Open(package).GetSubDatasets()) == 2
    assert_clean(result)
    assert_allclose(result.raster("VARIANCE"), krige().raster("VARIANCE"))
    assert result.column("level", "CONTOURS").min() > 0
    assert len(list(samples.getFeatures())) == 155


@pytest.mark.parametrize("extension", ["gpkg", "shp", "geojson", "csv", "xlsx"])
def test_features_in_other_formats(tmp_path, extension):
    result = run(
        "krigefeatures",
        INPUT=MEUSE,
        FIELD="zinc",
        FORMULA=FORMULA,
        TARGETS=MEUSE,
        OUTPUT=tmp_path / f"é.{extension}",
    )
    assert_allclose(result.column("estimate").astype(float), ZINC)


def test_the_users_own_style_file_is_kept(tmp_path):
    (tmp_path / "map.qml").write_text("mine")
    krige(ESTIMATE=tmp_path / "map.tif")
    assert (tmp_path / "map.qml").read_text() == "mine"


def test_styling_cannot_fail_a_run(monkeypatch):
    import processing

    monkeypatch.setattr(styles, "ramp", lambda palette: 1 / 0)
    log = Log()
    assert Path(
        processing.run("soilkrige:krige", {"INPUT": MEUSE, **MAP}, feedback=log)["ESTIMATE"]
    ).exists()
    assert "could not be styled" in log.warnings[-1]


@pytest.mark.long
@pytest.mark.parametrize("algorithm", ["krige", "explore", "variogram", "fitmodel", "compare"])
def test_names_stay_text_in_reports(algorithm):
    field = '<script>$\\frac{$ {x} "%s"'
    layer = point_layer(POINTS[:50], **{field: ZINC[:50]})
    layer.setName("<img src=x>&")
    result = run(algorithm, INPUT=layer, FIELD=field, REPORT=TEMPORARY)
    page = Path(result["REPORT"]).read_text("utf-8")
    assert "<script>" not in page
    assert "<img src=x>" not in page
    assert field in result.report()


def test_formulas_stay_text_in_csv_files(tmp_path):
    targets = point_layer(POINTS[:2], **{"=name": ["=1+1", "-5"]})
    run(
        "krigefeatures",
        INPUT=MEUSE,
        FIELD="zinc",
        FORMULA=FORMULA,
        TARGETS=targets,
        OUTPUT=tmp_path / "out.csv",
    )
    cells = [
        line.split(",")[2].strip('"') for line in (tmp_path / "out.csv").read_text().splitlines()
    ]
    assert cells == ["'=name", "'=1+1", "-5"]


def test_another_datasets_files_are_never_touched(tmp_path, qgis_new_project):
    shapefile = tmp_path / "meuse.shp"
    gdal.VectorTranslate(str(shapefile), MEUSE.split("|")[0], layers=["samples"])
    (tmp_path / "lab.csv").write_text("id,result\n1,2\n")
    raster = shutil.copy(MEUSE_DISTANCE, tmp_path / "distance.tif")
    samples, laboratory = QgsVectorLayer(str(shapefile)), QgsVectorLayer(str(tmp_path / "lab.csv"))
    join = QgsVectorLayerJoinInfo()
    join.setJoinLayer(laboratory)
    join.setJoinFieldName("id")
    join.setTargetFieldName("soil")
    assert samples.addJoin(join)
    before = contents(tmp_path)
    for parameters, words in (
        ({"ESTIMATE": tmp_path / "meuse.asc"}, "share its .prj"),
        ({"CONTOURS": tmp_path / "meuse.dbf"}, "does not suit"),
        ({"CONTOURS": tmp_path / "lab.csv"}, "overwrite an input"),
        ({"EXTENT": str(raster), "ESTIMATE": raster}, "overwrite an input"),
    ):
        assert words in refusal("krige", INPUT=samples, **MAP, **parameters)
    assert "does not suit" in refusal(
        "variogram", INPUT=samples, FIELD="zinc", OUTPUT=tmp_path / "table.shp"
    )
    assert contents(tmp_path) == before


def test_a_sqlite_file_keeps_its_other_tables(tmp_path):
    path = str(tmp_path / "survey.sqlite")
    gdal.VectorTranslate(path, MEUSE.split("|")[0], format="SQLite")
    for _ in range(2):
        result = krige(CONTOURS=f"ogr:dbname='{path}' table=\"lines\" (geom)")
    assert {layer.GetName() for layer in ogr.Open(path)} == {"samples", "area", "soil_map", "lines"}
    assert result.column("level", "CONTOURS").min() > 0


def just_before_publishing(monkeypatch, action):
    publish = Staging.publish

    def once(*given):
        monkeypatch.setattr(Staging, "publish", publish)
        action()
        publish(*given)

    monkeypatch.setattr(Staging, "publish", once)


@pytest.mark.parametrize(
    ("file", "options"), [("p.gpkg", []), ("p.sqlite", []), ("p.sqlite", ["SPATIALITE=YES"])]
)
def test_edits_saved_during_a_run_are_kept(tmp_path, monkeypatch, file, options):
    path = str(tmp_path / file)
    gdal.VectorTranslate(path, MEUSE.split("|")[0], datasetCreationOptions=options)
    samples = QgsVectorLayer(f"{path}|layername=samples")
    outputs = {"CONTOURS": f"{path}|layername=Linhas-Água"}
    if file == "p.gpkg":
        outputs.update(ESTIMATE=path, VARIANCE=path)
    krige(**outputs, CELL_SIZE=200)

    def edit_the_file():
        with edit(samples):
            samples.changeAttributeValue(1, samples.fields().indexOf("zinc"), 12345)
        gdal.VectorTranslate(path, MEUSE.split("|")[0], options="-update -nln added area")
        ogr.Open(path, 1).ExecuteSQL("DELLAYER:soil_map")

    just_before_publishing(monkeypatch, edit_the_file)
    result = krige(**outputs)
    package = ogr.Open(path)
    assert package.GetLayer("samples").GetFeature(1)["zinc"] == 12345
    names = {layer.GetName().lower().replace("_", "-") for layer in package}
    assert names == {"samples", "area", "added", "linhas-água"}
    assert_clean(result)
    lines = result.layer("CONTOURS")
    assert lines.crs().authid() == "EPSG:28992"
    assert len(list(lines.getFeatures(lines.extent()))) == lines.featureCount() > 5
    with closing(sqlite3.connect(path)) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]
    if file == "p.gpkg":
        validate_gpkg.check(path)


def test_a_geopackage_made_during_a_run_is_kept_and_stays_valid(tmp_path, monkeypatch):
    path = tmp_path / "project.gpkg"
    just_before_publishing(
        monkeypatch, lambda: gdal.VectorTranslate(str(path), MEUSE.split("|")[0])
    )
    result = krige(ESTIMATE=path, CONTOURS=path)
    assert ogr.Open(str(path)).GetLayerCount() == 4
    assert_clean(result)
    validate_gpkg.check(str(path))


def hold_open(monkeypatch, path):
    """Windows will neither move nor replace a file that is open."""
    replace = os.replace

    def refuse(source, target):
        if Path(path) in (Path(source), Path(target)):
            raise PermissionError(13, "The file is being used by another process")
        replace(source, target)

    monkeypatch.setattr(os, "replace", refuse)


def test_a_file_in_use_is_refused_before_the_work(tmp_path, earlier, monkeypatch):
    before, log = contents(tmp_path), Log()
    hold_open(monkeypatch, earlier["VARIANCE"])
    message = refusal("krige", feedback=log, INPUT=MEUSE, **MAP, **earlier)
    assert "v.asc' cannot be replaced" in message
    assert "Remove its layer" in message
    assert log.progress() == 0
    assert contents(tmp_path) == before


@pytest.mark.parametrize("file", ["e.tif", "v.asc", "v.prj", "m.json"])
def test_a_file_opened_during_the_run_rolls_every_output_back(tmp_path, earlier, monkeypatch, file):
    before = contents(tmp_path)
    just_before_publishing(monkeypatch, lambda: hold_open(monkeypatch, tmp_path / file))
    changed = {**MAP, **earlier, "FIELD": "lead", "STD_ERROR": tmp_path / "new.tif"}
    assert "in use" in refusal("krige", INPUT=MEUSE, **changed)
    assert contents(tmp_path) == before


def test_a_locked_geopackage_rolls_every_output_back(tmp_path, earlier, monkeypatch):
    before = contents(tmp_path)
    monkeypatch.setattr(databases, "_PATIENCE_SECONDS", 0.1)
    with closing(sqlite3.connect(earlier["CONTOURS"])) as other:
        just_before_publishing(monkeypatch, lambda: other.execute("BEGIN IMMEDIATE"))
        assert "locked" in refusal("krige", INPUT=MEUSE, **{**MAP, **earlier, "FIELD": "lead"})
    assert contents(tmp_path) == before


def test_outputs_inherit_their_folders_permissions_and_a_refusal_is_final(tmp_path, monkeypatch):
    """Windows turns the mode 0o700 into an access list that moves with the files."""
    mkdir, modes = os.mkdir, []

    def record(path, mode=0o777):
        if Path(path).parent == tmp_path:
            modes.append(mode)
            raise PermissionError(13, "Access is denied")
        mkdir(path, mode)

    monkeypatch.setattr(os, "mkdir", record)
    assert "Access is denied" in refusal("krige", INPUT=MEUSE, **MAP, ESTIMATE=tmp_path / "e.tif")
    assert modes == [0o777]
