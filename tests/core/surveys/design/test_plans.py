"""Survey design from plain Python, by core's public names."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import cKDTree

from soilkrige.core import (
    InputError,
    Kriger,
    KrigingModel,
    Samples,
    analyse_nested,
    make_transform,
    parse_formula,
    plan_grid,
    plan_infill,
    plan_nested,
    plan_spacing,
)

LOAM = parse_formula("nugget(187) + spherical(603.8, 101.2)")
FIELD = np.array([(0, 0), (600, 0), (600, 300), (0, 300)])
POND = FIELD / 3 + (200, 100)
CENTRES = np.mgrid[5:600:10, 5:300:10].reshape(2, -1).T


def test_websters_spacing_comes_back_from_its_count_and_from_a_model_file(tmp_path):
    (tmp_path / "loam.json").write_text(KrigingModel(LOAM).to_json())
    plan = plan_spacing(tmp_path / "loam.json", tolerance=100, block_size=40, area=18e4)
    assert (plan.spacing, plan.std_error) == pytest.approx((40, 10), rel=0.03)
    again = plan_spacing(LOAM, count=plan.count, block_size=40, area=18e4)
    assert again.spacing == pytest.approx(plan.spacing, rel=0.005)


def test_a_grid_laid_to_a_plan_is_stretched_and_keeps_its_promise():
    model = parse_formula("nugget(1) + spherical(5, 200, azimuth=60, ratio=0.4)")
    plan = plan_spacing(model, tolerance=3, pattern="triangular")
    grid = plan_grid(FIELD, plan)
    assert grid.lattice == plan.lattice and any("stretched" in each.text for each in plan.notes)
    inner = CENTRES[(np.abs(CENTRES - (300, 150)) < 90).all(axis=1)]
    kriger = Kriger(Samples(grid.points, np.zeros(len(grid.points))), model)
    assert kriger.predict(inner).variance.max() == pytest.approx(3, rel=0.02)


@pytest.mark.parametrize(
    ("area", "count"),
    [(FIELD.tolist(), 72), ([FIELD, POND], 64), ([[FIELD, POND], [FIELD + 1000]], 136)],
)
def test_an_area_is_a_ring_a_polygon_or_polygons(area, count):
    assert len(plan_grid(area, 50).points) == count


def test_a_count_includes_the_close_partners():
    grid = plan_grid(FIELD, count=50, pair_share=10, pair_distances=[4])
    nearest = cKDTree(grid.points).query(grid.points, 2)[0][:, 1]
    assert (len(grid.points), np.isclose(nearest, 4).sum()) == (50, 10)


def test_infill_gives_the_variances_of_kriging_again_whatever_the_transform():
    points = np.random.default_rng(0).uniform(0, 300, (30, 2))
    model = KrigingModel(parse_formula("nugget(0.1) + spherical(1, 300)"))
    logged = replace(model, transform=make_transform("ln", None))
    plan = plan_infill(points, logged, FIELD, count=4, candidates=CENTRES[::7])
    assert (plan.points == CENTRES[::7][plan.chosen]).all() and (plan.points[:, 0] > 300).all()
    finished = Samples(np.vstack([points, plan.points]), np.zeros(34))
    variance = Kriger(finished, model).predict(CENTRES).variance
    assert plan.mean[-1] == pytest.approx(variance.mean(), rel=0.005)
    assert any("ln" in note.text for note in plan.notes if note.warning)


def test_infill_fits_a_model_and_keeps_to_the_accessible_land():
    points = np.random.default_rng(0).uniform(0, 300, (40, 2))
    samples, west = Samples(points, np.exp(np.sin(points / 70).sum(axis=1))), FIELD * (0.75, 1)
    places = CENTRES[::-13]
    plan = plan_infill(samples, None, FIELD, count=3, candidates=places, accessible=west)
    assert (plan.points == places[plan.chosen]).all() and 400 < plan.points[:, 0].max() <= 450
    assert plan.after.predict(CENTRES).variance.mean() == pytest.approx(plan.mean[-1], rel=0.01)
    assert any("outside the area open" in note.text for note in plan.notes if note.warning)


def test_patterns_are_compared_at_one_tolerance_or_else_at_one_density():
    plans, curves = plan_spacing(LOAM, tolerance=500, area=1e6).compare()
    assert [each.variance for each in plans] == pytest.approx([500] * 3, rel=1e-5)
    assert plans[1].count < plans[0].count < plans[2].count
    for plan, curve in zip(plans, curves):
        assert np.interp(plan.spacing, curve["spacing"], curve["variance"]) == pytest.approx(
            500, rel=0.005
        )
    assert {each.count for each in plan_spacing(LOAM, count=300, area=1e6).compare()[0]} == {300}


def test_a_nested_survey_is_analysed_by_its_design_or_its_labels_despite_gaps():
    design = plan_nested(FIELD, 100, stages=3, factor=5)
    assert design.spacings == pytest.approx((100, 20, 4))
    values = np.sin(design.points / 15).sum(axis=1)
    values[3] = np.nan
    result, kept = analyse_nested(values, design), np.isfinite(values)
    labels = {name: np.array(each)[kept] for name, each in design.stage_labels.items()}
    assert result.reml == pytest.approx(analyse_nested(values[kept], labels).reml)
    assert (result.freedom.tolist(), result.shares.argmin()) == ([17, 18, 35], 2)
    assert result.spacings == pytest.approx(design.spacings)
    assert result.notes[0].text == "Dropped, without a value or a label: 1 (feature ids 3)."


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: plan_spacing(LOAM, tolerance=400, spacing=5), "Both 'tolerance' and 'spacing'"),
        (lambda: plan_spacing(LOAM, count=40), "Give the area"),
        (lambda: plan_spacing(LOAM, pattern="round"), "square, triangular, hexagonal"),
        (lambda: plan_grid(FIELD, count=0), "greater than zero"),
        (lambda: plan_grid(FIELD, pair_share=80), "0 to 50"),
        (lambda: plan_grid((0, 0, 600, 300)), "not a ring"),
        (lambda: plan_grid([]), "no area"),
        (lambda: plan_grid([FIELD, POND + 1000]), "cross or overlap"),
        (lambda: plan_grid([[FIELD], [POND]]), "cross or overlap"),
        (lambda: plan_infill(CENTRES[:9], LOAM, FIELD, tolerance=-1), "greater than zero"),
        (lambda: plan_nested(FIELD, [100, 100]), "do not make a nested scheme"),
        (lambda: plan_nested(FIELD, scheme="even"), "staggered"),
        (lambda: analyse_nested([1, 2, 3], {"station": "ab"}), "differ in number"),
        (lambda: analyse_nested([np.nan] * 3, {"station": list("aab")}), "without a value"),
    ],
)
def test_what_cannot_be_planned_is_refused(call, message):
    with pytest.raises(InputError, match=message):
        call()
