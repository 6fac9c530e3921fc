"""What every report shares: units, a plain front, folded evidence, and its pictures."""

import io
import re
from pathlib import Path

import numpy as np
import pytest
from matplotlib.image import imread

from soilkrige.core.parsing.units import bare_name, squared, with_unit
from soilkrige.processing_provider.report import maps, pictures, plots
from soilkrige.processing_provider.report.tables import with_limits
from support.runs import TEMPORARY, point_layer, run


@pytest.fixture(scope="module")
def mapped(provider):
    random = np.random.default_rng(0)
    points = random.uniform(0, 1000, (120, 2))
    values = 150 + 40 * np.sin(points[:, 0] / 150) + random.normal(0, 8, 120)
    source = point_layer(points, **{"K (mg/l)": [*map(str, values[:-1]), "lost"]})
    settings = {"FIELD": "K (mg/l)", "CELL_SIZE": 50, "REPORT": TEMPORARY}
    return run("krige", INPUT=source, **settings)


def test_the_front_has_units_the_standard_error_and_every_warning(mapped):
    front, evidence = Path(mapped["REPORT"]).read_text("utf-8").split("<details>", 1)
    error = np.sqrt(np.nanmean(mapped.raster("VARIANCE")))
    assert "<h1>Map of K (mg/l)</h1>" in front
    assert f"{error:.3g} mg/l" in front
    expected = np.sqrt(mapped["MSE"] * (1 + 6 / (mapped["SAMPLE_COUNT"] - 1)))
    assert f"off by {expected:.3g} mg/l" in front
    assert not re.search("varian|variogram|MSDR", re.sub("<[^>]*>", "", front.split("<body>")[1]))
    assert "⚠" in front
    assert "⚠" not in evidence
    for heading in ("Variogram", "Validation", "Samples and choices", "Methods paragraph"):
        assert f"<summary><h2>{heading}" in evidence
    assert "(mg/l) (mg/l)" not in mapped.report()


def test_names_and_units():
    headers = "K (mg/l)", "K mg/l", "Clay%", "K [mg/l] 2024", "pH (H2O)", "%"
    assert [*map(bare_name, headers)] == ["K", "K", "Clay", "K 2024", "pH (H2O)", "%"]
    assert with_unit("K mg/l", "mg/l") == "K mg/l"
    assert with_unit("Range parameter", "m") == "Range parameter (m)"
    assert [*map(squared, ("mg/l", "%", ""))] == ["(mg/l)²", "%²", ""]


def test_estimates_are_rounded_by_the_width_of_their_limits():
    estimates = np.array([4737.8, np.nan])
    assert with_limits(estimates, estimates - 72, estimates + 72) == (
        ["4740", None],
        ["4670 … 4810", None],
    )
    small = np.array([-0.001])
    assert with_limits(small, small - 1, small + 1, True) == (["+0.0"], ["-1.0 … +1.0"])


def draw(canvas):
    left, right = canvas.subplots(1, 2)
    points = np.random.default_rng(0).uniform(5e5, 5.01e5, (20, 2))
    maps.plot_points(left, points, points[:, 0] - 5e5, "m", "A map")
    right.plot([0, 1], [0, 1e6], label="A legend that lies well outside the panels")
    plots.dress(right, "Across", "Up")
    plots.legend(right, loc="upper left", bbox_to_anchor=(1, 1))


def picture():
    return imread(io.BytesIO(pictures.render(draw, (9.0, 3.0))[0]))


def test_what_sticks_out_is_kept_and_the_blank_is_cut_off():
    inked = (picture() < 1).any(axis=2)
    assert inked.shape[1] > 10 * pictures.DOTS_AN_INCH
    assert inked.any(axis=0)[[0, 2, -3, -1]].tolist() == [False, True, True, False]


def test_stamped_axes_are_those_that_matplotlib_draws(monkeypatch):
    ours = picture()
    monkeypatch.setattr(pictures, "_plain_scales", lambda figure: [])
    theirs = picture()
    assert ours.shape == theirs.shape
    # Only the exponent above the right panel may lie a pixel apart.
    assert (np.abs(ours - theirs) > 0.3).any(axis=2).sum() < 300
