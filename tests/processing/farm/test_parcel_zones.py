"""Zones of a farm are made parcel by parcel, and only from maps that hold there."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose
from qgis.core import QgsGeometry

from support.runs import TEMPORARY, make_layer, point_layer, run

CORNER = np.array([15e4, 4e5])
OFFSETS = {"East": 330, "North": 660, "West": 0}


def parcel(west):
    ring = CORNER + np.add([(0, 3), (307, 0), (301, 204), (4, 197), (0, 3)], (west, 0))
    return QgsGeometry.fromWkt(f"POLYGON(({', '.join(f'{x} {y}' for x, y in ring)}))")


SHAPES = {name: parcel(west) for name, west in OFFSETS.items()}


@pytest.fixture(scope="module")
def maps(provider, tmp_path_factory):
    """K rises eastwards in West and East, and P northwards in West. The rest is noise."""
    generator = np.random.default_rng(1)
    local = np.mgrid[20:300:38, 20:200:40].reshape(2, -1).T
    points = np.vstack([CORNER + local + (west, 0) for west in OFFSETS.values()])
    (east, north), noise = local.T / [[40], [25]], generator.normal(0, 1, (6, len(local)))
    potassium = np.r_[150 + east, 120 + 2 * noise[0], 100 + east] + 0.3 * noise[3:].ravel()
    phosphorus = np.r_[30 + 2 * noise[1], 30 + 2 * noise[2], 30 + north + 0.2 * noise[0]]
    result = run(
        "krigemany",
        INPUT=point_layer(points, K=potassium, P=phosphorus),
        PARCELS=make_layer("Polygon", SHAPES.values(), title=list(SHAPES)),
        CELL_SIZE=10,
        OUTPUT_FOLDER=tmp_path_factory.mktemp("farm"),
    )
    rows = zip(*map(result.column, ("field", "parcel", "verdict")))
    poor = {(field, name) for field, name, verdict in rows if verdict == "poor"}
    assert poor == {("K", "North"), ("P", "East"), ("P", "North")}
    return Path(result.column("file")[0]).parent


def zones(maps, *files, **parameters):
    return run("zones", RASTERS=[str(maps / each) for each in files], **parameters)


def test_each_parcel_is_tiled_by_zones_of_its_sound_maps(maps):
    result = zones(maps, "K.vrt", "P.vrt", CLASS=TEMPORARY, REPORT=TEMPORARY, PDF=TEMPORARY)
    found = {name: [] for name in SHAPES}
    for zone in result.layer().getFeatures():
        found[zone["parcel"]].append(zone)
    for name, shape in SHAPES.items():
        shapes = [each.geometry() for each in found[name]]
        assert sum(each.area() for each in shapes) == pytest.approx(shape.area(), rel=1e-4)
        assert QgsGeometry.unaryUnion(shapes).symDifference(shape).area() < 1e-3 * shape.area()
    (whole,) = found["North"]
    assert whole["verdict"] == "poor" and whole["mean_K"] == pytest.approx(120, abs=1)
    assert len(found["West"]) > 1 and "Left out" not in found["West"][0]["remark"]
    assert "East: Left out, as judged unreliable: P." in result.warnings
    assert "in 2 of 3 parcels" in result.report()
    assert result["ZONE_COUNT"] == len(set(result.column("name")))
    alone = zones(maps, "K_East.tif")
    assert_allclose([each["mean_K"] for each in found["East"]], alone.column("mean_K_East"))
    assert_allclose([each["se_K"] for each in found["East"]], alone.column("se_K_East"))


def test_the_maps_of_some_parcels_are_taken_together(maps):
    result = zones(maps, "K_West.tif", "K_East.tif", "P_West.tif", "P_East.tif", COUNT=2)
    assert result.column("name").tolist() == ["East 1", "East 2", "West 1", "West 2"]
    assert np.isfinite([result.column("se_K"), result.column("se_P")]).all()


def test_other_parcels_can_be_given_or_all_taken_as_one(maps):
    shapes = [SHAPES["West"], parcel(2000)]
    given = make_layer("Polygon", shapes, title=["a", "b"], code=[7, 8])
    result = zones(maps, "K.vrt", PARCELS=given, PARCEL_FIELD="code", COUNT=2)
    assert result.column("parcel").tolist() == ["7", "7"]
    assert "which get no zones: 8." in result.warnings
    one = zones(maps, "K.vrt", AS_ONE=True, COUNT=3)
    assert_allclose(one.column("mean_K"), [104, 120, 154], atol=1)
    assert "unreliable on part of this land: K." in one.warnings


def test_an_unreliable_map_is_cut_only_on_demand_and_with_a_warning(maps):
    assert zones(maps, "K_North.tif")["ZONE_COUNT"] == 1
    forced = zones(maps, "K_North.tif", COUNT=2)
    assert forced["ZONE_COUNT"] == 2 and "may be mere chance" in forced.warnings
