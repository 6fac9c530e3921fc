"""The average over scales: its laws, its file, and the maps that a single scale gets wrong."""

import json
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import (
    FitOptions,
    Grid,
    Kriger,
    KrigingModel,
    ModelError,
    Samples,
    Search,
    fit_kriging,
    leave_one_out,
)
from soilkrige.core.methods.kriging.shares import term_shares
from support.calibration import Land
from support.data import DATA, meuse, simulated

PLACES = Grid.covering((0, 0, 1000, 1000), 40).centres()


@pytest.fixture(scope="module")
def skewed():
    samples = simulated(80, "nugget(0.3) + exponential(1.2, 150)", 3)
    return fit_kriging(samples.with_values(np.exp(samples.values)))


def test_the_likeliest_scale_leads_and_three_share_the_estimate(skewed):
    members = skewed.model.average
    assert [each.transform.name for each in members] == ["ln", "sqrt", "none"]
    assert [each.weight for each in members] == pytest.approx([1 / 3] * 3)
    assert members[0].probability > 0.99


@pytest.mark.parametrize("search", [Search(), Search(12)])
def test_each_further_scale_is_kriged_as_it_would_be_alone(skewed, search):
    samples, model = skewed.samples, replace(skewed.model, trend=0)
    whole = Kriger(samples, model, search)
    found = super(Kriger, whole).krige(PLACES).companions
    for column, member in zip(found.T, model.average[1:]):
        alone = Kriger(samples, KrigingModel(model.variogram, member.transform), search)
        assert_allclose(column, alone.predict(PLACES).score, rtol=1e-8, atol=1e-9)


def test_the_map_passes_through_the_samples_and_held_out_ones_keep_their_mean(skewed):
    values = skewed.samples.values
    assert_allclose(skewed.predict(skewed.samples.points).estimate, values, rtol=1e-6)
    assert abs(leave_one_out(skewed).me) < 0.02 * values.mean()


def test_a_block_is_the_mean_of_its_map_and_limits_hold_the_estimate(skewed):
    cells = skewed.predict(Grid.covering((300, 300, 700, 700), 5).centres())
    block = skewed.predict([(500, 500)], 400)
    assert block.estimate[0] == pytest.approx(cells.estimate.mean(), rel=0.01)
    for found in (cells, block):
        lower, upper = found.limits(90)
        assert ((lower > 0) & (lower <= found.estimate) & (found.estimate <= upper)).all()


def test_a_saved_model_gives_the_same_map(skewed):
    again = fit_kriging(skewed.samples, KrigingModel.from_json(skewed.to_json()))
    ours, theirs = (each.predict(PLACES) for each in (skewed, again))
    assert_allclose([theirs.estimate, theirs.variance], [ours.estimate, ours.variance], rtol=1e-10)


def test_a_stored_average_opens_whole_and_a_damaged_one_is_refused():
    stored = json.loads((DATA / "stored" / "model-3.json").read_text("utf-8"))
    assert json.loads(KrigingModel.from_json(json.dumps(stored)).to_json()) == stored
    stored["average"][1]["weight"] = 0.9
    with pytest.raises(ModelError, match="average"):
        KrigingModel.from_json(json.dumps(stored))


def test_an_asked_transform_or_a_known_mean_has_no_average(skewed):
    for options in (FitOptions("ln"), FitOptions(mean=2.0)):
        assert not fit_kriging(skewed.samples, options).model.average


def test_a_saved_root_takes_zeros_that_its_logarithm_cannot(skewed):
    root, *others = sorted(skewed.model.average, key=lambda each: each.transform.name != "sqrt")
    model = replace(skewed.model, transform=root.transform, average=(root, *others))
    zeros = skewed.samples.with_values((skewed.samples.values - 0.3).clip(0))
    estimate = Kriger(zeros, model).predict(PLACES).estimate
    assert estimate.mean() == pytest.approx(zeros.values.mean(), rel=0.15)


@pytest.mark.parametrize("seed", range(3))
def test_two_populations_that_a_logarithm_fits_keep_their_mean(seed):
    generator = np.random.default_rng(seed)
    values = np.where(generator.random(50) < 0.5, 0.01, 100) * generator.lognormal(0, 0.5, 50)
    samples = Samples(generator.uniform(0, 1000, (50, 2)), values)
    means = [
        fit_kriging(samples, FitOptions(name)).predict(PLACES).estimate.mean() / values.mean()
        for name in (None, "ln")
    ]
    assert means[0] == pytest.approx(1, abs=0.2) and means[1] > 10
    errors = np.sqrt(fit_kriging(samples).predict(PLACES).variance.mean())
    assert 0.7 < errors / values.std() < 2


def test_the_verdict_allows_for_the_choosing_unless_the_model_is_given(skewed):
    chosen = skewed.assess().validation
    given = fit_kriging(skewed.samples, skewed.model).assess().validation
    assert chosen.expected_rmse > 1.03 * chosen.rmse and given.expected_rmse == given.rmse


def test_the_terms_share_out_the_variation():
    formula = "nugget(0.05) + spherical(0.59, 897)"
    shares = dict(term_shares(fit_kriging(meuse(log=True), FitOptions(formula=formula))))
    assert sum(shares.values()) == pytest.approx(1) and 0.08 < shares["nugget"] < 0.11


def test_percentages_that_crowd_against_100_get_limits_that_end_there():
    land = Land.of("automatic, near 100", False, False, 0)
    kriger = land.kriger()
    truth, found = land.predict(kriger, "point")
    lower, upper = found.limits(90)
    assert kriger.model.transform.name == "logit" and upper.max() < 100
    assert 0.85 < np.mean((lower <= truth) & (truth <= upper)) < 0.95


def test_values_skewed_to_the_left_get_a_fitted_ceiling():
    field = simulated(400, "nugget(0.1) + exponential(0.7, 150)", 1)
    field = field.with_values(8.5 - 0.5 * np.exp(0.7 * field.values))
    kriger, held = fit_kriging(field.take(np.arange(100))), field.take(np.arange(100, 400))
    assert kriger.model.transform.whole == pytest.approx(8.5, abs=0.1)
    found = kriger.predict(held.points)
    lower, upper = found.limits(90)
    assert 0.85 < np.mean((lower <= held.values) & (held.values <= upper)) < 0.95
    assert ((found.estimate - lower) > (upper - found.estimate)).all()
