from dataclasses import replace

import numpy as np
import pytest

from soilkrige.core import FitOptions, ModelError, fit_kriging, leave_one_out, parse_formula
from support.predictor_laws import SURVEY, PredictorLaws


class TestKriging(PredictorLaws):
    def fit(self, samples, model=None, shift=None):
        return fit_kriging(samples, model)


class TestLognormalKrigingWithATrend(PredictorLaws):
    def fit(self, samples, model=None, shift=None):
        return fit_kriging(samples, model or FitOptions("ln", trend=1))


class TestTiedNormalScores(PredictorLaws):
    def fit(self, samples, model=None, shift=None):
        tied = replace(samples, values=np.maximum(samples.values - 10, 0))
        return fit_kriging(tied, model or FitOptions("normal_score"))


class TestLocalVarianceUnderALogarithm(PredictorLaws):
    block_tolerance = 0.2

    def fit(self, samples, model=None, shift=None):
        roughness = (samples.points[:, 0] - samples.points[:, 0].min()) / 400
        noise = np.sin(1e4 * samples.values) * roughness
        uneven = replace(samples, values=np.exp(samples.values - 10 + noise))
        return fit_kriging(uneven, model or FitOptions("ln", trend=0, local_variance=True))

    def test_left_out_samples_err_as_much_as_is_stated(self, predictor):
        assert leave_one_out(predictor).msdr == pytest.approx(1, abs=0.15)


def test_the_scale_and_the_trend_hold_however_the_model_is_given():
    formula, places = "nugget(0.001) + exponential(0.01, 150)", SURVEY.points[:5] + 9
    typed = fit_kriging(SURVEY, FitOptions("ln", trend=1, formula=formula))
    for model in (parse_formula(formula), replace(typed.model, trend=0)):
        found = fit_kriging(SURVEY, FitOptions("ln", trend=1, model=model))
        assert found.predict(places).estimate == pytest.approx(typed.predict(places).estimate)
    with pytest.raises(ModelError, match="another transform"):
        fit_kriging(SURVEY, FitOptions("sqrt", model=typed.model))
