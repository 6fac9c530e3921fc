"""Maps of many short lines: each is used as far as it tells, and its lines inform each other."""

import numpy as np
import pytest

from soilkrige.core import FitOptions, classify_delineations, fit_soil_map
from support.mosaics import Mosaic

QUICK = FitOptions("none", shapes="exponential", anisotropic=False)


@pytest.mark.parametrize(("step", "most"), [(0, 1.02), (1.5, 0.9)])
def test_a_map_gains_what_it_tells_and_costs_nothing_otherwise(step, most):
    land = Mosaic(1, step, polygons=16, units=4)
    kriger, held = fit_soil_map(land.drawn(100), land.soil_map, QUICK), land.drawn(1000)
    ours, plain = (each.predict(held.points) for each in (kriger, kriger.without_map))
    squares, rival = ((held.values - each.estimate) ** 2 for each in (ours, plain))
    assert not kriger.set_aside and squares.mean() < most**2 * rival.mean()
    assert 0.7 < np.mean(squares / ours.variance) < 1.4


@pytest.mark.parametrize(("stray", "kind"), [(0, "accurate"), (25, "inaccurate")])
def test_a_line_with_few_samples_is_taken_to_be_like_the_others(stray, kind):
    land = Mosaic(2, 5, stray, polygons=18, units=6)
    lines = classify_delineations(land.drawn(180), land.soil_map, QUICK).delineations
    sharp = [each for each in lines if not each.gradual]
    sparsest = sorted(sharp, key=lambda each: min(each.evidence.counts))[:3]
    assert {each.type for each in sparsest} == {kind}
    assert max(each.extent for each in sharp) < 10 + 5 * stray
