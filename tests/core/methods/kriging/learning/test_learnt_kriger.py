"""Kriging with a learnt mean, and with errors that follow the land."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import (
    FitOptions,
    InputError,
    Kriger,
    ModelError,
    Samples,
    Search,
    Table,
    fit_kriging,
    fit_model,
    leave_one_out,
    parse_formula,
)
from soilkrige.core.assessment.cross_validation import validate_as_mapped, validate_folds
from support.data import gaussian_field
from support.predictor_laws import SURVEY, PredictorLaws

QUICK = FitOptions(transform="none", trend=0, anisotropic=False, shapes="exponential")


def terrain(points):
    """A slope, and a class."""
    east, north = points.T
    return np.column_stack([np.sin(east / 37 + 1) * np.cos(north / 29), (east + 0.01) // 170 % 3])


def effect(points):
    slope, rock = terrain(points).T
    return 3 * np.abs(slope) + 1.5 * (rock == 1)


def with_table(samples, shift=0.0):
    return replace(
        samples, table=Table(("slope", "rock"), terrain(samples.points - shift), (False, True))
    )


class TestLearntKriger(PredictorLaws):
    def fit(self, samples, model=None, shift=(0.0, 0.0)):
        samples = samples.with_values(samples.values + effect(samples.points - shift))
        options = replace(QUICK, local_variance=True)
        kriger = fit_kriging(
            with_table(samples, shift), model or options, None, lambda at: terrain(at - shift)
        )
        assert kriger.learnt and kriger.model.local_variance
        return kriger


@pytest.fixture(scope="module")
def survey():
    return with_table(SURVEY.with_values(SURVEY.values + effect(SURVEY.points)))


@pytest.fixture(scope="module")
def fitted(survey):
    return fit_model(survey, QUICK)


def test_leaving_one_out_gives_the_learners_own_errors(survey, fitted):
    kriger = Kriger(survey, fitted.model, drift=fitted.drift)
    found, held = leave_one_out(kriger), kriger.learnt.left_out
    # The learner rounds places to a millionth of the survey.
    assert_allclose(found.errors, held.errors, atol=1e-4)
    assert_allclose(found.prediction.variance, held.variance, 1e-4)


def test_a_fold_is_predicted_without_a_look_at_its_values(survey, fitted):
    kriger, folds = Kriger(survey, fitted.model, drift=fitted.drift), np.arange(len(survey)) % 2
    kriger.fitted = fitted
    shifted = survey.with_values(survey.values + 3 * folds * np.arange(len(survey)))
    first, second = (validate_folds(kriger, each, folds).prediction for each in (survey, shifted))
    assert_allclose(first.estimate[folds == 1], second.estimate[folds == 1])


def test_covariates_at_targets_may_be_a_table_in_any_order(survey, fitted):
    kriger, points = Kriger(survey, fitted.model, None, terrain, fitted.drift), survey.points + 9
    slope, rock = terrain(points).T
    given = kriger.predict(points, covariates=Table.of({"rock": rock, "slope": slope}))
    assert_allclose(given.estimate, kriger.predict(points).estimate)
    with pytest.raises(InputError, match="lack the covariates rock"):
        kriger.predict(points, covariates=Table.of({"slope": slope}))
    with pytest.raises(ModelError, match="slope, rock"):
        Kriger(replace(survey, table=None), fitted.model)


def test_clusters_do_not_flatter_the_trees():
    generator = np.random.default_rng(0)
    sites = np.repeat(generator.uniform(0, 1000, (50, 2)), 3, axis=0) + generator.normal(
        0, 1, (150, 2)
    )
    points = np.r_[sites, generator.uniform(0, 1000, (300, 2))]
    values = effect(points) + gaussian_field(points, "nugget(0.01) + exponential(1, 40)", generator)
    kriger = fit_kriging(with_table(Samples(sites, values[:150])), QUICK, None, terrain)
    real = np.sqrt(np.mean((kriger.predict(points[150:]).estimate - values[150:]) ** 2))
    assert kriger.learnt and leave_one_out(kriger).rmse < real / 2
    assert validate_as_mapped(kriger).rmse == pytest.approx(real, rel=0.3)


@pytest.mark.parametrize("transform", ["none", "ln"])
def test_local_variance_is_taken_on_evidence_and_moves_no_estimate(transform):
    generator = np.random.default_rng(1)
    points = generator.uniform(0, 1000, (1300, 2))
    field = gaussian_field(points, "nugget(0.3) + exponential(0.7, 80)", generator)
    rough = points[:, 0] > 500
    values = field * np.where(rough, 0.6, 0.2)
    values = np.exp(values) if transform == "ln" else values
    options, samples = replace(QUICK, transform=transform), Samples(points[:300], values[:300])
    local, even = (
        fit_kriging(samples, replace(options, local_variance=each), Search(24)).predict(
            points[300:]
        )
        for each in (None, False)
    )
    assert_allclose(local.estimate, even.estimate)
    covered = [
        (each.limits()[0] < values[300:]) & (values[300:] < each.limits()[1])
        for each in (local, even)
    ]
    gaps = [each[~rough[300:]].mean() - each[rough[300:]].mean() for each in covered]
    assert 0 < gaps[0] < 2 / 3 * gaps[1]


def test_an_even_land_gets_next_to_no_local_variance():
    formula, generator = "nugget(0.3) + exponential(0.7, 80)", np.random.default_rng(2)
    points = generator.uniform(0, 1000, (200, 2))
    krigers = (
        Kriger(Samples(points, each), parse_formula(formula))
        for each in gaussian_field(points, formula, generator, 50).T
    )
    found = (each.local_variance(always=False) for each in krigers)
    assert np.mean([each.weight * (each.neighbours > 0) for each in found]) <= 0.1
