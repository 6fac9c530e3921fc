"""Transects: alignment, correlation, spectra, fractals and Olea's analysis."""

import numpy as np
import pytest
from scipy.integrate import trapezoid
from scipy.signal import lfilter

from soilkrige.core import Samples, SoilKrigeError, analyse_transect, parse_formula
from soilkrige.core.methods.kriging.options import FitOptions
from soilkrige.core.runtime import InputError
from soilkrige.core.surveys.transect.alignment import by_alignment, by_distances
from soilkrige.core.surveys.transect.lines import Transect
from soilkrige.core.surveys.transect.models import fractal, transect_variogram
from soilkrige.core.surveys.transect.spectrum import correlogram, spectrum
from soilkrige.core.surveys.transect.structural import best_match, structural_analysis
from support.data import gaussian_field, meuse, table

GILGAI = np.log(table("gilgais.csv")["e30"])


def lines(values, distances=None, interval=1.0):
    """A line for each row of values."""
    values = np.atleast_2d(values)
    distances = interval * np.arange(values.shape[1]) if distances is None else distances
    along, names = np.tile(distances, len(values)), np.repeat(range(len(values)), len(distances))
    samples = Samples(np.column_stack([along, 1e4 * names]), values.ravel())
    return Transect.of(samples, by_distances(samples, along, names))[0]


def brownian(distances, count, slope=1.0, seed=0):
    steps = np.sqrt(2 * slope * np.diff(distances, prepend=distances[0]))
    return np.cumsum(steps * np.random.default_rng(seed).normal(size=(count, len(steps))), axis=1)


def aligned(points):
    points = np.random.default_rng(0).permutation(np.asarray(points, dtype=float))
    samples = Samples(points, np.arange(len(points)))
    return Transect.of(samples, by_alignment(samples)[0])[0]


def test_steins_semivariances():
    variogram = transect_variogram(lines([15, 20, 18, 25, 28, 22]), FitOptions())
    assert variogram.semivariance == pytest.approx([12.3, 17.875, 30])


def test_no_pair_spans_two_lines():
    variogram = transect_variogram(lines([np.arange(9), 100 + np.arange(9)]), FitOptions())
    assert variogram.semivariance == pytest.approx(variogram.lag**2 / 2)
    assert variogram.pairs[0] == 16


def test_the_correlogram_is_that_of_r():
    found = correlogram(lines(GILGAI, interval=4), 60).correlation
    assert found == pytest.approx(table("gilgai_acf.csv")["rho"], abs=1e-12)


@pytest.mark.parametrize("window", [40, 60])
def test_the_gilgai_peak(window):
    result = spectrum(correlogram(lines(GILGAI, interval=4), window), window)
    assert round(result.peak().frequency, 2) == 0.12
    assert result.peak().wavelength == pytest.approx(33.3, abs=0.7)
    assert 4 * np.pi * trapezoid(result.density, result.frequency) == pytest.approx(1)


def test_a_narrow_window_hides_the_gilgai_peak():
    assert spectrum(correlogram(lines(GILGAI), 10), 10).peak() is None


@pytest.mark.parametrize("uneven", [False, True])
def test_a_wave_is_found_through_gaps_and_uneven_spacing(uneven):
    random = np.random.default_rng(2)
    distances = np.sort(random.uniform(0, 800, 400)) if uneven else 2.0 * np.arange(400)
    distances = distances[(random.random(400) > 0.2) & (np.abs(distances - 300) > 40)]
    transect = lines(
        np.sin(2 * np.pi * distances / 23) + random.normal(size=len(distances)), distances
    )
    peak = spectrum(correlogram(transect, 60), 60).peak()
    assert transect.regular != uneven
    assert peak.clear
    assert peak.wavelength == pytest.approx(23, rel=0.03)


@pytest.mark.parametrize("memory", [0, 0.8, 1])
def test_noise_seldom_has_a_clear_peak(memory):
    series = lfilter([1], [1, -memory], np.random.default_rng(3).normal(size=(60, 365)))
    peaks = [spectrum(correlogram(lines(each), 60), 60).peak() for each in series]
    assert sum(bool(peak and peak.clear) for peak in peaks) <= 6


@pytest.mark.parametrize(
    ("formula", "dimension"),
    [("stable(1, 9000, 1)", 1.5), ("stable(1, 900, 1.6)", 1.2), ("nugget(1)", 2)],
)
def test_the_fractal_dimension_of_known_processes(formula, dimension):
    points = np.column_stack([np.arange(300.0), np.zeros(300)])
    values = gaussian_field(points, formula, np.random.default_rng(0), 30).T
    found = fractal(transect_variogram(lines(values), FitOptions())).dimension
    assert found == pytest.approx(dimension, abs=0.03)


@pytest.mark.parametrize("uneven", [False, True])
def test_oleas_correction_restores_a_brownian_variogram_under_drift(uneven):
    gaps = np.random.default_rng(1).uniform(0.5, 3.5, 400) if uneven else np.full(400, 2.0)
    distances = np.cumsum(gaps)
    drifts = {0: 0, 1: 3 * distances, 2: 0.05 * distances**2}
    for degree, drift in drifts.items():
        transect = lines(brownian(distances, 60, 0.7) + drift, distances)
        trials = structural_analysis(transect, [9])
        trial = trials[degree]
        assert trial.corrected == pytest.approx(0.7 * trial.lag, rel=0.04)
        assert not degree or trial.residual[4] < 0.5 * 0.7 * trial.lag[4]
        assert best_match(trials).degree == degree


def test_on_an_even_line_the_bias_is_oleas():
    n, c = 9, 4.0
    _, linear, quadratic = structural_analysis(lines(GILGAI, interval=c), [n])
    h = linear.lag
    assert linear.slope * c == pytest.approx(linear.residual[0] * (n - 1) / (n - 2))
    assert linear.bias == pytest.approx(linear.slope * h**2 / (c * (n - 1)))
    assert quadratic.slope * c == pytest.approx(quadratic.residual[0] * (n - 1) / (n - 3))
    shape = h**2 * (c**2 * (2 * n**2 - 2 * n - 1) - 2 * c * n * h + h**2)
    assert quadratic.bias == pytest.approx(quadratic.slope * shape / ((n - 2) * (n - 1) * n * c**3))


def test_a_variogram_with_a_sill_is_not_taken_for_drift():
    assert best_match(structural_analysis(lines(GILGAI))) is None


STEPS = 5.0 * np.arange(60)
ANGLES = np.linspace(0, np.pi, 60)
WOBBLE = np.random.default_rng(0).normal(size=(3, 60, 2))
STRAIGHT = np.c_[STEPS, 0 * STEPS]


@pytest.mark.parametrize(
    ("points", "lengths"),
    [
        (np.c_[0.6 * STEPS, -0.8 * STEPS] + (5e5, 6e6), [295]),
        (STRAIGHT + WOBBLE[0], [295]),
        (STRAIGHT / 5 + WOBBLE[0] / 3, [59]),
        (np.delete(STRAIGHT, range(20, 40), axis=0), [295]),
        (100 * np.c_[np.cos(ANGLES), np.sin(ANGLES)], [314]),
        (np.r_[STRAIGHT, STRAIGHT[1:, ::-1]], [590]),
        (np.r_[STRAIGHT, STRAIGHT + np.array([0, 15])], [295, 295]),
        (np.vstack([STRAIGHT + np.array([0, 12.5 * k]) for k in range(4)]), [295] * 4),
        (np.vstack([STRAIGHT + WOBBLE[k] / 2 + (0, 60 * k) for k in range(3)]), [295] * 3),
        (np.r_[STRAIGHT, STRAIGHT[:30, ::-1] + (100, 80)], [295, 145]),
    ],
)
def test_lines_are_found_from_the_points_alone(points, lengths):
    found = [line.length for line in aligned(points).lines]
    assert found == pytest.approx(lengths, rel=0.02)


@pytest.mark.parametrize(
    "points",
    [
        meuse().points,
        np.mgrid[:12, :12].reshape(2, -1).T,
        np.random.default_rng(0).uniform(0, 1, (200, 2)) * (1000, 150),
        np.random.default_rng(0).uniform(0, 100, (8, 2)),
        np.r_[STRAIGHT, STRAIGHT[:, ::-1] + (152, -148)],
    ],
)
def test_scatter_grids_and_crossings_are_no_transect(points):
    with pytest.raises(InputError, match="form no transect"):
        aligned(points)


@pytest.mark.long
def test_one_call_finds_the_gilgai_wave_and_kriges_through_the_samples(tmp_path):
    along = 4.0 * np.arange(len(GILGAI))
    samples = Samples(np.outer(along, (0.6, 0.8)), GILGAI)
    study = analyse_transect(samples, FitOptions("none"))
    assert study.peak.wavelength == pytest.approx(33.3, abs=0.7)
    assert study.profiles[0].prediction.estimate[::4] == pytest.approx(GILGAI)
    assert study.validation.msdr == pytest.approx(1, abs=0.15)
    (tmp_path / "model.json").write_text(study.model.to_json(), "utf-8")
    again = analyse_transect(samples, tmp_path / "model.json", distances=along)
    assert again.validation.mse == pytest.approx(study.validation.mse, rel=1e-3)
    halves = analyse_transect(samples, study.model.variogram, names=along > 700)
    assert [len(each.line.samples) for each in halves.profiles] == [189, 176]


@pytest.mark.parametrize(
    ("given", "words"),
    [
        ({"distances": STEPS[1:]}, "lacks its line"),
        ({"distances": STEPS * np.nan}, "without a line or a distance: 60"),
        ({"names": "a"}, "lacks its line"),
        ({"step": 0}, "longer step"),
    ],
)
def test_one_call_refuses_what_does_not_fit_the_samples(given, words):
    with pytest.raises(SoilKrigeError, match=words):
        analyse_transect(Samples(STRAIGHT, GILGAI[:60]), parse_formula("linear(1)"), **given)
