"""What a script may hand to the studies of a survey."""

import numpy as np
import pytest

from soilkrige.core import (
    FitOptions,
    InputError,
    KrigingModel,
    Samples,
    analyse_transect,
    fit_disjunctive,
    fit_kriging,
    fit_texture,
    make_transform,
    parse_formula,
    plan_infill,
    study_variogram,
)

VARIOGRAM = parse_formula("nugget(0.1) + exponential(0.9, 5)")
LINE = Samples(np.c_[np.arange(40.0), np.zeros(40)], 3 + np.sin(np.arange(40)))


def test_a_variogram_takes_its_scale_from_any_kind_of_model(tmp_path):
    path = tmp_path / "model.json"
    path.write_text(KrigingModel(VARIOGRAM, make_transform("ln", LINE.values)).to_json())
    for options in (FitOptions(model=path), FitOptions("ln", model=VARIOGRAM)):
        studied = study_variogram(LINE, options).variables[0].samples
        assert studied.values == pytest.approx(np.log(LINE.values))


def test_indicators_do_not_inherit_errors_in_the_units_of_the_field():
    erring = LINE.with_values(LINE.values, np.full(40, 9.0))
    assert study_variogram(erring, thresholds=[3]).variables[0].samples.errors is None


def test_windows_may_be_arrays():
    study = analyse_transect(LINE, VARIOGRAM, windows=np.r_[5, 9], drift_windows=np.r_[5, 7])
    assert [each.window for each in study.spectra] == [5, 9]


def test_what_cannot_be_used_is_refused():
    deep = Samples(np.c_[LINE.points, LINE.values], LINE.values)
    with pytest.raises(InputError, match="rows of 2"):
        analyse_transect(deep, VARIOGRAM)
    with pytest.raises(InputError, match="rows of 2"):
        plan_infill(deep, VARIOGRAM, [(0, 0), (40, 0), (0, 40)])
    with pytest.raises(InputError, match="VariogramModel"):
        fit_texture(LINE, 10 * LINE.values, 5 + LINE.points[:, 0], model=VARIOGRAM)
    with pytest.raises(InputError, match="transform"):
        fit_texture(LINE, 10 * LINE.values, 5 + LINE.points[:, 0], model=FitOptions("ln"))
    with pytest.raises(InputError, match="order"):
        fit_disjunctive(LINE, [3], VARIOGRAM, order=0)


def test_settings_of_a_fit_beside_a_given_model_draw_a_warning():
    for shapes in ("", "spherical"):
        notes = fit_kriging(LINE, FitOptions(shapes=shapes, model=VARIOGRAM)).notes
        assert any(each.warning and "no effect" in each.text for each in notes) == bool(shapes)
