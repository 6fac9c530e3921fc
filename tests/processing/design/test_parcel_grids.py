"""A grid over several parcels names them, gives each its share, and walks one at a time."""

from itertools import groupby

import numpy as np
import pytest
from osgeo import ogr
from qgis.core import QgsGeometry

from soilkrige.core import Progress, parse_formula, plan_spacing
from soilkrige.core.surveys.design.shares import apportion
from support.runs import TEMPORARY, box, make_layer, run

# One grid over all of them misses the strip.
EDGES = {"Lot 10": (0, 290), "Lot 2": (290, 310), "Lot 3": (310, 500), "Lot 1": (500, 600)}
SHAPES = {
    name: QgsGeometry.fromWkt(box(15e4 + west, 4e5, 15e4 + east, 4e5 + 400))
    for name, (west, east) in EDGES.items()
}


def grid(**parameters):
    parcels = make_layer("Polygon", SHAPES.values(), title=list(SHAPES), owner=list("AABB"))
    return run("samplegrid", MASK=parcels, **parameters)


def visits(result):
    return [(name, len(list(points))) for name, points in groupby(result.column("parcel"))]


def places(result):
    return {tuple(each.geometry().asPoint()) for each in result.layer().getFeatures()}


def test_a_count_is_shared_by_area_and_partners_stay_in_their_parcel():
    result = grid(COUNT=24, PAIR_SHARE=17, REPORT=TEMPORARY)
    assert [name for name, _ in visits(result)] == ["Lot 1", "Lot 2", "Lot 3", "Lot 10"]
    nodes = result.column("parcel")[result.column("type") == "grid"].tolist()
    assert [nodes.count(name) for name in SHAPES] == [10, 1, 6, 3]
    assert result["SAMPLE_COUNT"] == 24
    for point in result.layer().getFeatures():
        assert SHAPES[point["parcel"]].contains(point.geometry())
        assert point["cmt"].startswith(point["parcel"])
    assert "Lot 10" in result.report()


def test_a_spacing_keeps_its_one_grid_and_adds_to_a_parcel_that_it_misses():
    shared, plain = grid(SPACING=100), grid(SPACING=100, AS_ONE=True)
    assert visits(shared) == [("Lot 1", 4), ("Lot 2", 1), ("Lot 3", 8), ("Lot 10", 12)]
    assert places(plain) < places(shared)
    assert "parcel" not in plain.layer().fields().names()


def test_a_field_joins_polygons_and_reaches_the_receiver(tmp_path):
    grid(COUNT=4, PARCEL_FIELD="owner", OUTPUT=tmp_path / "walk.gpx")
    file = ogr.Open(str(tmp_path / "walk.gpx"))
    assert [each["cmt"] for each in file.GetLayerByName("waypoints")] == list("AABB")


def test_parcels_without_a_point_are_named():
    assert "fewer nodes than parcels" in grid(COUNT=3).warnings
    assert "no room for a sample in: Lot 1." in grid(COUNT=3, MARGIN=110).warnings


@pytest.mark.parametrize("count", [6, 7, 50])
def test_shares_add_up_and_leave_no_parcel_out(count):
    areas = np.array([50, 30, 19, 0.5, 0.3, 0.2])
    shares = apportion(areas, count)
    assert shares.sum() == count and shares.min() == 1
    assert (np.diff(shares) <= 0).all()


@pytest.mark.parametrize(
    ("formula", "block"), [("nugget(1) + spherical(4, 300)", 40), ("power(1, 1.5)", None)]
)
def test_a_curve_is_its_spacings_kriged_one_by_one(formula, block):
    plan = plan_spacing(parse_formula(formula), spacing=80, block_size=block)
    curve = plan.curve(80, Progress())
    singly = [plan.greatest(each) for each in curve["spacing"][::6]]
    assert curve["variance"][::6] == pytest.approx(singly, rel=1e-7)
