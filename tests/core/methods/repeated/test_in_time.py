"""Kriging in time, against gstat, the textbook's algebra and simulated truth."""

import json
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial.distance import cdist

from soilkrige.core import (
    Barriers,
    FitOptions,
    Horizons,
    InputError,
    Kriger,
    ModelError,
    Samples,
    Search,
    Table,
    TimeModel,
    TimeTerm,
    fit_in_time,
    make_transform,
    parse_formula,
)
from soilkrige.core.farm.resurveys import fit_parcels_in_time, survey_times
from soilkrige.core.parsing.times import read_times
from support.calibration import square
from support.data import DATA
from support.repeated import NODES, Field, covered

VISITS = np.genfromtxt(DATA / "space_time_samples.csv", delimiter=",", names=True)
POINTS, DAYS = np.column_stack([VISITS["x"], VISITS["y"]]), VISITS["day"]
SAMPLES, PLACES = Samples(POINTS, VISITS["value"]), np.array([(20.0, 30), (55, 50), (90, 85)])
MODELS = {
    "separable": TimeModel(
        [
            TimeTerm(
                parse_formula("nugget(0.2) + exponential(0.8, 30)"),
                parse_formula("nugget(0.1) + spherical(0.9, 20)"),
                sill=1.5,
            )
        ]
    ),
    "sum_metric": TimeModel(
        [
            TimeTerm(parse_formula("nugget(0.1) + spherical(0.5, 60)")),
            TimeTerm(time=parse_formula("nugget(0.05) + exponential(0.4, 8)")),
            TimeTerm(parse_formula("nugget(0.08) + exponential(0.3, 25)"), speed=2.5),
        ]
    ),
}
SUM = MODELS["sum_metric"]


def answers(found):
    return np.array([found.estimate, found.variance])


def jointly(points, days):
    """The estimates and the covariance of their errors under `SUM`, by the textbook."""

    def between(a, s, b, t):
        h, u = cdist(a, b), np.abs(s[:, None] - t)
        lasting = 0.1 * (h == 0) + 0.5 * (h < 60) * (1 - 1.5 * h / 60 + (h / 60) ** 3 / 2)
        joint = 0.08 * (h + u == 0) + 0.3 * np.exp(-np.hypot(h, 2.5 * u) / 25)
        return lasting + 0.05 * (u == 0) + 0.4 * np.exp(-u / 8) + joint

    matrix = np.pad(between(POINTS, DAYS, POINTS, DAYS), (0, 1), constant_values=1)
    matrix[-1, -1] = 0
    sides = np.vstack([between(POINTS, DAYS, points, days), np.ones(len(days))])
    weights = np.linalg.solve(matrix, sides)
    return SAMPLES.values @ weights[:-1], between(points, days, points, days) - sides.T @ weights


@pytest.mark.parametrize("name", MODELS)
def test_a_given_model_equals_gstat(name):
    expected = np.genfromtxt(DATA / "gstat_space_time.csv", delimiter=",", names=True).reshape(4, 8)
    kriger = fit_in_time(SAMPLES, DAYS, MODELS[name], at=expected["day"][:, 0])
    found = kriger.predict(np.column_stack([expected["x"][0], expected["y"][0]]))
    assert_allclose(found.estimate, expected[name].T.ravel(), atol=1e-9)
    assert_allclose(found.variance, expected[f"{name}_variance"].T.ravel(), atol=1e-9)


def test_a_change_has_the_joint_errors_at_a_point_and_over_a_block():
    kriger, signs = fit_in_time(SAMPLES, DAYS, SUM, at=[3, 10]), np.array([-1, 1])
    means, errors = jointly(PLACES[[1, 1]], np.array([3.0, 10]))
    found = kriger.change().predict(PLACES[[1]])
    assert_allclose(answers(found)[:, 0], [signs @ means, signs @ errors @ signs])
    assert found.variance < 0.7 * errors.trace()
    steps = np.linspace(-9.5, 9.5, 20)
    nodes = PLACES[1] + np.array([(x, y) for x in steps for y in steps])
    means, errors = jointly(np.tile(nodes, (2, 1)), np.repeat([3.0, 10], 400))
    shares = np.repeat(signs, 400) / 400
    for found in (
        kriger.change().predict(PLACES[[1]], 20),
        kriger.change().predict_polygons([square(PLACES[1], 20)]),
    ):
        assert_allclose(answers(found)[:, 0], [shares @ means, shares @ errors @ shares], 0.01)


def test_a_change_on_a_bent_scale_has_the_distribution_of_simulated_ones():
    model = replace(SUM, transform=make_transform("ln", np.ones(1)))
    kriger = fit_in_time(SAMPLES.with_values(np.exp(SAMPLES.values)), DAYS, model, at=[3, 10])
    scores = np.random.default_rng(0).multivariate_normal(
        *jointly(PLACES[[1, 1]], np.array([3.0, 10])), 200_000
    )
    changes, found = np.diff(np.exp(scores)), kriger.change().predict(PLACES[[1]])
    assert_allclose(answers(found)[:, 0], [changes.mean(), changes.var()], 0.02)
    lower, upper = found.limits(90)
    assert_allclose([(changes < lower).mean(), (changes > upper).mean()], 0.05, atol=0.015)
    assert_allclose(found.exceedance([0])[0], (changes > 0).mean(), atol=0.005)


def test_every_time_has_its_change_from_the_first():
    kriger = fit_in_time(SAMPLES, DAYS, SUM, Search(24))
    values = kriger.predict(PLACES).estimate.reshape(3, 5)
    found = kriger.change(every=True).predict(PLACES)
    assert_allclose(found.estimate.reshape(3, 5), values - values[:, :1])
    assert ((found.variance.reshape(3, 5) > 0) == (np.arange(5) > 0)).all()


def test_a_search_is_exact_at_the_data_and_near_the_whole_system_elsewhere():
    whole, near = (fit_in_time(SAMPLES, DAYS, SUM, Search(each)) for each in (0, 64))
    found = near.at([10]).predict(POINTS[DAYS == 10])
    assert_allclose(answers(found), [SAMPLES.values[DAYS == 10], 0 * found.variance], atol=1e-9)
    assert_allclose(answers(near.predict(PLACES)), answers(whole.predict(PLACES)), atol=0.1)


@pytest.mark.parametrize("neighbours", [0, 88])
def test_validation_holds_out_a_whole_site_or_a_single_visit(neighbours):
    assessment = fit_in_time(SAMPLES, DAYS, SUM, Search(neighbours)).assess()
    point, value = assessment.visits.samples.points[0], assessment.visits.samples.values[0]
    site, visit = (point == POINTS).all(axis=1), SAMPLES.values == value
    for validation, out in ((assessment.validation, site), (assessment.visits, site & visit)):
        rest = fit_in_time(SAMPLES.take(~out), DAYS[~out], SUM, at=DAYS[site & visit])
        expected, tolerance = answers(rest.predict([point]))[:, 0], 0.03 if neighbours else 1e-9
        assert_allclose(answers(validation.prediction)[:, 0], expected, atol=tolerance)


def test_a_forecast_is_flagged():
    kriger = fit_in_time(SAMPLES, DAYS, SUM)
    for times, flagged in (([7, 25], False), ([25, 40], True)):
        warnings = kriger.at(times).assess().verdict.warnings
        assert any("Forecast: 40 " in each.text for each in warnings) == flagged


@pytest.mark.parametrize("kind", ["plain", "errors", "limits", "barriers", "bulks", "covariates"])
def test_surveys_that_share_nothing_but_their_mean_are_kriged_as_each_alone(kind):
    variogram, own = parse_formula("nugget(0.1) + exponential(1, 30)"), SAMPLES.take(DAYS == 3)
    lookup = (lambda points: points[:, :1] ** 2) if kind == "covariates" else None
    own = {
        "errors": lambda: replace(own, errors=np.linspace(0, 0.5, len(own))),
        "limits": lambda: replace(
            own, values=own.values.clip(0.5), censoring=-1 * (own.values < 0.5)
        ),
        "barriers": lambda: replace(own, barriers=Barriers(own.points, [[(50, -500), (50, 500)]])),
        "bulks": lambda: Samples.bulked([square(each, 6) for each in own.points], own.values),
        "covariates": lambda: replace(own, covariates=lookup(own.points)),
    }.get(kind, lambda: own)()
    single, apart = Kriger(own, variogram, covariates=lookup), parse_formula("nugget(1)")
    # Behind barriers, each piece of land has a level of its own.
    levels = [TimeTerm(None, apart, sill=single.levels)] if single.levels else []
    model = TimeModel([TimeTerm(variogram, apart), *levels])
    rows = np.tile(np.arange(len(own)), 2)
    kriger = fit_in_time(own.take(rows), np.repeat([1, 2], len(own)), model, covariates=lookup)
    alone = single.predict(PLACES, 10).estimate
    tolerance = 0.03 if kind == "limits" else 1e-6
    assert_allclose(kriger.predict(PLACES, 10).estimate, alone.repeat(2), atol=tolerance)


def test_an_interval_is_the_mean_of_its_parts_and_exact_at_a_horizon():
    values, top = np.r_[SAMPLES.values, SAMPLES.values / 2 - 1], np.repeat([0, 20], len(DAYS))
    horizons = Horizons(np.tile(POINTS, (2, 1)), top, 2 * top + 20, values)
    model = TimeModel([replace(each, depth_range=40.0) for each in SUM.terms])
    intervals = [(0, 20), (20, 60), (0, 60)]
    kriger = fit_in_time(horizons, np.tile(DAYS, 2), model, at=DAYS[:1], intervals=intervals)
    found = kriger.predict([POINTS[0], *PLACES]).estimate.reshape(4, 3)
    assert_allclose(found[0, :2], values[[0, len(DAYS)]])
    assert_allclose(found[:, :2] @ (1 / 3, 2 / 3), found[:, 2])


def test_a_sparse_new_survey_gains_from_a_dense_old_one_and_its_model_is_saved(tmp_path):
    field = Field(1, old=80, new=15, skewed=True)
    kriger = fit_in_time(field.samples, field.times)
    found, truth = kriger.at([2024]).predict(NODES), field.truth[1]
    assert kriger.model.transform.name == "ln"
    assert np.mean((found.estimate - truth) ** 2) < 0.7 * truth.var()
    assert 0.8 < covered(found, truth) < 0.97
    kriger.save(tmp_path / "model.json")
    order = np.random.default_rng(0).permutation(len(field.times))
    again = fit_in_time(field.samples.take(order), field.times[order], tmp_path / "model.json")
    assert_allclose(answers(again.at([2024]).predict(NODES)), answers(found))


def test_covariates_are_learnt_and_saved(tmp_path):
    def lookup(points):
        return np.sin(points[:, :1] / 17) * np.cos(points[:, 1:] / 23)

    field = Field(2, old=60, new=15)
    points, truth = field.samples.points, field.truth[1] + 4 * lookup(NODES)[:, 0]
    values, table = field.samples.values + 4 * lookup(points)[:, 0], {"a": lookup(points)[:, 0]}
    samples = Samples(points, values, table=Table.of(table))
    kriger = fit_in_time(samples, field.times, FitOptions("none"), covariates=lookup, at=[2024])
    found = kriger.predict(NODES)
    assert np.mean((found.estimate - truth) ** 2) < 0.3 * truth.var()
    kriger.save(tmp_path / "model.json")
    again = fit_in_time(samples, field.times, tmp_path / "model.json", covariates=lookup, at=[2024])
    assert_allclose(answers(again.predict(NODES)), answers(found), 1e-6)


def test_a_stored_model_opens_whole_and_gives_its_numbers():
    path = DATA / "stored" / "time-model-1.json"
    kriger = fit_in_time(SAMPLES, DAYS, path, at=[7])
    assert json.loads(kriger.to_json()) == json.loads(path.read_text("utf-8"))
    written = [[1.306061, 0.5870228], [0.4940412, 0.4937113]]
    assert_allclose(answers(kriger.predict(PLACES[:2])), written, 1e-5)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((DAYS[1:],), "one readable time for each"),
        ((0 * DAYS,), "of one time"),
        ((DAYS, FitOptions(formula="nugget(1)")), "cannot use 'formula'"),
        ((DAYS, SUM, Search(16, octants=True)), "cannot use 'octants'"),
        ((DAYS, replace(SUM, time_unit="years")), "another kind of times"),
        ((DAYS, DATA / "stored" / "model-2.json"), "not a model of the kind"),
    ],
)
def test_refusals(arguments, words):
    with pytest.raises((InputError, ModelError), match=words):
        fit_in_time(SAMPLES, *arguments)


def test_any_day_of_a_survey_names_it_and_a_farm_flags_its_forecast():
    field = Field(1, old=24, new=16)
    days = [f"{year}-03-{10 + row % 3}" for row, year in enumerate(field.times)]
    parcels = np.zeros(len(days))
    times = survey_times(read_times(days), field.samples.points, parcels, False)
    farm = fit_parcels_in_time(field.samples, times, parcels, at="2018-03-10, 2030-01-01")
    assert farm.krigers[0].times.names == ["2018-03-11", "2030-01-01"]
    assert any(note.text.startswith("Forecast: 2030-01-01 ") for note in farm.notes)
