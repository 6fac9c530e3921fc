"""Laws of kriged texture, and its errors against simulated truth."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

from soilkrige.core import InputError, ModelError, fit_texture
from soilkrige.core.methods.texture.ratios import fractions_of, shares_of
from support.calibration import square
from support.textures import NODES, averaged, scores, survey

POINTS, FRACTIONS = survey("with zeros", 0)[:2]


@pytest.fixture(scope="module")
def kriger():
    return fit_texture(POINTS, *FRACTIONS.T)


@pytest.fixture(scope="module")
def found(kriger):
    return kriger.predict(NODES)


def test_every_estimate_is_a_composition_within_its_limits(found):
    assert (FRACTIONS == 0).sum() > 5
    lower, upper = found.limits()
    assert ((lower > 0) & (lower < found.estimate) & (found.estimate < upper) & (upper < 100)).all()
    assert_allclose(found.estimate.sum(axis=1), 100)
    assert_allclose(found.probabilities.sum(axis=1), 1)


def test_it_is_exact_at_the_data(kriger):
    at_data = kriger.predict(POINTS)
    assert_allclose(at_data.estimate, FRACTIONS / FRACTIONS.mean(axis=1)[:, None] / 0.03, atol=0.03)
    assert_allclose(at_data.variance, 0, atol=1e-9)
    assert_array_equal(at_data.classes, kriger.system.classify(FRACTIONS) + 1)
    assert (at_data.probability == 1).all()


def test_the_quadrature_agrees_with_random_draws(found):
    errors = np.random.default_rng(0).normal(size=(2, 100_000))
    for place in (0, 250, 444, 899):
        logarithms = found.centre[place, :, None] + found.loadings[place].T @ errors
        draws = fractions_of(shares_of(logarithms), found.shift).T
        assert_allclose(found.estimate[place], draws.mean(axis=0), atol=0.2)
        assert_allclose(found.variance[place], draws.var(axis=0), rtol=0.06)
        ends = [each[place] for each in found.limits()]
        assert_allclose(ends, np.quantile(draws, (0.05, 0.95), axis=0), atol=1)
        shares = np.bincount(found.system.classify(draws), minlength=12) / len(draws)
        assert_allclose(found.probabilities[place], shares, atol=0.02)


def test_no_fraction_is_favoured_nor_any_order_of_the_samples(found):
    turned = fit_texture(POINTS[::-1], *FRACTIONS[::-1, ::-1].T).predict(NODES)
    assert_allclose(turned.estimate[:, ::-1], found.estimate, atol=0.02)


def test_saved_and_reloaded_it_gives_the_same(kriger, found, tmp_path):
    path = tmp_path / "model.json"
    kriger.save(path)
    again = fit_texture(POINTS, *FRACTIONS.T, model=path)
    assert_allclose(again.predict(NODES).estimate, found.estimate, 1e-9)
    path.write_text(kriger.to_json().replace('"contrasts": [', '"contrasts": [1,'))
    with pytest.raises(ModelError, match="contrasts"):
        fit_texture(POINTS, *FRACTIONS.T, model=path)


def test_an_area_has_the_mean_of_its_points_and_less_error(kriger, found):
    inside = (np.abs(NODES - 500) < 200).all(axis=1)
    polygon = kriger.predict_polygons([square(np.array([500, 500]), 400)])
    block = kriger.predict([(500, 500)], 400)
    assert_allclose(polygon.estimate[0], found.estimate[inside].mean(axis=0), atol=0.15)
    assert_allclose(block.estimate, polygon.estimate, atol=0.15)
    assert_allclose(block.variance, polygon.variance, rtol=0.1)
    assert (polygon.variance < found.variance[inside].min(axis=0) / 4).all()


def test_places_without_an_estimate_have_no_class(kriger, found):
    empty = replace(found, centre=found.centre * np.nan)
    assert np.isnan([empty.classes, empty.probability, *empty.estimate.T]).all()
    assert kriger.predict(np.zeros((0, 2))).probabilities.shape == (0, 12)


def test_textures_on_one_line_are_refused():
    with pytest.raises(InputError, match="too few different textures"):
        fit_texture(POINTS, FRACTIONS[:, 0] / 2, None, np.full(len(POINTS), 20))


@pytest.mark.long
def test_its_errors_are_true_and_no_greater_than_of_each_fraction_alone():
    result = averaged([scores(land, 0) for land in ("sands", "two materials")])
    # One survey fixes the ratio of a single fraction only within a few per cent.
    assert np.sqrt(result["squares"] / result["alone"]).mean() < 1.02
    assert_allclose(result["points"], 0.9, atol=0.05)
    assert result["stated"] == pytest.approx(result["right"], abs=0.06)
