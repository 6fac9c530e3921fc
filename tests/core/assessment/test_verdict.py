"""The verdict names real faults, and invents none."""

import numpy as np
import pytest

from soilkrige.core import FitOptions, Kriger, KrigingModel, Samples, fit_model, parse_formula
from soilkrige.core.assessment.cross_validation import validate_as_mapped
from soilkrige.core.assessment.crowding import declustered_mean
from soilkrige.core.assessment.verdict import judge, share_extrapolated
from soilkrige.core.methods.kriging.choosing.departure import explain_departure
from support import layouts
from support.data import gaussian_field, meuse, simulated

FIELD = "exponential(1, 150)"


def verdict_of(samples, transform, offset=0.0):
    options = FitOptions(transform, offset, trend=0, anisotropic=False, shapes="exponential")
    model = fit_model(samples, options).model
    verdict = judge(samples, model, validate_as_mapped(Kriger(samples, model)))
    return verdict, " ".join(note.text for note in verdict.warnings)


def skewed(seed, less=0.0):
    samples = simulated(150, FIELD, seed)
    return samples.with_values(np.maximum(np.exp(1.2 * samples.values) - less, 0))


def test_honest_lognormal_maps_are_called_honest():
    assert sum("are honest" in verdict_of(skewed(seed), "ln")[0].headline for seed in range(8)) >= 7


def test_a_tiny_offset_under_zeros_is_found_out():
    found = [verdict_of(skewed(seed, 0.4), "ln", 0.01) for seed in range(5)]
    assert all("do not match" in verdict.headline for verdict, _ in found)
    assert sum("biased" in words for _, words in found) >= 4
    assert sum("units of the field" in words for _, words in found) >= 4


def test_errors_that_grow_with_the_values_are_not_honest():
    verdict, words = verdict_of(skewed(0), "none")
    assert "right only on average" in words
    assert "do not match" in verdict.headline


@pytest.mark.parametrize(("sign", "where"), [(1, "high"), (-1, "low")])
def test_samples_that_crowd_on_high_or_low_values(sign, where):
    generator = np.random.default_rng(0)
    points = layouts.scattered(generator, 1200)
    field = gaussian_field(points, FIELD, generator)
    liking = np.exp(1.2 * sign * field)
    chosen = generator.choice(1200, 150, replace=False, p=liking / liking.sum())
    samples = Samples(points[chosen], field[chosen])
    verdict, words = verdict_of(samples, "none")
    assert f"crowd where the values are {where}" in words
    assert "are honest" not in verdict.headline
    assert sign * field.mean() < sign * declustered_mean(samples) < sign * samples.values.mean()


def test_the_declustered_mean_weighs_by_area():
    dense = layouts.lattice(np.arange(0, 500, 10), np.arange(0, 1001, 20))
    sparse = layouts.lattice(np.arange(500, 1001, 100), np.arange(0, 1001, 100))
    points = np.vstack([dense, sparse])
    samples = Samples(points, points[:, 0])
    assert samples.values.mean() < 270
    assert declustered_mean(samples) == pytest.approx(500, abs=15)


def test_a_map_can_be_honest_and_yet_show_little():
    formula = "nugget(0.6) + exponential(0.4, 150)"
    samples, model = simulated(400, formula, 1), KrigingModel(parse_formula(formula))
    verdict = judge(samples, model, validate_as_mapped(Kriger(samples, model)))
    assert verdict.level == "caution"
    assert "only weakly informative. Its stated errors are honest" in verdict.headline


def test_land_that_validation_does_not_cover_is_extrapolation():
    generator, model = np.random.default_rng(0), KrigingModel(parse_formula("exponential(1, 900)"))
    cells = layouts.lattice(*[np.arange(0, 1000, 20)] * 2)
    spread = Samples(layouts.scattered(generator, 100), np.zeros(100))
    corners = np.repeat([(0, 0), (0, 900), (900, 0), (900, 900)], 25, axis=0)
    huddled = Samples(corners + spread.points / 10, spread.values)
    assert share_extrapolated(spread, model, cells) < 0.03
    assert share_extrapolated(huddled, model, cells) > 0.85


def test_a_departure_of_the_curve_is_explained_only_where_there_is_one():
    fitted = fit_model(meuse(log=True), FitOptions("none", trend=0, method="least_squares"))
    points, model = fitted.experimental, parse_formula("nugget(0.05) + spherical(0.59, 900)")
    assert not explain_departure(points, model, 0.0, False)
    steep = parse_formula("nugget(0.04) + exponential(1.16, 1400)")
    words = " ".join(explain_departure(points, steep, 0.0, True))
    assert all(each in words for each in ("above the points", "long lags", "the drift"))
