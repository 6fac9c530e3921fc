"""A logger's readings are parted into the cleaned and the removed."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

from soilkrige.core.farm.driving import find_stops
from support.farms import logged_track
from support.harvests import harvest
from support.runs import TEMPORARY, box, make_layer, point_layer, refusal, run

ORIGIN = np.array([180_000, 330_000])
OUTPUTS = dict.fromkeys(("OUTPUT", "CLEANED", "REMOVED"), TEMPORARY)


@pytest.mark.long
def test_each_fault_is_removed_with_its_reason():
    readings, faults = logged_track(0)
    numbers = np.arange(len(faults))
    layer = point_layer(ORIGIN + readings.points, crop=readings.values, number=numbers)
    result = run("explore", INPUT=layer, FIELD="crop", REPORT=TEMPORARY, **OUTPUTS)
    kept, removed = (result.column("number", name) for name in ("CLEANED", "REMOVED"))
    assert_array_equal(np.sort(np.r_[kept, removed]), numbers)
    assert_array_equal(result.column("crop", "CLEANED"), readings.values[kept])
    reasons = dict(zip(removed, result.column("reason", "REMOVED")))
    for number in np.flatnonzero(faults != ""):
        assert faults[number] in reasons[number]
    assert (faults[removed] == "").sum() < 0.02 * len(faults)
    assert "Repeated position" in result.report()


def test_shuffled_readings_are_said_to_follow_no_track():
    readings, _ = logged_track(0, passes=6)
    order = np.random.default_rng(0).permutation(len(readings))
    layer = point_layer(ORIGIN + readings.points[order], crop=readings.values[order])
    result = run("explore", INPUT=layer, FIELD="crop", **OUTPUTS)
    assert "sort them by time" in result.warnings
    assert "stop" not in result.column("reason", "REMOVED")


def test_samples_taken_in_clusters_are_no_stops():
    generator = np.random.default_rng(0)
    centres = np.repeat(generator.uniform(0, 1000, (20, 2)), 6, axis=0)
    assert find_stops(centres + generator.normal(0, 1, centres.shape)) is None


@pytest.mark.long
def test_the_dialog_reads_a_loggers_file_and_says_why_each_reading_went(tmp_path):
    readings, _, faults = harvest(0)
    rows = np.c_[np.arange(len(faults)), ORIGIN + readings.points, readings.values]
    lines = [
        f"{n:.0f},{x},{y},{crop},26.2,8:{n // 60:02.0f}:{n % 60:02.0f}" for n, x, y, crop in rows
    ]
    (tmp_path / "log.csv").write_text("\n".join(["n,x,y,crop (t/ha),Swath (ft),clock", *lines]))
    given = {"INPUT": tmp_path / "log.csv", "FIELD": "crop (t/ha)", "TABLE_CRS": "EPSG:28992"}
    field = make_layer("Polygon", [box(*ORIGIN - 5, *ORIGIN + np.array([130, 96]))])
    outputs = dict.fromkeys(("OUTPUT", "REMOVED", "REPORT"), TEMPORARY)
    # They drive at 7.2 km/h.
    rules = {"CLOCK_FIELD": "clock", "MIN_SPEED": 5, "MASK": field, "OUTLIERS": False}
    result = run("clean", **given, **rules, **outputs)
    found = np.full(len(faults), "", dtype=object)
    found[result.column("n", "REMOVED")] = result.column("reason", "REMOVED")
    faults = np.where(readings.points[:, 1] > 96, "outside", faults)
    assert_array_equal(found[faults != ""], faults[faults != ""])
    assert_array_equal(result.column("n"), np.flatnonzero(found == ""))
    assert (
        result["SAMPLE_COUNT"] == len(faults) - result["REMOVED_COUNT"] > 0.95 * sum(faults == "")
    )
    assert "over 25 % of a swath of 7.99" in result.report()
    assert not result.warnings
    assert "Above the maximum" in refusal("clean", **given, MAXIMUM=0.1)
