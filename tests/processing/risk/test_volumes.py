"""Simulate with horizons: a borehole table becomes a volume with limits."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from support.data import DATA
from support.runs import TEMPORARY, box, make_layer, point_layer, refusal, run

TABLE = {
    "INPUT": str(DATA / "boreholes.csv"),
    "TABLE_CRS": "EPSG:32631",
    "FIELD": "Lead (mg/kg)",
    "THRESHOLDS": "400 1000",
    "BELOW_LIMIT": 1,
    "CELL_SIZE": 10,
    "REALIZATIONS": 12,
}
THICKNESS = np.array([0.5, 0.5, 1, 1, 1])


def halves():
    boxes = [box(x, 5700000, x + 100, 5700150) for x in (500000, 500100)]
    return make_layer("Polygon", boxes, "EPSG:32631", name=["west", "east"])


@pytest.fixture(scope="module")
def dug(provider):
    outputs = dict.fromkeys(("REPORT", "OUTPUT_MODEL", "ESTIMATE"), TEMPORARY)
    return run("simulate", **TABLE, **outputs, TARGETS=halves(), DENSITY=1.8)


@pytest.mark.long
def test_the_volumes_are_those_of_the_realizations_down_to_the_deepest_horizon(dug):
    assert "'From (m)', 'To (m)'" in dug.log
    bodies = dug.raster("OUTPUT").reshape(12, 5, 15, 2, 10)
    above = bodies > np.array([1000, 400]).reshape(2, 1, 1, 1, 1, 1)
    volumes = 100 * np.einsum("trlyhx,l->thr", above, THICKNESS).reshape(4, 12)
    assert_allclose(dug.column("volume", "AREAS"), volumes.mean(axis=1))
    assert_allclose(dug.column("volume_lower", "AREAS"), volumes.min(axis=1))
    assert_allclose(dug.column("volume_upper", "AREAS"), volumes.max(axis=1))
    assert_allclose(dug.column("tonnes_upper", "AREAS"), 1.8 * volumes.max(axis=1))
    footprints = 100 * above.any(axis=2).sum(axis=(2, 4)).mean(axis=1)
    assert_allclose(dug.column("above", "AREAS"), footprints.ravel())
    probabilities = dug.raster("PROBABILITY").reshape(5, 2, 15, 2, 10)
    assert_allclose(probabilities, above.mean(axis=1)[::-1].swapaxes(0, 1), atol=1e-6)
    assert_allclose(dug.raster().reshape(bodies.shape[1:]), bodies.mean(axis=0), 1e-5)


def test_the_report_leads_with_the_volume(dug):
    report = " ".join(dug.report().split())
    assert report.startswith("Volume with Lead > 400 mg/kg: ")
    assert all(each in report for each in ("west", "Mass (t)", "300–400 cm", "90 % limits"))


def test_a_thick_interval_does_not_dilute_the_volume(dug):
    whole = run("simulate", **TABLE, TARGETS=halves(), DEPTHS="0 400", MODEL=dug["OUTPUT_MODEL"])
    assert whole.raster("PROBABILITY").shape == (2, 15, 20)
    assert_allclose(whole.column("volume", "AREAS"), dug.column("volume", "AREAS"))
    assert "tonnes" not in whole.layer("AREAS").fields().names()


def test_targets_get_a_row_for_each_interval_and_other_boreholes_validate(dug):
    asked = {"DEPTHS": "0 100 400", "MODEL": dug["OUTPUT_MODEL"], "AT_TARGETS": TEMPORARY}
    holes = point_layer([(500050, 5700090), (500150, 5700040)], "EPSG:32631")
    other = point_layer([(500044, 5700080)], "EPSG:32631", depth=["100-200 cm"], lead=[2500.0])
    asked.update(TARGETS=holes, VALIDATION=other, VALIDATION_FIELD="lead")
    found = run("simulate", **TABLE, **asked)
    assert found["MSE"] == pytest.approx(found["ME"] ** 2)
    assert found.column("top", "AT_TARGETS").tolist() == [0, 100, 0, 100]
    assert (found.column("ucl", "AT_TARGETS") > found.column("estimate", "AT_TARGETS")).all()


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"DENSITY": 1800}, "1.8 for 1,800"),
        ({"DENSITY": 1.8, "DEPTH": "0-50"}, "is for horizons"),
        ({"DEPTHS": "0 100", "FORMULA": "exponential(1, 30)"}, "is for horizons"),
        ({"DEPTHS": "500 600"}, "below the deepest horizon"),
    ],
)
def test_what_cannot_give_a_volume_is_refused(provider, given, words):
    assert words in refusal("simulate", **TABLE, **given)
