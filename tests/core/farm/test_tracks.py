"""Each filter finds the fault that it is for, and leaves sound readings alone."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from soilkrige.core import InputError, KrigingModel, Samples, fit_kriging, parse_formula
from soilkrige.core.farm.cleaning_rules import CleaningRules
from soilkrige.core.farm.tracks import clean_track
from soilkrige.core.parsing.loggers import SPEED, SWATH, column_called, metres_in, read_seconds
from soilkrige.core.parsing.table import Sheet
from support.harvests import STEP, WIDTH, harvest


def reasons(readings, logged=None, **rules):
    return clean_track(readings, CleaningRules(outliers=False, **rules), **logged or {}).reasons


@pytest.mark.parametrize("seed", range(3))
def test_planted_faults_are_found_with_no_rule_given(seed):
    readings, _, faults = harvest(seed)
    found = reasons(readings)
    assert_array_equal(found[faults != ""], faults[faults != ""])
    assert (found[faults == ""] != "").mean() < 0.02


@pytest.mark.parametrize("jitter", [0.05, 0.25])
def test_sound_logs_stay_whole_despite_jitter_and_missed_readings(jitter):
    logs = [harvest(seed, faulty=False, jitter=jitter)[0] for seed in range(10)]
    logged = np.random.default_rng(0).random(len(logs[0])) > 0.07
    assert np.mean([reasons(each.take(logged)) != "" for each in logs]) < 0.01


def test_the_place_heading_and_units_do_not_matter():
    readings = harvest(1)[0]
    turned = 3.28 * readings.points @ [[0.6, 0.8], [-0.8, 0.6]] + 5e5
    assert_array_equal(reasons(Samples(turned, 1000 * readings.values)), reasons(readings))


def test_a_sensor_keeps_its_overlaps_unless_a_swath_is_given():
    readings, truth, faults = harvest(0)
    sensor = readings.with_values(truth)
    assert not {"overlap", "start of pass", "end of pass"} & set(reasons(sensor))
    assert (reasons(sensor, swath=WIDTH)[faults == "overlap"] == "overlap").all()
    assert "overlap" not in reasons(sensor, swath=WIDTH, overlap=60)


def test_zeros_that_lie_together_stay_unless_asked():
    readings, truth, _ = harvest(0, faulty=False)
    height = readings.with_values(truth - np.quantile(truth, 0.15))
    assert "zero or negative" not in reasons(height)
    assert_array_equal(reasons(height, positive=True) == "zero or negative", height.values <= 0)


def test_given_rules_are_followed_to_the_letter():
    readings = harvest(1, faulty=False)[0]
    place, values = np.arange(len(readings)) % 60, readings.values
    found = reasons(readings, pass_start=3, pass_end=1)
    assert_array_equal(found == "start of pass", place < 3)
    assert_array_equal(found == "end of pass", place == 59)
    assert_array_equal(reasons(readings, minimum=7, maximum=9) != "", (values < 7) | (values > 9))
    speeds, widths = np.full((2, len(readings)), [[6.0], [WIDTH]])
    speeds[[10, 20, 30]], widths[40] = (4.9, 7.1, 6.9), WIDTH / 2
    found = reasons(
        readings, {"speeds": speeds, "widths": widths}, min_speed=5, max_speed=7, speed_change=14
    )
    expected = {10: "too slow", 20: "too fast", 40: "narrow swath"}
    expected |= dict.fromkeys((11, 21, 30), "speed change")
    assert {row: each for row, each in enumerate(found) if each} == expected


def test_times_put_shuffled_readings_in_order_and_give_their_speed():
    readings = harvest(2)[0]
    order = np.random.default_rng(0).permutation(len(readings))
    found = clean_track(readings.take(order), CleaningRules(outliers=False), times=2.0 * order)
    assert_array_equal(found.reasons, reasons(readings)[order])
    assert np.nanmedian(found.speeds) == pytest.approx(STEP / 2, rel=0.02)
    with pytest.raises(InputError, match="follow no track"):
        reasons(readings.take(order), pass_start=2)


@pytest.mark.parametrize(
    ("rules", "words"),
    [
        ({"minimum": 5, "maximum": 2}, "not below"),
        ({"swath": 0}, "no width"),
        ({"minimum": 500}, "Below the minimum"),
        ({"min_speed": 50, "pass_start": 1}, "Too slow"),
        ({"logged": {"speeds": np.zeros(840)}}, "no speed"),
        ({"logged": {"speeds": [1, 2]}}, "speeds"),
    ],
)
def test_refusals_name_the_cause(rules, words):
    with pytest.raises(InputError, match=words):
        reasons(harvest(0)[0], **rules)


def test_a_noisy_log_is_not_told_to_sample_more_densely():
    readings, generator = harvest(0, passes=8, faulty=False)[0], np.random.default_rng(0)
    noisy = readings.with_values(readings.values + generator.normal(0, 3, len(readings)))
    model = KrigingModel(parse_formula("nugget(9) + exponential(1, 60)"))
    said = " ".join(each.text for each in fit_kriging(noisy, model).assess().verdict.warnings)
    assert "logger's noise" in said and "densely" not in said


def test_a_loggers_columns_are_known_by_their_whole_names():
    times = ["2024-03-05T23:59:58", "2024-03-06 00:00:01.5", "2024-03-06 1:00:00 PM"]
    names = "Wind Speed(km/h)", "Speed(km/h)", "Band width", "Swth Wdth(ft)", "when"
    sheet = Sheet(dict.fromkeys(names, times), np.arange(3))
    assert column_called(sheet, SPEED) == "Speed(km/h)"
    assert metres_in(column_called(sheet, SWATH)) == 0.3048
    assert_allclose(np.diff(read_seconds(sheet, "when")), [3.5, 13 * 3600 - 1.5])
