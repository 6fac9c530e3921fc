"""Files that release 2.0.0 wrote open whole, and give the numbers that it gave."""

import json

import numpy as np
import pytest

from soilkrige import core
from support.data import DATA

STORED = DATA / "stored"
SURVEY = np.genfromtxt(STORED / "released_survey.csv", delimiter=",", names=True)
POINTS = np.column_stack([SURVEY["x"], SURVEY["y"]])
TARGETS = np.array([(100, 150), (480, 520), (910, 330), (250, 870), (1100, 1050)], dtype=float)
SEARCH = core.Search(16)


def kriged(model):
    lead = SURVEY["lead"]
    samples = core.Samples(POINTS, lead.clip(8), censoring=-1 * (lead < 8))
    return core.fit_kriging(samples, model, SEARCH)


def in_depth(model):
    top, bottom = np.r_[0 * SURVEY["end"], SURVEY["boundary"]], SURVEY["boundary"]
    values = np.r_[SURVEY["clay"], SURVEY["subsoil_clay"]]
    horizons = core.Horizons(np.tile(POINTS, (2, 1)), top, np.r_[bottom, SURVEY["end"]], values)
    return core.fit_depth(horizons, model, SEARCH)


def texture(model):
    return core.fit_texture(POINTS, SURVEY["sand"], clay=SURVEY["clay"], model=model, search=SEARCH)


def indicators(model):
    return core.fit_indicators(core.Samples(POINTS, SURVEY["lead"]), (15, 30), model, SEARCH)


def numbers(found):
    return [found.estimate, found.variance, *found.limits(90)]


CASES = {
    "model-2.json": (kriged, lambda fitted: numbers(fitted.predict(TARGETS))),
    "depth-model-1.json": (
        in_depth,
        lambda fitted: [numbers(each) for each in fitted.predict(TARGETS, [(0, 15), (15, 60)])],
    ),
    "texture-1.json": (texture, lambda fitted: numbers(fitted.predict(TARGETS))),
    "indicators-1.json": (indicators, lambda fitted: fitted.predict(TARGETS).probabilities),
}


@pytest.mark.parametrize("name", CASES)
def test_a_released_file_opens_whole_and_gives_the_released_numbers(name):
    fit, predict = CASES[name]
    fitted, stored = fit(STORED / name), json.loads((STORED / name).read_text("utf-8"))
    assert stored.items() <= json.loads(fitted.to_json()).items()
    released = json.loads((STORED / "released_numbers.json").read_text("utf-8"))[name]
    np.testing.assert_allclose(predict(fitted), released, rtol=1e-6, atol=1e-9)


def test_a_depth_model_of_version_2_opens_whole():
    path = STORED / "depth-model-2.json"
    assert json.loads(in_depth(path).to_json()) == json.loads(path.read_text("utf-8"))
