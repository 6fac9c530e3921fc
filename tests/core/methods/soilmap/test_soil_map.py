"""Laws of kriging with a soil map, on arrays."""

from functools import lru_cache

import numpy as np
import pytest
from scipy.special import ndtr

from soilkrige.core import Kriger, Samples, Search, fit_soil_map, parse_formula
from soilkrige.core.data.transforms import NO_TRANSFORM, Logarithm
from soilkrige.core.methods.kriging.options import FitOptions
from soilkrige.core.methods.soilmap.calibration import Calibration
from soilkrige.core.methods.soilmap.classification import classify
from soilkrige.core.methods.soilmap.model import METHODS
from soilkrige.core.model.kriging_model import KrigingModel
from soilkrige.core.runtime import SILENT
from soilkrige.core.space.supports import Block
from support.data import gaussian_field, table
from support.landscapes import (
    KINDS,
    SET_ASIDE,
    Straying,
    as_map,
    landscape,
    mapped_survey,
    rectangle,
)
from support.textbook import plain_kriging

FORMULA = "nugget(4) + exponential(20, 150)"
MODEL = parse_formula(FORMULA)
HALVES = [rectangle(0, 0, 500, 1000), rectangle(500, 0, 1000, 1000)]
# A and B side by side, and C across their northern ends.
THREE = [rectangle(0, 0, 500, 600), rectangle(500, 0, 1000, 600), rectangle(0, 600, 1000, 1000)]


@lru_cache
def stepped(count=300, stray=80.0):
    """Levels 30 and 70, parted by a wave about x = 500."""
    random = np.random.default_rng(1)
    points = random.uniform(0, 1000, (count, 2))
    second = points[:, 0] > 500 + stray * np.sin(points[:, 1] / 110)
    return Samples(points, 30 + 40 * second + gaussian_field(points, FORMULA, random))


def methods_for(samples, polygons, *lines, model=MODEL):
    options = {"method": "published", "delineations": lines or None, "threshold": 10}
    return fit_soil_map(samples, as_map(polygons), model, Search(), **options).methods


def moments(found):
    return np.array([found.estimate, found.variance])


def transect(start, end, count=41):
    return np.linspace(start, end, count)


@pytest.mark.parametrize("kind", KINDS)
def test_each_type_is_recognised(kind):
    for seed in (1000, 1001):
        (found,) = classify(landscape(seed, [kind], 900, 1).survey(), 71).delineations
        assert (found.type, found.basis) == (kind, "samples")


def test_the_ramp_is_recovered_whatever_the_units_of_the_field():
    samples = stepped(600)
    ramps = [
        classify(mapped_survey(each, HALVES, "AB"), 10).delineations[0].ramp
        for each in (samples, samples.with_values(5 - samples.values / 1000))
    ]
    assert (ramps[0].z_a, ramps[0].z_b) == pytest.approx((30, 70), abs=4)
    assert (ramps[0].d_a, ramps[0].d_b) == pytest.approx((-80, 80), abs=40)
    assert (ramps[1].d_a, ramps[1].d_b) == pytest.approx((ramps[0].d_a, ramps[0].d_b))


def test_a_dense_survey_shows_the_whole_zone():
    random = np.random.default_rng(0)
    points = random.uniform(0, 1000, (20_000, 2))
    second = points[:, 0] > 500 + 60 * np.sin(points[:, 1] / 90)
    samples = Samples(points, 9 * second + random.normal(size=len(points)))
    found = classify(mapped_survey(samples, HALVES, "AB"), 7, explain=False).delineations[0].ramp
    assert -90 < found.d_a < -55 and 55 < found.d_b < 90


def test_a_zone_within_the_threshold_is_accurate():
    survey = mapped_survey(stepped(600, 30.0), HALVES, "AB")
    assert [classify(survey, g).delineations[0].type for g in (10, 100)] == list(KINDS[1::-1])


def test_too_few_samples_give_the_cautious_default():
    samples = stepped()
    far = samples.take(np.abs(samples.points[:, 0] - 500) > 250)
    alike = far.with_values(far.values - 40 * (far.points[:, 0] > 500))
    for each, kind in ((far, "inaccurate"), (alike, "gradual_similar")):
        result = classify(mapped_survey(each, HALVES, "AB"), 10)
        assert (result.delineations[0].type, result.delineations[0].basis) == (kind, "default")
        assert any(note.warning and "Too few" in note.text for note in result.notes)


def test_only_skewness_within_units_calls_for_a_transform():
    points = stepped().points
    noise = np.random.default_rng(0).normal(size=len(points))
    polygons = [rectangle(0, 0, 850, 1000), rectangle(850, 0, 1000, 1000)]
    for values, name in ((20 + noise + 30 * (points[:, 0] > 850), "none"), (np.exp(noise), "ln")):
        survey = mapped_survey(Samples(points, values), polygons, "AB")
        assert survey.scaled(FitOptions(), SILENT).transform.name == name


def test_published_kriging_is_equation_a7():
    samples, targets = stepped(), transect((300, 400), (700, 450))
    kriger = methods_for(samples, HALVES, ("A", "B", "inaccurate", -60, 120)).build("published")
    east = samples.points[:, 0]
    (z_a, s_a, _), (z_b, s_b, _) = (
        plain_kriging(samples.take(side), MODEL, targets) for side in (east <= 440, east >= 620)
    )
    p_b = np.clip((targets[:, 0] - 440) / 180, 0, 1)
    p_a, found = 1 - p_b, kriger.krige(targets)
    assert found.estimate == pytest.approx(p_a * z_a + p_b * z_b)
    assert found.variance == pytest.approx(
        p_a**2 * s_a + p_b**2 * s_b + p_a * p_b * ((z_a - z_b) ** 2 + 2 * MODEL.sill)
    )


def test_a_junction_sums_equation_a7_over_its_pairs():
    overrides = [(*pair, "inaccurate", -70, 70) for pair in ("AB", "AC", "BC")]
    kriger = methods_for(stepped(), THREE, *overrides).build("published")
    target = np.array([(480.0, 590.0)])
    found = kriger.krige(target)
    p = found.probabilities[0]
    alone = [each.kriger.krige(target) for each in kriger.strata[:3]]
    z, s = np.array([(each.estimate[0], each.variance[0]) for each in alone]).T
    pairs = sum(p[k] * p[m] * ((z[k] - z[m]) ** 2 + 48) for k, m in ((0, 1), (0, 2), (1, 2)))
    assert p.min() > 0.2 and p.sum() == pytest.approx(1)
    assert (found.estimate[0], found.variance[0]) == pytest.approx((p @ z, p**2 @ s + pairs))


@pytest.mark.parametrize("method", ["refined", "published"])
def test_accurate_is_stratified_and_similar_is_ordinary(method):
    samples, targets = stepped(), transect((305, 400), (705, 450))
    sharp = methods_for(samples, HALVES, ("A", "B", "accurate"))
    gradual = methods_for(samples, HALVES, ("A", "B", "gradual_similar"))
    for methods, expected in (
        (sharp, sharp.build("stratified").krige(targets)),
        (gradual, Kriger(samples, MODEL).krige(targets)),
    ):
        found = methods.build(method).krige(targets)
        assert found.estimate == pytest.approx(expected.estimate)
        assert found.variance == pytest.approx(expected.variance)


def test_different_variograms_share_their_samples():
    land, line = landscape(1000, ["gradual_different"], 400, 1), ("A", "B", "gradual_different")
    kriger = methods_for(land.samples, land.polygons, line, model=FitOptions("none"))
    kriger = kriger.build("published")
    targets = np.array([(3000.0, 5000.0), (7000.0, 5000.0)])
    models = [each.model for each in kriger.variograms]
    expected = [plain_kriging(land.samples, m, t[None])[:2, 0] for m, t in zip(models, targets)]
    assert models[1].averaged(500) > 2 * models[0].averaged(500)
    assert pytest.approx(np.array(expected)) == moments(kriger.krige(targets)).T


@pytest.mark.parametrize("method", ["refined", "published"])
@pytest.mark.parametrize(
    "overrides",
    [
        [
            ("A", "B", "inaccurate", -40, 110),
            ("A", "C", "inaccurate", -90, 30),
            ("B", "C", "inaccurate", -50, 50),
        ],
        [
            ("A", "B", "gradual_similar"),
            ("A", "C", "inaccurate", -120, 60),
            ("B", "C", "inaccurate", -40, 40),
        ],
        [
            ("A", "B", "inaccurate", -80, 80),
            ("A", "C", "gradual_similar"),
            ("B", "C", "gradual_similar"),
        ],
    ],
)
def test_no_seam_crosses_a_line_that_is_not_accurate(method, overrides):
    kriger = methods_for(stepped(), THREE, *overrides).build(method)
    for places, across in (
        (transect((500, 300), (500, 595)), (1e-4, 0)),
        (transect((300, 600), (700, 600), 40), (0, 1e-4)),
        (transect((500, 605), (500, 800)), (1e-4, 0)),
        (transect((1000, 100), (1000, 900)), (1e-4, 0)),
    ):
        one, other = (kriger.krige(places + sign * np.array(across)) for sign in (-1, 1))
        assert one.estimate == pytest.approx(other.estimate, abs=0.02)
        assert one.variance == pytest.approx(other.variance, rel=0.01)


def test_nothing_crosses_an_accurate_line_even_by_way_of_a_third_unit():
    samples = stepped()
    raised = samples.with_values(samples.values + 1000 * (samples.points[:, 1] > 600))
    targets = transect((20, 590), (400, 590))
    overrides = ("A", "B", "gradual_similar"), ("B", "C", "gradual_similar"), ("A", "C", "accurate")
    one, other = (
        methods_for(each, THREE, *overrides).build("refined").krige(targets)
        for each in (samples, raised)
    )
    assert one.estimate == pytest.approx(other.estimate)
    overrides = ("A", "B", "inaccurate", -90, 90), ("B", "C", "accurate"), ("A", "C", "accurate")
    shares = (
        methods_for(samples, THREE, *overrides).build("refined").shares(np.array([(495, 601.0)]))
    )
    assert shares.probabilities(3).tolist() == [[0, 0, 1]]


def test_overlapping_zones_share_a_narrow_unit():
    strips = [
        rectangle(0, 0, 480, 1000),
        rectangle(480, 0, 520, 1000),
        rectangle(520, 0, 1000, 1000),
    ]
    overrides = [(*pair, "inaccurate", -100, 100) for pair in ("AB", "BC")]
    kriger = methods_for(stepped(), strips, *overrides).build("published")
    found = kriger.krige(transect((300, 500), (700, 500), 401))
    chances = found.probabilities
    assert chances.sum(axis=1) == pytest.approx(1) and chances[200].min() > 0.2
    assert np.abs(np.diff(chances, axis=0)).max() < 0.02 and np.isfinite(found.variance).all()


def test_refined_kriging_finds_the_true_boundary():
    methods = methods_for(stepped(600), HALVES, ("A", "B", "inaccurate", -90, 90))
    targets = np.random.default_rng(0).uniform((420, 0), (580, 1000), (2000, 2))
    truth = targets[:, 0] > 500 + 80 * np.sin(targets[:, 1] / 110)
    refined, published = (
        ((methods.build(each).shares(targets).probabilities(2)[:, 1] - truth) ** 2).mean()
        for each in ("refined", "published")
    )
    assert refined < 0.35 * published


def test_a_dense_map_agrees_with_single_places():
    kriger = methods_for(stepped(), HALVES, ("A", "B", "inaccurate", -90, 90)).build("refined")
    cells = np.stack(np.meshgrid(np.arange(400.5, 600, 2), np.arange(200.5, 400, 2)), -1).reshape(
        -1, 2
    )
    dense, single = (
        kriger.shares(cells).probabilities(2)[::97],
        kriger.shares(cells[::97]).probabilities(2),
    )
    assert dense == pytest.approx(single, abs=0.03)


@pytest.mark.parametrize("method", ["refined", "stratified"])
def test_exact_at_the_samples(method):
    samples = stepped()
    kriger = methods_for(samples, HALVES, ("A", "B", "inaccurate", -90, 90)).build(method)
    found = kriger.krige(samples.points)
    assert found.estimate == pytest.approx(samples.values)
    assert found.variance == pytest.approx(0, abs=1e-8)


@pytest.mark.parametrize("method", list(METHODS))
def test_a_held_out_sample_does_not_inform_itself(method):
    methods = methods_for(stepped(), HALVES, ("A", "B", "inaccurate", -90, 90))
    samples = methods.survey.samples
    site = np.argmin(np.abs(samples.points - (490, 350)).sum(axis=1), keepdims=True)
    values = samples.values.copy()
    values[site] = 100 - values[site]
    changed = methods_for(samples.with_values(values), HALVES, ("A", "B", "inaccurate", -90, 90))
    one, other = methods.build(method), changed.build(method)
    if one.refiner:
        # Like the variograms, the boundary model is fitted once.
        other.refiner.displacement = one.refiner.displacement
    assert one.leave_one_out(site).estimate == pytest.approx(other.leave_one_out(site).estimate)


def test_limits_in_a_zone_are_quantiles_of_the_two_soils():
    model = KrigingModel(parse_formula("nugget(0.005) + exponential(0.01, 150)"), Logarithm())
    methods = methods_for(stepped(), HALVES, ("A", "B", "inaccurate", -100, 100), model=model)
    kriger, target = methods.build("published"), np.array([(460.0, 500.0)])
    random, draws = np.random.default_rng(0), []
    for stratum, count in zip(kriger.strata, (140_000, 60_000)):
        alone = stratum.kriger.krige(target)
        draws.append(np.exp(random.normal(alone.score, alone.score_variance**0.5, count)))
    expected = np.quantile(np.concatenate(draws), (0.05, 0.95))
    assert np.ravel(kriger.krige(target).limits(90)) == pytest.approx(expected, rel=0.005)


def test_a_block_across_a_known_line_is_a_mean_without_doubt():
    kriger = methods_for(stepped(300, 0.0), HALVES, ("A", "B", "accurate")).build("refined")
    target, block = np.array([(500.0, 500.0)]), Block(100)
    halves = [each.kriger.krige(target, block) for each in kriger.strata[:2]]
    expected = np.mean([(each.estimate, each.variance) for each in halves], axis=0)
    # The two soils' errors are independent, and each counts by the square of its share.
    expected[1] /= 2
    assert moments(kriger.krige(target, block)) == pytest.approx(expected)


def test_a_block_across_a_gradual_line_is_as_in_ordinary_kriging():
    kriger = methods_for(stepped(), HALVES, ("A", "B", "gradual_similar")).build("refined")
    target, block = np.array([(500.0, 500.0)]), Block(100)
    expected = Kriger(stepped(), MODEL).krige(target, block).variance
    assert kriger.krige(target, block).variance == pytest.approx(expected)


@pytest.mark.parametrize("method", ["refined", "published"])
def test_a_tiny_block_in_a_zone_is_a_point(method):
    zone, model = ("A", "B", "inaccurate", -90, 90), parse_formula("exponential(20, 150)")
    kriger = methods_for(stepped(), HALVES, zone, model=model).build(method)
    targets = transect((380, 400), (620, 450), 12)
    point, block = kriger.krige(targets), kriger.krige(targets, Block(1e-3))
    assert block.variance == pytest.approx(point.variance, rel=0.01)


@pytest.mark.long
@pytest.mark.parametrize("course", ["exact", "wander"])
def test_block_variances_on_a_sharp_line_are_the_true_errors(course):
    lands = [Straying(seed, course, 2000, 8, 8) for seed in range(8)]
    found = [land.block_errors(land.kriger(given=True), 600, 15)[1] for land in lands]
    assert 0.7 < np.mean(found) < 1.4


@pytest.mark.long
def test_zone_variances_are_the_true_errors_whatever_the_course():
    lands = [Straying(seed, *kind, 8, 15) for seed, kind in enumerate(SET_ASIDE)]
    assert 0.8 < np.mean([land.point_errors(land.kriger(given=True))[1] for land in lands]) < 1.25


@pytest.mark.parametrize("scale", [0.5, 1, 2])
def test_a_long_record_shows_the_true_error_of_the_chances(scale):
    """The chances claim Φ(deviate), but the soils were drawn with Φ(deviate / scale)."""
    (line,) = (
        methods_for(stepped(), HALVES, ("A", "B", "inaccurate", -90, 90))
        .classification()
        .delineations
    )
    generator = np.random.default_rng(0)
    deviates = generator.normal(0, 2 * scale, 5000)
    second = deviates > generator.normal(0, scale, 5000)
    calibration = Calibration(line, NO_TRANSFORM, np.array([0 * deviates, deviates, second]))
    claimed, right = ndtr(-1), ndtr(-1 / scale)
    less, more, _ = calibration.excess(np.zeros(1), np.array([claimed]))[:, 0]
    found = claimed * (1 - claimed) + less / 2 + more / (line.ramp.z_b - line.ramp.z_a) ** 2
    assert found == pytest.approx(right * (1 - claimed) ** 2 + (1 - right) * claimed**2, rel=0.05)


def test_stratified_kriging_and_class_means_agree_with_r():
    samples, expected = table("soil_map_samples.csv"), table("soil_map_expected.csv")
    methods = methods_for(Samples(np.c_[samples["x"], samples["y"]], samples["z"]), THREE)
    targets = np.column_stack([expected["x"], expected["y"]])
    for method in ("stratified", "means"):
        found = methods.build(method).krige(targets)
        assert found.estimate == pytest.approx(expected[f"{method}_estimate"])
        assert found.variance == pytest.approx(expected[f"{method}_variance"])


def test_pooled_variograms_agree_with_nlme():
    samples, expected = table("soil_map_samples.csv"), table("soil_map_expected.csv")
    samples = Samples(np.c_[samples["x"], samples["y"]], samples["z"])
    options = FitOptions("none", shapes="exponential", anisotropic=False)
    pooled = fit_soil_map(samples, as_map(THREE), options, method="pooled")
    methods, survey = pooled.methods, pooled.methods.survey
    lags = np.hypot(expected["x"], expected["y"]) / 10
    assert pooled.model.variogram.averaged(lags) == pytest.approx(
        expected["pooled_semivariance"], rel=0.02
    )
    assert {each.model for each in pooled.variograms} == {pooled.model.variogram}
    sills = [each.model.sill for each in methods.build("standardized").variograms]
    assert sills / survey.anova.variances == pytest.approx(sills[0] / survey.anova.variances[0])
