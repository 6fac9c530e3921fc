"""The learnt mean: what it gains, how true its errors are, and the laws that it keeps."""

from dataclasses import replace

import numpy as np
import pytest

from soilkrige.core import Kriger, KrigingModel, Samples, parse_formula
from soilkrige.core.data.table import Table, code_of
from soilkrige.core.methods.kriging.learning.drift import learn_mean, regrow
from soilkrige.core.methods.kriging.learning.learner import learn
from soilkrige.core.methods.kriging.learning.mixed import LeftOut
from soilkrige.core.methods.kriging.learning.settings import Settings
from soilkrige.core.model.covariance import Covariance
from soilkrige.core.runtime import SILENT, Cancelled, InputError, ModelError, Progress
from support.data import gaussian_field

COUNT = 150
PLAIN = parse_formula("nugget(1.5) + spherical(1, 400)")


class Land:
    """A slope, a valley-shaped curve and a class act on the soil; `noise` does not."""

    def __init__(self):
        generator = np.random.default_rng(0)
        points = generator.uniform(0, 1000, (COUNT + 500, 2))
        slope, wetness, noise = generator.normal(size=(3, len(points)))
        rock = generator.integers(0, 4, len(points))
        self.rest = gaussian_field(points, "nugget(0.1) + spherical(0.4, 400)", generator)
        values = 20 + slope + 1.2 * np.abs(wetness) + 1.5 * (rock == 2) + self.rest
        table = Table.of(
            {"slope": slope, "wetness": wetness, "rock": rock.astype(str), "noise": noise}
        )
        self.samples, self.table = (
            Samples(points[:COUNT], values[:COUNT]),
            table.take(np.s_[:COUNT]),
        )
        self.points, self.values, self.rows = points[COUNT:], values[COUNT:], table.rows[COUNT:]
        self.learnt = learn(self.samples, self.table, PLAIN)

    def errors(self, rows, learnt=None, taught=np.s_[:]):
        learnt = learnt or self.learnt
        level = learnt.level(self.points, rows)
        residuals = self.samples.take(taught).with_values(learnt.residuals)
        estimates, variance = krige(residuals, learnt.variogram, self.points)
        return self.values - level.mean - estimates, variance + level.variance

    def changed(self, column, value):
        rows = self.rows.copy()
        rows[:, column] = value
        return rows


@pytest.fixture(scope="module")
def land():
    return Land()


def krige(samples, model, points):
    prediction = Kriger(samples, model).predict(points)
    return prediction.estimate, prediction.variance


def rms(errors):
    return np.sqrt(np.mean(errors**2))


def test_it_comes_near_kriging_that_knows_the_true_mean_and_its_errors_are_true(land):
    errors, variance = land.errors(land.rows)
    model = parse_formula("nugget(0.1) + spherical(0.4, 400)")
    best = krige(land.samples.with_values(land.rest[:COUNT]), model, land.points)[0]
    assert rms(errors) < 1.35 * rms(land.rest[COUNT:] - best)
    assert 0.75 < np.mean(errors**2 / variance) < 1.25
    assert rms(land.learnt.left_out.errors) == pytest.approx(rms(errors), rel=0.15)


def test_shares_and_curves_show_what_acts(land):
    shares = land.learnt.shares
    assert sum(shares.values()) == pytest.approx(1)
    assert shares["slope"] > shares["wetness"] > 0.1 > 0.02 > shares["noise"]
    assert sum(land.learnt.terms.values()) == pytest.approx(1)
    assert f"shared by: slope {100 * shares['slope']:.0f} %" in land.learnt.notes[-1].text
    assert np.polyfit(*land.learnt.response("slope"), 1)[0] == pytest.approx(1, abs=0.2)
    steps, curve = land.learnt.response("wetness")
    assert np.corrcoef(np.abs(steps), curve)[0, 1] > 0.95
    codes, means = land.learnt.response("rock")
    assert codes[means.argmax()] == code_of("2")


@pytest.mark.parametrize("column", [0, 2, slice(None)])
def test_a_gap_gives_an_estimate_whose_wider_error_is_true(land, column):
    errors, variance = land.errors(land.changed(column, np.nan))
    assert variance.mean() > 1.5 * land.errors(land.rows)[1].mean()
    assert 0.7 < np.mean(errors**2) / variance.mean() < 1.3


@pytest.mark.parametrize(("column", "value"), [(2, code_of("granite")), (0, 9.0), (0, -1e30)])
def test_what_no_sample_has_seen_is_marked_and_less_sure(land, column, value):
    rows = land.changed(column, value)
    errors, variance = land.errors(rows)
    assert np.abs(errors).max() < 10
    assert variance.mean() > 2 * land.errors(land.rows)[1].mean()
    assert (land.learnt.novelty(land.points, rows) > 1).all()
    assert np.mean(land.learnt.novelty(land.points, land.rows) > 1) < 0.1


def test_noise_shrinks_away(land):
    noise = np.random.default_rng(1).normal(size=(COUNT + 500, 20))
    table = Table.of({str(at): each for at, each in enumerate(noise[:COUNT].T)})
    learnt = learn(land.samples, table, PLAIN)
    assert learnt.effect_share < land.learnt.effect_share / 3
    plain = land.values - krige(land.samples, PLAIN, land.points)[0]
    assert rms(land.errors(noise[COUNT:], learnt)[0]) < 1.02 * rms(plain)
    left_out = Kriger(land.samples, PLAIN)
    expected = left_out.samples.values - left_out.leave_one_out(np.arange(COUNT)).estimate
    np.testing.assert_allclose(np.sort(learnt.left_out.plain_errors), np.sort(expected), atol=1e-4)


@pytest.mark.long
def test_more_columns_than_samples_and_gaps_among_them(land):
    generator = np.random.default_rng(2)
    rows = np.column_stack([land.table.rows[:100], generator.normal(size=(100, 246))])
    rows[generator.random(rows.shape) < 0.03] = np.nan
    table = Table(tuple(map(str, range(250))), rows, tuple(np.arange(250) == 2))
    learnt = learn(land.samples.take(np.arange(100)), table)
    targets = np.column_stack([land.rows, generator.normal(size=(500, 246))])
    assert rms(land.values - learnt.level(land.points, targets).mean) < 0.85 * land.values.std()
    assert max(learnt.shares, key=learnt.shares.get) == "0"


def test_a_dozen_samples_can_teach_but_a_constant_cannot(land):
    few = np.arange(12)
    learnt = learn(land.samples.take(few), land.table.take(few))
    errors, variance = land.errors(land.rows, learnt, few)
    assert rms(errors) < land.values.std() and 0.4 < np.mean(errors**2 / variance) < 2.5
    flat = replace(land.samples, table=Table.of({"slope": np.zeros(COUNT)}))
    model, drift, notes = learn_mean(flat, KrigingModel(PLAIN))
    assert drift is None and model.variogram == PLAIN and notes[-1].warning


def test_values_that_a_class_explains_exactly(land):
    values = 1.0 * (land.table.rows[:, 2] == code_of("2"))
    learnt = learn(land.samples.with_values(values), land.table)
    level = learnt.level(land.points, land.rows)
    np.testing.assert_allclose(level.mean, land.rows[:, 2] == code_of("2"), atol=0.03)
    assert level.variance.max() < 0.01


def test_order_origin_and_units_change_nothing(land):
    order = np.random.default_rng(3).permutation(COUNT)
    moved = Samples(land.samples.points + np.array([5e5, 6e6]), 1000 * land.samples.values).take(
        order
    )
    learnt = learn(moved, land.table.take(order), PLAIN)
    level = learnt.level(land.points + np.array([5e5, 6e6]), land.rows)
    expected = land.learnt.level(land.points, land.rows)
    np.testing.assert_allclose(level.mean / 1000, expected.mean, atol=1e-6)
    np.testing.assert_allclose(level.variance / 1e6, expected.variance, atol=1e-6)
    np.testing.assert_allclose(learnt.residuals / 1000, land.learnt.residuals[order], atol=1e-6)


def test_samples_with_large_measurement_errors_do_less_harm(land):
    errors = 25.0 * (np.arange(COUNT) % 3 == 0)
    noise = np.sqrt(errors) * np.random.default_rng(4).normal(size=COUNT)
    noisy = land.samples.with_values(land.samples.values + noise)
    told, untold = (
        rms(land.values - learn(each, land.table).level(land.points, land.rows).mean)
        for each in (replace(noisy, errors=errors), noisy)
    )
    assert told < 0.85 * untold


def saved(learnt, change=()):
    document = learnt.settings.to_document() | dict(change)
    return Settings.of(
        KrigingModel.from_json(KrigingModel(learnt.variogram, learning=document).to_json())
    )


def test_saved_settings_give_the_same_numbers(land):
    again = learn(land.samples, land.table, saved=saved(land.learnt))
    rows = np.r_[land.rows[:250], land.changed(0, np.nan)[250:]]
    np.testing.assert_allclose(land.errors(rows, again), land.errors(rows), 1e-9, 1e-9)


@pytest.mark.parametrize(
    "change",
    [
        {"forest": 2.0},
        {"seed": -1.0},
        {"power": 2.0},
        {"effects": {"linear": 1.0}},
        {"covariates": {"a": 1.0}},
    ],
)
def test_damaged_settings_are_refused(land, change):
    with pytest.raises(ModelError):
        saved(land.learnt, change)


def test_covariates_that_do_not_match_are_refused(land):
    table = replace(land.table, names=land.table.names[::-1])
    model = KrigingModel(PLAIN, covariates=table.names, learning=land.learnt.settings.to_document())
    with pytest.raises(ModelError, match="other covariates"):
        regrow(replace(land.samples, table=table), model)
    with pytest.raises(InputError):
        learn(land.samples, land.table.take(np.arange(50)))
    with pytest.raises(InputError):
        land.learnt.level(land.points, land.rows[:, :3])


def test_the_mixed_model_equals_kriging_with_the_summed_covariance(land):
    samples, design = land.samples, land.table.rows[:, [0, 1, 3]]
    kriging = LeftOut(samples, PLAIN, SILENT)
    _, fitted, growth = kriging.regress(lambda tile: design[tile], samples.values, SILENT)
    matrix = Covariance.of(PLAIN, samples.observations).matrix() + design @ design.T
    inverse = np.linalg.inv(np.block([[matrix, np.ones((COUNT, 1))], [np.ones(COUNT), 0]]))[
        :-1, :-1
    ]
    errors = inverse @ samples.values / inverse.diagonal()
    np.testing.assert_allclose(kriging.errors(samples.values - fitted) * growth, errors, atol=1e-6)
    np.testing.assert_allclose(kriging.variance * growth, 1 / inverse.diagonal(), rtol=1e-6)


@pytest.mark.long
def test_a_survey_of_several_tiles_reports_progress_and_can_be_cancelled():
    generator = np.random.default_rng(5)
    points, slope = generator.uniform(0, 1000, (1600, 2)), generator.normal(size=1600)
    values = slope + np.sin(points[:, 0] / 100) + generator.normal(0, 0.3, 1600)
    work, done = (Samples(points, values), Table.of({"slope": slope})), []
    learnt = learn(*work, PLAIN, progress=Progress(done.append))
    assert rms(learnt.left_out.errors) < 0.34
    assert len(done) > 8 and done[-1] == pytest.approx(1)
    with pytest.raises(Cancelled):
        learn(*work, PLAIN, progress=Progress(cancelled=lambda: True))
