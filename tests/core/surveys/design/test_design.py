"""Spacing, layouts and infill: published figures, gstat, and laws."""

import itertools
from dataclasses import replace

import numpy as np
import pytest
from scipy.spatial import cKDTree

from soilkrige.core import parse_formula
from soilkrige.core.methods.kriging.kriger import Kriger
from soilkrige.core.model.kriging_model import KrigingModel
from soilkrige.core.runtime import InputError
from soilkrige.core.surveys.design import rounds
from soilkrige.core.surveys.design.error_covariance import ErrorCovariance
from soilkrige.core.surveys.design.grid_variance import GridVariance
from soilkrige.core.surveys.design.infill import choose_infill
from soilkrige.core.surveys.design.lattice import PATTERNS, Lattice
from soilkrige.core.surveys.design.layout import lay_by_count, lay_by_spacing
from soilkrige.core.surveys.design.planning import sites
from soilkrige.core.surveys.design.region import Region
from soilkrige.core.surveys.design.rounds import Goal, extended
from soilkrige.core.surveys.design.route import route_length
from support.data import table

LOAM = "nugget(187) + spherical(603.8, 101.2)"
FIELD = "nugget(0.1) + spherical(1, 400)"


def model(formula, **more):
    return KrigingModel(parse_formula(formula), **more)


def ring(west, south, east, north):
    return np.array([(west, south), (east, south), (east, north), (west, north)], dtype=float)


SQUARE = Region([[ring(0, 0, 1000, 1000)]])
FIELDS = Region([[ring(0, 0, 400, 900), ring(100, 300, 300, 500)], [ring(900, 0, 1300, 900)]])


def scattered(count, side=1000, seed=0):
    return sites(np.random.default_rng(seed).uniform(0, side, (count, 2)))


@pytest.mark.parametrize(("block", "printed"), [(40, 40), (100, 75)])
@pytest.mark.parametrize("neighbours", [None, 16, 25])
def test_websters_spacings_for_cover_loam(block, printed, neighbours):
    variance = GridVariance(model(LOAM), Lattice(), block, neighbours)
    spacing = variance.spacing_for(100)[0]
    assert spacing == pytest.approx(printed, rel=0.03)
    assert 99.99 < variance.greatest(spacing) <= 100


def test_published_variances_at_the_centre_of_a_cell():
    sodium = GridVariance(model("nugget(8.7) + linear(1.69)"), Lattice(), neighbours=16)
    assert sodium.greatest(1) == pytest.approx(10.72, abs=0.005)
    stein = GridVariance(model("linear(1)"), Lattice(), neighbours=4)
    assert stein.greatest(10) == pytest.approx(5.607, abs=0.001)
    assert stein.spacing_for(1)[0] == pytest.approx(1 / 0.5607, abs=0.001)


def test_every_pattern_agrees_with_gstat():
    expected = table("grid_variances.csv")
    for pattern, count, variance in zip(PATTERNS, expected["neighbours"], expected["variance"]):
        found = GridVariance(model(LOAM), Lattice(pattern), None, int(count)).greatest(60)
        assert found == pytest.approx(variance, rel=1e-9)


def test_at_one_density_triangles_beat_squares_and_squares_hexagons():
    square, triangular, hexagonal = (
        GridVariance(model(LOAM), Lattice(each)).greatest(Lattice(each).filling(2500, 1).spacing)
        for each in PATTERNS
    )
    assert triangular < square < hexagonal
    assert Lattice(PATTERNS[1]).filling(1, 1).spacing == pytest.approx(1.0746, abs=1e-4)


def test_a_large_block_can_be_worst_over_a_node():
    variance = GridVariance(model(LOAM), Lattice(), 100)
    assert variance.greatest(60) == variance.over_node(60) > variance.over_cell(60)
    assert variance.greatest(90) == variance.over_cell(90) > variance.over_node(90)


def test_stretching_the_grid_undoes_anisotropy():
    long = model("nugget(187) + spherical(603.8, 253, azimuth=30, ratio=0.4)")
    lattice = Lattice.suiting(long.variogram)
    spacing = GridVariance(long, lattice).spacing_for(450)[0]
    assert spacing == pytest.approx(GridVariance(model(LOAM), Lattice()).spacing_for(450)[0])
    assert (lattice.azimuth, lattice.spaced(spacing).long_spacing) == (30, spacing / 0.4)


def test_the_sinusoid_stretches_the_grid_towards_its_least_slope():
    variogram = parse_formula("sinusoid(4, 2.5, azimuth=20)")
    row, column = Lattice.suiting(variogram).steps
    assert variogram.semivariance(*row) == pytest.approx(variogram.semivariance(*column))


@pytest.mark.parametrize("tolerance", [100, 187, 188])
def test_the_nugget_bars_small_tolerances_at_points(tolerance):
    with pytest.raises(InputError, match=r"cannot be reached.*nugget"):
        GridVariance(model(LOAM), Lattice()).spacing_for(tolerance)


@pytest.mark.long(3)
@pytest.mark.parametrize("pattern", PATTERNS)
@pytest.mark.parametrize(("region", "count"), [(SQUARE, 97), (FIELDS, 1), (FIELDS, 61)])
def test_a_grid_has_exactly_its_count_inside_and_keeps_its_spacing(pattern, region, count):
    design = lay_by_count(region, Lattice(pattern), count)
    assert len(design.points) == count
    assert region.touches(design.points).all()
    if count > 1:
        nearest = cKDTree(design.points).query(design.points, 2)[0][:, 1]
        assert nearest.min() == pytest.approx(np.median(nearest))
        assert nearest.min() == pytest.approx(design.lattice.spacing)


def test_a_square_gets_a_centred_grid_walked_row_by_row():
    for design in (
        lay_by_spacing(SQUARE, Lattice(spacing=100)),
        lay_by_count(SQUARE, Lattice(), 100),
    ):
        assert design.points[[0, 9, 10]] == pytest.approx(
            np.array([(50, 950), (950, 950), (950, 850)])
        )
        assert route_length(design.points) == pytest.approx(9900)


def test_the_walk_crosses_between_two_fields_at_most_twice():
    points = lay_by_spacing(FIELDS, Lattice(spacing=50)).points
    assert np.count_nonzero(np.diff(points[:, 0] > 600)) <= 2
    assert not ((np.abs(points - (200, 400)) < 100).all(axis=1)).any()


@pytest.mark.parametrize(
    "given",
    [
        model(FIELD),
        model("nugget(0.1) + power(0.01, 1.3)"),
        model("exponential(1, 200, azimuth=40, ratio=0.5)", trend=2),
        model(FIELD, mean=0.0),
    ],
)
def test_error_covariances_foretell_what_kriging_again_gives(given):
    samples = replace(scattered(40), errors=np.linspace(0, 0.3, 40))
    targets, new = scattered(30, seed=1).points, np.array([[333.0, 444.0]])
    errors = ErrorCovariance(samples, given)
    kriged = errors.krige(new)
    fall = errors.between(new, kriged.coefficients, errors.sides(targets))[0] ** 2 / kriged.variance
    before, after = (
        Kriger(each, given).predict(targets).variance for each in (samples, extended(samples, new))
    )
    assert before - fall == pytest.approx(after, rel=1e-7)


@pytest.mark.long(3)
@pytest.mark.parametrize("greatest", [False, True])
def test_infill_finds_the_best_of_all_subsets(greatest):
    samples, candidates = scattered(25, 700), scattered(12, seed=3).points
    cells, goal, given = SQUARE.cover(400), Goal(3, greatest=greatest), model("exponential(1, 600)")

    def value(chosen):
        kriger = Kriger(extended(samples, candidates[list(chosen)]), given)
        return goal.value(kriger.predict(cells).variance)

    plan = choose_infill(samples, given, candidates, cells, goal)
    assert value(plan.chosen) == pytest.approx(
        min(map(value, itertools.combinations(range(12), 3)))
    )
    curve = plan.greatest if greatest else plan.mean
    assert curve == pytest.approx([value(plan.chosen[:count]) for count in range(4)], rel=1e-4)


@pytest.mark.long(5)
@pytest.mark.parametrize(
    "goal", [Goal(None, 0.7, True), Goal(None, 0.45), Goal(None, 0.2, True, block_size=200)]
)
def test_infill_meets_a_tolerance_with_little_to_spare(goal):
    cells = SQUARE.cover(900)
    plan = choose_infill(scattered(30, 600), model(FIELD), SQUARE.cover(500), cells, goal)
    variance = Kriger(plan.samples, model(FIELD)).predict(cells, goal.block_size).variance
    assert goal.value(variance) <= goal.tolerance
    assert (plan.greatest if goal.greatest else plan.mean)[-3] > goal.tolerance


def test_a_large_survey_is_planned_around_its_gaps(monkeypatch):
    points = scattered(900).points
    samples = sites(points[np.hypot(*(points - (700, 300)).T) > 180])
    arguments = samples, model(FIELD), SQUARE.cover(1000), SQUARE.cover(1500), Goal(4)
    whole = choose_infill(*arguments)
    monkeypatch.setattr(rounds, "_MOST_IN_A_SYSTEM", 200)
    focused = choose_infill(*arguments)
    assert np.ptp(focused.mean) > 0.97 * np.ptp(whole.mean)
    assert "rounds" in focused.notes[0].text
