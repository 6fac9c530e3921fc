"""Algorithms validate at the map's distances, or say that their validation is optimistic."""

import re

import numpy as np
import pytest

from support import layouts
from support.data import MEUSE, gaussian_field
from support.runs import TEMPORARY, box, make_layer, point_layer, run

FORMULA = "nugget(0.05) + exponential(1, 100)"
MATCHED = "at the map's distances"


@pytest.fixture
def tracks():
    generator = np.random.default_rng(1)
    points = layouts.tracks(generator, 200, 25)
    first, second = gaussian_field(points, FORMULA, generator, 2).T
    return {"INPUT": point_layer(points, z=first, other=first + second / 2), "FIELD": "z"}


def test_krige_claims_the_error_that_its_map_has(tracks):
    result = run("krige", **tracks, FORMULA=FORMULA, CELL_SIZE=20, REPORT=TEMPORARY)
    assert result["MSE"] == pytest.approx(np.nanmean(result.raster("VARIANCE")), rel=0.2)
    assert f"In validation ({MATCHED})" in result.report()
    assert "nearest-neighbour distance matching" in result.report()


def test_close_pairs_do_not_pass_for_a_map():
    generator, formula = np.random.default_rng(0), "exponential(1, 15)"
    points = layouts.pairs(generator)
    samples = {"INPUT": point_layer(points, z=gaussian_field(points, formula, generator))}
    for algorithm in ("krige", "crossvalidate"):
        result = run(algorithm, **samples, FIELD="z", FORMULA=formula)
        assert "Do not rely on this map. The map is not informative." in result.log


def test_crossvalidate_keeps_its_default_and_says_when_that_is_optimistic(tracks):
    plain, matched = (run("crossvalidate", **tracks, FORMULA=FORMULA, SCHEME=n) for n in (0, 3))
    assert plain["MSE"] < 0.75 * matched["MSE"]
    assert f"distances that is {matched['MSE'] ** 0.5:.3g}" in plain.warnings
    assert "is optimistic" not in matched.log


def test_evenly_spread_samples_give_the_numbers_of_leave_one_out():
    given = {"INPUT": MEUSE, "FIELD": "zinc", "FORMULA": "nugget(2e4) + spherical(1.4e5, 900)"}
    plain, matched = (run("crossvalidate", **given, SCHEME=scheme) for scheme in (0, 3))
    assert plain["MSE"] == matched["MSE"]
    assert "no neighbours need be left out" in matched.log
    assert "is optimistic" not in plain.log


def test_compare_ranks_at_the_distances_of_the_map(tracks):
    folds, matched = (run("compare", **tracks, FORMULA=FORMULA, SCHEME=n) for n in (1, 0))
    assert "optimistic for every method" in folds.warnings
    assert MATCHED in matched.log
    assert matched.column("rmse")[0] > 1.15 * folds.column("rmse")[0]


def test_a_covariable_on_the_same_tracks_is_left_out_with_them(tracks):
    result = run("cokrige", **tracks, CO_FIELDS=["other"], CELL_SIZE=25)
    assert MATCHED in result.log
    assert result["MSE"] == pytest.approx(result["KRIGING_MSE"], rel=0.1)
    assert result["MSE"] == pytest.approx(np.nanmean(result.raster("VARIANCE")), rel=0.25)


@pytest.mark.long
def test_a_covariable_between_the_tracks_is_kept():
    generator = np.random.default_rng(2)
    own, dense = layouts.tracks(generator, 250, 40), layouts.scattered(generator, 600)
    field = gaussian_field(np.vstack([own, dense]), "nugget(0.02) + exponential(1, 120)", generator)
    result = run(
        "cokrige",
        INPUT=point_layer(own, z=field[: len(own)]),
        FIELD="z",
        CO_INPUT=point_layer(dense, sensor=field[len(own) :]),
        CO_FIELDS=["sensor"],
        CELL_SIZE=50,
    )
    assert MATCHED in result.log
    assert result["MSE"] < 0.7 * result["KRIGING_MSE"]


def test_a_soil_map_is_judged_at_the_maps_distances_where_its_validation_is_optimistic(tracks):
    halves = make_layer("Polygon", [box(-9, -9, 500, 1009), box(500, -9, 1009, 1009)], unit="ab")
    given = {"SOIL_MAP": halves, "UNIT_FIELD": "unit", "CELL_SIZE": 50, "REPORT": TEMPORARY}
    result = run("krigesoilmap", **tracks, **given)
    assert "is optimistic" in result.warnings
    assert f"In validation ({MATCHED})" in result.report()
    assert "In validation (leave" not in result.report()


def test_the_report_counts_its_shapes_alike_everywhere():
    report = run("fitmodel", INPUT=MEUSE, FIELD="zinc", REPORT=TEMPORARY).report()
    counts = re.findall(r"(\d+) shapes", report)
    assert len(counts) >= 2
    assert len(set(counts)) == 1
