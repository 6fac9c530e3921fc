"""fit_soil_map: the common laws, means over areas, and its model file."""

import json
from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from soilkrige.core import (
    FitOptions,
    Grid,
    InputError,
    Kriger,
    KrigingModel,
    ModelError,
    Samples,
    Search,
    fit_soil_map,
    parse_formula,
)
from soilkrige.core.data.transforms import Logarithm
from soilkrige.core.methods.soilmap.model import METHODS
from soilkrige.core.runtime import SILENT
from soilkrige.core.space.supports import POINT
from support.calibration import square
from support.data import DATA, table
from support.landscapes import rectangle
from support.predictor_laws import PredictorLaws, answers
from support.soil_calibration import HALVES, ON_THE_LINE, calibrate_soil_map, soil_land

LOGARITHMS = KrigingModel(parse_formula("nugget(0.01) + exponential(0.16, 150)"), Logarithm())
QUICK = FitOptions("ln", shapes="exponential", anisotropic=False)
PLACES = Grid.covering((0, 0, 1100, 1000), 50).centres()
EXACT, ZONE = [("A", "B", "accurate")], [("A", "B", "inaccurate", -90, 90)]


class TestRefined(PredictorLaws):
    """The line passes between the laws' squares: across one, a block is an approximation."""

    def fit(self, samples, model=None, shift=(0.0, 0.0)):
        sides = {"A": rectangle(-50, -50, 675, 1050), "B": rectangle(675, -50, 1050, 1050)}
        soil_map = {label: [[rings[0] + shift]] for label, rings in sides.items()}
        zone = None if model else [("A", "B", "inaccurate", -55, 55)]
        return fit_soil_map(samples, soil_map, model, delineations=zone)


@pytest.fixture(scope="module")
def samples():
    return soil_land("ln", 70, 1).samples


@pytest.mark.long
@pytest.mark.parametrize(
    ("method", "lines"),
    # The last zone holds most samples, so that the variograms are fitted a second time.
    [*((each, None) for each in METHODS), ("refined", [("A", "B", "inaccurate", -300, 300)])],
)
def test_every_method_comes_back_whole_from_its_file(samples, method, lines, tmp_path):
    fitted = fit_soil_map(samples, HALVES, QUICK, method=method, delineations=lines)
    fitted.save(tmp_path / "model.json")
    again = fit_soil_map(samples, HALVES, tmp_path / "model.json")
    assert_allclose(answers(again.predict(PLACES)), answers(fitted.predict(PLACES)), 1e-9)
    assert again.to_json() == fitted.to_json()
    assert KrigingModel.load(tmp_path / "model.json") == fitted.model


def test_a_file_yields_to_delineations_and_serves_another_map(samples, tmp_path):
    path = tmp_path / "model.json"
    fitted = fit_soil_map(samples, HALVES, QUICK, delineations=ZONE)
    fitted.save(path)
    exact = fit_soil_map(samples, HALVES, path, delineations=EXACT)
    assert exact.predict([(490, 500)]).probabilities.tolist() == [[1, 0]]
    other = fit_soil_map(samples, {"A": HALVES["A"], "C": HALVES["B"]}, path, method="published")
    models = [each.model for each in other.variograms]
    assert models == [fitted.variograms[0].model, fitted.model.variogram]
    warnings = " ".join(note.text for note in other.notes if note.warning)
    assert "take its pooled variogram: C" in warnings and "method 'Refined'" in warnings


@pytest.mark.parametrize(
    ("key", "value", "words"),
    [
        ("version", 3, "newer SoilKrige"),
        ("method", "best", "'method'"),
        ("units", {"A": 3}, "'structures'"),
        ("delineations", [{"unit_a": "A"}], "'unit_b'"),
    ],
)
def test_a_damaged_file_is_refused(samples, key, value, words, tmp_path):
    document = json.loads(fit_soil_map(samples, HALVES, LOGARITHMS, method="pooled").to_json())
    document["soil_map"][key] = value
    (tmp_path / "model.json").write_text(json.dumps(document))
    with pytest.raises(ModelError, match=words):
        fit_soil_map(samples, HALVES, tmp_path / "model.json")


@pytest.mark.parametrize("soil_map", [{}, {"A": HALVES["A"][0]}, {"A": [rectangle(0, 0, 0, 9)]}])
def test_a_malformed_map_is_refused(samples, soil_map):
    with pytest.raises(InputError):
        fit_soil_map(samples, soil_map, LOGARITHMS)


def test_a_polygon_across_a_known_line_is_the_sum_of_its_parts(samples):
    kriger = fit_soil_map(samples, HALVES, LOGARITHMS, delineations=EXACT)
    whole = kriger.predict_polygons([[rectangle(200, 300, 600, 700)]])
    parts = kriger.predict_polygons(
        [[rectangle(200, 300, 500, 700)], [rectangle(500, 300, 600, 700)]]
    )
    shares = np.array([0.75, 0.25])
    assert whole.probabilities[0] == pytest.approx(shares, abs=0.015)
    assert whole.estimate == pytest.approx(shares @ parts.estimate, rel=0.02)
    assert whole.variance == pytest.approx(shares**2 @ parts.variance, rel=0.15)


def test_a_polygon_is_the_mean_of_the_map_even_across_a_zone_and_the_edge(samples):
    kriger = fit_soil_map(samples, HALVES, LOGARITHMS, delineations=ZONE)
    cells = kriger.predict(Grid.covering((300, 700, 700, 1100), 10).centres())
    found = kriger.predict_polygons([[rectangle(300, 700, 700, 1100)]])
    assert found.estimate == pytest.approx(cells.estimate.mean(), rel=0.02)
    assert 0 < found.variance < cells.variance.mean() / 4


def test_an_area_within_one_unit_has_that_unit_s_limits(samples):
    kriger = fit_soil_map(samples, HALVES, LOGARITHMS, delineations=EXACT)
    alone = Kriger(samples.take(samples.points[:, 0] < 500), LOGARITHMS, kriger.search)
    for predict in (
        lambda each: each.predict([(200, 400)], 200),
        lambda each: each.predict_polygons([square(300, 200)]),
    ):
        assert_allclose(answers(predict(kriger))[:, :4], answers(predict(alone)), 1e-6)


def test_limits_in_a_zone_survive_joining_and_picking(samples):
    kriger = replace(
        fit_soil_map(samples, HALVES, LOGARITHMS, delineations=ZONE), with_probabilities=False
    )
    whole, picked = kriger.krige(PLACES), np.arange(0, len(PLACES), 3)
    pieced = kriger.krige_on_threads(PLACES, POINT, SILENT, 7).take(picked)
    assert_allclose(pieced.limits(85), np.array(whole.limits(85))[:, picked], 1e-6)


def test_leaving_out_neighbours_is_kriging_without_them(samples):
    kriger = fit_soil_map(samples, HALVES, LOGARITHMS, method="published", delineations=ZONE)
    sites = kriger.samples
    chosen = np.argsort(np.abs(sites.points[:, 0] - 500))[[0, 10, 60, 100]]
    found = kriger.leave_one_out(chosen, radii=np.full(4, 200.0))
    for site, estimate in zip(sites.points[chosen], found.estimate):
        far = sites.take(np.hypot(*(sites.points - site).T) >= 200)
        rest = fit_soil_map(
            far, HALVES, LOGARITHMS, kriger.search, method="published", delineations=ZONE
        )
        assert rest.predict([site]).estimate == pytest.approx(estimate)


@pytest.mark.long
def test_limits_of_areas_on_a_line_hold_under_a_transform():
    for bias, coverage in calibrate_soil_map("ln", 0, range(12), ON_THE_LINE).values():
        # Of 60 squares, whose coverage has a standard error of 4 points.
        assert abs(bias) < 5 and 80 <= coverage <= 98


@pytest.mark.parametrize("method", ["refined", "published"])
def test_a_released_file_opens_whole_and_gives_the_released_numbers(method):
    survey, path = table("soil_map_samples.csv"), DATA / "stored" / "soil-map-1.json"
    samples = Samples(np.c_[survey["x"], survey["y"]], survey["z"])
    corners = {"A": (0, 0, 500, 600), "B": (500, 0, 1000, 600), "C": (0, 600, 1000, 1000)}
    soil_map = {label: [rectangle(*each)] for label, each in corners.items()}
    kriger = fit_soil_map(samples, soil_map, path, Search(16), method=method)
    places = [(100, 150), (480, 320), (540, 590), (910, 610), (1100, 1050)]
    found = kriger.predict(places), kriger.predict(places, 150)
    found += (kriger.predict_polygons([[rectangle(300, 400, 700, 800)]]),)
    numbers = np.hstack([[each.estimate, each.variance, *each.limits(90)] for each in found])
    released = json.loads(path.with_name("soil-map-1-numbers.json").read_text("utf-8"))
    assert_allclose(numbers, released[method], 1e-5)
    if method == "refined":
        assert json.loads(path.read_text("utf-8")).items() <= json.loads(kriger.to_json()).items()


@pytest.mark.long(3)
@pytest.mark.parametrize(
    "options", [{"shapes": "linear"}, {"shapes": "power"}, {"method": "least_squares"}]
)
def test_a_pooled_variogram_is_blind_to_the_step_between_the_units(options):
    samples, options = soil_land("none", 0, 1).samples, FitOptions("none", **options)
    raised = samples.with_values(samples.values + 500 * (samples.points[:, 0] > 500))
    one, other = (
        fit_soil_map(each, HALVES, options, method="pooled") for each in (samples, raised)
    )
    semivariances = [each.model.variogram.averaged([60, 120]) for each in (one, other)]
    assert_allclose(*semivariances, 1e-3)
    # Within either soil the variogram is 2.25 (1 − exp(−h / 150)).
    assert_allclose(semivariances[0], [0.74, 1.24], 0.35)
    assert {each.source for each in one.variograms} == {"pooled"}


def test_a_map_that_is_set_aside_still_gives_the_shares_of_its_units(samples, tmp_path):
    document = json.loads(fit_soil_map(samples, HALVES, QUICK, delineations=EXACT).to_json())
    document["soil_map"]["shared"]["mapped"] = False
    (tmp_path / "model.json").write_text(json.dumps(document))
    kriger = fit_soil_map(samples, HALVES, tmp_path / "model.json")
    area = [[rectangle(200, 300, 600, 700)]]
    assert kriger.set_aside
    assert_allclose(kriger.predict(PLACES).estimate, kriger.without_map.predict(PLACES).estimate)
    assert kriger.predict_polygons(area).probabilities[0] == pytest.approx([0.75, 0.25], abs=0.03)
